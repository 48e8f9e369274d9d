"""The pytest plugin of mutants.py: runs the chosen tests in the order given, and records what each covers and takes."""

import json
import os
from collections import defaultdict
from pathlib import Path

import coverage
import pytest

EXCHANGE = Path(os.environ["IIR_MUTANTS_EXCHANGE"])
seconds: dict[str, float] = defaultdict(float)
failed: list[str] = []


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    chosen = json.loads(EXCHANGE.read_text(encoding="utf-8"))["chosen"]
    if chosen:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in chosen if name in by_name]


def pytest_runtest_logstart(nodeid: str) -> None:
    measurement = coverage.Coverage.current()
    if measurement is not None:
        measurement.switch_context(nodeid)


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    seconds[report.nodeid] += report.duration
    if report.failed:
        failed.append(report.nodeid)


def pytest_sessionfinish() -> None:
    EXCHANGE.write_text(json.dumps({"seconds": seconds, "failed": failed}), encoding="utf-8")
