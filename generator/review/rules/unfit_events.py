"""Why an event fits no step, and what to do about it."""

from dataclasses import replace

from generator.calc.figures import Change, Direction
from generator.calc.results import Results
from generator.facts.events.fit import Fit
from generator.facts.events.moves import is_filled
from generator.model.pollutants import in_order
from generator.model.series import SeriesId

_CORRECT = "Correct its year, categories or direction, or remove it."

# The reason and the remedy.
Answer = tuple[str, str]
Found = list[tuple[SeriesId, Change]]


def why_not(results: Results, fit: Fit) -> Answer:
    event, years = fit.event, results.data_years
    named = fit.reach.named_series()
    if years and (event.last <= years[0] or event.first > years[-1]):
        return f"the figures run from {years[0]} to {years[-1]}", "Give the first year whose figure it moved."
    if not named:
        return "the submission has no figures for what it names", "Correct its categories and pollutants, or remove it."
    if not any(fit.moves(one).has_two_years for one in named):
        return _lacking_years(results, fit, named)
    found: Found = []
    for series_id in named:
        for way in (Direction.UP, Direction.DOWN):
            found += [(series_id, change) for change in fit.moves(series_id).changes(way)]
    if found and all(is_filled(change) for _, change in found):
        return "the figures of those years are filled in, not reported", "Enter the real figures, or remove it."
    if found and fit.direction in ("up", "down") and all(change.direction != fit.direction for _, change in found):
        return f"the figures go {found[0][1].direction}, and its direction is {fit.direction}", _CORRECT
    if answer := _of_another_cause(fit, found) or _of_a_rebound(fit, found) or _a_year_off(results, fit):
        return answer
    if found and not fit.direction:
        return "the figures do not show whether it raised or lowered them", 'Add direction = "down", "up" or "both".'
    return "the figures move no more than usual", _CORRECT


def _lacking_years(results: Results, fit: Fit, named: list[SeriesId]) -> Answer:
    event = fit.event
    reason = f"from {event.first - 1} to {event.last}, no two years have figures that can be compared"
    for year in (event.first - 1, event.last):
        figures = [results.timeline(one)[year] for one in named]
        if year in results.data_years and all(figure.amount is None for figure in figures):
            keys = sorted({figure.key for figure in figures if figure.key})
            state = f"is {' or '.join(keys)}" if keys else "is empty"
            return f"{reason}: {year} {state}", f"Enter the figure for {year}, or let the event span that year."
    return reason, 'If the data skips years, span them: for figures of 1995 and 2000, write years = "1996-2000".'


def _of_another_cause(fit: Fit, found: Found) -> Answer | None:
    pollutants = []
    for series_id, change in found:
        other = fit.other_cause(series_id, (change.start.year or 0, change.end.year or 0))
        if fit.direction in ("", "both", change.direction) and other / (change.absolute or 1.0) >= 1 / 2:
            pollutants.append(series_id.pollutant)
    if not pollutants:
        return None
    codes = in_order(pollutants)
    if fit.event.pollutants:
        reason = (
            f"the step of {', '.join(codes)} comes from the activity, which an event with pollutants does not explain"
        )
        return reason, "If it moved the activity, remove 'pollutants'. Otherwise check the factors of those years."
    listed = ", ".join(f'"{code}"' for code in codes)
    reason = f"the step of {', '.join(codes)} does not come from the activity"
    return reason, f"If it changed the emission factors, add pollutants = [{listed}]. Otherwise check those figures."


def _of_a_rebound(fit: Fit, found: Found) -> Answer | None:
    if fit.event.direction or not found or not all(fit.is_a_rebound(*one) for one in found):
        return None
    way = found[0][1].direction
    before = "dip" if way == Direction.UP else "peak"
    remedy = f'If it caused the {before}, give it those years. If it caused the way back, add direction = "{way}".'
    return f"the figures only come back from a {before}", remedy


def _a_year_off(results: Results, fit: Fit) -> Answer | None:
    """A closure is often dated by the last year of operation."""
    event = fit.event
    for year in (event.last + 1, event.first - 1):
        beside = Fit(replace(event, first=year, last=year), results)
        for step in filter(None, map(beside.step, beside.reach.named_series())):
            if beside.moves(step.series).stands_out(step.change):
                verb = "rise" if step.change.direction == Direction.UP else "fall"
                end = f" to {step.change.end.key}" if step.change.end.key else ""
                remedy = f"If that is its step, write year = {year}: the year whose figure moved."
                return f"the figures {verb}{end} in {year}, not in {event.when}", remedy
    return None
