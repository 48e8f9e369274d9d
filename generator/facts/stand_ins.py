"""Figures that stand in for a submission's own: illustrative, reconstructed or carried over from another.

That two submissions agree in such a figure does not show that the country left it unrevised, so nothing may say so.
"""

from dataclasses import dataclass

import numpy as np

from generator.calc.input_changes import ChangeFinder
from generator.model.cells import Bytes, Mask
from generator.model.keys import Mark
from generator.model.series import Kind

_MARKS = np.uint8(Mark.ILLUSTRATIVE | Mark.RECONSTRUCTED)


def stands_in(marks: Bytes) -> Mask:
    found: Mask = (marks & _MARKS) != 0
    return found


@dataclass(frozen=True)
class StandIns:
    """Which figures of a category or part have any, in a year that both submissions have."""

    activity: bool = False
    factors: bool = False
    emissions: bool = False

    def __bool__(self) -> bool:
        return self.activity or self.factors or self.emissions


def stand_ins_of(finder: ChangeFinder, category: str, part: str = "") -> StandIns:
    comparison = finder.comparison
    now, before = finder.held(category, part)
    pasts = [*before, *map(comparison.past_of, now)]
    kinds: set[Kind] = set()
    for side, held in ((comparison.current, now), (comparison.previous, pasts)):
        ids = [*held, *(one.as_kind(Kind.FACTOR) for one in held if one.kind == Kind.SOURCE)]
        is_marked = np.any(stands_in(comparison.rows(side, ids).marks), axis=1)
        kinds.update(ids[row].kind for row in np.flatnonzero(is_marked).tolist())
    return StandIns(Kind.ACTIVITY in kinds, Kind.FACTOR in kinds, Kind.SOURCE in kinds)
