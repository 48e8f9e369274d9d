"""A confidential source that came or went must not follow from the two versions of any sum. No figure is real."""

import pytest
from support import pages, renderer_of, table_rows

HEAD = "category,source,pollutant,unit,confidential,2005,2022\n"
PUBLIC = "1A1a,,{0},{1},,1000,2000\n2A2,,{0},{1},,300,400\n2A1,North,{0},{1},,50,50\n2A1,South,{0},{1},,60,60\n"
PLANT = "2A1,Plant,{0},{1},yes,7.13,8.27\n"


def submissions(report, with_it, without_it, pollutant="SOx", unit="kt"):
    files = {"data/report.toml": 'format = 1\ncountry = "DE"\n'}
    for year, rows in ((with_it, PUBLIC + PLANT), (without_it, PUBLIC)):
        files[f"data/{year}/emissions.csv"] = HEAD + rows.format(pollutant, unit) + "1A1a,,NOx,kt,,5,5\n"
        files[f"data/{year}/notes.toml"] = 'coverage = "national"'
    return report(files)


def published(root):
    rendered = renderer_of(root).all_pages()
    return "".join(
        text for page in rendered for text in (page.markdown, *page.downloads.values(), *page.charts.values())
    )


@pytest.mark.parametrize(("pollutant", "unit"), [("SOx", "kt"), ("B(a)P", "t")])
def test_no_earlier_sum_holds_a_source_that_was_withdrawn(report, pollutant, unit):
    text = published(submissions(report, 2024, 2025, pollutant, unit))
    # The plant, its category, its sector and the total, in both years.
    for figure in ("7.13", "8.27", "117.1", "118.2", "417.1", "518.2", "1,417", "1417", "2,518", "2518"):
        assert figure not in text


def test_nor_is_a_sum_shown_without_a_source_that_came(report):
    text = published(submissions(report, 2025, 2024))
    assert "2,518" in text
    for figure in ("1,410", "1410", "2,510", "2510"):
        assert figure not in text


def test_all_else_is_still_compared(report):
    found = pages(submissions(report, 2024, 2025))
    rows = {row[0]: row[1:4] for row in table_rows(found["8-recalculations/sox.md"], "last-year")}
    assert rows["National total"] == ["C", "C", "C"] and rows["1 Energy"] == ["2,000", "2,000", "0"]
    assert "2,510" in found["2-trends/sox.md"] and "unchanged at 5" in found["8-recalculations/nox.md"]
