"""What the pages say of figures that moved between sources, parts and sub-categories."""

import pytest
from support import pages, table_rows, words

REPORTED = "category,source,part,pollutant,unit,2021,2022"
ACTIVITY = "category,source,part,unit,2021,2022"
FACTORS = "category,source,pollutant,unit,value"
MILITARY, PRODUCTS, OVERVIEW = "3-energy/1A5b.md", "4-industry/2G.md", "8-recalculations/nox.md"
SUBCATEGORIES = '[subcategories]\n"2.G.4" = "Lubricants"\n"2.G.5" = "Fireworks"\n'


def table(head, rows):
    return "\n".join([head, *rows]) + "\n"


@pytest.fixture
def reported(report):
    def render(before, now):
        files = {"data/2024/emissions.csv": table(REPORTED, before), "data/2025/emissions.csv": table(REPORTED, now)}
        return {path: words(page) for path, page in pages(report(files, SUBCATEGORIES)).items()}

    return render


@pytest.fixture
def calculated(report):
    def render(before, now, factors, later_factors=None):
        files = {
            "data/2024/activity.csv": table(ACTIVITY, before),
            "data/2025/activity.csv": table(ACTIVITY, now),
            "data/2024/factors.csv": table(FACTORS, factors),
            "data/2025/factors.csv": table(FACTORS, later_factors or factors),
        }
        return pages(report(files))[MILITARY]

    return render


def section(page, title):
    return page.split(f"\n## {title}")[1].split("\n## ")[0]


def test_a_source_that_joins_a_part_of_another_category_is_a_move_and_no_revision(reported):
    rows = ["1A5b,Tanks,land,NOx,kt,3,3", "1A4bii,Mowers,garden,NOx,kt,1,1"]
    found = reported([*rows, "1A4bii,Quads,garden,NOx,kt,2,2"], [*rows, "1A5b,Quads,land,NOx,kt,2,2"])
    for text in (section(found[MILITARY], "Land"), section(found["3-energy/1A4bii.md"], "Garden")):
        assert "does not change the total; nothing else has been revised since submission 2024.\n" in text


def test_a_part_that_took_in_another_category_says_so(reported):
    jets = "1A5b,Jets,air,NOx,kt,2,2"
    before = [jets, "1A5b,Tanks,land,NOx,kt,3,3", "1A5a,,,NOx,kt,1,1"]
    page = reported(before, [jets, "1A5b,Tanks,land,NOx,kt,4,4", "1A5a,,,NOx,kt,IE,IE"])[MILITARY]
    assert "have moved here from 1.A.5.a; nothing else has been revised" in section(page, "Land")
    assert "Recalculations" not in section(page, "Air")


def test_a_move_between_sources_needs_no_note(reported):
    found = reported(
        ["1A5b,Tanks,,NOx,kt,3,3", "1A5b,Jets,,NOx,kt,2,2"], ["1A5b,Tanks,,NOx,kt,5,5", "1A5b,Jets,,NOx,kt,IE,IE"]
    )
    assert "from “Jets” are now included in another source of this category" in found[MILITARY]
    assert "moved out of" not in found[OVERVIEW]


def test_a_category_whose_figure_stayed_the_same_took_nothing_in(reported):
    found = reported(["1A5b,,,NOx,kt,3,3", "1A5a,,,NOx,kt,1,1"], ["1A5b,,,NOx,kt,3,4", "1A5a,,,NOx,kt,IE,IE"])
    assert "For 2022, emissions of NOx have moved here from 1.A.5.a" in found[MILITARY]


def test_a_sub_category_that_turns_c_falls_back_into_the_whole_figure(reported):
    found = reported(["2G,,,NOx,kt,10,10", "2.G.4,Oil,,NOx,kt,2,2"], ["2G,,,NOx,kt,10,10", "2.G.4,Oil,,NOx,kt,2,C"])
    assert "For 2022, emissions of NOx have moved here from 2.G.4; nothing else has been revised" in found[PRODUCTS]
    assert "largest revision" not in found[OVERVIEW]


def test_so_does_one_that_is_given_up_under_a_confidential_whole_figure(report):
    head = "category,source,pollutant,unit,confidential,2021,2022"
    rows = ["2G,,NOx,kt,yes,10,10", "2D3a,,NOx,kt,yes,7,7", "2.G.5,Rockets,NOx,kt,,1,1"]
    files = {
        "data/2024/emissions.csv": table(head, [*rows, "2.G.4,Oil,NOx,kt,,2,2"]),
        "data/2025/emissions.csv": table(head, [*rows, "2.G.4,Oil,NOx,kt,,2,NE"]),
    }
    found = pages(report(files, SUBCATEGORIES))
    assert "For 2022, emissions of NOx have moved to 2.G" in words(found["4-industry/2G4.md"])
    assert "no longer estimated" not in found[OVERVIEW]


def test_a_sub_category_by_which_the_whole_figure_grew_is_a_first_estimate(reported):
    found = reported(["2G,,,NOx,kt,10,10", "2.G.4,Oil,,NOx,kt,2,NE"], ["2G,,,NOx,kt,10,13", "2.G.4,Oil,,NOx,kt,2,3"])
    assert "Recalculations" not in found[PRODUCTS]
    assert "+3 kt comes from emissions that are estimated for the first time" in found[OVERVIEW]


def test_only_the_sub_categories_that_switch_in_those_years_are_named(report):
    rows = ["2G,,NOx,kt,20,20,19,18", "2.G.4,Oil,NOx,kt,NE,5,5,5", "2.G.5,Rockets,NOx,kt,NO,NE,0.1,0.1"]
    files = {"data/2025/emissions.csv": table("category,source,pollutant,unit,1990,2005,2021,2022", rows)}
    page = pages(report(files, SUBCATEGORIES))[PRODUCTS]
    assert "because the emissions of 2.G.4 are included here either for 2022 or for 1990," in page


def test_the_activity_of_a_part_has_no_trend_across_the_year_in_which_it_took_in_another(report):
    files = {
        "data/2025/activity.csv": table(ACTIVITY, ["1A5b,Tanks,land,TJ,300,500", "1A5b,Jets,air,TJ,200,IE"]),
        "data/2025/factors.csv": table(FACTORS, ["1A5b,Tanks,NOx,kg/TJ,100", "1A5b,Jets,NOx,kg/TJ,100"]),
        "data/2025/notes.toml": '[category."1A5b"]\nincluded_in = "Tanks"\n',
    }
    expected = "amounted to 50 t in 2022. Earlier years are left out, because the figures of another source"
    land = section(pages(report(files))[MILITARY], "Land")
    assert expected in land and "rose" not in land


def test_a_pollutant_that_only_the_host_has_is_told_to_include_the_other_source(calculated):
    factors = ["1A5b,Tanks,NOx,kg/TJ,100", "1A5b,Jets,NOx,kg/TJ,200", "1A5b,Tanks,CO,kg/TJ,100"]
    before = ["1A5b,Tanks,,TJ,300,300", "1A5b,Jets,,TJ,200,200"]
    page = words(calculated(before, ["1A5b,Tanks,,TJ,300,500", "1A5b,Jets,,TJ,200,IE"], factors))
    assert "For 2022, emissions of CO from “Tanks” now include those of another source of this category" in page
    assert "emissions of NOx from “Jets” are now included in another source of this category" in page


def test_the_activity_of_a_renamed_source_is_compared(calculated):
    factors = [f"1A5b,{name},NOx,kg/TJ,100" for name in ("Petrol", "Gasoline")]
    page = calculated(["1A5b,Petrol,,TJ,100,100"], ["1A5b,Gasoline,,TJ,100,120"], factors[:1], factors[1:])
    assert ["Absolute change", "0", "20"] in table_rows(page, "revised-activity")


def test_a_table_names_the_years_in_which_a_sum_lost_or_gained_a_source(reported):
    before = ["1A5b,Tanks,,NOx,kt,3,3", "1A5b,Jets,,NOx,kt,2,2"]
    note = "Sums with a source that only one submission estimates"
    assert f"{note}: 2022 " in reported(before, [before[0], "1A5b,Jets,,NOx,kt,2,NE"])[MILITARY]
    added = [before[0], "1A5b,Jets,,NOx,kt,2,1", "1A5b,Ships,,NOx,kt,1,NO"]
    assert f"{note}: 2021 " in reported(before, added)[MILITARY]
    assert note not in reported(before, [before[0], "1A5b,Jets,,NOx,kt,2,1"])[MILITARY]


def test_the_rounding_of_a_figure_that_became_c_is_no_revision(calculated):
    factors = ["1A5b,Tanks,NOx,kg/TJ,500", "1A5b,Jets,NOx,kg/TJ,500", "1A5b,Ships,NOx,kg/TJ,500"]
    before = ["1A5b,Tanks,,TJ,300,300", "1A5b,Jets,,TJ,200,200", "1A5b,Ships,,TJ,79.9864761119,79.9864761119"]
    now = [before[0], "1A5b,Jets,,TJ,200,NE", "1A5b,Ships,,TJ,79.9865,79.9865"]
    page = calculated(before, now, factors, [*factors[:2], "1A5b,Ships,NOx,kg/TJ,C"])
    assert "nothing else has been revised since submission 2024.\n" in page
