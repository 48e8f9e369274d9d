"""Sums and products of cells, carrying notation keys and marks."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from generator.model.cells import Bytes, Cells, Floats, Mask, zero_for_nan
from generator.model.keys import KEY_NAMES, UNKNOWN_AMOUNTS, Key, Mark
from generator.model.settings import Conventions

_NO_KEY = len(Key) + 1
_IS_NOTHING = np.array([name in ("NO", "NA") for name in KEY_NAMES])
_IS_UNKNOWN_AMOUNT = np.isin(np.arange(len(KEY_NAMES)), UNKNOWN_AMOUNTS)


class Arithmetic:
    """The operations, under a report's conventions for which key wins."""

    def __init__(self, conventions: Conventions) -> None:
        order = [int(Key[name]) for name in conventions.key_order]
        self._rank = np.array([_NO_KEY, *(order.index(key) for key in Key)], np.uint8)
        self._by_rank = np.array([*order, 0, 0], np.uint8)
        self._factor_key_first = conventions.key_of_product == "factor"

    def multiply(self, first: Cells, second: Cells) -> Cells:
        with np.errstate(all="ignore"):
            return _product(first.value * second.value, first, second)

    def divide(self, first: Cells, second: Cells) -> Cells:
        with np.errstate(all="ignore"):
            return _product(first.value / second.value, first, second)

    def power(self, base: Cells, exponent: Cells) -> Cells:
        with np.errstate(all="ignore"):
            # To numpy, an empty cell to the power of 0 is 1.
            value = np.where(base.is_number & exponent.is_number, base.value**exponent.value, np.nan)
        return _product(value, base, exponent)

    def extreme(self, first: Cells, second: Cells, *, largest: bool) -> Cells:
        """Unknown and missing figures do as in a sum. NO, NA and IE compete as nothing, and may win."""
        added = self.add(first, second)
        lead = zero_for_nan(first.value) - zero_for_nan(second.value)
        if not largest:
            lead = -lead
        is_first = (lead > 0) | ((lead == 0) & ~first.is_number)
        value = np.where(is_first, first.value, second.value)
        key = np.where(is_first, first.key, second.key)
        return _marked(np.where(added.is_number, value, np.nan), np.where(added.is_number, key, added.key), added.marks)

    def emission(self, activity: Cells, factor: Cells) -> Cells:
        product = self.multiply(activity, factor)
        if self._factor_key_first:
            np.copyto(product.key, factor.key, where=activity.is_given & (factor.key != 0))
        return product

    def add(self, first: Cells, second: Cells) -> Cells:
        """For formulas: a term that is C, NE or NR gives that key, and a missing one leaves the result missing."""
        # Most terms have no key at all.
        if not first.key.any() and not second.key.any():
            return _marked(first.value + second.value, first.key | second.key, first.marks | second.marks)
        result = self.add_numbers(first, second)
        ranks = [np.where(_IS_UNKNOWN_AMOUNT[term.key], self._rank[term.key], _NO_KEY) for term in (first, second)]
        key = self._by_rank[np.minimum(*ranks)]
        unknown = result.is_given & (key != 0)
        return _marked(np.where(unknown, np.nan, result.value), np.where(unknown, key, result.key), result.marks)

    def add_numbers(self, first: Cells, second: Cells) -> Cells:
        """As in a total, a key beside a number adds nothing. A missing term leaves the result missing."""
        given = first.is_given & second.is_given
        numeric = given & (first.is_number | second.is_number)
        value = np.where(numeric, zero_for_nan(first.value) + zero_for_nan(second.value), np.nan)
        key = self._by_rank[np.minimum(self._rank[first.key], self._rank[second.key])]
        return _marked(value, np.where(given & ~numeric, key, 0).astype(np.uint8), first.marks | second.marks)

    def sums(self, cells: Cells, groups: Sequence[Sequence[int]], gaps: Mask | None = None) -> Cells:
        """One row for each group of rows. A sum with a gap in one of its rows is marked as incomplete."""
        if not groups:
            return Cells.missing(0, cells.value.shape[1])
        if gaps is None:
            gaps = gaps_of(cells)
        rows = np.fromiter(chain.from_iterable(groups), np.intp)
        starts = np.cumsum([0, *map(len, groups[:-1])])
        members = cells[rows]
        numeric = np.logical_or.reduceat(members.is_number, starts)
        lacking = np.logical_or.reduceat(gaps[rows], starts)
        value = np.where(numeric, np.add.reduceat(zero_for_nan(members.value), starts), np.nan)
        key = self._by_rank[np.minimum.reduceat(self._rank[members.key], starts)]
        key[numeric | lacking] = 0
        # A source that occurs and has no figure keeps its sum from saying that there is nothing.
        key[_IS_NOTHING[key] & np.logical_or.reduceat(_untold(members), starts)] = 0
        marks = np.bitwise_or.reduceat(members.marks, starts)
        marks[lacking] |= np.uint8(Mark.INCOMPLETE)
        return _marked(value, key, marks)


def gaps_of(cells: Cells) -> Mask:
    """The missing cells of rows that have a number in some other year."""
    gaps: Mask = ~cells.is_given & np.any(cells.is_number, axis=-1, keepdims=True)
    return gaps


def _untold(cells: Cells) -> Mask:
    """The missing cells of rows that have, in some other year, a key for emissions that do occur."""
    occurs = (cells.key != 0) & ~_IS_NOTHING[cells.key]
    untold: Mask = ~cells.is_given & np.any(occurs, axis=-1, keepdims=True)
    return untold


def _product(value: Floats, first: Cells, second: Cells) -> Cells:
    """A key in `first` gives that key. A key in `second` does so only where `first` is not missing."""
    key = np.where(first.is_number, second.key, first.key)
    return _marked(value, key, first.marks | second.marks)


def _marked(value: Floats, key: Bytes, marks: Bytes) -> Cells:
    """Only a number keeps its marks."""
    return Cells(value, key, np.where(np.isnan(value), 0, marks).astype(np.uint8))
