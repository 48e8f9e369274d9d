"""What the pages say of recalculations, and where they are silent. No figure is real."""

import json

import pytest
from support import CHAPTER, description, emissions, iir, renderer_of, table_rows, words

OVERVIEW = "8-recalculations/index.md"
YEARS = (2000, 2010, 2020)
POLLUTANTS = ("NOx", "NMVOC", "SOx", "NH3", "TSP", "CO", "BC")


def page_of(root, path):
    renderer = renderer_of(root)
    page = renderer.page(next(plan for plan in renderer.outline.pages if plan.path == path))
    page.markdown = page.markdown.replace("\xa0", " ")
    return page


def text_of(root, path):
    return words(page_of(root, path).markdown)


def reported(before, now):
    return {"data/2024/emissions.csv": emissions(YEARS, *before), "data/2025/emissions.csv": emissions(YEARS, *now)}


def calculated(year, amounts="10,10", factors="2,2", activity_origin="", factor_origin=""):
    return {
        f"data/{year}/activity.csv": f"category,source,unit,origin,2000,2020\n1A3c,Oil,TJ,{activity_origin},{amounts}\n",
        f"data/{year}/factors.csv": "category,source,pollutant,unit,origin,2000,2020\n"
        f"1A3c,Oil,NOx,kt/TJ,{factor_origin},{factors}\n",
    }


@pytest.mark.parametrize(
    ("before", "said_once"),
    [
        ({}, "This is the first submission"),
        (calculated(2024), "Not revised since submission 2024: 1.A.3.c."),
        ({"data/2024/emissions.csv": emissions(YEARS, "1A1a,NOx,1,1,1")}, "does not cover them: 1.A.3.c."),
    ],
)
def test_chapter_8_speaks_for_a_chapter_without_news(report, before, said_once):
    root = report(before | calculated(2025) | description('[Here]({{ chapter.url("recalculations") }})'))
    chapter = page_of(root, CHAPTER).markdown
    assert "ecalculations" not in chapter and "[Here](1A3c.md)" in chapter
    assert said_once in text_of(root, OVERVIEW)


def test_a_template_that_asks_gets_its_sentence(report):
    root = report(calculated(2024) | calculated(2025) | description("{{ say.recalculation(chapter) }}"))
    assert "Nothing has been revised since submission 2024" in text_of(root, CHAPTER)


@pytest.mark.parametrize(("origin", "is_warned"), [("", True), ("carried over", False)])
def test_a_reason_is_printed_although_no_figure_differs(report, origin, is_warned):
    notes = {"data/2025/notes.toml": '[category."1A3c"]\nrecalculation = "New statistics."\n'}
    root = report(calculated(2024, activity_origin=origin) | calculated(2025) | notes)
    assert "{ #recalculations }\n\nNew statistics.\n" in text_of(root, CHAPTER)
    assert "Not revised" not in text_of(root, OVERVIEW)
    rules = {finding["rule"] for finding in json.loads(iir(root, "check", "--format", "json").out)}
    assert ("reason-without-recalculation" in rules) == is_warned


@pytest.mark.parametrize(
    ("marked", "origin"), [(2024, "carried over"), (2025, "illustrative"), (2025, "reconstructed")]
)
def test_figures_that_stand_in_are_never_called_unrevised(report, marked, origin):
    files = calculated(2024) | calculated(2025) | calculated(marked, activity_origin=origin)
    root = report(files | description("{{ say.recalculation(chapter) }}"))
    assert "Whether anything was revised since submission 2024 is not known" in text_of(root, CHAPTER)
    overview, pollutant = text_of(root, OVERVIEW), text_of(root, "8-recalculations/nox.md")
    assert "illustrative or reconstructed: 1.A.3.c." in overview and "Not revised" not in overview
    assert table_rows(overview, "last-year")[1][3:] == ["20", "20", "–", "–"]
    assert "unchanged" not in pollutant and "0%" not in pollutant


def test_beside_a_revision_they_have_a_dash_and_no_zero(report):
    root = report(calculated(2024, factor_origin="carried over") | calculated(2025, "10,12"))
    text = text_of(root, CHAPTER)
    assert "activity data has been revised for 2020;" in text and "factors are unchanged" not in text
    assert table_rows(text, "revised-activity")[-1] == ["Relative change", "0%", "20.0%"]
    root = report(calculated(2024, activity_origin="illustrative") | calculated(2025, "10,12"))
    assert table_rows(text_of(root, CHAPTER), "revised-activity")[-1] == ["Relative change", "–", "20.0%"]


def test_the_same_percentages_are_shown_once_and_all_are_downloaded(report):
    before = [f"1A3c,{name},{size},{size},{size}" for size, name in enumerate(POLLUTANTS, start=1)]
    now = [f"1A3c,{name},{size},{size},{size * 1.5}" for size, name in enumerate(POLLUTANTS, start=1)]
    page = page_of(report(reported(before, now)), CHAPTER)
    assert "the emissions of all seven pollutants have been recalculated for 2020;" in page.markdown
    rows = table_rows(page.markdown, "revised-emissions")
    assert (rows[0], rows[1], rows[-1], len(rows)) == (["", "2020"], ["NOx", ""], ["Relative change", "50.0%"], 6)
    assert "Same percentages as NOx: NMVOC, SOx, NH3, TSP, BC, CO " in words(page.markdown)
    download = page.downloads["tables/3-energy/1A3c-revised-emissions.csv"].splitlines()
    assert (
        len(download) == 1 + 5 * 7 and download[0].endswith("2000,2010,2020") and "Absolute change,0,0,3.5" in download
    )


def test_equal_figures_share_a_block_and_a_first_estimate_stands_for_no_other(report):
    before = ["1A3c,PM10,1,1,1", "1A3c,TSP,1,1,1", "1A3c,NOx,NE,2,2", "1A3c,SOx,NE,3,3"]
    now = ["1A3c,PM10,1,1,2", "1A3c,TSP,1,1,2", "1A3c,NOx,2,2,4", "1A3c,SOx,9,3,6"]
    rows = table_rows(text_of(report(reported(before, now)), CHAPTER), "revised-emissions")
    assert [row[0] for row in rows[1::5]] == ["NOx", "SOx", "PM10, TSP"]


@pytest.mark.parametrize(("air", "anchor"), [(2, "land-recalculations"), (3, "recalculations")])
def test_the_whole_category_does_not_repeat_its_only_revised_part(report, air, anchor):
    table = "category,source,part,pollutant,unit,2020\n1A3c,A,land,NOx,kt,{}\n1A3c,B,air,NOx,kt,{}\n"
    root = report({"data/2024/emissions.csv": table.format(1, 2), "data/2025/emissions.csv": table.format(2, air)})
    chapter = text_of(root, CHAPTER)
    assert ("Recalculations of the whole category" in chapter) == (air == 3) and f"{{ #{anchor} }}" in chapter
    assert f"1A3c.md#{anchor})" in page_of(root, "8-recalculations/nox.md").markdown


def test_a_sum_that_lost_a_source_is_marked(report):
    same = ["1A1a,NOx,5,5,5", "5C2,NOx,1,1,1"]
    root = report(reported([*same, "1A3c,NOx,1,1,1"], [*same, "1A3c,NOx,1,1,NE"]))
    rows = table_rows(text_of(root, "8-recalculations/nox.md"), "last-year")
    assert [row[-1] for row in rows[1:]] == ["lost a source", "lost a source", "no longer estimated", ""]
    overview = text_of(root, OVERVIEW)
    assert table_rows(overview, "last-year")[1][-1] == "lost a source"
    assert table_rows(overview, "categories")[1:] == [["1.A.3.c Railways", "no longer estimated", "2020"]]
