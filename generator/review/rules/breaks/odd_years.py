"""The years of a `dip-or-jump` that events explain, and the event to offer for the others."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from math import log10

from generator.calc.figures import Direction
from generator.calc.results import Results
from generator.facts.events.explanations import leaves_a_rest, needs_pollutants, steps_of
from generator.facts.events.fit import Step
from generator.facts.events.moves import Moves, is_filled, size_of
from generator.model.findings import Finding
from generator.model.series import SeriesId
from generator.review.rules.breaks.causes import Cause
from generator.review.rules.breaks.events import points_to_a_slip
from generator.review.rules.event_lines import event_lines, reason_from
from generator.review.rules.outliers import Odd, dip_finding, odd_in

# An event is offered for a step of this size.
_STEP_PERCENT = 10
# In powers of ten.
_NEAR_A_POWER = 0.1


class OddYears:
    """Tells which years off a trend line are an event's doing."""

    def __init__(self, results: Results, standing: Sequence[Cause], slips: Sequence[Finding]) -> None:
        self._results = results
        self._slips = slips
        self._doubtful = [cause for cause in standing if points_to_a_slip(cause, slips)]

    def step_behind(self, series_id: SeriesId, year: int, odd: dict[int, Direction]) -> Step | None:
        """`odd` has the side of the line for each such year. A year counts as long as the series stays out there."""
        if self.is_in_doubt(series_id, year):
            return None
        for step in steps_of(self._results, series_id):
            since, until = step.years
            later = [other for other in self._results.years if min(year, until) <= other <= max(year, until)]
            stays = all(odd.get(other) == step.change.direction for other in later)
            if since >= year or not stays or _is_a_power_of_ten(step):
                continue
            if not leaves_a_rest(self._results, step, (since, year)):
                return step
        return None

    def is_in_doubt(self, series_id: SeriesId, year: int) -> bool:
        for cause in self._doubtful:
            if any(one.category == series_id.category and year in one.years for one in cause.departures):
                return True
        return any(slip.category in ("", series_id.category) and year in slip.years for slip in self._slips)


def _is_a_power_of_ten(step: Step) -> bool:
    start, end = step.change.start.amount or 0.0, step.change.end.amount or 0.0
    if start <= 0 or end <= 0 or step.years[1] - step.years[0] > 1:
        return False
    exponent = abs(log10(end / start))
    return round(exponent) > 0 and abs(exponent - round(exponent)) <= _NEAR_A_POWER


def with_events(results: Results, finding: Finding, judge: OddYears, hidden: Collection[SeriesId]) -> Iterator[Finding]:
    """The years that events explain as one finding that is settled, and the others as one that offers an event."""
    odd = odd_in(results, finding.category)
    events = {}
    for one in odd:
        sides = {other.year: other.side for other in odd if other.series == one.series}
        if step := judge.step_behind(one.series, one.year, sides):
            events[one] = step.event
    if events:
        yield replace(dip_finding(results, list(events)), answer=reason_from(events.values()))
    if left := [one for one in odd if one not in events]:
        standing = dip_finding(results, left)
        sound = [one for one in left if not judge.is_in_doubt(one.series, one.year) and one.series not in hidden]
        if offer := _offer(results, sound):
            standing = replace(standing, remedy=f"Reviewers will ask. {offer}")
        yield standing


def _offer(results: Results, odd: list[Odd]) -> str:
    """For the heaviest year that a step leads into. The ends of a smooth curve have none."""
    for one in sorted(odd, key=lambda one: -one.effect):
        follows_another = any((other.series, other.year) == (one.series, one.year - 1) for other in odd)
        if not follows_another and _is_a_step(results, one):
            alike = [other.series.pollutant for other in odd if (other.year, other.side) == (one.year, one.side)]
            if needs_pollutants(results, one.series, (one.year - 1, one.year)) is False:
                alike = []
            years, categories = range(one.year, one.year + 1), [one.series.category]
            return event_lines(results, years, categories=categories, pollutants=alike, direction=one.side.value)
    return ""


def _is_a_step(results: Results, odd: Odd) -> bool:
    moves = Moves(results.timeline(odd.series), range(odd.year, odd.year + 1))
    change = next(moves.changes(odd.side), None)
    if change is None or is_filled(change) or odd.year <= results.base_year(odd.series.pollutant):
        return False
    return size_of(change) >= _STEP_PERCENT and moves.stands_out(change)
