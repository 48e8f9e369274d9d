"""What a chapter leads with and what it finds in its trends, made printable."""

from functools import cached_property

from generator.calc.figures import Direction
from generator.calc.timeline import Timeline
from generator.facts import findings
from generator.facts.drivers import drivers_of
from generator.facts.events.explanations import have_one_cause, share_a_cause
from generator.facts.factors import ImpliedFactors
from generator.facts.findings import Driver, Shared
from generator.facts.importance import Importance
from generator.facts.steps import MOST_POLLUTANTS, Step, activity_behind, steps_of
from generator.facts.subject import Subject
from generator.facts.trend import Trend, trend_of
from generator.facts.unseen import far_extremes
from generator.model.series import emission_id
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.shares import national_share
from generator.render.views.values import ChangeView, Value


def emission_of(context: Context, subject: Subject, pollutant: str) -> TimeSeries:
    return context.series(emission_id(subject.category, pollutant, subject.part), pollutant)


@for_templates()
class WeightView:
    def __init__(self, context: Context, subject: Subject, importance: Importance) -> None:
        self.year = importance.year
        self.shares = []
        for code in importance.shares:
            self.shares.append((code, national_share(context, emission_of(context, subject, code), code, self.year)))
        self.former = None
        if importance.former:
            code, year = importance.former
            self.former = (code, national_share(context, emission_of(context, subject, code), code, year))
        self.key = list(importance.key)
        self.more_key = importance.more_key
        self.common_flag = importance.common_flag
        self.is_not_key = importance.is_not_key
        self.is_minor = importance.is_minor
        self.stated_not_key = list(importance.stated_not_key)
        self.is_key_for_nothing = importance.is_key_for_nothing


@for_templates()
class DriverView:
    def __init__(self, driver: Driver, subject: Subject) -> None:
        self.cause = driver.cause
        self.is_alone = driver.is_alone
        self.is_just_activity = driver.is_just_activity
        self.covers_all_sources = driver.covers_all_sources
        self.gainer = Text(subject.sources.get(driver.gainer, ""))


@for_templates()
class SharedView:
    def __init__(self, context: Context, subject: Subject, shared: Shared) -> None:
        self.years = shared.years
        self.direction = shared.direction.value
        self.driver = DriverView(shared.driver, subject) if shared.driver else None
        self.changes = [(codes, emission_of(context, subject, codes[0]).trend.overall) for codes in shared.pollutants]


@for_templates()
class StepView:
    def __init__(self, context: Context, subject: Subject, step: Step, activity: Timeline | None) -> None:
        self.year = step.year
        self.changes = []
        for code, change in step.changes.items():
            self.changes.append((code, emission_of(context, subject, code).change_of(change)))
        # Of the first pollutant.
        self.series = emission_of(context, subject, next(iter(step.changes)))
        self.activity_series, self.activity = None, None
        if activity and step.activity:
            self.activity_series = TimeSeries(activity, "", subject.results, context.style)
            self.activity = self.activity_series.change_of(step.activity)
        self.follows_activity = step.follows_activity
        self.equals_activity = step.equals_activity
        self.activity_hardly_moved = step.activity_hardly_moved
        emissions = [emission_id(subject.category, code, subject.part) for code in step.changes]
        self.has_one_cause = have_one_cause(subject.results, emissions, step.year)
        # Otherwise the activity's cause would read as that of a step which the factor made.
        self.shares_the_cause = share_a_cause(subject.results, activity.id if activity else None, emissions, step.year)


@for_templates()
class FindingsView:
    """`pollutant` is the one that matters most, and `series` its emissions in the unit of the tables."""

    def __init__(
        self, context: Context, subject: Subject, pollutants: tuple[str, ...], implied: ImpliedFactors | None
    ) -> None:
        self._context, self._subject, self._pollutants, self._implied = context, subject, pollutants, implied
        self.pollutant = pollutants[0]
        self.series = emission_of(context, subject, self.pollutant).handy

    def _trend(self, pollutant: str) -> Trend:
        return trend_of(self._subject.emission(pollutant), self._subject.edition.settings.years.reference)

    @cached_property
    def _main(self) -> Trend:
        return self._trend(self.pollutant)

    @cached_property
    def driver(self) -> DriverView | None:
        driver = findings.main_driver(drivers_of(self._subject, self.pollutant, self._implied), self._main.overall)
        return DriverView(driver, self._subject) if driver else None

    @cached_property
    def activity_is_fuel(self) -> bool:
        activity = activity_behind(self._subject, self._implied)
        for group in self._subject.activity_groups:
            if activity and group.total == activity.id:
                return all(self._context.series(row).is_fuel for row in group.rows)
        return False

    @property
    def is_that_of_one_part(self) -> bool:
        """Then that part's section tells the same."""
        subject = self._subject
        parts = [Subject(subject.edition, subject.category, name) for name in subject.parts]
        return sum(self.pollutant in part.pollutants for part in parts) == 1

    @property
    def has_unseen_omissions(self) -> bool:
        return findings.has_unseen_omissions(self._main)

    @property
    def peak(self) -> Value | None:
        return self.series.trend.peak if findings.is_notable(self._main.details.peak, self._main) else None

    @property
    def low(self) -> Value | None:
        return self.series.trend.low if findings.is_notable(self._main.details.low, self._main) else None

    @property
    def ends_mislead(self) -> bool:
        """Whether a sentence on the first and the last year alone would give a wrong picture."""
        series, overall = self._main.series, self._main.overall
        ends = [min(series.points), max(series.points)]
        return overall.direction == Direction.SAME or bool(far_extremes(series, ends))

    @property
    def others(self) -> list[SharedView]:
        shared = findings.shared_findings(self._subject, self._pollutants[1:], self._implied)
        return [SharedView(self._context, self._subject, one) for one in shared]

    @property
    def since_reference(self) -> list[tuple[str, ChangeView]]:
        changes = findings.since_reference(self._subject, self._pollutants)
        return [(code, emission_of(self._context, self._subject, code).change_of(changes[code])) for code in changes]

    @property
    def steps(self) -> list[StepView]:
        trends = {self.pollutant: self._main}
        trends |= {code: self._trend(code) for code in self._pollutants[1:MOST_POLLUTANTS]}
        activity = activity_behind(self._subject, self._implied)
        return [StepView(self._context, self._subject, step, activity) for step in steps_of(trends, activity)]

    @property
    def charted(self) -> list[str]:
        return findings.charted(self._subject, self._pollutants)
