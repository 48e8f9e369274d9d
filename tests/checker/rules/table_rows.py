"""Rows that stand for several pollutants, and the lines under a table that stand for rows."""

import re

from checker.nomenclature import UNITS
from checker.patterns import rule
from checker.printed import items_of, keys_of, quoted, require, require_equal, years_of

NAMES = list(UNITS)
GROUPS = {"particulate matter": NAMES[4:8], "heavy metals": NAMES[9:18], "persistent organic pollutants": NAMES[18:]}
SPELL = re.compile(r"([A-Z]{2} \([a-z ]+\))(?: in ([\d–, and]+\d))?")


def pollutants_in(label):
    return label.removesuffix(" (each)").split(", ")


def spelt_out(text):
    names = [name for item in items_of(text) for name in GROUPS.get(item, [item])]
    require(set(names) <= set(UNITS), f"{text!r} is no list of pollutants")
    return names


def check_equal(reading, label):
    first, *others = (reading.emissions(name) for name in pollutants_in(label))
    require_equal(label.endswith(" (each)"), bool(others), "the word 'each'")
    for other in others:
        require_equal(other.marked, first.marked, f"marked years of {label}")
        for year, cell in first.cells.items():
            is_close = isinstance(cell, float) and isinstance(other[year], float)
            require(
                cell == other[year] or (is_close and abs(cell - other[year]) <= 1e-11 * abs(cell)), f"{year} differs"
            )


def check_nothing_is_lost(reading, table):
    """Each pollutant with a figure has a row, unless the chapter's parts have tables."""
    if reading.subject.part is None and any(member in reading.inventory.parts for member in reading.subject.members):
        return
    shown = {name for row in table.rows for name in pollutants_in(row[0])}
    for name in reading.inventory.pollutants:
        require(name in shown or reading.emissions(name).numbers.empty, f"{name} has no row")


def rows_meant(reading, text):
    """The cells of each series that the line names."""
    pollutants, _, sources = text.partition("“")
    pollutants, sources = pollutants.removesuffix("from ").strip(), quoted(f"“{sources}")
    if not pollutants:
        rows = [row for row in reading.subject.activity if row.source in sources]
        require_equal({row.source for row in rows}, sources, "sources")
        return [row.cells for row in rows]
    names = spelt_out(pollutants)
    if reading.table is None or "factors" not in reading.caption:
        return [reading.emissions(name) for name in names]
    rows = [row for row in reading.subject.rows if row.table == "factors" and row.pollutant in names]
    return [row.cells for row in rows if not sources or row.source in sources]


@rule("<keys:keys>: <what:text>.", on=("chapter",), first=True)
def key_line(reading, said):
    check_spells(reading, said.what, [(said.keys, None)])


@rule("<keys:keys> in <spells:text>: <what:text>.", on=("chapter",), first=True)
def key_line_with_years(reading, said):
    first_years = re.match(r"[\d–, and]+\d", said.spells)
    require(first_years, "the key has no years")
    spells = [(said.keys, years_of(first_years[0]))]
    spells += [(keys_of(key), years_of(years)) for key, years in SPELL.findall(said.spells)]
    check_spells(reading, said.what, spells)


def check_spells(reading, what, spells):
    for row in rows_meant(reading, what):
        cells = getattr(row, "cells", row)
        given = {year for year, cell in cells.items() if cell is not None}
        for keys, years in spells:
            for year in years or given:
                spellings = row.spellings(year) if hasattr(row, "spellings") else {cells.get(year)}
                require(keys <= spellings or (years is None and None in spellings), f"{year} has {cells.get(year)}")


@rule("Remark in the reporting table: “<note:text>”.", on=("chapter",), first=True)
def workbook_remark(reading, said):
    notes = {" ".join(row.columns.get("note", "").split()) for row in reading.subject.activity}
    require(said.note in notes, "no activity of the category has this note")


@rule("From one part alone: <places:text>.", on=("chapter",))
def from_one_part(reading, said):
    require(reading.table, "there is no table above")
    for place in said.places.split("; "):
        for name in spelt_out(re.sub(r" in Table \d+$", "", place)):
            emitting = set()
            for member, cells in reading.emissions(name).members.items():
                if any(isinstance(cell, float | int) and cell for cell in cells.values()):
                    emitting.add(reading.inventory.parts.get(member))
            require(len(emitting) <= 1, f"{name} comes from several parts")
