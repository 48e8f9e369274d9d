"""What a report or a chapter says that it holds."""

import re

from checker.nomenclature import CATEGORIES, row_of
from checker.patterns import clause, fixed, rule
from checker.printed import categories_of, code_of, quoted, require, require_equal


def check_emitted(reading, text):
    said = clause(text, "<count:count> pollutants", "<names:pollutants>")
    inventory = reading.inventory
    if reading.category:
        emitted = {name for name in inventory.pollutants if reading.emissions(name).emits}
    else:
        emitted = {name for name in inventory.pollutants if inventory.sum_of(name, inventory.categories).emits}
    withheld = {name for name in inventory.pollutants if "C" in reading.emissions(name).keys}
    if said.count:
        require(len(emitted) <= said.count <= len(emitted | withheld), f"there are {len(emitted)} pollutants")
    else:
        require_equal(set(said.names) - withheld, emitted - withheld, "pollutants")


@rule("This is submission <year:year> of the <title:text>.")
def submission(reading, said):
    require_equal(said.year, reading.inventory.submission, "submission")
    require(said.title.startswith(reading.settings.title), "that is not the title")


@rule(
    "It gives emissions of <what:text> for <count:count> of the years from <first:year> to <last:year>.",
    "It gives emissions of <what:text> for <first:year>[ to <last:year>].",
)
def scope(reading, said):
    check_emitted(reading, said.what)
    inventory = reading.inventory
    years = set()
    for pollutant in inventory.pollutants:
        years |= set(inventory.sum_of(pollutant, inventory.categories).numbers.index)
    last = said.last or said.first
    require_equal((said.first, last), (min(years), max(years)), "first and last year")
    require_equal(said.count or last - said.first + 1, len(years), "number of years")


@rule("Category <category:category> is a national sub-category of <parent:category>.")
def subcategory(reading, said):
    require_equal(said.category, reading.category, "category")
    require(said.parent == row_of(reading.category) != reading.category, "it is not")


@rule("Its figures leave out those of <names:text>.")
def subcategories(reading, said):
    below = reading.inventory.with_subcategories({reading.category}) - {reading.category}
    require_equal(categories_of(said.names), below, "sub-categories")


@rule(
    "Category <category:category>[, a national sub-category of <parent:category>,] is a <role:memo> item and is not "
    "part of the national total.",
    "Category <category:category>[, a national sub-category of <parent:category>,] rests on <role:fuel> used rather "
    "than fuel sold, and is not part of the national total.",
)
def outside_the_total(reading, said):
    require_equal(said.category, reading.category, "category")
    require(said.role in CATEGORIES[reading.category].role, "it is not")


@rule("This submission covers only part of the inventory[ (<names:text>)], so its sums are not national totals.")
def partial(reading, said):
    require(not reading.inventory.is_national(), "it has a national total")
    if said.names:
        require_equal(categories_of(said.names), reading.inventory.categories, "categories")


@rule("Given directly, without a factor: emissions for <groups:text>.")
def given_directly(reading, said):
    named = set()
    for text in re.split(r", (?:and )?for ", said.groups):
        group = clause(text, "<names:pollutants> from <sources:names>")
        named |= {(source, pollutant) for source in quoted(group.sources) for pollutant in group.names}
    typed = set()
    for row in reading.subject.rows:
        if row.table == "emissions" and row.source and any(isinstance(cell, float) for cell in row.cells.values()):
            typed.add((row.source, row.pollutant))
    require_equal(named, typed, "typed emissions of sources")


@rule(
    "Included elsewhere (<key:IE>): <use:text> – reported under: <place:text>",
    "{Not estimated|Included elsewhere} (<key:NE|IE>): <use:text>{.| –}",
)
def key_use(reading, said):
    check_key_use(reading, reading.subject, said.key, said.use)
    if said.place:
        reported_under(reading, said)


def check_key_use(reading, subject, key, text):
    use = clause(text, "[<names:pollutants>][{all|All} pollutants][ from <sources:names>][ in <years:years>]")
    held = [name for name in reading.inventory.pollutants if subject.emissions(name).members]
    for pollutant in use.names or held:
        members = subject.emissions(pollutant).members
        rows = [cells for (_, source), cells in members.items() if not use.sources or source in quoted(use.sources)]
        require(rows, f"{pollutant} has no such row")
        for cells in rows:
            marked = {year for year, cell in cells.items() if cell == key}
            filled = {year for year, cell in cells.items() if cell is not None}
            require_equal(use.years or filled, marked, f"years of {pollutant}")


def reported_under(reading, said):
    places = {reading.inventory.destination(reading.category, name) for name in reading.inventory.pollutants}
    require(said.place in places or code_of(said.place) in places, f"the notes name {places}")


@rule("No emission is marked <key:NE|IE>.")
def key_unused(reading, said):
    for pollutant, members in reading.inventory.emissions.items():
        for member, cells in members.items():
            require(said.key not in cells.values(), f"{pollutant} of {member} is")


fixed(
    "Chapter 2 shows them side by side.",
    "These emissions are known for whole GNFR sectors and not by NFR category, so each sector has one chapter.",
    "Each table and chart that rests on them says so, and the text about them is no more real than they are.",
    "The flags below are those that the inventory team has declared.",
)
