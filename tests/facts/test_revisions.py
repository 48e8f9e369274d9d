"""Which revised series a chapter names and shows."""

import pytest
from pytest import approx
from support import edition_of, emissions

from generator.calc.delta import RecalculationKind
from generator.facts.compared import compared
from generator.facts.recalculation import recalculation_of
from generator.facts.revised_tables import RevisedTables
from generator.facts.statements import Statement
from generator.facts.subject import Subject
from generator.model.series import Kind, SeriesId


def submission(year, activity, factors):
    """Of sources that are called A, B, C and so on."""
    used, emitted = "category,source,unit,2020\n", "category,source,pollutant,unit,2020\n"
    for name, amount, factor in zip("ABCDEFG", activity, factors, strict=False):
        used += f"1A3c,{name},TJ,{amount}\n"
        emitted += f"1A3c,{name},NOx,t/TJ,{factor}\n"
    return {f"data/{year}/activity.csv": used, f"data/{year}/factors.csv": emitted}


def railways(report, files):
    return recalculation_of(Subject(edition_of(report(files)), "1A3c"))


@pytest.mark.parametrize(
    ("revised", "shown", "is_complete"),
    [
        # B changed most in amount, and least against its size.
        ((12, 1010, 13, 14, 15, 16, 17), "acdefg", False),
        ((12, 1010, 13, 10, 15, 16, 17), "abcefg", True),
    ],
)
def test_tables_show_the_six_series_that_changed_most_in_their_usual_order(report, revised, shown, is_complete):
    before = (10, 1000, 10, 10, 10, 10, 10)
    found = railways(report, submission(2024, before, before) | submission(2025, revised, revised))
    tables = RevisedTables(found)
    for selection in (tables.factors, tables.activity[0].sources):
        assert [block.series.id.source for block in selection.blocks] == list(shown)
        assert [series.id.source for series in selection.most_changed] == list(shown)
        assert selection.most_changed_are_all == (not selection.left_out) == is_complete


def test_revised_factors_are_told_by_pollutant_and_not_by_source(report):
    found = railways(report, submission(2024, (1, 1), (2, 2)) | submission(2025, (1, 1), (2, 3)))
    assert found.revised_factors == [Statement(pollutants=("NOx",), sources=(), years=(2020,))]
    assert (found.revised_emissions, found.factor_years, found.activity_years) == ([], [2020], [])


def test_so_are_revised_emissions(report):
    files = {
        "data/2024/emissions.csv": emissions((2019, 2020), "1A3c,NOx,1,1", "1A3c,SOx,1,1"),
        "data/2025/emissions.csv": emissions((2019, 2020), "1A3c,NOx,2,1", "1A3c,SOx,1,2"),
    }
    assert railways(report, files).revised_emissions == [
        Statement(pollutants=("NOx",), sources=(), years=(2019,)),
        Statement(pollutants=("SOx",), sources=(), years=(2020,)),
    ]


@pytest.mark.parametrize(
    ("before", "now", "size"),
    [
        ("4,4,2", "6,3,11", 12 / 20),
        ("6,3,11", "4,4,2", 12 / 20),
        # A year in which only one submission gives the factor counts on neither side.
        ("4,4,", "6,4,90", 2 / 10),
        ("0,0,0", "0,0,0", 0),
    ],
)
def test_the_size_of_a_revision_is_all_its_changes_against_the_larger_version(report, before, now, size):
    files = {}
    for year, cells in ((2024, before), (2025, now)):
        files[f"data/{year}/activity.csv"] = "category,source,unit,2018,2019,2020\n1A3c,Oil,TJ,1,1,1\n"
        files[f"data/{year}/factors.csv"] = (
            f"category,source,pollutant,unit,2018,2019,2020\n1A3c,Oil,NOx,t/TJ,{cells}\n"
        )
    factor = compared(edition_of(report(files)).comparison, SeriesId(Kind.FACTOR, "1A3c", "oil", "NOx"))
    assert factor.relative_size == approx(size)


@pytest.mark.parametrize(
    ("before", "now", "kind"),
    [
        ("NE", 5, RecalculationKind.FIRST_ESTIMATED),
        (5, "NE", RecalculationKind.NO_LONGER_ESTIMATED),
        ("IE", 5, RecalculationKind.MOVED_HERE),
        (5, "IE", RecalculationKind.MOVED_AWAY),
    ],
)
def test_activity_that_came_or_went_is_told_where_no_emission_tells_it(report, before, now, kind):
    files = {}
    for year, cell in ((2024, before), (2025, now)):
        files[f"data/{year}/activity.csv"] = f"category,source,unit,2019,2020\n1A3c,Oil,TJ,{year},{cell}\n"
    found = railways(report, files)
    assert [(one.kind, one.statement) for one in found.developments] == [
        (kind, Statement(pollutants=(), sources=(), years=(2020,)))
    ]
    assert found.activity_years == [2019]


@pytest.mark.parametrize(("smallest", "has_equal"), [(20, True), (15, False)])
def test_a_year_that_is_not_named_may_have_changed_by_as_much(report, smallest, has_equal):
    years = range(2016, 2021)
    files = {
        "data/2024/emissions.csv": emissions(years, "1A3c,NOx,10,10,10,10,10"),
        "data/2025/emissions.csv": emissions(years, f"1A3c,NOx,{smallest},10,10,20,20"),
    }
    found = compared(edition_of(report(files)).comparison, SeriesId(Kind.CATEGORY, "1A3c", "", "NOx"))
    assert (found.largest_years, found.has_equal_changes) == ([2020, 2019], has_equal)
