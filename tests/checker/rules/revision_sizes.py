"""The largest recalculations of a category, and their causes."""

import re
from collections import defaultdict

from checker.cells import NOISE, amount, is_number, percent_change
from checker.effects import source_state, split
from checker.inventory import fuels
from checker.patterns import clause, rule
from checker.printed import bracketed, check_amount, check_percent, check_ranking, require, require_equal

CAUSES = {
    "the revised amount of activity": ("activity",),
    "the revised mix of sources": ("mix",),
    "revised activity data": ("activity", "mix"),
    "revised emission factors": ("factors",),
    "revised reported figures": ("reported",),
    "figures that only one of the two submissions gives": ("sources",),
    "the re-allocation": ("moved",),
}


def check_difference(text, before, after, year, net):
    """Checks '+0.5 kt, +4.81%'. `net` is the change without the sources that were merely rounded."""
    absolute, _, relative = text.partition(", ")
    previous = amount(before[year])
    check_amount(absolute, net, after.unit, max(before.decimals, after.decimals))
    if relative:
        require(previous and is_number(after[year]), "this change has no percentage")
        check_percent(relative, percent_change(previous, previous + net))


def compared_series(reading, pollutant):
    """The previous and current series of the subject's emissions or activity, and their changes."""
    subject = reading.subject
    if pollutant:
        series = [subject.earlier_emissions(pollutant), subject.emissions(pollutant)]
    else:
        rows = [fuels(held) or held for held in (subject.earlier_activity, subject.activity)]
        require(all(rows), "there is no activity to compare")
        series = [side.activity_sum(held) for side, held in zip(reading.comparison.sides, rows, strict=True)]
    return *series, [change for change in subject.changes if change.pollutant == (pollutant or "")]


OPENING = (
    "{The|Among the revised figures, the|Taking all this together, the|Taking all this together for the revised years, "
    "the}"
)


@rule(
    OPENING
    + " change in [<pollutant:pollutant> ]{emissions|activity} is <size:amount>[ (<percent:percent>)] in <year:year>.",
    on=("chapter",),
)
def only_change(reading, said):
    said.items = f"{said.year} ({', '.join(filter(None, (said.size, said.percent)))})"
    largest_changes(reading, said)


@rule(
    OPENING + " [<largest:largest> ]{change|changes} in "
    "[<pollutant:pollutant> ]{emissions|activity} <verb:is|are|include those> in <items:text>.",
    on=("chapter",),
)
def largest_changes(reading, said):
    before, after, changes = compared_series(reading, said.pollutant)
    items = {int(year): text for year, text in bracketed(said.items)}
    reading.topic = (said.pollutant, next(iter(items)))
    revised = {change.year for change in changes if change.kind == "revised" or change.is_renaming}
    if reading.subject.part is None:
        revised |= {change.year for change in changes if change.is_inner_move}
    others = {change.year for change in changes if change.kind != "revised" and change.amount}
    withheld = reading.comparison.undisclosed(said.pollutant)
    others |= {year for category, year in withheld if category == reading.category}
    nets = {year: sum(change.amount for change in changes if change.year == year) for year in revised | others}
    sizes = {}
    for year, net in nets.items():
        if abs(net) > NOISE * after.sizes[year] and "C" not in (before[year], after[year]):
            sizes[year] = abs(net)
    if reading.says("Among the revised figures") or reading.says("together for the revised years"):
        # A year with a revision and a change of another kind may count as either.
        sizes = {
            year: size for year, size in sizes.items() if year in revised and (year in items or year not in others)
        }
    check_ranking(list(items), sizes, slack=after.numbers.abs().max() * 1e-12)
    for year, text in items.items():
        check_difference(text, before, after, year, nets[year])
    if not said.largest:
        require_equal(set(items), set(sizes), "years that changed")


@rule("Sums with a source that only one submission estimates: <years:years>.")
def uneven_sums(reading, said):
    require(reading.table, "there is no table above")
    is_activity = "activity" in reading.caption
    years = set()
    for change in reading.subject.changes:
        if change.kind in ("first-estimated", "no-longer-estimated") and is_activity != bool(change.pollutant):
            before, after, _ = compared_series(reading, change.pollutant)
            if is_number(before[change.year]) and is_number(after[change.year]):
                years.add(change.year)
    require(said.years <= years, f"that holds only for {sorted(years)}")


def causes_of(reading, year):
    require(reading.topic and reading.topic[0], "no change of emissions has been named")
    pollutant, largest_year = reading.topic
    require_equal(year, largest_year, "year of the largest change")
    comparison = reading.comparison
    before, after, changes = compared_series(reading, pollutant)
    changes = [change for change in changes if change.year == year]
    states = {}
    for member in (before.members.keys() - comparison.moved.values()) | after.members.keys():
        if any(change.is_host and change.member == member for change in changes):
            continue
        earlier = source_state(comparison.previous, comparison.moved.get(member, member), pollutant, year)
        states[member[1]] = (earlier, source_state(comparison.current, member, pollutant, year))
    effects, _ = split(states)
    by_kind = defaultdict(float)
    for change in changes:
        by_kind[change.kind] += change.amount
    effects["sources"] = by_kind["first-estimated"] + by_kind["no-longer-estimated"] + by_kind["key-changed"]
    effects["moved"] = by_kind["moved-away"] + by_kind["moved-here"]
    effects["reported"] = by_kind["revised"] - effects["activity"] - effects["mix"] - effects["factors"]
    return effects, after


def check_rest(effects, series, year):
    for cause, size in effects.items():
        require(abs(size) <= 1e-5 * series.sizes[year], f"{cause} makes {size:.6g} and is not named")


@rule("Of the change in <year:year>, <parts:text>.")
def causes(reading, said):
    effects, series = causes_of(reading, said.year)
    for text in re.split(", | and ", said.parts):
        part = clause(text, "<size:amount> [is due ]to <cause:" + "|".join(CAUSES) + ">")
        check_amount(part.size, sum(effects.pop(cause, 0.0) for cause in CAUSES[part.cause]), series.unit)
    check_rest(effects, series, said.year)


@rule("The change in <year:year> is due to the revised mix of sources.")
def mix_alone(reading, said):
    effects, series = causes_of(reading, said.year)
    require(effects.pop("mix"), "the mix is the same")
    check_rest(effects, series, said.year)
