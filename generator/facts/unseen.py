"""What a table that skips years would keep from its reader."""

from collections.abc import Collection, Sequence
from itertools import groupby

from generator.calc.timeline import Timeline

# An extreme is far out if it is this many times above or below the figures that it is set against.
_FAR = 2


def has_unseen_spell(marked: Collection[int], years: Sequence[int], shown: Collection[int]) -> bool:
    """Whether some run of marked years lies wholly between the years of a table."""
    for is_marked, run in groupby(years, key=lambda year: year in marked):
        if is_marked and not any(year in shown for year in run):
            return True
    return False


def far_extremes(series: Timeline, shown: Collection[int]) -> list[int]:
    """The years of its peak and its low, if no figure of the shown years comes near them."""
    points = series.points
    seen = [amount for year, amount in points.items() if year in shown]
    if not seen:
        return []
    low, peak = series.extremes(list(points))
    years = []
    if peak.year and points[peak.year] > max(seen) and points[peak.year] >= _FAR * max(seen):
        years.append(peak.year)
    if low.year and points[low.year] < min(seen) and points[low.year] <= min(seen) / _FAR:
        years.append(low.year)
    return years


def with_far_extremes(emissions: Sequence[Timeline], shown: Sequence[int]) -> list[int]:
    years = list(shown)
    for series in emissions:
        years += far_extremes(series, years)
    return sorted(years)


def with_a_figure_of_each(rows: Sequence[Timeline], shown: Sequence[int]) -> list[int]:
    """So that no row is all dashes."""
    years = list(shown)
    for row in rows:
        if row.years and set(row.years).isdisjoint(years):
            years.append(row.years[-1])
    return sorted(years)
