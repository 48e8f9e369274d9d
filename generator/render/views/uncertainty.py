"""One row of an uncertainty table."""

from collections.abc import Hashable, Iterable, Iterator

from generator.facts.equal_rows import likeness
from generator.facts.uncertainty import ShownUncertainty, shown_uncertainty
from generator.model.pollutants import POLLUTANTS
from generator.render.reach import for_templates
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value

_DIGITS = 2


@for_templates(python_only=("likeness",))
class UncertaintyRow:
    def __init__(self, context: Context, shown: ShownUncertainty, series: TimeSeries) -> None:
        estimate = shown.estimate
        emission = series[estimate.year]

        def figure(number: float | None, unit: str = "") -> Value:
            return context.value(number, unit, estimate.year, emission.figure.marks | estimate.marks).digits(_DIGITS)

        self._shown, self._series = shown, series
        self.name = series.name
        self.emission = emission
        self.base_year = estimate.base_year
        self.level = figure(estimate.level, "%")
        self.lower = figure(-estimate.lower, "%").signed
        self.upper = figure(estimate.upper, "%").signed
        self.has_trend = estimate.trend is not None
        # The trend that the next three qualify, in percent.
        self.change = context.value(None, "%")
        if estimate.base_year and estimate.base_year != estimate.year:
            self.change = series.change(estimate.base_year, estimate.year).percent.signed
        self.trend = figure(estimate.trend)
        self.trend_lower = figure(estimate.trend_lower and -estimate.trend_lower).signed
        self.trend_upper = figure(estimate.trend_upper).signed
        self.coverage = context.value(shown.coverage, "%")
        self.is_partial = shown.is_partial
        # Whether the figures rest on a confidential one, and are coarse for that reason.
        self.is_rounded = shown.is_rounded
        # Whether some covered source lacks the uncertainty of its activity or its factor.
        self.has_gaps = bool(estimate.unassessed)

    @property
    def handy_emission(self) -> Value:
        return self._series.handy[self._shown.estimate.year]

    @property
    def likeness(self) -> Hashable | None:
        """Only pollutants share a row, and none whose figures rest on a confidential one."""
        emission = likeness([self._series.timeline])
        if emission is None or self.is_rounded or self.name not in POLLUTANTS:
            return None
        figures = (self.level, self.lower, self.upper, self.trend, self.trend_lower, self.trend_upper, self.coverage)
        return emission, self.has_gaps, self.is_partial, *(value.figure for value in figures)


def uncertainty_rows(context: Context, emissions: Iterable[TimeSeries]) -> Iterator[UncertaintyRow]:
    """For those that have an uncertainty to show."""
    for series in emissions:
        shown = shown_uncertainty(context.edition, series.timeline)
        if shown:
            yield UncertaintyRow(context, shown, series)
