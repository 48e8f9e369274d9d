"""A chapter's discussion of trends: its topics and what drove them."""

from dataclasses import dataclass, replace
from functools import cached_property

from generator.calc.decomposition import Cause
from generator.calc.figures import Figure
from generator.facts.discussion import Group, Topic
from generator.facts.drivers import DriverKind, Drivers, Effect, Implied, drivers_of, in_two_causes
from generator.facts.factors import ImpliedFactors
from generator.facts.importance import Importance, importance_of
from generator.facts.steps import activity_behind
from generator.facts.subject import Subject
from generator.model.pollutants import parse_pollutant
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.context import Context
from generator.render.views.findings import FindingsView, WeightView, emission_of
from generator.render.views.form import FormView
from generator.render.views.series import TimeSeries
from generator.render.views.values import ChangeView, Value


@for_templates()
@dataclass(frozen=True)
class EffectView:
    cause: str
    amount: Value


@for_templates()
class DriversView:
    def __init__(self, drivers: Drivers, emission: TimeSeries, subject: Subject, unit: str) -> None:
        """The effects are given in the `unit`."""
        overall = emission.trend.overall.absolute

        def view_of(effect: Effect) -> EffectView:
            amount = overall.with_number(effect.amount)
            return EffectView(effect.cause.value, amount if unit == amount.written_unit else amount.to(unit))

        self.helping = [view_of(effect) for effect in drivers.helping]
        self.opposing = [view_of(effect) for effect in drivers.opposing]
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
        return emission_of(self._context, self._subject, code)

    def _topics(self, topics: tuple[Topic, ...]) -> list[TopicView]:
        return [TopicView(topic, self._emission(topic.pollutant)) for topic in topics]

    def deserves_detail(self, topic: TopicView) -> bool:
        return topic.in_detail

    def repeats_drivers(self, topic: TopicView) -> bool:
        return topic.repeats_drivers

    def drivers(self, pollutant: str) -> DriversView | None:
        code = parse_pollutant(pollutant)
        return self._drivers_in(code, self._emission(code).timeline.unit)

    def handy_drivers(self, pollutant: str) -> DriversView | None:
        """With the effects in the unit of the tables."""
        code = parse_pollutant(pollutant)
        return self._drivers_in(code, self._emission(code).handy.timeline.unit)

    def _drivers_in(self, code: str, unit: str) -> DriversView | None:
        if code not in self._drivers:
            self._drivers[code] = drivers_of(self._subject, code, self._implied)
        drivers = self._drivers[code]
        if drivers is None:
            return None
        return DriversView(drivers, self._emission(code), self._subject, unit)

    @cached_property
    def _importance(self) -> Importance:
        return importance_of(self._subject)

    @cached_property
    def form(self) -> FormView:
        return FormView(self._context, self._subject, self._importance)

    @cached_property
    def weight(self) -> WeightView:
        return WeightView(self._context, self._subject, self._importance)

    @cached_property
    def findings(self) -> FindingsView | None:
        """None if no pollutant has a trend."""
        if not self._importance.pollutants:
            return None
        return FindingsView(self._context, self._subject, self._importance.pollutants, self._implied)

    @property
    def charted(self) -> list[str]:
        """With those whose chart a template refers to."""
        codes = self.findings.charted if self.findings else []
        for group in self.groups:
            first = group.in_full[0]
            if first.series.trend.kind == "changing" and self.form.refers_to(f"emissions-{first.pollutant}"):
                codes.append(first.pollutant)
        return list(dict.fromkeys(codes))

    def tells_of(self, activity: TimeSeries) -> bool:
        """Whether the sentence on the main pollutant gives the change of this activity."""
        if self.findings is None or self.form.is_reworded or self.form.has_own_activity:
            return False
        behind = activity_behind(self._subject, self._implied)
        if behind is None or behind.id != activity.timeline.id:
            return False
        driver, drivers = self.findings.driver, self.drivers(self.findings.pollutant)
        return bool(drivers and not drivers.helping) or bool(driver and driver.is_just_activity)
