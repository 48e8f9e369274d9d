"""One series in two submissions."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.delta import Delta, RecalculationKind
from generator.calc.precision import decimals_carried
from generator.calc.timeline import Timeline
from generator.facts.stand_ins import stands_in
from generator.model.cells import Cells, Floats, Mask, differs, zero_for_nan
from generator.model.keys import Key, Mark
from generator.model.series import SeriesId

# A year is named among the largest changes if its change is at least this share of the largest.
_COMPARABLE = 0.5
_MOST_YEARS = 2


@dataclass(frozen=True, eq=False)
class Compared:
    comparison: Comparison
    id: SeriesId
    delta: Delta
    # The years whose change is only a move, or of a kind that may not be told.
    unranked: Mask | None = None

    @property
    def unit(self) -> str:
        return self.comparison.current.timeline(self.id).unit

    @cached_property
    def previous(self) -> Timeline:
        """Without the digits that only rounding changed, so that the two sides show their difference."""
        return self._timeline(replace(self.delta.previous, value=self.delta.aligned), self.unit)

    @cached_property
    def current(self) -> Timeline:
        return self._timeline(self.delta.current, self.unit)

    @cached_property
    def absolute(self) -> Timeline:
        return self._timeline(self._change(self.delta.absolute), self.unit)

    @cached_property
    def relative(self) -> Timeline:
        return self._timeline(self._change(self.delta.relative), "%")

    def _timeline(self, cells: Cells, unit: str) -> Timeline:
        base_year = self.comparison.current.base_year()
        return Timeline(cells=cells, axis=self.comparison.years, unit=unit, base_year=base_year)

    def _change(self, values: Floats) -> Cells:
        previous, current = self.delta.previous, self.delta.current
        hidden = (previous.key == Key.C.value) | (current.key == Key.C.value)
        marks = (previous.marks | current.marks) & ~np.uint8(Mark.UNREPORTED.value)
        values = np.where(self._agrees_by_stand_in, np.nan, values)
        return Cells(values, hidden * np.uint8(Key.C.value), marks)

    @cached_property
    def _stands_in(self) -> Mask:
        return stands_in(self.delta.previous.marks | self.delta.current.marks) & self.delta.compared

    @property
    def has_stand_ins(self) -> bool:
        return bool(self._stands_in.any())

    @property
    def _agrees_by_stand_in(self) -> Mask:
        agrees: Mask = self._stands_in & (self.delta.absolute == 0)
        return agrees

    @cached_property
    def unproven_years(self) -> list[int]:
        """Those in which both sides agree in a figure that only stands in. They have no change, not one of zero."""
        return self.comparison.years_where(self._agrees_by_stand_in)

    @cached_property
    def years(self) -> list[int]:
        """Those that can be compared."""
        return self.comparison.years_where(self.delta.compared)

    @cached_property
    def changed_years(self) -> list[int]:
        return self.comparison.years_where(self.delta.changed)

    @cached_property
    def _revised(self) -> Mask:
        if self.unranked is None:
            return self.delta.revised
        return self.delta.revised & ~self.unranked

    @cached_property
    def revised_years(self) -> list[int]:
        """Those of the changed years that have a known figure on both sides, and more than a move between them."""
        return self.comparison.years_where(self._revised)

    def kind(self, year: int) -> RecalculationKind | None:
        if year not in self.comparison.years:
            return None
        number = self.delta.kinds[self.comparison.years.index(year)]
        return RecalculationKind(number) if number else None

    @cached_property
    def decimals(self) -> int | None:
        """A difference has no more than its two sides."""
        return decimals_carried([*self.delta.aligned.tolist(), *self.delta.current.value.tolist()])

    @cached_property
    def largest_years(self) -> list[int]:
        """Those of the largest revisions, largest first; of equal ones, the later."""
        sizes = np.abs(zero_for_nan(self.delta.absolute)) * self._revised
        # Rounded, so that noise does not decide between equal ones.
        sizes = np.round(sizes / (sizes.max(initial=0) or 1), 9)
        ranked = sorted(np.flatnonzero(sizes).tolist(), key=lambda column: (-sizes[column], -column))
        chosen = [column for column in ranked[:_MOST_YEARS] if sizes[column] >= _COMPARABLE * sizes.max()]
        return [self.comparison.years[column] for column in chosen]

    @property
    def has_equal_changes(self) -> bool:
        """Whether a year that is not among the largest changed by as much as one that is."""
        named = [abs(self.absolute[year].number or 0.0) for year in self.largest_years]
        others = [
            abs(self.absolute[year].number or 0.0) for year in self.revised_years if year not in self.largest_years
        ]
        return bool(others) and not differs(max(others), min(named))

    @property
    def relative_size(self) -> float:
        return float(self.delta.relative_size)


def compared(comparison: Comparison, series_id: SeriesId) -> Compared:
    return Compared(comparison, series_id, comparison.delta(series_id))


def with_its_past(comparison: Comparison, series_id: SeriesId) -> Compared | None:
    """None if the previous submission has nothing to set against it."""
    found = compared(comparison, series_id)
    if found.years and found.previous.years:
        return found
    return None
