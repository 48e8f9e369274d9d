"""Which series an event concerns."""

from enum import Enum, auto

from generator.calc.results import Results
from generator.model.categories import TOTAL
from generator.model.events import Event
from generator.model.series import Kind, SeriesId, fold, slug, sum_id

ACTIVITY_KINDS = (Kind.ACTIVITY, Kind.ACTIVITY_SUM)


class Cover(Enum):
    NONE = auto()
    # Some of what the series adds up.
    SOME = auto()
    ALL = auto()


def part_of(results: Results, series_id: SeriesId) -> str:
    if series_id.kind in (Kind.PART, Kind.ACTIVITY_SUM):
        return series_id.name
    return results.part_of.get(series_id.source_key, "")


class Reach:
    def __init__(self, event: Event, results: Results) -> None:
        self._event = event
        self._results = results
        self._sources = {fold(name) for name in event.sources}
        self._parts = {slug(name) for name in event.parts}
        self._covers: dict[SeriesId, Cover] = {}
        # Whether it is about only some sources of its categories.
        self.is_narrow = bool(self._sources or self._parts)

    def holds(self, code: str) -> bool:
        """Whether it names this category or a sector above it. The national total passes nothing down."""
        nomenclature = self._results.nomenclature
        above = {code, *nomenclature.ancestors(code), nomenclature[code].gnfr} - {TOTAL}
        return not above.isdisjoint(self._event.categories)

    def concerns(self, category: str, part: str) -> bool:
        if not self.holds(category):
            return False
        if not (part and self.is_narrow):
            return True
        sources = self._results.of_kind(Kind.SOURCE, category, part)
        return any(self.is_of_its_sources(series.id) for series in sources)

    def names(self, series_id: SeriesId) -> bool:
        return series_id.category in self._event.categories

    def cover(self, series_id: SeriesId) -> Cover:
        if series_id not in self._covers:
            self._covers[series_id] = self._cover(series_id)
        return self._covers[series_id]

    def _cover(self, series_id: SeriesId) -> Cover:
        if not self._is_of_its_pollutants(series_id) or series_id not in self._results.panel:
            return Cover.NONE
        if series_id.category == TOTAL and self.names(series_id):
            return Cover.ALL
        if self.holds(series_id.category) and self.is_of_its_sources(series_id):
            return Cover.ALL
        covers = {self.cover(member) for member in self._results.members.get(series_id, ())}
        if covers == {Cover.ALL}:
            return Cover.ALL
        return Cover.SOME if covers - {Cover.NONE} else Cover.NONE

    def _is_of_its_pollutants(self, series_id: SeriesId) -> bool:
        """One that names pollutants is about their factors, and not about the activity."""
        if series_id.kind == Kind.PARAMETER:
            return False
        if self._event.pollutants:
            return series_id.pollutant in self._event.pollutants
        return series_id.kind != Kind.FACTOR

    def is_of_its_sources(self, series_id: SeriesId) -> bool:
        if not self.is_narrow or part_of(self._results, series_id) in self._parts:
            return True
        return series_id.kind != Kind.ACTIVITY_SUM and series_id.source in self._sources

    def named_factors(self) -> list[SeriesId]:
        """Those of the very categories that it names. Only an event that names pollutants has any."""
        found = []
        for code in self._event.categories:
            found += [series.id for series in self._results.of_kind(Kind.FACTOR, code)]
        return [series_id for series_id in found if self.cover(series_id) == Cover.ALL]

    def named_series(self) -> list[SeriesId]:
        """Those that the author had in mind: of the very categories, parts or sources that it names."""
        results = self._results
        found: list[SeriesId] = []
        if self.is_narrow:
            for code in filter(self.holds, results.categories):
                own = results.of_kind(Kind.ACTIVITY, code) + results.of_kind(Kind.SOURCE, code)
                found += [series.id for series in own]
        for code in self._event.categories:
            if code == TOTAL or not self.is_narrow:
                found += [series.id for series in results.of_kind(Kind.ACTIVITY_SUM, code)]
                found += [sum_id(code, pollutant) for pollutant in results.pollutants]
        return [series_id for series_id in found if self.cover(series_id) == Cover.ALL]
