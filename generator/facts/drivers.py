"""What moved a chapter's emissions between the first year and the last."""

from dataclasses import dataclass
from enum import StrEnum

from generator.calc.decomposition import split_change
from generator.calc.timeline import Change, Direction, Timeline
from generator.facts.factors import ImpliedFactors
from generator.facts.subject import Subject
from generator.facts.trend import TrendKind, trend_of
from generator.model.cells import differs
from generator.model.series import Kind


class DriverKind(StrEnum):
    ACTIVITY = "activity"
    FACTORS = "factors"
    BOTH = "both"
    # Only the sum of activity is known, and the factor that it implies.
    IMPLIED = "implied"


@dataclass(frozen=True)
class Effect:
    cause: DriverKind
    amount: float


@dataclass(frozen=True, kw_only=True)
class Drivers:
    kind: DriverKind
    by_activity: float | None = None
    by_factors: float | None = None
    activity: Change | None = None
    implied_factor: Change | None = None

    @property
    def effects(self) -> list[Effect]:
        """The larger first."""
        if self.by_activity is None or self.by_factors is None:
            return []
        effects = [Effect(DriverKind.ACTIVITY, self.by_activity), Effect(DriverKind.FACTORS, self.by_factors)]
        if abs(self.by_factors) > abs(self.by_activity) and differs(abs(self.by_factors), abs(self.by_activity)):
            effects.reverse()
        return effects

    @property
    def pull_together(self) -> bool:
        return len({effect.amount > 0 for effect in self.effects}) == 1


def drivers_of(subject: Subject, pollutant: str, implied: ImpliedFactors | None) -> Drivers | None:
    """None if that cannot be told."""
    emission = subject.emission(pollutant)
    trend = trend_of(emission, subject.edition.settings.years.reference)
    if trend.kind != TrendKind.CHANGING or trend.overall.direction == Direction.SAME:
        return None
    first, last = min(emission.points), max(emission.points)
    if implied and pollutant in implied.by_pollutant:
        return _implied(implied.activity.change(first, last), implied.by_pollutant[pollutant].change(first, last))
    if trend.is_incomplete:
        return None
    return _calculated(subject, emission, first, last)


def _implied(activity: Change, factor: Change) -> Drivers | None:
    if activity.percent is None or factor.percent is None:
        return None
    return Drivers(kind=DriverKind.IMPLIED, activity=activity, implied_factor=factor)


def _calculated(subject: Subject, emission: Timeline, first: int, last: int) -> Drivers | None:
    assert emission.id
    results = subject.results
    columns = [results.years.index(first), results.years.index(last)]
    sources = []
    for source in results.members[emission.id]:
        if not results.panel.row(source)[columns].is_number.any() and source not in results.hidden:
            continue
        for needed in (source, source.activity, source.as_kind(Kind.FACTOR)):
            if needed in results.hidden or needed not in results.panel:
                return None
        sources.append(source)
    a0, a1 = results.panel.rows([source.activity for source in sources]).value[:, columns].T
    e0, e1 = results.panel.rows(sources).value[:, columns].T
    by_activity, by_factors = split_change((a0, a1), (e0, e1))
    if not by_activity.any():
        kind = DriverKind.FACTORS
    elif not by_factors.any():
        kind = DriverKind.ACTIVITY
    else:
        kind = DriverKind.BOTH
    return Drivers(kind=kind, by_activity=float(by_activity.sum()), by_factors=float(by_factors.sum()))
