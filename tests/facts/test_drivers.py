import pytest
from pytest import approx
from support import edition_of, emissions

from generator.calc.decomposition import Cause
from generator.facts.drivers import DriverKind, Drivers, Effect, drivers_of, in_two_causes
from generator.facts.factors import implied_factors
from generator.facts.subject import Subject


@pytest.fixture
def railways(report):
    """Each source has its activity and its factors, in 1990 and 2020."""

    def of(**sources):
        activity = "category,source,unit,1990,2020\n"
        factors = "category,source,pollutant,unit,1990,2020\n"
        for name, (used, emitted) in sources.items():
            activity += f"1A3c,{name},TJ,{used}\n"
            factors += f"1A3c,{name},NOx,kt/TJ,{emitted}\n"
        files = {"data/2025/activity.csv": activity, "data/2025/factors.csv": factors}
        return Subject(edition_of(report(files)), "1A3c")

    return of


def amounts(effects):
    return [(effect.cause, approx(effect.amount)) for effect in effects]


def test_effects_that_help_and_oppose_come_largest_first(railways):
    # 100 TJ more at a mean factor of 3.2; 40 points of 150 TJ from a factor of 2 to one of 5; 2 less on 80 TJ.
    subject = railways(Oil=("80,80", "3,1"), Gas=("20,120", "5,5"))
    drivers = drivers_of(subject, "NOx", None)
    assert amounts(drivers.helping) == [(Cause.AMOUNT, 320), (Cause.MIX, 180)]
    assert amounts(drivers.opposing) == [(Cause.FACTORS, -160)]
    assert drivers.amount_of(Cause.MIX, Cause.FACTORS) == approx(20)
    assert (drivers.gainer, drivers.covers_all_sources, drivers.unestimated) == ("gas", True, None)
    # From 340 kt of 100 TJ to 680 kt of 200 TJ.
    kind, implied = in_two_causes(subject, "NOx", drivers)
    assert (kind, implied.activity_change.percent, implied.factor_change.percent) == (DriverKind.IMPLIED, 100, 0)


@pytest.mark.parametrize(
    ("oil", "kind", "same"),
    [
        (("10,20", "2,2"), DriverKind.ACTIVITY, (False, True)),
        (("10,10", "0.02,0.01"), DriverKind.FACTORS, (True, False)),
        (("10,20", "2,3"), DriverKind.BOTH, (False, False)),
    ],
)
def test_the_coarse_answer(railways, oil, kind, same):
    subject = railways(Oil=oil)
    drivers = drivers_of(subject, "NOx", None)
    assert in_two_causes(subject, "NOx", drivers) == (kind, None)
    assert (drivers.has_same_activity, drivers.has_same_factors, drivers.gainer) == (*same, "")


def test_no_change_has_no_drivers(railways):
    assert drivers_of(railways(Oil=("10,20", "2,1")), "NOx", None) is None


@pytest.mark.parametrize(("sizes", "majority"), [((), False), ((-3, -2), True), ((2, 2), False), ((3, 2, 2), False)])
def test_a_majority_is_over_half_of_the_effects_that_help(sizes, majority):
    assert Drivers(helping=tuple(map(Effect, Cause, sizes))).has_a_majority is majority


@pytest.mark.parametrize(
    ("oil", "wood", "shares"),
    [("90,40", "10,10", (10, 20)), ("100,47", "NO,3", (0, 6)), ("50,100", "50,NO", (50, 0)), ("100,95", "0,5", None)],
)
def test_activity_without_an_estimate_is_told_if_its_share_moved_by_over_five_points(railways, oil, wood, shares):
    drivers = drivers_of(railways(Oil=(oil, "1,1"), Wood=(wood, "NE,NE")), "NOx", None)
    assert (drivers.covers_all_sources, drivers.unestimated) == (False, approx(shares))


@pytest.mark.parametrize(("factors", "amount"), [("NE,1", 2), ("1,NE", -2)])
def test_sources_with_an_estimate_in_one_year_are_an_effect_of_their_own(railways, factors, amount):
    subject = railways(Oil=("100,200", "1,1"), Wood=("1,1", factors), Peat=("1,1", factors))
    assert amounts(drivers_of(subject, "NOx", None).effects) == [(Cause.AMOUNT, 100), (Cause.SOURCES, amount)]


def test_reported_emissions_divide_into_activity_and_an_implied_factor(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,1990,2020\n1A3c,Oil,TJ,100,200\n",
        "data/2025/emissions.csv": emissions((1990, 2020), "1A3c,NOx,4,2"),
    }
    subject = Subject(edition_of(report(files)), "1A3c")
    drivers = drivers_of(subject, "NOx", implied_factors(subject))
    assert (drivers.implied.activity_change.percent, drivers.implied.factor_change.percent) == approx((100, -75))
    assert drivers.effects == ()
    assert drivers_of(subject, "NOx", None) is None
