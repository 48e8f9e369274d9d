"""All rules on breaks and slips, with each cause said once."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from generator.calc.comparison import Comparison
from generator.calc.results import Results
from generator.model.findings import Finding
from generator.model.series import SeriesId
from generator.review.rules.breaks import events, released
from generator.review.rules.breaks.causes import causes_of
from generator.review.rules.breaks.copies import copied_years, same_figures
from generator.review.rules.breaks.course import Course, courses_of
from generator.review.rules.breaks.departures import Departure, departures_of_categories, departures_of_total
from generator.review.rules.breaks.explained import unexplained
from generator.review.rules.breaks.odd_years import OddYears, with_events
from generator.review.rules.breaks.origins import Origins
from generator.review.rules.breaks.scale import series_out_of_scale
from generator.review.rules.breaks.shifts import shifted_years
from generator.review.rules.breaks.slips import decimal_slips
from generator.review.rules.breaks.sources import with_sources
from generator.review.rules.breaks.swaps import swapped_rows
from generator.review.rules.breaks.wording import finding_of
from generator.review.rules.outliers import dips_and_jumps

# A break of this ratio in a total is told even where several categories explain it together.
_BREAK_OF_A_TOTAL = 2


def break_findings(results: Results, comparison: Comparison | None, hidden: Collection[SeriesId]) -> Iterator[Finding]:
    """They rest on the true figures, and quote none of the `hidden` ones."""
    courses = courses_of(results, hidden)
    yield from _steps_and_slips(results, comparison, courses, hidden)
    yield from copied_years(results, courses)
    yield from same_figures(results, courses)
    yield from series_out_of_scale(results, courses)
    if comparison:
        yield from shifted_years(comparison, courses)
        yield from swapped_rows(comparison, courses)


def _steps_and_slips(
    results: Results, comparison: Comparison | None, courses: list[Course], hidden: Collection[SeriesId]
) -> Iterator[Finding]:
    notes = results.submission.notes
    slips = list(decimal_slips(results, comparison, courses, hidden))
    older = [*slips, *dips_and_jumps(results)]
    accepted = [finding for finding in older if notes.accepts(finding)]

    departures = []
    for course in courses:
        departures += _departures(results, course, hidden)
    origins = Origins(results)
    causes, breaks = [], []
    for cause in causes_of(departures, origins):
        answer = released.answer_to(cause, accepted, notes)
        if not answer:
            causes.append(cause)
        if not released.is_only_a_slip(cause, slips):
            origin = origins.of(cause.lead)
            finding = finding_of(results, cause, origin, events.offer_for(results, cause, origin, slips))
            yield replace(finding, answer=answer or events.explanation_of(results, cause, slips))
            if not answer:
                breaks.append(cause)
    odd_years = OddYears(results, causes, slips)
    for finding in older:
        said = breaks if finding.rule == "decimal-slip" else causes
        if finding in accepted:
            yield finding
        elif released.is_said_by(finding, said):
            continue
        elif finding.rule == "dip-or-jump":
            yield from with_events(results, finding, odd_years, hidden)
        else:
            yield finding


def _departures(results: Results, course: Course, hidden: Collection[SeriesId]) -> list[Departure]:
    """Of the categories, and of the total where none of them drives it."""
    found = unexplained(with_sources(results, course, list(departures_of_categories(course)), hidden))
    heavy = [departure for departure in found if departure.weighs]
    return found + [total for total in departures_of_total(course) if not _is_driven(total, heavy)]


def _is_driven(total: Departure, departures: list[Departure]) -> bool:
    columns = {total.before, total.column, total.after}
    near = [one for one in departures if one.column in columns or total.column in (one.before, one.after)]
    amounts = [abs(departure.excess) for departure in near]
    explained = max(amounts, default=0.0) if total.ratio >= _BREAK_OF_A_TOTAL else sum(amounts)
    return explained >= abs(total.excess) / 2
