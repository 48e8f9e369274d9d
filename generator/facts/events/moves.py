"""What one series did in the years of an event, whoever is concerned."""

from collections.abc import Iterator
from itertools import combinations
from math import inf
from statistics import median

from generator.calc.figures import Change, Direction
from generator.calc.timeline import Timeline
from generator.model.keys import Mark

# In percent. Anything less is no step.
LEAST_STEP = 1
# A step is dwarfed by one of this many times its size.
DWARFS = 3
# A step stands out if it is this many times the usual one.
_STANDS_OUT = 1.5
_FEWEST_USUAL_STEPS = 3
# The step before a rebound is at least this many percent, and this many times the usual one.
_DIP_PERCENT = 5
_DIP_TIMES = 2
# In years.
LONGEST_DIP = 3
# A rebound may go this far beyond what was lost.
_OVERSHOOT = 1.5
_SIGNS = {Direction.UP: 1, Direction.DOWN: -1}


def size_of(change: Change) -> float:
    """In percent. A rise from zero is larger than any."""
    return inf if change.percent is None else abs(change.percent)


def is_filled(change: Change) -> bool:
    return bool((change.start.marks | change.end.marks) & Mark.FILLED)


class Moves:
    """From the year before the event to its last."""

    def __init__(self, series: Timeline, years: range) -> None:
        self._series = series
        self._years = years
        self._amounts: dict[int, float] = {}
        for year in range(years.start - 1, years.stop):
            figure = series[year]
            if figure.amount is not None and not figure.is_set_aside:
                self._amounts[year] = figure.amount
        # Those with a figure that can be compared.
        self.years = list(self._amounts)

    @property
    def has_two_years(self) -> bool:
        return len(self._amounts) > 1

    @property
    def direction(self) -> Direction:
        """In which it went furthest from where it began."""
        if not self.has_two_years:
            return Direction.UNKNOWN
        start, *later = self._amounts.values()
        furthest = max(later, key=lambda amount: abs(amount - start))
        return Direction.UP if furthest > start else Direction.DOWN

    def changes(self, direction: Direction) -> Iterator[Change]:
        """The largest first. One that only makes up for an earlier move within these years is not among them."""
        if not self.has_two_years or direction not in _SIGNS:
            return
        pairs = []
        for since, until in combinations(self._amounts, 2):
            if gain := self._gain(since, until, direction):
                pairs.append((-gain, until - since, since, until))
        for _, _, since, until in sorted(pairs):
            if change := self.change(since, until, direction):
                yield change

    def change(self, since: int, until: int, direction: Direction) -> Change | None:
        """If it is one of `changes`."""
        if not self._gain(since, until, direction):
            return None
        change = self._series.change(since, until)
        if change.direction == direction and not change.is_doubtful and size_of(change) >= LEAST_STEP:
            return change
        return None

    def _gain(self, since: int, until: int, direction: Direction) -> float:
        sign, amounts = _SIGNS[direction], self._amounts
        gain = sign * (amounts[until] - amounts[since])
        lost_before = sign * (amounts[self.years[0]] - amounts[since])
        return gain if gain > max(2 * lost_before, 0) else 0.0

    def stands_out(self, change: Change) -> bool:
        """From the ups and downs of the other years, and from their drift."""
        usual = self._usual_steps()
        if not usual:
            return True
        years = (change.end.year or 0) - (change.start.year or 0)
        drift = _SIGNS[change.direction] * median(usual) * years
        return size_of(change) > _STANDS_OUT * max(median(map(abs, usual)), drift)

    def is_a_rebound(self, change: Change, longest: int = 1) -> bool:
        """Whether it only undoes a dip or a spike of up to so many years before."""
        return any(self._undoes(change, length) for length in range(1, longest + 1))

    def _undoes(self, change: Change, length: int) -> bool:
        year = change.start.year or 0
        before = self._series.change(year - length, year)
        if before.direction not in _SIGNS or before.direction == change.direction:
            return False
        usual = median(map(abs, self._usual_steps() or [0.0]))
        if size_of(before) < max(_DIP_PERCENT, _DIP_TIMES * usual * length):
            return False
        return abs(change.absolute or 0.0) <= _OVERSHOOT * abs(before.absolute or 0.0)

    def _usual_steps(self) -> list[float]:
        """In percent, of the years outside the event. Empty if they are too few to tell."""
        points = self._series.points
        steps = []
        for year, amount in points.items():
            before = points.get(year - 1)
            if before and year not in self._years:
                steps.append((amount - before) / abs(before) * 100)
        return steps if len(steps) >= _FEWEST_USUAL_STEPS else []
