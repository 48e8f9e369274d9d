"""A chapter's discussion of trends: its topics and what drove them."""

from dataclasses import dataclass

from generator.facts.discussion import Group, Topic
from generator.facts.drivers import Drivers, drivers_of
from generator.facts.factors import ImpliedFactors
from generator.facts.subject import Subject
from generator.model.pollutants import parse_pollutant
from generator.model.series import emission_id
from generator.render.reach import for_templates
from generator.render.views.context import Context
from generator.render.views.factors import FactorsView
from generator.render.views.series import TimeSeries
from generator.render.views.values import ChangeView, Value


@for_templates()
@dataclass(frozen=True)
class EffectView:
    cause: str
    amount: Value


@for_templates()
class DriversView:
    def __init__(self, drivers: Drivers, emission: TimeSeries, factors: FactorsView) -> None:
        overall = emission.trend.overall.absolute
        self.kind = drivers.kind.value
        self.effects = [EffectView(one.cause.value, overall.with_number(one.amount)) for one in drivers.effects]
        self.pull_together = drivers.pull_together
        self.by_activity: Value | None = None
        self.by_factors: Value | None = None
        self.activity: ChangeView | None = None
        self.implied_factor: ChangeView | None = None
        if drivers.activity and drivers.implied_factor and factors.basis:
            self.activity = factors.basis.change_of(drivers.activity)
            self.implied_factor = factors.implied[emission.label].change_of(drivers.implied_factor)
        else:
            self.by_activity = overall.with_number(drivers.by_activity)
            self.by_factors = overall.with_number(drivers.by_factors)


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
        drivers = drivers_of(self._subject, code, self._implied)
        if drivers is None:
            return None
        return DriversView(drivers, self._emission(code), FactorsView(self._context, self._subject, self._implied))
