"""The previous submission, cleared of differences from the current one that are only rounding or grouping."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from generator.calc.precision import is_rounding
from generator.calc.results import Results, calculate
from generator.model.series import Kind, SeriesId, SourceKey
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
    submission = replace(previous.submission, inputs=before.with_cells(cells))
    return calculate(submission, check_ranges=False, in_parts=previous.part_of)


def new_parts(previous: Results, current: Results) -> dict[SourceKey, str]:
    """The sources that have stayed in their category and are now in another of its parts, with that part."""
    earlier_home = {part: category for (category, _), part in previous.part_of.items()}
    earlier = {series.id.source_key for series in previous.of_kind(Kind.ACTIVITY) + previous.of_kind(Kind.SOURCE)}
    found = {}
    for (category, source), part in current.part_of.items():
        has_stayed = (category, source) in earlier and earlier_home.get(part, category) == category
        if has_stayed and previous.part_of.get((category, source)) != part:
            found[category, source] = part
    return found
