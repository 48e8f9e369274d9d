"""Legends, labels and colours of charts, the charts of changes, and the figures shown on hover."""

import json
from itertools import combinations

import numpy as np
import pytest
from support import CHAPTER, description, emissions, national, renderer_of, write

from generator.model.categories import Nomenclature, Role
from generator.render.chart_colours import PALETTE, REMAINDER, SECTOR_COLOURS
from generator.render.chart_layout import labelled_years, legend, time_span
from generator.review.diff.chart_kinds import differ_only_in_colour
from generator.review.diff.model import Picture

YEARS = (2020, 2021, 2022, 2023)
RECALCULATION = "8-recalculations/nox.md"
# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
SIGHT = {
    "usual": np.eye(3),
    "protan": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deutan": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
    "tritan": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
}


def page_of(root, path):
    renderer = renderer_of(root)
    return renderer.page(next(plan for plan in renderer.outline.pages if plan.path == path))


def spec_of(page, name):
    return json.loads(page.charts[f"charts/{page.path.removesuffix('.md')}-{name}.svg"])


def colours_of(page, name):
    scale = spec_of(page, name)["encoding"]["color"]["scale"]
    return dict(zip(scale["domain"], scale["range"], strict=True))


def readout(page, name):
    script = page.downloads[f"charts/{page.path.removesuffix('.md')}-{name}.js"]
    values = json.loads(script.partition("=")[2].rstrip(";\n"))
    return {label: dict(zip(values["years"], texts, strict=True)) for label, _, texts in values["rows"]}


@pytest.mark.parametrize(
    ("years", "labelled"),
    [([1990, 2022, 2023], [1990, 2023]), ([1990, 1991, 2023], [1990, 2023]), ([2022, 2023], [2022, 2023])],
)
def test_of_neighbouring_years_on_a_long_axis_one_is_labelled(years, labelled):
    assert labelled_years(years) == labelled


def test_labels_of_a_very_long_axis_keep_their_distance():
    years = list(range(1850, 2051))
    start, end = time_span(years)
    # Four digits take 31 pixels in Verdana.
    assert min(np.diff(labelled_years(years))) * 600 / (end - start) > 31


def test_a_legend_leaves_room_for_a_wider_font():
    # This name takes 150 pixels in Arial, and up to a fifth more in other fonts.
    layout = legend(["Industry", "Other stationary combustion"])
    assert layout["columnPadding"] > 30
    assert layout["columns"] * (150 + 30) <= 600
    assert legend(["W" * 44, "x"])["columns"] == legend(["煤" * 30, "x"])["columns"] == 1


def lab(colour, sight):
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    to_xyz = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
    x, y, z = np.cbrt(to_xyz @ np.clip(np.array(sight) @ linear, 0, 1) / [0.9505, 1, 1.089])
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("sight", SIGHT)
def test_all_colours_stay_apart_for_colour_blind_readers(sight):
    seen = [lab(colour, SIGHT[sight]) for colour in (*PALETTE, REMAINDER, "#FFFFFF")]
    assert min(np.linalg.norm(one - other) for one, other in combinations(seen, 2)) > 14


def test_a_sector_has_its_own_colour_whichever_others_are_drawn(tmp_path):
    assert set(SECTOR_COLOURS) == {category.code for category in Nomenclature() if category.role == Role.GNFR}
    assert sorted(SECTOR_COLOURS.values()) == sorted(PALETTE)
    rows = emissions((2022, 2023), "1A1a,NOx,5,4", "1A3bi,NOx,3,2", "1A3bi,SOx,2,1", "5C2,SOx,1,1")
    root = write(tmp_path, {"data/report.toml": "format = 1", "data/2025/emissions.csv": rows})
    nox, sox = (colours_of(page_of(root, f"2-trends/{name}.md"), "sectors-chart") for name in ("nox", "sox"))
    assert nox["Road transport"] == sox["Road transport"] != nox["Public power"] != sox["Waste"]


def with_nine_sources(report, text):
    rows = [f"1A3c,S{number},TJ,{number},{'NE' if number < 3 else number * 1000.4}" for number in range(1, 10)]
    activity = "\n".join(["category,source,unit,2022,2023", *rows])
    factors = "category,source,pollutant,unit,2022,2023\n1A3c,S9,NOx,kg/TJ,1,1\n1A3c,S8,NOx,kg/TJ,1,1\n"
    files = {"data/2025/activity.csv": activity, "data/2025/factors.csv": factors}
    return page_of(report(files | description(text)), CHAPTER)


def test_a_source_keeps_its_colour_and_an_unknown_remainder_is_not_zero(report):
    text = """{{ chart("all", "All", chapter.sources | map(attribute="activity") | list, whole=chapter.activity) }}
{{ chart("one", "One", chapter.source("S9").emission("NOx").named("Renamed")) }}"""
    page = with_nine_sources(report, text)
    colours = colours_of(page, "all")
    assert len(set(colours.values())) == 8
    assert colours_of(page, "one") == {"Renamed": colours["S9"]}
    shown = readout(page, "all")
    assert shown["S9"][2023].startswith("9,004")
    assert shown["All others"] == {2022: "3.00", 2023: "–"}


def two_submissions(tmp_path, before, after):
    files = {"data/2024/emissions.csv": national(before, YEARS), "data/2025/emissions.csv": national(after, YEARS)}
    return write(tmp_path, {"data/report.toml": "format = 1"} | files)


def test_a_recalculation_is_drawn_where_both_submissions_have_a_number(tmp_path):
    root = two_submissions(tmp_path, {"1A1a": ["NE", 200, 50, 40]}, {"1A1a": [300, 230, 50, 30]})
    page = page_of(root, RECALCULATION)
    assert readout(page, "absolute-chart") == {"NOx": {2021: "30", 2022: "0", 2023: "-10"}}
    assert [(round(bar["x"]), bar["y2"]) for bar in spec_of(page, "relative-chart")["data"]["values"]] == [
        (2021, 15),
        (2023, -25),
    ]
    assert "Not drawn: 2020, where a submission has no figure to compare\n" in page.markdown


def test_the_recalculation_of_a_short_year_is_pale(tmp_path):
    road = {"1A3bi": ["NE", 50, 50, 50]}
    root = two_submissions(tmp_path, {"1A1a": [10, 10, 10, 10]} | road, {"1A1a": [12, 13, 10, 10]} | road)
    page = page_of(root, RECALCULATION)
    assert [bar.get("pale") for bar in spec_of(page, "relative-chart")["data"]["values"]] == [True, None]
    assert "Drawn pale: 2020 (" in page.markdown


def test_no_chart_without_a_change(tmp_path):
    same = {"1A1a": [300, 230, 50, 30]}
    assert not page_of(two_submissions(tmp_path, same, same), RECALCULATION).charts


def test_the_summary_leaves_out_a_year_that_lacks_a_large_source(tmp_path):
    figures = {"1A1a": [100, 90, 60, 30], "1A3bi": [100, 60, 40, "NE"]}
    page = page_of(two_submissions(tmp_path, figures, figures), "index.md")
    points = spec_of(page, "changes-chart")["data"]["values"]
    assert {point["x"]: point["y"] for point in points} == {2020: 0, 2021: -25, 2022: -50}
    assert readout(page, "changes-chart")["NOx (2020)"][2022] == "-50.0%"


def test_a_hidden_total_is_in_no_chart(tmp_path):
    files = {"data/report.toml": "format = 1"}
    for submission, cells in ((2024, "811,733"), (2025, "877,655")):
        table = f"category,pollutant,unit,confidential,2022,2023\n1A1a,NOx,kt,yes,{cells}\n"
        files[f"data/{submission}/emissions.csv"] = table
    for page in renderer_of(write(tmp_path, files)).all_pages():
        assert not page.charts, page.path


def test_a_teams_chart_keeps_a_name_that_the_layout_also_has(tmp_path):
    root = two_submissions(tmp_path, {"1A1a": [9, 8, 7, 6]}, {"1A1a": [9, 8, 7, 5]})
    own = '{% block introduction %}{{ chart("changes-chart", "Ours", report.pollutant("NOx").total) }}{% endblock %}'
    write(root, {"templates/pages/summary.md.j2": '{% extends "builtin/pages/summary.md.j2" %}' + own})
    assert len(page_of(root, "index.md").charts) == 2


def test_other_colours_alone_are_no_change(tmp_path):
    root = two_submissions(tmp_path, {"1A1a": [9, 8, 7, 6]}, {"1A1a": [9, 8, 7, 5]})
    spec = page_of(root, "index.md").charts["charts/index-changes-chart.svg"]
    assert PALETTE[0] in spec
    assert differ_only_in_colour(Picture(spec=spec), Picture(spec=spec.replace(PALETTE[0], PALETTE[1])))
    assert not differ_only_in_colour(Picture(spec=spec), Picture(spec=spec.replace('"y":0.0', '"y":1.0')))
