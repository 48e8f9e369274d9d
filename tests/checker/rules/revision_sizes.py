"""The largest recalculations of a category, and their causes."""

import re
from collections import defaultdict

from checker.cells import NOISE, amount, is_number, percent_change
from checker.effects import source_state, split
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
    """The previous and current series of the category's emissions or activity, and their changes."""
    comparison = reading.comparison
    sides = (comparison.previous, comparison.current)
    if pollutant:
        series = [side.category(reading.category, pollutant) for side in sides]
        changes = [change for change in comparison.changes if change.pollutant == pollutant]
    else:
        rows = [side.fuels(reading.category) or side.activity_rows(reading.category) for side in sides]
        require(all(rows), "there is no activity to compare")
        series = [side.activity_sum(held) for side, held in zip(sides, rows, strict=True)]
        changes = comparison.activity
    return *series, [change for change in changes if change.category == reading.category]


@rule(
    "{The|Among the revised figures, the} [<largest:largest> ]{change|changes} in "
    "[<pollutant:pollutant> ]{emissions|activity} <verb:is|are|include those> in <items:text>.",
    on=("chapter",),
)
def largest_changes(reading, said):
    before, after, changes = compared_series(reading, said.pollutant)
    items = {int(year): text for year, text in bracketed(said.items)}
    reading.topic = (said.pollutant, next(iter(items)))
    revised = {change.year for change in changes if change.kind == "revised"}
    others = {change.year for change in changes if change.kind != "revised" and change.amount}
    withheld = reading.comparison.undisclosed(said.pollutant)
    others |= {year for category, year in withheld if category == reading.category}
    nets = {year: sum(change.amount for change in changes if change.year == year) for year in revised | others}
    sizes = {}
    for year, net in nets.items():
        if abs(net) > NOISE * after.sizes[year] and "C" not in (before[year], after[year]):
            sizes[year] = abs(net)
    if reading.says("Among the revised figures"):
        # A year with a revision and a change of another kind may count as either.
        sizes = {
            year: size for year, size in sizes.items() if year in revised and (year in items or year not in others)
        }
    check_ranking(list(items), sizes, slack=after.numbers.abs().max() * 1e-12)
    for year, text in items.items():
        check_difference(text, before, after, year, nets[year])
    if not said.largest:
        require_equal(set(items), set(sizes), "years that changed")


def causes_of(reading, year):
    require(reading.topic and reading.topic[0], "no change of emissions has been named")
    pollutant, largest_year = reading.topic
    require_equal(year, largest_year, "year of the largest change")
    comparison = reading.comparison
    before, after, changes = compared_series(reading, pollutant)
    changes = [change for change in changes if change.year == year]
    states = {}
    for member in (before.members.keys() - comparison.moved.values()) | after.members.keys():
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
