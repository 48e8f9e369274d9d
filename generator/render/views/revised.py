"""One series in two submissions."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from generator.calc.comparison import Delta
from generator.model.cells import Cells, Floats, zero_for_nan
from generator.model.keys import Key
from generator.render.numbers import NumberFormat
from generator.render.text import Text
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value

# A year is named among the largest changes if its change is at least this share of the largest.
_COMPARABLE = 0.5
_MOST_YEARS = 2


@dataclass(frozen=True)
class RevisedFigure:
    """The four figures of one year, with as many decimals as it takes to see the change."""

    year: int
    previous: Value
    current: Value
    absolute: Value
    relative: Value
    is_changed: bool

    @property
    def in_brief(self) -> "RevisedFigure":
        """In the usual number style, for a sentence."""
        return replace(self, absolute=self.absolute._but(_decimals=None))


class Revised:
    def __init__(self, context: Context, delta: Delta, unit: str, name: str, decimals: int | None = None) -> None:
        edition = context.edition
        assert edition.comparison
        years = edition.comparison.years
        hidden = (delta.previous.key == Key.C) & (delta.current.key == Key.C)

        def series(cells: Cells, unit: str = unit, percent: bool = False) -> TimeSeries:
            found = TimeSeries(edition, cells, years, unit, name, percent=percent)
            return found if percent or decimals is None else found.decimals(decimals)

        def change(values: Floats) -> Cells:
            return Cells(values, hidden * np.uint8(Key.C), delta.previous.marks | delta.current.marks)

        self._numbers, self._delta, self._years = NumberFormat(edition.settings.numbers), delta, years
        self.name, self.unit = Text(name), Text(unit)
        self.previous, self.current = series(delta.previous), series(delta.current)
        self.absolute, self.relative = series(change(delta.absolute)), series(change(delta.relative), "%", True)
        self.years = [year for year, compared in zip(years, delta.compared.tolist(), strict=True) if compared]
        self.changed_years = [year for year, changed in zip(years, delta.changed.tolist(), strict=True) if changed]

    def at(self, year: int) -> RevisedFigure:
        figures = [series[year] for series in (self.previous, self.current, self.absolute)]
        before = figures[0].number or 0.0
        decimals = self._numbers.decimals_to_show(before, before + (figures[2].number or 0.0))
        previous, current, absolute = (figure.decimals(decimals) for figure in figures)
        return RevisedFigure(year, previous, current, absolute, self.relative[year], year in self.changed_years)

    @cached_property
    def largest(self) -> list[RevisedFigure]:
        """The years with the largest absolute changes, largest first."""
        sizes = np.abs(zero_for_nan(self._delta.absolute))
        ranked = sorted(np.flatnonzero(sizes).tolist(), key=lambda column: (-sizes[column], -column))
        chosen = [column for column in ranked[:_MOST_YEARS] if sizes[column] >= _COMPARABLE * sizes.max()]
        return [self.at(self._years[column]) for column in chosen]

    @property
    def _relative_size(self) -> float:
        return float(relative_sizes(self._delta))


def relative_sizes(delta: Delta) -> Floats:
    """Of all the changes of a series together, against the larger of its two versions."""
    change, before, after = (
        np.abs(zero_for_nan(values) * delta.compared).sum(axis=-1)
        for values in (delta.absolute, delta.previous.value, delta.current.value)
    )
    # Rounded, so that noise does not decide between series that changed alike.
    return np.asarray(np.round(change / np.maximum(np.maximum(before, after), np.finfo(float).tiny), 9))
