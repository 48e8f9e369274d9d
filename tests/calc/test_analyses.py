"""Recalculations, key categories and uncertainty."""

import math

import pytest
from pytest import approx
from support import ACTIVITY, FACTORS, RAILWAYS, iir, national, shared_rows

from generator.api import Report
from generator.model.categories import Nomenclature

E = "data/2025/emissions.csv"
ROWS = Nomenclature().total_rows()


def test_recalculations_cover_shared_years_and_keys(report):
    root = report(
        {
            "data/2024/emissions.csv": "category,pollutant,unit,1990,2000,2010,2015,2020\n2A1,Cu,t,8,NE,5,0,1\n2A1,Zn,t,1,1,1,1,1\n",
            E: "category,pollutant,unit,1990,2000,2010,2015,2023\n2A1,Cu,kg,10000,3000,NO,2000,1\n",
        }
    )
    assert [line for line in iir(root, "table", "recalculations").out.splitlines() if not line.startswith("total")] == [
        "category,pollutant,year,unit,previous,current,absolute,relative",
        "2A1,Cu,1990,t,8,10,2,25",
        "2A1,Cu,2000,t,NE,3,3,",
        "2A1,Cu,2010,t,5,NO,-5,",
        "2A1,Cu,2015,t,0,2,2,",
    ]


def test_a_move_shows_on_both_sides_and_not_in_the_total(report):
    earlier = {
        f"data/2020/{name}.csv": t.replace("1.A.3.c", "1A5b")
        for name, t in (("activity", ACTIVITY), ("factors", FACTORS))
    }
    root = report(RAILWAYS | earlier | {name.replace("2025", "2024"): text for name, text in RAILWAYS.items()})
    rows = iir(root, "table", "recalculations", "--against", 2020).rows
    assert {row["category"]: float(row["absolute"]) for row in rows if row["year"] == "2023"} == {
        "total": 0,
        "1A3c": 7.326,
        "1A5b": -7.326,
    }


def test_a_first_submission_has_no_recalculations(report):
    done = iir(report(RAILWAYS), "table", "recalculations")
    assert done.rows == [] and "is the first" in done.err


def key(root, column):
    return [row["category"] for row in iir(root, "table", "key-categories").rows if row[column] == "true"]


@pytest.mark.parametrize(
    ("shares", "count"), [([25.6, 23.7, 18.2, 6.8, 5.3, 5.3, 5.2, 5, 4.9], 6), ([50, 30, 10, 10], 2), ([20] * 5, 4)]
)
def test_the_category_that_crosses_80_percent_is_key_and_ties_go_by_code(report, shares, count):
    assert (
        key(report({E: national({code: [share] for code, share in zip(ROWS, shares, strict=False)}, [2023])}), "level")
        == ROWS[:count]
    )


def test_level_counts_the_base_year_and_trend_has_two_methods(report):
    # The total halves. Departures from that: 0, 30, 20 and 10, of which the first two make 83 %.
    table = {
        E: national(
            {"1A1a": [1, 1000, 500], "1A1b": [9000, 100, 20], "1A1c": [1, 0, 20], "1A2a": [1, 100, 60]},
            [1980, 1990, 2023],
        )
    }
    assert key(report(table), "level") == key(report(table), "trend")[:1] == ["1A1a"]
    assert key(report(table), "trend") == ["1A1a", "1A1b"]
    assert key(report(table, '[conventions]\ntrend_method = "ipcc2006"'), "trend") == ["1A1b", "1A1c"]


def test_a_partial_submission_has_only_declared_flags(report):
    assert iir(report(RAILWAYS), "table", "key-categories").rows == []
    declared = report(RAILWAYS | {"data/2025/notes.toml": '[category.1A3c]\nkey_category = { NOx = "-/T" }'})
    assert iir(declared, "table", "key-categories").out.endswith("\n1A3c,NOx,false,true\n")


def test_new_zealands_worked_example(report):
    rows = shared_rows("figures/uncertainty_worked_example.csv")
    rest = [total - sum(float(row[year]) for row in rows) for total, year in ((61599.0, "base"), (74928.9, "latest"))]
    emissions = "category,pollutant,unit,1990,2002\n" + "".join(
        f"{code},NOx,kt,{base},{latest}\n"
        for code, (base, latest) in zip(ROWS, [(r["base"], r["latest"]) for r in rows] + [rest], strict=False)
    )
    # The last row's level figures are wrong at the source.
    for position, row in enumerate(rows):
        inputs = "".join(
            f"{code},{row['u_ad']},{row['u_ef']}\n" if i == position else f"{code},0,0\n"
            for i, code in enumerate(ROWS[:8])
        )
        frame = (
            Report(report({E: emissions, "data/2025/uncertainty.csv": "category,activity,factor\n" + inputs}))
            .uncertainty()
            .set_index("category")
        )
        assert frame.trend_upper["total"] == approx(float(row["trend_total"]), abs=0.0051)
        if row is not rows[-1]:
            assert frame.upper[ROWS[position]] == approx(float(row["combined"]), abs=0.5)
            assert frame.upper["total"] == approx(float(row["pct_of_total"]), abs=0.0051)


def uncertain(report, activity, factors, **options):
    files = {
        "data/2025/activity.csv": "category,source,unit,uncertainty,1990,2023\n" + activity,
        "data/2025/factors.csv": "category,source,pollutant,unit,value,formula,uncertainty_lower,uncertainty_upper\n"
        + factors,
    }
    return Report(report(files)).uncertainty(**options).iloc[0]


def test_both_approaches_agree_for_small_uncertainties(report):
    inputs = ("2G,A,t,3,100,60\n2G,B,t,2,200,120\n", "2G,A,Cu,%,10,,4,4\n2G,B,Cu,%,10,,5,5\n")
    propagated, drawn = uncertain(report, *inputs), uncertain(report, *inputs, monte_carlo=True)
    assert propagated.upper == approx(math.hypot(6 * 5, 12 * math.hypot(2, 5)) / 18)
    assert [drawn.lower, drawn.upper, drawn.trend_upper] == approx(
        [propagated.upper] * 2 + [propagated.trend_upper], rel=0.06
    )
    assert uncertain(report, *inputs, monte_carlo=True).equals(drawn)


@pytest.mark.parametrize("monte_carlo", [False, True])
def test_a_shared_input_does_not_cancel_out(report, monte_carlo):
    found = uncertain(
        report, "2G,A,t,0,1,1\n2G,B,t,0,1,1\n", "2G,A,Cu,%,10,,20,20\n2G,B,Cu,%,,factor[A],,\n", monte_carlo=monte_carlo
    )
    assert (found.upper, found.trend_upper) == approx((20, 0), abs=0.7)


def test_monte_carlo_keeps_asymmetry_and_holds_shares_within_100_percent(report):
    skewed = uncertain(report, "2G,A,t,0,1,1\n", "2G,A,Cu,g/t,10,,50,100\n", monte_carlo=True)
    assert (skewed.lower, skewed.upper) == approx((50, 100), rel=0.05)
    share = uncertain(report, "2G,A,t,0,1,1\n", "2G,A,Cu,%,80,,150,150\n", monte_carlo=True)
    assert (share.lower, share.upper) == approx((100, 25))


def test_sources_without_uncertainty_are_not_taken_as_exact(report):
    found = uncertain(report, "2G,A,t,30,1,1\n2G,B,t,,3,3\n", "2G,A,Cu,%,10,,40,40\n2G,B,Cu,%,10,,,\n")
    assert (found.upper, found.coverage) == approx((50, 25))
