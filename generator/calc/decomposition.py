"""A change in emissions, split by what caused it."""

import numpy as np

from generator.model.cells import Floats, differs, zero_for_nan


def split_change(activity: tuple[Floats, Floats], emission: tuple[Floats, Floats]) -> tuple[Floats, Floats]:
    """The parts of a change in emissions that are due to activity and to the factor. They add up to the change.

    Each effect is weighted with the mean of the other quantity, so that neither is favoured. Where there was no
    activity on one side, the whole change is due to activity.
    """
    a0, a1 = map(zero_for_nan, activity)
    e0, e1 = map(zero_for_nan, emission)
    both = (a0 != 0) & (a1 != 0)
    with np.errstate(all="ignore"):
        f0, f1 = e0 / a0, e1 / a1
        by_factor = np.where(both & differs(f0, f1), (f1 - f0) * (a0 + a1) / 2, 0.0)
    return np.where(differs(a0, a1), e1 - e0 - by_factor, 0.0), by_factor
