"""Revisions that one block of a table can stand for: those with equal figures, or with equal percentages."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isnan

import numpy as np

from generator.facts.compared import Compared
from generator.model.cells import Floats
from generator.model.keys import Key

# Closer than any two percentages that a table prints differently, and wider than the rounding of a saved spreadsheet.
_SAME_PERCENTAGE = 1e-4
_SAME_FIGURE = 1e-9


@dataclass(frozen=True, eq=False)
class Block:
    series: Compared
    # Further series with the same figures in both submissions.
    equal: list[Compared] = field(default_factory=list)
    # Those that have other figures, and changed by the same percentages in every year.
    alike: list[Compared] = field(default_factory=list)


def blocks_of(ranked: Sequence[Compared], *, by_percentage: bool) -> list[Block]:
    """The first of several stands for the others."""
    blocks: list[Block] = []
    for series in ranked:
        for block in blocks:
            if _is_equal(block.series, series):
                block.equal.append(series)
                break
            if by_percentage and _is_alike(block.series, series):
                block.alike.append(series)
                break
        else:
            blocks.append(Block(series))
    return blocks


def _is_equal(one: Compared, other: Compared) -> bool:
    if not _agree(one.delta.current.value, other.delta.current.value, _SAME_FIGURE):
        return False
    if not _agree(one.delta.aligned, other.delta.aligned, _SAME_FIGURE):
        return False
    return one.unit == other.unit and _has_same_keys_and_marks(one, other)


def _is_alike(one: Compared, other: Compared) -> bool:
    """A figure that came or went has no percentage, so nothing can stand for it."""
    if not _agree(one.delta.relative, other.delta.relative, _SAME_PERCENTAGE):
        return False
    for series in (one, other):
        if not series.changed_years or np.isnan(series.delta.relative[series.delta.changed]).any():
            return False
    return _has_same_keys_and_marks(one, other)


def _has_same_keys_and_marks(one: Compared, other: Compared) -> bool:
    """Two hidden figures may be anything."""
    for ours, theirs in ((one.delta.current, other.delta.current), (one.delta.previous, other.delta.previous)):
        if (ours.key != theirs.key).any() or (ours.marks != theirs.marks).any() or (ours.key == Key.C.value).any():
            return False
    return True


def _agree(one: Floats, other: Floats, tolerance: float) -> bool:
    """Most series differ in their last year, so this begins there."""
    for ours, theirs in zip(reversed(one.tolist()), reversed(other.tolist()), strict=True):
        if not (abs(ours - theirs) <= tolerance * abs(theirs) or (isnan(ours) and isnan(theirs))):
            return False
    return True
