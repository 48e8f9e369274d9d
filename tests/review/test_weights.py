"""How grave a finding is, what it weighs, and where it stands in the list. All figures are invented."""

import json

import pytest
from support import emissions, iir

E, NOTES = "data/2025/emissions.csv", "data/2025/notes.toml"


def records(root, *rules):
    found = json.loads(iir(root, "check", "--format", "json").out)
    return [one for one in found if one["rule"] in rules]


@pytest.mark.parametrize(
    ("year", "pm10", "rest", "severity", "effect"),
    [
        (2023, 1.25, 8.75, "error", 0.025),
        (2023, 1.001, 0, "note", 0.000999),
        (2023, 1.01, 0, "warning", 0.0099),
        (2023, 1.05, 998.95, "note", 0.00005),
        (2023, 2, 9998, "warning", 0.0001),
        (1981, 1.25, 8.75, "warning", 0.025),
        (1981, 1.05, 98.95, "note", 0.0005),
    ],
)
def test_particles_out_of_order_are_graded_by_size_weight_and_year(report, year, pm10, rest, severity, effect):
    root = report({E: emissions([year], f"2A1,PM10,{pm10}", "2A1,TSP,1", f"2A2,PM10,{rest}")})
    assert [(one["severity"], one["effect"]) for one in records(root, "particle-order")] == [(severity, effect)]


@pytest.mark.parametrize(("stated", "severity", "status"), [(4.004, "note", 0), (5, "error", 1)])
def test_a_pah_sum_is_an_error_only_if_it_is_far_off(report, stated, severity, status):
    parts = "".join(f"2A1,{code},t,1\n" for code in ("BaP", "BbF", "BkF", "IcdP"))
    root = report({E: f"category,pollutant,unit,2023\n{parts}2A1,PAH,t,{stated}\n"})
    assert [one["severity"] for one in records(root, "pah-sum")] == [severity]
    assert iir(root, "check").code == status


def test_an_empty_cell_weighs_as_its_nearest_number_and_less_before_the_base_year(report):
    root = report({E: emissions([1985, 2022, 2023], "2A1,NOx,,20,20", "2A2,NOx,30,30,", "2A3,NOx,50,50,50")})
    found = [(one["category"], one["severity"], one["effect"]) for one in records(root, "missing-value")]
    assert found == [("2A2", "error", 0.3), ("2A1", "warning", 0.2)]


def test_an_open_year_weighs_as_all_that_it_still_lacks(report):
    table = emissions([2022, 2023], "2A1,NOx,20,", "2A2,NOx,30,", "2A3,NOx,50,50", "11A,NOx,9,")
    assert [one["effect"] for one in records(report({E: table, NOTES: "last_year = 2023"}), "open-year")] == [0.5]


def test_the_order_is_that_of_the_effect_whatever_the_rule_or_category(report):
    rows = ["1A1a,NOx,102,102", "2A1,NOx,-1,-1", "5A,NOx,-21,-21", "1A1a,Zn,100,100", "2A2,Zn,-20,-20", "2A3,SOx,NE,NE"]
    root = report({E: emissions([2022, 2023], *rows)})
    found = records(root, "negative-value", "ne-without-reason")
    # Both totals are 80. Zinc counts a fifth, and an unknown effect as 0.5 %.
    assert [(one["category"], one["effect"]) for one in found] == [
        ("5A", 0.525), ("2A2", 0.5), ("2A1", 0.025), ("2A3", None),
    ]  # fmt: skip
    text = iir(root, "check").out
    assert text.startswith("1. warning: negative-value - puts 52 % of the NOx total in doubt\n")
    assert "4. warning: ne-without-reason - its weight is unknown\n" in text


def test_an_effect_is_estimated_where_the_rule_knows_none(report):
    table = "category,pollutant,unit,origin,2023\n2A1,NOx,kt,illustrative,1\n2A2,NOx,kt,,3\n"
    root = report({E: table})
    assert [(one["effect"], one["effect_basis"]) for one in records(root, "illustrative-value")] == [
        (0.25, "estimated")
    ]
    assert "concerns sources with 25 % of the NOx total" in iir(root, "check").out


def test_a_memo_item_has_no_effect_on_the_totals(report):
    root = report({E: emissions([2023], "11A,SOx,-50", "2A1,SOx,1")})
    assert [(one["effect"], one["effect_basis"]) for one in records(root, "negative-value")] == [(None, "outside")]


def test_a_printed_figure_weighs_by_its_difference(report):
    printed = "table,category,pollutant,unit,2023\nemissions,2A1,NOx,t,1100\n"
    root = report({E: emissions([2023], "2A1,NOx,1", "2A2,NOx,3"), "data/2025/printed.csv": printed})
    assert [one["effect"] for one in records(root, "printed-figure")] == [0.025]


def test_no_share_of_a_confidential_emission_is_given(report):
    table = "category,pollutant,unit,confidential,2022,2023\n2A1,NOx,kt,yes,37,\n2A2,NOx,kt,,20,20\n2A3,NOx,kt,,43,43\n"
    root = report({E: table})
    found = json.loads(iir(root, "check", "--format", "json").out)
    hidden = [one for one in found if one["category"] in ("2A1", "2A2")]
    assert "missing-value" in [one["rule"] for one in hidden]
    assert {(one["effect"], one["effect_basis"]) for one in hidden} == {(None, "confidential")}
    assert "37" not in json.dumps(found) + iir(root, "check", "--all").out


def test_a_long_list_shows_every_error_and_says_what_it_left_out(report):
    codes = [f"2G{number}" for number in range(1, 26)]
    settings = "format = 1\n[subcategories]\n" + "".join(f'"{code}" = "Use {code}"\n' for code in codes)
    rows = [f"{code},NOx,-{100 + at}" for at, code in enumerate(codes)]
    files = {"data/report.toml": settings, NOTES: '[category.2G1]\nnote = "TODO"'}
    root = report(files | {E: emissions([2023], "1A1a,NOx,3000", "1A1b,Zn,1", *rows)})
    text = iir(root, "check").out
    assert "error: placeholder" in text and "20. warning: negative-value" in text
    assert "Left out:\n  warning: negative-value (5)\n" in text
