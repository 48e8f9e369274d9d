"""What moved a chapter's emissions between the first year and the last."""

from dataclasses import dataclass, field
from enum import StrEnum

from generator.calc.decomposition import (
    Cause,
    Pair,
    Use,
    gainers,
    have_same_activity,
    have_same_factors,
    split_change,
    use_of,
)
from generator.calc.figures import Change, Direction
from generator.calc.implied_factors import basis_group, divisor, implied_factor
from generator.calc.timeline import Timeline
from generator.facts.factors import ImpliedFactors
from generator.facts.subject import Subject
from generator.model.series import Kind, SeriesId


class DriverKind(StrEnum):
    """The coarse answer, in two causes. `Drivers.effects` has the full one."""

    ACTIVITY = "activity"
    FACTORS = "factors"
    BOTH = "both"
    # The sum of activity, and the factor that it implies, which holds any shift between sources.
    IMPLIED = "implied"


@dataclass(frozen=True)
class Effect:
    cause: Cause
    amount: float


@dataclass(frozen=True, kw_only=True)
class Implied:
    """The two series into which the emissions divide."""

    activity: Timeline
    factor: Timeline
    years: tuple[int, int]

    @property
    def activity_change(self) -> Change:
        return self.activity.change(*self.years)

    @property
    def factor_change(self) -> Change:
        return self.factor.change(*self.years)


@dataclass(frozen=True, kw_only=True)
class Drivers:
    # Largest first: those that went the way of the emissions, and the others. Empty for reported emissions.
    helping: tuple[Effect, ...] = ()
    opposing: tuple[Effect, ...] = ()
    has_same_factors: bool = False
    has_same_activity: bool = False
    # False if some source has activity but no estimate, and so counts in neither the amount nor the mix.
    covers_all_sources: bool = True
    # The percent of the activity that has no estimate, in the two years, if that differs enough to distort the change.
    unestimated: tuple[float, float] | None = None
    # The folded name of the source that the mix shifted to, if there is just one.
    gainer: str = ""
    # Only for reported emissions.
    implied: Implied | None = None

    @property
    def effects(self) -> tuple[Effect, ...]:
        return self.helping + self.opposing

    @property
    def has_a_majority(self) -> bool:
        """Whether the first effect outweighs the others that went its way."""
        sizes = [abs(effect.amount) for effect in self.helping]
        return bool(sizes) and 2 * sizes[0] > sum(sizes)

    def amount_of(self, *causes: Cause) -> float:
        return sum(effect.amount for effect in self.effects if effect.cause in causes)


def drivers_of(subject: Subject, pollutant: str, implied: ImpliedFactors | None) -> Drivers | None:
    """None if that cannot be told."""
    emission = subject.emission(pollutant)
    if not emission.points:
        return None
    years = min(emission.points), max(emission.points)
    overall = emission.change(*years)
    if overall.direction == Direction.SAME or overall.is_doubtful:
        return None
    if implied and pollutant in implied.by_pollutant:
        return _reported(
            Implied(activity=implied.activity, factor=implied.by_pollutant[pollutant], years=years), overall
        )
    return _calculated(subject, emission, overall, years)


def _reported(implied: Implied, overall: Change) -> Drivers | None:
    activity, factor = implied.activity_change, implied.factor_change
    if activity.percent is None or factor.percent is None:
        return None
    # A change within the rounding of both has no cause that the data could name.
    if factor.direction == Direction.SAME and activity.direction != overall.direction:
        return None
    return Drivers(implied=implied)


def _calculated(subject: Subject, emission: Timeline, overall: Change, years: tuple[int, int]) -> Drivers | None:
    assert emission.id and overall.absolute
    sources = _sources(subject, emission.id.pollutant, years)
    if sources is None:
        return None
    pairs = sources.pairs
    amounts = split_change(pairs)
    if sources.one_sided:
        amounts[Cause.SOURCES] = sources.one_sided
    effects = sorted((Effect(*entry) for entry in amounts.items()), key=lambda effect: -round(abs(effect.amount), 15))
    helping = tuple(effect for effect in effects if effect.amount * overall.absolute > 0)
    if not helping:
        return None
    gained = gainers(pairs)
    return Drivers(
        helping=helping,
        opposing=tuple(effect for effect in effects if effect not in helping),
        has_same_factors=have_same_factors(pairs),
        has_same_activity=have_same_activity(pairs),
        covers_all_sources=not sources.has_others,
        unestimated=_unestimated(sources, subject.edition.settings.conventions.short_percent),
        gainer=gained[0] if len(gained) == 1 else "",
    )


@dataclass
class _Sources:
    # Those that are known in both years.
    pairs: list[Pair] = field(default_factory=list)
    # The change from those that have an estimate in only one.
    one_sided: float = 0.0
    # Whether some source has activity and is unknown in one year or in both.
    has_others: bool = False
    # In each of the two years, every activity that is known, and whether it has an estimate.
    uses: tuple[list[tuple[Use, bool]], ...] = field(default_factory=lambda: ([], []))


def _sources(subject: Subject, pollutant: str, years: tuple[int, int]) -> _Sources | None:
    """None if a source that matters is hidden, or is not calculated from activity and a factor."""
    results, found = subject.results, _Sources()
    # A figure for the category as a whole belongs to none of its parts.
    whole = [] if subject.part else [""]
    for source in (*whole, *subject.sources):
        emission = SeriesId(Kind.SOURCE, subject.category, source, pollutant)
        factor = emission.as_kind(Kind.FACTOR)
        if results.hidden & {emission, emission.activity, factor}:
            return None
        change = results.timeline(emission).change(*years)
        if (change.start.number or change.end.number) and factor not in results.panel:
            return None
        before, after = (use_of(results, emission.activity, pollutant, year) for year in years)
        if before and after and change.direction != Direction.UNKNOWN:
            found.pairs.append((before, after))
        else:
            found.one_sided += (change.end.number or 0.0) - (change.start.number or 0.0)
            found.has_others |= any(use and use.activity for use in (before, after))
        for uses, use, figure in zip(found.uses, (before, after), (change.start, change.end), strict=True):
            if use:
                uses.append((use, figure.amount is not None))
    return found


def _unestimated(sources: _Sources, limit: float) -> tuple[float, float] | None:
    measures = {use.measures for uses in sources.uses for use, _ in uses}
    if not sources.has_others or len(measures) > 1:
        return None
    shares = []
    for uses in sources.uses:
        whole = sum(abs(use.activity) for use, _ in uses)
        lacking = sum(abs(use.activity) for use, has_estimate in uses if not has_estimate)
        shares.append(lacking / (whole or 1.0) * 100)
    if abs(shares[1] - shares[0]) <= limit:
        return None
    return shares[0], shares[1]


def in_two_causes(subject: Subject, pollutant: str, drivers: Drivers) -> tuple[DriverKind, Implied | None]:
    """For wording that knows no mix: a shift between sources then shows in the implied factor, not as activity."""
    causes = {effect.cause for effect in drivers.effects}
    implied = drivers.implied
    if Cause.MIX in causes:
        emission = subject.emission(pollutant)
        implied = _over_all_sources(subject, emission, (min(emission.points), max(emission.points)))
    if implied:
        return DriverKind.IMPLIED, implied
    if causes == {Cause.FACTORS}:
        return DriverKind.FACTORS, None
    if Cause.FACTORS in causes or not drivers.has_same_factors:
        return DriverKind.BOTH, None
    return DriverKind.ACTIVITY, None


def _over_all_sources(subject: Subject, emission: Timeline, years: tuple[int, int]) -> Implied | None:
    group = basis_group(subject.results, subject.activity_groups)
    if group is None or len(subject.activity_groups) > 1:
        return None
    activity = divisor(subject.results, group)
    factor = implied_factor(emission, activity)
    if factor is None:
        return None
    implied = Implied(activity=activity, factor=factor, years=years)
    if implied.activity_change.percent is None or implied.factor_change.percent is None:
        return None
    return implied
