"""Between which two of its years an event is told."""

from collections.abc import Callable
from itertools import pairwise

from generator.calc.figures import Change, Direction
from generator.facts.events.moves import Moves

# Of the largest move. One year that makes this much stands for it, and so do the event's own years.
_NEARLY_ALL = 0.9
# Of the mean yearly move. A first or last year with less is noise.
_NOISE = 0.1


def telling_change(
    moves: Moves, direction: Direction, amount_of: Callable[[int, int], float], fits: Callable[[Change], bool]
) -> Change | None:
    """The largest that fits, unless chance has set its ends. `amount_of` gives the event's part of a move."""
    largest = next(filter(fits, moves.changes(direction)), None)
    if largest is None or len(moves.years) == 2:
        return largest
    years = [year for year in moves.years if (largest.start.year or 0) <= year <= (largest.end.year or 0)]
    whole = amount_of(years[0], years[-1])
    shares = {pair: amount_of(*pair) / whole for pair in pairwise(years)}
    weighty = [pair for pair, share in shares.items() if share >= _NOISE / len(shares)]
    if not weighty:
        return largest
    steepest = max(shares, key=shares.__getitem__)
    for since, until in (steepest, (moves.years[0], moves.years[-1]), (weighty[0][0], weighty[-1][1])):
        change = moves.change(since, until, direction)
        if change and fits(change) and amount_of(since, until) / whole >= _NEARLY_ALL:
            return change
    return largest
