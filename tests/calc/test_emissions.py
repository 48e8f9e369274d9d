import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import FACTORS, RAILWAYS, figures, iir, national

from generator.api import Report
from generator.calc.workspace import Workspace
from generator.model.categories import Nomenclature, Role

E = "data/2025/emissions.csv"
SUBCATEGORY = '[subcategories]\n"2.G.4" = "Lubricants"'


def test_two_files_are_enough(report):
    assert iir(report(RAILWAYS), "table", "emissions").out == (
        "category,pollutant,year,unit,value\n1A3c,NOx,1990,kt,44.99586\n1A3c,NOx,2023,kt,7.326\n"
    )


def test_the_python_interface_keeps_numbers_and_keys_apart(report):
    frame = Report(report(RAILWAYS | {"data/2025/factors.csv": FACTORS.replace("740", "NA")})).emissions()
    assert frame["key"].tolist() == ["", "NA"]
    assert frame["value"][0] == approx(44.99586) and math.isnan(frame["value"][1])


@pytest.mark.parametrize(
    ("activity", "factor", "settings", "expected"),
    [("NO", "5", "", "NO"), ("NO", "NA", "", "NO"), ("3", "NE", "", "NE"), ("0", "5", "", 0), ("3", "", "", None), ("", "NA", "", None),
     ("NO", "NA", '[conventions]\nkey_of_product = "factor"', "NA")],
)  # fmt: skip
def test_keys_zeros_and_gaps_in_a_product(report, activity, factor, settings, expected):
    files = {
        "data/2025/activity.csv": f"category,source,unit,2023\n2G,Oil,t,{activity}\n",
        "data/2025/factors.csv": f"category,source,pollutant,unit,2023\n2G,Oil,Cu,t/t,{factor}\n",
    }
    assert figures(report(files, settings)).get(("2G", "Cu", 2023)) == expected


@pytest.mark.parametrize(
    ("cells", "total"), [("2 NE 3", 5), ("NA NO NR", "NR"), ("IE NE NA", "NE"), ("NE C", "C"), ("0 NE", 0)]
)
def test_keys_in_a_sum(report, cells, total):
    rows = "".join(f"2A{number},Cu,t,{cell}\n" for number, cell in enumerate(cells.split(), 1))
    assert figures(report({E: "category,pollutant,unit,2023\n" + rows}), "totals") == {("Cu", 2023): total}


def test_memo_items_stay_out_of_the_total(report):
    table = (
        "category,pollutant,unit,2023\n1A3ai(i),NOx,kt,1\n1A3ai(ii),NOx,kt,20\n1A3bi(fu),NOx,kt,300\n11B,NOx,kt,4000\n"
    )
    assert figures(report({E: table}), "totals") == {("NOx", 2023): 1}


def test_a_sum_with_a_gap_says_so(report):
    done = iir(report({E: "category,pollutant,unit,2022,2023\n2A1,Cu,t,1,2\n2A2,Cu,t,10,\n"}), "table", "totals")
    assert "the total of Cu is incomplete in 2023" in done.err


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("", {2000: 10, 2010: 30}),
        ("interpolate", {2000: 10, 2002: 14, 2010: 30}),
        ("hold", {1990: 10, 2000: 10, 2002: 10, 2010: 30, 2015: 30, 2020: 30}),
        ("interpolate hold to 2015", {1990: 10, 2000: 10, 2002: 14, 2010: 30, 2015: 30}),
    ],
)
def test_gaps_are_filled_only_by_a_declared_rule(report, rule, expected):
    table = f"category,pollutant,unit,fill,1990,2000,2002,2010,2015,2020\n2A1,Cu,t,{rule},,10,,30,,\n"
    assert {year: value for (_, _, year), value in figures(report({E: table})).items()} == expected


def test_own_sources_replace_a_whole_figure_in_the_years_that_they_cover(report):
    root = report(RAILWAYS | {E: "category,pollutant,unit,1990,2000,2023\n1A3c,NOx,kt,50,20,8\n"})
    assert list(figures(root, "totals").values()) == approx([44.99586, 20, 7.326])
    assert "replaced-figure" in iir(root, "table", "totals").err


def test_a_reported_source_adds_to_the_others(report):
    root = report(RAILWAYS | {E: "category,source,pollutant,unit,1990,2023\n1A3c,Steam,NOx,t,1000,NO\n"})
    assert list(figures(root).values()) == approx([45.99586, 7.326])


def test_a_subcategory_is_taken_out_of_its_parent(report):
    root = report({E: "category,pollutant,unit,2021,2022,2023\n2G,Cu,t,10,10,10\n2G4,Cu,t,,3,12\n"}, SUBCATEGORY)
    assert list(figures(root, "totals").values()) == [10, 10, 12]
    assert figures(root)["2G", "Cu", 2022] == 7
    done = iir(root, "build", "--strict", "--markdown-only")
    assert (
        done.code == 1 and "2.G, 2023: its sub-categories add up to more" in done.err and "incomplete" not in done.err
    )


def test_a_category_is_taken_out_of_its_gnfr_sector(report):
    root = report(RAILWAYS | {E: "category,pollutant,unit,1990,2023\nI_Offroad,NOx,kt,100,50\n"})
    assert list(figures(root, "totals").values()) == approx([100, 50])


def test_only_a_full_inventory_has_a_national_total(report):
    assert "not national totals" in iir(report(RAILWAYS), "table", "totals").err
    assert iir(report({E: national({"1A3c": [1, 2]})}), "table", "totals").err == ""


LEAVES = [c.code for c in Nomenclature() if c.role in (Role.ROW, Role.MEMO)]
UNITS = {"kt": 1, "Gg": 1, "t": 10**3, "Mg": 10**3, "kg": 10**6}


@given(
    st.dictionaries(st.sampled_from(LEAVES), st.floats(0, 1e6, allow_subnormal=False), min_size=1, max_size=25),
    st.randoms(),
)
def test_sums_agree_at_each_level_whatever_the_row_order_and_units(report, values, random):
    def table(rows):
        return report(
            {E: "category,pollutant,unit,2023\n" + "".join(f"{c},NOx,{u},{v * UNITS[u]!r}\n" for c, u, v in rows)}
        )

    rows = [(code, "kt", value) for code, value in values.items()]
    ordered, shuffled = table(rows), table(random.sample(rows, len(rows)))
    assert iir(ordered, "table", "totals").out == iir(shuffled, "table", "totals").out
    results = Workspace(table([(code, random.choice(list(UNITS)), value) for code, _, value in rows])).results()
    tree = results.nomenclature
    for node in (c.code for c in tree if c.role in (Role.GROUP, Role.GNFR)):
        below = [
            v for code, v in values.items() if tree[code].in_total and node in (tree[code].gnfr, *tree.ancestors(code))
        ]
        assert results.sum(node, "NOx").value[0] == approx(math.fsum(below) if below else math.nan, nan_ok=True)
