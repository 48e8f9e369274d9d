from pytest import approx
from support import NATIONAL, edition_of, emissions, figures, iir, national, pages


def test_a_gnfr_sector_is_trimmed_after_its_categories(report):
    # The sector's 100 hold the 30 of 2.G, which hold the 12 of 2.G.4.
    table = emissions([2023], "E_Solvents,NMVOC,100", "2G,NMVOC,30", "2G4,NMVOC,12")
    root = report({"data/2025/emissions.csv": table}, '[subcategories]\n"2.G.4" = "Lubricants"')
    found = {category: value for (category, _, _), value in figures(root).items()}
    assert found == {"E_Solvents": approx(70), "2G": approx(18), "2G4": 12}
    assert figures(root, "totals") == {("NMVOC", 2023): approx(100)}


def test_a_sum_shows_no_key_where_a_member_has_a_gap(report):
    root = report({"data/2025/emissions.csv": emissions((1990, 2023), "1A1a,NOx,,5", "1A3c,NOx,NO,NO")})
    assert edition_of(root).results.total("NOx")[1990].is_missing


def test_a_pollutant_has_its_own_base_year(report):
    rows = ("1A1a,BC,50,8,4", "1A3c,BC,1,80,80", "1A1a,NOx,50,8,4")
    root = report(
        NATIONAL | {"data/2025/emissions.csv": emissions((1990, 2000, 2023), *rows)},
        "[years]\nbase_by_pollutant = { BC = 2000 }",
    )
    found = pages(root)
    assert "fell by 4.5% between 2000 and 2023" in found["2-trends/bc.md"]
    assert "fell by 92.0% between 1990 and 2023" in found["2-trends/nox.md"]
    flags = {
        row["category"]: (row["level"], row["trend"])
        for row in iir(root, "table", "key-categories").rows
        if row["pollutant"] == "BC"
    }
    assert flags == {"1A1a": ("false", "true"), "1A3c": ("true", "false")}


def test_the_notes_can_call_a_table_of_all_categories_partial(report):
    files = {"data/2025/emissions.csv": national({"1A1a": [1, 2]}), "data/2025/notes.toml": 'coverage = "partial"'}
    assert not edition_of(report(files)).results.national


def test_imported_activity_gives_way_to_own_unless_it_has_a_factor(report):
    rows = "1A3c,Diesel,TJ,,5\n1A3c,Liquid fuels,TJ,yes,6\n1A3c,Solid fuels,TJ,yes,7\n"
    files = {
        "data/2025/activity.csv": f"category,source,unit,imported,2020\n{rows}",
        "data/2025/factors.csv": "category,source,pollutant,unit,value\n1A3c,Solid fuels,NOx,t/TJ,1\n",
    }
    in_use = edition_of(report(files)).results.activity.series
    assert {series.label for series in in_use} == {"Diesel", "Solid fuels"}
