"""One series over the years, and the changes between its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import cached_property, lru_cache
from math import isnan

import numpy as np

from generator.model.cells import Cells, Indices, Mask, differs
from generator.model.errors import refusal
from generator.model.keys import KEY_NAMES, Key, Mark
from generator.model.series import SeriesId
from generator.model.units import unit_ratio


@dataclass(frozen=True, slots=True)
class Figure:
    """One cell: a number, a notation key, or neither."""

    year: int | None = None
    number: float | None = None
    key: str = ""
    marks: int = 0

    @property
    def is_missing(self) -> bool:
        return self.number is None and not self.key


class Direction(StrEnum):
    UP = "up"
    DOWN = "down"
    SAME = "same"
    # The two figures cannot be compared.
    UNKNOWN = ""


@dataclass(frozen=True, slots=True)
class Change:
    """From one figure of a series to another."""

    start: Figure
    end: Figure
    direction: Direction = Direction.UNKNOWN
    absolute: float | None = None
    # None where the start is zero. Against a negative start, a rise is still positive.
    percent: float | None = None


def change_between(start: Figure, end: Figure) -> Change:
    if start.number is None or end.number is None:
        return Change(start, end)
    if not differs(start.number, end.number):
        return Change(start, end, Direction.SAME, 0.0, 0.0)
    absolute = end.number - start.number
    direction = Direction.UP if absolute > 0 else Direction.DOWN
    if start.number == 0:
        return Change(start, end, direction, absolute)
    return Change(start, end, direction, absolute, absolute / abs(start.number) * 100)


def share_in_percent(part: float | None, whole: float | None) -> float | None:
    if part is None or not whole:
        return None
    return part / whole * 100


@dataclass(frozen=True, kw_only=True, eq=False)
class Timeline:
    cells: Cells
    axis: tuple[int, ...]
    unit: str
    # Statements about the series begin no earlier.
    base_year: int
    # None for a series that is derived for a page, such as an implied factor.
    id: SeriesId | None = None

    def __getitem__(self, year: int | None) -> Figure:
        if year not in self.axis:
            return Figure(year)
        column, cells = self.axis.index(year), self.cells
        number, marks = cells.value.item(column), cells.marks.item(column)
        if isnan(number):
            return Figure(year, None, KEY_NAMES[cells.key.item(column)], marks)
        return Figure(year, number, "", marks)

    def at(self, years: Sequence[int]) -> Cells:
        """Its cells in these years, missing where it has no such year."""
        if tuple(years) == self.axis:
            return self.cells
        columns, absent = _columns(self.axis, tuple(years))
        cells = self.cells[columns]
        if absent.size:
            cells[absent] = Cells.missing(1)
        return cells

    def years_where(self, mask: Mask) -> list[int]:
        return [self.axis[column] for column in mask.nonzero()[0].tolist()]

    @cached_property
    def years(self) -> list[int]:
        """Those with a number or a key."""
        return self.years_where(self.cells.is_given)

    @cached_property
    def usable_years(self) -> list[int]:
        """The years with a number from the base year on. Incomplete sums are left out, unless they are the rule."""
        usable = self.cells.is_number
        if not self.has_numbers:
            # A hidden series keeps its years.
            usable = self.cells.key == Key.C
        complete = usable & (self.cells.marks & Mark.INCOMPLETE == 0)
        if 2 * complete.sum() >= usable.sum():
            usable = complete
        found = self.years_where(usable)
        return [year for year in found if year >= self.base_year] or found

    @cached_property
    def points(self) -> dict[int, float]:
        """The numbers that statements about the series rest on."""
        if not self.has_numbers:
            return {}
        values = dict(zip(self.axis, self.cells.value.tolist(), strict=True))
        return {year: values[year] for year in self.usable_years}

    @cached_property
    def has_numbers(self) -> bool:
        return bool(self.cells.is_number.any())

    @property
    def is_confidential(self) -> bool:
        return bool((self.cells.key == Key.C).any())

    @property
    def is_constant(self) -> bool:
        """The same number or key in all its years."""
        if not self.has_numbers:
            return len(self.keys) == 1
        numbers = self.cells.value[self.cells.is_number]
        return not self.keys and bool((numbers == numbers[0]).all())

    @property
    def keys(self) -> list[str]:
        return [KEY_NAMES[key] for key in sorted(set(self.cells.key.tolist())) if key]

    @property
    def first(self) -> Figure:
        """In the base year, or the first year after it that has a number."""
        return self[min(self.points or self.years, default=None)]

    @property
    def latest(self) -> Figure:
        """In the last year that has a key or a complete number."""
        keyed = self.years_where(self.cells.key != 0)
        return self[max([*self.points, *keyed], default=None)]

    @property
    def highest(self) -> Figure:
        if not self.points:
            return self.latest
        return self[max(self.points, key=self.points.__getitem__)]

    @property
    def lowest(self) -> Figure:
        if not self.points:
            return self.latest
        return self[min(self.points, key=self.points.__getitem__)]

    def change(self, since: int | None, until: int | None) -> Change:
        return change_between(self[since], self[until])

    def to(self, unit: str) -> "Timeline":
        if unit == self.unit:
            return self
        return replace(self, cells=self.cells.scaled(ratio_between(self.unit, unit)), unit=unit)

    def share_of(self, whole: "Timeline") -> "Timeline":
        """In percent, year by year."""
        part, of = self.to(whole.unit).cells, whole.at(self.axis)
        with np.errstate(all="ignore"):
            value = np.where(of.value != 0, part.value / of.value * 100, np.nan)
        key = np.where((of.key == Key.C) & part.is_number, np.uint8(Key.C), part.key)
        return replace(self, cells=Cells(value, key, part.marks | of.marks), unit="%")


def ratio_between(source: str, target: str) -> Fraction:
    ratio = unit_ratio(str(source), str(target))
    if ratio is None:
        raise refusal(f"the unit '{source}' does not fit '{target}'", "Use a unit that measures the same thing.")
    return ratio


@lru_cache(maxsize=256)
def _columns(axis: tuple[int, ...], years: tuple[int, ...]) -> tuple[Indices, Indices]:
    """Where the years are on an axis, and which of them are not on it."""
    column_of = {year: column for column, year in enumerate(axis)}
    columns = np.array([column_of.get(year, -1) for year in years], np.intp)
    return columns, np.flatnonzero(columns < 0)
