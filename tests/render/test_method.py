"""The formulas and parameters of a chapter without a template. All figures are invented."""

import re

import pytest
from method_pages import DIESEL, RELEASED, chapter, formulas, tables
from support import iir, table_rows


def test_a_chapter_without_formulas_says_no_more_than_before(report):
    files = tables(activity=DIESEL, factors=["1A3c,Diesel,NOx,kg/TJ,,5,6"], parameters=["unused,,,,1,,1,2"])
    assert "{ #methodology }\n\n### Activity data" in chapter(report(files))


def test_signs_units_and_brackets(report):
    written = {
        "NOx": ("x * (1 - y) / 2.5 [1]", "x × (1 − y) ÷ 2.5"),
        "SOx": ("x / (y * y)", "x ÷ (y × y)"),
        "CO": ("x - (x * y - 1250.5 [g/TJ])", "x − (x × y − 1,250.5 g/TJ)"),
        "NH3": ("-(-x + x * 25 %)", "−(−x + x × 25%)"),
        "NMVOC": ("x + -x * y", "x + (−x × y)"),
        "TSP": ("x * (17 / 14)", "x × (17 ÷ 14)"),
    }
    factors = [f"1A3c,Diesel,{code},kg/TJ,{typed},," for code, (typed, _) in written.items()]
    root = report(tables(activity=DIESEL, factors=factors, parameters=["x,,,,kg/TJ,,8,8", "y,,,,%,,30,30"]))
    assert formulas(chapter(root)) == [
        f"Emission factor = {shown}, for {code}." for code, (_, shown) in written.items()
    ]


def test_other_rows_are_named_in_words_and_other_categories_linked(report):
    files = tables(
        activity=[*DIESEL, "1A3c,Bio_diesel*,TJ,activity[Diesel] * 7 %,,", "1A5b,Tanks,TJ,,1,1"],
        factors=[
            "1A5b,Tanks,PM10,kg/TJ,,3,3",
            "1A3c,Diesel,PM10,kg/TJ,factor[1.A.5.b: Tanks],,",
            "1A3c,Diesel,BC,kg/TJ,factor[PM10] * 0.6,,",
        ],
    )
    text = chapter(report(files))
    assert "= *activity* of “Diesel” × 7%, for “Bio_diesel\\*”." in text
    assert "= *emission factor* of “Tanks” in [1.A.5.b](1A5b.md), for PM<sub>10</sub> from “Diesel”." in text
    assert "Emission factor = emission factor for PM10 × 0.6, for BC from “Diesel”." in formulas(text)


@pytest.fixture
def herd(report):
    animals = ["Calves", "Heifers", "Bulls", "Oxen", "Cows"]
    parameters = ["EF_house,,,,%,,12.25,12.25"]
    for number, animal in enumerate(animals):
        loss = "TAN * EF_house / 2" if animal == "Calves" else "TAN * EF_house"
        parameters += [
            f"loss,3B1b,{animal},,kg/head,{loss},,",
            f"TAN,3B1b,{animal},,kg/head,N_excreted * TAN_share,,",
            f"TAN_share,3B1b,{animal},,%,,{50 + number},{50 + number}",
            f"N_excreted,3B1b,{animal},,kg/head,,{40 + number},{45.5 if animal == 'Cows' else 40 + number}",
        ]
    activity = [f"3B1b,{animal},head,,1000,1000" for animal in animals]
    factors = [f"3B1b,{animal},NH3,kg/head,loss * 17 / 14,," for animal in animals]
    return chapter(report(tables(activity=activity, factors=factors, parameters=parameters)), "5-agriculture/3B1b.md")


def test_each_formula_stands_once_and_after_what_it_uses(herd):
    assert formulas(herd) == [
        "Emission factor = loss × 17 ÷ 14, for NH3 from all sources.",
        "TAN = N excreted × TAN share, in kg/head.",
        "loss = TAN × EF house ÷ 2, in kg/head, for “Calves”.",
        "loss = TAN × EF house, in kg/head, for all sources except “Calves”.",
    ]


def test_each_typed_value_stands_once_with_its_digits(herd):
    assert table_rows(herd, "parameters") == [["Parameter", "Unit", "Value"], ["EF house", "%", "12.25"]]
    assert table_rows(herd, "parameters-by-source") == [
        ["Source", "N excreted", "TAN share"],
        ["Unit", "kg/head", "%"],
        ["Calves", "40", "50"],
        ["Heifers", "41", "51"],
        ["Bulls", "42", "52"],
        ["Oxen", "43", "53"],
        ["Cows", "", "54"],
    ]
    assert table_rows(herd, "annual-parameters")[1:] == [["N excreted of “Cows”", "kg/head", "44.0", "45.5"]]


def test_formulas_that_differ_only_in_numbers_become_one(report):
    typed = {"NOx": 50, "SOx": 11, "CO": 4000, "NH3": 0.7}
    factors = [f"1A3c,Diesel,{code},kg/TJ,{number} [kg/TJ] * (1 - a),," for code, number in typed.items()]
    text = chapter(report(tables(activity=DIESEL, factors=factors, parameters=["a,,,,%,,30,30"])))
    assert formulas(text) == ["Emission factor = b × (1 − a), for all pollutants."]
    rows = [["Unit", "kg/TJ"], ["NOx", "50"], ["SOx", "11"], ["NH3", "0.7"], ["CO", "4,000"]]
    assert table_rows(text, "parameters-by-pollutant") == [["Pollutant", "b"], *rows]


def test_a_general_formula_says_that_it_takes_the_general_row(report):
    parameters = ["base,,,,kg/TJ,ef * 2,,", "ef,,,,kg/TJ,,3,3", "ef,1A3c,Diesel,,kg/TJ,,7,7"]
    text = chapter(
        report(tables(activity=DIESEL, factors=["1A3c,Diesel,NOx,kg/TJ,base + ef,,"], parameters=parameters))
    )
    assert formulas(text)[1] == "base = ef (general value) × 2, in kg/TJ."
    assert ["All others", "3"] in table_rows(text, "parameters-by-source")


def test_a_factor_without_activity_is_listed_since_no_other_table_has_it(report):
    factors = ["1A3c,Old engines,NOx,kg/TJ,,900,900", "1A3c,Diesel,NOx,kg/TJ,factor[Old engines] * 0.5,,"]
    text = chapter(report(tables(activity=DIESEL, factors=factors)))
    assert table_rows(text, "parameters")[1] == ["emission factor for NOx of “Old engines”", "kg/TJ", "900"]


def test_the_pah_sum_needs_no_words(report):
    factors = [f'1A3c,Diesel,"{code}",g/TJ,,1,1' for code in ("B(a)P", "B(b)F", "B(k)F", "I(1,2,3-cd)P")]
    text = chapter(report(tables(activity=DIESEL, factors=factors)))
    assert "PAH1-4" in text and "formula" not in text


DESCRIBED = tables(activity=DIESEL, factors=["1A3c,Diesel,SOx,kg/TJ,sulphur * 2 / ncv,,"]) | {
    "data/references.toml": '[fuels]\nauthors = "Fuel Office"\ntitle = "Survey"\nyear = 2020\n',
    "data/2025/parameters.csv": (
        "name,unit,value,low,high,uncertainty,origin,reference,note\n"
        "sulphur,%,0.0332,0.01,0.05,,illustrative,fuels,Mean of <b>12</b> | samples\nncv,GJ/t,42.7,,,2,,,\n"
    ),
}


def test_ranges_notes_sources_and_marks(report):
    text = chapter(report(DESCRIBED))
    note = "Mean of &lt;b&gt;12&lt;/b&gt; &#124; samples"
    assert table_rows(text, "parameters")[1:] == [
        ["sulphur", "%", "0.0332", "0.01 to 0.05", note, "Fuel Office (2020)[^fuels]"],
        ["ncv", "GJ/t", "42.7", "±2%", "", ""],
    ]
    assert re.search(r"\| ncv .*\n\n\*\*Illustrative: not real figures", text)


def template(text):
    return {"templates/categories/1A3c.md.j2": '{% extends "chapter.md.j2" %}\n' + text}


def test_a_template_that_fills_the_block_has_only_what_it_calls(report):
    assert "sulphur" not in chapter(report(DESCRIBED | template("{% block method %}Ours.{% endblock %}")))
    text = chapter(report(DESCRIBED | template("{% block method %}{{ say.method_formulas(chapter) }}{% endblock %}")))
    assert formulas(text) == ["Emission factor = sulphur × 2 ÷ ncv, for SOx."] and "0.0332" not in text


def test_a_template_keeps_the_name_of_its_own_table(report):
    own = '{% block faq %}{{ ref("parameters") }}{% call(t) table("parameters", "Ours") %}{{ t.row("x") }}{% endcall %}'
    text = chapter(report(DESCRIBED | template(own + "{% endblock %}")))
    assert table_rows(text, "parameters")[1:] == [["x"]] and len(table_rows(text, "parameters-built-in")) == 3
    assert "[Table 1]" not in text


def test_with_the_released_macros_and_a_macro_of_the_same_name(report):
    released = RELEASED.read_text(encoding="utf-8")
    own = released + "{% macro method_formulas(first, second) %}Ours{% endmacro %}"
    text = chapter(report(DESCRIBED | {"templates/wording.md.j2": own.encode()}))
    assert formulas(text) == ["Emission factor = sulphur × 2 ÷ ncv, for SOx."]


def test_a_diff_shows_a_changed_formula_and_parameter(report):
    files = {}
    for year, formula, value in ((2024, "ef * 0.5", 10), (2025, "ef * 0.75", 12)):
        factors = [f"1A3c,Diesel,NOx,kg/TJ,{formula},,"]
        files |= tables(year, activity=DIESEL, factors=factors, parameters=[f"ef,,,,kg/TJ,,{value},{value}"])
    shown = iir(report(files), "diff", 2024, 2025).out
    assert "-- Emission factor = ef × 0.5, for NOx.\n+- Emission factor = ef × 0.75, for NOx.\n" in shown
    assert "-ef | Value | 10\n+ef | Value | 12\n" in shown


def test_a_note_on_some_rows_says_which(report):
    files = tables(
        activity=[*DIESEL, "1A3c,Coal,TJ,,1,1"], factors=["1A3c,Diesel,NOx,kg/TJ,ef,,", "1A3c,Coal,NOx,kg/TJ,ef,,"]
    )
    files["data/2025/parameters.csv"] = (
        "name,source,unit,value,note\nef,Diesel,kg/TJ,3,Measured\nef,,kg/TJ,4,Assumed.\n"
    )
    assert "*ef* – For “Diesel”: Measured. For all others: Assumed. [Download" in chapter(report(files))
