"""Captions, the descriptions of charts, and the notes under tables and charts."""

from checker.cells import UNREPORTED
from checker.inventory import fuels
from checker.nomenclature import UNITS, row_of
from checker.patterns import clause, rule
from checker.printed import require, require_equal, thousands_between
from checker.table_rules import TABLE_RULES

TOTAL = "{National total|Sum of the categories covered|national total|sum of the categories covered}"
UNIT = "[, in <unit:text>]"
TABLES = (
    "{Activity data|Annual emission factors|Emission factors|Implied emission factors|Emissions}" + UNIT,
    "Constant emission factors for {main pollutants|particulate matter|heavy metals|persistent organic pollutants}"
    + UNIT,
    "{Revised activity data|Revised emission factors|Recalculated emissions}" + UNIT,
    "{Constant parameters|Parameters by source|Annual parameters}",
    "Recalculated emissions for <year:year>",
    "Emissions of the sector[, as far as it is covered]" + UNIT,
    "<pollutant:pollutant> emissions by GNFR sector" + UNIT,
    "Categories {with a chapter|without emission figures}",
    "Emissions and activity data",
    TOTAL + ": emissions in <latest:year> and their change",
    TOTAL + " by pollutant" + UNIT,
    "Number of {categories|sectors} with a figure or a notation key in <latest:year>",
    "Emissions marked {NE|IE}",
    "Key categories for {main pollutants and particulate matter|heavy metals and POPs}",
    "Key categories of <pollutant:pollutant> by {level|trend}[, with emissions in <unit:text>]",
    "Recalculation of <pollutant:pollutant> emissions for <year:year>" + UNIT,
    f"Recalculation of the {TOTAL} for the base year, or the first year after it that both submissions have",
    f"Recalculation of the {TOTAL} for the last year that both submissions have",
)
CHARTS = (
    "<pollutant:pollutant> emissions[ {by source|by GNFR sector|of the sector by category}], in <unit:text>",
    "Activity by source, in <unit:text>",
)


def check_unit(said):
    if said.pollutant and said.unit and not thousands_between(UNITS[said.pollutant], said.unit):
        require_equal(said.unit, UNITS[said.pollutant], "unit")


@rule("Table <number:count>: <caption:text>")
def table_caption(reading, said):
    reading.caption = said.caption
    caption = clause(said.caption, *TABLES, *TABLE_RULES)
    check_unit(caption)
    if caption.latest:
        require_equal(caption.latest, reading.inventory.latest, "latest year")
    if caption.year:
        require(caption.year in reading.comparison.years, "the year is not in both submissions")


def drawn_series(reading, text):
    caption = clause(text, *CHARTS)
    check_unit(caption)
    if caption.pollutant:
        return reading.emissions(caption.pollutant)
    return reading.inventory.activity_sum(fuels(reading.subject.activity) or reading.subject.activity)


@rule("Figure <number:count>: <caption:text>")
def figure_caption(reading, said):
    reading.table = None
    reading.drawn = drawn_series(reading, said.caption)


@rule("Chart: <caption:text>, <first:year> to <last:year>[, showing <names:text>]")
def chart_description(reading, said):
    series = drawn_series(reading, said.caption)
    years = {year for year, cell in series.cells.items() if cell is not None}
    require({said.first, said.last} <= years, "the series has no such years")
    if reading.inventory.confidential():
        return
    for year in series.period:
        require(said.first <= year <= said.last or not series.at(year), f"the chart leaves out {year}")


def chart_of(reading):
    require(reading.drawn is not None and reading.table is None, "there is no chart above")
    return reading.drawn


@rule("Drawn pale: <years:years> (not the same sources).")
def pale(reading, said):
    require_equal(said.years, chart_of(reading).marked, "years that cannot be compared")


@rule("Not reported for <years:years>: zero in every category.")
def unreported(reading, said):
    found = {year for year, cell in chart_of(reading).cells.items() if cell == UNREPORTED}
    require_equal(said.years, found, "years with nothing but zeros")


@rule(
    "<mark:†> Does not cover the same sources.",
    "<mark:‡> Not reported: zero in every category.",
)
def mark(reading, said):
    require(reading.table, "there is no table above")
    require(any(said.mark in cell for row in reading.table.rows for cell in row), "no cell has this mark")


@rule("Interpolated or held: [<years:years>][some inputs].")
def filled(reading, said):
    rows = rows_behind(reading)
    for year in said.years or []:
        require(any(year in row.filled for row in rows), f"nothing was filled in {year}")
    if reading.table and reading.caption.startswith("Activity data"):
        shown = {int(heading) for heading in reading.table.head if heading.isdigit()}
        require_equal(said.years, shown & set().union(*(row.filled for row in reading.subject.activity)), "years")


def rows_behind(reading):
    """The inputs that a table or chart of the page may rest on."""
    sides = [side for side in (reading.report.previous, reading.inventory) if side]
    rows = [row for side in sides for row in side.rows]
    if reading.category is None:
        return rows
    sources = {source for _, source in reading.subject.members if source}
    return [row for row in rows if reading.category in (row.category, row_of(row.category)) or row.source in sources]


@rule("Incomplete[ for <years:years>]: sources without a figure.")
def incomplete(reading, said):
    rows = rows_behind(reading)
    for year in said.years or []:
        require(any(row.cells.get(year) in (None, "NE", "NR") for row in rows), f"every source has a figure in {year}")
