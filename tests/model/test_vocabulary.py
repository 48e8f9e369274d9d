from collections import Counter
from fractions import Fraction

import pytest
from support import shared_rows

from generator.model.categories import Nomenclature, Role
from generator.model.errors import ReportError
from generator.model.pollutants import POLLUTANTS, parse_pollutant
from generator.model.units import parse_unit, unit_ratio

NFR = Nomenclature({"2.G.4": "Lubricants", "1.A.3.b i.1": "Petrol cars"})


def test_the_rows_are_those_of_the_official_template():
    official = [
        (row["nfr"], row["gnfr"], row["in_national_total"] == "yes")
        for row in shared_rows("inventories/annex1_rows.csv")
    ]
    assert [
        (c.code, c.gnfr, c.in_total) for c in Nomenclature() if c.role in (Role.ROW, Role.MEMO, Role.FUEL_USED)
    ] == official


def test_counts():
    roles = Counter(category.role for category in Nomenclature())
    assert (roles["row"], roles["fuel-used"], roles["memo"], len(POLLUTANTS)) == (127, 7, 8, 26)


@pytest.mark.parametrize("spelling", ["1A4aii", "1.A.4.a ii", "1.A.4.a.ii", "1 A 4 a ii", "N14 1A4aii", " 1a4AII "])
def test_spellings_of_a_category(spelling):
    assert NFR.parse(spelling).label == "1.A.4.a ii"


def test_ancestry_is_no_string_prefix():
    assert NFR.ancestors("1A3bii") == ["1A3b", "1A3", "1A", "1", "total"]
    assert NFR.ancestors("2B10a") == ["2B10", "2B", "2", "total"]
    assert "total" in NFR.counted_in("1A3ai(i)")
    assert NFR.counted_in("1A3ai(ii)") == ["1A3ai(ii)", "O_AviCruise"]


def test_national_subcategories_inherit_from_their_row():
    assert NFR.counted_in("2G4") == ["2G4", "2G", "2", "total", "E_Solvents"]
    assert (NFR.parse("1A3bi1").label, NFR["1A3bi1"].nfr_row) == ("1.A.3.b i.1", "1A3bi")


@pytest.mark.parametrize("label", ["2.B.1.0", "9.Z.1", "1.A.9", "2.G", "2.G.<b>"])
def test_impossible_subcategories(label):
    with pytest.raises(ReportError):
        Nomenclature({label: "Name"})


@pytest.mark.parametrize(
    ("spelling", "code"),
    [
        ("SO2", "SOx"),
        ("so₂", "SOx"),
        ("pm 2,5", "PM2.5"),
        ("PCDD/ PCDF\n(dioxins/ furans)", "PCDD/F"),
        ("B[a]P", "B(a)P"),
        ("Total 1-4", "PAH1-4"),
    ],
)
def test_spellings_of_a_pollutant(spelling, code):
    assert parse_pollutant(spelling) == code


@pytest.mark.parametrize(
    ("source", "target", "ratio"),
    [
        ("Mg", "t", 1),
        ("Mg", "mg", 10**9),
        ("Gg", "kt", 1),
        ("ug/TJ", "µg / tj", 1),
        ("μg I-TEQ", "g", Fraction(1, 10**6)),
        ("%", "ppm", 10**4),
        ("g/kWh", "kg/TJ", Fraction(2500, 9)),
        ("1000 head", "head", 1000),
        ("10^6 km", "km", 10**6),
        ("g/(t*km)", "g/t km", 1),
        ("TJ", "t", None),
        ("m³", "Nm3", None),
    ],
)
def test_units_convert_exactly_or_not_at_all(source, target, ratio):
    assert unit_ratio(source, target) == ratio


@pytest.mark.parametrize("unit", ["MG", "mt", "knot", "kg/", "", "2 t", "kg/(t/km)"])
def test_ambiguous_and_unknown_units(unit):
    with pytest.raises(ReportError):
        parse_unit(unit)
