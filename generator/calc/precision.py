"""How precise typed numbers are, so that rounding is never told as a change."""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from generator.model.cells import Floats, Mask, differs, scale, zero_for_nan

# A spreadsheet saves a CSV with 11 characters a number, which can leave as few digits as this: 1.23457E-05.
_SAVED_DIGITS = 6
# The most by which two such numbers can differ through rounding alone, as a share of either.
SPREADSHEET_ROUNDING = 10.0 ** (1 - _SAVED_DIGITS)
# A typed 5 or 100 is taken for 5.00 and 100, not for anything from 4.5 or 50 on.
_FEWEST_TYPED_DIGITS = 3
# Beyond these, only the noise of arithmetic is left.
_MOST_DIGITS = 11
_MOST_DECIMALS = 12
_NOISE = 1e-13


def rounding_error(values: Floats, fewest_digits: int = _SAVED_DIGITS) -> Floats:
    """Half a unit of each number's last digit. Trailing zeros leave no trace, so `fewest_digits` are assumed."""
    sizes = np.abs(zero_for_nan(values))
    has_digits = sizes > 0
    sizes = np.where(has_digits, sizes, 1.0)
    unit = 10.0 ** (np.floor(np.log10(sizes)) + 1 - fewest_digits)
    for _ in range(fewest_digits, _MOST_DIGITS):
        units = sizes / unit
        has_more_digits = np.abs(units - np.round(units)) > 1e-14 * units
        unit = np.where(has_more_digits, unit / 10, unit)
    return np.where(has_digits, unit / 2, 0.0)


def is_rounding(first: Floats, second: Floats) -> Mask:
    """Where two numbers differ, but only as one number does from itself after a spreadsheet has saved it."""
    distance = np.abs(first - second)
    found: Mask = differs(first, second) & (distance <= SPREADSHEET_ROUNDING * np.abs(first))
    allowed = np.maximum(rounding_error(first[found]), rounding_error(second[found]))
    found[found] = distance[found] <= allowed * (1 + 1e-4)
    return found


def are_the_same(first: float, second: float) -> bool:
    if abs(first - second) > SPREADSHEET_ROUNDING * abs(first):
        return False
    return not differs(first, second) or bool(is_rounding(np.array([first]), np.array([second]))[0])


def relative_error(values: Floats) -> Floats:
    """Of each number of one series. A round number among longer ones is as precise as they are."""
    digits = _FEWEST_TYPED_DIGITS
    for value in values[np.isfinite(values)].tolist():
        mantissa = f"{abs(value):.{_MOST_DIGITS - 1}e}".split("e")[0]
        digits = max(digits, len(mantissa.rstrip("0")) - 1)
    decimals = decimals_carried(values.tolist())
    error = rounding_error(values, min(digits, _SAVED_DIGITS))
    if decimals is not None and decimals < _SAVED_DIGITS:
        # A series with fixed decimals has fewer digits in its small years.
        error = np.maximum(error, np.minimum(rounding_error(values, _FEWEST_TYPED_DIGITS), 10.0**-decimals / 2))
    with np.errstate(all="ignore"):
        return zero_for_nan(error / np.abs(values))


def decimals_carried(values: Iterable[float]) -> int | None:
    """The fewest decimals that show every one of the numbers in full; None if no short form does."""
    decimals, power = 0, 1.0
    for value in values:
        shifted = abs(value) * power
        # While more than noise is left after the point. That is never so for NaN.
        while _NOISE * shifted < shifted % 1.0 < 1.0 - _NOISE * shifted:
            decimals, power = decimals + 1, power * 10
            if decimals > _MOST_DECIMALS:
                return None
            shifted = abs(value) * power
    return decimals


def decimals_after(decimals: int | None, ratio: Fraction) -> int | None:
    """Those that numbers with so many decimals carry in another unit."""
    if decimals is None:
        return None
    return decimals_carried([scale(10.0**-decimals, ratio)])
