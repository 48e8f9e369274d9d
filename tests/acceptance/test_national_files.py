"""Real official files, read here independently and compared with what the product makes of them."""

import json
import shutil

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook
from support import figures, iir, pages, refused, shared, shared_rows, table_rows

from generator.model.pollutants import POLLUTANTS

STATEMENTS = {151: "ADJUSTMENTS", 152: "COMPLIANCE_CLRTAP", 153: "ADJUSTMENTS_NECD", 154: "COMPLIANCE_NECD"}
TOTAL_ROW = 141


def cells_of(path):
    """By year, row and column, at the addresses of the official template."""
    rows = {int(row["template_row"]) for row in shared_rows("inventories/annex1_rows.csv")} | {TOTAL_ROW, *STATEMENTS}
    book = CalamineWorkbook.from_path(str(path))
    sheets = {
        int(name): book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for name in book.sheet_names
        if name.isdigit()
    }
    found = {
        (year, row, column): sheet[row - 1][column]
        for year, sheet in sheets.items()
        for row in rows
        for column in (*range(4, 30), *range(31, 37))
    }
    return {place: value for place, value in found.items() if value != ""}


def imported(tmp_path, country, *submissions):
    iir(tmp_path, "init", country, "--country", country)
    for year, paths in submissions:
        done = iir(tmp_path / country, "import", *paths, "--submission", year)
        assert done.code == 0, done.err
    return tmp_path / country


# One whole site with its charts is enough, and Brussels' is the quicker.
@pytest.mark.parametrize(("country", "year", "whole_site"), [("CH", 2023, False), ("BEB", 2021, True)])
def test_a_workbook_survives_import_build_and_export(tmp_path, country, year, whole_site):
    workbook = shared(f"inventories/{country}_{year}.xlsx")
    root, cells = imported(tmp_path, country, (year, [workbook])), cells_of(workbook)
    codes = {int(row["template_row"]): row["nfr"] for row in shared_rows("inventories/annex1_rows.csv")} | STATEMENTS
    pollutants = dict(enumerate(POLLUTANTS, 4))
    assert figures(root) == {
        (codes[r], pollutants[c], y): v for (y, r, c), v in cells.items() if r in codes and c in pollutants
    }
    totals = figures(root, "totals")
    for (sheet, row, column), value in cells.items():
        if row == TOTAL_ROW and column in pollutants and isinstance(value, float):
            total = totals[pollutants[column], sheet]
            assert value == (0 if isinstance(total, str) else approx(total, rel=1e-9))
    activity = [
        v
        for (_, r, c), v in cells.items()
        if r in codes and c > 30 and len(str(v)) < 25 and (isinstance(v, float) or v.isupper())
    ]
    assert sorted(map(str, figures(root, "activity").values())) == sorted(map(str, activity))

    if not whole_site:
        settings = root / "data/report.toml"
        settings.write_text("charts = false\n" + settings.read_text(encoding="utf-8"), encoding="utf-8")
    done = iir(root, "build", "--strict", *([] if whole_site else ["--markdown-only"]))
    assert done.code == 0, done.err

    assert iir(root, "export", "annex1", "--template", workbook, "--output", tmp_path / "out.xlsx").code == 0
    exported = cells_of(tmp_path / "out.xlsx")
    differing = {place for place in cells.keys() | exported.keys() if cells.get(place) != exported.get(place)}
    # Prose in an activity cell is not imported, and a total of keys is a key.
    assert all(
        (isinstance(cells[place], str) and place[2] > 30)
        or (place[1] == TOTAL_ROW and not isinstance(exported[place], float))
        for place in differing
    )
    again = imported(tmp_path / "again", country, (year, [tmp_path / "out.xlsx"]))
    assert [figures(again, table) for table in ("emissions", "activity")] == [
        figures(root, table) for table in ("emissions", "activity")
    ]


def test_one_changed_input_changes_only_its_cell_and_its_totals(swiss, tmp_path):
    workbook, root = shared("inventories/CH_2023.xlsx"), shutil.copytree(swiss, tmp_path / "ch")
    table = root / "data/2023/imported/CH_2023/emissions.csv"
    head, first, *rest = table.read_text(encoding="utf-8-sig").splitlines()
    start, _, value = first.rpartition(",")
    table.write_text("\n".join([head, f"{start},{float(value) + 1}", *rest]), encoding="utf-8")
    iir(root, "export", "annex1", "--template", workbook, "--output", tmp_path / "out.xlsx")
    before, after = cells_of(workbook), cells_of(tmp_path / "out.xlsx")
    changes = {
        place: after[place] - value
        for place, value in before.items()
        if isinstance(value, float) and after[place] != value
    }
    assert changes == approx({(2021, 14, 4): 1, (2021, TOTAL_ROW, 4): 1, (2021, 152, 4): 1})


def test_swiss_units_that_stand_among_other_words(swiss):
    units = {row["category"]: row["unit"] for row in iir(swiss, "table", "activity").rows if row["unit"] != "TJ"}
    assert (units["1A2f"], units["1A3bvi"]) == ("Mt", "1000000 km")


def test_the_blank_template_of_projections_is_refused_as_such(report):
    error = refused(report({}), "import", shared("inventories/annex_IV_template.xlsx"), "--submission", 2025)
    assert "projections (Annex IV)" in error and error.count("error:") == 1


def test_swiss_key_categories_of_nox(swiss):
    rows = [row for row in iir(swiss, "table", "key-categories").rows if row["pollutant"] == "NOx"]
    assert sum(row["level"] == "true" for row in rows) == 10
    assert [row["category"] for row in rows if row["trend"] == "true"] == [
        "1A2f",
        "1A2gvii",
        "1A3bi",
        "1A3biii",
        "1A4bi",
    ]


def test_the_swiss_check_is_grouped_and_has_no_rounding_noise(swiss):
    findings = json.loads(iir(swiss, "check", "--format", "json").out)
    # A category may break in several years, and each break is a matter of its own.
    others = [finding for finding in findings if finding["rule"] not in ("step", "spike")]
    assert len({(finding["rule"], finding["category"] or finding["place"]) for finding in others}) == len(others)
    unexplained = [finding for finding in findings if finding["rule"] == "ne-without-reason"]
    assert len(unexplained) == 58 and len({finding["rank"] for finding in unexplained}) <= 6
    assert "error" not in {finding["severity"] for finding in findings}
    cells = cells_of(shared("inventories/CH_2023.xlsx"))
    pairs = [(v, cells[y, r, c + 1]) for (y, r, c), v in cells.items() if c in (8, 9) and r <= 140]
    real = sum(isinstance(a, float) and isinstance(b, float) and a > b * 1.000001 for a, b in pairs)
    assert sum(len(finding["years"]) for finding in findings if finding["rule"] == "particle-order") == real


def webdab(pattern):
    return sorted(shared("inventories/webdab").glob(pattern))


def test_germanys_printed_sox_recalculation(tmp_path):
    root = imported(tmp_path, "DE", (2023, webdab("gnfr_2023_*")), (2024, webdab("gnfr_2024_*")))
    page = pages(root)["8-recalculations/sox.md"]
    assert table_rows(page, "base-year")[1][:5] == ["National total", "5,464.11", "5,459.96", "-4.15", "-0.08%"]
    assert table_rows(page, "last-year")[1][1:3] == ["254.47", "250.36"]


def test_germany_2015_to_2021_by_category_and_against_sectors(tmp_path):
    submissions = (2015, webdab("nfr_2015_*")), (2021, [shared("inventories/DE_2021.csv")])
    root = imported(tmp_path, "DE", *submissions, (2023, webdab("gnfr_2023_*")))
    found = pages(root, 2021)
    row = next(
        row for row in table_rows(found["8-recalculations/nox.md"], "last-year") if row[0].startswith("1.A.4.a ii")
    )
    assert row[1:3] == ["14.26", "8.93"]
    exact = [
        r
        for r in iir(root, "table", "recalculations", "--submission", 2021).rows
        if (r["category"], r["pollutant"], r["year"]) == ("1A4aii", "NOx", "2013")
    ]
    assert (float(exact[0]["previous"]), float(exact[0]["current"])) == approx((14.256, 8.933), abs=5e-4)
    assert "Only submission 2021 has 2014–2019" in found["8-recalculations/index.md"]
    assert "compared by sector and not by category" in pages(root)["8-recalculations/index.md"]
