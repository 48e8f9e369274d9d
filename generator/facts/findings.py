"""What is notable in the trends of a chapter: each finding once, for all the pollutants that share it."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.calc.decomposition import Cause
from generator.calc.figures import Change, Direction, Figure
from generator.calc.timeline import Timeline
from generator.facts.discussion import are_in_step
from generator.facts.drivers import Drivers, Implied, drivers_of
from generator.facts.factors import ImpliedFactors
from generator.facts.omissions import Reason
from generator.facts.subject import Subject
from generator.facts.trend import Trend, TrendKind, kind_of
from generator.model.pollutants import POLLUTANTS, WITH_COMMITMENTS

# The cause of a change in reported emissions that activity does not account for.
IMPLIED_FACTOR = "implied"
_MOST_OTHERS = 8
_MOST_CHARTS = 3
# A peak or a low is notable if it lies this share beyond both ends.
_NOTABLE_EXTREME = 0.25
# Keys, gaps and zeros show in the table. These reasons for leaving a year out do not.
_UNSEEN_REASONS = (Reason.SHORT, Reason.FULLER, Reason.REGROUPED)


@dataclass(frozen=True, kw_only=True)
class Driver:
    """The one cause that made most of a change."""

    cause: str
    is_alone: bool
    covers_all_sources: bool = True
    # The folded name of the source that the mix shifted to.
    gainer: str = ""

    @property
    def is_just_activity(self) -> bool:
        return self.cause == Cause.AMOUNT and self.is_alone and self.covers_all_sources


@dataclass(frozen=True, kw_only=True)
class Shared:
    """Pollutants that went the same way in the same years, for the same reason."""

    years: tuple[int, int]
    direction: Direction
    driver: Driver | None
    # Those in one inner list are proportional to each other.
    pollutants: list[list[str]]


def main_driver(drivers: Drivers | None, overall: Change) -> Driver | None:
    if drivers is None:
        return None
    if drivers.implied:
        return _driver_of_reported(drivers.implied, overall)
    if not drivers.has_a_majority:
        return None
    cause = drivers.helping[0].cause
    return Driver(
        cause=cause.value,
        is_alone=len(drivers.effects) == 1,
        covers_all_sources=drivers.covers_all_sources or cause not in (Cause.AMOUNT, Cause.AMOUNT_AND_MIX),
        gainer=drivers.gainer if cause == Cause.MIX else "",
    )


def _driver_of_reported(implied: Implied, overall: Change) -> Driver | None:
    activity, factor = implied.activity_change, implied.factor_change
    if factor.direction == Direction.SAME:
        return Driver(cause=Cause.AMOUNT.value, is_alone=True)
    # The two multiply, so the one that went further in the direction of the emissions did more.
    lead_of_activity = round((activity.percent or 0.0) - (factor.percent or 0.0), 6)
    if not lead_of_activity:
        return None
    if (lead_of_activity > 0) == (overall.direction == Direction.UP):
        return Driver(cause=Cause.AMOUNT.value, is_alone=False)
    return Driver(cause=IMPLIED_FACTOR, is_alone=False)


def overall_change(series: Timeline) -> Change:
    return series.change(min(series.points), max(series.points))


def shared_findings(subject: Subject, others: Sequence[str], implied: ImpliedFactors | None) -> list[Shared]:
    """One that ended where it began is no finding."""
    found: dict[tuple[tuple[int, int], Direction, Driver | None], list[list[str]]] = {}
    for code in others[:_MOST_OTHERS]:
        series = subject.emission(code)
        overall = overall_change(series)
        if overall.direction not in (Direction.UP, Direction.DOWN):
            continue
        drivers = drivers_of(subject, code, implied)
        driver = None if drivers and drivers.unestimated else main_driver(drivers, overall)
        courses = found.setdefault(((min(series.points), max(series.points)), overall.direction, driver), [])
        for course in courses:
            if _changed_alike(overall, overall_change(subject.emission(course[0]))):
                course.append(code)
                break
        else:
            courses.append([code])
    return [
        Shared(years=years, direction=direction, driver=driver, pollutants=courses)
        for (years, direction, driver), courses in found.items()
    ]


def _changed_alike(first: Change, second: Change) -> bool:
    if first.percent is None or second.percent is None or first.is_doubtful != second.is_doubtful:
        return False
    return round(first.percent, 4) == round(second.percent, 4)


def since_reference(subject: Subject, pollutants: Sequence[str]) -> dict[str, Change]:
    """Of those with a commitment, which counts from that year. All changes end in the same year."""
    reference = subject.edition.settings.years.reference
    changes: dict[str, Change] = {}
    for code in pollutants:
        series = subject.emission(code)
        first, last = min(series.points), max(series.points)
        if code not in WITH_COMMITMENTS or not first < reference < last or series.points.get(reference, 0) <= 0:
            continue
        # That it fell to zero has been said.
        if not series.points[last]:
            continue
        change = series.change(reference, last)
        ends_alike = all(other.end.year == last for other in changes.values())
        if change.direction in (Direction.UP, Direction.DOWN) and not change.is_doubtful and ends_alike:
            changes[code] = change
    return changes


def is_notable(extreme: Figure | None, trend: Trend) -> bool:
    if extreme is None or extreme.amount is None:
        return False
    bottom, top = sorted((trend.overall.start.amount or 0.0, trend.overall.end.amount or 0.0))
    return not bottom - _NOTABLE_EXTREME * abs(bottom) <= extreme.amount <= top + _NOTABLE_EXTREME * abs(top)


def has_unseen_omissions(trend: Trend) -> bool:
    omissions = trend.omissions
    return any(one.reason in _UNSEEN_REASONS for one in (*omissions.before, *omissions.between, *omissions.after))


def charted(subject: Subject, pollutants: Sequence[str]) -> list[str]:
    """The weightiest of each group of pollutants, unless its picture would be that of another."""
    chosen: list[str] = []
    groups: set[str] = set()
    for code in pollutants:
        series = subject.emission(code)
        if POLLUTANTS[code].group in groups or kind_of(series) != TrendKind.CHANGING:
            continue
        groups.add(POLLUTANTS[code].group)
        if not any(are_in_step(series, subject.emission(other)) for other in chosen):
            chosen.append(code)
    return chosen[:_MOST_CHARTS]
