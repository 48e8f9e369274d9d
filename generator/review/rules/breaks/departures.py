"""The moves of categories and totals that are large enough to matter."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from math import inf, log10
from typing import NamedTuple

import numpy as np

from generator.model.categories import TOTAL
from generator.model.cells import Floats, Mask
from generator.model.keys import KEY_NAMES
from generator.model.series import SeriesId
from generator.review.rules.breaks.course import Course
from generator.review.rules.breaks.movement import FEWEST_YEARS, LONGEST_SPIKE, Move, Movement

# Shares of the total. Nothing below the first is looked at.
LEAST_WEIGHT = 0.005
_WEIGHT_OF_A_SPIKE = 0.01
# For a lasting step: from which ratio on, which weight is enough.
_WEIGHTS_OF_A_STEP = ((100, LEAST_WEIGHT), (10, 0.01), (2, 0.03), (1.5, 0.1))
# The same for a step that is only the steepest part of a curve.
_WEIGHTS_ON_A_CURVE = ((100, LEAST_WEIGHT), (4, 0.1), (2, 0.25))
_WEIGHT_OF_AN_END = 0.1
# In powers of ten.
_NEAR_A_POWER = 0.1


class Shape(StrEnum):
    STEP = "step"
    SPIKE = "spike"
    HOLE = "hole"


class Source(NamedTuple):
    id: SeriesId
    amounts: Floats
    is_hidden: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class Departure:
    """One series where it stands apart. Columns are those of the course."""

    course: Course
    category: str
    shape: Shape
    years: tuple[int, ...]
    # The column that is furthest off, and those of the last figure before it and, unless it lasts, the first after.
    column: int
    before: int
    after: int | None
    found: float
    expected: float
    # Whether the step leads into the series' last year, so that nobody knows yet if it lasts.
    is_newest: bool
    is_on_a_curve: bool
    # Where the figures are those of only one of the category's sources.
    source: Source | None = None

    @property
    def amounts(self) -> Floats:
        if self.source:
            return self.source.amounts
        if self.category == TOTAL:
            return self.course.total
        amounts: Floats = self.course.amounts[self.course.row_of[self.category]]
        return amounts

    @property
    def is_hidden(self) -> bool:
        return self.category in self.course.hidden or bool(self.source and self.source.is_hidden)

    @property
    def is_short(self) -> bool:
        """Whether it ends within a few years, or may still do so."""
        if self.shape == Shape.STEP:
            return self.is_newest
        return len(self.years) <= LONGEST_SPIKE

    @cached_property
    def of_the_total(self) -> "Departure":
        """What the total does in the same years."""
        total = self.course.total
        around = [self.before] if self.after is None else [self.before, self.after]
        found, expected = float(total[self.column]), float(total[around].mean())
        return replace(self, category=TOTAL, source=None, found=found, expected=expected)

    @property
    def pollutant(self) -> str:
        return self.course.pollutant

    @property
    def year(self) -> int:
        return self.course.years[self.column]

    @property
    def excess(self) -> float:
        return self.found - self.expected

    @property
    def ratio(self) -> float:
        """1 or more, whichever the direction."""
        smaller, larger = sorted((self.found, self.expected))
        return larger / smaller if smaller else inf

    @property
    def power(self) -> int:
        """The power of ten by which it is off, or 0."""
        if self.ratio == inf:
            return 0
        exponent = log10(self.ratio)
        if abs(exponent - round(exponent)) > _NEAR_A_POWER or round(exponent) not in (1, 2, 3, 6, 9):
            return 0
        return round(exponent) if self.excess > 0 else -round(exponent)

    @property
    def suggests_a_slip(self) -> bool:
        """Of the unit or the decimal point. On a steep curve, a factor of ten or a hundred is chance."""
        return abs(self.power) >= 3 or bool(self.power and (self.is_newest or not self.is_on_a_curve))

    @cached_property
    def effect(self) -> float:
        """Against the total as the years around suggest it, which for a step is that of the year before."""
        total = self.course.total_for(self.category)
        reference = total[self.before]
        if self.after is not None:
            reference = min(reference, total[self.after])
        return abs(self.excess) / float(reference or total[self.column])

    def key_in(self, column: int) -> str:
        if self.category == TOTAL:
            return ""
        return KEY_NAMES[int(self.course.cells.key[self.course.row_of[self.category], column])]

    @property
    def weighs(self) -> bool:
        if self.shape != Shape.STEP or (self.is_newest and not self.is_on_a_curve):
            return self.effect >= _WEIGHT_OF_A_SPIKE
        if self.is_on_a_curve and self.ratio == inf:
            # Every decline that ends in nothing has a last step without a ratio.
            return self.effect >= _WEIGHT_OF_AN_END
        weights = _WEIGHTS_ON_A_CURVE if self.is_on_a_curve else _WEIGHTS_OF_A_STEP
        return any(self.ratio >= ratio and self.effect >= weight for ratio, weight in weights)


def departures_of_categories(course: Course) -> Iterator[Departure]:
    """Light ones too: they may be the other half of a heavy one."""
    for row in np.flatnonzero(course.shares.max(axis=1) >= LEAST_WEIGHT / 2).tolist():
        yield from departures_of_series(course, course.ids[row].category, course.amounts[row], course.telling[row])


def departures_of_total(course: Course) -> Iterator[Departure]:
    """Only by what categories do that are known on both sides: a first estimate is no rise."""
    if len(course.ids) == 1:
        return
    for departure in departures_of_series(course, TOTAL, course.total, course.total > 0):
        columns = [departure.before, departure.column]
        amounts = course.amounts[np.all(course.known[:, columns], axis=1)][:, columns].sum(axis=0)
        if (amounts[1] - amounts[0]) / departure.excess >= 0.5:
            yield departure


def departures_of_series(course: Course, category: str, amounts: Floats, telling: Mask) -> Iterator[Departure]:
    columns: list[int] = np.flatnonzero(telling).tolist()
    if len(columns) < FEWEST_YEARS:
        return
    movement = Movement([course.years[column] for column in columns], amounts[columns].tolist())
    for move in movement.moves():
        found = float(amounts[columns[move.worst]])
        yield Departure(
            course=course,
            category=category,
            shape=_shape(move, found),
            years=tuple(course.years[column] for column in columns[move.first : move.last + 1]),
            column=columns[move.worst],
            before=columns[move.first - 1],
            after=columns[move.last + 1] if move.comes_back else None,
            found=found,
            expected=move.expected,
            is_newest=move.first == len(columns) - 1,
            is_on_a_curve=not move.comes_back and movement.is_on_a_curve(move.first),
        )


def _shape(move: Move, found: float) -> Shape:
    if not move.comes_back:
        return Shape.STEP
    return Shape.SPIKE if found else Shape.HOLE
