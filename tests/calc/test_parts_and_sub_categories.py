"""Figures that move below the level of a category are no change in emissions."""

import pytest
from support import edition_of, emissions, iir, pages, table_rows, words

from generator.facts.uncertainty import shown_uncertainty
from generator.model.categories import TOTAL
from generator.model.series import emission_id

NATIONAL = 'coverage = "national"\n'
SUB_CATEGORY = '[subcategories]\n"2.G.4" = "Oil"'
HEAD = "category,source,part,pollutant,unit,2019,2020\n"


def submission(year, *rows, notes=""):
    table = HEAD + "".join(f"{row}\n" for row in rows)
    return {f"data/{year}/emissions.csv": table, f"data/{year}/notes.toml": NATIONAL + notes}


def section(root, page, part):
    """From the heading of a part to that of the next."""
    return words(pages(root)[page]).split(f"\n## {part} ")[1].split("\n## ")[0]


@pytest.mark.parametrize(
    ("before", "now", "kind_of_the_parent"),
    [
        (["2G4,Oil,,NOx,kt,NE,NE"], ["2G4,Oil,,NOx,kt,3,3"], "moved-away"),
        (["2G4,Oil,,NOx,kt,3,3"], ["2G4,Oil,,NOx,kt,NE,NE"], "moved-here"),
        (["2G4,Oil,,NOx,kt,3,3"], [], "moved-here"),
    ],
)
def test_a_sub_category_within_an_unchanged_whole_only_moves(report, before, now, kind_of_the_parent):
    whole = "2G,,,NOx,kt,10,10"
    root = report(submission(2024, whole, *before) | submission(2025, whole, *now), SUB_CATEGORY)
    rows = iir(root, "table", "recalculations", "--kinds").rows
    assert {row["kind"] for row in rows if row["category"] == "2G"} == {kind_of_the_parent}
    assert {row["kind"] for row in rows if row["category"] == "2G4"} < {"moved-here", "moved-away"}
    assert "estimated" not in pages(root)["8-recalculations/nox.md"]


def test_a_sub_category_that_is_estimated_together_with_its_parent_has_not_moved(report):
    now = submission(2025, "2G,,,NOx,kt,10,10", "2G4,Oil,,NOx,kt,3,3")
    root = report(submission(2024, "2G,,,NOx,kt,NE,NE", "1A1a,,,NOx,kt,1,1") | now, SUB_CATEGORY)
    rows = iir(root, "table", "recalculations", "--kinds").rows
    assert {row["kind"] for row in rows if row["category"].startswith("2G")} == {"first-estimated"}


def test_a_new_sub_category_says_where_its_emissions_were(report):
    whole = "2G,,,NOx,kt,10,10"
    root = report(submission(2024, whole) | submission(2025, whole, "2G4,Oil,,NOx,kt,3,3"), SUB_CATEGORY)
    assert "emissions of this category were part of those of 2.G." in words(pages(root)["4-industry/2G4.md"])


def test_a_part_is_compared_with_the_past_of_its_present_sources(report):
    boats = "1A4bii,Boats,Leisure,NOx,kt,2,2"
    before = submission(2024, "1A4bii,Mowers,Garden,NOx,kt,10,10", "1A4bii,Saws,Garden,NOx,kt,5,5", boats)
    root = report(
        before | submission(2025, "1A4bii,Mowers,Garden,NOx,kt,10,11", "1A4bii,Saws,Leisure,NOx,kt,5,5", boats)
    )
    garden, leisure = (section(root, "3-energy/1A4bii.md", part) for part in ("Garden", "Leisure"))
    assert "“Saws” has moved between the parts" in garden and "+1 kt (+10.0%)" in garden
    assert "“Saws” has moved between the parts" in leisure and "Nothing has been revised" in leisure


def test_parts_that_are_new_or_renamed_change_nothing(report):
    before = submission(2024, "1A5b,Tanks,,NOx,kt,3,3", "1A5b,Ships,,NOx,kt,1,1")
    root = report(before | submission(2025, "1A5b,Tanks,Land,NOx,kt,3,3", "1A5b,Ships,Sea,NOx,kt,1,1"))
    page = pages(root)["3-energy/1A5b.md"]
    assert "Recalculated emissions" not in page and "moved" not in page


def test_a_source_that_takes_in_another_is_not_revised(report):
    before = submission(2024, "1A5b,Tanks,Land,NOx,kt,3,3", "1A5b,Jets,Air,NOx,kt,2,2")
    now = submission(2025, "1A5b,Tanks,Land,NOx,kt,5,5", "1A5b,Jets,Air,NOx,kt,IE,IE")
    root = report(before | now)
    assert "recalculated for" not in pages(root)["3-energy/1A5b.md"]
    land = section(root, "3-energy/1A5b.md", "Land")
    assert "now include those of another source of this category" in land and "66.7%)" not in land


def test_activity_that_takes_in_another_is_not_revised(report):
    head, factors = "category,source,unit,2020\n", "category,source,pollutant,unit,value\n"
    factors += "1A3c,Diesel,NOx,t/TJ,1\n1A3c,Bio,NOx,t/TJ,1\n"
    files = {f"data/{year}/factors.csv": factors for year in (2024, 2025)}
    files["data/2024/activity.csv"] = f"{head}1A3c,Diesel,TJ,1000\n1A3c,Bio,TJ,100\n"
    files["data/2025/activity.csv"] = f"{head}1A3c,Diesel,TJ,1100\n1A3c,Bio,TJ,IE\n"
    assert "activity data has been revised" not in pages(report(files))["3-energy/1A3c.md"]


def test_a_part_has_no_trend_across_the_year_in_which_it_takes_in_another(report):
    rows = ("1A2gvii,Diggers,Building,NOx,kt,3,4", "1A2gvii,Forklifts,Industry,NOx,kt,1,IE")
    root = report(submission(2025, *rows, notes='[category."1A2gvii"]\nincluded_in = "Diggers"'))
    building = section(root, "3-energy/1A2gvii.md", "Building")
    assert "rose" not in building and "3†" in building


def test_a_table_of_one_revised_source_among_several_names_it(report):
    head, factors = "category,source,unit,2020\n", "category,source,pollutant,unit,value\n1A3c,Diesel,NOx,t/TJ,1\n"
    files = {f"data/{year}/factors.csv": factors for year in (2024, 2025)}
    files["data/2024/activity.csv"] = f"{head}1A3c,Diesel,TJ,1000\n1A3c,Track,km,100\n"
    files["data/2025/activity.csv"] = f"{head}1A3c,Diesel,TJ,1100\n1A3c,Track,km,100\n"
    assert table_rows(pages(report(files))["3-energy/1A3c.md"], "revised-activity")[1][0] == "Diesel"


@pytest.mark.parametrize(("unassessed", "has_a_trend"), [("990,NO", False), ("NO,5", False), ("5,5", True)])
def test_a_trend_has_an_uncertainty_only_if_as_much_of_both_years_is_assessed(report, unassessed, has_a_trend):
    files = {
        "data/2025/emissions.csv": emissions((1990, 2020), "1A1a,NOx,10,10", f"1A3c,NOx,{unassessed}"),
        "data/2025/uncertainty.csv": "category,activity,factor\n1A1a,3,4\n",
        "data/2025/notes.toml": NATIONAL,
    }
    edition = edition_of(report(files))
    assert (shown_uncertainty(edition, edition.results.total("NOx")).estimate.trend is not None) == has_a_trend


def test_a_whole_figure_and_its_remainder_have_no_trend_uncertainty(report):
    files = submission(2025, "2G,,,NOx,kt,100,100", "2G4,Oil,,NOx,kt,NE,40")
    files["data/2025/uncertainty.csv"] = "category,activity,factor\n2G,0,50\n"
    assert edition_of(report(files, SUB_CATEGORY)).uncertainty.of(TOTAL, "NOx").trend is None


def test_a_sub_category_that_fell_back_into_its_parent_keeps_its_chapter_in_a_partial_report(report):
    whole = f"{HEAD}2G,,,NOx,kt,10,10\n"
    files = {"data/2024/emissions.csv": f"{whole}2G4,Oil,,NOx,kt,3,3\n", "data/2025/emissions.csv": whole}
    assert "have moved to 2.G;" in words(pages(report(files, SUB_CATEGORY))["4-industry/2G4.md"])


def test_a_whole_figure_is_lacking_in_the_years_in_which_no_source_stands_in_for_it(report):
    rows = "1A1a,,NOx,kt,1,1,1\n1A3c,,NOx,kt,NE,9,\n1A3c,Diesel,NOx,kt,,,9\n"
    files = {"data/2025/emissions.csv": f"category,source,pollutant,unit,2018,2019,2020\n{rows}"}
    assert edition_of(report(files)).results.total("NOx").span == (2019, 2020)


def test_a_whole_figure_that_is_no_longer_estimated_leaves_the_sum_short(report):
    rows = "1A1a,,NOx,kt,1,1,1\n1A3c,,NOx,kt,,9,NE\n1A3c,Diesel,NOx,kt,0.01,,\n"
    files = {"data/2025/emissions.csv": f"category,source,pollutant,unit,2018,2019,2020\n{rows}"}
    assert edition_of(report(files)).results.total("NOx").change(2019, 2020).percent is None


@pytest.mark.parametrize(("base", "trend"), [(1, 3 * 2 * 2**0.5), (0, None)])
def test_only_a_trend_from_zero_has_no_uncertainty(report, base, trend):
    # Type B: 3 % of the activity, times 2 kt over 1 kt, times the root of two.
    files = {
        "data/2025/emissions.csv": emissions((1990, 2020), f"1A1a,NOx,{base},2"),
        "data/2025/uncertainty.csv": "category,activity,factor\n1A1a,3,0\n",
    }
    assert edition_of(report(files)).uncertainty.of("1A1a", "NOx").trend == pytest.approx(trend)


def test_a_part_with_a_source_that_lost_its_estimate_has_more_than_one_cause(report):
    activity = "category,source,part,unit,2019,2020\n1A3c,Coal,Steam,TJ,10,10\n1A3c,Wood,Steam,TJ,10,{}\n"
    factors = "category,source,pollutant,unit,2019,2020\n1A3c,Coal,NOx,t/TJ,{},1\n1A3c,Wood,NOx,t/TJ,1,1\n"
    files = {
        "data/2024/activity.csv": activity.format(10),
        "data/2024/factors.csv": factors.format(1),
        "data/2025/activity.csv": activity.format(50),
        "data/2025/factors.csv": factors.format("NE"),
    }
    steam = section(report(files), "3-energy/1A3c.md", "Steam")
    assert "no longer estimated" in steam and "change in activity" not in steam


def test_a_parent_holds_its_sub_category_where_that_is_ie_and_where_it_is_empty(report):
    files = {
        "data/2025/emissions.csv": emissions((2020, 2021, 2022), "2G,NOx,NE,10,10", "2G4,NOx,IE,,4"),
        "data/2025/notes.toml": '[category."2.G.4"]\nincluded_in = "2.G"',
    }
    results = edition_of(report(files, '[subcategories]\n"2.G.4" = "Oil"')).results
    (years,) = results.timeline(emission_id("2G", "NOx")).coverage.guests.values()
    assert years.tolist() == [True, True, False]
