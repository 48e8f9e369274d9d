"""The method names every molar ratio between the figures that the pages show. The figures are invented."""

import pytest
from support import pages, words


def chapters(report, **tables):
    rendered = pages(report({f"data/2025/{name}.csv": text for name, text in tables.items()}))
    return {path.removeprefix("5-agriculture/"): words(page) for path, page in rendered.items()}


@pytest.mark.parametrize(
    ("typed", "filling", "step"),
    [
        ("kg NH3-N/kg N", "g/kg N", "The result in NH3 is multiplied by 14/17 to give NH3-N."),
        ("kg/kg N", "g NH3-N/kg N", "The result in NH3-N is multiplied by 17/14 to give NH3."),
        ("kg NH3-N/kg N", "g NH3-N/kg N", ""),
    ],
)
def test_a_formula_that_fills_a_series_of_another_mass(report, typed, filling, step):
    factors = (
        "category,source,pollutant,unit,formula,2021,2022\n"
        f"3Da1,Urea,NH3,{typed},,,0.1\n3Da1,Urea,NH3,{filling},155 [{filling}],,"
    )
    page = chapters(report, activity="category,source,unit,2021,2022\n3Da1,Urea,kt N,10,11", factors=factors)["3Da1.md"]
    assert f"for NH3. {step} This fills".replace("  ", " ") in page


@pytest.mark.parametrize("formula", ["emission[3Da2c: NH3] * 10 %", "emission[3Da2c: NH3] * 17 / 14"])
def test_an_emission_that_enters_as_nitrogen(report, formula):
    emissions = f"category,pollutant,unit,formula,2021\n3Da2c,NH3,kt NH3-N,,1.4\n3Da4,NH3,t,{formula},"
    found = chapters(report, emissions=emissions)
    assert "| Emissions determined as NH3-N | 17/14 | NH3, as shown here |" in found["3Da2c.md"]
    assert "in 3.D.a.2.c (as NH3-N)" in found["3Da4.md"]
    assert "An emission as NH3-N is the reported NH3 multiplied by 14/17." in found["3Da4.md"]
    assert found["3Da4.md"].count("17/14") + found["3Da4.md"].count("17 ÷ 14") == 1
