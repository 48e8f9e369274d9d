"""A note tells only of what its table or chart really lacks, and a chart's words say what it shows."""

import markdown
import pytest
from support import CHAPTER, NATIONAL, national, pages

from generator.render.chart_layout import labelled_years
from generator.render.text import alt_text

YEARS = (1990, 2022, 2023)


@pytest.mark.parametrize(("railways", "has_note"), [([5, 4, 3], False), ([5, "", 3], True)])
def test_the_summarys_chart_speaks_of_years_only_if_it_lacks_one(report, railways, has_note):
    table = national({"1A3c": railways, "1A1a": [9, 8, 7]}, YEARS)
    summary = pages(report(NATIONAL | {"data/2025/emissions.csv": table}))["index.md"]
    assert "In brackets: the base year" in summary
    assert ("Not drawn: years" in summary) == has_note


@pytest.mark.parametrize(("railways", "has_note"), [([5, 4, 3], False), ([5, 4, 0.001], True)])
def test_a_sector_speaks_of_shares_only_if_it_lacks_one(report, railways, has_note):
    table = national({"1A3c": railways, "1A1a": [9, 8, 7]}, YEARS)
    sector = pages(report(NATIONAL | {"data/2025/emissions.csv": table}))["3-energy/index.md"]
    assert "Largest share of a national total" in sector
    assert ("Left out: shares" in sector) == has_note


@pytest.mark.parametrize(
    ("last", "end"), [(2020, [2015, 2020]), (2021, [2015, 2021]), (2023, [2020, 2023]), (2024, [2020, 2024])]
)
def test_the_axis_ends_with_the_newest_year(last, end):
    assert labelled_years(range(1990, last + 1))[-2:] == end


def test_a_description_keeps_its_comparisons(report):
    rows = "".join(f"1.A.3.c,{name},NOx,kt,5,4,3\n" for name in ("Engines <50 MW", "Engines >300 MW"))
    table = f"category,source,pollutant,unit,1990,2022,2023\n{rows}"
    chapter = pages(report({"data/2025/emissions.csv": table}))[CHAPTER]
    chart = next(line for line in chapter.splitlines() if line.startswith("![Chart"))
    assert "showing Engines &lt;50 MW and Engines &gt;300 MW" in markdown.markdown(chart)
    assert alt_text("NO<sub>x</sub> of plants <50 MW and >300 MW") == "NOx of plants &lt;50 MW and &gt;300 MW"
