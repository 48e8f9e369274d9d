"""A cell is a float, a notation key, or None where it is empty."""

from decimal import ROUND_HALF_UP, Decimal
from math import fsum

NOTHING = ("NO", "NA")
UNREPORTED = "0"  # A zero in a year in which the national total has nothing but zeros.
UNKNOWN = ("NE", "NR", UNREPORTED, None)
NOISE = 1e-9  # Relative differences below this come from the order of adding up.
KEY_ORDER = ("C", "NE", "NR", "IE", "NO", "NA")


def is_number(cell):
    return isinstance(cell, float)


def is_known(cell):
    return is_number(cell) or cell in NOTHING


def amount(cell):
    if is_number(cell):
        return cell
    return 0.0


def summed(cells):
    numbers = [cell for cell in cells if is_number(cell)]
    if numbers:
        return fsum(numbers)
    for key in (UNREPORTED, *KEY_ORDER):
        if key not in (UNREPORTED, "C") and None in cells:
            return None
        if key in cells:
            return key
    return None


def written(number):
    """The number as one would type it, without the noise of binary fractions."""
    return Decimal(f"{number:.15g}").normalize()


def decimals_of(number):
    return max(0, -written(number).as_tuple().exponent)


def is_same(first, second):
    """Whether one number is the other, rounded to six or more digits."""
    if abs(first - second) <= NOISE * abs(first):
        return True
    if abs(first - second) > 1e-5 * abs(first):
        return False
    for short, long in ((first, second), (second, first)):
        exponent = min(written(short).as_tuple().exponent, written(short).adjusted() - 5)
        if written(long).quantize(Decimal(1).scaleb(exponent), ROUND_HALF_UP) == written(short):
            return True
    return False


def direction_of(start, end):
    if is_same(start, end):
        return "same"
    if end > start:
        return "up"
    return "down"


def percent_change(start, end):
    return (end - start) / abs(start) * 100
