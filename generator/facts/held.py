"""Changes that say nothing about the world, because a fill rule carried the figures from one year to the other."""

from collections.abc import Iterator

from generator.calc.figures import Direction
from generator.calc.results import Results
from generator.calc.timeline import Timeline
from generator.model.keys import Mark
from generator.model.series import Kind, SeriesId

# Of the later figure.
_MOST = 0.5


def is_mostly_held(results: Results, series: Timeline, since: int | None, until: int) -> bool:
    """Whether most of it comes from sources that are filled in one of the two years, and the same in both."""
    marks = series[since].marks | series[until].marks
    if series.id is None or since == until or not marks & Mark.FILLED or not series[until].number:
        return False
    held = 0.0
    for source in _sources_of(results, series.id):
        change = results.timeline(source).change(since, until)
        if change.direction == Direction.SAME and (change.start.marks | change.end.marks) & Mark.FILLED:
            held += abs(change.end.number or 0.0)
    return held > _MOST * abs(results.timeline(series.id)[until].number or 0.0)


def _sources_of(results: Results, series_id: SeriesId) -> Iterator[SeriesId]:
    members = results.members.get(series_id, ())
    if series_id.kind == Kind.SOURCE or not members:
        yield series_id
        return
    for member in members:
        yield from _sources_of(results, member)
