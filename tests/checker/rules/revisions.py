"""What a category's chapter says was revised, first estimated, withdrawn or moved."""

import re
from collections import defaultdict

from checker.cells import amount, is_number
from checker.comparison import kind_of, sources_of
from checker.nomenclature import IN_TOTAL
from checker.patterns import clause, rule
from checker.printed import quoted, require, require_equal

SPANS = (
    "for all years <reported:reported> from <first:year> to <last:year>",
    "for <all:all> years from <first:year> to <last:year>",
    "for <some:some or all> of the years from <first:year> to <last:year>",
    "for <count:count> of the years from <first:year> to <last:year>",
    "for <years:years>",
)
LEAD = "{Apart from this|Compared with submission}[ <previous:year>],"
WHAT = (
    "[<some:some> ]emissions of <pollutants:pollutants>[ from <sources:names>]",
    "[<some:some> ]activity figures[ of <sources:names>]",
)
DEVELOPMENTS = {
    "are estimated for the first time": "first-estimated",
    "are no longer estimated": "no-longer-estimated",
    "are now included in another source of this category": "moved-away",
    "are no longer included in another source of this category": "moved-here",
    "are now included elsewhere (IE)": "moved-away",
    "are no longer included elsewhere (IE)": "moved-here",
    "have moved to": "moved-away",
    "have moved here from": "moved-here",
    "have been changed, set or removed": "key-changed",
}


def check_previous(reading, year):
    require(year in (None, reading.comparison.previous.submission), "that is not the previous submission")


def years_held(reading):
    """The years in which either submission has a number for the category."""
    comparison = reading.comparison
    rows = []
    for side in (comparison.previous, comparison.current):
        rows += [row for row in (*side.activity.values(), *side.reported.values()) if row.category == reading.category]
    return {year for year in comparison.years if any(is_number(row.cells.get(year)) for row in rows)}


def check_span(reading, text, found, is_exact=True):
    """`found` has the years of each thing that the span is said of."""
    said = clause(text, *SPANS)
    for name, years in found.items():
        require(years, f"this does not hold for {name or 'the activity'} in any year")
    if said.some or not is_exact:
        found = {"all together": set().union(*found.values())}
    for name, years in found.items():
        if said.years:
            require_equal(said.years, years, f"years of {name}")
            continue
        require_equal((said.first, said.last), (min(years), max(years)), f"first and last year of {name}")
        span = set(range(said.first, said.last + 1))
        if said.count:
            require_equal(said.count, len(years), f"number of years of {name}")
        elif said.all:
            require_equal(span, years, f"years of {name}")
        elif said.reported:
            require(span & years_held(reading) <= years, f"it holds for {name} only in {sorted(years)}")


def years_by_pollutant(changes):
    years = defaultdict(set)
    for change in changes:
        years[change.pollutant].add(change.year)
    return dict(years)


def revised_activity(reading):
    changes = reading.comparison.activity
    return {change.year for change in changes if (change.category, change.kind) == (reading.category, "revised")}


def revised_emissions(reading, reported_only=False):
    changes = reading.comparison.of_category(reading.category, "revised")
    if reported_only:
        factors = reading.inventory.factors
        changes = [change for change in changes if (change.category, change.source, change.pollutant) not in factors]
    return years_by_pollutant(changes)


@rule(
    f"{LEAD} the emissions that can be shown are unchanged.",
    LEAD + " the emissions that can be shown have {been recalculated|changed} for <pollutants:pollutants>.",
)
def confidential_revisions(reading, said):
    check_previous(reading, said.previous)
    comparison = reading.comparison
    for pollutant in comparison.pollutants:
        before, after = (
            side.category(reading.category, pollutant) for side in (comparison.previous, reading.inventory)
        )
        is_changed = any(kind_of(before[year], after[year]) for year in comparison.years)
        is_revised = pollutant in revised_emissions(reading)
        if pollutant in (said.pollutants or []):
            require(is_changed or is_revised, f"{pollutant} is unchanged")
        elif not reading.is_hidden(reading.category, pollutant) and not reading.says("involve confidential"):
            require(not (is_changed and is_revised), f"{pollutant} has been revised")


@rule("Some changes of <pollutants:pollutants> involve confidential sources.")
def undisclosed(reading, said):
    for pollutant in said.pollutants:
        categories = {category for category, _ in reading.comparison.undisclosed(pollutant)}
        require(reading.category in categories, f"no source of {pollutant} came, went or moved")


@rule(f"{LEAD} the emissions of <pollutants:pollutants> have been recalculated.")
def recalculated(reading, said):
    check_previous(reading, said.previous)
    require_equal(set(said.pollutants), set(revised_emissions(reading)), "recalculated pollutants")


@rule(f"{LEAD} the <statements:text>.")
def revisions(reading, said):
    check_previous(reading, said.previous)
    found = {
        "activity data": {},
        "emission factors": reading.comparison.revised_factors(reading.category),
        "emissions": revised_emissions(reading, reported_only=True),
    }
    if revised_activity(reading):
        found["activity data"][""] = revised_activity(reading)
    subject = None
    for text in re.split(r", and (?:the )?", said.statements):
        part = clause(
            text,
            "<subject:activity data> has been revised <span:text>",
            "<subject:emission factors> for <pollutants:pollutants> have been revised <span:text>",
            "<subject:emissions> of <pollutants:pollutants> have been recalculated <span:text>",
            "those {of|for} <pollutants:pollutants> <span:text>",
        )
        subject = part.subject or subject
        check_span(reading, part.span, {name: found[subject].pop(name, None) for name in part.pollutants or [""]})
    for subject, untold in found.items():
        require(not untold, f"revised {subject} are not named: {untold}")


@rule(
    "{No emission factor has been revised|The emission factors are unchanged}"
    "[, so the emissions change through the <alone:activity data> alone]."
)
def same_factors(reading, said):
    require(not reading.comparison.revised_factors(reading.category), "a factor has been revised")
    if said.alone:
        check_one_cause(reading)


@rule(
    "{No activity figure has been revised|The activity data is unchanged}"
    "[, so the emissions change through the <alone:factors> alone]."
)
def same_activity(reading, said):
    require(not revised_activity(reading), "activity has been revised")
    if said.alone:
        check_one_cause(reading)


def check_one_cause(reading):
    require(revised_emissions(reading), "the emissions do not change")
    require(not revised_emissions(reading, reported_only=True), "reported emissions have been revised too")
    others = reading.comparison.of_category(reading.category, *DEVELOPMENTS.values())
    require(not any(change.amount for change in others), "the emissions change in other ways too")


@rule(
    "Nothing <other:else> has been revised since submission <previous:year>.",
    "Nothing has been revised since submission <previous:year>, so there are no recalculations.",
)
def nothing_revised(reading, said):
    check_previous(reading, said.previous)
    require(not revised_emissions(reading), f"emissions have been revised: {revised_emissions(reading)}")
    require(not revised_activity(reading), f"activity has been revised: {revised_activity(reading)}")
    require(not reading.comparison.revised_factors(reading.category), "a factor has been revised")
    others = reading.comparison.of_category(reading.category, *DEVELOPMENTS.values())
    others = [change for change in others if change.amount]
    if not said.other:
        require(not others, f"there are changes, such as {others[:1]}")
    for change in others:
        is_told = reading.says(change.pollutant) or reading.says(f"“{change.source}”")
        require(is_told, f"{change} is not told")


@rule(
    "For <span:text>, notation keys <verb:have been changed, set or removed> for <what:text>.",
    "For <span:text>, <what:text> <verb:have moved to|have moved here from> <partner:category>.",
    "For <span:text>, <what:text> <verb:" + "|".join(verb for verb in DEVELOPMENTS if verb.startswith("are")) + ">.",
    on=("chapter",),
)
def development(reading, said):
    # A list of years has commas of its own.
    span, what = re.fullmatch(r"(.*\d{4}), (\D.*)", f"{said.span}, {said.what}").groups()
    what = clause(what, *WHAT)
    changes = []
    for change in reading.comparison.changes + reading.comparison.activity:
        if (change.category, change.kind) != (reading.category, DEVELOPMENTS[said.verb]) or change.is_named_move:
            continue
        if what.sources and change.source not in quoted(what.sources):
            continue
        if change.pollutant and said.partner and change.partner != said.partner:
            continue
        changes.append(change)
    years = years_by_pollutant(changes)
    found = {name: years.get(name) for name in what.pollutants or [""]}
    check_span(reading, f"for {span}", found, is_exact=not what.some)
    if what.sources:
        require_equal(quoted(what.sources), {change.source for change in changes}, "sources")


@rule("<names:names> {was|were} reported under <other:category> in submission <previous:year>.")
def moved_in(reading, said):
    check_previous(reading, said.previous)
    moves = reading.comparison.moved.items()
    found = {name for (category, name), (origin, _) in moves if (category, origin) == (reading.category, said.other)}
    require_equal(quoted(said.names), found, "sources that moved here")


@rule("<names:names> {is|are} now reported under <other:category>.")
def moved_out(reading, said):
    moves = reading.comparison.moved.items()
    found = {name for (category, name), (origin, _) in moves if (category, origin) == (said.other, reading.category)}
    require_equal(quoted(said.names), found, "sources that moved away")


@rule("This re-allocation <effect:does not change the total|moves emissions into or out of the total>.")
def effect_of_move(reading, said):
    pairs = [(member[0], origin[0]) for member, origin in reading.comparison.moved.items()]
    keeps = [
        (first in IN_TOTAL) == (second in IN_TOTAL) for first, second in pairs if reading.category in (first, second)
    ]
    require(keeps, "no source has moved")
    require_equal(said.effect.startswith("does not"), all(keeps), "the total stays")


@rule("The {source|sources} <names:names> {has|have} been <verb:added|dropped> since submission <previous:year>.")
def added_or_dropped(reading, said):
    check_previous(reading, said.previous)
    comparison = reading.comparison
    before = sources_of(comparison.previous) - set(comparison.moved.values())
    after = sources_of(comparison.current) - set(comparison.moved)
    members = after - before if said.verb == "added" else before - after
    require_equal(quoted(said.names), {name for code, name in members if code == reading.category}, "sources")


@rule("The activity of <names:names> is now given in another kind of unit and cannot be compared.")
def other_unit(reading, said):
    for name in quoted(said.names):
        rows = [side.activity.get((reading.category, name)) for side in reading.comparison.sides]
        require(all(rows) and rows[0].unit != rows[1].unit, f"{name} has the same unit")


@rule("This category is new: submission <previous:year> had no figures for it.")
def new_category(reading, said):
    check_previous(reading, said.previous)
    for row in reading.comparison.previous.rows:
        require(row.category != reading.category or not any(map(amount, row.cells.values())), "it had figures")


@rule("The data held for submission <previous:year> does not cover this category, so no recalculation can be shown.")
def not_held(reading, said):
    check_previous(reading, said.previous)
    require(reading.category not in reading.comparison.previous.categories, "it covers the category")


@rule(
    "The data for this category has no year in common with submission <previous:year>, so there is nothing to compare."
)
def no_common_year(reading, said):
    check_previous(reading, said.previous)
    require(not years_held(reading), "there are years in common")


@rule("Emissions of <pollutants:pollutants> are not compared, as only one of the two submissions has them.")
def uncompared(reading, said):
    comparison = reading.comparison
    held_once = set(comparison.previous.pollutants) ^ set(comparison.current.pollutants)
    require(set(said.pollutants) <= held_once, f"only {sorted(held_once)} are in one submission")
    for pollutant in held_once - set(said.pollutants):
        for side in (comparison.previous, comparison.current):
            require(not side.category(reading.category, pollutant).emits, f"{pollutant} is not compared either")


@rule("Chapter 8.1 sets these changes beside those of other categories: <pollutants:pollutants>.")
def links(reading, said):
    changed = {change.pollutant for change in reading.comparison.changes if change.category == reading.category}
    require(set(said.pollutants) <= changed, f"only {sorted(changed)} have changed")
