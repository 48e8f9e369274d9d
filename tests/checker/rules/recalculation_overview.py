"""What chapter 8.1 says once for all categories, and the legends of the tables of recalculations."""

import re
from copy import copy

from checker.cells import amount, is_number, is_same, percent_change
from checker.nomenclature import UNITS, is_in_total
from checker.patterns import Said, match, rule
from checker.printed import bracketed, check_percent, check_ranking, code_of, count_of, require, years_of
from checker.rules.revisions import (
    check_previous,
    nothing_revised,
    revised_activity,
    revised_factors,
    stands_in,
    years_held,
)
from checker.rules.shares import check_total_name
from checker.rules.total_revisions import net_change, totals_of
from checker.table_rules import table_rule

KINDS = {
    "first estimated": "first-estimated",
    "no longer estimated": "no-longer-estimated",
    "moved here": "moved-here",
    "moved away": "moved-away",
}


@rule(
    "Against submission <previous:year>, the <name:national total|sum of the categories covered> for <year:year> "
    "changed most for <items:text>."
)
def largest_changes(reading, said):
    check_previous(reading, said.previous)
    check_total_name(reading, said.name)
    percents = {}
    for pollutant in reading.comparison.pollutants:
        before, after = totals_of(reading, pollutant)
        is_alike = reading.inventory.is_national(pollutant) == reading.comparison.previous.is_national(pollutant)
        if is_alike and amount(before[said.year]) and is_number(after[said.year]):
            change = net_change(about(reading, pollutant), said.year)
            percents[pollutant] = percent_change(before[said.year], before[said.year] + change)
    items = dict(bracketed(said.items))
    shown = {name: abs(size) for name, size in percents.items() if name in items or not is_withheld(reading, name)}
    check_ranking(list(items), shown)
    for pollutant, text in items.items():
        check_percent(text, percents[pollutant])


def is_withheld(reading, pollutant):
    return any(side.confidential(pollutant) for side in reading.comparison.sides)


def about(reading, pollutant):
    other = copy(reading)
    other.pollutant = pollutant
    return other


@rule("Unchanged, and not shown here: <pollutants:pollutants>.")
def unchanged_totals(reading, said):
    years = {int(row[2]) for row in reading.table.rows}
    for pollutant in said.pollutants:
        after = reading.inventory.total(pollutant)
        candidates = years | {after.start}
        changes = [(after.at(year), net_change(about(reading, pollutant), year)) for year in candidates]
        require(any(is_same(total, total - change) for total, change in changes if total is not None), "it changed")


def chapters_named(reading, text):
    """A reading for each category, or part of one."""
    for code, title in re.findall(r"(?:^|, )([^,“]+?)(?: “([^”]+)”)?(?=, |$)", text):
        other = copy(reading)
        other.category = code_of(code)
        other.subject = reading.report.subject(other.category, title)
        other.paragraph = []
        yield other


@rule("Not revised since submission <previous:year>: <names:text>.")
def not_revised(reading, said):
    for chapter in chapters_named(reading, said.names):
        require(years_held(chapter) or chapter.subject.has_past, f"{chapter.category} cannot be compared")
        nothing_revised(chapter, Said(previous=said.previous))


@rule("The figures that can be compared show no change, but see the remarks on recalculations of: <names:text>.")
def only_noted(reading, said):
    for chapter in chapters_named(reading, said.names):
        require(reading.inventory.notes.get(chapter.category, {}).get("recalculation"), "there is no such remark")
        is_hidden = any(side.confidential() for side in reading.comparison.sides)
        changed = [change for change in chapter.subject.changes if change.amount and change.kind == "revised"]
        require(is_hidden or not changed, f"{chapter.category} has changed")


@rule("Revisions of confidential data are not disclosed; all others are told in the chapter: <names:text>.")
def confidential(reading, said):
    require(any(side.confidential() for side in reading.comparison.sides), "nothing is confidential")


@rule(
    "Revisions may not show, because figures of one or both submissions are illustrative or reconstructed: "
    "<names:text>."
)
def may_not_show(reading, said):
    for chapter in chapters_named(reading, said.names):
        require(stands_in(chapter), f"the figures of {chapter.category} are the submissions' own")


@rule(
    "–: whether illustrative or reconstructed figures were revised is not known.",
    "Whether the figures of <pollutant:pollutant> for <years:years> were revised is not known, as some are "
    "illustrative or reconstructed.",
)
def stand_in_legend(reading, said):
    rows = [row for side in reading.comparison.sides for row in side.rows]
    require(any(row.columns.get("origin") for row in rows), "all figures are the submissions' own")


@rule("Not compared, because the data held for submission <previous:year> does not cover them: <names:text>.")
def not_held(reading, said):
    check_previous(reading, said.previous)
    for chapter in chapters_named(reading, said.names):
        require(chapter.category not in reading.comparison.previous.categories, f"it covers {chapter.category}")


@rule("Not compared, because they have no year in common with submission <previous:year>: <names:text>.")
def no_common_year(reading, said):
    check_previous(reading, said.previous)
    for chapter in chapters_named(reading, said.names):
        require(not years_held(chapter), f"{chapter.category} has years in common")


@rule("Not compared one by one, because submission <previous:year> is held at another level of detail: <names:text>.")
def other_detail(reading, said):
    check_previous(reading, said.previous)
    require(reading.comparison.has_other_detail, "both have the same detail")


@rule("The two submissions have no figure of <pollutant:pollutant> that can be compared.")
def nothing_to_compare(reading, said):
    previous, current = reading.comparison.sides
    for code in filter(is_in_total, previous.categories & current.categories):
        years = [set(side.category(code, said.pollutant).numbers.index) for side in (previous, current)]
        require(not years[0] & years[1], f"both have {code}")


@rule("Not listed: revisions of confidential figures.")
def hidden_revisions(reading, said):
    sides = reading.comparison.sides
    has_a_key = any("C" in row.cells.values() for side in sides for row in side.rows)
    require(has_a_key or any(side.confidential() for side in sides), "nothing is confidential")


@table_rule("Categories that changed since submission <previous:year>")
def changed_categories(reading, caption, table):
    check_previous(reading, caption.previous)
    for name, kinds, _ in table.rows:
        chapter = next(chapters_named(reading, name))
        found = {change.kind for change in chapter.subject.changes}
        if "revised" in kinds:
            is_revised = revised_activity(chapter) or revised_factors(chapter) or found
            require(is_revised, f"{name} has not changed")
        for words, kind in KINDS.items():
            is_told_otherwise = not chapter.subject.has_past or "held-once" in found
            require(words not in kinds or found or is_told_otherwise, f"nothing in {name} is {kind}")


@table_rule("Recalculation of <pollutant:pollutant> emissions for <year:year>, by category only[, in <unit:text>]")
def without_sums(reading, caption, table):
    previous, current = reading.comparison.sides
    require(previous.is_national(caption.pollutant) != current.is_national(caption.pollutant), "both have the sum")


def changed_pollutants(reading):
    return {change.pollutant for change in reading.subject.changes if change.pollutant and change.amount}


def percentages(reading, pollutant):
    before, after = reading.subject.earlier_emissions(pollutant), reading.subject.emissions(pollutant)
    years = [year for year in reading.comparison.years if amount(before[year]) and is_number(after[year])]
    return {year: percent_change(before[year], after[year]) for year in years}


def has_percentages_of(reading, pollutant, model):
    ours, theirs = percentages(reading, pollutant), percentages(reading, model)
    return ours.keys() == theirs.keys() and all(abs(ours[year] - theirs[year]) < 0.005 for year in ours)


@rule("Same percentages as <model:text>: <others:text>.")
def same_percentages(reading, said):
    require(reading.table, "there is no table above")
    require(not reading.caption.startswith("Recalculated emissions for"), "a table of one year shows every row")
    if said.model not in UNITS:
        require(reading.caption.startswith("Revised"), "that is no pollutant")
        return
    alike = {
        name for name in changed_pollutants(reading) - {said.model} if has_percentages_of(reading, name, said.model)
    }
    check_others(said.others, alike)


@rule("Changed too, but not shown here: <others:text>.")
def left_to_the_download(reading, said):
    require(reading.table, "there is no table above")
    if reading.caption.startswith("Recalculated emissions"):
        check_others(said.others, changed_pollutants(reading))


def check_others(text, found):
    if counted := re.fullmatch(r"(\w+) other pollutants", text):
        require(count_of(counted[1]) <= len(found), f"there are only {sorted(found)}")
    else:
        require(set(match("<names:pollutants>", text).names) <= found, f"that holds only for {sorted(found)}")


def cells_of(inventory, category, pollutant):
    return {member: cells for member, cells in inventory.emissions.get(pollutant, {}).items() if member[0] == category}


def years_of_key_change(reading, category, pollutant, keys):
    """In which a source had the first key and now has the second. None stands for a number."""
    before, after = (cells_of(side, category, pollutant) for side in reading.comparison.sides)
    found = set()
    for member in before.keys() & after.keys():
        for year in reading.comparison.years:
            pair = [before[member].get(year), after[member].get(year)]
            if None not in pair and [cell if isinstance(cell, str) else None for cell in pair] == keys:
                found.add(year)
    return found


@table_rule("Notation keys that changed in categories without a chapter")
def changed_keys(reading, caption, table):
    for name, before, now, pollutants, years in table.rows:
        keys = [None if key == "A figure" else key for key in (before, now)]
        for pollutant in pollutants.split(", "):
            found = years_of_key_change(reading, code_of(name), pollutant, keys)
            require(found == set(years_of(years)), f"the years of {name} are {sorted(found)}")
