"""What was released keeps working: a stored report folder, and all that its templates could reach.

format-1/report was made with commit 22abb60 (init, import, next), and its templates/wording.md.j2 is a copy of all
that commit's macros. format-1/expected holds what that commit gave for it. Neither is ever renewed.
"""

import shutil
from collections.abc import Mapping
from pathlib import Path

import pytest
from jinja2 import Undefined, nodes
from support import REPOSITORY, iir, pages, renderer_of, write

from generator.model.errors import ReportError

FORMAT_1 = Path(__file__).parent / "format-1"
EXPECTED = FORMAT_1 / "expected"
WORDING = "templates/wording.md.j2"


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(FORMAT_1 / "report", tmp_path / "report")


@pytest.mark.parametrize("wording", ["copied", "built-in"])
def test_it_builds_strictly_and_keeps_every_page(stored, wording):
    if wording == "built-in":
        (stored / WORDING).unlink()
    done = iir(stored, "build", "--strict")
    assert done.code == 0, done.err
    for page in (EXPECTED / "pages.txt").read_text().split():
        assert (stored / "site" / page).is_file(), page
    # 750 TJ and 900 TJ, each at 240 kg/TJ.
    chapter = (stored / "docs/report/3-energy/1A5b.md").read_text(encoding="utf-8")
    assert "In 2023, aircraft emitted 0.18\xa0kt, less than in 1990" in chapter


@pytest.mark.parametrize("table", sorted(path.stem for path in EXPECTED.glob("*.csv")))
def test_it_gives_the_same_tables(stored, table):
    assert iir(stored, "table", table).out == (EXPECTED / f"{table}.csv").read_text()


@pytest.mark.parametrize(
    ("case", "page", "expected"),
    [
        ("nr-base-year", "2-trends/pm25.md", "The base year is 2000, because"),
        ("nr-base-year", "2-trends/pm25.md", "† Does not cover the same sources"),
        # 660 kg/TJ in 1990, and 944 in 2019.
        ("fuel-switch", "3-energy/1A4aii.md", "activity fell by 10.0% and the implied emission factor rose by 43.1%"),
        ("withdrawn-as-recalculated", "6-waste/5C2.md", "Estimates of NO<sub>x</sub> have been withdrawn."),
    ],
)
def test_the_released_macros_say_what_is_true_of_messy_data(tmp_path, case, page, expected):
    root = shutil.copytree(REPOSITORY / "tests/cases/sentences" / case, tmp_path / case)
    write(root, {WORDING: (FORMAT_1 / "report" / WORDING).read_bytes()})
    assert expected in pages(root)[page]


def test_every_released_macro_is_built_in_and_takes_the_same_arguments(stored):
    released = (stored / WORDING).read_text(encoding="utf-8")
    (stored / WORDING).unlink()
    environment = environment_of(stored)
    for macro in environment.parse(released).find_all(nodes.Macro):
        arguments = tuple(argument.name for argument in macro.args)
        assert getattr(environment.globals["say"], macro.name).arguments[: len(arguments)] == arguments


def test_templates_reach_every_released_name(stored):
    environment = environment_of(stored)
    starts = starting_points(environment.globals["report"])
    for line in (EXPECTED / "template-names.txt").read_text().splitlines():
        route, names = line.split(": ")
        start, *steps = route.split(".")
        views = list(views_in(starts[start]))
        for step in steps:
            views = list(views_in([read(environment, view, step) for view in views]))
            views = [view for view in views if type(view) is type(views[0])]
        for name in names.split():
            assert not isinstance(read(environment, views[0], name), Undefined), f"{route}.{name}"


def environment_of(root):
    renderer = renderer_of(root)
    renderer.title("home")
    return renderer.engine.environment


def starting_points(report):
    chapters = [subject for chapter in report.chapters for subject in (chapter, *chapter.parts)]
    nox, power = report.pollutant("NOx"), report.category("1A1a").emission("NOx")
    return {
        "report": report,
        "chapter": chapters,
        "series": power,
        "figure": power.latest,
        "change": power.change(),
        "drivers": report.category("1A5b").discussion.drivers("NOx"),
        "key use": report.category("5C2").uses_of("NE"),
        "mover": nox.movers("down"),
        "recalculation row": nox.recalculation_rows(2022),
        "work": report.work("balance"),
    }


def read(environment, view, name):
    try:
        return environment.getattr(view, name)
    except ReportError:
        return None


def views_in(value):
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple):
        for item in value:
            yield from views_in(item)
    elif type(value).__module__.startswith("generator.") and not isinstance(value, str):
        yield value
