"""Gap filling by a declared rule. Every filled cell is marked."""

from collections.abc import Sequence

import numpy as np

from generator.model.cells import Cells
from generator.model.keys import Mark
from generator.model.series import FillRule


def fill_gaps(cells: Cells, years: Sequence[int], rule: FillRule) -> Cells:
    """Interpolate between two numbers; hold the last given cell, and before the first one, that one."""
    filled = cells.copy()
    given = np.flatnonzero(cells.is_given).tolist()
    for gap in np.flatnonzero(~cells.is_given).tolist() if given else ():
        before = max((column for column in given if column < gap), default=None)
        after = min((column for column in given if column > gap), default=None)
        if rule.interpolate and before is not None and after is not None and cells.is_number[[before, after]].all():
            weight = (years[gap] - years[before]) / (years[after] - years[before])
            filled.value[gap] = cells.value[before] + weight * (cells.value[after] - cells.value[before])
            filled.marks[gap] = cells.marks[before] | cells.marks[after] | Mark.FILLED
        elif rule.hold and years[gap] <= (rule.until or years[gap]):
            filled[gap] = cells[after if before is None else before]
            filled.marks[gap] |= np.uint8(Mark.FILLED)
    return filled
