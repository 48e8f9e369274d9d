"""The categories with the largest rises and falls, and those that the ranking leaves out."""

from checker.patterns import clause, rule
from checker.printed import (
    DIRECTIONS,
    bracketed,
    categories_of,
    check_amount,
    check_ranking,
    code_of,
    require,
    require_equal,
)
from checker.ranking import Ends
from checker.rules.trends import check_period

UNRANKED = (
    "leaves out <count:count> {categories|sectors}, whose figures for these two years cannot be compared",
    "leaves out <names:text>, whose figures for these two years cannot be compared",
)
ELSEWHERE = "the emissions of <names:text> are included elsewhere (IE), so they are part of another change"


@rule(
    "Between <start:year> and <end:year>, the largest <noun:fall|falls|rise|rises> {was|were} in <items:text>[; this ranking <more:text>].",
    "The largest <noun:fall|falls|rise|rises> {was|were} in <items:text>[; this ranking <more:text>].",
    on=("trend",),
)
def movers(reading, said):
    total = reading.emissions(reading.pollutant)
    if said.start:
        check_period(total, said.start, said.end)
    ends = Ends(reading.inventory, reading.pollutant)
    changes = {code: change for code, change in ends.changes.items() if not reading.is_hidden(code)}
    sign = 1 if DIRECTIONS[said.noun] == "up" else -1
    sizes = {code: change * sign for code, change in changes.items() if change * sign > 0}
    items = {}
    for name, text in bracketed(said.items):
        host, _, guests = name.partition(" together with ")
        items[code_of(host)] = text
        require_equal(categories_of(guests) if guests else None, ends.joint.get(code_of(host)), "ranked together")
    check_ranking(list(items), sizes)
    for code, text in items.items():
        check_amount(text, changes[code], total.unit, ends.parts[code].decimals)
    floor = max(map(abs, changes.values())) / 10 * (1 + 1e-9)
    require(len(items) >= min(3, sum(size > floor for size in sizes.values())), "the list is too short")
    require(not ends.left_out or reading.says("this ranking leaves out"), f"{sorted(ends.left_out)} are left out")
    if said.more:
        left_out, _, included = said.more.partition("; in one of them, ")
        unranked(reading, clause(left_out, *UNRANKED))
        if included:
            counted_elsewhere(reading, clause(included, ELSEWHERE))


def unranked(reading, said):
    """Those with a number in one of the two years must be named, and others may be."""
    ends = Ends(reading.inventory, reading.pollutant, by_row=reading.kind == "key-categories")
    needed = ends.left_out
    allowed = ends.incomparable | {code for code in ends.parts if reading.is_hidden(code)}
    if said.count:
        require(len(needed) <= said.count <= len(allowed), f"they are {sorted(needed)}")
    else:
        require(needed <= categories_of(said.names) <= allowed, f"they are {sorted(needed)}")


def counted_elsewhere(reading, said):
    total = reading.emissions(reading.pollutant)
    for code in categories_of(said.names):
        members = reading.inventory.category(code, reading.pollutant).members.values()
        switches = [(cells.get(total.start) == "IE") != (cells.get(total.end) == "IE") for cells in members]
        require(any(switches), f"{code} is not IE in one of the two years")
