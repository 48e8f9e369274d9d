"""The appendices: condensables, the full key category analysis, notation keys, authors and abbreviations."""

import re
from dataclasses import replace

from checker.cells import amount, is_number, summed
from checker.nomenclature import CATEGORIES, is_in_total, row_of
from checker.patterns import fixed, rule
from checker.printed import (
    categories_of,
    check_number,
    check_percent,
    code_of,
    items_of,
    pollutants_of,
    require,
    require_equal,
    thousands_between,
)
from checker.rules.contents import check_key_use
from checker.rules.key_categories import key_rows, level_scores, trend_scores
from checker.rules.tables import check_cell
from checker.table_rules import table_rule

PM = "PM2.5"

fixed(
    "None arises: the source gives off no condensable matter.",
    "Chapter 1.5 gives the method and ranks the key categories.",
    "A cumulated share (Cumul.) counts all categories down to this one in the ranking of its own column, the key "
    "categories included.",
    "Chapter 1.8 lists each {NE|IE} by category, with its pollutants, its years and any {reason|destination} given.",
    "This appendix lists the {categories|sectors|sectors or categories} that emit PM2.5 in any year, with what the "
    "inventory team states about each.",
)


# Condensables


def nodes_above(category):
    nodes = [category, row_of(category)]
    while CATEGORIES[nodes[-1]].parent:
        nodes.append(CATEGORIES[nodes[-1]].parent)
    return [*nodes, "total"]


def state_of(inventory, member):
    category, source = member
    own = [inventory.part_notes.get(inventory.parts.get(member), {}), inventory.notes.get(category, {})]
    notes = [entries.get("condensables_by_source", {}).get(source) for entries in own]
    notes.append(own[0].get("condensables"))
    notes += [inventory.notes.get(node, {}).get("condensables") for node in nodes_above(category)]
    note = next(filter(None, notes), "not stated")
    return note["state"] if isinstance(note, dict) else note


def emitters(inventory):
    """The state of each (category, source) that has PM2.5."""
    found = {}
    for member, cells in inventory.emissions[PM].items():
        is_listed = CATEGORIES[row_of(member[0])].role not in ("fuel-used", "statement")
        if is_listed and any(amount(cell) or cell == "C" for cell in cells.values()):
            found[member] = state_of(inventory, member)
    return found


@table_rule("The condensable component of PM2.5 by {category|sector|sector or category}")
def states(reading, caption, table):
    expected = emitters(reading.inventory)
    said = {}
    for row in table.rows:
        cells = dict(zip(table.head, row, strict=True))
        if not cells["Condensables"]:
            continue
        for category in map(code_of, items_of(cells["Category"])):
            sources = [source for code, source in expected if code == category]
            require(sources or reading.inventory.confidential(), f"{category} has no PM2.5")
            if cells.get("Sources", "All") != "All":
                sources = items_of(cells["Sources"])
            said |= {(category, source): cells["Condensables"].lower() for source in sources}
    require_equal(said, expected, "states")


@table_rule("PM2.5 emissions of <end:year> by their condensable component")
def shares_of_states(reading, caption, table):
    inventory, year = reading.inventory, caption.end
    total = inventory.total(PM)
    require_equal(year, total.end, "year")
    cells = {}
    for member, state in emitters(inventory).items():
        if is_in_total(member[0]):
            cells.setdefault(state, []).append(inventory.emissions[PM][member].get(year))
    *rows, last = table.rows
    require_equal({row[0].lower() for row in rows}, set(cells), "states")
    require_equal(last[0] == "National total", inventory.is_national(PM), "is a national total")
    check_number(last[1], total[year])
    for name, emission, share in rows:
        own = cells[name.lower()]
        if emission == "C":
            require("C" in own or inventory.confidential(), f"nothing that is {name} is confidential")
            require_equal(share, "C", "share")
        elif is_number(summed(own)):
            check_number(emission, summed(own))
            check_percent(share, summed(own) / total[year] * 100)
        else:
            require(not re.search(r"\d", emission + share), f"what is {name} has no figure")


@rule(
    "The shares of these states in the total are not given, because <reason:the total is confidential|there is no "
    "complete total above zero|the total is not reported by category|a figure is negative|each state with emissions "
    "holds a confidential figure>."
)
def no_shares_of_states(reading, said):
    inventory = reading.inventory
    cells = [cell for series in inventory.emissions[PM].values() for cell in series.values()]
    total = inventory.total(PM)
    if "confidential" in said.reason:
        require("C" in cells or inventory.confidential(), "nothing is confidential")
    elif "negative" in said.reason:
        require(any(is_number(cell) and cell < 0 for cell in cells), "no figure is negative")
    else:
        require(not total.period or not amount(total[total.end]), "there is a total")


@rule("Not counted: memo items.")
def memo_items(reading, said):
    require(any(not is_in_total(category) for category, _ in emitters(reading.inventory)), "there are none")


# Key categories


def rankings(reading):
    """The scores by the last word of their columns' headings."""
    total = reading.emissions(reading.pollutant)
    found = {str(total.end): level_scores(reading, total.end)}
    if reading.settings.level_years == "base and latest":
        found[str(total.start)] = level_scores(reading, total.start)
    if total.start != total.end:
        found["trend"] = trend_scores(reading)
    return found


def beyond_the_key_categories(reading):
    found = set()
    for scores in rankings(reading).values():
        found |= {code for code, score in scores.items() if score} - set(key_rows(scores, reading.settings.threshold))
    return found


def check_standing(reading, text, kind, code, scores):
    score, whole = scores.get(code, 0), sum(scores.values())
    require_equal(text == "key", code in key_rows(scores, reading.settings.threshold), f"{code} is key")
    if text == "key":
        return
    if text == "C":
        require(reading.inventory.confidential(), "nothing is confidential")
    elif not score:
        require_equal(text, "–", f"the share of {code}")
    elif kind == "Share":
        check_percent(text, score / whole * 100)
    else:
        ranked = sorted(scores, key=lambda other: (-float(f"{scores[other]:.12g}"), other))
        check_percent(text, sum(scores[other] for other in ranked[: ranked.index(code) + 1]) / whole * 100)


@table_rule("Level and trend of <pollutant:pollutant> beyond the key categories[, with emissions in <unit:text>]")
def full_analysis(reading, caption, table):
    require_equal(caption.pollutant, reading.pollutant, "pollutant")
    total, scores = reading.emissions(reading.pollutant), rankings(reading)
    series = reading.inventory.by_row(total, reading.pollutant)
    codes = [code_of(row[0]) for row in table.rows]
    require_equal(beyond_the_key_categories(reading) - set(codes), set(), "categories that are left out")
    sizes = []
    for code, row in zip(codes, table.rows, strict=True):
        cells = dict(zip(table.head[1:], row[1:], strict=True))
        thousands = thousands_between(total.unit, cells.pop("Unit", total.unit))
        for heading, text in cells.items():
            kind, _, name = heading.partition(" ")
            if heading.isdigit():
                check_cell(reading, text, series[code], int(heading), f"{code} in {heading}", thousands)
            else:
                check_standing(reading, text, kind, code, scores[name])
        if cells[str(total.end)] != "C":
            sizes.append(float(f"{abs(series[code].at(total.end)):.12g}"))
    require_equal(sizes, sorted(sizes, reverse=True), "order")


@rule("No other category has a score.")
def nothing_beyond(reading, said):
    for pollutant in filter(reading.inventory.is_national, reading.inventory.pollutants):
        if reading.emissions(pollutant).period:
            further = beyond_the_key_categories(replace(reading, pollutant=pollutant))
            require_equal(further, set(), f"further categories of {pollutant}")


@rule("Left out: ranks and shares that could disclose a confidential figure.")
def withheld(reading, said):
    require(reading.inventory.confidential(), "nothing is confidential")
    require(not any(heading.startswith("Cumul.") for heading in reading.table.head), "shares are cumulated")


# Notation keys


@table_rule(
    "{Categories|Sectors|Sectors or categories} of the total that are marked <key:NE|IE> in <latest:year>, for each "
    "pollutant"
)
def marked_by_pollutant(reading, caption, table):
    inventory, said, expected = reading.inventory, {}, {}
    for pollutants, count, categories in table.rows:
        require_equal(int(count), len(categories_of(categories)), "number")
        said |= dict.fromkeys(pollutants_of(pollutants), categories_of(categories))
    for pollutant in inventory.pollutants:
        categories = inventory.by_category(inventory.total(pollutant), pollutant)
        if marked := {code for code, series in categories.items() if series[caption.latest] == caption.key}:
            expected[pollutant] = marked
    require_equal(said, expected, "categories")


@table_rule("All emissions marked <key:C|NR>")
def all_marked(reading, caption, table):
    inventory, listed = reading.inventory, set()
    for use, categories in table.rows:
        listed |= categories_of(categories)
        # The generator chooses what else reads C beside the rows that are marked as confidential.
        if caption.key == "NR" or not inventory.confidential():
            for code in categories_of(categories):
                check_key_use(reading, reading.report.subject(code), caption.key, use)
    for members in inventory.emissions.values():
        for (category, _), cells in members.items():
            is_stated = CATEGORIES[row_of(category)].role == "statement"
            require(is_stated or category in listed or caption.key not in cells.values(), f"{category} is left out")


@table_rule("Authors by chapter", "Abbreviations used in this report")
def without_figures(reading, caption, table):
    require(all(all(row) for row in table.rows), "a cell is empty")
