"""Arrays of cells. A cell is a number, a notation key or missing, and the three never mix."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bytes = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

# Differences below this share of a figure are noise of floating-point arithmetic.
TOLERANCE = 1e-9


@dataclass(slots=True)
class Cells:
    """`value` is NaN unless the cell is a number, `key` is 0 unless it is a key, and `marks` holds Mark bits."""

    value: Floats
    key: Bytes
    marks: Bytes

    @classmethod
    def missing(cls, *shape: int) -> "Cells":
        return cls(np.full(shape, np.nan), np.zeros(shape, np.uint8), np.zeros(shape, np.uint8))

    @classmethod
    def numbers(cls, value: Floats) -> "Cells":
        return cls(value, np.zeros(value.shape, np.uint8), np.zeros(value.shape, np.uint8))

    @classmethod
    def stack(cls, blocks: Sequence["Cells"]) -> "Cells":
        return cls(
            np.vstack([block.value for block in blocks]),
            np.vstack([block.key for block in blocks]),
            np.vstack([block.marks for block in blocks]),
        )

    def __getitem__(self, where: Any) -> "Cells":
        return Cells(self.value[where], self.key[where], self.marks[where])

    def take(self, positions: Indices, axis: int = 0) -> "Cells":
        """A copy of some rows or columns, in a third of the time of [positions]."""
        return Cells(self.value.take(positions, axis), self.key.take(positions, axis), self.marks.take(positions, axis))

    def __setitem__(self, where: Any, cells: "Cells") -> None:
        self.value[where], self.key[where], self.marks[where] = cells.value, cells.key, cells.marks

    def copy(self) -> "Cells":
        return Cells(self.value.copy(), self.key.copy(), self.marks.copy())

    @property
    def is_number(self) -> Mask:
        # Only NaN differs from itself.
        found: Mask = self.value == self.value
        return found

    @property
    def is_given(self) -> Mask:
        found: Mask = self.is_number | (self.key != 0)
        return found

    def scaled(self, ratio: Fraction) -> "Cells":
        if ratio == 1:
            return self
        return Cells(scale(self.value, ratio), self.key, self.marks)


def zero_for_nan(value: Floats) -> Floats:
    return np.where(value == value, value, 0.0)


def scale(value: Any, ratio: Fraction) -> Any:
    """Dividing by 1000 is exact where multiplying by 0.001 is not."""
    return value * float(ratio.numerator) / float(ratio.denominator)


def differs(first: Any, second: Any) -> Any:
    """Whether numbers, or arrays of them, differ by more than noise. False where either is NaN."""
    if type(first) is float and type(second) is float:
        return abs(first - second) > TOLERANCE * max(abs(first), abs(second))
    return np.abs(first - second) > TOLERANCE * np.maximum(np.abs(first), np.abs(second))
