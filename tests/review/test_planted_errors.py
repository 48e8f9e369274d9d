"""Typical errors in Switzerland's inventory must all be among the first twenty findings."""

import json
import re
import shutil

from planting import Emissions

from generator.calc.workspace import Workspace
from generator.review.check import check
from generator.review.check_output import as_json, as_text

# The rule, the categories that it may be told under, and the year.
PLANTED = {
    "a unit slip in a year": ("decimal-slip spike", ["1.A.4.b i"], 2012),
    "a unit slip in a whole series": ("series-scale", ["1.A.2.f"], 2021),
    "a decimal slip in the new year": ("decimal-slip step", ["3.B.3"], 2021),
    "swapped rows": ("swapped-figures", ["1.A.3.b ii", "1.A.3.b iii"], 2005),
    "swapped pollutants": ("swapped-figures", ["1.A.1.a"], 2018),
    "a year pasted one column off": ("swapped-figures", ["1.A.4.a i"], 2014),
    "a number replaced by a key": ("hole", ["2.D.3.d"], 2019),
    "a sign": ("negative-value", ["3.B.1.b"], 2010),
    "a double count": ("spike", ["3.D.a.1"], 2016),
    "last year copied": ("copied-year", ["1.A.3.b i"], 2021),
    "PM2.5 above PM10": ("particle-order", ["1.A.3.b vi"], 2015),
}


def plant(table):
    table.scale("1.A.4.b i", "SOx", [2012], 1000)
    table.scale("1.A.2.f", "Hg", table.years, 1000)
    table.scale("3.B.3", "NH3", [2021], 10)
    table.swap_rows("1.A.3.b ii", "1.A.3.b iii", 2005)
    table.swap(("1.A.1.a", "NOx"), ("1.A.1.a", "SOx"), 2018)
    table.paste_one_column_off("1.A.4.a i", 2014)
    table.put("2.D.3.d", "NMVOC", 2019, "NE")
    table.scale("3.B.1.b", "NH3", [2010], -1)
    table.count_again("3.D.a.3", "3.D.a.1", 2016)
    table.copy_year_before("1.A.3.b i", 2021)
    table.put("1.A.3.b vi", "PM2.5", 2015, 1.2 * table.number("1.A.3.b vi", "PM10", 2015))


def test_planted_errors_and_the_real_break_are_among_the_first_twenty(swiss, tmp_path):
    root = shutil.copytree(swiss, tmp_path / "ch", ignore=shutil.ignore_patterns(".iir", "site"))
    (path,) = root.glob("data/2023/imported/*/emissions.csv")
    table = Emissions(path)
    plant(table)
    table.save(path)

    review = check(Workspace(root))
    records = json.loads(as_json(review, everything=False))
    entries = dict(re.findall(r"(?ms)^ *(\d+)\. (.*?)(?=^ *\d+\. |\Z)", as_text(review, everything=False)))
    # HCB of non-ferrous metals falls from 172 kg to almost nothing, in the data as published.
    expected = PLANTED | {"the real break": ("step", ["1.A.2.b"], 1993)}
    ranks = {}
    for error, (rules, labels, year) in expected.items():
        codes = [re.sub(r"[. ]", "", label) for label in labels]
        found = [one for one in records if one["rule"] in rules.split() and one["category"] in codes]
        rank = ranks[error] = min((one["rank"] for one in found if year in one["years"]), default=None)
        assert rank is not None and rank <= 20, error
        assert any(label in entries[str(rank)] for label in labels), error
    assert len(set(ranks.values())) == len(expected)
