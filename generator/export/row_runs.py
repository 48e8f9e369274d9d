"""The rows of a table that stay together on a printed page, so that none stands alone or without its group's name."""

from collections.abc import Sequence
from typing import NamedTuple

_MOST_ROWS_OF_SHORT_TABLE = 12
_MOST_ROWS_OF_SHORT_GROUP = 6
_LEAST_ROWS = 3
# Under half a page. What is kept together leaves a gap when it moves, and is cut off if it outgrows a page.
MOST_LINES = 32


class Row(NamedTuple):
    """Of a table's body."""

    # Of text, as estimated.
    lines: int
    opens_group: bool


def is_short(rows: Sequence[Row]) -> bool:
    """Whether the table stays on one page."""
    return len(rows) <= _MOST_ROWS_OF_SHORT_TABLE and _fits(rows)


def runs_of(rows: Sequence[Row]) -> list[range]:
    """Every row is in one run, and a page may end only between runs."""
    if is_short(rows):
        return [range(len(rows))] if rows else []
    runs = []
    for group in _groups(rows):
        for run in _parts(group):
            if _fits(rows[run.start : run.stop]):
                runs.append(run)
            else:
                runs += [range(row, row + 1) for row in run]
    return runs


def _fits(rows: Sequence[Row]) -> bool:
    return sum(row.lines for row in rows) <= MOST_LINES


def _groups(rows: Sequence[Row]) -> list[range]:
    starts = [number for number, row in enumerate(rows) if number == 0 or row.opens_group]
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(rows)], strict=True)]


def _parts(group: range) -> list[range]:
    if len(group) <= _MOST_ROWS_OF_SHORT_GROUP:
        return [group]
    # The last takes the rest.
    starts = list(range(group.start, group.stop - _LEAST_ROWS + 1, _LEAST_ROWS))
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], group.stop], strict=True)]
