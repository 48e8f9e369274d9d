"""One row of an uncertainty table."""

from dataclasses import dataclass

from generator.render.text import Text
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value

# In percent. The uncertainty of a minor source must not pass for that of the whole.
_LEAST_COVERAGE = 50


@dataclass(frozen=True, kw_only=True)
class UncertaintyRow:
    name: Text
    emission: Value
    base_year: int
    level: Value
    lower: Value
    upper: Value
    trend: Value
    trend_lower: Value
    trend_upper: Value
    # The share of the emission that the figures cover; missing if it would tell of a confidential one.
    coverage: Value
    is_partial: bool
    # Whether some covered source lacks the uncertainty of its activity or its factor.
    has_gaps: bool


def uncertainty_row(context: Context, series: TimeSeries) -> UncertaintyRow | None:
    edition = context.edition
    estimate = edition.uncertainty.of_series(series._id) if series._id and series.has_numbers else None
    if estimate is None or estimate.coverage < _LEAST_COVERAGE:
        return None
    emission = series[estimate.year]

    def figure(number: float | None, unit: str = "%") -> Value:
        return context.value(number, unit, estimate.year, emission._marks | estimate.marks).digits(2)

    is_partial = estimate.coverage < 100 - 1e-9
    return UncertaintyRow(
        name=series.name,
        emission=emission,
        base_year=estimate.base_year,
        level=figure(estimate.level),
        lower=figure(-estimate.lower).signed,
        upper=figure(estimate.upper).signed,
        trend=figure(estimate.trend, ""),
        trend_lower=figure(estimate.trend_lower and -estimate.trend_lower, "").signed,
        trend_upper=figure(estimate.trend_upper, "").signed,
        coverage=context.value(None if is_partial and edition.results.hidden else estimate.coverage, "%"),
        is_partial=is_partial,
        has_gaps=bool(estimate.unassessed),
    )
