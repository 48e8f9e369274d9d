"""Where one series leaves its own usual movement: for good, or for some years."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, inf, log, sqrt
from statistics import median

FEWEST_YEARS = 4
# A move is odd from this many times the usual one,
_TIMES_USUAL = 5
# but never below this ratio, however smooth the series is,
_LEAST_MOVE = log(1.2)
# and from this ratio on even in a restless one.
_ALWAYS_ODD = log(8)
# The usual movement is that of so many steps on either side.
_STEPS_AROUND = 5
# The way back may be this much less odd than the way out.
_WAY_BACK = 0.6
# What may be left of an excursion after its end, as a share of it.
_LEFT_OVER = 0.5
# Beyond this, only moves that cancel almost exactly belong together.
LONGEST_SPIKE = 3
_LEFT_OVER_OF_A_LONG_ONE = 0.15
_LEAST_LONG_MOVE = log(5)


@dataclass(frozen=True, kw_only=True)
class Move:
    """Positions in the series. From `first` to `last` it stands apart from the figure before `first`."""

    first: int
    last: int
    comes_back: bool
    # The position that is furthest off, and what the years around it suggest there.
    worst: int
    expected: float


class Movement:
    """The amounts are positive, or zero where the series adds nothing."""

    def __init__(self, years: Sequence[int], amounts: Sequence[float]) -> None:
        self._years = years
        self._amounts = amounts
        # By the position that a step leads to: its logarithm for one year, where both ends have an amount.
        self._rates: dict[int, float] = {}
        for at in range(1, len(amounts)):
            if amounts[at - 1] > 0 and amounts[at] > 0:
                self._rates[at] = (log(amounts[at]) - log(amounts[at - 1])) / self._gap(at)
        self._surprises = {at: self._surprise(at) for at in range(1, len(amounts))}

    def moves(self) -> list[Move]:
        odd = [at for at in self._surprises if self._oddness(at) >= 1]
        moves = []
        taken: set[int] = set()
        for start, end in self._excursions(odd):
            if taken.isdisjoint((start, end)):
                taken.update((start, end))
                moves.append(self._excursion(start, end))
        for at in odd:
            if at not in taken:
                moves.append(Move(first=at, last=at, comes_back=False, worst=at, expected=self._amounts[at - 1]))
        return moves

    def usual(self, at: int) -> float:
        """The size of a year's change around this step, as a logarithm."""
        return median([abs(rate) for rate in self._rates_around(at)] or [0.0])

    def is_on_a_curve(self, at: int) -> bool:
        """Whether the step beside it, on its higher side, goes the same way and at least half as far."""
        change = self._amounts[at] - self._amounts[at - 1]
        beside = at + 1 if change > 0 else at - 1
        if not 0 < beside < len(self._amounts):
            return False
        change_beside = self._amounts[beside] - self._amounts[beside - 1]
        return change_beside / self._gap(beside) / (change / self._gap(at)) >= 0.5

    def _gap(self, at: int) -> int:
        return self._years[at] - self._years[at - 1]

    def _rates_around(self, at: int) -> list[float]:
        """Without the steps right beside it, if there are enough others: one of them may be the way back."""
        around = [other for other in range(at - _STEPS_AROUND, at + _STEPS_AROUND + 1) if other in self._rates]
        apart = [self._rates[other] for other in around if abs(other - at) > 1]
        if len(apart) >= 3:
            return apart
        rates = sorted((self._rates[other] for other in around if other != at), key=abs)
        return rates[:-1] or rates

    def _surprise(self, at: int) -> float:
        """The step without the trend around it. A series that merely stops moving surprises nobody."""
        if at not in self._rates:
            change = self._amounts[at] - self._amounts[at - 1]
            return change * inf if change else 0.0
        rate = self._rates[at]
        if abs(rate) * self._gap(at) < _WAY_BACK * _LEAST_MOVE:
            return 0.0
        trend = median(self._rates_around(at) or [0.0])
        if trend * rate > 0:
            rate = rate - trend if abs(rate) > abs(trend) else 0.0
        return rate * self._gap(at)

    def _oddness(self, at: int) -> float:
        """1 at the threshold."""
        size = abs(self._surprises[at])
        if size < _WAY_BACK * _LEAST_MOVE:
            return 0.0
        rates = self._rates_around(at) or [0.0]
        trend = median(rates)
        scatter = median(abs(rate - trend) for rate in rates)
        usual = max(scatter, self.usual(at) / 2)
        threshold = max(_LEAST_MOVE, min(_TIMES_USUAL * usual, _ALWAYS_ODD))
        # More can happen between years that lie far apart.
        return size / min(threshold * self._gap(at), max(threshold, _ALWAYS_ODD) * sqrt(self._gap(at)))

    def _excursions(self, odd: list[int]) -> list[tuple[int, int]]:
        """Pairs of steps that cancel, the shortest first and then those that cancel best."""
        steps = [at for at in self._surprises if self._oddness(at) >= _WAY_BACK]
        found = []
        for start in steps:
            for end in steps:
                if start < end and (start in odd or end in odd):
                    left_over = self._left_over(start, end)
                    if left_over is not None:
                        found.append((end - start, left_over, start, end))
        return [(start, end) for _, _, start, end in sorted(found)]

    def _left_over(self, start: int, end: int) -> float | None:
        """None unless the second step undoes the first."""
        out, back = self._surprises[start], self._surprises[end]
        if out * back >= 0 or abs(out) == inf != abs(back) or abs(back) == inf != abs(out):
            return None
        inside = self._amounts[start:end]
        if out == -inf:
            return None if any(inside) else 0.0
        if out == inf:
            # Years between two without anything are a short life, and no slip, unless they are few.
            return 1.0 if all(inside) and end - start <= LONGEST_SPIKE else None
        size = max(abs(out), abs(back))
        left_over = abs(out + back) / size
        if end - start <= LONGEST_SPIKE:
            return left_over if left_over <= _LEFT_OVER else None
        return left_over if size >= _LEAST_LONG_MOVE and left_over <= _LEFT_OVER_OF_A_LONG_ONE else None

    def _excursion(self, start: int, end: int) -> Move:
        expected = {at: self._between(start - 1, end, at) for at in range(start, end)}
        worst = max(expected, key=lambda at: abs(self._amounts[at] - expected[at]))
        if end - start > LONGEST_SPIKE:
            # Far from both ends, the line between them says little.
            worst = start
        return Move(first=start, last=end - 1, comes_back=True, worst=worst, expected=expected[worst])

    def _between(self, before: int, after: int, at: int) -> float:
        low, high = self._amounts[before], self._amounts[after]
        if not (low and high):
            return 0.0
        way = (self._years[at] - self._years[before]) / (self._years[after] - self._years[before])
        return exp(log(low) + way * (log(high) - log(low)))
