"""Uncertainty of emissions by error propagation (approach 1) and by Monte Carlo (approach 2).

Both run through the same formulas as the emissions, so an input that several sources share counts once.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from generator.calc.propagation import Propagation
from generator.calc.results import Results
from generator.calc.simulation import drawn_sums
from generator.calc.uncertain_inputs import Pair, Years
from generator.calc.uncertain_source import UncertainSource, UncertainSources
from generator.model.categories import TOTAL
from generator.model.cells import Floats
from generator.model.series import Kind, SeriesId, emission_id, sum_id

_PERCENTILES = [2.5, 97.5]
# With more draws than this, those of all pollutants at once would take too much memory.
_MOST_DRAWS_TOGETHER = 100_000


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
    base_coverage: float
    # Sources that lack an uncertainty for their activity, their factor or both.
    unassessed: tuple[SeriesId, ...]
    # Of the uncertainties that went in.
    marks: int


class _Sum:
    """The sources of an emission, in the two years of its trend."""

    def __init__(self, sources: list[UncertainSource], years: Years) -> None:
        self.years = years
        self.sources = sources
        self.assessed = [source for source in sources if source.inputs and any(source.value)]
        self.base, self.latest = _added(source.value for source in self.assessed)


class Uncertainty:
    """The estimates of one submission, made when they are first asked for."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self._settings = results.submission.settings
        self._estimates: dict[SeriesId, Estimate | None] = {}
        self._sources: dict[Years, UncertainSources] = {}
        self.has_inputs = bool(results.submission.uncertainties) or any(s.spread for s in results.submission.inputs)

    def of(self, category: str, pollutant: str) -> Estimate | None:
        if category == TOTAL:
            return self.of_series(sum_id(TOTAL, pollutant))
        return self.of_series(emission_id(category, pollutant))

    def of_series(self, series_id: SeriesId) -> Estimate | None:
        """None where no input of the emission has an uncertainty, or the emission is zero."""
        if not self.has_inputs or series_id not in self._results.panel:
            return None
        if series_id not in self._estimates:
            self._estimate_together([series_id, *self._drawn_with(series_id)])
        return self._estimates[series_id]

    def _drawn_with(self, series_id: SeriesId) -> list[SeriesId]:
        """The emissions that share its draws, and that pages ask for too. No figure depends on this choice."""
        results = self._results
        if self._settings.monte_carlo.draws > _MOST_DRAWS_TOGETHER or series_id.kind == Kind.SOURCE:
            return []
        others = [series_id._replace(pollutant=pollutant) for pollutant in results.pollutants]
        if series_id == sum_id(TOTAL, series_id.pollutant):
            for category in results.of_kind(Kind.CATEGORY):
                if results.nomenclature[category.id.category].in_total:
                    others.append(category.id)
        return [other for other in others if other != series_id and other in results.panel]

    def _estimate_together(self, series_ids: list[SeriesId]) -> None:
        sums = {}
        for series_id in series_ids:
            if series_id in self._estimates:
                continue
            total = self._sum_of(series_id)
            if total and total.latest:
                sums[series_id] = total
            else:
                self._estimates[series_id] = None
        assessed = {series_id: total.assessed for series_id, total in sums.items()}
        for series_id, draws in drawn_sums(assessed, self._settings.monte_carlo):
            self._estimates[series_id] = self._estimate(sums[series_id], draws)
        for sources in self._sources.values():
            sources.forget()

    def _sum_of(self, series_id: SeriesId) -> _Sum | None:
        numbered = self._results.timeline(series_id).numbered_years
        if not numbered:
            return None
        years = numbered[0], numbered[-1]
        if years not in self._sources:
            self._sources[years] = UncertainSources(self._results, years)
        return _Sum(self._sources[years].of(series_id), years)

    def _estimate(self, total: _Sum, draws: Floats) -> Estimate:
        latest = total.latest
        propagation = Propagation(total.assessed, total.base, latest)
        low, high = np.percentile(draws[1], _PERCENTILES).tolist()
        size, whole = _size(total.assessed), _size(total.sources)
        trend = trend_lower = trend_upper = None
        if self._has_trend(total, size):
            trend = propagation.trend()
            trend_lower, trend_upper = _drawn_trend(draws, latest / total.base)
        return Estimate(
            base_year=total.years[0],
            year=total.years[1],
            level=propagation.level(),
            lower=round((latest - low) / abs(latest) * 100, 9),
            upper=round((high - latest) / abs(latest) * 100, 9),
            trend=trend,
            trend_lower=trend_lower,
            trend_upper=trend_upper,
            coverage=size[1] / whole[1] * 100,
            base_coverage=size[0] / (whole[0] or 1.0) * 100,
            unassessed=tuple(source.id for source in total.sources if source.value[1] and not source.is_fully_assessed),
            marks=propagation.marks,
        )

    def _has_trend(self, total: _Sum, size: Pair) -> bool:
        """The assessed sources alone may be short, although the whole sum is not."""
        if total.years[0] == total.years[1] or total.base == 0:
            return False
        limit = self._settings.conventions.short_percent / 100
        one_sided = _size(source for source in total.assessed if source.is_one_sided)
        return one_sided[0] <= limit * size[0] and one_sided[1] <= limit * size[1]


def _added(pairs: Iterable[Pair]) -> Pair:
    base = latest = 0.0
    for in_base, in_latest in pairs:
        base += in_base
        latest += in_latest
    return base, latest


def _size(sources: Iterable[UncertainSource]) -> Pair:
    """Their emissions, added without their signs."""
    return _added((abs(source.value[0]), abs(source.value[1])) for source in sources)


def _drawn_trend(draws: Floats, ratio: float) -> tuple[float, float]:
    """How far the interval of the trend reaches below and above it."""
    base, latest = draws
    has_base = base != 0
    low, high = np.percentile(latest[has_base] / base[has_base], _PERCENTILES).tolist()
    return round((ratio - low) * 100, 9), round((high - ratio) * 100, 9)
