import os
import re
import subprocess

import pytest
from support import ACTIVITY, RAILWAYS, description, iir, needs_git, refused, write

from generator.review.diff.compare import compare
from generator.review.diff.text_output import as_text

OTHER = {"data/2025/emissions.csv": "category,pollutant,unit,1990,2023\n5A,Cu,t,1,2\n"}


def differences(old, new, style="unified"):
    return as_text(compare("old", old, "new", new, lambda path: True), style)


def changed_lines(text):
    return [line for line in text.splitlines() if re.match(r"[-+](?![-+]{2} )", line)]


def table(number, head, *rows):
    lines = "\n".join(
        f"| {' | '.join(cells.split())} |" for cells in (head, " ".join(["--:"] * len(head.split())), *rows)
    )
    return (
        f"# Page\n\nSee [Table {number}](#table-a).\n\n**Table {number}:** Fuel\n{{ #table-a .caption }}\n\n{lines}\n"
    )


def test_tables_are_aligned_by_row_and_year_whatever_their_number():
    old, new = (
        table(1, "Fuel 1990 2020", "Oil 1 2", "Gas 3 4"),
        table(2, "Fuel 1990 2020 2021", "Gas 3 5 6", "Oil 1 2 7"),
    )
    assert changed_lines(differences({"a.md": old}, {"a.md": new})) == [
        "-Gas | 2020 | 4",
        "+Gas | 2020 | 5",
        "+column 2021 | Gas: 6 | Oil: 7",
    ]
    assert differences({"a.md": old}, {"a.md": old.replace("Table 1", "Table 9")}) == ""


def test_a_removed_row_is_shown_with_its_figures():
    old = {"a.md": table(1, "Fuel 1990 2020", "Oil 1 2", "Coal 8 9", "Gas 3 4")}
    new = {"a.md": table(1, "Fuel 1990 2020", "Oil 1 2", "Gas 3 4")}
    assert changed_lines(differences(old, new)) == ["-row Coal | 1990: 8 | 2020: 9"]
    assert changed_lines(differences(new, old)) == ["+row Coal | 1990: 8 | 2020: 9"]


def test_prose_word_by_word():
    old, new = (
        {"a.md": f"# Page\n\nThis stays. Emissions {words} since 1990.\n"}
        for words in ("rose by 1,200.5 t", "fell by 1,200.6 t")
    )
    assert "  Emissions [-rose-]{+fell+} by [-1,200.5-]{+1,200.6+} t since 1990.\n" in differences(old, new, "words")
    assert "\x1b[32mfell\x1b[0m" in differences(old, new, "color") and "stays" not in differences(old, new)


def test_pages_added_removed_and_moved():
    summary = differences({"x/a.md": "# A\n\nText.", "b.md": "# B\n"}, {"y/a.md": "# A\n\nText.", "c.md": "# C\n"})
    assert "1 added, 1 removed, 1 moved, 0 changed" in summary and "moved: x/a.md -> y/a.md" in summary


def test_the_example_from_2022_to_2023(example_pages):
    text = differences(example_pages[2022], example_pages[2023], "words")
    assert "Co-incinerated lubricants | 2018 | [-1,965-]{+1,977+}" in text
    assert "The amount of lubricant burned rose by [-26.5%-]{+24.6%+}" in text  # 1,771 and 1,745 against 1,400


def test_the_lubricants_are_followed_to_their_new_chapter(example_pages):
    text = differences(example_pages[2023], example_pages[2025])
    assert re.findall(r"moved: section '(.*)' from 4-industry/2D3i.md to 4-industry/2G4.md", text) == [
        "Use of lubricants in stationary applications",
        "Use of lubricants in mobile applications",
    ]
    assert "Every engine burns" not in text and "+Co-incinerated lubricants | 2005 | 1,757" in text


def test_a_submission_against_itself_is_empty(report):
    done = iir(report(RAILWAYS), "diff", 2025, 2025, "--exit-code")
    assert (done.code, done.out) == (0, "")


def test_one_changed_cell_shows_only_what_depends_on_it(report):
    root = report(RAILWAYS | OTHER, "charts = false")
    iir(root, "build", "--markdown-only")
    done = iir(
        write(root, {"data/2025/activity.csv": ACTIVITY.replace("9900", "8000")}),
        "diff",
        root / "docs/report",
        2025,
        "--exit-code",
    )
    assert done.code == 1
    assert re.findall(r"changed: (\S+)", done.out) == [
        "index.md",
        "2-trends/index.md",
        "2-trends/nox.md",
        "3-energy/index.md",
        "3-energy/1A3c.md",
    ]
    assert not re.search(r"Cu|\| 1990 \||740", done.out)
    assert iir(root, "diff", root / "docs/report", 2025, "--category", "5.A").out == ""


@needs_git
def test_a_git_revision_is_rendered_with_the_templates_of_its_day(report, tmp_path):
    root = report(RAILWAYS | description("The old words stand here."))
    for command in (
        "init -q",
        "add .",
        "-c user.name=Team -c user.email=team@example.org commit -qm Publish",
        "tag published",
    ):
        subprocess.run(["git", *command.split()], cwd=tmp_path, check=True)
    write(root, description("The new words stand here."))
    for revision in ("published", "HEAD:2025"):
        assert changed_lines(iir(root, "diff", revision, 2025).out) == [
            "-The old words stand here.",
            "+The new words stand here.",
        ]
    assert iir(root, "diff", "published", 2025, "--html", tmp_path / "d.html").code == 0
    page = (tmp_path / "d.html").read_text(encoding="utf-8")
    assert "The <del>old</del><ins>new</ins> words" in page


@pytest.mark.parametrize("name", ["1999", "no-such-thing"])
def test_an_unknown_side(report, name):
    assert "is no submission, folder or git revision" in refused(report(RAILWAYS), "diff", name, 2025)


def committed(folder):
    for command in ("init -q", "add .", "-c user.name=Team -c user.email=team@example.org commit -qm Publish"):
        subprocess.run(["git", *command.split()], cwd=folder, check=True)


def test_a_report_without_submissions_says_so(report):
    message = refused(report({}), "diff", 2024, 2025)
    assert "The report has no submission yet" in message and "()" not in message


def test_without_git_the_message_says_so(report, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    message = refused(report(RAILWAYS), "diff", "HEAD", 2025)
    assert "git is not installed" in message and "Give a submission (2025)" in message


@needs_git
def test_a_repository_of_another_owner_is_named_as_the_cause(report, monkeypatch):
    root = report(RAILWAYS)
    committed(root)
    for name, value in {
        "TEST_ASSUME_DIFFERENT_OWNER": "1",
        "CONFIG_NOSYSTEM": "1",
        "CONFIG_GLOBAL": os.devnull,
    }.items():
        monkeypatch.setenv(f"GIT_{name}", value)
    message = refused(root, "diff", "HEAD", 2025)
    assert "belongs to another user" in message and "git config --global --add safe.directory" in message


@needs_git
def test_a_damaged_repository_is_not_read_as_one_without_templates(report):
    root = report(RAILWAYS | description("Words."))
    committed(root)
    blob = subprocess.check_output(["git", "rev-parse", "HEAD:templates/categories/1A3c.md.j2"], cwd=root, text=True)
    file = root / ".git/objects" / blob[:2] / blob[2:].strip()
    file.chmod(0o600)
    file.unlink()
    assert "git cannot read the repository" in refused(root, "diff", "HEAD", 2025)


@needs_git
@pytest.mark.parametrize("docs", ["our pages", "../pages"])
def test_published_pages_are_found_in_the_docs_dir_of_their_day(report, tmp_path, docs):
    root = report(
        RAILWAYS | {"mkdocs.yaml": "INHERIT: ../base.yml", f"{docs}/report/index.md": "# Summary\n\nAs published.\n"}
    )
    write(tmp_path, {"base.yml": f"docs_dir: {docs}\nextra: !!python/object/apply:os.mkdir [{tmp_path / 'ran'}]"})
    committed(tmp_path)
    (root / "mkdocs.yaml").unlink()
    assert "-As published." in iir(root, "diff", "HEAD", 2025).out
    assert not (tmp_path / "ran").exists()
