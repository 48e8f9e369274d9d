"""What a series did: its changes, its extremes and its sharp steps."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from math import inf
from statistics import median

from generator.calc.figures import Change, Direction, Figure
from generator.calc.timeline import Timeline
from generator.facts.omissions import Omissions, omissions_of
from generator.model.keys import Mark

# A step is sharp if it is at least this many percent, and this many times the series' usual step.
_SHARP_PERCENT = 10
_SHARP_TIMES = 3
# Of the series' largest figure: a step between two tiny values is sharp in percent only.
_NOTICEABLE_STEP = 0.05
_FEWEST_STEPS_FOR_A_USUAL_ONE = 3
_MOST_STEPS = 3
# A peak or low deserves a mention if it lies this share beyond both ends.
_EXTREME_MARGIN = 0.05
_FEWEST_YEARS_FOR_A_RECORD = 4
# From here on, the two figures say more than a percentage.
_LARGEST_PERCENT = 1000


class TrendKind(StrEnum):
    NO_NUMBER = "none"
    ZERO = "zero"
    SINGLE_YEAR = "single"
    CONSTANT = "constant"
    CHANGING = "changing"


@dataclass(frozen=True, kw_only=True)
class Details:
    """What happened between the two ends."""

    # To the last year, from the reference year and from the year before.
    since: tuple[Change, ...] = ()
    peak: Figure | None = None
    low: Figure | None = None
    # The largest of the sharp steps, and how many there are in all.
    steps: tuple[Change, ...] = ()
    step_count: int = 0
    # Whether others are as sharp in percent, but too small in amount to count.
    has_small_steps: bool = False
    ends_highest: bool = False
    ends_lowest: bool = False


@dataclass(frozen=True, kw_only=True, eq=False)
class Trend:
    series: Timeline
    reference_year: int
    kind: TrendKind
    overall: Change
    omissions: Omissions
    # Whether years between the first and the last are lacking.
    is_sparse: bool
    # The keys that stand in place of numbers after the last one.
    afterwards: tuple[Figure, ...]

    @property
    def is_incomplete(self) -> bool:
        """Whether sources without a figure in one of its two years could account for much of the change."""
        return self.overall.is_doubtful

    @cached_property
    def details(self) -> Details:
        """Found only when asked for, as most series get just half a sentence."""
        series = self.series
        if not series.points:
            return Details()
        sharp = _sharp_steps(series)
        least_amount = _NOTICEABLE_STEP * max(map(abs, series.points.values()))
        steps = [step for step in sharp if abs(step.absolute or 0.0) >= least_amount]
        lowest, highest = series.extremes(list(series.points))
        return Details(
            since=_recent_changes(series, self.reference_year),
            peak=_beyond_both_ends(series, highest),
            low=_beyond_both_ends(series, lowest),
            steps=tuple(sorted(steps[:_MOST_STEPS], key=lambda step: step.end.year or 0)),
            step_count=len(steps),
            has_small_steps=len(sharp) > len(steps),
            ends_highest=_is_a_record(series, Direction.UP),
            ends_lowest=_is_a_record(series, Direction.DOWN),
        )


def trend_of(series: Timeline, reference_year: int) -> Trend:
    points = series.points
    first, last = min(points, default=0), max(points, default=0)
    later = [series[year] for year in series.years if points and year > last]
    return Trend(
        series=series,
        reference_year=reference_year,
        kind=kind_of(series),
        overall=series.change(first or None, last or None),
        omissions=omissions_of(series),
        is_sparse=0 < len(points) <= last - first,
        afterwards=tuple(figure for figure in later if figure.key),
    )


def kind_of(series: Timeline) -> TrendKind:
    points = series.points
    if not points:
        return TrendKind.NO_NUMBER
    if not any(points.values()):
        return TrendKind.ZERO
    if len(points) == 1:
        return TrendKind.SINGLE_YEAR
    last = max(points)
    extremes = (min(points, key=points.__getitem__), max(points, key=points.__getitem__))
    if all(series.change(year, last).direction == Direction.SAME for year in extremes):
        return TrendKind.CONSTANT
    return TrendKind.CHANGING


def reads_as_percent(change: Change) -> bool:
    """Otherwise a sentence gives the two figures alone."""
    if change.percent is None or change.start.number is None or change.end.number is None:
        return False
    return change.start.number > 0 and change.end.number > 0 and round(change.percent, 6) < _LARGEST_PERCENT


def _is_a_record(series: Timeline, direction: Direction) -> bool:
    """Whether the last year beats every earlier one, beyond doubt."""
    *earlier, last = series.points
    if len(series.points) < _FEWEST_YEARS_FOR_A_RECORD:
        return False
    for year in reversed(earlier):
        change = series.change(year, last)
        if change.direction != direction or change.is_doubtful:
            return False
    return True


def _recent_changes(series: Timeline, reference_year: int) -> tuple[Change, ...]:
    points = series.points
    first, last = min(points), max(points)
    years = [reference_year]
    # The step into a year that was filled by rule says nothing about the world.
    if not series[last].marks & Mark.FILLED and last - 1 != reference_year:
        years.append(last - 1)
    changes = [series.change(year, last) for year in years if first < year < last and points.get(year, 0) > 0]
    return tuple(change for change in changes if not change.is_doubtful)


def _beyond_both_ends(series: Timeline, extreme: Figure) -> Figure | None:
    assert extreme.amount is not None
    values = list(series.points.values())
    bottom, top = sorted((values[0], values[-1]))
    if bottom - _EXTREME_MARGIN * abs(bottom) <= extreme.amount <= top + _EXTREME_MARGIN * abs(top):
        return None
    return extreme


def _sharp_steps(series: Timeline) -> list[Change]:
    """The largest in percent first. One from zero is larger than any."""
    points = series.points
    steps = [series.change(year - 1, year) for year in points if year - 1 in points]
    # Years before a source began, or after it ended, say nothing about its usual step.
    steps = [step for step in steps if step.start.amount or step.end.amount]
    steps = [step for step in steps if step.direction != Direction.UNKNOWN and not step.start.is_set_aside]
    if len(steps) < _FEWEST_STEPS_FOR_A_USUAL_ONE:
        return []
    least_percent = max(_SHARP_PERCENT, _SHARP_TIMES * median(map(_size_in_percent, steps)))
    sharp = [step for step in steps if _size_in_percent(step) >= least_percent]
    return sorted(sharp, key=_size_in_percent, reverse=True)


def _size_in_percent(step: Change) -> float:
    if step.percent is None:
        return inf
    return round(abs(step.percent), 9)
