"""Rows that a table can print once, because they are the same in every year and every digit."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from generator.calc.timeline import Timeline

# Those of a float after about twelve digits, where only the noise of arithmetic is left.
_NOISY_BITS = 12


def likeness(row: Iterable[Timeline]) -> Hashable | None:
    """Equal for rows with the same units, figures, keys and marks. None for one with a C, which is like no other."""
    found = []
    for series in row:
        if series.is_confidential:
            return None
        cells = series.marked
        rounded = (cells.value.view(np.int64) + 2 ** (_NOISY_BITS - 1)) >> _NOISY_BITS
        found.append((series.unit, series.axis, rounded.tobytes(), cells.key.tobytes(), cells.marks.tobytes()))
    return tuple(found)


def equal_groups(rows: Sequence[Sequence[Timeline]]) -> list[list[int]]:
    """The positions of equal rows, each group where its first row stands."""
    return groups_by([likeness(row) for row in rows])


def groups_by(likenesses: Sequence[Hashable | None]) -> list[list[int]]:
    groups: dict[Hashable, list[int]] = {}
    for position, like in enumerate(likenesses):
        groups.setdefault(position if like is None else (like,), []).append(position)
    return list(groups.values())


def repeats_its_only_row(total: Timeline, rows: Sequence[Timeline]) -> bool:
    """Whether one row has all the numbers, and the total would say nothing more."""
    if total.is_confidential or any(row.is_confidential for row in rows):
        return False
    numbered = [row for row in rows if row.has_numbers]
    if len(numbered) != 1 or numbered[0].unit != total.unit:
        return False
    return np.array_equal(numbered[0].cells.value, total.cells.value, equal_nan=True)
