"""Merged rows and display units are no revision. All figures are invented."""

import pytest
from support import CHAPTER

from generator.calc.workspace import Workspace
from generator.review.diff.compare import compare
from generator.review.diff.display_units import in_the_units_of, is_the_same_amount
from generator.review.diff.sides import Side

TEMPLATE = """# Railways

{{ say.emissions_table(chapter) }}

{{ say.emissions_chart(chapter, "PM10") }}
"""


def changes(report, old_rows, new_rows):
    files = {"templates/categories/1A3c.md.j2": TEMPLATE}
    for submission, years, rows in ((2021, "2018,2019", old_rows), (2022, "2018,2019,2020", new_rows)):
        lines = [f"category,pollutant,unit,{years}", *(f"1A3c,{row}" for row in rows)]
        files[f"data/{submission}/emissions.csv"] = "\n".join(lines)
    workspace = Workspace(report(files))
    old, new = (Side(workspace=workspace, submission=year).pages([]) for year in (2021, 2022))
    return next(page for page in compare("old", old, "new", new, lambda _: True).pages if page.new_path == CHAPTER)


def revised_cells(page):
    cells = [cell for section in page.sections for table in section.tables for cell in table.cells]
    return [(cell.row, cell.column) for cell in cells if cell.kind == "figures"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        pytest.param(["PM10,kt,0.1234,0.11"], ["PM10,kt,0.1234,0.11,0.09"], id="the caption's unit"),
        pytest.param(
            ["PM10,kt,0.12,0.11", "CO,kt,5,4"], ["PM10,kt,0.12,0.11,0.09", "CO,kt,5,4,3"], id="a column of units"
        ),
        pytest.param(["PM10,kt,0.12,0.11", "Pb,t,5,4"], ["PM10,kt,0.12,0.11,0.09", "Pb,t,5,4,3"], id="no such column"),
        pytest.param(["PM10,kt,5,4", "TSP,kt,5,4"], ["PM10,kt,5,4,3", "TSP,kt,5,4,3.5"], id="rows that part"),
    ],
)
def test_a_new_year_that_changes_how_a_table_looks_is_roll_forward(report, old, new):
    assert changes(report, old, new).kinds == {"roll-forward"}


def test_a_revision_shows_beside_another_unit_and_in_a_row_that_was_merged(report):
    old, new = ["PM10,kt,0.12,0.11", "TSP,kt,0.12,0.11"], ["PM10,kt,0.12,0.11,0.09", "TSP,kt,0.13,0.11,0.09"]
    assert revised_cells(changes(report, old, new)) == [("TSP", "2018")]


def test_the_same_digits_in_another_unit_are_a_revision(report):
    page = changes(report, ["PM10,kt,5,4"], ["PM10,kt,0.005,0.004,0.003"])
    assert revised_cells(page) == [("PM10", "2018"), ("PM10", "2019")]


@pytest.mark.parametrize(
    ("old", "new", "is_same"),
    [
        ("0.12", "123", True),
        ("0,12", "123", True),
        ("1.23", "1,234", True),
        ("0.12", "126", False),
        ("1,234", "1,234", False),
        ("0.12", "-120", False),
        ("0.12", "120†", False),
    ],
)
def test_two_figures_a_thousand_apart_agree_within_their_rounding(old, new, is_same):
    assert is_the_same_amount(old, new, 1000) == is_same


def test_a_sentence_takes_the_new_unit_only_where_its_figure_moved_with_it():
    old, new = "from 0.12 kt to 0.11 kt, or 5 kt", "from 123 t to 90 t, or 5 t"
    assert in_the_units_of(old, new) == "from 123 t to 0.11 t, or 5 kt"
