"""The kinds of change in a chapter's findings, legends and recalculations. All figures are invented."""

import pytest
from support import CHAPTER, emissions

from generator.calc.workspace import Workspace
from generator.review.diff.compare import compare
from generator.review.diff.model import Sign, side_of
from generator.review.diff.sides import Side

YEARS = (2018, 2019, 2020, 2021, 2022)


def changed_pages(report, old, new, before=()):
    files = {
        "data/2024/emissions.csv": emissions(YEARS, *old),
        "data/2025/emissions.csv": emissions((*YEARS, 2023), *new),
    }
    if before:
        files["data/2023/emissions.csv"] = emissions(YEARS[:-1], *before)
    workspace = Workspace(report(files))
    sides = [Side(workspace=workspace, submission=year).pages([]) for year in (2024, 2025)]
    return {page.new_path: page for page in compare("old", sides[0], "new", sides[1], lambda _: True).pages}


def kinds(page, words):
    sentences = [one for section in page.sections for one in section.sentences if one.kind]
    return {one.kind for one in sentences if any(words in side_of(one.words, s) for s in (Sign.ADDED, Sign.REMOVED))}


@pytest.mark.parametrize(("peak", "is_folded"), [(12.6, True), (12.7, False)])
def test_a_peak_that_a_new_year_makes_notable_rolls_forward_unless_it_was_revised(report, peak, is_folded):
    pages = changed_pages(report, ["1A3c,NOx,10,11.5,12.6,11.5,10.5"], [f"1A3c,NOx,10,11.5,{peak},11.5,10.5,10.05"])
    [kind] = kinds(pages[CHAPTER], "peaked in 2020")
    assert (kind == "roll-forward") == is_folded


def test_a_sharp_step_into_the_new_year_is_a_statement(report):
    pages = changed_pages(report, ["1A3c,NOx,10,9.8,9.4,9.2,9"], ["1A3c,NOx,10,9.8,9.4,9.2,9,4.5"])
    assert kinds(pages[CHAPTER], "In 2023 alone") == {"statements"}


def test_a_recalculation_that_names_only_the_pollutant_that_stayed_is_loud(report):
    revised = ("NMVOC", "SOx", "NH3", "TSP", "BC", "CO", "Pb", "Cd")
    old = [f"1A3c,{name},9,8,7,6,5" for name in ("NOx", *revised)]
    new = ["1A3c,NOx,9,8,7,6,5,4", *(f"1A3c,{name},9,8,7.5,6,5,4" for name in revised)]
    assert kinds(changed_pages(report, old, new)[CHAPTER], "all pollutants but NOx") == {"figures"}


def test_a_revision_by_fuel_used_is_loud_in_the_chapter_of_fuel_sold(report):
    old = ["1A3bi,NOx,9,8,7,6,5", "1A3bi(fu),NOx,10,9,8,7,6"]
    new = ["1A3bi,NOx,9,8,7,6,5,4", "1A3bi(fu),NOx,11,9,8,7,6,5"]
    page = changed_pages(report, old, new)["3-energy/1A3bi.md"]
    assert kinds(page, "have been recalculated") == {"figures"}
    cells = [cell for section in page.sections for table in section.tables for cell in table.cells]
    assert {cell.kind for cell in cells if cell.column == "Used 2018"} == {"figures"}


def test_the_count_of_further_pollutants_never_rolls_forward():
    text = "# A\n\n|Fuel|{}|\n|-|-|\n|Oil|1|\n\nIt is a key category for NOx and {} other pollutants. Use ends in {}."
    old, new = ({"a.md": text.format(year, count, year)} for year, count in ((2022, 14), (2023, 15)))
    [page] = compare("old", old, "new", new, lambda _: True).pages
    assert kinds(page, "15 other pollutants") == {"statements"}


def test_each_legend_is_judged_by_itself(report):
    old = ["1A3c,NOx,9,8,7,6,5", "1A3c,Pb,NE,NE,NE,NE,NE", "1A3c,Cd,NO,NO,NA,NA,NA"]
    new = ["1A3c,NOx,9,8,7,6,5,4.9", "1A3c,Pb,IE,IE,IE,IE,IE,IE", "1A3c,Cd,NO,NO,NA,NA,NA,NA"]
    page = changed_pages(report, old, new)[CHAPTER]
    assert kinds(page, "2020–2023: Cd") == {"roll-forward"}
    assert kinds(page, "IE (included elsewhere): Pb") == {"statements"}


@pytest.mark.parametrize(("first", "kind"), [(10, "roll-forward"), (12, "figures")])
def test_last_years_chart_of_recalculations_goes_quietly_and_this_years_is_news(report, first, kind):
    before, old = ["1A3c,NOx,11,9,8,7"], ["1A3c,NOx,10,9,8,7,6"]
    pages = changed_pages(report, old, [f"1A3c,NOx,{first},9,8,7,6,5"], before)
    on_recalculations = [page for path, page in pages.items() if path and path.startswith("8-recalculations/")]
    charts = [chart for page in on_recalculations for section in page.sections for chart in section.charts]
    assert {(chart.kind, chart.new is not None) for chart in charts} == {(kind, first == 12)}
