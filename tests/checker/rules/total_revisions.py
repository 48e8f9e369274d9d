"""What chapter 8.1 and the summary say about recalculations."""

import re
from collections import defaultdict

from checker.cells import UNKNOWN, amount, is_number, is_same, percent_change
from checker.nomenclature import is_in_total
from checker.patterns import clause, rule
from checker.printed import (
    bracketed,
    categories_of,
    check_amount,
    check_ranking,
    code_of,
    require,
    require_equal,
)
from checker.rules.revision_sizes import check_difference
from checker.rules.revisions import check_previous
from checker.rules.shares import check_total_name

FOR_YEAR = "For <year:year>, <name:it|the national total|the sum of the categories covered>"
ORIGINS = {
    "emissions that are estimated for the first time": "first-estimated",
    "emissions that are no longer estimated": "no-longer-estimated",
    "figures that are confidential in only one of the two submissions": "key-changed",
    "categories whose change involves confidential sources": "undisclosed",
    "categories that only one of the two submissions holds": "held-once",
}
OPENINGS = {
    "Emissions are estimated for the first time in": "first-estimated",
    "Emissions are no longer estimated in": "no-longer-estimated",
    "Emissions have moved out of": "moved-away",
    "Emissions have moved into": "moved-here",
    "Only one of the two submissions gives as confidential the figures of": "key-changed",
    "Confidential sources are involved in the change of": "undisclosed",
    "Only one of the two submissions holds": "held-once",
}
OPENING = f"<opening:{'|'.join(OPENINGS)}>"


def totals_of(reading, pollutant):
    return reading.comparison.previous.total(pollutant), reading.inventory.total(pollutant)


def totals_in(reading, said):
    require(said.year in reading.comparison.years, "the year is not in both submissions")
    if said.name != "it":
        check_total_name(reading, said.name)
    reading.year = said.year
    return totals_of(reading, reading.pollutant)


def net_change(reading, year):
    changes = [change for change in reading.comparison.changes if is_in_total(change.category)]
    return sum(change.amount for change in changes if (change.pollutant, change.year) == (reading.pollutant, year))


def amounts_by_category(reading, kind):
    """The amounts of one kind of change in the total. Where the page withholds a category's kinds, they count as one."""
    withheld = set()
    if reading.says("confidential sources") or reading.says("Confidential sources"):
        withheld = reading.comparison.undisclosed(reading.pollutant)
    amounts = defaultdict(float)
    for change in reading.comparison.changes:
        if (change.pollutant, change.year) != (reading.pollutant, reading.year) or not is_in_total(change.category):
            continue
        # What a new name or a move inside a category does not cancel is a revision of that category.
        found = "revised" if change.is_inner_move or change.is_renaming else change.kind
        if kind == ("undisclosed" if (change.category, change.year) in withheld else found):
            amounts[change.category] += change.amount
    return dict(amounts)


def check_origins_are_told(reading):
    for words, kind in ORIGINS.items():
        size = sum(amounts_by_category(reading, kind).values())
        is_hidden = reading.inventory.confidential(reading.pollutant)
        require(abs(size) < 1e-12 or is_hidden or reading.says(words), f"{size:.6g} is {kind}, which is not said")


@rule(FOR_YEAR + " changed from <previous:amount> to <current:amount> (<difference:text>).")
def total_changed(reading, said):
    before, after = totals_in(reading, said)
    require(net_change(reading, said.year), "it is unchanged")
    decimals = max(before.decimals, after.decimals)
    # A source that was merely rounded is the same in both submissions, and counts with its current digits.
    check_amount(said.previous, after.at(said.year) - net_change(reading, said.year), after.unit, decimals)
    check_amount(said.current, after[said.year], after.unit, decimals)
    check_difference(said.difference, before, after, said.year, net_change(reading, said.year))
    check_origins_are_told(reading)


@rule(FOR_YEAR + " is unchanged at <current:amount>.")
def total_unchanged(reading, said):
    before, after = totals_in(reading, said)
    check_amount(said.current, after[said.year], after.unit, max(before.decimals, after.decimals))
    require(is_number(before[said.year]), f"it was {before[said.year]}")
    change = net_change(reading, said.year)
    require(is_same(after[said.year], after[said.year] - change), f"it changed by {change:.6g}")


@rule(
    FOR_YEAR + " is estimated for the first time, at <current:amount>.",
    FOR_YEAR + " is no longer estimated; it was <previous:amount>.",
)
def total_in_one_submission(reading, said):
    before, after = totals_in(reading, said)
    known, unknown = (after, before) if said.current else (before, after)
    require(unknown[said.year] in UNKNOWN, f"the other submission has {unknown[said.year]}")
    check_amount(said.current or said.previous, known[said.year], known.unit, known.decimals)


@rule("Over all years, the largest relative change is in <year:year> (<difference:text>).")
def largest_over_the_years(reading, said):
    before, after = totals_of(reading, reading.pollutant)
    sizes = {}
    for year in reading.comparison.years:
        if before.at(year) and is_number(after[year]):
            sizes[year] = abs(net_change(reading, year) / before[year])
    check_ranking([said.year], sizes)
    reading.year = said.year
    check_difference(said.difference, before, after, said.year, net_change(reading, said.year))
    check_origins_are_told(reading)


@rule("Of this change, <parts:text>.")
def origins(reading, said):
    require(reading.year and reading.pollutant, "no change has been named")
    for text in re.split(", | and ", said.parts):
        part = clause(text, f"<size:amount> [comes ]from <origin:{'|'.join(ORIGINS)}>")
        amounts = amounts_by_category(reading, ORIGINS[part.origin])
        check_size(reading, part.size, sum(amounts.values()))


def check_size(reading, text, size):
    before, after = totals_of(reading, reading.pollutant)
    check_amount(text, size, after.unit, max(before.decimals, after.decimals))


def amounts_of(reading, kind):
    amounts = amounts_by_category(reading, kind)
    return {code: size for code, size in amounts.items() if abs(size) > 1e-13 and not reading.is_hidden(code)}


def check_items(reading, text, amounts):
    items = {code_of(name): figure for name, figure in bracketed(text)}
    check_ranking(list(items), {code: abs(size) for code, size in amounts.items()})
    for code, figure in items.items():
        check_size(reading, figure, amounts[code])
    return items


@rule(
    OPENING + " <count:count> {categories|sectors}, most of all <items:text>.",
    OPENING + " <items:text>.",
    on=("recalculation",),
)
def categories_of_a_kind(reading, said):
    amounts = amounts_of(reading, OPENINGS[said.opening])
    items = check_items(reading, said.items, amounts)
    require_equal(said.count or len(items), len(amounts), f"number of categories ({list(amounts)})")


@rule("The largest {revision|revisions} [<hides:that can be shown> ]{is|are} in <items:text>.")
def largest_revisions(reading, said):
    check_items(reading, said.items, amounts_of(reading, "revised"))
    check_hidden_revisions(reading, said)


def check_hidden_revisions(reading, said):
    for code in amounts_by_category(reading, "revised"):
        require(said.hides or not reading.is_hidden(code), f"{code} is revised and hidden")


@rule("No figure of <pollutant:pollutant> that can be compared for <first:year>[ or <last:year>] has been revised.")
def no_revisions(reading, said):
    require_equal(said.pollutant, reading.pollutant, "pollutant")
    for year in filter(None, (said.first, said.last)):
        reading.year = year
        require(not amounts_of(reading, "revised"), f"these are revised: {amounts_of(reading, 'revised')}")


@rule(
    "Against submission <previous:year>, the largest relative change in any <name:national total|pollutant's sum> "
    "for <year:year> is that of <pollutant:pollutant> (<difference:text>)."
)
def largest_recalculation(reading, said):
    check_previous(reading, said.previous)
    reading.pollutant, reading.year = said.pollutant, said.year
    check_total_name(reading, said.name)
    sizes = {}
    for pollutant in reading.comparison.pollutants:
        before, after = totals_of(reading, pollutant)
        is_national = reading.inventory.is_national(pollutant)
        if is_national != reading.comparison.previous.is_national(pollutant):
            continue
        if amount(before[said.year]) and is_number(after[said.year]) and (is_national or "sum" in said.name):
            sizes[pollutant] = abs(percent_change(before[said.year], after[said.year]))
    check_ranking([said.pollutant], sizes)
    check_difference(said.difference, *totals_of(reading, said.pollutant), said.year, net_change(reading, said.year))
    check_origins_are_told(reading)


@rule(
    "This chapter compares submission <current:year> with submission <previous:year>.",
    "Submission <current:year> against <previous:year>[ · <pollutant:pollutant> trend]",
    "Chapter 8.1 compares this submission with that of <previous:year>.",
)
def submissions(reading, said):
    check_previous(reading, said.previous)
    require(said.current in (None, reading.inventory.submission), "that is not this submission")
    require(said.pollutant in (None, reading.pollutant), "that is not the page's pollutant")


@rule("This is the first submission in this report, so there are no recalculations.")
def first_submission(reading, said):
    require(reading.report.previous is None, "there is an earlier one")


@rule(
    "Submission <previous:year> is held at another level of detail, so the two are compared by GNFR sector in "
    "chapter 8.1.",
    "One of the two submissions is held by GNFR sector only, so they are compared by sector and not by category.",
)
def other_detail(reading, said):
    check_previous(reading, said.previous)
    require(reading.comparison.has_other_detail, "both have the same detail")


@rule("They have no figures in common.")
def nothing_in_common(reading, said):
    comparison = reading.comparison
    for pollutant in comparison.pollutants:
        years = [set(side.sum_of(pollutant, side.categories).numbers.index) for side in comparison.sides]
        require(not years[0] & years[1], f"both have {pollutant}")


def sides_of(reading, submission):
    """The submission of that year, and the other one."""
    previous, current = reading.comparison.previous, reading.comparison.current
    require(submission in (previous.submission, current.submission), "that submission is not compared")
    if submission == current.submission:
        return current, previous
    return previous, current


@rule("Only submission <submission:year> has <years:years>, so {this year is|these years are} left out.")
def years_of_one(reading, said):
    side, other = sides_of(reading, said.submission)
    require_equal(said.years, set(side.years) - set(other.years), "years")


@rule("Only submission <submission:year> has <names:pollutants>, so {this pollutant is|these pollutants are} left out.")
def pollutants_of_one(reading, said):
    side, other = sides_of(reading, said.submission)
    require_equal(set(said.names), set(side.pollutants) - set(other.pollutants), "pollutants")


@rule(
    "Only submission <submission:year> holds <count:count> of the categories; "
    "their emissions {are left out|count as a change in the sums}.",
    "Only submission <submission:year> holds <names:text>; {its|their} emissions {are left out|count as a change in the sums}.",
)
def categories_of_one(reading, said):
    side, other = sides_of(reading, said.submission)
    held = side.categories - other.categories
    emitting = {code for code in held if any(side.category(code, name).emits for name in side.pollutants)}
    emitting = set(filter(is_in_total, emitting))
    # One that moved, or that the other submission has inside a whole figure, changes no sum.
    emitting -= {change.category for change in reading.comparison.changes if change.partner}
    if said.count:
        require(len(emitting) <= said.count <= len(held), f"there are {len(held)}")
    else:
        require(emitting <= categories_of(said.names) <= held, f"they are {sorted(held)}")


@rule(
    "Where only one of them has a national total, their sums are not compared.",
    "Compared by category only: <pollutants:pollutants>.",
)
def different_coverage(reading, said):
    comparison = reading.comparison
    names = said.pollutants or comparison.pollutants
    differs = [comparison.previous.is_national(name) != comparison.current.is_national(name) for name in names]
    if said.pollutants and not all(any(map(is_in_total, side.categories)) for side in comparison.sides):
        return
    require(all(differs) if said.pollutants else any(differs), "both have the same coverage")
