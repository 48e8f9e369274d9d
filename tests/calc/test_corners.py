"""Corners of units, powers and known figures that the tests of whole reports do not reach."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from support import edition_of, figures

from generator.calc.confidentiality.discretion import may_name_guidebook_table
from generator.calc.confidentiality.known import known_figures
from generator.calc.emissions import product_ratio
from generator.calc.formula_masses import added
from generator.calc.stepped import stepped_power
from generator.calc.total_rows.coincidence import possible_sums
from generator.model.series import Kind, SeriesId
from generator.model.units import parse_unit
from generator.review.rules.notices import notices


@pytest.mark.parametrize(
    ("activity", "factor"), [("vehicle km", "g/km vehicle"), ("km", "g/km vehicle"), ("vehicle km", "g/km")]
)
def test_a_vehicle_beside_a_distance_may_be_left_unsaid(activity, factor):
    # One gram is 10^-9 kt.
    assert product_ratio(activity, factor, "NOx") == Fraction(1, 10**9)


def test_a_base_of_zero_gives_zero_under_any_exponent():
    assert stepped_power(np.zeros(3), np.array([0.0, -1.0, 2.0])).tolist() == [0, 0, 0]


def test_a_formula_over_known_figures_is_known(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,2023\n2A1,Kiln,t,100\n",
        "data/2025/factors.csv": "category,source,pollutant,unit,value\n2A1,Kiln,PM2.5,g/t,130\n2A1,Kiln,BC,% of PM2.5,3\n",
        "data/2025/parameters.csv": "name,category,source,pollutant,unit,formula\ntwice,2A1,Kiln,BC,%,share_of_pm25 * 2\n",
    }
    known = known_figures(edition_of(report(files)).full)
    share, twice = (SeriesId(Kind.PARAMETER, "2A1", "kiln", "BC", name) for name in ("share_of_pm25", "twice"))
    assert known == {share: {share}, twice: {share, twice}}


def test_one_hidden_factor_of_a_table_keeps_its_source_from_naming_the_table(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,2023\n2A1,Kiln,t,100\n2A1,Mill,t,50\n",
        "data/2025/factors.csv": "category,source,pollutant,unit,value\n2A1,Kiln,NOx,g/t,1\n2A1,Kiln,CO,g/t,2\n2A1,Mill,CO,g/t,3\n",
    }
    results = edition_of(report(files)).full
    taken = [series._replace(guidebook="Table 3-1") for series in results.panel]
    results = replace(results, panel=replace(results.panel, series=taken))
    results = results.hiding([SeriesId(Kind.FACTOR, "2A1", "kiln", "NOx")])
    named = [may_name_guidebook_table(results, SeriesId(Kind.FACTOR, "2A1", name, "CO")) for name in ("kiln", "mill")]
    assert named == [False, True]


def test_a_bare_zero_beside_percent_has_one_reading(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,2023\n2A1,Kiln,t,100\n",
        "data/2025/factors.csv": 'category,source,pollutant,unit,formula\n2A1,Kiln,TSP,g/t,"200 [g/t] * max(left, 0)"\n',
        "data/2025/parameters.csv": "name,unit,value\nleft,%,40\n",
    }
    root = report(files)
    assert figures(root) == {("2A1", "TSP", 2023): pytest.approx(100 * 200 * 0.4e-9)}
    results = edition_of(root).full
    assert not [finding for finding in notices(results) if finding.rule == "two-readings"]


def test_a_bare_zero_is_not_blamed_for_another_doubt(report):
    formula = '"200 [g/t] * max(left, 0) * (1 - eta / 100)"'
    files = {
        "data/2025/activity.csv": "category,source,unit,2023\n2A1,Kiln,t,100\n",
        "data/2025/factors.csv": f"category,source,pollutant,unit,formula\n2A1,Kiln,TSP,g/t,{formula}\n",
        "data/2025/parameters.csv": "name,unit,value\nleft,%,40\neta,%,30\n",
    }
    [doubt] = [finding for finding in notices(edition_of(report(files)).full) if finding.rule == "two-readings"]
    assert "100 may convert" in doubt.message
    assert "is compared" not in doubt.message


def test_the_least_of_a_quotient_of_two_masses_and_one(report):
    formula = '"200 [g/t] * min(dust / feed, 1)"'
    files = {
        "data/2025/activity.csv": "category,source,unit,2023\n2A1,Kiln,t,100\n",
        "data/2025/factors.csv": f"category,source,pollutant,unit,formula\n2A1,Kiln,TSP,g/t,{formula}\n",
        "data/2025/parameters.csv": "name,unit,value\ndust,kg,400\nfeed,t,1\n",
    }
    assert figures(report(files)) == {("2A1", "TSP", 2023): pytest.approx(100 * 200 * 0.4e-9)}


def test_a_row_among_others_may_be_the_sum_of_them_all():
    values = np.array([[11.0, 12.0], [41.0, 45.0], [13.0, 14.0], [17.0, 19.0]])
    assert list(possible_sums(values)) == [(1, [0, 2, 3])]


def test_a_term_that_is_converted_is_not_said_to_be_added_as_it_is():
    with_surcharge = replace(parse_unit("kg NH3-N"), suspects=(1.21,))
    unit, ratio = added(parse_unit("kg NH3"), with_surcharge)
    assert float(ratio) == pytest.approx(17 / 14)
    assert (unit.doubts, unit.suspects) == ((), (1.21,))
