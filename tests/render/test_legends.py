"""What stands under a table, and what a chapter says only once. All figures are invented."""

from checker.check import check_report
from support import CHAPTER, emissions, pages, table_rows, words

YEARS = (1990, 2023)


def checked(root, path=CHAPTER):
    markdown = pages(root)[path]
    assert [str(fault) for fault in check_report(root, {path: markdown}).faults] == []
    return markdown


def is_noticed(root, markdown, true, false):
    assert true in markdown
    return bool(check_report(root, {CHAPTER: markdown.replace(true, false)}).faults)


def test_legends_are_parted_by_a_dot_and_have_no_full_stop(report):
    rows = ("1A3c,NOx,9,8", "1A3c,As,NE,NE", "1A3c,Cr,NE,NE", "1A3c,Zn,NE,NE", "1A3c,Hg,NA,NA")
    root = report({"data/2025/emissions.csv": emissions(YEARS, *rows)})
    markdown = checked(root)
    assert "\nNE (not estimated): As, Cr, Zn · NA (not applicable): Hg [Download" in markdown
    assert is_noticed(root, markdown, "applicable): Hg", "applicable): Zn")


def test_a_workbooks_remark_is_a_legend_of_the_activity_table(report):
    remark = "The figure counts all trains. It is rough"
    head = "category,source,unit,imported,note,1990,2023"
    activity = f"{head}\n1A3c,Trains,unit not stated,yes,{remark},5,6"
    root = report({"data/2025/activity.csv": activity, "data/2025/emissions.csv": emissions(YEARS, "1A3c,NOx,9,8")})
    markdown = checked(root)
    assert f"|\n\nRemark in the reporting table: “{remark}” [Download" in markdown
    assert markdown.count(remark) == 1
    assert is_noticed(root, markdown, "all trains", "all ships")


def test_a_fall_and_a_rise_with_one_cause_give_it_once(report):
    activity = "category,source,unit,1990,2023\n1A3c,Diesel,TJ,100,101"
    rows = emissions(YEARS, "1A3c,NOx,90,45", "1A3c,NMVOC,10,4", "1A3c,SOx,10,17")
    root = report({"data/2025/activity.csv": activity, "data/2025/emissions.csv": rows})
    markdown = checked(root)
    assert (
        "emissions fell for NMVOC (-60.0%), and rose for SOx (+70.0%), "
        "in each case mainly due to the implied emission factor."
    ) in words(markdown)
    assert is_noticed(root, markdown, "and rose for", "and fell for")
    assert is_noticed(root, markdown, "case mainly due to the implied emission factor", "case in line with activity")


def test_a_category_whose_parts_have_all_its_rows_has_no_section_of_its_own(report):
    head = "category,source,part,pollutant,unit,1990,2023"
    rows = [head, "1A3c,Engines,exhaust,NOx,kt,9,8", "1A3c,Brakes,wear,TSP,kt,2,1"]
    template = '{% extends "chapter.md.j2" %}{% block faq %}See {{ ref("emissions") }}.{% endblock %}'
    files = {"data/2025/emissions.csv": "\n".join(rows), "templates/categories/1A3c.md.j2": template}
    text = words(pages(report(files))[CHAPTER])
    assert "Emissions of the whole category" not in text and "From one part alone" not in text
    assert "See Table 1 and Table 2." in text


def test_the_table_of_one_year_has_a_row_for_each_amount(report):
    factors = {"Pb": 4000, "Cd": 3000, "Cr": 2000, "Cu": 1000, "Ni": 1000}
    rows = [f"1A3c,Diesel,{name},g/TJ,{factor}" for name, factor in factors.items()]
    files = {}
    for submission, last in ((2024, 1000), (2025, 1500)):
        files[f"data/{submission}/activity.csv"] = f"category,source,unit,1990,2022\n1A3c,Diesel,TJ,900,{last}"
        files[f"data/{submission}/factors.csv"] = "\n".join(["category,source,pollutant,unit,value", *rows])
    markdown = checked(report(files))
    shown = {row[0]: float(row[2]) for row in table_rows(markdown, "revised-emissions")[1:]}
    assert shown == {"Pb": 6, "Cd": 4.5, "Cr": 3, "Cu, Ni": 1.5}
    assert "Same percentages" not in markdown


def test_fuel_used_lists_a_key_only_where_it_differs_from_fuel_sold(report):
    rows = ["1A3bi,NOx,9,8", "1A3bi(fu),NOx,8,7", "1A3bi,As,NE,NE", "1A3bi(fu),As,NE,NE"]

    def text(*more):
        root = report({"data/2025/emissions.csv": emissions(YEARS, *rows, *more)})
        return words(checked(root, "3-energy/1A3bi.md"))

    assert "Completeness" not in text()
    early = text("1A3bi,Zn,2,1", "1A3bi(fu),Zn,NE,1").partition("Completeness, where it differs from fuel sold")[2]
    assert "Not estimated (NE): Zn in 1990." in early and "As" not in early
    assert "Not estimated (NE): As and Zn." in text("1A3bi,Zn,2,1", "1A3bi(fu),Zn,NE,NE")
    other = text("1A3bi,Zn,2,1", "1A3bi(fu),Zn,IE,IE")
    assert "Included elsewhere (IE): Zn." in other and "Not estimated (NE)" not in other
