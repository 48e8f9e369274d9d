"""Series of changes, made to be drawn: they have a number only in the years that can be compared."""

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from generator.calc.comparability import is_reported_number
from generator.model.cells import Bytes, Cells, Mask
from generator.model.keys import Mark
from generator.render.reach import for_templates
from generator.render.views.compared import ComparedSeries
from generator.render.views.series import TimeSeries


def change_since_base_year(series: TimeSeries) -> TimeSeries | None:
    """In percent, from the first year of its trend. None if no later year can be compared with that."""
    timeline, base_year = series.timeline, series.trend.overall.start.year
    if base_year is None:
        return None
    cells = Cells.missing(len(timeline.axis))
    for column, year in enumerate(timeline.axis):
        change = timeline.change(base_year, year)
        if year >= base_year and change.percent is not None and not change.is_doubtful:
            cells.value[column] = change.percent
            cells.marks[column] = change.end.marks & ~(Mark.SHORT | Mark.UNREPORTED)
    if cells.is_number.sum() < 2:
        return None
    changes = replace(timeline, cells=cells, unit="%", coverage=None, is_an_amount=False, base_year=base_year)
    return TimeSeries(changes, f"{series.label} ({base_year})", series.results, series.style, is_percent=True)


def has_incomparable_years(series: TimeSeries) -> bool:
    """Whether it reports a year that cannot be compared with the first of its trend."""
    timeline, base_year = series.timeline, series.trend.overall.start.year
    if base_year is None:
        return False
    for year in compress(timeline.axis, timeline.cells.is_given):
        change = timeline.change(base_year, year)
        if year != base_year and (change.percent is None or change.is_doubtful):
            return True
    return False


@for_templates()
@dataclass(frozen=True)
class RecalculationSeries:
    absolute: TimeSeries
    relative: TimeSeries
    # The years that are compared, but lack a number in one of the two submissions.
    left_out: list[int]
    # Further years that have no percentage, because the previous figure is zero.
    from_zero: list[int]


def recalculation_series(revised: ComparedSeries) -> RecalculationSeries:
    """A figure that came or went as a whole would be drawn as the largest revision, so it is left out."""
    compared = revised.compared
    has_both = is_reported_number(compared.previous.cells) & is_reported_number(compared.current.cells)
    has_both &= compared.absolute.cells.is_number
    has_any = compared.previous.cells.is_given | compared.current.cells.is_given
    marks = compared.absolute.cells.marks.copy()
    for side in (compared.comparison.previous, compared.comparison.current):
        marks |= side.timeline(compared.id).at(compared.comparison.years).marks & np.uint8(Mark.SHORT)
    has_percentage = has_both & compared.relative.cells.is_number
    return RecalculationSeries(
        absolute=_only_where(revised.absolute, has_both, marks),
        relative=_only_where(revised.relative, has_percentage, marks),
        left_out=compared.absolute.years_where(has_any & ~has_both),
        from_zero=compared.absolute.years_where(has_both & ~has_percentage),
    )


def _only_where(series: TimeSeries, shown: Mask, marks: Bytes) -> TimeSeries:
    cells = series.timeline.cells
    marks = np.where(shown, marks, 0).astype(np.uint8)
    kept = Cells(np.where(shown, cells.value, np.nan), np.zeros_like(cells.key), marks)
    return replace(series, timeline=replace(series.timeline, cells=kept))
