"""A chapter credits the guidebook with its figures, and with no others. All figures are invented."""

import re

import pytest
from invented_guidebook import FACTORS, folder
from support import pages, table_rows, words

from generator.calc.workspace import Workspace
from generator.review.rules.methods import partial_codes, tier_of_key_categories

KILNS = "2.A.1,Kiln A,kt clinker,{}\n2.A.1,Kiln B,kt clinker,10"
OWN_KILN = "2.A.1,Kiln A,,PM2.5,g/t,10\n2.A.1,Kiln B,Table 3-1"
COAL = "1.A.1.a,Coal,TJ,1000"
NATIONAL = 'coverage = "national"\n'


def chapter(root, path="3-energy/1A1a.md"):
    return re.sub(r"</?abbr[^>]*>", "", words(pages(root)[path]))


def test_codes_beside_own_factors_hold_in_part(tmp_path):
    root = folder(tmp_path, KILNS.format(5000), OWN_KILN)
    text = chapter(root, "4-industry/2A1.md")
    lacking = "(none for some or all of PM2.5)"
    assert f"| 2.A.1 | in part T1 {lacking} | – | in part D {lacking} |" in text
    assert "Constant emission factors for particulate matter, in g/t\n" in text
    assert table_rows(text, "factors-particles")[1:] == [["Kiln A", "10"], ["Kiln B", "100"]]
    assert "Table 3-1; the inventory's own figures for PM2.5 from “Kiln A” Download" in text
    (finding,) = partial_codes(Workspace(root).results())
    assert (finding.severity, finding.pollutants) == ("note", ("PM2.5",))


def test_stated_codes_and_an_own_reference_need_no_remark(tmp_path):
    factors = OWN_KILN.replace("g/t,10", "g/t,10,Stack tests")
    notes = '[category."2.A.1"]\nmethod = "T1, T3"\nfactor_source = "D, PS"'
    root = folder(tmp_path, KILNS.format(5000), factors, FACTORS + ",reference", notes=notes)
    text = chapter(root, "4-industry/2A1.md")
    assert "| 2.A.1 | T1, T3 | – | D, PS |" in text
    assert "Source: Stack tests; EMEP/EEA guidebook 2023, 2.A.1, Table 3-1 " in text
    assert not list(partial_codes(Workspace(root).results()))


# Kiln B emits 1 t, and Kiln A 50 t or 2 t.
@pytest.mark.parametrize(
    ("clinker", "method", "is_found"),
    [(5000, "", False), (200, "", True), (5000, "T1, T3", False), (200, "T1, T3", True), (5000, "T1", True)],
)
def test_tier_1_counts_where_it_gives_much_of_the_pollutant(tmp_path, clinker, method, is_found):
    notes = f'{NATIONAL}[category."2.A.1"]\nmethod = "{method}"'
    results = Workspace(folder(tmp_path, KILNS.format(clinker), OWN_KILN, notes=notes)).results()
    assert [finding.pollutants for finding in tier_of_key_categories(results)] == [("PM2.5",)] * is_found


def test_a_reported_emission_and_the_share_of_it_are_named(tmp_path):
    emissions = "category,source,pollutant,unit,2020\n1.A.1.a,Coal,PM2.5,t,3"
    text = chapter(folder(tmp_path, COAL, "1.A.1.a,Coal,Table 3-2", emissions=emissions))
    assert "Given directly, without a factor: emissions for PM2.5 from “Coal”" in text
    assert "No factor is used for PM2.5. BC is 2.5% of PM2.5, by the guidebook's share." in text
    assert "| in part T1 (none for some or all of " in text


@pytest.mark.parametrize(
    ("formula", "codes", "own"),
    [
        ("raw * (1 - removed)", "| T2 | – | D |", ""),
        (
            "raw * (1 - 0.5 * removed)",
            "| in part T2 (none for some or all of PM2.5) | – | in part D (none for some or all of PM2.5) |",
            "the inventory's own figures and from ",
        ),
    ],
)
def test_a_formula_of_defaults_is_the_guidebooks(tmp_path, formula, codes, own):
    parameters = 'name,pollutant,unit,guidebook\nraw,PM2.5,g/GJ,1A1a: Table 3-2\nremoved,,%,"1A1a: Table 3-30, filter"'
    header = "category,source,pollutant,unit,formula"
    text = chapter(folder(tmp_path, COAL, f"1.A.1.a,Coal,PM2.5,g/GJ,{formula}", header, parameters=parameters))
    assert codes in text and "has its own" not in text
    assert (
        f"| Coal | The figures for PM2.5 are calculated from {own}1.A.1.a, Table 3-2, Hard Coal (tier 1) "
        "and from 1.A.1.a, Table 3-30, Filter, PM2.5 (tier 2)." in text
    )
    assert table_rows(text, "parameters")[2][4] == "Filter, PM2.5"
    assert ("; the inventory's own figures for PM2.5" in text) == bool(own)


def test_nothing_tells_the_defaults_behind_a_hidden_factor(tmp_path):
    parameters = 'name,pollutant,unit,guidebook\nraw,PM2.5,g/GJ,1A1a: Table 3-2\nremoved,,%,"1A1a: Table 3-30, filter"'
    header = "category,source,pollutant,unit,formula,confidential"
    factors = "1.A.1.a,Coal,PM2.5,g/GJ,raw * (1 - removed),yes"
    text = chapter(folder(tmp_path, COAL, factors, header, parameters=parameters))
    assert not re.search("guidebook|Filter|T2", text)


@pytest.mark.parametrize(
    ("activity", "first", "second", "caption", "last_row"),
    [
        ("TJ", "kg/TJ", "g GJ-1", "Constant emission factors for main pollutants, in kg/TJ", ["B", "7"]),
        ("TJ", "g/GJ", "kg/GJ", "Constant emission factors for main pollutants, in g/GJ", ["B", "7,000"]),
        ("TJ", "g/GJ", "g/kWh", "Emission factors", ["NOx", "g/kWh", "7"]),
        ("t", "g/t clinker", "g/t cement", "Emission factors", ["NOx", "g/t cement", "7"]),
        ("t", "g/t", "g/t N", "Emission factors", ["NOx", "g/t N", "7"]),
    ],
)
def test_constant_factors_are_never_called_annual(tmp_path, activity, first, second, caption, last_row):
    activities = f"1.A.1.a,A,{activity},1\n1.A.1.a,B,{activity},2"
    text = chapter(folder(tmp_path, activities, f"1.A.1.a,A,,NOx,{first},5\n1.A.1.a,B,,NOx,{second},7"))
    assert f":** {caption}\n" in text
    assert table_rows(text, "factors-main" if "Constant" in caption else "factors")[-1] == last_row
