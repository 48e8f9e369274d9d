"""Percentages in sentences have one decimal, and never read as nothing or as the whole when they are not."""

import pytest

from generator.model.settings import NumberStyle
from generator.render.numbers import NumberFormat


@pytest.mark.parametrize(
    ("percent", "expected"),
    [
        (2.88, "2.9%"),
        (-1.03, "-1.0%"),
        (25.64, "25.6%"),
        (156.4, "156%"),
        (0.25, "0.3%"),
        (0.04, "0.04%"),
        (0, "0%"),
        (100, "100%"),
        (99.9, "99.9%"),
        (99.97, "99.97%"),
        (-99.996, "-99.996%"),
    ],
)
def test_one_decimal_is_enough(percent, expected):
    numbers = NumberFormat(NumberStyle())
    assert numbers.percent(percent, numbers.prose_decimals(percent)) == expected
