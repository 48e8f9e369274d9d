"""Series in a unit that reads well."""

import pytest
from support import RAILWAYS, described, description

YEARS = "1990,2000,2010,2023"


def said(report, text, files):
    return described(report(RAILWAYS | files | description(text)))


def reported(*rows, submission=2025):
    return {f"data/{submission}/emissions.csv": "\n".join([f"category,pollutant,unit,{YEARS}", *rows]) + "\n"}


@pytest.mark.parametrize(
    ("row", "latest"),
    [
        ("CO,kt,4,3,2,0.15", "0.15 kt"),
        ("CO,kt,0.1,0.1,0.1,0.1", "0.1 kt"),
        ("CO,kt,0.05,0.04,0.03,0.0212", "21.2 t"),
        ("Pb,t,0.000009,0.000008,0.000007,0.0000061", "6.1 g"),
        ("PCDD/F,g I-TEQ,0.004,0.003,0.002,0.00125", "1.25 mg I-TEQ"),
        # A tiny last year takes the series along, unless the others would get too long.
        ("Pb,t,20,9,2,0.0004", "0.4 kg"),
        ("Pb,t,2000,900,2,0.0004", "0.0004 t"),
        # A new year that is no fifth one leaves the unit as it is.
        ("CO,kt,0.2,0.1,0.05,0.01", "0.01 kt"),
        ("CO,kt,0,0,NO,0", "0 kt"),
    ],
)
def test_a_series_keeps_its_unit_if_that_reads_well(report, row, latest):
    text = f'{{{{ chapter.emission("{row.split(",")[0]}").handy.latest.with_unit }}}}'
    assert said(report, text, reported(f"1.A.3.c,{row}")) == latest


def test_a_factor_stays_longer_as_it_was_typed(report):
    factors = (
        "category,source,pollutant,unit,value\n1.A.3.c,Diesel oil,Pb,g/TJ,0.004\n1.A.3.c,Diesel oil,Cd,g/TJ,0.0004"
    )
    text = '{% for one in chapter.sources[0].factors(["Pb", "Cd"]) %}{{ one.handy.latest.with_unit }};{% endfor %}'
    assert said(report, text, {"data/2025/factors.csv": factors}) == "0.004 g/TJ;0.4 mg/TJ;"


def test_the_largest_of_a_list_decides_for_all_that_measure_the_same(report):
    files = reported("1.A.3.c,CO,kt,0.05,0.04,0.03,0.02", "1.A.3.c,Pb,t,0.004,0.003,0.002,0.001")
    text = '{% for one in (chapter.emissions(["Pb", "CO"]) + [chapter.activity]) | handy %}{{ one.unit }};{% endfor %}'
    assert said(report, text, files) == "t;t;TJ;"


def test_both_sides_of_a_recalculation_and_their_change_share_the_unit(report):
    files = reported("1.A.3.c,Pb,t,0.004,0.003,0.002,0.00125")
    files |= reported("1.A.3.c,Pb,t,0.004,0.003,0.0015,", submission=2024)
    text = """{% set one = chapter.recalculation.of(chapter.emission("Pb")).handy %}{% set at = one.largest[0] %}
{{- at.previous }} {{ at.current }} {{ at.absolute }} {{ one.unit }} {{ at.relative }}"""
    assert said(report, text, files) == "1.5 2.0 0.5 kg 33.3%"
