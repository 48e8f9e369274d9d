"""A chapter's discussion of trends: its topics and what drove them."""

from dataclasses import dataclass, replace
from functools import cached_property

from generator.calc.decomposition import Cause
from generator.calc.figures import Figure
from generator.facts.discussion import Group, Topic
from generator.facts.drivers import DriverKind, Drivers, Implied, drivers_of, in_two_causes
from generator.facts.factors import ImpliedFactors
from generator.facts.subject import Subject
from generator.model.pollutants import parse_pollutant
from generator.model.series import emission_id
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import ChangeView, Value


@for_templates()
@dataclass(frozen=True)
class EffectView:
    cause: str
    amount: Value


@for_templates()
class DriversView:
    def __init__(self, drivers: Drivers, emission: TimeSeries, subject: Subject) -> None:
        overall = emission.trend.overall.absolute
        self.helping = [EffectView(one.cause.value, overall.with_number(one.amount)) for one in drivers.helping]
        self.opposing = [EffectView(one.cause.value, overall.with_number(one.amount)) for one in drivers.opposing]
        self.has_a_majority = drivers.has_a_majority
        self.has_same_factors = drivers.has_same_factors
        self.has_same_activity = drivers.has_same_activity
        self.covers_all_sources = drivers.covers_all_sources
        self.unestimated = [
            Value(Figure(number=share), emission.style, "%", True) for share in drivers.unestimated or ()
        ]
        self.gainer = Text(subject.sources.get(drivers.gainer, ""))
        self.by_activity: Value | None = None
        self.by_mix: Value | None = None
        self.by_factors: Value | None = None
        if drivers.effects:
            self.by_activity = overall.with_number(drivers.amount_of(Cause.AMOUNT, Cause.AMOUNT_AND_MIX))
            self.by_mix = overall.with_number(drivers.amount_of(Cause.MIX))
            self.by_factors = overall.with_number(drivers.amount_of(Cause.FACTORS))
        self._drivers, self._emission, self._subject = drivers, emission, subject

    @cached_property
    def _coarse(self) -> tuple[DriverKind, Implied | None]:
        return in_two_causes(self._subject, self._emission.label, self._drivers)

    @property
    def kind(self) -> str:
        kind, _ = self._coarse
        return kind.value

    @property
    def activity(self) -> ChangeView | None:
        _, implied = self._coarse
        if implied is None:
            return None
        return replace(self._emission, timeline=implied.activity).change_of(implied.activity_change)

    @property
    def implied_factor(self) -> ChangeView | None:
        _, implied = self._coarse
        if implied is None:
            return None
        return replace(self._emission, timeline=implied.factor).change_of(implied.factor_change)


@for_templates()
class TopicView:
    def __init__(self, topic: Topic, series: TimeSeries) -> None:
        self.pollutant = topic.pollutant
        self.series = series
        self.years = topic.years
        self.in_step = list(topic.in_step)
        self.in_detail = topic.in_detail
        self.repeats_drivers = topic.repeats_drivers


@for_templates()
@dataclass(frozen=True)
class GroupView:
    name: str
    in_full: list[TopicView]
    in_brief: list[TopicView]


@for_templates()
class DiscussionView:
    def __init__(self, context: Context, subject: Subject, groups: list[Group], implied: ImpliedFactors | None) -> None:
        self._context = context
        self._subject = subject
        self._implied = implied
        self._drivers: dict[str, Drivers | None] = {}
        for group in groups:
            self._drivers |= {topic.pollutant: topic.drivers for topic in group.in_full}
        self.groups = [GroupView(g.name, self._topics(g.in_full), self._topics(g.in_brief)) for g in groups]

    def _emission(self, code: str) -> TimeSeries:
        return self._context.series(emission_id(self._subject.category, code, self._subject.part), code)

    def _topics(self, topics: tuple[Topic, ...]) -> list[TopicView]:
        return [TopicView(topic, self._emission(topic.pollutant)) for topic in topics]

    def deserves_detail(self, topic: TopicView) -> bool:
        return topic.in_detail

    def repeats_drivers(self, topic: TopicView) -> bool:
        return topic.repeats_drivers

    def drivers(self, pollutant: str) -> DriversView | None:
        code = parse_pollutant(pollutant)
        if code not in self._drivers:
            self._drivers[code] = drivers_of(self._subject, code, self._implied)
        drivers = self._drivers[code]
        if drivers is None:
            return None
        return DriversView(drivers, self._emission(code), self._subject)
