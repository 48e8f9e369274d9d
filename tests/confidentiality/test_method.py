"""Formulas, parameters, notes and references give no hidden figure away. All figures are invented."""

import re

import pytest
from confidentiality.attack import numbers_in, recovery
from confidentiality.inventories import SETTINGS
from support import renderer_of

from generator.facts import method

OUTPUT, USE, EF, ETA = 812.3456791, 0.8765432191, 2617.283951, 0.9731234567
ACTIVITY = OUTPUT * USE
FACTOR = EF * (1 - ETA)
OTHERS = "2A1,Others,kt,,2345.678912,,\n"
SHAPES = {
    "a constant in the formula": (f"2A1,Plant,kt,{OUTPUT} [kt] * use,,yes,\n", "", ""),
    "a formula of nothing but constants": (f"2A1,Plant,kt,{OUTPUT} [kt] * {USE},,yes,\n", "", ""),
    "a marked parameter": ("2A1,Plant,kt,kiln_of_smith * use,,yes,\n", f"kiln_of_smith,,kt,{OUTPUT},yes,\n", ""),
    "typed again in a public formula": (
        f"2A1,Plant,kt,,{ACTIVITY},yes,\n2A1,Dust,kt,{ACTIVITY} [kt] * 1.234567891 % + 7.123456789 [kt],,,\n",
        "",
        "",
    ),
    "in the note of a public parameter": (f"2A1,Plant,kt,,{ACTIVITY},yes,\n", "", f"Weighted with {ACTIVITY} kt"),
    "in the note of the marked row": (f"2A1,Plant,kt,{OUTPUT} [kt] * use,,yes,Smith made {ACTIVITY} kt\n", "", ""),
}


def cement(activity, parameters, note):
    return {
        "data/2025/activity.csv": "category,source,unit,formula,2023,confidential,note\n" + OTHERS + activity,
        "data/2025/factors.csv": (
            "category,source,pollutant,unit,formula\n2A1,Plant,TSP,g/t,ef * (1 - eta)\n2A1,Others,TSP,g/t,ef * (1 - eta)\n"
        ),
        "data/2025/parameters.csv": (
            f"name,source,unit,2023,confidential,note\nuse,,1,{USE},,\nef,,g/t,{EF},,{note}\n"
            f"eta,Plant,1,{ETA},,Filter of Smith\neta,Others,1,0.9512345678,,\n{parameters}"
        ),
    }


# With this, the shared parameter and the factor of the others stay public.
OWN_FILTER = {"data/2025/notes.toml": '[[hide]]\ntable = "parameters"\nname = "eta"\nsource = "Plant"\n'}


def published(report, files):
    pages = renderer_of(report(files, "charts = false\n" + SETTINGS)).all_pages()
    return "\n".join(text for page in pages for text in (page.markdown, *page.downloads.values()))


def recovered(text):
    numbers = numbers_in({"all": text.encode()})
    return [secret for secret in (ACTIVITY, OUTPUT, FACTOR, ETA) if recovery(secret, numbers)]


@pytest.mark.parametrize("notes", [{}, OWN_FILTER], ids=["shared parameter hidden", "own parameter hidden"])
@pytest.mark.parametrize("shape", SHAPES)
def test_no_short_calculation_gives_the_plant_away(report, shape, notes):
    text = published(report, cement(*SHAPES[shape]) | notes)
    assert (str(EF) in text) == bool(notes)
    assert recovered(text) == []
    assert "smith" not in text.lower()
    assert "*ef* × (1 − *eta*), for TSP from “Others”." in text
    assert "Left out: formulas and parameters that could disclose confidential figures" in text


@pytest.mark.parametrize("shape", ["a formula of nothing but constants", "typed again in a public formula"])
def test_the_attack_succeeds_where_every_formula_is_shown(report, monkeypatch, shape):
    monkeypatch.setattr(method, "may_show_formula", lambda *_: True)
    assert ACTIVITY in recovered(published(report, cement(*SHAPES[shape])))


def test_a_parameter_that_equals_the_hidden_factor_is_not_shown(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,2023,confidential\n2A1,Plant,kt,812,yes\n2A1,Others,kt,2000,\n",
        "data/2025/factors.csv": (
            "category,source,pollutant,unit,formula,value\n2A1,Plant,TSP,g/t,,260\n2A1,Others,TSP,g/t,ef * 0.35,\n"
        ),
        "data/2025/parameters.csv": "name,unit,value\nef,kg/t,0.26\n",
    }
    assert not re.search(r"0\.26\b|\b260\b|× 0\.35", published(report, files))
