"""Chapter 9 on projections of every shape. The figures are invented, and the results worked out by hand.

The limit of NOx from 2030 is half of 40 + 10 + 50 + 1 = 101 kt, and the inventory ends in 2022 with 79 kt.
"""

import json

import pytest
from checker.projected_reports import INVENTORY, NECD, projected_twice, projected_with_adjustments, submission
from checker.projected_reports import report as files_of
from support import iir, renderer_of, table_rows, words, write

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.render.renderer import Renderer
from generator.review.rules.outlook import unread_earlier_projections

PAGE = "9-projection-results.md"
NOX = {"NOx": INVENTORY["NOx"]}
WHOLE = ["1A1a,20", "1A2a,9", "1A3bi,23", "3B1a,2", "3Da1,6", "5C2,1"]


def projecting(rows, inventory=NOX, settings=NECD, **others):
    return files_of(submission(2024, inventory, {"WM,NOx": rows, **others}, ahead="2030"), settings=settings)


def page_of(renderer, path=PAGE):
    return renderer.page(next(plan for plan in renderer.outline.pages if plan.path == path))


def chapter(tmp_path, files, path=PAGE):
    return words(page_of(renderer_of(write(tmp_path, files)), path).markdown.replace("\xa0", " "))


@pytest.mark.parametrize("rows", [None, ["1A1a,NE", "1A3bi,NE"], ["total,0", "1A1a,NE"]])
def test_there_is_no_page_without_a_projected_number(tmp_path, rows):
    files = projecting(rows) if rows else files_of(submission(2024, NOX))
    assert renderer_of(write(tmp_path, files)).outline.path("projection-results") is None


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (WHOLE, ["at 53.00 kt in 2030, which is 2.50 kt above the limit of 50.50 kt"]),
        (["1A1,20", "1A2,9", "1A3b,23", "3B,2", "3D,6", "5,1"], ["at 53.00 kt", "1.A.3.b Road transport (-9.00 kt)"]),
        (["1,52", "3,8", "5,1"], ["at 53.00 kt", "approximation", "all of 3 Agriculture is left out"]),
        (
            ["A_PublicPower,20", "B_Industry,9", "F_RoadTransport,23", "K_AgriLivestock,2", "L_AgriOther,6"],
            ["at 52.00 kt", "all of Livestock and Other agriculture is left out"],
        ),
        (["total,61"], ["fall by 22.8%", "No gap", "cannot be taken out of the projection"]),
        (["1A1a,28", "1A2a,9", "1A3bi,23", "3B1a,IE", "3Da1,IE", "5C2,1"], ["cannot be taken out of the projection"]),
        # Farming does not count, so its lack shortens the emissions and not the compliance total.
        (["1A1a,20", "1A2a,9", "1A3bi,23", "3B1a,NE", "3Da1,NE", "5C2,1"], ["no change is derived", "at 53.00 kt"]),
        # The sum formula of a workbook stands for no empty row.
        (["total,29", "1A1a,20", "1A2a,9"], ["no change is derived", "lacks too much"]),
        ([*WHOLE, "2B2,10"], ["cannot be compared with 2022", "no figure in 2005"]),
    ],
)
def test_projections_of_any_detail(tmp_path, rows, expected):
    text = chapter(tmp_path, projecting(rows))
    assert [part for part in expected if part not in text] == []
    assert ("approximation" in text) == any("left out" in part for part in expected)


@pytest.mark.parametrize(("lacking", "is_short"), [(5, False), (5.01, True)])
def test_a_sum_is_short_beyond_five_percent(tmp_path, lacking, is_short):
    inventory = {"NOx": [f"1A1a,200,100,{100 - lacking}", f"5C2,1,1,{lacking}"]}
    text = chapter(tmp_path, projecting(["1A1a,50", "5C2,NE"], inventory))
    assert ("projected to fall" in text) != is_short
    assert ("would be met" in text) != is_short


def test_the_chart_has_the_past_both_scenarios_and_the_limits(tmp_path):
    page = page_of(renderer_of(write(tmp_path, projected_twice())))
    spec = json.loads(page.charts["charts/9-projection-results-nox-necd-chart.svg"])
    lines = [[(point["x"], point["y"]) for point in layer["data"]["values"]] for layer in spec["layer"]]
    assert [(2005, 101), (2021, 75), (2022, 70)] in lines
    assert [(2025, 64), (2030, 54), (2040, 34)] in lines
    assert [(2025, 62), (2030, 45), (2040, 26)] in lines
    assert [(2019.5, 80.8), (2029.5, 80.8), (2029.5, 50.5), (2040.5, 50.5)] in lines
    assert [(2025, 65.65)] in lines


def test_the_last_projections_are_the_nearest_that_differ_or_those_compared_with(tmp_path):
    def made(year, power):
        return submission(year, NOX, {"WM,NOx": [f"1A1a,{power}", *WHOLE[1:]]}, ahead="2030")

    write(tmp_path, files_of(made(2024, 30), made(2025, 25), made(2026, 25), made(2027, 20), made(2028, 20)))
    text = words(page_of(renderer_of(tmp_path)).markdown)
    assert "projections of submission 2027, which this submission carries over" in text
    assert "5.00\xa0kt (7.6%) below the projection of submission 2025" in text
    text = words(page_of(Renderer(Edition(Workspace(tmp_path), against=2024))).markdown)
    assert "10.0\xa0kt (14.1%) below the projection of submission 2024" in text


def test_older_projections_with_an_error_are_named(tmp_path):
    older = submission(2023, NOX, {"WM,NOx": ["1A1a,5", "1A1a,6"]}, ahead="2030")
    write(tmp_path, projecting(WHOLE) | older)
    (finding,) = unread_earlier_projections(renderer_of(tmp_path).outline.outlook)
    assert "cannot compare with the projections of submission 2023: this row is given twice" in finding.message


def test_what_the_inventory_hides_is_hidden_in_every_scenario(tmp_path):
    rows = ["1A1a,20", "1A2a,9", "1A3bi,23", "3B1a,2.345", "3Da1,6", "5C2,1"]
    files = projecting(rows)
    files["data/2024/notes.toml"] += '[[hide]]\ncategory = "3.B"\n'
    page = page_of(renderer_of(write(tmp_path, files)))
    assert ["Livestock", "C", "C", "C"] in table_rows(page.markdown, "nox-sectors")
    everything = " ".join([page.markdown, *page.downloads.values(), *page.charts.values()])
    assert "2.345" not in everything
    # The total less the compliance total would be the sum of 3.B and 3.D.
    assert "61.3" in page.markdown
    assert "53" not in everything


def test_a_mark_in_the_last_projections_hides_their_total_if_it_is_the_only_figure(tmp_path):
    inventory = {"NOx": ["1A1a,40,30,28"]}
    older = submission(2023, inventory, {"WM,NOx": ["1A1a,17.77,yes"]}, ahead="2030,confidential")
    text = chapter(tmp_path, projecting(["1A1a,20"], inventory) | older)
    assert "17.8" not in text
    assert "2.23" not in text


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("nox.gap(2030).missed and nox.gap(2030).excess == 2.5", True),
        ("nox.gap(2030).without_adjustments.missed", True),
        ("nox.change(2030).direction == 'down' and nox.total(2030) == 61", True),
        ("nox.moves(2030).falls[0].change == -9", True),
        ("nox.gap(2030).met", False),
        ("nox.gap(2035).met or nox.gap(2035).missed or nox.gap_to_level().met", False),
        ("nox.gap(2030, regime='CLRTAP').met", False),
        # WAM is short.
        ("nox.gap(2030, 'WAM').met", False),
        ("nox.total(2030, 'WAM') < nox.total(2030)", False),
        ("nox.total(2030) > nox.total(2030, 'WAM')", False),
        ("nox.effect(2030).direction == 'down'", False),
        ("nox.revision(2030).direction == 'same'", False),
        ("report.projections.pollutant('SOx').total(2030) < 5", False),
    ],
)
def test_claims_in_the_teams_own_page(tmp_path, condition, holds):
    files = projecting(WHOLE, **{"WAM,NOx": ["1A1a,18", "1A3bi,NE"]})
    template = f'{{% set nox = report.projections.pollutant("NOx") %}}{{{{ claim("So it is.", {condition}) }}}}'
    text = chapter(tmp_path, files | {"templates/pages/projections.md.j2": template}, "9-projections.md")
    assert ("<mark>" not in text) == holds


def test_a_claim_fails_in_a_submission_without_projections(tmp_path):
    template = '{{ claim("Met.", report.projections.pollutant("NOx").gap(2030).met) }}'
    files = files_of(submission(2024, NOX)) | {"templates/pages/projections.md.j2": template}
    assert "<mark>Met.</mark>" in chapter(tmp_path, files, "9-projections.md")


def test_the_summary_states_a_projected_miss(tmp_path):
    assert "the projections exceed the limit for NOx (WM in 2030)." in chapter(tmp_path, projecting(WHOLE), "index.md")


def test_the_table_of_compliance_has_the_projected_years(tmp_path):
    done = iir(write(tmp_path, projected_with_adjustments()), "table", "compliance")
    assert "WM of NOx for 2025 has no verdict, because no adjustment is projected" in done.err
    rows = done.rows
    found = {(row["regime"], row["pollutant"], row["year"]): row for row in rows if row["scenario"] == "WM"}
    row = found["NECD", "NOx", "2030"]
    assert [float(row[name]) for name in ("total", "base", "commitment", "limit")] == [45, 91, 50, 45.5]
    assert row["met"] == "true"
    assert found["CLRTAP", "NOx", "2025"]["met"] == "false"
    # The first lacks its adjustment, and the second its fuel used.
    for key in (("NECD", "NOx", "2025"), ("NECD", "NH3", "2030")):
        assert (found[key]["total"], found[key]["met"]) == ("", "")


def test_a_short_compliance_total_is_marked_as_such(tmp_path):
    # Road transport, the largest source, is not projected.
    renderer = renderer_of(write(tmp_path, projecting([row for row in WHOLE if not row.startswith("1A3bi")])))
    page_of(renderer)
    gap = renderer.engine.environment.globals["report"].projections.pollutant("NOx").gap(2030)
    assert (gap.total.number, gap.total.is_short) == (30, True)
