import pytest
from pytest import approx
from support import edition_of, emissions

from generator.calc.decomposition import Cause
from generator.facts.largest_revision import LargestRevision
from generator.facts.recalculation import Status, recalculation_of
from generator.facts.revised_tables import RevisedTables
from generator.facts.subject import Subject
from generator.facts.total_recalculation import Level, TotalRecalculation


def submission(year, activity, factor, unit="TJ", years="2000,2020"):
    return {
        f"data/{year}/activity.csv": f"category,source,unit,{years}\n1A3c,Oil,{unit},{activity}\n",
        f"data/{year}/factors.csv": f"category,source,pollutant,unit,{years}\n1A3c,Oil,NOx,t/TJ,{factor}\n",
    }


def recalculation(report, files):
    return recalculation_of(Subject(edition_of(report(files)), "1A3c"))


def largest(found):
    return LargestRevision(found, RevisedTables(found))


NOW = submission(2025, "1000,2000", "2,2")
ELSEWHERE = {"data/2024/emissions.csv": emissions((2000, 2020), "1A1a,NOx,1,1")}


@pytest.mark.parametrize(
    ("before", "status"),
    [
        ({}, Status.FIRST_SUBMISSION),
        (submission(2024, "1,1", "2,2", years="1990,1995"), Status.NO_SHARED_YEARS),
        (ELSEWHERE, Status.NOT_HELD),
        (ELSEWHERE | {"data/2024/notes.toml": 'coverage = "national"'}, Status.NEW),
        ({"data/2024/emissions.csv": emissions((2000, 2020), "I_Offroad,NOx,1,1")}, Status.OTHER_DETAIL),
        (submission(2024, "1000,2000", "2,2"), Status.COMPARED),
    ],
)
def test_whether_there_is_anything_to_compare(report, before, status):
    assert recalculation(report, before | NOW).status == status


def test_the_previous_submission_is_brought_to_the_present_unit(report):
    found = recalculation(report, submission(2024, "1,1.6", "2,2", unit="PJ") | NOW)
    (oil,) = RevisedTables(found).activity[0].sources.everything
    assert found.activity_years == [2020]
    assert (oil.unit, oil.previous[2000].number, oil.absolute[2020].number) == ("TJ", 1000, approx(400))
    assert largest(found).shows_in_activity and largest(found).has_one_cause


def test_a_change_is_split_by_cause(report):
    # From 1,600 TJ at 3 t/TJ to 2,000 TJ at 2: +400 TJ at a mean of 2.5, and -1 t/TJ on a mean of 1,800 TJ.
    found = recalculation(report, submission(2024, "1000,1600", "2,3") | NOW)
    assert largest(found).causes == {Cause.AMOUNT: approx(1.0), Cause.FACTORS: approx(-1.8)}
    assert not largest(found).has_one_cause


def test_the_rows_and_the_largest_changes_of_a_total(report):
    before = emissions([2020], "1A1a,NOx,100", "1A3c,NOx,10", "2A1,NOx,10", "5C2,NOx,1")
    now = emissions([2020], "1A1a,NOx,101", "1A3c,NOx,10", "2A1,NOx,6", "5C2,NOx,1.05")
    edition = edition_of(report({"data/2024/emissions.csv": before, "data/2025/emissions.csv": now}))
    total = TotalRecalculation(edition.change_finder, "NOx")
    assert [row.series.id.category for row in total.rows(2020) if row.level == Level.CATEGORY] == ["1A1a", "2A1", "5C2"]
    assert [row.series.id.category for row in total.largest(2020)] == ["2A1", "1A1a"]
