"""What a submission hid stays hidden when later ones are started by an import."""

import pytest
from support import emissions, iir, pages, write

YEARS = (2020, 2021)
ROWS = ("1A1a,NOx,71.3,72.3", "1A1b,NOx,41.7,42.7", "1A3c,NOx,23.9,24.9", "2A1,NOx,11.1,12.1")


@pytest.fixture
def start(tmp_path_factory):
    file = write(tmp_path_factory.mktemp("files"), {"new.csv": emissions(YEARS, *ROWS)}) / "new.csv"

    def imported(root, year):
        done = iir(root, "import", file, "--submission", year)
        assert done.code == 0, done.err
        return done.out + done.err

    return imported


def shown(root):
    text = "".join(pages(root).values())
    return {figure for figure in ("72.3", "42.7", "24.9", "12.1") if f"| {figure} |" in text}


def test_a_mark_outlasts_two_imports(report, start):
    table = "category,pollutant,unit,2020,2021,confidential\n1A1a,NOx,kt,71.3,72.3,yes\n1A1b,NOx,kt,41.7,42.7,\n"
    root = report({"data/2023/emissions.csv": table})
    assert "Marks of confidentiality carried over from submission 2023: 1" in start(root, 2024)
    assert "this import lacks" not in start(root, 2025)
    assert shown(root) == {"24.9", "12.1"}


def test_entries_outlast_two_imports_and_one_that_names_nothing_is_reported(report, start):
    notes = '[[hide]]\ncategory = "1A1a"\n[[hide]]\ncategory = "5A"\n[category.1A3c]\nnote = "Diesel."\n'
    root = report({"data/2023/emissions.csv": emissions(YEARS, *ROWS[:2], "5A,SOx,1,2"), "data/2023/notes.toml": notes})
    said = start(root, 2024)
    assert "hides series that this import lacks: what data/2023/notes.toml" in said
    assert "delete data/2024, run 'iir next', and import again with --replace" in said
    assert "Not carried over" not in start(root, 2025)
    assert shown(root) == {"24.9", "12.1"}


def test_a_category_that_was_hidden_for_its_only_source_stays_hidden(report, start):
    table = "category,source,pollutant,unit,2020,2021,confidential\n"
    table += "1A1a,Plant A,NOx,kt,71.3,72.3,yes\n1A1b,,NOx,kt,41.7,42.7,\n"
    root = report({"data/2023/emissions.csv": table})
    assert "this import lacks: 1.A.1.a Plant A NOx" in start(root, 2024)
    start(root, 2025)
    assert shown(root) == {"24.9", "12.1"}


def test_an_unreadable_submission_is_said_to_pass_nothing_on(report, start):
    root = report({"data/2023/emissions.csv": emissions(YEARS, *ROWS), "data/2023/notes.toml": "[[hide"})
    assert "submission 2023 has an error, so whatever it hides is not hidden in 2024" in start(root, 2024)
