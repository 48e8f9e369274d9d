"""Every sentence of these reports is recognised and true. IIR_CHECKER_SEEDS raises the number of invented ones."""

import os
from functools import cache, partial

import pandas as pd
import pytest
from support import REPOSITORY, iir, pages, shared, write

from checker.appendix_reports import APPENDIX_FOLDERS
from checker.caveat_reports import CAVEAT_FOLDERS
from checker.check import check_report
from checker.event_reports import invented_with_events, with_events, with_stated_flags
from checker.fuel_used_reports import fuel_used
from checker.handmade import FOLDERS
from checker.invented import Inventor
from checker.legend_reports import with_legends
from checker.nomenclature import UNITS
from checker.patterns import RULES
from checker.projected_reports import PROJECTED
from checker.revision_reports import REVISION_FOLDERS
from checker.rules.revisions import LEAD

SEEDS = int(os.environ.get("IIR_CHECKER_SEEDS", "12"))
WRITTEN = {
    **{f"invented-{seed}": Inventor(seed).files for seed in range(SEEDS)},
    **{f"divided-{seed}": Inventor(seed, is_divided=True).files for seed in range(SEEDS * 2 // 3)},
    **{f"events-{seed}": partial(invented_with_events, seed) for seed in range(SEEDS // 6)},
    "with_events": with_events,
    **{make.__name__: make for make in CAVEAT_FOLDERS},
    "with_stated_flags": with_stated_flags,
    "with_legends": with_legends,
    **{make.__name__: make for make in (*FOLDERS, *PROJECTED, *REVISION_FOLDERS, *APPENDIX_FOLDERS, fuel_used)},
}
CASES = {root.name: root for root in sorted((REPOSITORY / "tests/cases/sentences").iterdir())}
CASES["national"] = REPOSITORY / "tests/snapshots/national"
CASES["rounded-uncertainty"] = REPOSITORY / "tests/checker/rounded-uncertainty"
# The last resort of the wording, where emissions changed and no revised input accounts for it.
RARE = {f"{LEAD} the emissions of <pollutants:pollutants> have been recalculated."}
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


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """The result for one of the reports above by its name. Each is rendered once."""

    @cache
    def check(name):
        root = CASES.get(name) or write(tmp_path_factory.mktemp("report"), WRITTEN[name]())
        return check_report(root, pages(root))

    return check


def assert_no_faults(result):
    assert not result.faults, "\n".join(map(str, result.faults))
    assert result.recomputed.total() > 10


def assert_true(root):
    assert_no_faults(check_report(root, pages(root)))


@pytest.mark.parametrize("name", [*WRITTEN, *CASES])
def test_report(checked, name):
    assert_no_faults(checked(name))


def test_every_pattern_is_met(checked):
    unmet = {rule.pattern for rule in RULES}
    for name in (*WRITTEN, *CASES):
        unmet -= {*checked(name).recomputed, *checked(name).recognised}
    assert unmet <= RARE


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
