"""The summary's chart of changes since the base year, and the charts of a total's recalculation."""

import re
from types import SimpleNamespace

from checker.cells import is_number, is_same
from checker.nomenclature import UNITS
from checker.patterns import fixed, rule
from checker.printed import require, require_equal
from checker.rules.shares import check_total_name

SINCE_BASE = "<name:National total|Sum of the categories covered>: change since the base year, in %"
RECALCULATED = (
    "<pollutant:pollutant>: <kind:absolute|relative> change of the <name:national total|sum of the categories covered> "
    "against submission <previous:year>, in <unit:text>"
)


@rule(f"Figure <number:count>: {SINCE_BASE}", first=True)
def since_base_caption(reading, said):
    require_equal(said.name == "National total", reading.inventory.is_national(), "is a national total")
    reading.table = None
    reading.drawn = SimpleNamespace(marked=set(), cells={})


@rule(f"Chart: {SINCE_BASE}, <first:year> to <last:year>[, showing <names:text>]", first=True)
def since_base_description(reading, said):
    require(said.first < said.last, "one year shows no change")
    require({said.first, said.last} <= set(reading.inventory.years), "the data has no such years")
    lines = re.findall(r"(?:^|, | and )(.+?) \((\d{4})\)", said.names or "")
    for pollutant, base_year in lines:
        require_equal(int(base_year), reading.inventory.total(pollutant).start, f"base year of {pollutant}")
    if lines:
        require_equal(said.first, min(int(year) for _, year in lines), "first year")


def totals(reading):
    return reading.comparison.previous.total(reading.pollutant), reading.inventory.total(reading.pollutant)


def drawn_years(reading, kind):
    before, after = totals(reading)
    years = [year for year in reading.comparison.years if is_number(before[year]) and is_number(after[year])]
    return [year for year in years if kind == "absolute" or before[year]]


def has_stand_ins(reading):
    return any(row.columns.get("origin") for side in reading.comparison.sides for row in side.rows)


def revised_years(reading, kind):
    """Where figures only stand in, a year without a change is not drawn."""
    before, after = totals(reading)
    years = drawn_years(reading, kind)
    return [year for year in years if not (has_stand_ins(reading) and is_same(before[year], after[year]))]


def check_recalculated(reading, said):
    require_equal(said.pollutant, reading.pollutant, "pollutant")
    require_equal(said.previous, reading.comparison.previous.submission, "previous submission")
    require_equal(said.unit, UNITS[said.pollutant] if said.kind == "absolute" else "%", "unit")
    check_total_name(reading, said.name)
    before, after = totals(reading)
    require(any(before[year] != after[year] for year in drawn_years(reading, said.kind)), "nothing has changed")


@rule(f"Figure <number:count>: {RECALCULATED}", first=True)
def recalculation_caption(reading, said):
    check_recalculated(reading, said)
    before, after = totals(reading)
    reading.table = None
    marked = (before.marked | after.marked) & set(drawn_years(reading, said.kind))
    reading.drawn = SimpleNamespace(marked=marked, cells={})


@rule(f"Chart: {RECALCULATED}, <first:year> to <last:year>", first=True)
def recalculation_description(reading, said):
    check_recalculated(reading, said)
    years = drawn_years(reading, said.kind)
    require({said.first, said.last} <= set(years), "a submission has no figure for these years")
    if not any(side.confidential(reading.pollutant) for side in reading.comparison.sides):
        years = revised_years(reading, said.kind)
        require(said.first <= years[0] and years[-1] <= said.last, "the chart leaves out a year")


@rule(
    "Not drawn: <years:years>, where a submission has no figure [of its own ]to compare"
    "[ or the previous one is <zero:zero>]."
)
def not_drawn(reading, said):
    require(set(said.years) <= set(reading.comparison.years), "the years are not in both submissions")
    if not any(side.confidential(reading.pollutant) for side in reading.comparison.sides):
        require(
            not set(said.years) & set(revised_years(reading, "relative" if said.zero else "absolute")),
            "both submissions have a figure",
        )


fixed("In brackets: the base year.", "Not drawn: years that cannot be compared with it.")
