import pytest
from support import edition_of, emissions

from generator.calc.delta import RecalculationKind
from generator.facts.left_out import LeftOut, left_out
from generator.facts.total_recalculation import Level, TotalRecalculation, largest_of_totals


@pytest.fixture
def finder(report):
    def of(before, now, years=(2020,)):
        files = {
            "data/2024/emissions.csv": emissions(years, *before),
            "data/2025/emissions.csv": emissions(years, *now),
        }
        return edition_of(report(files)).change_finder

    return of


def categories(rows):
    return [row.series.id.category for row in rows]


@pytest.mark.parametrize(
    ("before", "now", "years"),
    [
        ("1,1,1,1", "2,2,2,2", [1990, 2020]),
        ("1,,1,1", "2,2,2,", [2000]),
        ("1,1,1,1", "2,NE,2,2", [2000, 2020]),
        ("1,1,1,NE", "2,2,2,NE", [1990, 2000]),
        ("1,,,", "2,2,2,2", [1985]),
    ],
)
def test_the_tables_show_the_base_year_and_the_last_shared_year(finder, before, now, years):
    found = finder([f"1A1a,NOx,{before}"], [f"1A1a,NOx,{now}"], (1985, 1990, 2000, 2020))
    assert TotalRecalculation(found, "NOx").years == years


@pytest.mark.parametrize(
    ("now", "year"),
    [("110,120,100,100", None), ("110,121,100,100", 2000), ("100,100,79,110", 2010), ("100,100.5,100.5,100", 2010), ("100,100,100,100", None)],
)  # fmt: skip
def test_another_year_is_named_if_it_changed_more_than_twice_as_much(finder, now, year):
    found = finder(["1A1a,NOx,100,100,100,100"], [f"1A1a,NOx,{now}"], (1990, 2000, 2010, 2020))
    assert TotalRecalculation(found, "NOx").larger_in_another_year == year


def test_each_sector_has_a_row_and_only_revisions_are_ranked(finder):
    before = ["1A1a,NOx,100", "1A3c,NOx,10", "2A1,NOx,NE", "2A2,NOx,NE", "3B3,NOx,1", "5C2,NOx,60"]
    now = ["1A1a,NOx,101", "1A3c,NOx,10.5", "2A1,NOx,70", "2A2,NOx,80", "3B3,NOx,1", "5C2,NOx,10"]
    total = TotalRecalculation(finder(before, now), "NOx")
    rows = total.rows(2020)
    assert categories(rows) == ["total", "1", "1A1a", "1A3c", "2", "2A1", "2A2", "3", "5", "5C2"]
    assert [row.level for row in rows[:3]] == [Level.TOTAL, Level.SECTOR, Level.CATEGORY]
    # 1 kt is a fiftieth of the largest revision.
    assert categories(total.largest(2020)) == ["5C2", "1A1a"]
    assert categories(total.of_kind(2020, RecalculationKind.FIRST_ESTIMATED)) == ["2A2", "2A1"]
    assert total.amount(2020, RecalculationKind.REVISED) == -48.5
    assert not total.has_unknown_changes(2020)


def test_both_sides_of_a_move_are_reallocated_and_a_confidential_change_is_unknown(finder):
    before = ["1A1a,NOx,100", "1A2f,NOx,10", "2A1,NOx,5", "5C2,NOx,2"]
    now = ["1A1a,NOx,101", "1A2f,NOx,15", "2A1,NOx,IE", "5C2,NOx,C"]
    total = TotalRecalculation(finder(before, now), "NOx")
    assert categories(filter(total.is_reallocated, total.rows(2020))) == ["1A2f", "2A1"]
    assert total.rows(2020)[-1].amounts == {RecalculationKind.KEY_CHANGED: -2}
    assert total.has_unknown_changes(2020)


def test_the_total_that_changed_most_in_percent_of_the_last_year(finder):
    before = ["1A1a,NOx,100,100", "1A1a,SOx,1,1", "1A1a,NH3,1,", "1A1a,CO,1,1"]
    found = finder(before, ["1A1a,NOx,900,120", "1A1a,SOx,1,0.5", "1A1a,NH3,9,9", "1A1a,CO,2,1"], (2019, 2020))
    totals = [TotalRecalculation(found, code) for code in ("NOx", "SOx", "NH3", "CO", "BC")]
    assert largest_of_totals(totals).pollutant == "SOx"
    assert largest_of_totals(totals[3:]) is None


def test_what_only_one_submission_has(report):
    files = {
        "data/2024/emissions.csv": emissions((2018, 2019), "1A1a,NOx,1,1", "1A1a,SOx,1,1", "2A1,NOx,1,1"),
        "data/2025/emissions.csv": emissions((2019, 2020), "1A1a,NOx,1,1", "1A1a,CO,1,1", "5C2,NOx,1,1", "11A,NOx,1,1"),
    }
    assert left_out(edition_of(report(files)).comparison) == LeftOut(
        new_years=[2020],
        old_years=[2018],
        new_pollutants=["CO"],
        old_pollutants=["SOx"],
        new_categories=["5C2"],
        old_categories=["2A1"],
        detail=False,
        coverage=False,
    )


def test_a_category_that_is_as_it_was_has_a_row_only_if_a_source_moved_into_it(report):
    head = "category,source,pollutant,unit,2020"
    files = {
        "data/2024/emissions.csv": f"{head}\n1A1a,Coal,NOx,kt,9\n1A3c,Oil,NOx,kt,5\n2A1,Gas,NOx,kt,4\n",
        "data/2025/emissions.csv": f"{head},2021\n1A1a,Coal,NOx,kt,9,9\n1A3c,Oil,NOx,kt,1,1\n1A3c,Gas,NOx,kt,4,4\n",
    }
    total = TotalRecalculation(edition_of(report(files)).change_finder, "NOx")
    assert {row.series.id.category: row.amounts for row in total.rows(2020) if row.level == Level.CATEGORY} == {
        "1A3c": {RecalculationKind.REVISED: -4, RecalculationKind.MOVED_HERE: 4},
        "2A1": {RecalculationKind.MOVED_AWAY: -4},
    }
    assert total.of_kind(2021, RecalculationKind.MOVED_HERE) == []


def test_categories_that_a_source_moved_between_are_not_left_out(report):
    head = "category,source,pollutant,unit,2020\n1A1a,Coal,NOx,kt,9\n"
    files = {
        "data/2024/emissions.csv": f"{head}1A3c,Oil,NOx,kt,5\n2A1,Kiln,NOx,kt,1\n",
        "data/2025/emissions.csv": f"{head}1A5b,Oil,NOx,kt,5\n2A1,Kiln,NOx,kt,1\n",
    }
    found = left_out(edition_of(report(files)).comparison)
    assert (found.new_categories, found.old_categories) == ([], [])
