"""Which events a chart marks."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.calc.results import Results
from generator.facts.events.explanations import fits_of
from generator.facts.events.fit import Fit
from generator.facts.events.reach import Cover
from generator.model.series import Kind, SeriesId


@dataclass(frozen=True, order=True)
class Marked:
    first: int
    last: int
    name: str


def marked_events(
    results: Results, drawn: Sequence[SeriesId], whole: SeriesId | None, years: Sequence[int]
) -> list[Marked]:
    """Those that explain a step of the whole, or of a source that they name. Without a whole, of any series."""
    marked: dict[tuple[int, int, str], Marked] = {}
    for fit in fits_of(results):
        for step in filter(None, map(fit.step, _candidates(fit, drawn, whole))):
            since, until = step.years
            if years[0] <= until and since <= years[-1]:
                marked.setdefault(fit.event.identity, Marked(fit.event.first, fit.event.last, fit.event.name))
    return sorted(marked.values())


def years_with_closures(
    results: Results, drawn: Sequence[SeriesId], whole: SeriesId | None, years: Sequence[int]
) -> list[int]:
    """With the years of NO after a marked closure or before a marked opening, so that the step can be seen."""
    found = set(years)
    for fit in fits_of(results):
        for step in filter(None, map(fit.step, _candidates(fit, drawn, whole))):
            since, until = step.years
            series = results.timeline(step.series)
            idle = [year for year in series.years if series[year].amount == 0]
            if since <= years[-1] < until:
                found.update(year for year in idle if year > years[-1])
            if since < years[0] <= until:
                found.update(year for year in idle if year < years[0])
    return sorted(found)


def _candidates(fit: Fit, drawn: Sequence[SeriesId], whole: SeriesId | None) -> list[SeriesId]:
    if whole is not None:
        # A switch moves the sources, and may leave their sum level.
        shows_in_sources = fit.reach.is_narrow or fit.direction == "both"
        sources = [one for one in drawn if one.kind in (Kind.ACTIVITY, Kind.SOURCE) and shows_in_sources]
        return [whole, *sources]
    if len(drawn) == 1:
        return list(drawn)
    # A mark across several lines reads as if it held for each, so one plant's closure is none for national totals.
    return [one for one in drawn if fit.reach.cover(one) == Cover.ALL]
