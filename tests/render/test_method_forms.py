"""Sums, powers, filled gaps, units and references in the method of a chapter. All figures are invented."""

import pytest
from method_pages import DIESEL, RELEASED, chapter, formulas, tables
from support import table_rows

from generator.render.text import plain
from generator.render.unit_text import printed_unit


def test_powers_limits_and_calculated_emissions(report):
    written = {
        "NOx": ("x * y^2", "x × y<sup>2</sup>"),
        "SOx": ("x * (1 - y)^-0.5", "x × (1 − y)<sup>−0.5</sup>"),
        "NH3": ("x * min(y, 25 %, 1 - y)", "x × min(y; 25%; 1 − y)"),
        "TSP": ("emission[NOx] / activity", "emission of NOx ÷ activity"),
    }
    factors = [f'1A3c,Diesel,{code},kg/TJ,"{typed}",,' for code, (typed, _) in written.items()]
    root = report(tables(activity=DIESEL, factors=factors, parameters=["x,,,,kg/TJ,,8,8", "y,,,,%,,30,30"]))
    assert formulas(chapter(root)) == [
        f"Emission factor = {shown}, for {code}." for code, (_, shown) in written.items()
    ]


def test_a_sum_says_what_it_adds_up(report):
    activity = [
        *DIESEL,
        "1A4ai,Wood,TJ,,1,1",
        "1A4bi,Wood,TJ,,2,2",
        "1A4bi,Coal,TJ,,4,4",
        "1A3c,Heating,TJ,sum(activity[1.A.4]) * 1 %,,",
        "1A3c,Steam,TJ,sum(activity[1.A.4: Wood]) * 2 %,,",
        "1A3c,Rest,TJ,500 [TJ] - sum(activity),,",
    ]
    assert formulas(chapter(report(tables(activity=activity)))) == [
        "Activity = sum(activity of all sources in 1.A.4) × 1%, for “Heating”.",
        "Activity = sum(activity of “Wood” in 1.A.4) × 2%, for “Steam”.",
        "Activity = 500 TJ − sum(activity of the other sources in 1.A.3.c), for “Rest”.",
    ]


GAPS = {
    "data/2025/activity.csv": (
        "category,source,unit,formula,fill,2020,2021,2022,2023\n"
        "1A3c,Diesel,TJ,,proxy train_km,100,,,130\n"
        "1A3c,Coal,TJ,train_km * 0.5 [TJ/km],,7,7,7,\n"
        "1A3c,Wood,TJ,,interpolate,1,,3,4\n"
        "1A3c,Oil,TJ,unneeded,,1,1,1,1\n"
    ),
    "data/2025/factors.csv": "category,source,pollutant,unit,value\n1A3c,Diesel,NOx,kg/TJ,5\n",
    "data/2025/parameters.csv": "name,unit,2020,2021,2022,2023\ntrain_km,km,10,11,12,13\nunneeded,TJ,9,9,9,9\n",
}


def note_under(text, name):
    return text.partition(f"#table-{name} ")[2].partition("{ .remark }")[0].strip().rpartition("\n")[2]


@pytest.mark.parametrize("wording", [{}, {"templates/wording.md.j2": RELEASED.read_bytes()}], ids=["ours", "released"])
def test_filled_years_are_named_with_the_way(report, wording):
    text = chapter(report(GAPS | wording, "charts = false"))
    assert formulas(text) == [
        "Activity follows the course of train km, for “Diesel”. "
        "This fills the gaps in 2021 and 2022, scaled to the nearest years that have data.",
        "Activity = train km × 0.5 TJ/km, for “Coal”. This fills the gaps in 2023.",
    ]
    assert "unneeded" not in text
    held = "Rests on values that were interpolated or held for 2021." if wording else "Interpolated or held: 2021 ·"
    filled = "Filled with a formula: 2023 · Filled with a proxy: 2021 and 2022"
    assert note_under(text, "activity").startswith(f"{held} {filled} ")
    assert note_under(text, "emissions").startswith("Filled with a proxy: 2021 and 2022 [")


def test_the_molar_masses_let_a_reader_repeat_the_calculation(report):
    files = tables(
        activity=["1A3c,Diesel,kt N,,100,100"],
        factors=["1A3c,Diesel,NH3,kg NH3-N/kg N,,0.14,0.14", "1A3c,Diesel,NOx,kg/kg N,lost,,"],
        parameters=["lost,,,,kg NO-N/kg N,,0.007,0.007"],
    )
    text = chapter(report(files))
    assert "| Factors given as NH<sub>3</sub>-N | 17/14 | NH<sub>3</sub> |" in text
    assert formulas(text) == ["Emission factor = lost, for NOx. The result in NO-N is multiplied by 46/14 to give NO2."]
    assert table_rows(text, "factors-main")[1:] == [["Unit", "kg/kg N", "kg NH3-N/kg N"], ["Diesel", "0.023", "0.14"]]
    # 100 × 0.007 × 46/14 and 100 × 0.14 × 17/14.
    assert table_rows(text, "emissions")[1:] == [["NOx", "2.3", "2.3"], ["NH3", "17", "17"]]


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("as_n * 17 / 14", ""),
        ("as_gas + as_n", " A term in NH3-N is multiplied by 17/14 to give NH3."),
        ("as_n * 17 / 14 + as_gas", ""),
    ],
)
def test_only_a_conversion_that_the_formula_does_not_write_is_stated(report, formula, said):
    parameters = ["as_n,,,,kg NH3-N/TJ,,14,14", "as_gas,,,,kg NH3/TJ,,1,1"]
    text = chapter(
        report(tables(activity=DIESEL, factors=[f"1A3c,Diesel,NH3,kg/TJ,{formula},,"], parameters=parameters))
    )
    assert formulas(text)[0].endswith(f", for NH3.{said}")


def test_a_share_of_another_pollutant_takes_one_line(report):
    factors = ["1A3c,Diesel,PM2.5,kg/TJ,,200,200", "1A3c,Diesel,BC,% of PM2.5,,6.4,6.4"]
    text = chapter(report(tables(activity=DIESEL, factors=factors)))
    assert formulas(text) == ["Emission factor = emission factor for PM2.5 × 6.4%, for BC."]
    assert "parameters" not in text and table_rows(text, "factors-particles")[1] == ["Diesel", "200", "12.8"]
    factors[1] = "1A3c,Diesel,BC,% of PM2.5,,6.4,7"
    text = chapter(report(tables(activity=DIESEL, factors=factors)))
    assert table_rows(text, "annual-parameters")[1][1:] == ["% of PM2.5", "6.4", "7.0"]


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("g GJ-1", "g GJ⁻¹"),
        ("kg AAP–1 a–1", "kg AAP⁻¹ a⁻¹"),
        ("10^6 m3", "10⁶ m³"),
        ("mg/Nm3", "mg/Nm³"),
        ("kg NH3-N/kg N", "kg NH<sub>3</sub>-N/kg N"),
        ("% of PM2.5", "% of PM<sub>2.5</sub>"),
        ("g/(t*km)", "g/(t\\*km)"),
        ("µg I-TEQ/Mg clinker", "µg I-TEQ/Mg clinker"),
        ("cars of Euro-3 [see m3]", "cars of Euro-3 \\[see m3\\]"),
    ],
)
def test_units(typed, printed):
    assert printed_unit(typed) == printed
    assert plain(printed_unit("10^6 km")) == "10⁶ km"


def test_constant_factors_in_units_of_two_sizes_share_a_column(report):
    factors = ["1A3c,Diesel,Pb,mg/GJ,,27,27", "1A3c,Gas,Pb,µg/GJ,,1.5,1.5"]
    factors += ["1A3c,Diesel,NH3,g/GJ,,8,8", "1A3c,Gas,NH3,g NH3-N/GJ,,2,2"]
    text = chapter(report(tables(activity=[*DIESEL, "1A3c,Gas,TJ,,1,1"], factors=factors)))
    assert "for heavy metals, in mg/GJ" in text
    assert table_rows(text, "factors-metals")[1:] == [["Diesel", "27"], ["Gas", "0.0015"]]
    assert ["NH3", "g NH3-N/GJ", "2", "2"] in table_rows(text, "factors")
