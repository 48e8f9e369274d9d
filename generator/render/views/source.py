"""One source of a category: a fuel, a product or a process."""

from collections.abc import Sequence

from generator.calc.binding import find_parameter
from generator.model.errors import did_you_mean, refusal
from generator.model.pollutants import in_order, parse_pollutant
from generator.model.series import Kind, SeriesId, fold
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries


def parameter_series(context: Context, name: str, category: str, source: str, pollutant: str) -> TimeSeries:
    results = context.edition.results
    if pollutant:
        pollutant = parse_pollutant(pollutant)
    wanted = SeriesId(Kind.PARAMETER, category, source, pollutant, fold(name).replace(" ", "_"))
    found = find_parameter(results.panel, wanted)
    if found is None:
        known = {series.id.name for series in results.of_kind(Kind.PARAMETER)}
        raise refusal(f"no parameter '{name}' holds here", f"{did_you_mean(name, known)}See parameters.csv.")
    return context.series(found)


@for_templates()
class Source:
    def __init__(self, context: Context, category: str, source: str, name: str) -> None:
        self._context = context
        self._results = context.edition.results
        self._activity = SeriesId(Kind.ACTIVITY, category, source)
        self.name = Text(name)

    def __html__(self) -> str:
        return self.name.__html__()

    def _id(self, kind: Kind, pollutant: str) -> SeriesId:
        return SeriesId(kind, *self._activity.source_key, parse_pollutant(pollutant))

    @property
    def has_activity(self) -> bool:
        return self._activity in self._results.panel

    @property
    def activity(self) -> TimeSeries:
        if not self.has_activity:
            raise refusal(f"'{self.name}' has no activity data", "Test it first with .has_activity.")
        return self._context.series(self._activity)

    @property
    def pollutants(self) -> list[str]:
        """Those for which it has a factor."""
        factors = self._results.of_kind(Kind.FACTOR, self._activity.category)
        return list(in_order(factor.id.pollutant for factor in factors if factor.id.activity == self._activity))

    def factor(self, pollutant: str) -> TimeSeries:
        factor = self._id(Kind.FACTOR, pollutant)
        if factor not in self._results.panel:
            raise refusal(f"'{self.name}' has no factor for {pollutant}", "Its .pollutants lists those that it has.")
        return self._context.series(factor)

    def factors(self, pollutants: Sequence[str]) -> list[TimeSeries]:
        return [self.factor(pollutant) for pollutant in pollutants]

    def emission(self, pollutant: str) -> TimeSeries:
        return self._context.series(self._id(Kind.SOURCE, pollutant), self.name)

    def parameter(self, name: str, pollutant: str = "") -> TimeSeries:
        return parameter_series(self._context, name, *self._activity.source_key, pollutant)

    def parameters(self, name: str, pollutants: Sequence[str]) -> list[TimeSeries]:
        return [self.parameter(name, pollutant) for pollutant in pollutants]
