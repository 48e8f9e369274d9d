"""Emissions are drawn in company, and no figure depends on which."""

import hashlib

import numpy as np
import pytest
from pytest import approx
from support import edition_of

from generator.calc import simulation, uncertainty
from generator.calc.uncertainty import Uncertainty

# 1A1b begins a year later than the total, so its sources are needed for two pairs of years.
FILES = {
    "data/2025/activity.csv": """category,source,unit,formula,uncertainty,2021,2022,2023
1A1a,Oil,TJ,fuel * 60 %,,,,
1A1a,Coal,TJ,,10,500,400,300
1A1b,Oil,TJ,fuel * later,,,,
""",
    "data/2025/factors.csv": """category,source,pollutant,unit,uncertainty,2021,2022,2023
1A1a,Oil,NOx,kg/TJ,30,100,90,80
1A1a,Oil,CO,kg/TJ,50,20,20,20
1A1a,Coal,NOx,kg/TJ,40,200,180,150
1A1b,Oil,NOx,kg/TJ,20,70,60,50
1A1b,Oil,SOx,kg/TJ,,10,10,10
""",
    "data/2025/parameters.csv": """name,unit,uncertainty,2021,2022,2023
fuel,TJ,20,1000,1100,1200
later,%,,NO,40,40
""",
}
ASKED = [("total", "NOx"), ("1A1a", "NOx"), ("1A1a", "CO"), ("1A1b", "NOx"), ("1A1b", "SOx"), ("total", "CO")]


@pytest.fixture
def results(report):
    return edition_of(report(FILES)).full


def estimates(results, asked):
    found = Uncertainty(results)
    return {one: found.of(*one) for one in asked}


def errors_of(*name, years):
    seed = int.from_bytes(hashlib.blake2b("\n".join(name).encode(), digest_size=8).digest())
    return np.random.default_rng([1, seed]).standard_normal((years, 10_000))[-1] / 1.959963984540054


def test_a_figure_is_the_same_whichever_is_asked_first(results):
    total_first = estimates(results, ASKED)
    assert all(total_first.values())
    assert total_first["1A1b", "NOx"].base_year != total_first["total", "NOx"].base_year
    assert estimates(results, ASKED[1:] + ASKED[:1]) == total_first


def test_a_figure_is_the_same_if_it_is_drawn_alone_and_no_draws_are_kept(results, monkeypatch):
    together = estimates(results, ASKED)
    monkeypatch.setattr(uncertainty, "_MOST_DRAWS_TOGETHER", 0)
    monkeypatch.setattr(simulation, "_KEPT_DRAWS", 0)
    assert estimates(results, ASKED) == together


def test_the_total_has_the_percentiles_of_draws_that_are_seeded_by_name(results):
    def drawn(value, percent, *name, years=1):
        return value * (1 + percent / 100 * errors_of(*name, years=years))

    fuel = drawn(1200, 20, "parameter", "", "", "", "fuel", years=2)
    coal = drawn(300, 10, "activity", "1A1a", "coal", "", "", years=2)
    total = fuel * 0.6 * drawn(80, 30, "factor", "1A1a", "oil", "NOx", "")
    total += fuel * 0.4 * drawn(50, 20, "factor", "1A1b", "oil", "NOx", "")
    total += coal * drawn(150, 40, "factor", "1A1a", "coal", "NOx", "")
    low, high = np.percentile(total, [2.5, 97.5]) / (720 * 80 + 480 * 50 + 300 * 150) * 100
    estimate = Uncertainty(results).of("total", "NOx")
    assert (estimate.lower, estimate.upper) == approx((100 - low, high - 100))


def test_a_chapter_draws_its_own_inputs_once_and_no_others(results, monkeypatch):
    seeds, generator_for = [], np.random.default_rng
    monkeypatch.setattr(np.random, "default_rng", lambda seed: seeds.append(tuple(seed)) or generator_for(seed))
    estimates(results, [("1A1a", "NOx"), ("1A1a", "CO")])
    # The fuel, the coal and three factors.
    assert len(seeds) == len(set(seeds)) == 5
