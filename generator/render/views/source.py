"""One source of a category: a fuel, a product or a process."""

from collections.abc import Sequence

from generator.calc.binding import find_parameter
from generator.model.errors import did_you_mean, refusal
from generator.model.pollutants import in_order, parse_pollutant
from generator.model.series import Kind, SeriesId, fold
from generator.render.text import Text
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries


def parameter_series(context: Context, name: str, category: str, source: str, pollutant: str) -> TimeSeries:
    results = context.edition.results
    code = parse_pollutant(pollutant) if pollutant else ""
    found = find_parameter(
        results.panel, SeriesId(Kind.PARAMETER, category, source, code, fold(name).replace(" ", "_"))
    )
    if found is None:
        known = {series.id.name for series in results.of_kind(Kind.PARAMETER)}
        raise refusal(f"no parameter '{name}' holds here", f"{did_you_mean(name, known)}See parameters.csv.")
    return context.series(found)


class Source:
    def __init__(self, context: Context, category: str, source: str, name: str) -> None:
        self._context, self._category, self._source = context, category, source
        self.name = Text(name)

    def __html__(self) -> str:
        return self.name.__html__()

    def _id(self, kind: str, pollutant: str = "") -> SeriesId:
        return SeriesId(kind, self._category, self._source, parse_pollutant(pollutant) if pollutant else "")

    @property
    def has_activity(self) -> bool:
        return self._id("activity") in self._context.edition.results.panel

    @property
    def activity(self) -> TimeSeries:
        if not self.has_activity:
            raise refusal(f"'{self.name}' has no activity data", "Test it first with .has_activity.")
        return self._context.series(self._id("activity"))

    @property
    def pollutants(self) -> list[str]:
        """Those for which it has a factor."""
        factors = self._context.edition.results.of_kind(Kind.FACTOR, self._category)
        return list(in_order(factor.id.pollutant for factor in factors if factor.id.source == self._source))

    def factor(self, pollutant: str) -> TimeSeries:
        if self._id("factor", pollutant) not in self._context.edition.results.panel:
            raise refusal(f"'{self.name}' has no factor for {pollutant}", "Its .pollutants lists those that it has.")
        return self._context.series(self._id("factor", pollutant))

    def factors(self, pollutants: Sequence[str]) -> list[TimeSeries]:
        return [self.factor(pollutant) for pollutant in pollutants]

    def parameters(self, name: str, pollutants: Sequence[str]) -> list[TimeSeries]:
        return [self.parameter(name, pollutant) for pollutant in pollutants]

    def emission(self, pollutant: str) -> TimeSeries:
        return self._context.series(self._id("source", pollutant), self.name)

    def parameter(self, name: str, pollutant: str = "") -> TimeSeries:
        return parameter_series(self._context, name, self._category, self._source, pollutant)
