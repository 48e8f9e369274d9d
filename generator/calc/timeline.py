"""One series over the years: which of them a trend may use, and the change between any two."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import compress, filterfalse
from math import isnan

import numpy as np

from generator.calc.comparability import Coverage, is_known, is_reported_number
from generator.calc.figures import Change, Figure, change_between
from generator.calc.precision import decimals_carried
from generator.model.cells import Cells, Floats, Indices, Mask, zero_for_nan
from generator.model.errors import refusal
from generator.model.keys import KEY_NAMES, Key, Mark
from generator.model.series import SeriesId
from generator.model.units import unit_ratio

# If up to this many last years lack what the years before them have, the trend ends earlier. If more do, that is how
# the series now is, and the trend starts later.
_MOST_SHORT_LAST_YEARS = 3
# A change is doubtful if what only one of its years covers is more than this share of it.
_DOUBTFUL = 0.5


@dataclass(frozen=True, kw_only=True, eq=False)
class Timeline:
    cells: Cells
    axis: tuple[int, ...]
    unit: str
    # Statements about the series begin no earlier.
    base_year: int
    # Whether the settings insist on that year, even if it is short.
    is_base_fixed: bool = False
    # Whether NO and NA mean zero, as for emissions and activity. A factor that does not occur is not zero.
    is_an_amount: bool = False
    # None for a series that is derived for a page, such as an implied factor.
    id: SeriesId | None = None
    # None unless it is a sum whose years cover different sources.
    coverage: Coverage | None = None
    # What brings the amounts of the coverage to this series' unit; zero if nothing does.
    coverage_ratio: float = 1.0
    # For a quotient, how far the rounding of its inputs can move each year's number, as a share of it.
    relative_error: Floats | None = None

    # Cells

    def __getitem__(self, year: int | None) -> Figure:
        if year not in self._figures:
            self._figures[year] = self._figure(year)
        return self._figures[year]

    @cached_property
    def _figures(self) -> dict[int | None, Figure]:
        return {}

    def _figure(self, year: int | None) -> Figure:
        if year not in self.axis:
            return Figure(year)
        column, cells = self.axis.index(year), self.marked
        number, marks = cells.value.item(column), cells.marks.item(column)
        if isnan(number):
            return Figure(year, None, KEY_NAMES[cells.key.item(column)], marks)
        return Figure(year, number, "", marks)

    def at(self, years: Sequence[int]) -> Cells:
        """Its cells in these years, missing where it has no such year."""
        if tuple(years) == self.axis:
            return self.marked
        columns, absent = _columns(self.axis, tuple(years))
        cells = self.marked.take(columns)
        if absent.size:
            cells[absent] = Cells.missing(1)
        return cells

    @cached_property
    def marked(self) -> Cells:
        """With a mark on each number that cannot be compared with the end of the trend."""
        if self.coverage is None or not self._trend_columns:
            return self.cells
        short = is_reported_number(self.cells) & ~self.coverage.comparable[self._trend_columns[-1]]
        return Cells(self.cells.value, self.cells.key, self.cells.marks | (short * np.uint8(Mark.SHORT)))

    def years_where(self, mask: Mask) -> list[int]:
        return list(compress(self.axis, mask.tolist()))

    @cached_property
    def years(self) -> list[int]:
        """Those with a number or a key."""
        return self.years_where(self.cells.is_given)

    @cached_property
    def has_numbers(self) -> bool:
        return not all(map(isnan, self.cells.value.tolist()))

    @cached_property
    def has_amounts(self) -> bool:
        """Whether it is ever other than zero, even if that is confidential."""
        return self.is_confidential or bool(zero_for_nan(self.cells.value).any())

    @property
    def is_confidential(self) -> bool:
        return Key.C in self.cells.key.tobytes()

    @property
    def is_constant(self) -> bool:
        """The same number or key in all its years."""
        if not self.has_numbers:
            return len(self.keys) == 1
        numbers = set(filterfalse(isnan, self.cells.value.tolist()))
        return len(numbers) == 1 and not self.keys

    @property
    def keys(self) -> list[str]:
        return [KEY_NAMES[key] for key in sorted(set(self.cells.key.tolist())) if key]

    @cached_property
    def decimals(self) -> int | None:
        """No figure of the series is printed with more."""
        return decimals_carried(self.cells.value.tolist())

    # The years of its trend

    @cached_property
    def _trend_columns(self) -> list[int]:
        usable = is_reported_number(self.cells)
        if self.is_an_amount and usable.any():
            usable = is_known(self.cells)
        elif not self.has_numbers:
            # A hidden series keeps its years.
            usable = self.cells.key == Key.C
        columns = usable.nonzero()[0].tolist()
        columns = [column for column in columns if self.axis[column] >= self.base_year] or columns
        if self.coverage is None or not columns:
            return columns
        chosen = _comparable_columns(columns, self.coverage)
        if self.is_base_fixed and self.axis[columns[0]] == self.base_year and chosen[0] != columns[0]:
            return [columns[0], *chosen]
        return chosen

    @property
    def span(self) -> tuple[int, int] | None:
        """The first and the last year of its trend: from the base year on, those that cover the same sources."""
        if not self._trend_columns:
            return None
        return self.axis[self._trend_columns[0]], self.axis[self._trend_columns[-1]]

    @cached_property
    def points(self) -> dict[int, float]:
        """The amounts that statements about the series rest on."""
        if not self.has_numbers:
            return {}
        values = zero_for_nan(self.cells.value).tolist()
        return {self.axis[column]: values[column] for column in self._trend_columns}

    @cached_property
    def numbered_years(self) -> list[int]:
        """The years of its trend from the first number to the last."""
        numbered = [year for year in self.points if self[year].number is not None]
        return [year for year in self.points if numbered and numbered[0] <= year <= numbered[-1]]

    @property
    def first(self) -> Figure:
        """The first number of its trend."""
        return self[min(self.numbered_years or self.points or self.years, default=None)]

    @property
    def latest(self) -> Figure:
        """In the last year of its trend, or in a later one that has a key."""
        keyed = self.years_where(self.cells.key != 0)
        return self[max([*self.points, *keyed], default=None)]

    def extremes(self, years: Sequence[int]) -> tuple[Figure, Figure]:
        """The lowest and the highest among years of its trend. A short base year that the settings keep is neither."""
        if len(years) > 1 and self[years[0]].is_set_aside:
            years = years[1:]
        if not years:
            return self.latest, self.latest
        return self[min(years, key=self.points.__getitem__)], self[max(years, key=self.points.__getitem__)]

    def change(self, since: int | None, until: int | None) -> Change:
        """Without a direction if the two years cannot be compared."""
        start, end = self[since], self[until]
        if start.amount is None or end.amount is None:
            return Change(start, end)
        first, last = self.axis.index(since), self.axis.index(until)
        error = 0.0
        if self.relative_error is not None:
            error = abs(start.amount) * self.relative_error[first] + abs(end.amount) * self.relative_error[last]
        change = change_between(start, end, error)
        if self.coverage is None:
            return change
        if not self.coverage.comparable[first, last]:
            if self.is_base_fixed and since == self.base_year and until in self.points:
                return replace(change, is_doubtful=True)
            return Change(start, end)
        one_sided = (self.coverage.lacking[first, last] + self.coverage.lacking[last, first]) * self.coverage_ratio
        # A source that is NO in one year and unknown in the other shows its size only in the years between.
        between = slice(min(first, last), max(first, last))
        lacks_much = self.coverage.short[[first, last], between].any()
        return replace(change, is_doubtful=bool(lacks_much or one_sided > _DOUBTFUL * abs(change.absolute or 0.0)))

    # Derived series

    def to(self, unit: str) -> "Timeline":
        if unit == self.unit:
            return self
        ratio = ratio_between(self.unit, unit)
        return replace(self, cells=self.cells.scaled(ratio), unit=unit, coverage_ratio=self.coverage_ratio * ratio)

    def share_of(self, whole: "Timeline") -> "Timeline":
        """In percent, year by year. There is none where the whole is short or the part is not reported."""
        part, of = self.to(whole.unit).cells, whole.at(self.axis)
        has_share = is_reported_number(part) & (of.value != 0) & (of.marks & Mark.SHORT == 0)
        with np.errstate(all="ignore"):
            value = np.where(has_share, part.value / of.value * 100, np.nan)
        key = np.where((of.key == Key.C) & part.is_number, np.uint8(Key.C), part.key)
        marks = np.where(np.isnan(value), 0, part.marks | of.marks).astype(np.uint8)
        return replace(
            self, cells=Cells(value, key, marks), unit="%", coverage_ratio=0.0, is_base_fixed=False, is_an_amount=False
        )


def _comparable_columns(columns: list[int], coverage: Coverage) -> list[int]:
    """The last one that will do for an end, with those before it that cover the same sources."""

    def ending_in(end: int) -> list[int]:
        return [column for column in columns if column <= end and coverage.comparable[column, end]]

    chosen = ending_in(columns[-1])
    for end in reversed(columns[-1 - _MOST_SHORT_LAST_YEARS : -1]):
        are_later_ones_short = all(coverage.short[column, end] for column in columns if column > end)
        if are_later_ones_short and len(ending_in(end)) > len(chosen):
            chosen = ending_in(end)
    return chosen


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
