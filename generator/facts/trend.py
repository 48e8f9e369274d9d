"""What a series did: its changes, its extremes and its sharp steps."""

from dataclasses import dataclass
from enum import StrEnum
from statistics import median

from generator.calc.timeline import Change, Figure, Timeline
from generator.model.cells import differs
from generator.model.keys import Mark

# A step is sharp if it is at least this many percent, and this many times the series' usual step.
_SHARP_PERCENT = 10
_SHARP_TIMES = 3
# Of the series' largest figure: a step between two tiny values is sharp in percent only.
_NOTICEABLE_STEP = 0.05
_FEWEST_STEPS_FOR_A_USUAL_ONE = 3
_MOST_STEPS = 2
# A peak or low deserves a mention if it lies this share beyond both ends.
_EXTREME_MARGIN = 0.05
_FEWEST_YEARS_FOR_A_RECORD = 4
# Above this, the two figures say more than a percentage.
_LARGEST_PERCENT = 1000


class TrendKind(StrEnum):
    NO_NUMBER = "none"
    ZERO = "zero"
    SINGLE_YEAR = "single"
    CONSTANT = "constant"
    CHANGING = "changing"


@dataclass(frozen=True, kw_only=True)
class Trend:
    kind: TrendKind
    overall: Change
    # To the last year, from the reference year and from the year before.
    since: tuple[Change, ...] = ()
    peak: Figure | None = None
    low: Figure | None = None
    steps: tuple[Change, ...] = ()
    ends_highest: bool = False
    ends_lowest: bool = False
    # Whether years between the first and the last are lacking.
    is_sparse: bool = False
    # The keys that stand in place of numbers after the last one.
    afterwards: tuple[Figure, ...] = ()

    @property
    def is_incomplete(self) -> bool:
        changes = (self.overall, *self.since)
        return any((change.start.marks | change.end.marks) & Mark.INCOMPLETE for change in changes)


def trend_of(series: Timeline, reference_year: int) -> Trend:
    points = series.points
    if not points:
        return Trend(kind=TrendKind.NO_NUMBER, overall=series.change(None, None))
    first, last = min(points), max(points)
    *earlier, end = points.values()
    can_be_a_record = len(points) >= _FEWEST_YEARS_FOR_A_RECORD
    later = [series[year] for year in series.years if year > last]
    return Trend(
        kind=_kind_of(list(points.values())),
        overall=series.change(first, last),
        since=_recent_changes(series, reference_year),
        peak=_beyond_both_ends(series, series.highest),
        low=_beyond_both_ends(series, series.lowest),
        steps=_sharp_steps(series),
        ends_highest=can_be_a_record and _is_above(end, max(earlier)),
        ends_lowest=can_be_a_record and _is_above(min(earlier), end),
        is_sparse=len(points) < last - first + 1,
        afterwards=tuple(figure for figure in later if figure.key),
    )


def reads_as_percent(change: Change) -> bool:
    """Otherwise a sentence gives the two figures alone."""
    if change.percent is None or change.start.number is None or change.end.number is None:
        return False
    return change.start.number > 0 and change.end.number > 0 and _is_above(_LARGEST_PERCENT, change.percent)


def _is_above(number: float, other: float) -> bool:
    return number > other and bool(differs(float(number), float(other)))


def _kind_of(values: list[float]) -> TrendKind:
    if not any(values):
        return TrendKind.ZERO
    if len(values) == 1:
        return TrendKind.SINGLE_YEAR
    if differs(min(values), max(values)):
        return TrendKind.CHANGING
    return TrendKind.CONSTANT


def _recent_changes(series: Timeline, reference_year: int) -> tuple[Change, ...]:
    points = series.points
    first, last = min(points), max(points)
    years = [reference_year]
    # The step into a year that was filled by rule says nothing about the world.
    if not series[last].marks & Mark.FILLED and last - 1 != reference_year:
        years.append(last - 1)
    return tuple(series.change(year, last) for year in years if first < year < last and points.get(year, 0) > 0)


def _beyond_both_ends(series: Timeline, extreme: Figure) -> Figure | None:
    assert extreme.number is not None
    values = list(series.points.values())
    bottom, top = sorted((values[0], values[-1]))
    if bottom - _EXTREME_MARGIN * abs(bottom) <= extreme.number <= top + _EXTREME_MARGIN * abs(top):
        return None
    return extreme


def _sharp_steps(series: Timeline) -> tuple[Change, ...]:
    points = series.points
    sizes = {}
    for year in points:
        if year - 1 in points:
            percent = series.change(year - 1, year).percent
            if percent is not None:
                sizes[year] = abs(percent)
    if len(sizes) < _FEWEST_STEPS_FOR_A_USUAL_ONE:
        return ()
    least_percent = max(_SHARP_PERCENT, _SHARP_TIMES * median(sizes.values()))
    least_amount = _NOTICEABLE_STEP * max(map(abs, points.values()))
    sharp = []
    for year, size in sizes.items():
        # The step into the last year has a sentence of its own.
        if size >= least_percent and abs(points[year] - points[year - 1]) >= least_amount and year != max(points):
            sharp.append(year)
    largest = sorted(sharp, key=lambda year: -sizes[year])[:_MOST_STEPS]
    return tuple(series.change(year - 1, year) for year in sorted(largest))
