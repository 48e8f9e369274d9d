import pytest
from pytest import approx
from support import edition_of

from generator.calc.decomposition import (
    Cause,
    Use,
    gainers,
    have_same_activity,
    have_same_factors,
    split_change,
    use_of,
)
from generator.model.series import Kind, SeriesId


def pair(source, activities, factors, measures="energy"):
    return tuple(
        Use(source=source, measures=measures, activity=activity, factor=factor)
        for activity, factor in zip(activities, factors, strict=True)
    )


# The sum goes from 100 to 200, and the share of oil from 80 to 40 %.
OIL_AND_GAS = [pair("oil", (80, 80), (3, 1)), pair("gas", (20, 120), (5, 5))]


@pytest.mark.parametrize(
    ("pairs", "effects"),
    [
        ([], {}),
        ([pair("oil", (10, 10), (2, 2))], {}),
        # 20 × 3, and -2 × 20.
        ([pair("oil", (10, 30), (4, 2))], {Cause.AMOUNT: 60, Cause.FACTORS: -40}),
        # 100 × (0.6 × 2 + 0.4 × 5), 150 × (-0.4 × 2 + 0.4 × 5), and -2 × 80.
        (OIL_AND_GAS, {Cause.AMOUNT: 320, Cause.MIX: 180, Cause.FACTORS: -160}),
        # A source that emits nothing takes half of the activity.
        ([pair("oil", (10, 5), (2, 2)), pair("power", (0, 5), (None, 0))], {Cause.MIX: -10}),
        # Coming or going is no change of the factor, nor of the mix if there was none.
        ([pair("oil", (0, 10), (None, 2)), pair("gas", (0, 30), (None, 1))], {Cause.AMOUNT: 50}),
        ([pair("oil", (10, 0), (2, None)), pair("gas", (30, 0), (1, None))], {Cause.AMOUNT: -50}),
        ([pair("oil", (10, 20), (2, 2)), pair("gas", (0, 0), (None, None))], {Cause.AMOUNT: 20}),
        # Units that cannot be added up matter only if both emit.
        ([pair("oil", (10, 20), (2, 2)), pair("coal", (4, 3), (5, 5), "mass")], {Cause.AMOUNT_AND_MIX: 15}),
        ([pair("oil", (10, 20), (2, 2)), pair("coal", (4, 3), (0, 0), "mass")], {Cause.AMOUNT: 20}),
        # A negative activity has no share.
        ([pair("made", (10, 20), (2, 2)), pair("sold", (-4, 0), (1, 1))], {Cause.AMOUNT_AND_MIX: 24}),
        ([pair("made", (10, 20), (2, 2)), pair("sold", (0, -0.5), (1, 1))], {Cause.AMOUNT_AND_MIX: 19.5}),
        ([pair("sold", (-4, -6), (2, 2))], {Cause.AMOUNT: -4}),
        # Rounding is no cause.
        ([pair("oil", (10, 20), (1.23456789, 1.23457))], {Cause.AMOUNT: 12.34569}),
        ([pair("oil", (100, 200), (3, 3)), pair("gas", (33.3333, 66.6667), (6, 6))], {Cause.AMOUNT: 500.0004}),
    ],
)
def test_a_change_is_split_into_amount_mix_and_factors(pairs, effects):
    assert split_change(pairs) == approx(effects)


def test_the_sources_that_gained_a_share():
    assert gainers(OIL_AND_GAS) == ["gas"]
    assert gainers([pair("oil", (10, 20), (1, 1)), pair("gas", (30, 60), (2, 2))]) == []


@pytest.mark.parametrize(
    ("activities", "factors", "same"),
    [((1, 2), (3, 3), (False, True)), ((1, 1), (3, 4), (True, False)), ((0, 1), (None, 4), (False, True))],
)
def test_which_inputs_stayed_the_same(activities, factors, same):
    pairs = [pair("gas", (7, 7), (2, 2)), pair("oil", activities, factors)]
    assert (have_same_activity(pairs), have_same_factors(pairs)) == same


def test_a_use_gives_the_emission_in_the_reporting_unit(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,2000,2001,2002,2003\n1A3c,Oil,PJ,2,2,NO,NE\n",
        "data/2025/factors.csv": "category,source,pollutant,unit,2000,2001,2002,2003\n1A3c,Oil,NOx,t/TJ,3,NA,NA,3\n",
    }
    results = edition_of(report(files)).results
    oil = SeriesId(Kind.ACTIVITY, "1A3c", "oil")
    burnt, clean, unused, unknown = (use_of(results, oil, "NOx", year) for year in range(2000, 2004))
    assert (burnt.source, burnt.activity * burnt.factor) == ("oil", approx(6))
    assert (clean.activity, clean.factor) == (burnt.activity, 0)
    assert (unused.activity, unused.factor, unknown) == (0, None, None)
    assert use_of(results, oil._replace(source="gas"), "NOx", 2000) is None
