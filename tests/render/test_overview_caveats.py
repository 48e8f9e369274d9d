"""What the overview pages say of illustrative, held and hidden figures. All figures are invented."""

import pytest
from checker.caveat_reports import partly_uncertain
from support import NATIONAL, pages, table_rows, words

BOX = '!!! warning "Illustrative values"'


def test_every_page_with_an_illustrative_table_warns_once(report):
    files = {}
    for year, ammonia in ((2024, 4), (2025, 5)):
        rows = ["category,pollutant,unit,origin,1990,2022", "1A1a,NOx,kt,,9,8", f"3B1a,NH3,kt,illustrative,6,{ammonia}"]
        files |= {f"data/{year}/emissions.csv": "\n".join(rows), f"data/{year}/notes.toml": 'coverage = "national"'}
    built = pages(report(files))
    marked = [path for path, text in built.items() if "**Illustrative: not real figures**" in text]
    assert {"5-agriculture/index.md", "8-recalculations/nh3.md", "2-trends/index.md"} <= set(marked)
    assert [path for path in marked if built[path].count(BOX) != 1] == []
    assert BOX not in built["3-energy/index.md"] + built["8-recalculations/nox.md"]
    assert [path for path, text in built.items() if "no published source" in text] == ["index.md", "11-compliance.md"]


@pytest.mark.parametrize(
    ("plants", "railways", "changes"),
    [
        ("10,8,", "2,2,2", ["-16.7%", "–"]),
        ("10,8,", "2,2,3", ["-8.33%", "–"]),
        ("10,2,", "2,8,9", ["-8.33%", "+10.0%"]),
    ],
)
def test_the_summary_gives_no_change_where_most_is_held(report, plants, railways, changes):
    rows = ["category,pollutant,unit,fill,1990,2022,2023", f"1A1a,NOx,kt,hold,{plants}", f"1A3c,NOx,kt,,{railways}"]
    text = pages(report(NATIONAL | {"data/2025/emissions.csv": "\n".join(rows)}))["index.md"]
    assert table_rows(words(text), "totals")[-1][-2:] == changes
    assert ("merely holds most of the total" in text) == ("–" in changes)


def test_the_summary_names_the_largest_category_beside_a_confidential_one(report):
    rows = "category,pollutant,unit,1990,2023\n1A1a,NOx,kt,9,6\n1A3c,NOx,kt,2,2\n2B1,NOx,kt,C,C"
    text = words(pages(report(NATIONAL | {"data/2025/emissions.csv": rows}))["index.md"])
    assert "The largest category that can be shown in 2023 was" in text and "(75.0%)" in text


def test_the_uncertainty_table_gives_a_known_trend_and_explains_its_gaps(report):
    text = words(pages(report(partly_uncertain()))["1-introduction/uncertainty.md"])
    # From 200 to 100 kt, of which the power plants have 160 and 60.
    assert next(row for row in table_rows(text, "totals") if row[0] == "SOx")[-4:] == ["-50.0%", "–", "–", "in part"]
    assert "Trend without an interval" in text and "In part: at least half" in text
