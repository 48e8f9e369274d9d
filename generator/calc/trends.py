"""What a time series did: its changes, extremes and sharp steps, and what drove them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import numpy as np

from generator.model.cells import Cells, Floats, differs, zero_for_nan
from generator.model.keys import Key, Mark

# A step is sharp if it is at least this many percent, and this many times the series' usual step.
SHARP_STEP_PERCENT = 10
SHARP_STEP_TIMES = 3
# A peak or low deserves a mention if it lies this many percent beyond both ends.
EXTREME_PERCENT = 5


def usable_years(cells: Cells, years: Sequence[int], base_year: int) -> list[int]:
    """The years with a number from the base year on. Incomplete sums are left out, unless they are the rule."""
    # A hidden series keeps its years.
    usable = cells.is_number if cells.is_number.any() else cells.key == Key.C
    complete = usable & (cells.marks & Mark.INCOMPLETE == 0)
    chosen = complete if 2 * complete.sum() >= usable.sum() else usable
    found = [year for year, keep in zip(years, chosen.tolist(), strict=True) if keep]
    return [year for year in found if year >= base_year] or found


def percent_change(start: float, end: float) -> float | None:
    """None where the start is zero. Against a negative start, a rise is still positive."""
    if not differs(start, end):
        return 0.0
    return (end - start) / abs(start) * 100 if start else None


@dataclass(frozen=True)
class Shape:
    """Years that stand out between the first and the last."""

    peak: int | None
    low: int | None
    # The later year of each sharp step from one year to the next.
    steps: tuple[int, ...]
    is_constant: bool


def shape_of(points: dict[int, float], most_steps: int = 2) -> Shape:
    years, values = list(points), list(points.values())
    highest, lowest = max(points, key=points.__getitem__), min(points, key=points.__getitem__)
    top, bottom = max(values[0], values[-1]), min(values[0], values[-1])
    margin = EXTREME_PERCENT / 100
    steps = {
        later: abs(change)
        for earlier, later in pairwise(years)
        if later - earlier == 1 and (change := percent_change(points[earlier], points[later])) is not None
    }
    usual = median(steps.values()) if len(steps) >= 3 else float("inf")
    # A step between two tiny values is sharp in percent only.
    noticeable = 0.05 * max(map(abs, values))
    sharp = [
        year
        for year, size in steps.items()
        if size >= max(SHARP_STEP_PERCENT, SHARP_STEP_TIMES * usual)
        and abs(points[year] - points[year - 1]) >= noticeable
        and year != years[-1]
    ]
    return Shape(
        peak=highest if points[highest] > top + margin * abs(top) else None,
        low=lowest if points[lowest] < bottom - margin * abs(bottom) else None,
        steps=tuple(sorted(sorted(sharp, key=lambda year: -steps[year])[:most_steps])),
        is_constant=not differs(points[highest], points[lowest]),
    )


def split_change(activity: tuple[Floats, Floats], emission: tuple[Floats, Floats]) -> tuple[Floats, Floats]:
    """The parts of a change in emissions that are due to activity and to the factor. They add up to the change.

    Each effect is weighted with the mean of the other quantity, so that neither is favoured. Where there was no
    activity on one side, the whole change is due to activity.
    """
    (a0, a1), (e0, e1) = (tuple(zero_for_nan(side) for side in pair) for pair in (activity, emission))
    both = (a0 != 0) & (a1 != 0)
    with np.errstate(all="ignore"):
        f0, f1 = e0 / a0, e1 / a1
        by_factor = np.where(both & differs(f0, f1), (f1 - f0) * (a0 + a1) / 2, 0.0)
    return np.where(differs(a0, a1), e1 - e0 - by_factor, 0.0), by_factor


def leading(amounts: dict[str, float], share: float, most: int) -> list[str]:
    """The largest of positive amounts that together reach a share (in percent) of their sum."""
    ranked = sorted((name for name in amounts if amounts[name] > 0), key=lambda name: (-amounts[name], name))
    whole, reached = sum(amounts[name] for name in ranked), 0.0
    chosen = []
    for name in ranked[:most]:
        # The tolerance keeps a sum of exactly the share from admitting one more.
        if reached / whole * 100 >= share - 1e-9:
            break
        chosen.append(name)
        reached += amounts[name]
    return chosen
