"""The checker notices false sentences, and stands apart from the generator."""

import ast
import re
from pathlib import Path

import pytest

from checker.check import check_pages
from checker.reading import Report

FOLDER = Path(__file__).parent
SNAPSHOTS = FOLDER.parent / "snapshots"
PAGES = SNAPSHOTS / "pages/national"
TREND, CHAPTER, REVISIONS = "2-trends/nox.md", "3-energy/1A3c.md", "8-recalculations/nox.md"


@pytest.fixture(scope="module")
def national():
    return Report(SNAPSHOTS / "national")


def page(path):
    return (PAGES / path).read_text(encoding="utf-8").replace("\xa0", " ")


def faults(report, path, markdown):
    return check_pages(report, {path: markdown}).faults


@pytest.mark.parametrize(
    ("path", "true", "false"),
    [
        (TREND, "fell by", "rose by"),
        (TREND, "64.2%", "64.3%"),
        (TREND, "between 1990", "between 1995"),
        (TREND, "47.3 kt", "47.3 t"),
        (TREND, "below that of 2005", "above that of 2005"),
        (TREND, "the lowest", "the highest"),
        (TREND, "of the years reported in this period", "of the period"),
        (TREND, "four categories", "five categories"),
        (TREND, "largest falls", "largest rises"),
        (TREND, "(-7.5 kt)", "(-7.50 kt)"),
        (TREND, "## Main drivers", "Ships emitted 12 kt."),
        (TREND, "## Main drivers", "Three plants closed."),
        (TREND, "## Main drivers", "Traffic increased."),
        ("2-trends/pm25.md", "(NR)", "(NE)"),
        ("2-trends/pm25.md", "4.65†", "4.65"),
        ("2-trends/pm25.md", "pale: 1990 and 1995", "pale: 1990"),
        ("1-introduction/key-categories.md", "four key categories", "three key categories"),
        ("3-energy/1A1a.md", "factor rose by", "factor fell by"),
        ("3-energy/1A1a.md", "for 2021 and 2022", "for 2022"),
        ("3-energy/1A2gvii.md", "have moved to", "have moved here from"),
        (CHAPTER, "due mainly to changes in activity", "due mainly to changes in the emission factors"),
        (CHAPTER, "was Diesel oil", "was Coal"),
        (
            CHAPTER,
            "This submission announces no improvements here.",
            "Nothing else has been revised since submission 2024.",
        ),
        (REVISIONS, "are no longer estimated in", "are estimated for the first time in"),
        (REVISIONS, "Emissions have moved into", "Emissions have moved out of"),
    ],
)
def test_a_false_sentence_is_noticed(national, path, true, false):
    markdown = page(path)
    assert true in markdown
    assert not faults(national, path, markdown)
    assert faults(national, path, markdown.replace(true, false, 1))


@pytest.mark.parametrize("path", ["index.md", TREND, CHAPTER, "3-energy/1A1a.md", REVISIONS])
def test_every_amount_and_percentage_in_the_text_is_checked(national, path):
    markdown = page(path)
    for figure in re.finditer(r"\d(?=%| kt| TJ| t\b)", markdown):
        line = markdown[: figure.start()].rpartition("\n")[2]
        if line.startswith(("|", "*")):
            continue
        digit = str((int(figure[0]) + 5) % 10)
        assert faults(national, path, markdown[: figure.start()] + digit + markdown[figure.end() :]), line


def imported_packages(path):
    packages = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            packages |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            packages.add((node.module or "").partition(".")[0])
    return packages


def test_no_code_is_shared_with_the_generator():
    for path in FOLDER.rglob("*.py"):
        packages = imported_packages(path)
        assert not packages & {"generator", "importlib", "conftest"}, path
        assert "support" not in packages or path.name == "test_reports.py", path
