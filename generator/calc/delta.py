"""The difference between two submissions' cells, and what kind of recalculation it is."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from generator.calc.comparability import is_reported_number, is_unknown
from generator.model.cells import Bytes, Cells, Floats, Mask, differs, zero_for_nan
from generator.model.errors import refusal
from generator.model.keys import Key


class RecalculationKind(IntEnum):
    """Stored in an array beside the differences, where 0 means that nothing changed."""

    REVISED = 1
    FIRST_ESTIMATED = 2
    NO_LONGER_ESTIMATED = 3
    MOVED_HERE = 4
    MOVED_AWAY = 5
    KEY_CHANGED = 6
    # One submission is partial and does not hold the category, so nothing is known of what it estimated.
    HELD_ONCE = 7
    # A hidden source came, went or moved, and a page may not say which.
    UNDISCLOSED = 8

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", "-")

    @classmethod
    def parse(cls, label: str) -> "RecalculationKind":
        kinds = {kind.label: kind for kind in cls}
        if label not in kinds:
            raise refusal(f"there is no kind of recalculation '{label}'", f"Use one of: {', '.join(kinds)}.")
        return kinds[label]


@dataclass(frozen=True, kw_only=True)
class Delta:
    """Over the shared years. `absolute` is missing where there is nothing to compare; `relative` is in percent."""

    previous: Cells
    current: Cells
    # The previous numbers, cleared of differences from the current ones that are only rounding.
    aligned: Floats
    compared: Mask
    absolute: Floats
    relative: Floats
    kinds: Bytes

    @property
    def changed(self) -> Mask:
        """A number changed, or came, or went."""
        changed: Mask = np.abs(self.absolute) > 0
        return changed

    def where(self, kind: RecalculationKind) -> Mask:
        found: Mask = self.kinds == kind.value
        return found

    @property
    def revised(self) -> Mask:
        return self.where(RecalculationKind.REVISED)

    @property
    def rekeyed(self) -> Mask:
        return self.where(RecalculationKind.KEY_CHANGED)

    @property
    def relative_size(self) -> Floats:
        """Of all the changes of each series together, against the larger of its two versions."""
        change = self._size_of(self.absolute)
        larger = np.maximum(self._size_of(self.previous.value), self._size_of(self.current.value))
        # Rounded, so that noise does not decide between series that changed alike.
        return np.asarray(np.round(change / np.maximum(larger, np.finfo(float).tiny), 9))

    def _size_of(self, values: Floats) -> Floats:
        return np.asarray(np.abs(zero_for_nan(values) * self.compared).sum(axis=-1))

    def __getitem__(self, row: int) -> "Delta":
        return Delta(
            previous=self.previous[row],
            current=self.current[row],
            aligned=self.aligned[row],
            compared=self.compared[row],
            absolute=self.absolute[row],
            relative=self.relative[row],
            kinds=self.kinds[row],
        )


def delta_of(previous: Cells, current: Cells, compared: Mask, aligned: Floats) -> Delta:
    """A key or an empty cell against a number has that number as its change, and no percentage. C has neither."""
    before, after = zero_for_nan(aligned), zero_for_nan(current.value)
    is_open = (previous.key != Key.C.value) & (current.key != Key.C.value)
    absolute = np.where(differs(before, after), after - before, 0.0)
    absolute[~(compared & is_open & (previous.is_number | current.is_number))] = np.nan
    has_percentage = is_reported_number(previous) & is_reported_number(current) & (before != 0)
    with np.errstate(all="ignore"):
        relative = np.where(has_percentage, absolute / np.abs(before) * 100, np.nan)
    kinds = _kinds(previous, current, np.abs(absolute) > 0)
    kinds[~compared] = 0
    return Delta(
        previous=previous,
        current=current,
        aligned=aligned,
        compared=compared,
        absolute=absolute,
        relative=relative + 0.0,
        kinds=kinds,
    )


def _kinds(previous: Cells, current: Cells, changed: Mask) -> Bytes:
    kinds = np.zeros(changed.shape, np.uint8)
    kinds[changed] = RecalculationKind.REVISED.value
    # Most cells are plain numbers on both sides.
    if (is_reported_number(previous) & is_reported_number(current)).all():
        return kinds
    rekeyed = (previous.key != current.key) & previous.is_given & current.is_given
    kinds[rekeyed & ~changed] = RecalculationKind.KEY_CHANGED.value
    kinds[changed & is_unknown(previous)] = RecalculationKind.FIRST_ESTIMATED.value
    kinds[changed & is_unknown(current)] = RecalculationKind.NO_LONGER_ESTIMATED.value
    kinds[changed & (previous.key == Key.IE.value)] = RecalculationKind.MOVED_HERE.value
    kinds[changed & (current.key == Key.IE.value)] = RecalculationKind.MOVED_AWAY.value
    return kinds
