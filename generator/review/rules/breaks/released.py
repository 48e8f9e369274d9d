"""How breaks get on with `decimal-slip` and `dip-or-jump`, which see some of the same figures."""

from generator.model.categories import TOTAL
from generator.model.findings import Finding
from generator.model.notes import Acceptance, Notes
from generator.review.rules.breaks.causes import SWAPS, Cause, Pattern
from generator.review.rules.breaks.departures import Departure, Shape

# From this ratio on, a break is more than the dip or jump that an acceptance without a year was written for.
_MORE_THAN_A_JUMP = 4


def answer_to(cause: Cause, accepted: list[Finding], notes: Notes) -> str:
    """The reason with which the team has let these figures stand under an older rule's name, if it has."""
    if Pattern.WHOLE_YEAR in cause.patterns:
        return ""
    lead = cause.lead
    if all(_answer(one, accepted, notes) for one in cause.heavy if one.category == lead.category):
        return _answer(lead, accepted, notes)
    return ""


def _answer(departure: Departure, accepted: list[Finding], notes: Notes) -> str:
    for finding in accepted:
        for acceptance, _ in notes.accepted:
            if not acceptance.covers(finding):
                continue
            if finding.rule == "decimal-slip" and is_about(finding, departure):
                return acceptance.reason
            if finding.rule == "dip-or-jump" and _is_an_accepted_jump(finding, departure, acceptance):
                return acceptance.reason
    return ""


def _is_an_accepted_jump(finding: Finding, departure: Departure, acceptance: Acceptance) -> bool:
    years = set(departure.years)
    if departure.shape == Shape.STEP:
        # The regression names the year on either side of a step.
        years.add(departure.course.years[departure.before])
    if not acceptance.category or finding.category != departure.category or years.isdisjoint(finding.years):
        return False
    if acceptance.pollutant not in (None, departure.pollutant):
        return False
    if acceptance.year:
        return acceptance.year in years
    # An acceptance for all years was not written for the new one, or for a slip.
    return not departure.is_newest and departure.ratio < _MORE_THAN_A_JUMP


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
        for departure in cause.departures:
            if _stands_for(cause, departure, finding):
                years.update(_years_in_doubt(departure))
    return years.issuperset(finding.years)


def _stands_for(cause: Cause, departure: Departure, finding: Finding) -> bool:
    """A slip in another pollutant is another matter, unless figures are in the wrong place."""
    is_a_slip = finding.rule == "decimal-slip"
    has_the_pollutant = not (is_a_slip and finding.pollutants) or departure.pollutant in finding.pollutants
    if Pattern.ROWS_SHIFTED in cause.patterns or (Pattern.WHOLE_YEAR in cause.patterns and has_the_pollutant):
        return True
    if finding.category != departure.category:
        return False
    return not is_a_slip or cause.pattern in SWAPS or (has_the_pollutant and departure.weighs)
