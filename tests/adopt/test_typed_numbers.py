"""Numbers and units as documents write them."""

import pytest

from generator.edit.adopt.document import Cell, Document, Look, Paragraph, Table, Words
from generator.edit.adopt.series.agreement import Fit, fit_of
from generator.edit.adopt.series.number_style import style_of
from generator.edit.adopt.series.numbers import Style, find_numbers, read_cell, readable
from generator.edit.adopt.series.units import unit_of
from generator.model.errors import Place

POINT, COMMA, EITHER = Style("."), Style(","), Style()


def only(text, style=POINT):
    (typed,) = find_numbers(text, style)
    return typed


def usual(typed):
    return [(reading.value, reading.decimals) for reading in typed.readings if reading.is_usual]


@pytest.mark.parametrize(
    ("text", "style", "readings"),
    [
        *((f"9{space}900 TJ", EITHER, [(9900, 0)]) for space in " \u00a0\u2009\u202f'’"),
        ("9,900 TJ", POINT, [(9900, 0)]),
        ("9.900 TJ", COMMA, [(9900, 0)]),
        ("9.900 TJ", POINT, [(9.9, 3)]),
        ("9.900 TJ", EITHER, [(9.9, 3), (9900, 0)]),
        ("0,430", POINT, [(0.43, 3)]),
        ("1.234,50 t", POINT, [(1234.5, 2)]),
        ("1 234,5 t", POINT, [(1234.5, 1)]),
        ("1.234.567 t", POINT, [(1234567, 0)]),
        ("by −5.2 %", POINT, [(-5.2, 1)]),
        ("(–3%)", POINT, [(-3, 0)]),
        ("(5 t)", POINT, [(5, 0)]),
        ("a 5 t", POINT, [(5, 0)]),
        ("1.2E-03 kg", POINT, [(0.0012, 4)]),
    ],
)
def test_a_number_keeps_its_printed_digits(text, style, readings):
    assert usual(only(text, style)) == readings


@pytest.mark.parametrize(
    ("text", "number", "multiple", "unit"),
    [
        ("1.4 million t", "1.4", "million", "t"),
        ("1.2 x 10^3 kilotonnes", "1.2", "10^3", "kt"),
        ("1.2×10⁻³ Gg", "1.2", "10^-3", "Gg"),
        ("7 metric tonnes", "7", "", "t"),
        ("12 per cent", "12 per cent", "", "%"),
        ("3 percentage points", "3", "", "percentage points"),
        ("4 g I-TEQ", "4", "", "g I-TEQ"),
        ("3 kg NOx/TJ", "3", "", "kg/TJ"),
        ("3 kg TJ-1", "3", "", "kg/TJ"),
        ("3 grams per tonne", "3", "", "g/t"),
        ("6 kt per year", "6", "", "kt"),
        ("6 t per plant", "6", "", "t/plant"),
        ("40 kt N", "40", "", "kt N"),
        ("4 kt of nitrogen oxides", "4", "", "kt"),
        ("PM10 250 t", "250", "", "t"),
        ("PM2.5 120 t", "120", "", "t"),
        ("Tier 1 250 kg", "250", "", "kg"),
        ("1 A 2 g vii 5 t", "5", "", "t"),
        ("2000 t", "2000", "", "t"),
    ],
)
def test_a_unit_is_read_with_all_that_changes_its_meaning(text, number, multiple, unit):
    typed = only(text)
    assert (text[typed.start : typed.end], typed.multiple, typed.unit, typed.year) == (number, multiple, unit, None)


def test_years_are_neither_joined_nor_counted():
    found = find_numbers("1990 1995, and in 2020 vehicles emitted in 2021 500 t", POINT)
    assert [typed.year or typed.text for typed in found] == [1990, 1995, 2020, 2021, "500"]


def test_codes_and_names_hold_no_numbers():
    text = "1.A.3.c, 2.G.4, 3B1a, Euro-5, 2-stroke, Table 3-87, I(1,2,3-cd)P, PAH1-4, the 1990s, 12.03.2021"
    assert find_numbers(text, POINT) == []


@pytest.mark.parametrize("text", ["5-10 %", "5 – 10 kt", "<0.1 t", "± 5 %", "~30 t"])
def test_ranges_and_limits_are_no_single_figures(text):
    assert {bool(typed.doubt) for typed in find_numbers(text, POINT)} == {True}


def test_the_mark_of_a_footnote_is_no_digit():
    cell = readable((Words("533"), Words("2", Look(superscript=True))))
    assert usual(read_cell(cell, POINT)) == [(533, 0)]


def test_a_cell_is_one_number_or_one_key():
    assert read_cell(" NE ", POINT).key == "NE"
    assert [read_cell(text, POINT) for text in ("no", "1-2", "5 (est.)", "about 5", "")] == [None] * 5


@pytest.mark.parametrize(
    ("caption", "unit"),
    [
        ("Amounts, in terajoules", "TJ"),
        ("[μg/TJ]", "µg/TJ"),
        ("Hg in t since 1990", "t"),
        ("1.A.2 g vii, in 1,000 t", "1000 t"),
        ("in kilotonnes (kt)", "kt"),
        ("Heavy duty vehicles", ""),
        ("NOx in kt and Pb in t", ""),
    ],
)
def test_a_caption_names_one_unit(caption, unit):
    assert unit_of(caption) == unit


@pytest.mark.parametrize(
    ("sentence", "cells", "style"),
    [
        ("See 8.1 for 2,5 kt.", ["1.026", "0,43"], COMMA),
        ("It was 2.5 kt.", ["1,346"], POINT),
        ("It was 2.5 kt.", ["1.026", "1,346", "0,430"], EITHER),
        ("See 8.1.", ["1,346"], EITHER),
    ],
)
def test_a_documents_style_comes_from_its_figures(sentence, cells, style):
    place = Place("old.txt")
    row = tuple(Cell((Words(text),)) for text in ("Diesel", *cells))
    blocks = (Paragraph((Words(sentence),), place), Table((row,), place, head=0))
    assert style_of(Document(file="old.txt", blocks=blocks)) == style


@pytest.mark.parametrize(
    ("text", "style", "number", "fit"),
    [
        ("1,400", POINT, 1400.4, Fit.SAME),
        ("1,400", POINT, 1432, Fit.NEAR),
        ("1,400", POINT, 1480, Fit.DIFFERENT),
        ("1,401", POINT, 1432, Fit.DIFFERENT),
        ("1,000", POINT, 450, Fit.DIFFERENT),
        ("7.33", POINT, 7.326, Fit.SAME),
        ("7.32", POINT, 7.326, Fit.NEAR),
        ("7.34", POINT, 7.326, Fit.DIFFERENT),
        ("0.15", POINT, 0.1449, Fit.NEAR),
        ("0.81", POINT, 0.833, Fit.DIFFERENT),
        ("1.026", EITHER, 1026, Fit.SAME),
        ("1.026", EITHER, 1.026, Fit.SAME),
        ("1.026", POINT, 1026, Fit.MISREAD),
        ("1.026", EITHER, 1100, Fit.DIFFERENT),
        ("5", POINT, -5, Fit.DIFFERENT),
    ],
)
def test_agreement_is_strict_and_contradiction_lenient(text, style, number, fit):
    assert fit_of(only(text, style).readings, number)[0] == fit


def test_a_rough_figure_is_contradicted_only_from_afar():
    readings = only("500,000").readings
    fits = [fit_of(readings, number, is_rough=True)[0] for number in (533_351, 590_000, 700_000)]
    assert fits == [Fit.NEAR, Fit.NEAR, Fit.DIFFERENT]
