"""Gap filling by a declared rule. Every filled cell is marked."""

from bisect import bisect
from collections.abc import Sequence

import numpy as np

from generator.model.cells import Cells
from generator.model.keys import Mark
from generator.model.series import FillRule


def fill_gaps(cells: Cells, years: Sequence[int], rule: FillRule) -> Cells:
    """Interpolate between two numbers; hold the last given cell, and before the first one, that one."""
    filled = cells.copy()
    given = np.flatnonzero(cells.is_given).tolist()
    if not given:
        return filled
    for gap in np.flatnonzero(~cells.is_given).tolist():
        position = bisect(given, gap)
        # At either end of the series, both neighbours are the same cell.
        before, after = given[max(position - 1, 0)], given[min(position, len(given) - 1)]
        is_between_numbers = before != after and cells.is_number[before] and cells.is_number[after]
        if rule.interpolate and is_between_numbers:
            weight = (years[gap] - years[before]) / (years[after] - years[before])
            filled.value[gap] = cells.value[before] + weight * (cells.value[after] - cells.value[before])
            filled.marks[gap] = cells.marks[before] | cells.marks[after] | Mark.FILLED
        elif rule.hold and (rule.until is None or years[gap] <= rule.until):
            filled[gap] = cells[before]
            filled.marks[gap] |= np.uint8(Mark.FILLED)
    return filled
