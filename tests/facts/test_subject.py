import pytest
from pytest import approx
from support import CHAPTER, NATIONAL, RAILWAYS, edition_of, emissions, pages, table_rows

from generator.facts.discussion import discussion_of
from generator.facts.factors import factor_tables, implied_factors
from generator.facts.keys import key_code, key_uses
from generator.facts.subject import Subject
from generator.facts.uncertainty import shown_uncertainty
from generator.model.keys import Key
from generator.model.series import Kind


def railways(report, files, settings=""):
    return Subject(edition_of(report(files, settings)), "1A3c")


# By level, 1.A.1.a alone makes over 80 % in both years. By trend, 1.A.3.c makes 9 of 10.
LEVEL_AND_TREND = NATIONAL | {"data/2025/emissions.csv": emissions((1990, 2023), "1A1a,NOx,90,91", "1A3c,NOx,10,1")}


def test_level_and_trend_flags_are_not_swapped(report):
    root = report(LEVEL_AND_TREND)
    edition = edition_of(root)
    assert (key_code(edition, "1A1a", "NOx"), key_code(edition, "1A3c", "NOx")) == ("L/-", "-/T")
    assert "is a key category by trend for NO<sub>x</sub>" in pages(root)[CHAPTER]


@pytest.mark.parametrize("key", ["C", "NE"])
def test_no_factor_is_implied_in_a_year_in_which_a_fuel_is_unknown(report, key):
    activity = f"category,source,unit,imported,1990,2023\n1A3c,Oil,TJ,yes,1000,1000\n1A3c,Coal,TJ,yes,3000,{key}\n"
    files = {"data/2025/activity.csv": activity, "data/2025/emissions.csv": emissions((1990, 2023), "1A3c,NOx,2,1")}
    factor = implied_factors(railways(report, files)).by_pollutant["NOx"]
    assert (factor.unit, factor[1990].number, factor[2023].is_missing) == ("kg/TJ", approx(500), True)


def test_a_pollutant_is_constant_only_if_all_its_sources_are(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,1990,2023\n1A3c,Oil,TJ,1,2\n1A3c,Coal,TJ,1,2\n",
        "data/2025/factors.csv": """
            category,source,pollutant,unit,1990,2023
            1A3c,Oil,NOx,kg/TJ,5,5
            1A3c,Coal,NOx,kg/TJ,5,4
            1A3c,Oil,CO,kg/TJ,3,3
            1A3c,Coal,CO,kg/TJ,7,7
        """,
    }
    tables = factor_tables(railways(report, files))
    assert (list(tables.constant), list(tables.annual)) == (["CO"], ["NOx"])


def test_national_shares_are_the_three_largest_from_one_percent(report):
    own = {"NOx": 2, "SOx": 50, "CO": 0.5, "NH3": 10, "TSP": 1}
    rows = [f"1A3c,{code},{share}" for code, share in own.items()]
    rows += [f"1A1a,{code},{100 - share}" for code, share in own.items()]
    shares = railways(report, NATIONAL | {"data/2025/emissions.csv": emissions([2023], *rows)}).national_shares
    assert (shares.largest, shares.has_others, shares.has_unknown) == (("SOx", "NH3", "NOx"), True, False)


def test_proportional_pollutants_are_one_topic_and_the_largest_metal_leads(report):
    rows = ("1A3c,NOx,4,2", "1A3c,CO,8,4", "1A3c,SOx,3,4", "1A3c,Pb,1,3", "1A3c,Cu,5,7")
    main, metals = discussion_of(railways(report, {"data/2025/emissions.csv": emissions((1990, 2023), *rows)}), None)
    assert [(topic.pollutant, topic.in_step, topic.in_detail) for topic in main.in_full] == [("NOx", ("CO",), True)]
    assert [topic.pollutant for topic in main.in_brief] == ["SOx"]
    assert [(topic.pollutant, topic.in_detail) for topic in metals.in_full] == [("Cu", False)]


def test_uses_of_a_key_are_grouped_by_their_years(report):
    rows = ("1A3c,NOx,NE,NE", "1A3c,CO,NE,NE", "1A3c,SOx,NE,1")
    subject = railways(report, {"data/2025/emissions.csv": emissions((1990, 2023), *rows)})
    uses = key_uses(subject.edition, subject.series(Kind.SOURCE), Key.NE)
    assert {use.pollutants: use.years for use in uses} == {("NOx", "CO"): (), ("SOx",): (1990,)}


def test_a_lopsided_range_keeps_its_sides_on_the_page(report):
    factors = "category,source,pollutant,unit,uncertainty_lower,uncertainty_upper,value\n1A3c,Diesel oil,NOx,kg/TJ,20,60,700\n"
    root = report(RAILWAYS | {"data/2025/factors.csv": factors}, "[monte_carlo]\ndraws = 400000")
    page = pages(root)[CHAPTER]
    assert table_rows(page, "uncertainty")[1][3:5] == ["40%", "-20% to +60%"]


@pytest.mark.parametrize(("assessed", "shown"), [(51, True), (49, False)])
def test_an_uncertainty_must_cover_half_of_the_emission(report, assessed, shown):
    table = f"category,source,pollutant,unit,uncertainty,2023\n1A3c,A,NOx,kt,5,{assessed}\n1A3c,B,NOx,kt,,{100 - assessed}\n"
    subject = railways(report, {"data/2025/emissions.csv": table})
    assert (shown_uncertainty(subject.edition, subject.emission("NOx")) is not None) is shown


def test_a_stray_year_of_activity_implies_no_factor(report):
    activity = """
        category,source,unit,fuel_group,imported,1990,2000,2023
        1A3c,Manure,unit not stated,other activity,yes,5,,6
        1A3c,Stray,TJ,other activity,yes,,7,
    """
    files = {
        "data/2025/activity.csv": activity,
        "data/2025/emissions.csv": emissions((1990, 2000, 2023), "1A3c,NOx,2,2,1"),
    }
    assert implied_factors(railways(report, files)) is None


def test_only_a_sentence_in_place_of_a_unit_is_a_remark(report):
    rows = (
        "1A3c,Trains,unit not stated,other activity,yes,The figure counts all trains of the year,5\n"
        "1A3c,Track,km,other activity,yes,Length of all the track in use [km],6\n"
    )
    files = {"data/2025/activity.csv": f"category,source,unit,fuel_group,imported,note,2020\n{rows}"}
    assert railways(report, files).activity_remarks == ["The figure counts all trains of the year"]


def test_a_table_shows_the_year_in_which_a_trend_starts(report):
    table = emissions((1990, 1993, 1994, 2023), "1A3c,NOx,NE,3,2,1")
    assert railways(report, {"data/2025/emissions.csv": table}, "[years]\ntables = [1990]").table_years == [
        1990,
        1993,
        2023,
    ]
