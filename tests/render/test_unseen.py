"""What a chapter says of the years that its tables skip, and of a weight that the last year does not show.

All figures are invented.
"""

import pytest
from support import CHAPTER, NATIONAL, emissions, pages, table_rows, words

YEARS = range(2005, 2024)


def row(start, usual, others=None):
    return ",".join([start, *(str((others or {}).get(year, usual)) for year in YEARS)])


def railways(report, *rows, files=None):
    """Beside power plants, whose fall and size make them the only key category."""
    others = [row(f"1A1a,{code}", 100) for code in ("NOx", "SOx")]
    tables = {"data/2025/emissions.csv": emissions(YEARS, *others, *rows)}
    return words(pages(report(NATIONAL | tables | (files or {})))[CHAPTER])


@pytest.mark.parametrize(("key", "name"), [("NE", "Not estimated"), ("IE", "Included elsewhere")])
def test_a_key_in_skipped_years_is_listed(report, key, name):
    text = railways(report, row("1A3c,NOx", 0.1, dict.fromkeys(range(2011, 2015), key)))
    assert f"- {name} ({key}): NOx in 2011–2014." in text


def test_a_key_that_the_table_shows_is_not(report):
    assert "Completeness" not in railways(report, row("1A3c,NOx", 0.1, {2010: "NE", 2011: "NE"}))


def test_a_minor_chapter_tells_a_peak_between_equal_ends(report):
    text = railways(report, row("1A3c,NOx", 0.01, {2012: 3}))
    assert "minor source" in text and "NOx emissions peaked in 2012 at 3" in text


def test_its_table_has_the_far_peak_or_low_of_any_pollutant(report):
    text = railways(report, row("1A3c,NOx", 1, {2013: 1.2}), row("1A3c,SOx", 0.1, {2007: 0.3, 2017: 0.01}))
    assert "| 2005 | 2007 | 2010 | 2015 | 2017 | 2019 |" in text


def test_an_activity_row_is_never_all_dashes(report):
    head = f"category,source,unit,{','.join(map(str, YEARS))}"
    activity = "\n".join([head, row("1A3c,Diesel,TJ", 50), row("1A3c,Sand,t", "", {2012: 7})])
    text = railways(report, row("1A3c,NOx", 0.1), files={"data/2025/activity.csv": activity})
    assert "7" in next(cells for cells in table_rows(text, "emissions") if cells[0] == "Sand")


def test_a_source_that_ended_leads_with_what_it_weighed_most_in(report):
    before = range(2005, 2014)
    nox, sox = dict.fromkeys(before, 0.04), dict.fromkeys(before, 20) | {2008: 25}
    files = {"data/report.toml": "format = 1\n[years]\nreference = 2008"}
    text = railways(report, row("1A3c,NOx", "NO", nox), row("1A3c,SOx", "NO", sox), files=files)
    # 25 of 125 kt.
    assert "Its share of the national total of SOx was highest in 2008, at 20.0%. SOx emissions fell" in text
    assert "100% below" not in text


def test_a_category_that_is_not_estimated_at_the_end_says_so(report):
    text = railways(report, row("1A3c,NOx", 1, {2023: "NE"}))
    assert "in 2022 it contributed 1.0% of the national total of NOx." in text
    assert "; later years are left out, because the inventory gives NE (not estimated) for 2023." in text


def test_a_confidential_category_says_so(report):
    rows = ["category,pollutant,unit,confidential,1990,2023", "1A1a,NOx,kt,,200,100"]
    rows += ["1A3c,NOx,kt,yes,2,1", "2B1,NOx,kt,yes,1,2"]
    text = words(pages(report(NATIONAL | {"data/2025/emissions.csv": "\n".join(rows)}))[CHAPTER])
    assert "The emissions of NOx in category 1.A.3.c are confidential." in text


def test_a_category_whose_last_figure_lacks_a_source_is_not_minor(report):
    rows = [f"category,source,pollutant,unit,{','.join(map(str, YEARS))}", row("1A1a,,NOx,kt", 100)]
    rows += [row("1A3c,Diesel,NOx,kt", 0.1), row("1A3c,Coal,NOx,kt", "NE", {2005: 0.1})]
    assert "minor" not in pages(report(NATIONAL | {"data/2025/emissions.csv": "\n".join(rows)}))[CHAPTER]
