"""The leads, links and merged rows of the pages that give an overview."""

from dataclasses import replace

from checker.cells import percent_change
from checker.nomenclature import is_in_total
from checker.patterns import fixed, match, rule
from checker.printed import check_percent, code_of, items_of, require, require_equal
from checker.rules.contents import check_key_use
from checker.rules.shares import national_shares
from checker.rules.tables import check_row
from checker.rules.trends import directions_of_totals
from checker.table_rules import table_rule


@rule("Between <start:year> and <end:year>, emissions of all <count:count> pollutants <verb:text>.", first=True)
def one_direction(reading, said):
    names = [name for name in reading.inventory.pollutants if not reading.emissions(name).numbers.empty]
    require_equal(said.count, len(names), "number of pollutants")
    said.groups = f"{', '.join(names)} {said.verb}"
    directions_of_totals(reading, said)


@rule("The changes range from <low:percent> for <first:pollutant> to <high:percent> for <second:pollutant>.")
def range_of_changes(reading, said):
    changes = {}
    for name in reading.inventory.pollutants:
        series = reading.emissions(name)
        is_hidden = reading.inventory.confidential(name) and not reading.says(name)
        if len(series.period) > 1 and series.course.any() and not is_hidden:
            changes[name] = percent_change(series.at(series.start), series.at(series.end))
    for text, name, end in ((said.low, said.first, min), (said.high, said.second, max)):
        check_percent(text, changes[name])
        check_percent(text, end(changes.values()))


@rule("{Key categories|Recalculations} of <pollutant:pollutant>", on=("trend",))
def link(reading, said):
    require_equal(said.pollutant, reading.pollutant, "pollutant")


@rule("Years that the trend of <pollutant:pollutant> leaves out", on=("trend",))
def common_omissions(reading, said):
    require_equal(said.pollutant, reading.pollutant, "pollutant")
    series = reading.emissions(said.pollutant)
    require(series.start > series.base or series.end < reading.inventory.years[-1], "it leaves out none")


@rule("It also made up <share:percent> of the total of <pollutant:pollutant>.", on=("sector",))
def share_of_the_main_pollutant(reading, said):
    year = int(reading.paragraph[0].removeprefix("In ")[:4])
    check_percent(said.share, national_shares(reading, year)[said.pollutant])


@table_rule("Emissions marked <key:NE|IE>")
def marked(reading, caption, table):
    for names, use, _ in table.rows:
        for name in items_of(names):
            check_key_use(reading, reading.report.subject(code_of(name)), caption.key, use)


@table_rule("Emissions of the sector[, as far as it is covered][, in <unit:text>]")
def emissions_of_a_sector(reading, caption, table):
    for row in table.rows:
        for name in row[0].removesuffix(" (each)").split(", "):
            check_row(reading, table.head, row, reading.emissions(name))


@table_rule("Categories with a chapter")
def largest_shares(reading, caption, table):
    for row in table.rows:
        cell = dict(zip(table.head, row, strict=True)).get("Largest share of a national total")
        if not cell:
            continue
        said, code = match("<pollutant:pollutant> <share:percent>", cell), code_of(row[0])
        require(is_in_total(code), f"{code} is not in the national total")
        of_category = replace(reading, category=code, subject=reading.report.subject(code))
        shares = national_shares(of_category, reading.inventory.latest)
        if said.pollutant in shares:
            check_percent(said.share, shares[said.pollutant])
        if shares and not reading.inventory.confidential():
            check_percent(said.share, max(shares.values()))


fixed("This chapter lists no planned improvements.")
