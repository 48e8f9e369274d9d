import pytest
from pytest import approx
from support import edition_of, emissions

from generator.facts.trend import TrendKind, reads_as_percent, trend_of


@pytest.fixture
def trend(report):
    def of(values, first=2010):
        years = range(first, first + len(values))
        table = emissions(years, f"1A3c,CO,{','.join(map(str, values))}")
        return trend_of(edition_of(report({"data/2025/emissions.csv": table})).results.total("CO"), 2012)

    return of


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        (["NO", "NO"], TrendKind.NO_NUMBER),
        ([0, 0], TrendKind.ZERO),
        ([3], TrendKind.SINGLE_YEAR),
        ([3, 3, 3], TrendKind.CONSTANT),
        ([3, 4, 3], TrendKind.CHANGING),
    ],
)
def test_kinds(trend, values, kind):
    assert trend(values).kind == kind


@pytest.mark.parametrize(
    ("values", "highest", "lowest"),
    [
        ([5, 6, 7, 8], True, False),
        ([9, 6, 7, 8], False, False),
        ([8, 6, 7, 8], False, False),
        ([9, 8, 7, 6], False, True),
        ([5, 8, 7, 6], False, False),
        # Three years make no record.
        ([5, 6, 7], False, False),
    ],
)
def test_a_record_beats_every_earlier_year_the_first_included(trend, values, highest, lowest):
    found = trend(values).details
    assert (found.ends_highest, found.ends_lowest) == (highest, lowest)


@pytest.mark.parametrize(
    ("values", "peak", "low"),
    [([100, 106, 50], 2011, None), ([100, 104, 50], None, None), ([100, 47, 50], None, 2011), ([100, 48, 50], None, None)],
)  # fmt: skip
def test_an_extreme_lies_five_percent_beyond_both_ends(trend, values, peak, low):
    found = trend(values).details
    assert (found.peak and found.peak.year, found.low and found.low.year) == (peak, low)


def test_the_last_year_is_set_against_the_reference_year_and_the_year_before(trend):
    since = trend([10, 9, 8, 5, 4]).details.since
    assert [(change.start.year, change.percent) for change in since] == [(2012, approx(-50)), (2013, approx(-20))]


@pytest.mark.parametrize(
    ("values", "years"),
    [
        ([100, 101, 80, 81, 82], [2012]),
        # 9 % is no sharp step, however calm the other years.
        ([100, 100, 91, 91, 91], []),
        # Nor is 25 % where 10 % is usual.
        ([100, 110, 121, 151, 166, 183], []),
        # Nor a doubling at a hundredth of the largest figure.
        ([1, 2, 2, 2, 2, 100, 100, 100], [2015]),
    ],
)
def test_sharp_steps(trend, values, years):
    assert [step.end.year for step in trend(values).details.steps] == years


@pytest.mark.parametrize(
    ("values", "expected"), [([1, 10.9], True), ([1, 11], False), ([0, 1], False), ([1, 0], False), ([-1, 1], False)]
)
def test_a_percentage_needs_two_positive_figures_less_than_elevenfold_apart(trend, values, expected):
    assert reads_as_percent(trend(values).overall) is expected


def test_a_list_of_steps_says_that_it_leaves_out_small_ones(trend):
    assert trend([1, 2, 2, 2, 2, 100, 100, 100]).details.has_small_steps
    assert not trend([2, 2, 2, 2, 2, 100, 100, 100]).details.has_small_steps
