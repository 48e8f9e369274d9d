"""`iir adopt` as a team meets it: nothing is lost, overwritten or doubled. All text is invented."""

import csv
import io
from pathlib import Path
from unittest import mock

import pytest

from generator.edit.adopt import run
from generator.edit.adopt.document import Live, Paragraph
from generator.edit.adopt.reading import read_documents
from generator.edit.starters import starter_files
from tests.support import CHAPTER, RAILWAYS, description, edition_of, iir, pages, refused, snapshot, write

TEMPLATE = "templates/categories/1A3c.md.j2"
DESCRIPTION = "# 1.A.3.c Railways\n\n## Description\n\nTrains run on the lowland lines.\n\nShunters are included.\n"
METHOD = "# 1.A.3.c Railways\n\n## Methodology\n\nThe operator weighs its fuel.\n"


@pytest.fixture
def root(tmp_path):
    return write(tmp_path / "report", RAILWAYS | {"data/report.toml": "format = 1"})


def adopt(root, text, name="old.md"):
    done = iir(root, "adopt", write(root.parent, {name: text.encode()}) / name)
    assert done.code == 0, done.err
    return done.out


def unplaced(root):
    return (root / "adopted/unplaced.md").read_text(encoding="utf-8")


def test_chapter_by_chapter_and_twice(root):
    adopt(root, DESCRIPTION + "\n# Canteen\n\nSoup on Fridays.\n")
    adopt(root, METHOD, "method.md")
    before = snapshot(root)
    assert "no file was changed" in adopt(root, DESCRIPTION + "\n# Canteen\n\nSoup on Fridays.\n")
    assert snapshot(root) == before
    page = pages(root)[CHAPTER]
    for sentence in ("Trains run on the lowland lines.", "The operator weighs its fuel.", "emissions fell by"):
        assert page.count(sentence) == 1
    assert "Soup" not in page
    assert unplaced(root).count("Soup on Fridays.") == 1


def test_a_revised_section_is_not_printed_beside_the_first(root):
    adopt(root, DESCRIPTION)
    template = (root / TEMPLATE).read_bytes()
    adopt(root, DESCRIPTION.replace("are included", "are left out"), "revised.md")
    assert (root / TEMPLATE).read_bytes() == template
    assert "Shunters are left out." in unplaced(root)
    assert "lowland" not in unplaced(root)


def test_the_teams_template_stays_until_it_is_moved_away(root):
    write(root, description("Our own."))
    assert "Left unplaced: 2 paragraphs" in adopt(root, DESCRIPTION)
    assert (root / TEMPLATE).read_bytes() == description("Our own.")[TEMPLATE]
    assert "Shunters are included." in unplaced(root)
    (root / TEMPLATE).unlink()
    adopt(root, DESCRIPTION)
    assert "Shunters are included." in (root / TEMPLATE).read_text()


def test_an_adopted_template_that_was_edited_is_the_teams(root):
    adopt(root, DESCRIPTION)
    edited = (root / TEMPLATE).read_bytes().replace(b"lowland", b"mountain")
    write(root, {TEMPLATE: edited})
    adopt(root, DESCRIPTION + "\n## Methodology\n\nThe operator weighs its fuel.\n")
    assert (root / TEMPLATE).read_bytes() == edited
    assert "weighs" in unplaced(root)
    assert "lowland" not in unplaced(root)


def test_a_starting_template_gives_way(root):
    name = "templates/pages/introduction.md.j2"
    write(root, {name: starter_files()[name].replace(b"\n", b"\r\n")})
    adopt(root, "# 1 Introduction\n\nWe have reported since the convention began.\n")
    assert "since the convention began" in (root / name).read_text()
    assert "todo" not in (root / name).read_text()


def test_what_the_page_prints_itself_is_not_adopted(root):
    notes = 'note = "Shunting engines are included."'
    write(root, {"data/2025/1A3c/notes.toml": f'[category."1A3c"]\n{notes}'})
    adopt(root, METHOD + "\nShunting engines are included.\n")
    page = pages(root)[CHAPTER]
    assert page.count("Shunting engines are included.") == page.count("weighs its fuel") == 1


def test_contradictions_come_first_and_the_list_runs_no_formula(root):
    text = DESCRIPTION + "\n=1+1;=2+2 Straße\n\nIn 2023, railways emitted 8.88 kt of NOx.\n"
    lines = adopt(root, text).splitlines()
    # 9,900 TJ at 740 kg/TJ.
    assert lines[0] == "Contradicted by the data: 1 place"
    assert "8.88" in lines[2]
    assert "7.3" in lines[2]
    content = (root / "adopted/account.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert rows[0]["outcome"] == "contradicted"
    assert "'=1+1; =2+2 Straße" in [row["as typed"] for row in rows]


def test_a_template_that_would_not_build_is_not_written(root):
    (document,) = read_documents([write(root.parent, {"old.md": DESCRIPTION}) / "old.md"])
    broken = Paragraph((Live("chapter.nonsense", "twelve"),), document.blocks[-1].place._replace(line=99))
    document = type(document)(file=document.file, blocks=(*document.blocks, broken))
    run.adopt_documents(edition_of(root), [document], lambda *_: None)
    assert not (root / TEMPLATE).exists()
    for words in ("would not build", "twelve", "Shunters are included."):
        assert words in " ".join(unplaced(root).split())


def test_an_interruption_leaves_the_folder_as_it_was(root):
    before, replace, calls = snapshot(root), Path.replace, []

    def interrupted(path, target):
        calls.append(target)
        if len(calls) == 2:
            raise KeyboardInterrupt
        return replace(path, target)

    file = write(root.parent, {"old.md": DESCRIPTION}) / "old.md"
    with mock.patch.object(Path, "replace", interrupted), pytest.raises(KeyboardInterrupt):
        run.adopt(root, [file], None, lambda *_: None)
    assert snapshot(root) == before


def test_refusals_say_what_to_do(root, tmp_path):
    empty = write(tmp_path / "empty", {"data/report.toml": "format = 1"})
    assert "iir import FILE" in refused(empty, "adopt", "old.md")
    assert "no such file" in refused(root, "adopt", "old.md")
    assert "there is no submission 2020" in refused(root, "adopt", "old.md", "--submission", "2020")


def test_a_table_can_take_the_place_of_a_standard_one(root):
    table = '{% call(t) table("ours", "Ours", ["Fuel"], instead_of="activity") %}{{ t.row("Coal") }}{% endcall %}'
    page = pages(write(root, description('{{ ref("activity") }}\n\n' + table)))[CHAPTER]
    assert "[Table 1](#table-ours)" in page
    assert "#table-activity " not in page
