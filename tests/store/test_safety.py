"""Nothing is lost, and the same data gives the same bytes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ACTIVITY, RAILWAYS, description, figures, iir, refused, snapshot, write

from generator.store.safe_write import only_writer

OTHER = {"data/2025/emissions.csv": "category,pollutant,unit,1990,2023\n2A1,Cu,t,1,2\n"}
CHANGED = {"data/2025/activity.csv": ACTIVITY.replace("9900", "5000")}


@pytest.fixture
def built(report):
    root = report(RAILWAYS | OTHER, "charts = false")
    assert iir(root, "build", "--strict").code == 0
    return root


def killed(root, method, count, *arguments):
    """Runs a command that dies without any cleaning up at the given call of a method of Path."""
    script = f"""
import itertools, os, pathlib, sys
from generator.cli import main
calls, original = itertools.count(1), pathlib.Path.{method}
def dying(path, *arguments):
    if ".iir-" in str(path) + str(arguments)[:300] and next(calls) == {count}:
        os._exit(9)
    return original(path, *arguments)
pathlib.Path.{method} = dying
main()
"""
    assert subprocess.run([sys.executable, "-c", script, "-C", root, *map(str, arguments)], check=False).returncode == 9


def visible(root):
    return {name: content for name, content in snapshot(root).items() if ".iir-" not in name}


@pytest.mark.parametrize(
    "fault", [description("{{ oops }}"), {"data/2025/activity.csv": "x"}, {"mkdocs.yml": "site_name: ["}]
)
def test_a_failed_build_leaves_the_last_pages_and_site(built, fault):
    before = snapshot(write(built, CHANGED | fault))
    refused(built, "build")
    assert snapshot(built) == before


def test_a_killed_build_leaves_them_too_and_the_next_one_works(built):
    before = snapshot(write(built, CHANGED))
    killed(built, "write_bytes", 3, "build")
    assert visible(built) == before
    killed(built, "rename", 2, "build")
    assert iir(built, "build").code == 0
    assert snapshot(built) == visible(built) and b"5,000" in snapshot(built)["site/report/3-energy/1A3c.html"]


def test_a_killed_import_or_next_leaves_the_data(report, tmp_path):
    root, table = report(RAILWAYS), write(tmp_path, OTHER) / "data/2025/emissions.csv"
    before, results = snapshot(root), figures(root)
    killed(root, "write_bytes", 2, "next")
    killed(root, "rename", 1, "import", table, "--submission", 2025)
    assert visible(root) == before and figures(root) == results


def test_only_generated_files_are_dropped_and_only_changed_ones_written(built):
    write(built, {"docs/report/mine.md": "# Mine", "site/CNAME": "example.org"})
    untouched = (built / "docs/report/3-energy/1A3c.md").stat().st_mtime_ns
    (built / "data/2025/emissions.csv").unlink()
    assert iir(built, "build").code == 0
    files = snapshot(built)
    assert {"docs/report/mine.md", "site/CNAME"} <= files.keys() and not [name for name in files if "2A1" in name]
    assert (built / "docs/report/3-energy/1A3c.md").stat().st_mtime_ns == untouched


def test_a_foreign_file_in_the_way_is_not_replaced(report):
    root = report(RAILWAYS | {"docs/report/index.md": "# Mine"})
    assert "docs/report/index.md: the build would replace this file" in refused(root, "build", "--markdown-only")
    assert snapshot(root / "docs") == {"report/index.md": b"# Mine"}


def test_a_folder_that_cannot_be_renamed_is_changed_file_by_file(built, monkeypatch):
    def busy(path, target):
        raise PermissionError(13, "in use")

    (write(built, CHANGED) / "data/2025/emissions.csv").unlink()
    expected = shutil.copytree(built, built.with_name("copy"))
    iir(expected, "build")
    monkeypatch.setattr(Path, "rename", busy)
    assert iir(built, "build").code == 0
    assert snapshot(built) == snapshot(expected)


def test_two_builds_at_once_are_refused(report):
    root = report(RAILWAYS)
    with only_writer(root):
        assert "another build" in refused(root, "build")


def test_a_cached_build_equals_a_clean_one_elsewhere_on_another_day(report):
    cached, clean = report(RAILWAYS | OTHER), report(RAILWAYS | OTHER | CHANGED)
    iir(cached, "build")
    for _ in range(2):
        assert iir(write(cached, CHANGED), "build").code == 0
    environment = {"SOURCE_DATE_EPOCH": "1000000000", "PYTHONHASHSEED": "7"}
    subprocess.run([sys.executable, "-m", "generator", "-C", clean, "build"], check=True, env=os.environ | environment)
    assert snapshot(cached) == snapshot(clean)


def test_init_overwrites_nothing(built):
    before = snapshot(built)
    assert "exists already" in refused(built, "init", ".", "--example")
    assert snapshot(built) == before


def test_an_import_killed_between_its_two_renames_is_never_read_as_empty(report, tmp_path):
    root, table = report(RAILWAYS), write(tmp_path, OTHER) / "data/2025/emissions.csv"
    iir(root, "import", table, "--submission", 2025)
    before = snapshot(root)
    killed(root, "rename", 2, "import", table, "--submission", 2025, "--replace")
    assert "Rename the folder to 'imported'" in refused(root)
    assert iir(root, "import", table, "--submission", 2025, "--replace").code == 0
    assert snapshot(root) == before
