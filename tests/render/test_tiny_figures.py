"""No rows of zeros, and no percentages whose digits say nothing."""

import re

import pytest
from support import pages, table_rows, write

from generator.model.settings import NumberStyle
from generator.render.numbers import NumberFormat

ROWS = """category,pollutant,unit,2005,2020
1A1a,Hg,t,0.2,0.1
1A3c,Hg,t,0.00000002,{}
5C1bv,Hg,t,0.0000000000006,{}
5E,NOx,t,0.00001,300
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    files = {"data/report.toml": "format = 1"}
    for year, figures in {2022: ("0.000000009", "0.0000000000006"), 2023: ("0.000000013", "0.0005")}.items():
        files[f"data/{year}/emissions.csv"] = ROWS.format(*figures)
        files[f"data/{year}/notes.toml"] = 'coverage = "national"'
    return pages(write(tmp_path_factory.mktemp("tiny"), files))


def test_a_tiny_row_of_a_recalculation_has_its_own_unit(built):
    rows = {row[0]: row[1:6] for row in table_rows(built["8-recalculations/hg.md"], "last-year")}
    assert rows["1.A.3.c Railways"] == ["mg", "9", "13", "4", "44.4%"]
    unit, _, current, difference, relative = rows["5.C.1.b v Cremation"]
    assert (unit, float(current), float(difference), relative) == ("t", 0.0005, 0.0005, "≥10,000%")
    assert len(current) < 8


def test_a_tiny_figure_of_a_sentence_has_its_own_unit(built):
    assert "0.0000" not in built["8-recalculations/hg.md"].split("![Chart")[0]
    assert "rose from 10 g in 2005 to 300 t in 2020" in built["6-waste/5E.md"]


def test_the_appendix_gives_a_bound_for_a_tiny_share(built):
    page = built["appendices/key-category-analysis.md"]
    assert "| ≤0.001% |" in page
    assert not re.search(r"0\.0000\d*%", page)


@pytest.mark.parametrize(
    ("percent", "share", "change"),
    [
        (0, "", ""),
        (2e-6, "≤0.001%", "≈0%"),
        (0.0006, "", ""),
        (99.99995, "≥99.999%", ""),
        (100, "", ""),
        (8e10, "", "≥10,000%"),
    ],
)
def test_bounds(percent, share, change):
    numbers = NumberFormat(NumberStyle())
    assert (numbers.bound_of_share(percent), numbers.bound_of_change(percent)) == (share, change)
