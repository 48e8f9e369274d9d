"""Every sentence of these reports is recognised and true. IIR_CHECKER_SEEDS raises the number of invented ones."""

import os

import pandas as pd
import pytest
from support import REPOSITORY, iir, pages, shared, write

from checker.check import check_report
from checker.invented import Inventor
from checker.nomenclature import UNITS

SEEDS = int(os.environ.get("IIR_CHECKER_SEEDS", "12"))
CASES = [*sorted((REPOSITORY / "tests/cases/sentences").iterdir()), REPOSITORY / "tests/snapshots/national"]
GNFR = {2023: "webdab/gnfr_2023_*.txt", 2024: "webdab/gnfr_2024_*.txt"}
RAILWAY_POLLUTANTS = {
    "SO2": "SOx",
    "BaP": "B(a)P",
    "BbF": "B(b)F",
    "BkF": "B(k)F",
    "IxP": "I(1,2,3-cd)P",
    "PAH-4": "PAH1-4",
    "PCB": "PCBs",
}


def assert_true(root):
    result = check_report(root, pages(root))
    assert not result.faults, "\n".join(map(str, result.faults))
    assert result.recomputed.total() > 10


@pytest.mark.parametrize("seed", range(SEEDS))
def test_invented_inventory(tmp_path, seed):
    assert_true(write(tmp_path, Inventor(seed).files()))


@pytest.mark.parametrize("root", CASES, ids=lambda root: root.name)
def test_case(root):
    assert_true(root)


@pytest.mark.parametrize(
    ("country", "submissions"),
    [
        pytest.param("BE", {2021: "BEB_2021.xlsx"}, id="Brussels"),
        pytest.param("DE", {2015: "webdab/nfr_2015_*.txt", 2021: "DE_2021.csv"}, id="Germany"),
        pytest.param("DE", GNFR, id="Germany by sector"),
        pytest.param("AT", GNFR, id="Austria by sector"),
    ],
)
def test_imported_inventory(report, country, submissions):
    folder, root = shared("inventories"), report({})
    for year, files in submissions.items():
        done = iir(root, "import", *sorted(folder.glob(files)), "--submission", year, "--country", country)
        assert done.code == 0, done.err
    assert_true(root)


def test_switzerland(swiss):
    assert_true(swiss)


def test_german_railways(report):
    table = pd.read_csv(shared("inventories/DE_railways.csv"), dtype=str, keep_default_na=False)
    table = table.assign(category="1A3c", source=table.activity, pollutant=table.pollutant.replace(RAILWAY_POLLUTANTS))
    table = table[(table.type == "EM") & table.pollutant.isin(UNITS)]
    columns = ["category", "source", "pollutant", "unit", *filter(str.isdigit, table.columns)]
    assert_true(report({"data/2022/emissions.csv": table[columns].to_csv(index=False)}))
