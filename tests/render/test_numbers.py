from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ACTIVITY, CHAPTER, RAILWAYS, pages, table_rows

from generator.model.settings import NumberStyle
from generator.render.numbers import NumberFormat

USUAL = NumberFormat(NumberStyle())


@pytest.mark.parametrize(
    ("number", "text"),
    [(19523.2, "19,523"), (481.8, "482"), (27.33, "27.3"), (1.12, "1.12"), (0.1602, "0.16"), (0.00113, "0.0011"),
     (1713870000, "1,713,870,000"), (8.1, "8.10"), (-0.001, "-0.0010"), (0.125, "0.13"), (0.145, "0.15"), (2.675, "2.68"),
     (100.5, "101"), (-0.125, "-0.13"), (0.0, "0"), (-0.0, "0"), (99.96, "100"), (9.996, "10.0"), (0.996, "1.00"),
     (0.0996, "0.10"), (1.25e-13, "1.3×10<sup>-13</sup>")],
)  # fmt: skip
def test_the_style_of_the_chapters(number, text):
    assert USUAL.text(number) == text


def test_nothing_but_zero_prints_as_zero():
    assert [USUAL.percent(n) for n in (-1.03, 11.66, 0.07, -0.001, 0.0)] == [
        "-1.03%",
        "11.7%",
        "0.07%",
        "-0.001%",
        "0%",
    ]
    assert USUAL.text(-0.001, 2) == "-0.001"


@given(st.integers(1, 10**6), st.integers(-10, 3))
def test_rounding_is_half_up_on_both_paths(digits, exponent):
    exact = Decimal(digits).scaleb(exponent)
    printed = USUAL.text(float(exact))
    assert NumberFormat(NumberStyle(thousands="'")).text(float(exact)).replace("'", ",") == printed
    if "×" not in printed:
        shown = Decimal(printed.replace(",", ""))
        assert shown == exact.quantize(shown, ROUND_HALF_UP) != 0


def test_decimals_grow_until_the_change_shows():
    assert [USUAL.decimals_to_show(*pair) for pair in [(5464.11, 5459.96), (1.0, 1.00004), (0.0011, 0.0011)]] == [
        2,
        5,
        4,
    ]


def test_style_and_table_years_are_settings_and_a_gap_is_a_dash(report):
    activity = "category,source,unit,1990,2000,2010,2023\n1A3c,Diesel oil,TJ,38458,1,,9.5\n"
    settings = '[numbers]\ndecimal = ","\nthousands = "."\n[years]\ntables = [1990, 2010]'
    root = report(
        RAILWAYS
        | {
            "data/2025/activity.csv": activity,
            "data/2025/b/activity.csv": ACTIVITY.replace("Diesel", "Heavy").replace("2023", "2010"),
        },
        settings,
    )
    assert table_rows(pages(root)[CHAPTER], "activity")[:2] == [
        ["Source", "1990", "2010", "2023"],
        ["Diesel oil", "38.458", "–", "9,5"],
    ]
