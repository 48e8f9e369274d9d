"""All events of a submission, set against its series."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from generator.calc.figures import Change
from generator.calc.results import Results
from generator.facts.events.fit import Fit, Step
from generator.facts.events.split import Splitter, Years, is_slight
from generator.model.categories import TOTAL
from generator.model.series import Kind, SeriesId

_MOST_CATEGORIES = 2
# Of what an event's categories moved. One that moved less is not named.
_NOTABLE = 0.2


class Extent(StrEnum):
    WHOLLY = "wholly"
    # Other sources of the sum moved too.
    MAINLY = "mainly"
    # Another event falls into its years.
    PARTLY = "partly"


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """One step, with all the events that are given for it."""

    steps: tuple[Step, ...]
    extent: Extent
    # For a sum of categories, those in which the events moved it most.
    categories: tuple[str, ...] = ()

    @property
    def change(self) -> Change:
        return self.steps[0].change


@lru_cache(maxsize=4)
def _fits(results: Results) -> list[Fit]:
    return [Fit(event, results) for event in results.submission.notes.events]


def fits_of(results: Results) -> list[Fit]:
    """One for each event."""
    return _fits(results) if results.submission.notes.events else []


def steps_of(results: Results, series_id: SeriesId | None) -> list[Step]:
    if series_id is None:
        return []
    steps = [fit.step(series_id) for fit in fits_of(results)]
    return sorted(filter(None, steps), key=lambda step: step.years)


def explains_all(results: Results, series_id: SeriesId | None, changes: Sequence[Change]) -> bool:
    explained = {step.years for step in steps_of(results, series_id)}
    return bool(changes) and all((change.start.year, change.end.year) in explained for change in changes)


def have_one_cause(results: Results, series: Sequence[SeriesId], year: int) -> bool:
    """Whether the same events explain the step of each of them into this year."""
    causes = set()
    for series_id in series:
        causes.add(frozenset(step.event for step in steps_of(results, series_id) if step.years == (year - 1, year)))
    return len(causes) == 1 and all(causes)


def share_a_cause(results: Results, activity: SeriesId | None, emissions: Sequence[SeriesId], year: int) -> bool:
    """Whether the events behind the activity's step into this year made most of each of these steps too."""
    for step in steps_of(results, activity):
        if step.years != (year - 1, year):
            continue
        for series_id in emissions:
            change = results.timeline(series_id).change(*step.years)
            if _fit_of(results, step).amount_in(series_id, change) / (change.absolute or 1.0) <= 1 / 2:
                return False
    return True


def leaves_a_rest(results: Results, step: Step, years: Years) -> bool:
    """Whether the data shows a second cause between these years that weighs, and that no other event is given for."""
    rest = _fit_of(results, step).other_cause(step.series, years)
    if is_slight(results, step.series, years, rest):
        return False
    is_of_factors = not step.event.pollutants
    return not _has_an_event(results, step.series, years, rest, of_factors=is_of_factors)


def _has_an_event(results: Results, series_id: SeriesId, years: Years, amount: float, *, of_factors: bool) -> bool:
    """One of that kind and direction, for most of the amount. It need not make most of the whole step."""
    change = results.timeline(series_id).change(*years)
    direction = "up" if amount > 0 else "down"
    for fit in fits_of(results):
        is_then = fit.event.first <= years[1] and years[0] < fit.event.last
        is_alike = bool(fit.event.pollutants) == of_factors and fit.direction in (direction, "both")
        if is_then and is_alike and fit.amount_in(series_id, change) / amount > 1 / 2:
            return True
    return False


def needs_pollutants(results: Results, series_id: SeriesId, years: Years) -> bool | None:
    """Whether the event that a step still lacks is one of the factors. None if the data does not tell."""
    split = Splitter(results).of(series_id, years)
    lacking = {}
    for of_factors, amount in ((False, split.activity), (True, split.factors)):
        if amount and not _has_an_event(results, series_id, years, amount, of_factors=of_factors):
            lacking[of_factors] = abs(amount)
    if not lacking:
        return None
    # What is neither, such as a shift between sources, may be far more than both.
    whole = abs(results.timeline(series_id).change(*years).absolute or 0.0)
    largest = max(lacking, key=lacking.__getitem__)
    return largest if lacking[largest] > _NOTABLE * whole else None


def explanations(results: Results, steps: Sequence[Step]) -> list[Explanation]:
    """Of steps of one series."""
    together: dict[Change, list[Step]] = {}
    for step in steps:
        together.setdefault(step.change, []).append(step)
    found = []
    for same in together.values():
        found.append(Explanation(steps=tuple(same), extent=_extent(results, same), categories=_movers(results, same)))
    return found


def is_its_own_story(results: Results, step: Step) -> bool:
    """Whether the event's text belongs beside this series. That of one category is no text about a whole sector."""
    if step.series.kind != Kind.SUM:
        return True
    reach = _fit_of(results, step).reach
    return reach.names(step.series) or reach.holds(step.series.category)


def _fit_of(results: Results, step: Step) -> Fit:
    return next(fit for fit in fits_of(results) if fit.event is step.event)


def _extent(results: Results, same: Sequence[Step]) -> Extent:
    since, until = same[0].years
    for other in steps_of(results, same[0].series):
        if other in same or other.change.direction != same[0].change.direction:
            continue
        other_since, other_until = other.years
        overlaps = max(since, other_since) < min(until, other_until)
        if overlaps and other_until - other_since <= until - since:
            return Extent.PARTLY
    return Extent.WHOLLY if any(step.is_whole for step in same) else Extent.MAINLY


def _movers(results: Results, same: Sequence[Step]) -> tuple[str, ...]:
    """None where they are too many to name, or the events are about the sum itself."""
    series_id, change = same[0].series, same[0].change
    if series_id.kind != Kind.SUM or any(is_its_own_story(results, step) for step in same):
        return ()
    shares = {}
    for member in results.members[series_id]:
        fits = [_fit_of(results, step) for step in same]
        amounts = [fit.amount_in(member, change) if fit.step(member) else 0.0 for fit in fits]
        shares[member.category] = max(amount / (change.absolute or 1.0) for amount in amounts)
    moved = sum(share for share in shares.values() if share > 0)
    largest = sorted(shares, key=lambda code: -shares[code])[:_MOST_CATEGORIES]
    named = [code for code in largest if shares[code] >= _NOTABLE * moved and code != TOTAL]
    return tuple(named) if sum(shares[code] for code in named) > 1 / 2 else ()
