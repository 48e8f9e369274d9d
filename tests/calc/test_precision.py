from math import nan

import numpy as np
import pytest
from pytest import approx

from generator.calc.precision import are_the_same, decimals_carried, relative_error, rounding_error


@pytest.mark.parametrize(
    ("value", "error"),
    [
        # Six digits are assumed: 5.00000, 1200.00, 0.0250000.
        (5, 5e-6),
        (1200, 0.005),
        (-0.025, 5e-8),
        (1.234567, 5e-7),
        (1.23456789, 5e-9),
        # No more than eleven count.
        (1 / 3, 5e-12),
        (0, 0),
        (nan, 0),
    ],
)
def test_a_number_is_exact_to_half_its_last_digit(value, error):
    assert rounding_error(np.array([value], float))[0] == approx(error, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        (0, 0, True),
        (0.1 + 0.2, 0.3, True),
        (1.23456789, 1.23457, True),
        (-1.23456789e-5, -1.23457e-5, True),
        (1234567.89, 1234570, True),
        (1.234565, 1.23457, True),
        # Rounded the wrong way, or to five digits.
        (1.23456789, 1.23456, False),
        (1.23456789, 1.2346, False),
        (1.234567, 1.234568, False),
        (0, 1e-12, False),
        (1, -1, False),
    ],
)
def test_two_numbers_are_the_same_if_one_is_the_other_rounded_to_six_digits(first, second, same):
    assert (are_the_same(first, second), are_the_same(second, first)) == (same, same)


@pytest.mark.parametrize(
    ("values", "errors"),
    [
        # 5.00 and 100.
        ([5, 100], [0.005 / 5, 0.5 / 100]),
        # Beside 1.234, a 2 is 2.000.
        ([1.234, -2], [0.0005 / 1.234, 0.0005 / 2]),
        # With two decimals throughout, 1.25 is not 1.2500.
        ([123.45, 1.25], [0.005 / 123.45, 0.005 / 1.25]),
        ([123.45, 0.02], [0.005 / 123.45, 0.00005 / 0.02]),
        # Beside longer numbers, it has the six digits that a spreadsheet leaves.
        ([1.2345678, 2], [5e-8 / 1.2345678, 5e-6 / 2]),
        ([1.234567, 0.02], [5e-7 / 1.234567, 5e-8 / 0.02]),
        ([0, nan, 4], [0, 0, 0.005 / 4]),
    ],
)
def test_the_relative_error_follows_the_digits_of_the_series(values, errors):
    assert relative_error(np.array(values, float)).tolist() == approx(errors)


@pytest.mark.parametrize(
    ("values", "decimals"),
    [
        ([], 0),
        ([6.0, 100.0], 0),
        ([1.0, 0.5], 1),
        ([0.5, nan, -0.125, 2.0], 3),
        ([0.1 + 0.2], 1),
        ([1e-12], 12),
        ([1e-13], None),
        ([1 / 3], None),
    ],
)
def test_the_decimals_that_a_series_has(values, decimals):
    assert decimals_carried(values) == decimals


def test_noise_in_one_number_makes_the_others_no_more_precise():
    assert relative_error(np.array([1.250000000001, 2.0]))[1] == approx(0.005 / 2)
