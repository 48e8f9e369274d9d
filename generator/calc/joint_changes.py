"""Changes of several categories for a ranking. One that took in another (IE) is ranked together with it."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.calc.figures import Change, Direction, Figure, change_between
from generator.calc.results import Results
from generator.model.series import SeriesId


@dataclass(frozen=True, kw_only=True)
class RankedChange:
    change: Change
    # The rows whose emissions are inside this one in one of the two years, and count with it in both.
    included: tuple[SeriesId, ...] = ()


def changes_to_rank(results: Results, rows: Sequence[SeriesId], first: int, last: int) -> dict[SeriesId, RankedChange]:
    """Without the rows that are included in another. A change that cannot be told has no direction."""
    changes = {row: RankedChange(change=results.timeline(row).change(first, last)) for row in rows}
    for row in rows:
        if row in changes and changes[row].change.direction == Direction.UNKNOWN:
            joint = _joint_change(results, row, changes, first, last)
            if joint:
                changes[row] = joint
                for included in joint.included:
                    del changes[included]
    return changes


def _joint_change(
    results: Results, host: SeriesId, changes: dict[SeriesId, RankedChange], first: int, last: int
) -> RankedChange | None:
    """None unless whole rows that are IE in it are all that keeps its two years apart."""
    timeline = results.timeline(host)
    coverage, start, end = timeline.coverage, timeline[first].amount, timeline[last].amount
    if coverage is None or start is None or end is None:
        return None
    columns = results.years.index(first), results.years.index(last)
    if coverage.short[columns] or coverage.short[columns[::-1]]:
        return None
    included = []
    for row in dict.fromkeys(host._replace(category=guest.category) for guest in coverage.guests):
        if row not in changes:
            return None
        own = changes[row].change
        if own.direction != Direction.UNKNOWN or own.start.key == own.end.key == "IE":
            continue
        if not all(figure.key == "IE" or figure.amount is not None for figure in (own.start, own.end)):
            return None
        included.append(row)
        start += own.start.amount or 0.0
        end += own.end.amount or 0.0
    if not included:
        return None
    return RankedChange(change=change_between(Figure(first, start), Figure(last, end)), included=tuple(included))
