"""How much of a total is one category's gross error, which must not make all other errors look small."""

import numpy as np

from generator.model.cells import Floats

# A figure is gross at so many times the most that its category had before, if it adds this share to the total.
_TIMES_THE_MOST = 5
_SHARE_OF_THE_TOTAL = 0.25
# The first year is judged by the middle one of so many.
_FIRST_YEARS = 3
# Where the middle one of at least so many categories rises so far, the whole total has a new level.
_MANY_CATEGORIES, _RISE_OF_ALL = 4, 2


def gross_excess(amounts: Floats) -> Floats:
    """For each category and year, what a gross figure has beyond the last sound one. Mostly zero."""
    excess = np.zeros(amounts.shape)
    columns = np.flatnonzero(amounts.any(axis=0))
    if len(columns) < _FIRST_YEARS:
        return excess
    last = most = np.median(amounts[:, columns[:_FIRST_YEARS]], axis=1)
    for column in columns.tolist():
        now = amounts[:, column]
        is_gross = (most > 0) & (now >= _TIMES_THE_MOST * most) & (now - last >= _SHARE_OF_THE_TOTAL * last.sum())
        if is_gross.any() and not _do_all_rise(last, now):
            excess[is_gross, column] = (now - last)[is_gross]
        last = now - excess[:, column]
        most = np.maximum(most, last)
    return excess


def _do_all_rise(last: Floats, now: Floats) -> bool:
    rises = now[last > 0] / last[last > 0]
    return len(rises) >= _MANY_CATEGORIES and float(np.median(rises)) >= _RISE_OF_ALL
