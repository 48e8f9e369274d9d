"""The totals of Annex I that no page shows: those for compliance, and the activity by fuel."""

import math

import pytest

from generator.calc.annex_activity import AnnexActivity, SummedSources
from generator.calc.compliance import ComplianceTotals, Regime, Rule, total_by_rule
from generator.calc.edition import Edition
from generator.calc.stated_totals import total_to_state
from generator.calc.workspace import Workspace
from generator.model.keys import KEY_NAMES

# The national total is 40 + 7 + 3 + 50 = 100 in 2005, and 30 + 6 + 4 + 20 = 60 in 2023.
FIGURES = {
    "1A3bi": "40,30",
    "3B1a": "7,6",
    "3Da1": "3,4",
    "2A1": "50,20",
    "1A3bi(fu)": "NE,22",
    "1A3bii(fu)": "NE,3",
    "ADJUSTMENTS": "NA,-2",
    "ADJUSTMENTS_NECD": "NA,-1",
}


def shown(cells):
    return [KEY_NAMES[key] or (None if math.isnan(v) else v) for key, v in zip(cells.key, cells.value, strict=True)]


@pytest.fixture
def results(report):
    def make(rows=(), *, pollutant="NOx", confidential=""):
        lines = ["category,pollutant,unit,confidential,2005,2023"]
        for code, cells in (FIGURES | dict(rows)).items():
            lines.append(f"{code},{pollutant},kt,{'yes' if code == confidential else ''},{cells}")
        return Edition(Workspace(report({"data/2025/emissions.csv": "\n".join(lines)}))).results

    return make


@pytest.mark.parametrize(
    ("regime", "pollutant", "rule", "expected"),
    [
        (Regime.CLRTAP, "NOx", Rule(), [100, 60 - 2]),
        (Regime.NECD, "NOx", Rule(), [100, 60 - 1]),
        (Regime.CLRTAP, "NOx", Rule(on_fuel_used=True), [100, 60 - 2 - 30 + 22 + 3]),
        (Regime.NECD, "NOx", Rule(without_farming=True), [100 - 7 - 3, 60 - 1 - 6 - 4]),
        (Regime.NECD, "NMVOC", Rule(on_fuel_used=True, without_farming=True), [90, 60 - 1 - 30 + 25 - 10]),
        (Regime.NECD, "NH3", Rule(without_farming=True), [100, 60 - 1]),
    ],
)
def test_each_rule(results, regime, pollutant, rule, expected):
    assert total_by_rule(results(pollutant=pollutant), regime, pollutant, rule).tolist() == expected


@pytest.mark.parametrize(
    ("stated", "rule", "expected", "changed"),
    [
        ("90,44", Rule(on_fuel_used=True, without_farming=True), [90, 44], []),
        # 2005 fits fuel sold and fuel used alike, and the simpler rule wins.
        ("90,1000", Rule(without_farming=True), [90, 49], ["NOx"]),
        ("1000,1000", Rule(), [100, 59], ["NOx"]),
        # Each year follows another rule.
        ("90,59", Rule(), [90, 59], []),
        ("NR,1000", Rule(), ["NR", 59], ["NOx"]),
        (",54", Rule(on_fuel_used=True), [None, 54], []),
    ],
)
def test_stated_totals_tell_the_rule_and_are_brought_up_to_date(results, stated, rule, expected, changed):
    totals = ComplianceTotals(results({"COMPLIANCE_NECD": stated}), Regime.NECD)
    assert (totals.rule, shown(totals.by_pollutant["NOx"]), totals.changed_pollutants()) == (rule, expected, changed)


def test_the_convention_never_leaves_out_farming(results):
    totals = ComplianceTotals(results({"COMPLIANCE_CLRTAP": "90,48"}), Regime.CLRTAP)
    assert shown(totals.by_pollutant["NOx"]) == [100, 58]


def test_no_total_is_made_up(results):
    assert ComplianceTotals(results({"COMPLIANCE_NECD": "NR,NR"}), Regime.NECD).by_pollutant == {}


def test_a_total_gives_no_confidential_term_away(results):
    totals = ComplianceTotals(results({"COMPLIANCE_CLRTAP": "100,58"}, confidential="ADJUSTMENTS"), Regime.CLRTAP)
    assert shown(totals.by_pollutant["NOx"])[1] == "C"


def test_the_national_total_keeps_stated_digits_only_where_it_agrees(results):
    assert shown(total_to_state(results({"STATED_TOTAL": "100.00000000001,61"}), "NOx")) == [100.00000000001, 60]


@pytest.fixture
def activity(report):
    def make(*rows):
        table = "\n".join(["category,source,unit,fuel_group,confidential,2005,2023", *rows])
        return AnnexActivity(Edition(Workspace(report({"data/2025/activity.csv": table}))).results)

    return make


def test_a_total_of_fuel_that_was_stated_as_a_key_stays_one(activity):
    found = activity("1A3c,Diesel,TJ,liquid fuels,,10,20", "Stated total,Liquid fuels,TJ,liquid fuels,,NE,19")
    assert shown(found.cells["STATED_TOTAL", "liquid fuels"]) == ["NE", 20]


def test_fuels_are_summed_in_terajoules_and_hidden_with_their_sources(activity):
    found = activity(
        "1A3c,Diesel,TJ,liquid fuels,,10,20",
        "1A3c,Petrol,GJ,liquid fuels,,2000,NO",
        "1A5b,Jets,TJ,liquid fuels,yes,NO,7",
    )
    assert shown(found.cells["1A3c", "liquid fuels"]) == [12, 20]
    assert shown(found.cells["STATED_TOTAL", "liquid fuels"]) == [12, "C"]


def test_other_activity_is_one_source_at_a_time_or_a_sum_or_nothing(activity):
    found = activity(
        *("2A1,Clinker,t,,,5,", "2A1,Kilns,m3,,,,6"),
        *("2A2,Lime,t,,,1,2", "2A2,Dolomite,kg,,,500,250"),
        *("2A3,Glass,t,,,1,2", "2A3,Wool,m3,,,3,4"),
    )
    assert {row: shown(cells) for (row, _), cells in found.cells.items()} == {"2A1": [5, 6], "2A2": [1.5, 2.25]}
    assert [series.label for series in found.single_sources["2A1"]] == ["Clinker", "Kilns"]
    assert (found.summed_sources, found.mixed_rows) == ({"2A2": SummedSources(2, "t")}, ["2A3"])
