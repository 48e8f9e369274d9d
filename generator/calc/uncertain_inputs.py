"""The series of a submission in the two years of a trend, with their uncertainties."""

import math
from dataclasses import dataclass

import numpy as np

from generator.calc.comparability import is_unknown
from generator.calc.evaluation import Derivation
from generator.calc.results import Results
from generator.calc.shares import ceiling_of
from generator.model.cells import Floats, Mask, zero_for_nan
from generator.model.series import Kind, Series, SeriesId, Spread

Years = tuple[int, int]
# A figure of the base year, and one of the latest year.
Pair = tuple[float, float]


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class UncertainInput:
    id: SeriesId
    # Several inputs have the same error if they are a factor that is typed once for many sources.
    error: SeriesId
    value: Pair
    below: Pair
    above: Pair
    correlated: bool
    # What is positive cannot be drawn below zero, nor a share above the whole.
    floor: Pair = (0.0, 0.0)
    ceiling: float = math.inf
    marks: int = 0

    def half_width(self, year: int) -> float:
        """0 is the base year, and 1 the latest."""
        return (self.below[year] + self.above[year]) / 2


def as_column(pair: Pair) -> Floats:
    """Arrays have a row for each of the two years, and a column for each draw."""
    return np.array(pair)[:, None]


class TwoYears:
    """A key or an empty cell is zero here."""

    def __init__(self, results: Results, years: Years) -> None:
        self.results = results
        self._columns = [results.years.index(year) for year in years]
        self._position = results.panel.position
        cells = results.panel.cells.take(np.array(self._columns), axis=1)
        self._values = zero_for_nan(cells.value)
        self._is_number = cells.is_number
        self._is_unknown_once: Mask = np.logical_or.reduce(is_unknown(cells), axis=1)
        self._inputs: dict[SeriesId, UncertainInput] = {}

    def value(self, series_id: SeriesId) -> Pair:
        if series_id not in self._position:
            return 0.0, 0.0
        base, latest = self._values[self._position[series_id]].tolist()
        return base, latest

    def is_one_sided(self, source: SeriesId) -> bool:
        """Whether it is unknown in a year, or is reduced by its sub-categories in only one."""
        if source not in self._position or self._is_unknown_once[self._position[source]]:
            return True
        reduced = self.results.overlaps.reduced.get(source)
        first, last = self._columns
        return reduced is not None and bool(reduced[first] != reduced[last])

    def formula(self, series_id: SeriesId) -> Derivation | None:
        """One that gives the series in either year. A proxy does not: its size cancels, and so does its error."""
        derivation = self.results.derivations.get(series_id)
        if derivation is None or derivation.proxy is not None or not any(map(derivation.gives, self._columns)):
            return None
        return derivation

    def calculated_years(self, derivation: Derivation) -> list[bool]:
        """A formula with an unknown term has no figure, whatever its other terms are, and a typed year stays."""
        has_number = self._is_number[self._position[derivation.row]].tolist()
        return [has_number[year] and derivation.gives(column) for year, column in enumerate(self._columns)]

    def typed_input(self, series_id: SeriesId) -> UncertainInput | None:
        """None unless the series has an uncertainty of its own."""
        if series_id not in self._inputs:
            series = self.results.panel[series_id]
            if series.spread is None:
                return None
            self._inputs[series_id] = self._with_spread(series, series.spread)
        return self._inputs[series_id]

    def _with_spread(self, series: Series, spread: Spread) -> UncertainInput:
        base, latest = self.value(series.id)
        below, above, floor = zip(_range_of(base, spread), _range_of(latest, spread), strict=True)
        return UncertainInput(
            id=series.id,
            error=series.shared or series.id,
            value=(base, latest),
            below=below,
            above=above,
            correlated=_is_correlated(series),
            floor=floor,
            ceiling=ceiling_of(self.results, series),
            marks=spread.marks,
        )

    def inputs_from_table(self, source: SeriesId) -> list[UncertainInput]:
        """Two multipliers of a reported emission, for its activity and its factor, if the table has a row for it."""
        table = self.results.submission.uncertainties
        percent = table.get((source.category, source.pollutant)) or table.get((source.category, ""))
        if percent is None:
            return []
        inputs = []
        for kind, size in zip((Kind.ACTIVITY, Kind.FACTOR), percent, strict=True):
            input_id = SeriesId(kind, source.category, "", source.pollutant)
            namesake = self.results.panel.get(input_id)
            error = namesake.shared if namesake and namesake.shared else input_id
            side = size / 100, size / 100
            inputs.append(
                UncertainInput(
                    id=input_id, error=error, value=(1.0, 1.0), below=side, above=side, correlated=kind == Kind.FACTOR
                )
            )
        return inputs


def _range_of(value: float, spread: Spread) -> tuple[float, float, float]:
    """How far it reaches below and above the value, and the least that can be drawn."""
    may_be_negative = value < 0 or (spread.is_limits and spread.lower < 0)
    floor = -math.inf if may_be_negative else 0.0
    if spread.is_limits:
        return max(value - spread.lower, 0.0), max(spread.upper - value, 0.0), floor
    return abs(value) * spread.lower / 100, abs(value) * spread.upper / 100, floor


def _is_correlated(series: Series) -> bool:
    """Whether its error is the same in both years."""
    if series.correlated is not None:
        return series.correlated
    if series.id.kind == Kind.PARAMETER:
        return series.constant
    return series.id.kind in (Kind.FACTOR, Kind.REPORTED)
