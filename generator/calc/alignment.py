"""The previous submission, cleared of differences from the current one that are only rounding."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from generator.calc.precision import is_rounding
from generator.calc.results import Results, calculate
from generator.model.series import SeriesId
from generator.model.units import unit_ratio


def aligned(previous: Results, current: Results, past_of: Callable[[SeriesId], SeriesId]) -> Results:
    """Calculated anew with the current digits wherever an input was only saved with more or fewer of them.

    Settling this at the inputs lets a small real revision show in every sum, and rounding in none.
    """
    before, now = previous.submission.inputs, current.submission.inputs
    rows_before, rows_now, ratios = [], [], []
    for row, series in enumerate(now):
        earlier = before.position.get(past_of(series.id))
        if earlier is None:
            continue
        ratio = unit_ratio(series.unit, before.series[earlier].unit)
        if ratio:
            rows_before.append(earlier)
            rows_now.append(row)
            ratios.append(float(ratio))
    _, columns_before, columns_now = np.intersect1d(before.years, now.years, return_indices=True)
    shared = np.ix_(np.array(rows_before, np.intp), columns_before)
    old = before.cells.value[shared]
    new = now.cells.value[np.ix_(np.array(rows_now, np.intp), columns_now)] * np.array(ratios)[:, None]
    rounded = is_rounding(old, new)
    if not rounded.any():
        return previous
    cells = before.cells.copy()
    cells.value[shared] = np.where(rounded, new, old)
    return calculate(replace(previous.submission, inputs=before.with_cells(cells)), check_ranges=False)
