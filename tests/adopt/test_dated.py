"""The text on recalculations stays with its own submission."""

import tomllib

import pytest
from placed_documents import PLACE, document, paragraph
from support import ACTIVITY, CHAPTER, FACTORS, RAILWAYS, edition_of, iir, pages, write

from generator.edit.adopt.document import Cell, Citation, Live, Look, Table, Words
from generator.edit.adopt.placing.dated import store_dated
from generator.edit.adopt.placing.run import place

NOTES = "data/2025/notes.toml"
REASON = 'The "balance" was revised: see C:\\data and {{ this }}.'
SETTINGS = {"data/report.toml": "format = 1"}
REVISED = {"data/2024/activity.csv": ACTIVITY.replace("9900", "9000"), "data/2024/factors.csv": FACTORS}
UNREVISED = {"data/2024/activity.csv": ACTIVITY, "data/2024/factors.csv": FACTORS}
TABLE = Table(((Cell((Words("Fuel"),)),),), PLACE)


def adopt(root, files, *blocks):
    edition = edition_of(write(root, SETTINGS | RAILWAYS | files))
    passages, _ = place([document("# 1A3c", "## Recalculations", *blocks)], edition)
    stored = store_dated(passages, edition)
    write(root, stored.files)
    return stored


def reason_in(stored):
    return tomllib.loads(stored.files[NOTES].decode())["category"]["1.A.3.c"]["recalculation"].strip()


def left(stored):
    return [block for passage in stored.passages for block in passage.blocks]


def test_it_prints_in_its_submission_and_not_in_the_next(tmp_path):
    stored = adopt(tmp_path, REVISED, REASON)
    assert (reason_in(stored), left(stored)) == (REASON, [])
    assert "was revised: see" in pages(tmp_path)[CHAPTER]
    assert "recalculation-without-reason" not in iir(tmp_path, "check", "--all").out
    assert iir(tmp_path, "next").code == 0
    assert not any("was revised: see" in page for page in pages(tmp_path).values())
    assert "was revised: see" in pages(tmp_path, 2025)[CHAPTER]


def test_without_a_predecessor_the_chapter_does_not_deny_it(tmp_path):
    adopt(tmp_path, {}, REASON)
    chapter = pages(tmp_path)[CHAPTER]
    assert "was revised: see" in chapter
    assert "no recalculations" not in chapter


@pytest.mark.parametrize(
    "notes",
    [
        '# Ours\r\n[category."1A3c"]\r\nnote = "Kept"  # too\r\n\r\n[category."1A1a"]\r\nnote = "Other"\r\n',
        '# Ours\ncategory."1A3c".note = "Kept"\n',
        '# Ours\n[category]\n"1A3c" = { note = "Kept" }\n',
        '# Ours\ncategory = { "1A3c, 1A1a" = { note = "Kept" } }\n',
        '# Ours\ncategory."1A3c, 1A1a".note = "Kept"\nlast_year = 2023\n',
        '# Ours\n[category."1A3c, 1A1a"]\nnote = "Kept"\n[settled]\nadjustments = "None."\n[category.2A1]\nnote = "x"',
    ],
)
def test_the_teams_notes_are_kept(tmp_path, notes):
    before = edition_of(write(tmp_path, SETTINGS | RAILWAYS | {NOTES: notes.encode()})).notes
    stored = adopt(tmp_path, {}, REASON)
    after = edition_of(tmp_path).notes
    assert stored.files[NOTES].startswith(notes[:7].encode())
    assert (after.about("1A3c").note, after.about("1A3c").recalculation) == ("Kept", REASON)
    assert (after.about("1A1a"), after.last_year) == (before.about("1A1a"), before.last_year)


def test_an_empty_entry_is_filled_where_it_stands(tmp_path):
    stored = adopt(tmp_path, {"data/2025/rail/notes.toml": '[category.1A3c]\nrecalculation = ""'}, REASON)
    assert list(stored.files) == ["data/2025/rail/notes.toml"]


def test_the_teams_own_reason_is_not_replaced(tmp_path):
    stored = adopt(tmp_path, {NOTES: '[category.1A3c]\nrecalculation = "Ours."'}, REASON)
    assert (stored.files, left(stored)) == ({}, [paragraph(REASON)])


def test_adopting_twice_adds_nothing(tmp_path):
    adopt(tmp_path, {}, REASON)
    stored = adopt(tmp_path, {}, REASON)
    assert (stored.files, left(stored)) == ({}, [])


@pytest.mark.parametrize(
    "files", [UNREVISED, REVISED | {"data/2024/notes.toml": '[category.1A3c]\nrecalculation = "As ever."'}]
)
def test_no_note_is_made_that_check_would_object_to(tmp_path, files):
    stored = adopt(tmp_path, files, "As ever.")
    assert left(stored) == [paragraph("As ever.")]
    assert b"As ever" not in stored.files.get(NOTES, b"")


def test_what_a_note_cannot_hold_stays_in_order(tmp_path):
    first = paragraph("NH", Words("3", Look(subscript=True)), " per m", Words("2", Look(superscript=True)), " rose.")
    rest = [TABLE, paragraph("Source: our own"), paragraph("See", Citation("work")), paragraph("Hence it fell.")]
    stored = adopt(tmp_path, REVISED, first, *rest)
    assert (reason_in(stored), left(stored)) == ("NH₃ per m² rose.", rest)


def test_a_live_figure_never_returns_to_what_was_typed(tmp_path):
    block = paragraph("It was ", Live("chapter.activity[2023]", "9,900"))
    stored = adopt(tmp_path, REVISED, block)
    assert left(stored) == [block]
    assert reason_in(stored) == "The reasons for the recalculations in submission 2025 are given below."


def test_the_general_chapter_prints_without_a_predecessor(tmp_path):
    edition = edition_of(write(tmp_path, SETTINGS | RAILWAYS))
    passages, _ = place([document("# 8.1 Recalculations", "All fuels were revised.")], edition)
    write(tmp_path, store_dated(passages, edition).files)
    page = pages(tmp_path)["8-recalculations/index.md"]
    assert page.strip().endswith("Recalculations\n\nAll fuels were revised.")
