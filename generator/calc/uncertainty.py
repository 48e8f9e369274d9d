"""Uncertainty of emissions by error propagation (approach 1) and by Monte Carlo (approach 2).

Both run through the same formulas as the emissions, so an input that several sources share counts once.
"""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from generator.calc.binding import Steps, Term
from generator.calc.emissions import product_ratio
from generator.calc.results import Results
from generator.model.categories import TOTAL
from generator.model.cells import Floats, scale, zero_for_nan
from generator.model.series import Kind, SeriesId, Spread, emission_id, sum_id
from generator.model.units import unit_ratio

Z_95 = 1.959963984540054
# The step of a complex-step derivative, which is exact to the last digit however small it is.
_STEP = 1e-30

Years = tuple[int, int]


@dataclass(frozen=True)
class UncertainInput:
    """Arrays hold the base year and the latest year."""

    id: SeriesId
    value: Floats
    below: Floats
    above: Floats
    correlated: bool
    ceiling: float
    marks: int = 0


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """Level figures are in percent of the emission; trend figures in percentage points."""

    base_year: int
    year: int
    level: float
    lower: float
    upper: float
    trend: float | None
    trend_lower: float | None
    trend_upper: float | None
    # The share of the emission, in percent, that comes from sources with any uncertain input.
    coverage: float
    # Sources that lack an uncertainty for their activity, their factor or both.
    unassessed: tuple[SeriesId, ...]
    # Of the uncertainties that went in.
    marks: int


@dataclass
class _Sum:
    """The assessed sources of a sum, as they are added up."""

    value: Any = 0.0
    draws: Any = 0.0
    slopes: dict[SeriesId, Floats] = field(default_factory=dict)
    inputs: dict[SeriesId, UncertainInput] = field(default_factory=dict)
    assessed: float = 0.0
    whole: float = 0.0
    unassessed: list[SeriesId] = field(default_factory=list)


class Uncertainty:
    def __init__(self, results: Results) -> None:
        self._results = results
        self._estimates: dict[SeriesId, Estimate | None] = {}
        self.has_inputs = bool(results.submission.uncertainties) or any(s.spread for s in results.submission.inputs)

    def of(self, category: str, pollutant: str, part: str = "") -> Estimate | None:
        series_id = sum_id(TOTAL, pollutant) if category == TOTAL else emission_id(category, pollutant, part)
        return self.of_series(series_id)

    def of_series(self, series_id: SeriesId) -> Estimate | None:
        """None where no input of the emission has an uncertainty, or the emission is zero."""
        if series_id not in self._estimates:
            years = self._results.span(series_id) if self.has_inputs else None
            self._estimates[series_id] = years and _estimate(self._add_up(self._sources(series_id), years), years)
        return self._estimates[series_id]

    def _sources(self, series_id: SeriesId) -> list[SeriesId]:
        members = self._results.members.get(series_id)
        return [series_id] if members is None else [source for member in members for source in self._sources(member)]

    def _add_up(self, sources: Iterable[SeriesId], years: Years) -> _Sum:
        total = _Sum()
        for source in sources:
            model = _SourceModel(self._results, source, years)
            size = abs(float(model.value[1]))
            total.whole += size
            if size and not model.is_fully_assessed:
                total.unassessed.append(source)
            if model.inputs and model.value.any():
                total.assessed += size
                total.value = total.value + model.value
                total.draws = total.draws + model.evaluate(self._draw)
                total.inputs |= model.inputs
                for input_id, slope in model.slopes().items():
                    total.slopes[input_id] = total.slopes.get(input_id, 0.0) + slope
        return total

    def _draw(self, uncertain: UncertainInput) -> Floats:
        """Two half-normal sides that meet both percentiles. Seeded by name, so every use gets the same draws."""
        settings = self._results.submission.settings.monte_carlo
        name = int.from_bytes(hashlib.blake2b("\n".join(uncertain.id).encode(), digest_size=8).digest())
        shape = (1 if uncertain.correlated else 2, settings.draws)
        normal = np.random.default_rng([settings.seed, name]).standard_normal(shape).T / Z_95
        drawn = uncertain.value + normal * np.where(normal < 0, uncertain.below, uncertain.above)
        return np.clip(drawn, np.where(uncertain.value >= 0, 0.0, -np.inf), uncertain.ceiling)


class _SourceModel:
    """One source's emission in two years, as a function of its uncertain inputs."""

    def __init__(self, results: Results, source: SeriesId, years: Years) -> None:
        self._results, self._source = results, source
        self._columns = [results.years.index(year) for year in years]
        self.value = self._value(source)
        self.inputs: dict[SeriesId, UncertainInput] = {}
        self._is_calculated = source.as_kind(Kind.FACTOR) in results.panel
        self._roots = (
            (source.activity, source.as_kind(Kind.FACTOR)) if self._is_calculated else (source.as_kind(Kind.REPORTED),)
        )
        found = [self._collect(root) for root in self._roots]
        self._from_table = not self._is_calculated and not found[0] and self._collect_from_table()
        self.is_fully_assessed = all(found) or self._from_table

    def _value(self, series_id: SeriesId) -> Floats:
        values = self._results.panel.cells.value[self._results.panel.position[series_id], self._columns]
        return zero_for_nan(values)

    def _collect(self, series_id: SeriesId) -> bool:
        series = self._results.panel[series_id]
        if series.spread is None:
            derivation = self._results.derivations.get(series_id)
            return any([self._collect(other) for other in derivation.inputs] if derivation else [])
        value = self._value(series_id)
        whole = unit_ratio("1", series.unit)
        is_share = whole is not None and value.max() <= whole
        by_default = series_id.kind in (Kind.FACTOR, Kind.REPORTED) or (
            series_id.kind == Kind.PARAMETER and series.constant
        )
        self.inputs[series_id] = UncertainInput(
            series_id,
            value,
            *_sides(series.spread, value),
            correlated=by_default if series.correlated is None else series.correlated,
            ceiling=float(whole) if is_share and whole else np.inf,
            marks=series.spread.marks,
        )
        return True

    def _collect_from_table(self) -> bool:
        table, source = self._results.submission.uncertainties, self._source
        percent = table.get((source.category, source.pollutant)) or table.get((source.category, ""))
        for kind, size in zip(("activity", "factor"), percent or (), strict=False):
            input_id, side = SeriesId(kind, source.category, "", source.pollutant), np.full(2, size / 100)
            self.inputs[input_id] = UncertainInput(input_id, np.ones(2), side, side, kind == "factor", np.inf)
        return percent is not None

    def evaluate(self, vary: Callable[[UncertainInput], Any]) -> Any:
        varied = {input_id: vary(uncertain) for input_id, uncertain in self.inputs.items()}
        if self._from_table:
            activity, factor = varied.values()
            return self.value * activity * factor
        if not self._is_calculated:
            # The ratio also holds where only a remainder of the reported figure counts.
            given = self._value(self._roots[0])
            return self._term(self._roots[0], varied) * np.divide(self.value, given, out=np.zeros(2), where=given != 0)
        activity, factor = (self._results.panel[root] for root in self._roots)
        ratio = product_ratio(activity.unit, factor.unit, self._source.pollutant) or Fraction(1)
        return scale(self._term(activity.id, varied) * self._term(factor.id, varied), ratio)

    def _term(self, term: Term, known: dict[SeriesId, Any]) -> Any:
        if isinstance(term, SeriesId):
            if term not in known:
                derivation, value = self._results.derivations.get(term), self._value(term)
                known[term] = scale(self._term(derivation.term, known), derivation.ratio) if derivation else value
            return known[term]
        if not isinstance(term, Steps):
            return term
        result = self._term(term.first, known)
        for sign, operand, ratio in term.rest:
            other = self._term(operand, known)
            if sign == "/":
                # A key in place of the divisor leaves no number.
                result = np.where(other == 0, 0.0, result / np.where(other == 0, 1.0, other))
            else:
                result = result * other if sign == "*" else result + scale(other, ratio if sign == "+" else -ratio)
        return result

    def slopes(self) -> dict[SeriesId, Floats]:
        """The emission's derivative with respect to each input."""
        nudges = dict(zip(self.inputs, np.eye(len(self.inputs)) * _STEP * 1j, strict=True))
        nudged = self.evaluate(lambda uncertain: uncertain.value + nudges[uncertain.id][:, None])
        return dict(zip(self.inputs, nudged.imag / _STEP, strict=True))


def _sides(spread: Spread, value: Floats) -> tuple[Floats, Floats]:
    if spread.is_limits:
        return np.maximum(value - spread.lower, 0.0), np.maximum(spread.upper - value, 0.0)
    return np.abs(value) * spread.lower / 100, np.abs(value) * spread.upper / 100


def _estimate(total: _Sum, years: Years) -> Estimate | None:
    if not total.inputs or not total.value[1]:
        return None
    base, latest = total.value.tolist()
    has_trend = years[0] != years[1] and base != 0
    level_squares = trend_squares = 0.0
    for input_id, slope in sorted(total.slopes.items()):
        uncertain = total.inputs[input_id]
        half_width = (uncertain.below + uncertain.above) / 2
        level_squares += (slope[1] * half_width[1]) ** 2
        if has_trend:
            trend_squares += _trend_effect(uncertain, slope, half_width, base, latest) ** 2
    low, high = np.percentile(total.draws[:, 1], [2.5, 97.5]).tolist()
    trend_low = trend_high = None
    if has_trend:
        drawn = total.draws[total.draws[:, 0] != 0]
        ratios = np.percentile(drawn[:, 1] / drawn[:, 0], [2.5, 97.5]).tolist()
        trend_low, trend_high = round((latest / base - ratios[0]) * 100, 9), round((ratios[1] - latest / base) * 100, 9)
    return Estimate(
        base_year=years[0],
        year=years[1],
        level=float(np.sqrt(level_squares)) / abs(latest) * 100,
        lower=round((latest - low) / abs(latest) * 100, 9),
        upper=round((high - latest) / abs(latest) * 100, 9),
        trend=round(float(np.sqrt(trend_squares)), 9) if has_trend else None,
        trend_lower=trend_low,
        trend_upper=trend_high,
        coverage=total.assessed / total.whole * 100,
        unassessed=tuple(total.unassessed),
        marks=int(np.bitwise_or.reduce([uncertain.marks for uncertain in total.inputs.values()])),
    )


def _trend_effect(uncertain: UncertainInput, slope: Floats, half_width: Floats, base: float, latest: float) -> float:
    """Type A or type B sensitivity times the input's uncertainty, in percentage points."""
    sizes = [width / abs(value) for width, value in zip(half_width, uncertain.value, strict=True) if value and width]
    share = sizes[-1] if sizes else 1.0
    # The emissions that rest on this input, in both years.
    in_base, in_latest = (slope * half_width / share).tolist()
    if uncertain.correlated:
        sensitivity = ((0.01 * in_latest + latest) / (0.01 * in_base + base) - latest / base) * 100
    else:
        sensitivity = in_latest / base * 2**0.5
    return float(sensitivity * share * 100)
