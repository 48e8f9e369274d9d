"""Small reports on which the pages once said something false. All their figures are invented."""

import json
from pathlib import Path

import pytest
from support import figures, iir, pages, words

CASES = Path(__file__).parent / "sentences"

# By case: a page, what it says, and what no page may say.
EXPECTED = [
    ("nr-base-year", "index.md", "PM2.5 emissions fell by 50.0% between 2000 and 2019", "rose"),
    ("nr-base-year", "index.md", "The base year of PM2.5 is 2000, because sources that make up over 5% of the sum in 2019 have no figure (NR) for 1990.", "rose"),
    ("nr-base-year", "1-introduction/key-categories.md", "| Category | 2000 | 2019 |", "| Category | 1990 |"),
    ("nr-base-year", "2-trends/pm25.md", "| **National total** | **3†** | **12** | **6** |", "rose"),
    ("zero-base-year", "index.md", "fell by 37.9% between 2000 and 2023", "from zero"),
    ("zero-as-data", "3-energy/1A3bi.md", "BC emissions amounted to 30 t in 2019;", "emissions of NOx and BC."),
    ("ie-as-fall", "2-trends/hg.md", "5.C.1.a Municipal waste incineration are included elsewhere (IE)", "largest fall"),
    ("nr-sums-to-no", "2-trends/pm25.md", "| Industry | NR | 5 |", "| Industry | NO |"),
    ("merged-years", "3-energy/1A4bi.md", "NOx have been recalculated for all years from 2019 to 2021, and those of SOx for 2021;", "NOx and SOx have been"),
    ("withdrawn-as-recalculated", "6-waste/5C2.md", "For 2020 and 2021, emissions of NOx are no longer estimated;", "recalculated for"),
    ("withdrawn-as-recalculated", "8-recalculations/nox.md", "For 2020, the national total is no longer estimated; it was 2 kt.", "largest revision"),
    ("move-loses-chapter", "3-energy/1A2gvii.md", "For 2020 and 2021, emissions of NOx have moved to 1.A.2.g viii;", "recalculated for"),
    ("move-loses-chapter", "3-energy/1A2gviii.md", "For 2020 and 2021, emissions of NOx have moved here from 1.A.2.g vii;", "largest revision"),
    ("gap-filled-no-recalculation", "3-energy/1A3c.md", "For 1990, emissions of NOx are estimated for the first time;", "largest revision"),
    ("gap-filled-no-recalculation", "8-recalculations/nox.md", "Of this change, +1.0 kt comes from emissions that are estimated for the first time.", "recalculated for"),
    ("sparse-years", "4-industry/2G.md", "recalculated for all years reported from 2005 to 2021", "five of the years"),
    ("saved-by-excel", "8-recalculations/index.md", "Not revised since submission 2024: 1.A.3.c", "that changed"),
    ("negative-relative", "3-energy/1A3c.md", "+5 kt (+50.0%) in 2022", "-50"),
    # At mean shares of 62.2 and 37.8 %, 10 TJ less is -8.0 t; 35.6 points more LPG at 95 TJ and 800 kg/TJ more is +27.0 t.
    ("fuel-switch", "3-energy/1A4aii.md", "due to the shift to LPG (+27.0 t); changes in activity (-8.02 t) worked against it", "activity alone"),
    # 200 kg/TJ less on a mean of 500 TJ.
    ("factors-said-same", "3-energy/1A3c.md", "changes in the emission factors (-0.10 kt)", "factors are the same"),
    ("steps-not-all", "2-trends/nox.md", "Of four sharp steps from one year to the next, the three largest in percent came in 2010 (-30.7%), 2012 (+40.8%) and 2019 (+153%).", "Sharp steps from"),
    ("rounding-noise", "3-energy/1A3c.md", "from 1.00 kt to 0.23 kt, in line with fuel consumption.", "0.00001%"),
]  # fmt: skip


@pytest.mark.parametrize(("case", "page", "right", "wrong"), EXPECTED, ids=[row[0] for row in EXPECTED])
def test_the_pages_say_what_is_true(case, page, right, wrong):
    found = {path: words(text) for path, text in pages(CASES / case).items()}
    assert right in found[page]
    assert not [path for path, text in found.items() if wrong in text]


def test_every_case_is_tested():
    assert {row[0] for row in EXPECTED} == {path.name for path in CASES.iterdir()}


def test_rounding_is_no_finding():
    findings = json.loads(iir(CASES / "rounding-noise", "check", "--format", "json").out)
    assert "pah-sum" not in {finding["rule"] for finding in findings}


def test_a_sum_of_nr_and_no_is_nr(report):
    table = "category,source,pollutant,unit,2000\n2A1,A,BC,kt,NR\n2A1,B,BC,kt,NO\n"
    assert figures(report({"data/2025/emissions.csv": table})) == {("2A1", "BC", 2000): "NR"}
