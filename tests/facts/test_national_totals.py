"""What is said about national totals: the years left out, the shares in them, and the overview."""

import pytest
from support import edition_of, emissions

from generator.calc.figures import Direction
from generator.facts import overview
from generator.facts.base_years import MovedEnd, early_ends, moved_base_years, short_base_years
from generator.facts.omissions import Omission, Omissions, Reason, omissions_of
from generator.facts.shares import Shares, largest_shares
from generator.model.series import emission_id

YEARS = (1990, 2000, 2010, 2020)


@pytest.fixture
def national(report):
    def of(*rows, years=YEARS, notes="", settings=""):
        files = {
            "data/2025/emissions.csv": emissions(years, *rows),
            "data/2025/notes.toml": f'coverage = "national"\n{notes}',
        }
        return edition_of(report(files, settings)).results

    return of


@pytest.mark.parametrize(
    ("power", "railways", "expected"),
    [
        ("9,9,9,9", "1,1,1,1", Omissions()),
        ("9,9,9,9", "NR,NE,1,1", Omissions(before=(Omission(Reason.SHORT, (1990, 2000), ("NE", "NR")),))),
        ("9,9,9,9", "1,,1,1", Omissions(between=(Omission(Reason.SHORT, (2000,)),))),
        ("9,9,9,9", "1,1,1,NE", Omissions(after=(Omission(Reason.SHORT, (2020,), ("NE",)),))),
        ("9,9,9,9", "1,NE,NE,NE", Omissions(before=(Omission(Reason.FULLER, (1990,), ("NE",)),))),
        ("NR,9,9,", "NR,1,1,", Omissions(before=(Omission(Reason.KEYS, (1990,), ("NR",)),), after=(Omission(Reason.EMPTY, (2020,)),))),
        ("9,NE,,9", "1,NE,,1", Omissions()),
        ("0,9,0,9", "0,1,0,1", Omissions(before=(Omission(Reason.UNREPORTED, (1990,)),), between=(Omission(Reason.UNREPORTED, (2010,)),))),
        ("0,0,NE,NE", "0,0,NE,NE", Omissions(before=(Omission(Reason.UNREPORTED, (1990, 2000)),))),
    ],
)  # fmt: skip
def test_why_a_total_leaves_years_out(national, power, railways, expected):
    results = national(f"1A1a,NOx,{power}", f"1A3c,NOx,{railways}", "1A1a,CO,1,1,1,1")
    assert omissions_of(results.total("NOx")) == expected


def test_a_category_need_not_have_every_year(national):
    results = national("1A1a,NOx,9,9,9,9", "1A3c,NOx,,1,NE,")
    assert omissions_of(results.timeline(emission_id("1A3c", "NOx"))) == Omissions(
        after=(Omission(Reason.KEYS, (2010,), ("NE",)),)
    )


def test_a_category_that_takes_in_another_names_it(national):
    results = national("1A2f,NOx,5,9,9,9", "2A1,NOx,4,IE,IE,IE", notes='[category."2A1"]\nincluded_in = "1A2f"')
    assert omissions_of(results.timeline(emission_id("1A2f", "NOx"))) == Omissions(
        before=(Omission(Reason.REGROUPED, (1990,), categories=("2A1",)),)
    )


def test_totals_whose_ends_moved_alike_are_grouped(national):
    cells = {"NOx": "1,1,1,1", "SOx": "NE,1,1,1", "NH3": "NR,1,1,1", "BC": "NR,NR,1,1", "CO": "1,1,1,NE"}
    results = national(*(f"1A1a,{code},{row}" for code, row in cells.items()))
    assert moved_base_years(results, list(cells)) == [
        MovedEnd(pollutants=("SOx", "NH3"), year=2000, last=2020, omissions=(Omission(Reason.KEYS, (1990,), ("NE", "NR")),)),
        MovedEnd(pollutants=("BC",), year=2010, last=2020, omissions=(Omission(Reason.KEYS, (1990, 2000), ("NR",)),)),
    ]  # fmt: skip
    assert early_ends(results, list(cells)) == [
        MovedEnd(pollutants=("CO",), year=2010, last=2010, omissions=(Omission(Reason.KEYS, (2020,), ("NE",)),))
    ]


def test_only_a_base_year_that_is_set_can_be_short(national):
    rows = ("1A1a,NOx,9,9,9,9", "1A3c,NOx,NE,1,1,1", "1A1a,BC,9,9,9,9", "1A3c,BC,NE,1,1,1", "1A1a,CO,9,9,9,9")
    results = national(*rows, settings="[years]\nbase_by_pollutant = { BC = 1990, CO = 1990 }")
    assert short_base_years(results, ["NOx", "BC", "CO"]) == ["BC"]


@pytest.mark.parametrize(
    ("percents", "least", "largest", "others", "unknown"),
    [
        ((10, 30, 20, "NO"), 0, ("SOx", "NH3", "NOx"), False, False),
        ((10, 30, 20, 40), 0, ("CO", "SOx", "NH3"), True, False),
        ((0.5, 0, "NE", "NO"), 0, ("NOx",), False, False),
        ((1, 0.5, 2, "NO"), 1, ("NH3", "NOx"), True, False),
        ((10, "C", "NO", "NO"), 0, ("NOx",), True, True),
    ],
)
def test_the_three_largest_shares(national, percents, least, largest, others, unknown):
    codes, rows = ("NOx", "SOx", "NH3", "CO"), []
    for code, cell in zip(codes, percents, strict=True):
        rest = 100 if isinstance(cell, str) else 100 - cell
        rows += [f"1A3c,{code},{cell},{cell}", f"1A1a,{code},{rest},{rest}"]
    results = national(*rows, years=(1990, 2020))
    railways = {code: results.timeline(emission_id("1A3c", code)) for code in codes}
    assert largest_shares(results, railways, least) == Shares(
        year=2020, largest=largest, has_others=others, has_unknown=unknown
    )


def test_totals_are_grouped_by_period_and_direction(national):
    cells = {"BC": "NR,1,1,2", "NOx": "4,3,2,1", "SOx": "2,2,2,1", "NH3": "1,2,2,1", "CO": "NE,NE,NE,1", "TSP": "100,100,100,100"}  # fmt: skip
    results = national(*(f"1A1a,{code},{row}" for code, row in cells.items()), "1A3c,TSP,NE,1,1,1")
    assert [(period.years, period.pollutants) for period in overview.periods_of(results, list(cells))] == [
        ((1990, 2020), {Direction.DOWN: ["NOx", "SOx"], Direction.SAME: ["NH3"], Direction.UNKNOWN: ["TSP"]}),
        ((2000, 2020), {Direction.UP: ["BC"]}),
    ]


def test_the_years_and_pollutants_that_have_emissions(national):
    results = national("1A1a,NOx,0,3,2,NE", "1A1a,SOx,NE,NE,NE,NE", "1A1a,CO,C,NO,NO,NO")
    assert overview.emitted_pollutants(results, ["NOx", "SOx", "CO"]) == ["NOx", "CO"]
    assert overview.years_with_emissions(results, ["NOx", "SOx"]) == [2000, 2010]
    assert overview.years_with_emissions(results, ["NOx", "CO"]) == [1990, 2000, 2010]
    assert (overview.latest_year(results, ["NOx", "SOx"]), overview.latest_year(results, ["SOx"])) == (2010, 2020)


@pytest.mark.parametrize(
    ("years", "latest", "expected"),
    [
        ((1990, 2005, 2019, 2020), 2020, [2005, 2019]),
        ((1990, 2004, 2005, 2020), 2005, [2004]),
        ((1990, 2005, 2006, 2020), 2006, [2005]),
        ((2005, 2010, 2018, 2020), 2020, []),
    ],
)
def test_the_years_to_compare_with_lie_between_the_first_and_the_latest(national, years, latest, expected):
    assert overview.comparison_years(national("1A1a,NOx,1,1,1,1", years=years), latest) == expected


def test_the_summary_tells_the_changing_totals_that_have_reduction_commitments(national):
    committed = ["NOx", "NMVOC", "SOx", "NH3", "PM2.5"]
    results = national(*(f"1A1a,{code},4,3,2,1" for code in (*committed, "CO")))
    assert overview.headline_pollutants(results, [*committed, "CO"]) == committed
    assert overview.headline_pollutants(national("1A1a,NOx,1,1,1,1"), ["NOx"]) == []


def test_two_years_make_a_period(national):
    (period,) = overview.periods_of(national("1A1a,NOx,4,3", years=(2010, 2020)), ["NOx"])
    assert (period.years, period.pollutants) == ((2010, 2020), {Direction.DOWN: ["NOx"]})
