"""What a category's chapter says was revised, first estimated, withdrawn or moved."""

import re
from collections import defaultdict

from checker.cells import amount, is_number
from checker.comparison import kind_of
from checker.nomenclature import UNITS
from checker.patterns import KINDS, Said, clause, rule
from checker.printed import count_of, pollutants_of, quoted, require, require_equal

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
    "now include those of another source of this category": "moved-here",
    "no longer include those of another source of this category": "moved-away",
    "are now included elsewhere (IE)": "moved-away",
    "are no longer included elsewhere (IE)": "moved-here",
    "have moved to": "moved-away",
    "have moved here from": "moved-here",
    "have been changed, set or removed": "key-changed",
}


def check_previous(reading, year):
    require(year in (None, reading.comparison.previous.submission), "that is not the previous submission")


def years_held(reading):
    """The years in which either submission has a number for the subject."""
    rows = [row for row in reading.subject.rows + reading.subject.earlier_rows if row.table != "factors"]
    return {year for year in reading.comparison.years if any(is_number(row.cells.get(year)) for row in rows)}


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


def spelled_out(reading, text):
    """With the list that 'all 20 pollutants' or 'all pollutants but Pb' stands for."""
    phrase = re.search(rf"all (?:(\w+) pollutants|pollutants but ({KINDS['pollutants'][0]}))", text)
    if phrase is None:
        return text
    subject = reading.subject
    emitted = []
    for name in UNITS:
        before = subject.earlier_emissions(name) if name in reading.comparison.previous.pollutants else None
        was_emitted = before is not None and any(amount(before[year]) for year in reading.comparison.years)
        if was_emitted or (name in reading.inventory.pollutants and subject.emissions(name).emits):
            emitted.append(name)
    if phrase[1]:
        require_equal(count_of(phrase[1]), len(emitted), "number of pollutants")
    else:
        emitted = [name for name in emitted if name not in pollutants_of(phrase[2])]
    return spelled_out(reading, text.replace(phrase[0], ", ".join(emitted), 1))


def stands_in(reading, *tables):
    """Whether one of the subject's rows in these tables is illustrative or reconstructed."""
    rows = [row for row in reading.subject.rows + reading.subject.earlier_rows if not tables or row.table in tables]
    return any(row.columns.get("origin", "published") not in ("", "published") for row in rows)


def years_by_pollutant(changes):
    years = defaultdict(set)
    for change in changes:
        years[change.pollutant].add(change.year)
    return dict(years)


def revised_activity(reading):
    return {change.year for change in reading.subject.changes if (change.pollutant, change.kind) == ("", "revised")}


def revised_factors(reading):
    return reading.comparison.revised_factors(reading.subject.members)


def revised_emissions(reading, reported_only=False):
    changes = reading.subject.emission_changes("revised")
    if reported_only:
        factors = reading.inventory.factors
        changes = [change for change in changes if (change.category, change.source, change.pollutant) not in factors]
    return years_by_pollutant(changes)


@rule(
    f"{LEAD} the emissions that can be shown are unchanged.",
    LEAD + " the emissions that can be shown have {been recalculated|changed} for <listed:text>.",
)
def confidential_revisions(reading, said):
    if said.listed:
        said.pollutants = pollutants_of(spelled_out(reading, said.listed))
    check_previous(reading, said.previous)
    comparison = reading.comparison
    for pollutant in comparison.pollutants:
        before, after = reading.subject.earlier_emissions(pollutant), reading.subject.emissions(pollutant)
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
        "emission factors": revised_factors(reading),
        "emissions": revised_emissions(reading, reported_only=True),
    }
    if revised_activity(reading):
        found["activity data"][""] = revised_activity(reading)
    subject = None
    for text in re.split(r", and (?:the )?", spelled_out(reading, said.statements)):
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


@rule("{No emission factor has been revised|The emission factors are unchanged}.")
def same_factors(reading, said):
    require(not revised_factors(reading), "a factor has been revised")
    require(not stands_in(reading, "factors"), "a factor only stands in")


@rule("{No activity figure has been revised|The activity data is unchanged}.")
def same_activity(reading, said):
    require(not revised_activity(reading), "activity has been revised")
    require(not stands_in(reading, "activity"), "activity only stands in")


@rule(
    "Whether anything was revised since submission <previous:year> is not known, as some figures are illustrative or reconstructed."
)
def not_known(reading, said):
    check_previous(reading, said.previous)
    require(stands_in(reading), "all figures are the submissions' own")


@rule(
    "Nothing <other:else> has been revised since submission <previous:year>.",
    "Nothing has been revised since submission <previous:year>, so there are no recalculations.",
)
def nothing_revised(reading, said):
    require(not stands_in(reading), "some figures only stand in")
    check_previous(reading, said.previous)
    require(not revised_emissions(reading), f"emissions have been revised: {revised_emissions(reading)}")
    require(not revised_activity(reading), f"activity has been revised: {revised_activity(reading)}")
    require(not revised_factors(reading), "a factor has been revised")
    others = reading.subject.emission_changes(*DEVELOPMENTS.values())
    others = [change for change in others if change.amount]
    if not said.other:
        require(not others, f"there are changes, such as {others[:1]}")
    for change in others:
        is_told = any(change.pollutant in spelled_out(reading, sentence) for sentence in reading.paragraph)
        is_told = is_told or reading.says(f"“{change.source}”")
        is_told = is_told or (change.is_named_move and reading.says("reported under"))
        require(is_told, f"{change} is not told")


@rule(
    "For <span:text>, the notation key has been changed from <old:NA|NO|NE|IE|NR|C> to <new:NA|NO|NE|IE|NR|C> "
    "for <what:text>.",
    on=("chapter",),
)
def changed_key(reading, said):
    verb = "have been changed, set or removed"
    development(reading, Said(span=said.span, what=said.what, verb=verb))
    for change in reading.subject.changes:
        if change.kind == DEVELOPMENTS[verb] and change.pollutant and "emissions" in said.what:
            for side, key in zip(reading.comparison.sides, (said.old, said.new), strict=True):
                cells = side.emissions[change.pollutant].get(change.member)
                require(cells is None or cells.get(change.year) == key, f"{change} has another key than {key}")


@rule(
    "For <span:text>, notation keys <verb:have been changed, set or removed> for <what:text>.",
    "For <span:text>, <what:text> <verb:have moved to|have moved here from> <partner:category>.",
    "For <span:text>, <what:text> <verb:" + "|".join(verb for verb in DEVELOPMENTS if verb.startswith("are")) + ">.",
    "For <span:text>, <what:text> <verb:" + "|".join(verb for verb in DEVELOPMENTS if "those" in verb) + ">.",
    on=("chapter",),
)
def development(reading, said):
    # A list of years has commas of its own.
    span, what = re.fullmatch(r"(.*\d{4}), (\D.*)", f"{said.span}, {said.what}").groups()
    what = clause(spelled_out(reading, what), *WHAT)
    changes = []
    for change in reading.subject.changes:
        # A sub-category that a partial submission has given up keeps its chapter.
        kind = "no-longer-estimated" if change.kind == "held-once" and change.amount < 0 else change.kind
        if kind != DEVELOPMENTS[said.verb] or change.is_named_move or change.is_host != ("those" in said.verb):
            continue
        if "another source" in said.verb and not change.is_inner_move:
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


@rule("Emissions of <pollutants:pollutants> are not compared, as only one of the two submissions has them.")
def uncompared(reading, said):
    comparison = reading.comparison
    held_once = set(comparison.previous.pollutants) ^ set(comparison.current.pollutants)
    require(set(said.pollutants) <= held_once, f"only {sorted(held_once)} are in one submission")
    for pollutant in held_once - set(said.pollutants):
        for series in (reading.subject.earlier_emissions(pollutant), reading.subject.emissions(pollutant)):
            require(not series.emits, f"{pollutant} is not compared either")


@rule("Chapter 8.1 sets these changes beside those of other categories: <pollutants:pollutants>.", "See chapter 8.1.")
def links(reading, said):
    changed = {change.pollutant for change in reading.comparison.changes if change.category == reading.category}
    require(changed and set(said.pollutants or ()) <= changed, f"only {sorted(changed)} have changed")
