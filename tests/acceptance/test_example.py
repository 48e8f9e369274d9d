"""The example against Germany's published figures."""

import re

import pytest
from pytest import approx
from support import REPOSITORY, figures, iir, shared_rows, table_rows, words

from generator.api import Report


def home(submission):
    return "2G4" if int(submission) >= 2024 else "2D3i"


def test_328_printed_emissions_agree_and_the_15_errata_do_not():
    emissions = {year: figures(REPOSITORY, "emissions", "--submission", year) for year in ("2022", "2023", "2025")}
    activity = {
        (row["submission"], row["year"]): float(row["value"])
        for row in shared_rows("figures/lubricants_mobile_activity.csv")
    }
    outcomes = []
    for row in shared_rows("figures/lubricants_mobile_emissions_printed.csv"):
        computed = emissions[row["submission"]][home(row["submission"]), row["pollutant"], int(row["year"])]
        rounding = (
            0.5 * 10 ** -len(row["printed"].split(".")[1]) + computed * 0.5 / activity[row["submission"], row["year"]]
        )
        outcomes.append((abs(computed - float(row["printed"])) <= rounding, bool(row["erratum"])))
    assert (outcomes.count((True, False)), outcomes.count((False, True)), len(outcomes)) == (328, 15, 343)


def test_the_46_printed_changes_agree_within_1_tj(example_pages):
    printed = shared_rows("figures/lubricants_mobile_recalculations_printed.csv")
    for row in printed:
        page = example_pages[int(row["submission"])][f"4-industry/{home(row['submission'])}.md"]
        head, _, _, absolute, _ = table_rows(page, "lubricants-mobile-revised-activity")
        assert float(absolute[head.index(row["year"])]) == approx(float(row["absolute_TJ"]), abs=1)
    assert len(printed) == 46


@pytest.mark.parametrize(("pollutant", "official"), [("CO", "CO"), ("TSP", "TSP"), ("SOx", "SO2")])
def test_commercial_machinery_agrees_with_the_official_figures(pollutant, official):
    years = {row["year"] for row in shared_rows("figures/1A4aii_inputs.csv") if row["series"] == "LPG"}
    rows = [
        r
        for r in shared_rows("inventories/DE_2021.csv")
        if (r["category"], r["pollutant"]) == ("1A4aii", official) and r["year"] in years
    ]
    computed = figures(REPOSITORY, "emissions", "--submission", 2021)
    assert [computed["1A4aii", pollutant, int(row["year"])] for row in rows] == approx(
        [float(row["value"]) for row in rows], rel=0.015
    )
    assert len(rows) == 13


def test_stationary_sales_of_2023():
    sales = Report(REPOSITORY).activity().query("category == '2G4' and unit == 't' and year == 2023")
    assert sales.value.sum() == 533_351


@pytest.mark.parametrize("submission", range(2020, 2026))
def test_every_submission_builds_strictly(example, submission):
    with (example / "data/report.toml").open("r+", encoding="utf-8") as settings:
        text = settings.read()
        settings.seek(0)
        settings.write("charts = false\n" + text)
    done = iir(example, "build", "--strict", "--markdown-only", "--submission", submission)
    assert done.code == 0, done.err


def test_the_newest_submission_has_all_four_categories(example_pages):
    assert {"3-energy/1A2gvii.md", "3-energy/1A4aii.md", "4-industry/2D3i.md", "4-industry/2G4.md"} <= example_pages[
        2025
    ].keys()


def test_the_move_of_the_lubricants_is_a_reallocation(example_pages):
    assert "4-industry/2G4.md" not in example_pages[2023]
    arrived, left = (words(example_pages[2024][f"4-industry/{code}.md"]) for code in ("2G4", "2D3i"))
    assert (
        "This source was reported under 2.D.3.i in submission 2023; this re-allocation does not change the total"
        in arrived
    )
    assert "The change in activity is +33 TJ (+1.9%) in 2021." in arrived
    assert "are now reported under 2.G.4" in left and "assumption" in arrived
    assert table_rows(arrived, "lubricants-mobile-revised-activity")[3][-1] == "33"  # 1,778 - 1,745


def test_only_tables_that_rest_on_unpublished_values_say_so(example_pages):
    stationary, mobile = (
        example_pages[2025]["4-industry/2G4.md"].split("## Emissions of the whole")[0].split("{ #lubricants-mobile }")
    )
    assert "Illustrative: not real" in stationary and not re.search("Illustrative:|Reconstructed in", mobile)
    assert "Reconstructed in part · Interpolated or held:" in example_pages[2021]["3-energy/1A4aii.md"]


def test_railways_from_two_plain_files(report):
    rows = [row for row in shared_rows("inventories/DE_railways.csv") if row["activity"] == "TRACTION_RAIL_DIESEL"]
    years = [name for name in rows[0] if name.isdigit()]
    units = dict.fromkeys(("NOx", "NMVOC", "SO2", "NH3", "PM2.5", "PM10", "TSP", "BC", "CO"), "kg/TJ") | dict.fromkeys(
        ("Cu", "Zn", "Ni"), "g/TJ"
    )

    def lines(kind, start):
        return "".join(
            f"1.A.3.c,Diesel oil,{start(r)},{','.join(r[y] for y in years)}\n"
            for r in rows
            if r["type"] == kind and r["pollutant"] in ("", *units)
        )

    root = report(
        {
            "data/2022/activity.csv": f"category,source,unit,{','.join(years)}\n" + lines("AD", lambda row: "TJ"),
            "data/2022/factors.csv": f"category,source,pollutant,unit,{','.join(years)}\n"
            + lines("EF", lambda r: f"{r['pollutant']},{units[r['pollutant']]}"),
        }
    )
    computed = figures(root)
    published = {r["pollutant"].replace("SO2", "SOx"): r for r in rows if r["type"] == "EM"}
    for (_, pollutant, year), value in computed.items():
        assert value * (1e3 if units.get(pollutant) == "g/TJ" else 1e6) == approx(
            float(published[pollutant][str(year)]), rel=1e-4
        )
    assert len(computed) >= 9 * len(years)
    assert iir(root, "build", "--strict", "--markdown-only").code == 0
    chapter = words((root / "docs/report/3-energy/1A3c.md").read_text(encoding="utf-8"))
    assert "NOx emissions fell by 83.4% between 1990 and 2020" in chapter  # 44,982,677 kg to 7,472,706 kg


def test_a_minor_source_does_not_lend_its_uncertainty_to_the_total(example_pages):
    listed = [row[0] for row in table_rows(example_pages[2025]["1-introduction/uncertainty.md"], "totals")]
    assert "NMVOC" in listed and "Cu" not in listed
