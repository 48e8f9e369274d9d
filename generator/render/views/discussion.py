"""What a chapter's trend discussion has to say, and about which pollutants."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from generator.calc.trends import split_change
from generator.model.categories import TOTAL
from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.series import Kind, sum_id
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import Change, Value

if TYPE_CHECKING:
    from generator.render.views.chapter import Chapter

# Pollutants of a group that get a full paragraph; the others share a sentence.
_MOST_IN_FULL = 2
# Series are in step if they are proportional to this precision, which allows for rounded imports.
_IN_STEP = 1e-5


@dataclass(frozen=True)
class Drivers:
    """`kind` is activity, factors or both; or implied, where only the sum of activity is known."""

    kind: str
    by_activity: Value | None = None
    by_factors: Value | None = None
    activity: Change | None = None
    implied_factor: Change | None = None


@dataclass(frozen=True)
class Topic:
    pollutant: str
    series: TimeSeries
    # Pollutants whose emissions are a fixed multiple of this one's.
    in_step: list[str]

    @property
    def years(self) -> tuple[int, int]:
        return min(self.series._points), max(self.series._points)


@dataclass(frozen=True)
class Group:
    name: str
    in_full: list[Topic]
    in_brief: list[Topic]


class Discussion:
    def __init__(self, context: Context, chapter: "Chapter") -> None:
        self._context, self._chapter = context, chapter
        emissions = {code: chapter.emission(code) for code in chapter.pollutants}
        telling = [code for code, series in emissions.items() if any(series._points.values())]
        key = chapter.key_pollutants
        telling.sort(key=lambda code: (code not in key, -self._weight(emissions[code], code)))
        self._drivers: dict[str, Drivers | None] = {}
        self.groups: list[Group] = []
        for name in dict.fromkeys(pollutant.group for pollutant in POLLUTANTS.values()):
            topics: list[Topic] = []
            for code in (code for code in telling if POLLUTANTS[code].group == name):
                if lead := _lead_of(emissions[code], topics):
                    lead.in_step[:] = in_order([*lead.in_step, code])
                else:
                    topics.append(Topic(code, emissions[code], []))
            # A group that only repeats an earlier course gets no section of its own.
            if len(topics) == 1 and (lead := _lead_of(topics[0].series, self._told)):
                lead.in_step[:] = in_order([*lead.in_step, topics[0].pollutant, *topics[0].in_step])
            elif topics:
                count = max(min(sum(topic.pollutant in key for topic in topics), _MOST_IN_FULL), 1)
                brief = {topic.pollutant: topic for topic in topics[count:]}
                self.groups.append(Group(name, topics[:count], [brief[code] for code in in_order(brief)]))

    def _weight(self, series: TimeSeries, code: str) -> float:
        """Its share of the national total where there is one. Else the largest metal, or the first pollutant."""
        last = series.trend.overall.end
        if code in self._context.edition.results.national:
            return last.share_of(self._context.series(sum_id(TOTAL, code))[last.year or 0]).number or 0.0
        return (last.number or 0.0) / (1 + abs(last.number or 0.0)) - 1 if POLLUTANTS[code].group == "metals" else 0.0

    @property
    def _told(self) -> list[Topic]:
        return [topic for group in self.groups for topic in group.in_full]

    def deserves_detail(self, topic: Topic) -> bool:
        """The first pollutant does, and those for which the category is key."""
        return topic is self._told[0] or topic.pollutant in self._chapter.key_pollutants

    def repeats_drivers(self, topic: Topic) -> bool:
        """Whether the paragraph before it has explained the same years in the same way."""
        earlier = self._told[: self._told.index(topic)][-1:]
        kinds = [drivers and drivers.kind for drivers in (self.drivers(t.pollutant) for t in (*earlier, topic))]
        told_activity = kinds[0] != "implied" or any(
            (d := self.drivers(t.pollutant)) and d.implied_factor and d.implied_factor.direction != "same"
            for t in self._told[: self._told.index(topic)]
        )
        return bool(earlier) and earlier[0].years == topic.years and kinds[0] == kinds[1] and told_activity

    def drivers(self, pollutant: str) -> Drivers | None:
        """What moved the emissions between the first year and the last; None if that cannot be told."""
        if pollutant not in self._drivers:
            self._drivers[pollutant] = self._find_drivers(pollutant)
        return self._drivers[pollutant]

    def _find_drivers(self, pollutant: str) -> Drivers | None:
        emission = self._chapter.emission(pollutant)
        overall, results = emission.trend.overall, self._context.edition.results
        if emission.trend.kind != "changing" or overall.direction == "same" or emission._id is None:
            return None
        years = (overall.start.year or 0, overall.end.year or 0)
        if implied := self._chapter.factors.implied.get(emission._id.pollutant):
            basis = self._chapter.factors.basis
            changes = (basis.change(*years), implied.change(*years)) if basis else ()
            known = changes and all(change.percent.is_number for change in changes)
            return Drivers("implied", activity=changes[0], implied_factor=changes[1]) if known and changes else None
        sources = results.members[emission._id]
        columns = [results.years.index(year) for year in years]
        sources = [s for s in sources if results.panel.row(s)[columns].is_number.any() or s in results.hidden]
        inputs = [series_id for s in sources for series_id in (s, s.activity, s.as_kind(Kind.FACTOR))]
        if any(i in results.hidden or i not in results.panel for i in inputs) or emission.trend.is_incomplete:
            return None
        activity = np.array([results.panel.row(s.activity).value[columns] for s in sources]).T
        emitted = np.array([results.panel.row(s).value[columns] for s in sources]).T
        by_activity, by_factors = split_change((activity[0], activity[1]), (emitted[0], emitted[1]))
        kind = "both" if by_activity.any() and by_factors.any() else "activity" if by_activity.any() else "factors"
        effects = [overall.absolute._but(number=float(effect.sum())) for effect in (by_activity, by_factors)]
        return Drivers(kind, by_activity=effects[0], by_factors=effects[1])


def _lead_of(series: TimeSeries, topics: list[Topic]) -> Topic | None:
    return next((topic for topic in topics if _in_step(series, topic.series)), None)


def _in_step(first: TimeSeries, second: TimeSeries) -> bool:
    if list(first._points) != list(second._points) or len(first._points) < 2:
        return False
    a, b = (np.array(list(series._points.values())) for series in (first, second))
    a, b = a / np.abs(a).max(), b / np.abs(b).max()
    return bool((np.abs(a - b) <= _IN_STEP * np.abs(a)).all())
