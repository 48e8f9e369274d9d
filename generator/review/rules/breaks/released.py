"""How breaks get on with `decimal-slip` and `dip-or-jump`, which see some of the same figures."""

from generator.model.categories import TOTAL
from generator.model.findings import Finding
from generator.model.notes import Notes
from generator.review.rules.breaks.causes import Cause, Pattern
from generator.review.rules.breaks.departures import Departure, Shape


def is_answered(departure: Departure, accepted: list[Finding], notes: Notes) -> bool:
    """Whether the team has let these figures stand under an older rule's name."""
    for finding in accepted:
        if finding.rule == "decimal-slip" and is_about(finding, departure):
            return True
        if finding.rule == "dip-or-jump" and _is_an_accepted_jump(finding, departure, notes):
            return True
    return False


def _is_an_accepted_jump(finding: Finding, departure: Departure, notes: Notes) -> bool:
    years = set(departure.years)
    if departure.shape == Shape.STEP:
        # The regression names the year on either side of a step.
        years.add(departure.course.years[departure.before])
    if finding.category != departure.category or years.isdisjoint(finding.years):
        return False
    for acceptance, _ in notes.accepted:
        if not (acceptance.category and acceptance.covers(finding)):
            continue
        # An acceptance for all years was not written for the new one, or for a slip.
        if acceptance.year in years or not (acceptance.year or departure.is_newest or departure.power):
            return True
    return False


def is_about(slip: Finding, departure: Departure) -> bool:
    """A slip in an activity has no pollutant, and one in a parameter may have no category."""
    return (
        slip.category in ("", departure.category)
        and (not slip.pollutants or departure.pollutant in slip.pollutants)
        and not set(slip.years).isdisjoint(_years_in_doubt(departure))
    )


def _years_in_doubt(departure: Departure) -> tuple[int, ...]:
    """A slip in a series' first year shows as a step into its second."""
    if departure.shape == Shape.STEP and departure.category != TOTAL:
        course = departure.course
        if not course.amounts[course.row_of[departure.category], : departure.before].any():
            return course.years[departure.before], *departure.years
    return departure.years


def is_only_a_slip(cause: Cause, slips: list[Finding]) -> bool:
    """Then `decimal-slip` says it all, and keeps its name."""
    if cause.pattern != Pattern.ALONE:
        return False
    return all(any(is_about(slip, departure) for slip in slips) for departure in cause.heavy)


def is_said_by(finding: Finding, causes: list[Cause]) -> bool:
    """Whether each of its years is part of a break in its category, or in all categories."""
    years: set[int] = set()
    for cause in causes:
        is_of_all = Pattern.WHOLE_YEAR in cause.patterns or Pattern.ROWS_SHIFTED in cause.patterns
        for departure in cause.departures:
            if is_of_all or finding.category == departure.category:
                years.update(_years_in_doubt(departure))
    return years.issuperset(finding.years)
