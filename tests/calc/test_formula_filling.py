"""Gaps that a formula or a proxy fills."""

import pytest
from formula_support import activity, emission, error, tables
from pytest import approx
from sheets import findings
from support import REPOSITORY, iir, pages

from generator.calc.workspace import Workspace
from generator.model.keys import Mark
from generator.model.series import Kind, SeriesId

HEAD = "category,source,unit,formula,fill,2019,2020,2021,2022,2023\n"
PEOPLE = "name,unit,2019,2020,2021,2022,2023\npop,inhabitant,"
FACTOR = "category,source,pollutant,unit,value\n2D3a,Paint,NMVOC,kg/t,500\n"
PER_HEAD = "pop * 2 [t/inhabitant]"


def paint(report, rows, people="10,20,40,50,80", **more):
    return report(tables(**{"activity": HEAD + rows, "parameters": PEOPLE + people, "factors": FACTOR} | more))


def filled_years(root):
    results = Workspace(root).results()
    return results.years_where(results.panel.row(SeriesId(Kind.ACTIVITY, "2D3a", "paint")).marks & Mark.FILLED > 0)


def test_the_case():
    root = REPOSITORY / "tests/cases/workbooks/proxy-gap"
    assert activity(root, "2D3a", "Paint") == approx([500 * 8 / 8.4, 500 * 8.2 / 8.4, 500, 520])
    assert filled_years(root) == (2018, 2019)
    assert findings(root) == []


@pytest.mark.parametrize(
    "rows",
    [
        f"2D3a,Paint,t,{PER_HEAD},,,NO,,7,8",
        f"2D3a,Paint,t,,,,NO,,7,8\n2D3a,Paint,kt,{PER_HEAD},,,,,,",
        f"2D3a,Paint,t,{PER_HEAD},,,NO,,,\n2D3a,Paint,kg,,,,,,7000,8000",
        # It would divide by zero in a year that is typed.
        f"2D3a,Paint,t,{PER_HEAD} * (pop - 50 [inhabitant]) / (pop - 50 [inhabitant]),,,NO,,7,8",
    ],
)
def test_typed_numbers_and_keys_win(report, rows):
    root = paint(report, rows)
    assert activity(root, "2D3a", "Paint") == approx([20, "NO", 80, 7, 8])
    assert filled_years(root) == (2019, 2021)


def test_tables_and_explain_tell_filled_years_from_typed_ones(report):
    root = paint(report, f"2D3a,Paint,t,,,,NO,,7,8\n2D3a,Paint,kt,{PER_HEAD},,,,,,")
    filled, typed = (iir(root, "explain", "2D3a", "NMVOC", year).out for year in (2021, 2022))
    assert "activity.csv, row 3" in filled and "not typed, so filled by the formula" in filled and "pop = 40" in filled
    assert "activity.csv, row 2" in typed and "fills only other years" in typed and "pop = " not in typed
    (chapter,) = (text for path, text in pages(root).items() if path.endswith("2D3a.md"))
    assert "Filled with a formula: 2019 and 2021" in chapter and "interpolated or held" not in chapter.lower()


def test_a_formula_beside_one_year_of_a_long_table_is_refused(report):
    rows = f"category,source,unit,formula,year,value\n2D3a,Paint,t,,2021,7\n2D3a,Paint,t,{PER_HEAD},2022,\n"
    assert "may be meant for 2022 alone" in error(paint(report, "", activity=rows))


def test_a_formula_without_typed_years_is_not_filling(report):
    assert filled_years(paint(report, f"2D3a,Paint,t,{PER_HEAD},,,,,,")) == ()


def test_a_bare_number_is_read_in_the_unit_of_the_formulas_own_row(report):
    factors = "category,source,pollutant,unit,formula,2022,2023\n"
    factors += "2D3a,Paint,NMVOC,1,,,0.4\n2D3a,Paint,NMVOC,%,30,,\n"
    (finding,) = findings(paint(report, "2D3a,Paint,t,,,,,,7,8", factors=factors))
    assert finding.place.row == 3 and "Write '30 %' for 0.3" in finding.remedy and 2023 not in finding.years


@pytest.mark.parametrize("rule", [f"{PER_HEAD},", ",proxy pop"])
def test_a_long_parameter_does_not_lengthen_the_inventory(report, rule):
    rows = f"category,source,unit,formula,fill,2022,2023\n2D3a,Paint,t,{rule},,160\n2D3a,Glue,t,,,1,1\n"
    root = paint(report, "", activity=rows)
    assert activity(root, "2D3a", "Paint") == approx([None, None, None, 100, 160])
    assert findings(root, "proxy-gap", "incomplete-sum") == []


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (f"2D3a,Paint,t,{PER_HEAD},,,,,7,8\n2D3a,Paint,t,5 [t],,,,,,", "row 3: this row is given twice"),
        ("2D3a,Paint,t,,,,,,7,8\n2D3a,Paint,t,pop,,,,,,", "row 3: the unit 't' does not fit"),
        (f"2D3a,Paint,t,{PER_HEAD},hold,,,,7,8", "Put the rule on the formula's inputs"),
        (f"2D3a,Paint,t,{PER_HEAD},proxy pop,,,,7,8", "cannot have a rule"),
        ("2D3a,Paint,t,,proxy pop,,,,,", "has no typed year"),
        ("2D3a,Paint,t,,proxy,,,,7,8", "does not name the series"),
        ("2D3a,Paint,t,,proxy pop hold,,,,7,8", "Keep the proxy alone"),
        ("2D3a,Paint,t,,hold proxy pop,,,,7,8", "'proxy population' alone"),
        ("2D3a,Paint,t,,proxy popp,,,,7,8", "Did you mean 'pop'"),
        ("2D3a,Paint,t,,proxy emission[NMVOC],,,,7,8", "in a cycle"),
    ],
)
def test_refusals(report, rows, expected):
    assert expected in error(paint(report, rows))


@pytest.mark.parametrize(
    "rule", ["proxy pop", "Proxy: POP", "proxy pop / 7", "proxy activity[1.A.4.b i: Wood]", "proxy sum(activity[1A4])"]
)
def test_the_ratio_to_a_proxy_is_held_outside_and_interpolated_between(report, rule):
    root = paint(report, f"2D3a,Paint,t,,{rule},,40,,200,\n1A4bi,Wood,TJ,pop * 3 [TJ/inhabitant],,,,,,")
    # The ratio is 2 in 2020 and 4 in 2022.
    assert activity(root, "2D3a", "Paint") == approx([20, 40, 120, 200, 320])
    assert filled_years(root) == (2019, 2021, 2023)
    assert emission(root, "2D3a", "NMVOC")[2] == approx(0.06)
    assert findings(root, "two-readings", "ignored-input", "proxy-gap") == []


def test_the_ratio_is_interpolated_by_years_and_explained(report):
    root = paint(report, "2D3a,Paint,t,,proxy pop,10,,,,400")
    assert activity(root, "2D3a", "Paint") == approx([10, 40, 120, 200, 400])
    text = iir(root, "explain", "2D3a", "NMVOC", 2020).out
    for line in ("2019: 10 t / 10 = 1", "2023: 400 t / 80 = 5", "0.75 x 1 + 0.25 x 5 = 2", "2 x 20 = 40 t"):
        assert line in text


@pytest.mark.parametrize(
    ("typed", "people", "expected", "cause"),
    [
        (",,80,100,160", "0,20,40,50,80", [None, 40], "the proxy is zero in 2019"),
        (",,80,100,160", "NO,20,40,50,80", [None, 40], "the proxy is NO in 2019"),
        (",,80,100,160", "10,,40,50,80", [20, None], "the proxy is empty in 2020"),
        (",,80,100,160", "10,20,0,50,80", [None, None], "the proxy is zero in 2021"),
        ("NO,,80,100,160", "10,20,40,50,80", ["NO", None], "the row itself is NO in 2019"),
    ],
)
def test_what_a_proxy_cannot_fill_stays_empty(report, typed, people, expected, cause):
    root = paint(report, f"2D3a,Paint,t,,proxy pop,{typed}", people)
    assert activity(root, "2D3a", "Paint")[:2] == approx(expected)
    (finding,) = findings(root, "proxy-gap")
    assert finding.message.endswith(cause)


def test_a_total_may_be_the_proxy(report):
    rows = "2D3a,Paint,t,,proxy activity[1A4bi: Total],,,,,6\n"
    rows += "1A4bi,A,TJ,,,1,1,1,1,2\n1A4bi,B,TJ,,,1,2,3,4,10\n1A4bi,Total,TJ,,,2,3,4,5,12"
    assert activity(paint(report, rows), "2D3a", "Paint") == approx([1, 1.5, 2, 2.5, 6])


@pytest.mark.parametrize("rule", [f"{PER_HEAD},", ",proxy pop"])
def test_the_open_year_is_not_closed_in_silence(report, rule):
    root = paint(report, f"2D3a,Paint,t,{rule},,,80,100,", notes="last_year = 2023")
    (finding,) = findings(root)
    assert (finding.rule, finding.years) == ("held-year", (2023,))
    waiting = paint(report, f"2D3a,Paint,t,{rule},,,80,100,", "10,20,40,50,", notes="last_year = 2023")
    assert [finding.rule for finding in findings(waiting)] == ["open-year"]
