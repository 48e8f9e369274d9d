"""The breaks, dips and jumps that an event of the notes explains."""

from collections.abc import Sequence

from generator.calc.figures import Direction
from generator.calc.results import Results
from generator.facts.events.explanations import leaves_a_rest, needs_pollutants, steps_of
from generator.facts.events.fit import Step
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.findings import Finding
from generator.model.series import Kind, SeriesId, emission_id, sum_id
from generator.review.rules.breaks.causes import SWAPS, Cause
from generator.review.rules.breaks.departures import Departure, Shape
from generator.review.rules.breaks.grading import is_of_a_wrong_year
from generator.review.rules.breaks.origins import Origin
from generator.review.rules.breaks.released import is_about
from generator.review.rules.event_lines import event_lines, reason_from

# An event's step is at least this share of a break, and the way back at most this many times the step.
_MOST = 0.5
_WAY_BACK = 1.5
# These say that an amount is lacking or is elsewhere, not that it changed.
_NO_AMOUNTS = ("NE", "NR", "IE")


def points_to_a_slip(cause: Cause, slips: Sequence[Finding]) -> bool:
    """Then no event settles it: only an acceptance says that the figures were looked at."""
    if cause.pattern in SWAPS:
        return True
    for departure in cause.heavy:
        keys = (departure.key_in(departure.before), departure.key_in(departure.column))
        if departure.suggests_a_slip or is_of_a_wrong_year(cause, departure):
            return True
        if any(key in _NO_AMOUNTS for key in keys) or any(is_about(slip, departure) for slip in slips):
            return True
    return False


def explanation_of(results: Results, cause: Cause, slips: Sequence[Finding]) -> str:
    """Empty unless events explain all of it that weighs."""
    if not results.submission.notes.events or points_to_a_slip(cause, slips):
        return ""
    used = []
    for departure in cause.heavy:
        years = _years_of(departure)
        steps = [step for step in _steps_beside(results, departure) if not leaves_a_rest(results, step, years)]
        explaining = [step for step in steps if _explains(step, departure)]
        if not explaining and not any(_is_the_way_back(step, departure) for step in steps):
            return ""
        used += explaining
    return reason_from(step.event for step in used)


def _years_of(departure: Departure) -> tuple[int, int]:
    return departure.course.years[departure.before], departure.year


def _series_of(departure: Departure) -> SeriesId:
    if departure.category in (TOTAL, STATED_TOTAL):
        return sum_id(TOTAL, departure.pollutant)
    return emission_id(departure.category, departure.pollutant)


def _steps_beside(results: Results, departure: Departure) -> list[Step]:
    steps = steps_of(results, _series_of(departure))
    if departure.source:
        steps += steps_of(results, departure.source.id)
    return steps


def _explains(step: Step, departure: Departure) -> bool:
    since, until = step.years
    if not since < departure.years[0] <= until:
        return False
    # What comes back while a law is still taking effect is not that law's doing.
    if departure.shape != Shape.STEP and departure.years[-1] < until:
        return False
    return (step.change.absolute or 0.0) / departure.excess >= _MOST


def _is_the_way_back(step: Step, departure: Departure) -> bool:
    follows = departure.shape == Shape.STEP and departure.course.years[departure.before] == step.years[1]
    return follows and 0 < -departure.excess / (step.change.absolute or 1.0) <= _WAY_BACK


def offer_for(results: Results, cause: Cause, origin: Origin, slips: Sequence[Finding]) -> str:
    """The event that would settle it. Empty if none can."""
    if points_to_a_slip(cause, slips):
        return ""
    lead = cause.lead
    # The way back from a dip needs no event of its own.
    heavy = [one for one in cause.heavy if one.before != lead.column or one.excess * lead.excess > 0]
    first = min(one.course.years[one.before] for one in heavy) + 1
    last = max(one.years[0] for one in heavy)
    directions = {Direction.UP.value if one.excess > 0 else Direction.DOWN.value for one in heavy}
    direction = directions.pop() if len(directions) == 1 else "both"
    is_of_factors = needs_pollutants(results, lead.source.id if lead.source else _series_of(lead), _years_of(lead))
    if is_of_factors is None:
        is_of_factors = origin.series.id.kind != Kind.ACTIVITY
    return event_lines(
        results,
        range(first, last + 1),
        categories=[one.category for one in heavy],
        pollutants=[one.pollutant for one in cause.heavy] if is_of_factors else [],
        direction="" if any(one.is_hidden for one in heavy) else direction,
    )
