"""Whether a typed number is a figure of the data. To agree is strict, and to contradict is lenient."""

from enum import Enum, auto
from math import inf

from generator.edit.adopt.series.numbers import Reading

_NOISE = 1e-9
# In steps of the last digit: what rounding twice can do, as from 0.1449 over 0.145 to 0.15.
_ROUNDED_TWICE = 0.6
# The share by which 'about' may miss.
_ROUGH = 0.1
# With fewer, a figure agrees with too many series to show that it is this one.
_TELLING_DIGITS = 3


class Fit(Enum):
    SAME = auto()
    # Only as a round number, cut off, or calculated from rounded figures.
    NEAR = auto()
    # Only if its point or comma is read against the document's habit.
    MISREAD = auto()
    DIFFERENT = auto()


def fit_of(
    readings: tuple[Reading, ...], number: float, *, is_rough: bool = False, slack: float = 0.0
) -> tuple[Fit, Reading]:
    """With the reading that fits best. `slack` is what the rounding of its inputs can do to a calculated figure."""
    for reading in readings:
        if abs(number - reading.value) <= reading.step / 2 * (1 + _NOISE) + abs(number) * 1e-14:
            return (Fit.SAME if reading.is_usual else Fit.MISREAD), reading
    for reading in readings:
        if _is_near(reading, number, is_rough, slack):
            return Fit.NEAR, reading
    usual = [reading for reading in readings if reading.is_usual]
    return Fit.DIFFERENT, min(usual or readings, key=lambda reading: _times_apart(number, reading.value))


def _times_apart(first: float, second: float) -> float:
    smaller, larger = sorted((abs(first), abs(second)))
    return larger / smaller if smaller else inf


def _is_near(reading: Reading, number: float, is_rough: bool, slack: float) -> bool:
    distance = abs(number - reading.value)
    step = reading.step * 10**reading.zeros
    if is_rough and distance <= max(_ROUGH * abs(reading.value), min(step, abs(reading.value) / 2)):
        return True
    is_cut_off = not reading.zeros and number * reading.value >= 0 and abs(number) > abs(reading.value)
    if is_cut_off and distance < step * (1 - _NOISE):
        return True
    # 1,000 may stand for 1,400, but hardly for 500.
    return distance <= min(_ROUNDED_TWICE * step, max(abs(number) / 2, _ROUNDED_TWICE * reading.step)) + slack


def is_telling(reading: Reading) -> bool:
    return abs(reading.value) / (reading.step * 10.0**reading.zeros) >= 10.0 ** (_TELLING_DIGITS - 1) - _NOISE


def rounding_of(number: float) -> float:
    """How far off a figure is that a table gave with three digits."""
    if not number:
        return 0.0
    return 0.5 * 10.0 ** (int(f"{number:e}".split("e")[1]) + 1 - _TELLING_DIGITS)
