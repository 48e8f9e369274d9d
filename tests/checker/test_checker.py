"""The checker notices false sentences, and stands apart from the generator."""

import ast
import re
from pathlib import Path

import pytest
from support import pages, write

from checker.check import check_pages
from checker.fills import filled_cells
from checker.handmade import regrouped, with_formulas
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
        ("3-energy/1A1a.md", "factor fell by", "factor rose by"),
        ("3-energy/1A1a.md", "for 2021 and 2022", "for 2022"),
        ("3-energy/1A2gvii.md", "have moved to", "have moved here from"),
        (CHAPTER, "due mainly to changes in activity", "due mainly to changes in the emission factors"),
        (CHAPTER, "was Diesel oil", "was Coal"),
        (
            CHAPTER,
            "## Methodology { #methodology }",
            "Nothing else has been revised since submission 2024.",
        ),
        (REVISIONS, "that are no longer estimated", "that are estimated for the first time"),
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


@pytest.fixture(scope="module")
def divided(tmp_path_factory):
    root = write(tmp_path_factory.mktemp("divided"), regrouped())
    return Report(root), pages(root)


@pytest.mark.parametrize(
    ("path", "true", "false"),
    [
        ("3-energy/1A4bii.md", "“Saws” has moved", "“Boats” has moved"),
        ("3-energy/1A4bii.md", "+1 kt (+14.3%)", "+1 kt (+50.0%)"),
        ("3-energy/1A4bii.md", "This source is new", "This category is new"),
        ("3-energy/1A5b.md", "now include those", "no longer include those"),
        ("3-energy/1A5b.md", "For 2022, emissions", "For 1990, emissions"),
        ("4-industry/2G4.md", "were part of those of [2.G]", "were part of those of [2.A.1]"),
        ("4-industry/2G.md", "from 8 kt to 6 kt", "from 10 kt to 6 kt"),
    ],
)
def test_so_is_one_about_parts_and_sub_categories(divided, path, true, false):
    report, markdown = divided[0], divided[1][path]
    assert true in markdown
    assert not faults(report, path, markdown)
    assert faults(report, path, markdown.replace(true, false, 1))


@pytest.fixture(scope="module")
def calculated(tmp_path_factory):
    root = write(tmp_path_factory.mktemp("calculated"), with_formulas())
    return Report(root), pages(root)["3-energy/1A4bi.md"]


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("*wood* × *share*", "*wood* ÷ *share*"),
        ("(1 − *filter rate*) × *wear*", "1 − *filter rate* × *wear*"),
        (" except “Open”", ""),
        ("PM<sub>2.5</sub> and PM<sub>10</sub> from", "PM<sub>10</sub> from"),
        ("| 1.05 |", "| 1.06 |"),
        ("| Tiled | 0.35 |", "| Tiled | 0.45 |"),
        ("5,000 | 8,000 |", "8,000 | 5,000 |"),
    ],
)
def test_so_is_a_false_formula_or_parameter(calculated, true, false):
    report, markdown = calculated
    assert true in markdown
    assert not faults(report, "3-energy/1A4bi.md", markdown)
    assert faults(report, "3-energy/1A4bi.md", markdown.replace(true, false, 1))


def test_gaps_are_filled_as_the_manual_says():
    cells, years = {1995: 10.0, 2005: 30.0, 2015: "NE"}, [1990, 1995, 2000, 2005, 2010, 2015, 2020]
    assert filled_cells(cells, "interpolate", years) == {2000: 20.0}
    assert filled_cells(cells, "hold to 2010", years) == {1990: 10.0, 2000: 10.0, 2010: 30.0}
    assert filled_cells(cells, "interpolate hold", years) == {1990: 10.0, 2000: 20.0, 2010: 30.0, 2020: "NE"}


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
        assert "support" not in packages or path.name.startswith("test_"), path
