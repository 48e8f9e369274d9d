"""A time series as templates see it."""

import copy
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache, partial

import numpy as np

from generator.calc.edition import Edition
from generator.calc.trends import shape_of, usable_years
from generator.model.cells import Cells, Indices
from generator.model.errors import refusal
from generator.model.keys import KEY_NAMES, Key, Mark
from generator.model.series import FUEL_GROUPS, Series, SeriesId
from generator.model.units import unit_ratio
from generator.render.numbers import NumberFormat, written_decimals
from generator.render.text import Text
from generator.render.views.values import Change, Value, ratio_between


@lru_cache(maxsize=256)
def _columns(axis: tuple[int, ...], years: tuple[int, ...]) -> tuple[Indices, Indices]:
    """Where the years are on an axis, and which of them are not on it."""
    columns = np.array([axis.index(year) if year in axis else -1 for year in years], np.intp)
    return columns, np.flatnonzero(columns < 0)


class TimeSeries:
    def __init__(
        self,
        edition: Edition,
        cells: Cells,
        years: Sequence[int],
        unit: str,
        name: str,
        series_id: SeriesId | None = None,
        *,
        percent: bool = False,
    ) -> None:
        self._edition, self._cells, self._years, self._id = edition, cells, tuple(years), series_id
        self._percent, self._exact = percent, False
        self._decimals: int | None = None
        self.unit, self.name = Text(unit), Text(name)

    def _like(self, cells: Cells, unit: str, *, percent: bool = False) -> "TimeSeries":
        return TimeSeries(self._edition, cells, self._years, unit, self.name, self._id, percent=percent)

    def _at(self, years: Sequence[int]) -> Cells:
        if tuple(years) == self._years:
            return self._cells
        columns, absent = _columns(self._years, tuple(years))
        cells = self._cells[columns]
        if absent.size:
            cells[absent] = Cells.missing(1)
        return cells

    def _formatter(self) -> Callable[[float], str]:
        text = (
            NumberFormat(self._edition.settings.numbers).percent
            if self._percent
            else NumberFormat(self._edition.settings.numbers).text
        )
        return (
            (lambda number: text(number, written_decimals(number)))
            if self._exact
            else partial(text, decimals=self._decimals)
        )

    @property
    def _known(self) -> Series | None:
        return self._edition.results.panel.get(self._id) if self._id else None

    def __getitem__(self, year: int) -> Value:
        if not isinstance(year, int):
            raise LookupError(year)
        number, key, marks = None, 0, 0
        if year in self._years:
            column = self._years.index(year)
            cells = self._cells
            number, key, marks = cells.value.item(column), cells.key.item(column), cells.marks.item(column)
        value = Value(
            number,
            NumberFormat(self._edition.settings.numbers),
            key=KEY_NAMES[key],
            unit=self.unit,
            year=year or None,
            marks=marks,
            percent=self._percent,
        )
        return value.exact if self._exact else value if self._decimals is None else value.decimals(self._decimals)

    def __iter__(self) -> Iterator[Value]:
        return (self[year] for year in self.years)

    def __html__(self) -> str:
        raise refusal(
            "a whole series cannot be printed in a sentence", "Pick a year, as in series[2020], or use .latest."
        )

    @cached_property
    def years(self) -> list[int]:
        """Those with a number or a key."""
        return [year for year, given in zip(self._years, self._cells.is_given.tolist(), strict=True) if given]

    @cached_property
    def _points(self) -> dict[int, float]:
        """The numbers that statements about the series rest on."""
        base_year = self._edition.results.base_year(self._id.pollutant if self._id else "")
        values = dict(zip(self._years, self._cells.value.tolist(), strict=True))
        years = usable_years(self._cells, self._years, base_year) if self.has_numbers else []
        return {year: values[year] for year in years}

    @cached_property
    def has_numbers(self) -> bool:
        return bool(self._cells.is_number.any())

    @property
    def is_confidential(self) -> bool:
        return bool((self._cells.key == Key.C).any())

    @property
    def is_illustrative(self) -> bool:
        return bool((self._cells.marks & Mark.ILLUSTRATIVE).any())

    @property
    def is_constant(self) -> bool:
        """The same number or key in all its years."""
        numbers = self._cells.value[self._cells.is_number]
        return not self.keys and bool((numbers == numbers[0]).all()) if numbers.size else len(self.keys) == 1

    @property
    def keys(self) -> list[str]:
        return [KEY_NAMES[key] for key in sorted(set(self._cells.key.tolist())) if key]

    @property
    def first(self) -> Value:
        """In the base year, or the first year after it that has a number."""
        return self[min(self._points or self.years, default=0)]

    @property
    def latest(self) -> Value:
        """In the last year that has a key or a complete number."""
        keyed = [year for year, key in zip(self._years, self._cells.key.tolist(), strict=True) if key]
        return self[max([*self._points, *keyed], default=0)]

    @property
    def highest(self) -> Value:
        return self[max(self._points, key=self._points.__getitem__)] if self._points else self.latest

    @property
    def lowest(self) -> Value:
        return self[min(self._points, key=self._points.__getitem__)] if self._points else self.latest

    def change(self, since: int | None = None, until: int | None = None) -> Change:
        return Change(self.first if since is None else self[since], self.latest if until is None else self[until])

    def changes(self, since: Sequence[int | None], until: int) -> list[Value]:
        """In percent, for a row of a table."""
        return [
            Change(self[0 if year is None or year == until else year], self[until]).percent.signed for year in since
        ]

    @cached_property
    def trend(self) -> "Trend":
        return Trend(self)

    def to(self, unit: str) -> "TimeSeries":
        return self if unit == self.unit else self._like(self._cells.scaled(ratio_between(self.unit, unit)), unit)

    def named(self, name: str) -> "TimeSeries":
        renamed = copy.copy(self)
        renamed.name = Text(name)
        return renamed

    def decimals(self, count: int) -> "TimeSeries":
        rounded = self._like(self._cells, self.unit, percent=self._percent)
        rounded._decimals = min(max(int(count), 0), 30)
        return rounded

    @property
    def exact(self) -> "TimeSeries":
        typed = self._like(self._cells, self.unit, percent=self._percent)
        typed._exact = True
        return typed

    def share_of(self, whole: "TimeSeries") -> "TimeSeries":
        part, of = self.to(whole.unit)._cells, whole._at(self._years)
        with np.errstate(all="ignore"):
            value = np.where(of.value != 0, part.value / of.value * 100, np.nan)
        key = np.where((of.key == Key.C) & part.is_number, np.uint8(Key.C), part.key)
        return self._like(Cells(value, key, part.marks | of.marks), "%", percent=True)

    @property
    def is_fuel(self) -> bool:
        return bool(self._known and self._known.fuel_group in FUEL_GROUPS[:-1])

    @property
    def note(self) -> Text:
        return Text(self._known.note if self._known else "")

    @cached_property
    def references(self) -> list[str]:
        """Its own, and those of all that its formula uses."""
        results = self._edition.results
        if self._id not in results.derivations:
            return list(known.references) if (known := self._known) else []
        found, waiting = {}, [self._id] if self._known and self._id else []
        while waiting:
            if (series_id := waiting.pop(0)) not in found:
                found[series_id] = results.panel[series_id].references
                waiting += results.derivations[series_id].inputs if series_id in results.derivations else ()
        return list(dict.fromkeys(key for keys in found.values() for key in keys))

    @property
    def range(self) -> list[Value]:
        """The ends of the 95 % interval that the data gives for the latest value; empty if it gives none."""
        latest, known = self.latest, self._known
        ratio = unit_ratio(known.unit, str(self.unit)) if known else None
        if not (known and known.spread and ratio) or latest.number is None:
            return []
        spread = known.spread
        if spread.is_limits:
            return [latest._but(number=limit * float(ratio)).exact for limit in (spread.lower, spread.upper)]
        return [latest._but(number=latest.number * (1 + side / 100)) for side in (-spread.lower, spread.upper)]

    @property
    def uncertainty(self) -> Value:
        """Half the 95 % interval in percent, where the data gives it so."""
        spread = self._known.spread if self._known else None
        size = (spread.lower + spread.upper) / 2 if spread and not spread.is_limits else None
        return Value(size, NumberFormat(self._edition.settings.numbers), unit="%", percent=True).exact


class Trend:
    """The facts from which the sentences about a series are made.

    `kind` is none (no number), zero, single (one year), constant or changing.
    """

    def __init__(self, series: TimeSeries) -> None:
        points = series._points
        years = list(points)
        shape = shape_of(points) if points else None
        if shape is None or not any(points.values()):
            self.kind = "zero" if points else "none"
        else:
            self.kind = "single" if len(points) == 1 else "constant" if shape.is_constant else "changing"
        first, last = (years[0], years[-1]) if years else (0, 0)
        self.overall = series.change(first, last)
        # The step into a year that was filled by rule says nothing about the world.
        is_filled = self.overall.end._marks & Mark.FILLED
        between = [series._edition.settings.years.reference, *([] if is_filled else [last - 1])]
        self.since = [
            series.change(year, last) for year in dict.fromkeys(between) if year in years[1:-1] and points[year] > 0
        ]
        self.peak = series[shape.peak] if shape and shape.peak else None
        self.low = series[shape.low] if shape and shape.low else None
        self.steps = [series.change(year - 1, year) for year in shape.steps] if shape else []
        end = self.overall.end
        is_long = len(years) >= 4
        self.ends_highest = is_long and end > max(list(points.values())[:-1])
        self.ends_lowest = is_long and end < min(list(points.values())[:-1])
        self.is_sparse = len(years) < last - first + 1
        # The keys that stand in place of numbers after the last one.
        self.afterwards = [value for year in series.years if points and year > last and (value := series[year]).key]
        self.is_incomplete = any(c.start.is_incomplete or c.end.is_incomplete for c in (self.overall, *self.since))
