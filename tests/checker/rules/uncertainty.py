"""Uncertainties, where each source has its own activity and factor, or a reported uncertainty."""

from math import hypot

from checker.cells import amount, is_same, percent_change
from checker.nomenclature import category_of
from checker.patterns import fixed, rule
from checker.printed import check_figure, check_number, check_percent, require
from checker.rules.table_rows import check_equal, pollutants_in
from checker.table_rules import table_rule


def tabled_uncertainties(inventory, row):
    """Those of activity and factor that the table `uncertainty` has for a reported emission."""
    records = [record for record in inventory.uncertainties if category_of(record["category"]) == row.category]
    for pollutant in (row.pollutant, ""):
        for record in records:
            if row.table == "emissions" and record.get("pollutant", "") == pollutant:
                return [float(record["activity"]), float(record["factor"])]
    return []


def source_levels(reading, year):
    """The emission and the uncertainty in percent of each source that has both."""
    inventory, pollutant = reading.inventory, reading.pollutant
    levels = []
    for member, cells in reading.emissions(pollutant).members.items():
        if (*member, pollutant) in inventory.factors:
            rows = [inventory.activity[member], inventory.factors[*member, pollutant]]
        else:
            rows = [inventory.reported[*member, pollutant]]
        given = [row.uncertainty for row in rows if row.uncertainty is not None]
        given = given or tabled_uncertainties(inventory, rows[0])
        if given and amount(cells.get(year)):
            levels.append((cells[year], hypot(*given)))
    require(levels, "no source has an uncertainty")
    return levels


def check_level(reading, text, expected):
    """Beside a hidden figure it may be off by half a step, and a step is at most a tenth of it."""
    if reading.report.hidden:
        require(abs(float(text[:-1]) - expected) <= 0.05 * expected, f"{text} should be about {expected:.3g}")
    else:
        check_percent(text, expected)


@table_rule(
    "Uncertainty of the {emissions|whole category|national total|sum of the categories covered}, as 95% intervals"
)
def uncertainties(reading, caption, table):
    for row in table.rows:
        cells = dict(zip(table.head, row, strict=True))
        check_equal(reading, row[0])
        for name in pollutants_in(row[0]):
            reading.pollutant = name
            reading.year = int(cells.get("Year") or table.head[1][-4:])
            check_emission(reading, cells, cells.get("Emission") or row[1])
            check_trend(reading, cells)
            if reading.category and len(table.rows) == 1:
                check_interval(reading, cells)


def check_emission(reading, cells, text):
    if text != "C":
        check_figure(f"{text.rstrip('†')} {cells['Unit']}", reading.emissions(reading.pollutant), reading.year)


def check_trend(reading, cells):
    heading = next((heading for heading in cells if heading.startswith("Trend")), None)
    if heading and cells[heading].rstrip("†").endswith("%"):
        series, since = reading.emissions(reading.pollutant), int(cells.get("Since") or heading[-4:])
        require(cells[heading].endswith("†") or series.can_compare(since, reading.year), f"{since} cannot be compared")
        first, last = series.at(since), series.at(reading.year)
        check_percent(cells[heading].rstrip("†"), 0 if is_same(first, last) else percent_change(first, last))


def check_interval(reading, cells):
    levels = source_levels(reading, reading.year)
    expected = hypot(*(emission * percent for emission, percent in levels)) / abs(sum(row[0] for row in levels))
    check_level(reading, cells["Approach 1 (±)"], expected)
    lower, upper = cells["Monte Carlo"].split(" to ")
    # Other draws give other percentiles, so the range is only held against approach 1.
    for side in (-float(lower[:-1]), float(upper[:-1])):
        require(expected > 50 or abs(side - expected) <= 0.25 * expected, "the range is far from that of approach 1")


@rule("Single sources, approach 1: ±<least:percent> to ±<most:percent>.")
def single_sources(reading, said):
    percents = [percent for _, percent in source_levels(reading, reading.year)]
    check_level(reading, said.least, min(percents))
    check_level(reading, said.most, max(percents))


@rule(
    "Approach 2 draws every input <draws:number> times and reads off the 2.5th and 97.5th percentiles, which allows "
    "for asymmetric ranges and keeps shares between 0 and 100%."
)
def draws(reading, said):
    check_number(said.draws, reading.settings.draws)


@rule("Trend without an interval: the uncertainties do not cover both years alike.")
def trend_without_interval(reading, said):
    column = reading.table.head.index("Approach 1 (± points)")
    require(any(row[column] == "–" != row[column - 1] for row in reading.table.rows), "every trend has one")


@rule("In part: at least half of the emission; the share itself could disclose confidential figures.")
def covered_in_part(reading, said):
    require(any(row[-1] == "in part" for row in reading.table.rows), "every share is given")
    require(reading.inventory.confidential(), "nothing is confidential")


fixed(
    "An uncertainty is half the width of the 95% confidence interval, in percent of the emission.",
    "Approach 1 propagates the uncertainties of the inputs in quadrature.",
    "A pollutant is listed only if the sources with an uncertainty make up at least half of its emissions.",
    "Sources without any are left out, and the last column gives the share of the emissions that remains; other inputs "
    "without one count as exact.",
    "Uncertainties that rest on confidential figures are rounded coarsely.",
    "Left out: sources without any uncertainty.",
    "Taken as exact: other inputs without one.",
    "Rounded coarsely: uncertainties that rest on confidential figures.",
    "<category:category>",
)
