"""A row of fuel used beside its category's figures by fuel sold. The section is read as being about that row."""

import re
from math import inf

from checker.cells import amount, direction_of, is_known, is_number, is_same, percent_change
from checker.nomenclature import UNITS, grams
from checker.patterns import clause, rule
from checker.printed import check_number, check_percent, items_of, require, require_equal
from checker.table_rules import table_rule

COMMITTED = {"NOx", "NMVOC", "SOx", "NH3", "PM2.5"}
WAYS = {"higher": "up", "lower": "down", "the same": "same"}


def bases(reading, pollutant):
    inventory = reading.inventory
    sold = inventory.with_subcategories({reading.category.removesuffix("(fu)")})
    return inventory.sum_of(pollutant, sold), reading.emissions(pollutant)


@rule("The figures by fuel used, <row:category>, are not part of the national total, which counts fuel sold.")
def outside_the_total(reading, said):
    require_equal(said.row, reading.category, "row")


@rule("They are the same as those by fuel sold in every year.")
def same(reading, said):
    for pollutant in reading.inventory.pollutants:
        sold, used = bases(reading, pollutant)
        if used.members and (sold.emits or used.emits):
            require_equal(used.cells, sold.cells, pollutant)


@rule("In <year:year>, emissions by fuel used were <groups:text>.", first=True)
def differences(reading, said):
    named = set()
    for text in re.split(r", (?:and )?(?=higher|lower|the same)", said.groups):
        group = clause(text, "<way:higher|lower|the same> for <items:text>")
        for item in items_of(group.items):
            one = clause(item, "<pollutant:pollutant>[ (<percent:percent>)]")
            sold, used = (series[said.year] for series in bases(reading, one.pollutant))
            require(is_known(sold) and is_known(used), f"{one.pollutant} lacks a figure")
            require_equal(WAYS[group.way], direction_of(amount(sold), amount(used)), one.pollutant)
            if one.percent:
                check_percent(one.percent, percent_change(sold, amount(used)))
            named.add(one.pollutant)
    require(named <= COMMITTED or len(named) == 1, "it names other pollutants than those with commitments")


@rule("They are confidential.")
def confidential(reading, said):
    is_typed = any("C" in reading.emissions(name).cells.values() for name in reading.inventory.pollutants)
    require(is_typed or reading.inventory.confidential(), "nothing is confidential")


def differing_years(reading, pollutant):
    """Each with its percentage."""
    sold, used = bases(reading, pollutant)
    found = {}
    for year in reading.inventory.years:
        if is_known(sold[year]) and is_known(used[year]) and not is_same(amount(sold[year]), amount(used[year])):
            found[year] = percent_change(sold[year], amount(used[year])) if amount(sold[year]) else inf
    return found


@rule(
    "Over all years, the largest relative difference [<among:among these> ]is that for <pollutant:pollutant> in "
    "<year:year>[ (<percent:percent>)][; its two figures differ in <years:years>]"
    "[; its two figures differ in <count:count> of the years from <first:year> to <last:year>].",
    first=True,
)
def widest(reading, said):
    own = differing_years(reading, said.pollutant)
    require(said.year in own, f"it differs only in {sorted(own)}")
    if said.percent:
        check_percent(said.percent, own[said.year])
    if said.count:
        require_equal((said.count, said.first, said.last), (len(own), min(own), max(own)), "years")
    else:
        require_equal(said.years or {said.year}, set(own), "years")
    for pollutant in reading.inventory.pollutants:
        is_named = any(pollutant in text for text in reading.paragraph if "by fuel used were" in text)
        if (is_named or not said.among) and not reading.inventory.confidential(pollutant):
            sizes = map(abs, differing_years(reading, pollutant).values())
            require(max(sizes, default=0) <= abs(own[said.year]) + 1e-6, f"{pollutant} differs more")


@table_rule("Fuel sold[ (with the sub-categories)] and fuel used")
def comparison(reading, caption, table):
    for name, unit, *cells in table.rows:
        if name.split(", ")[0] not in UNITS:
            continue
        for pollutant in name.split(", "):
            ratio = grams(UNITS[pollutant]) / grams(unit)
            for column in range(0, len(cells), 3):
                year = int(table.head[column + 2].removeprefix("Sold "))
                check_year(reading, cells[column : column + 3], [one[year] for one in bases(reading, pollutant)], ratio)


def check_year(reading, texts, figures, ratio):
    *printed, difference = texts
    if "C" in printed and reading.inventory.confidential():
        require_equal(difference, "C", "difference to a hidden figure")
        return
    for text, cell in zip(printed, figures, strict=True):
        if is_number(cell):
            check_number(text.rstrip("†"), cell * ratio)
        else:
            require_equal(text, cell or "–", "key")
    sold, used = figures
    if difference.endswith("%"):
        require(is_known(sold) and is_known(used), "a difference to an unknown figure")
        is_nothing = is_same(amount(sold), amount(used))
        check_percent(difference, 0 if is_nothing else percent_change(sold, amount(used)))
