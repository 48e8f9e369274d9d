"""A row of fuel used is a comparison in its category's chapter. All figures are invented."""

import json

import pytest
from support import emissions, iir, pages, renderer_of, table_rows, words

from generator.export.assemble import assemble
from generator.render.templates import LAYOUTS
from generator.site.chart_cache import ChartCache
from generator.site.content import Content, no_progress

CHAPTER, OLD = "3-energy/1A3bi.md", "3-energy/1A3bi-fu.md"
YEARS = (1990, 2000, 2005, 2023)
ROWS = (
    "1A3bi,NOx,40,30,20,10",
    "1A3bi,SOx,4,3,2,1",
    "1A3bi,PM2.5,2,2,2,2",
    "1A3bi,PM10,2,2,2,2",
    "1A3bi(fu),NOx,38,31,21,10.4",
    "1A3bi(fu),SOx,NE,3,IE,0.9",
    "1A3bi(fu),PM2.5,2,2,1,2",
    "1A3bi(fu),PM10,2,2,1,2",
    "1A3bi(fu),Pb,NA,NA,NA,NA",
)
DATA = {"data/2025/emissions.csv": emissions(YEARS, *ROWS)}


def section(root):
    return pages(root)[CHAPTER].partition("{ #by-fuel-used }")[2].partition("\n## ")[0]


def test_the_chapter_sets_both_bases_side_by_side(report):
    root = report(DATA)
    assert OLD not in pages(root)
    text = section(root)
    head, *rows = table_rows(text, "by-fuel-used-comparison")
    assert head[2:5] == ["Sold 1990", "Used 1990", "Difference 1990"]
    assert [" ".join(row) for row in rows] == [
        "NOx kt 40 38.0 -5.00% 20 21.0 +5.00% 10 10.4 +4.00%",
        "SOx kt 4 NE – 2 IE – 1 0.9 -10.0%",
        "PM2.5, PM10 kt 2 2 0% 2 1 -50.0% 2 2 0%",
    ]
    assert "were higher for NOx (+4.0%), lower for SOx (-10.0%), and the same for PM2.5." in words(text)
    assert "SOx in 1990" in words(text)
    assert "SOx in 2005" in words(text)


def test_equal_figures_are_not_printed_twice(report):
    text = section(report({"data/2025/emissions.csv": emissions(YEARS, ROWS[0], "1A3bi(fu),NOx,40,30,20,10")}))
    assert "the same as those by fuel sold in every year" in text
    assert "|" not in text


def test_hidden_figures_give_no_difference(report):
    table = "category,pollutant,unit,confidential,1990,2023\n1A3bi,NOx,kt,yes,41.7,13.9\n1A3bi(fu),NOx,kt,,43.1,14.7\n"
    text = section(report({"data/2025/emissions.csv": table}))
    assert "They are confidential." in text
    public = "1A3bi,SOx,kt,,4,2\n1A3bi(fu),SOx,kt,,4,NE\n"
    text += section(report({"data/2025/emissions.csv": table + public}))
    assert table_rows(text, "by-fuel-used-comparison")[1][2:] == ["C"] * 6
    assert "higher" not in text
    assert "the same" not in text


def test_notes_reviews_and_recalculations_stay(report):
    entries = ("note", "methodology", "activity_data", "emission_factors", "recalculation", "improvements")
    said = {entry: f"Our {entry.replace('_', ' ')} text." for entry in (*entries, "not_estimated", "title")}
    notes = '[category."1A3bi(fu)"]\n' + "".join(f'{entry} = "{text}"\n' for entry, text in said.items())
    review = "review,id,category,finding,status,answer\nNECD 2024,7,1A3bi(fu),Explain it.,open,We will.\n"
    earlier = DATA["data/2025/emissions.csv"].replace("38,31", "38,33")
    files = {"data/2025/notes.toml": notes, "data/2025/reviews.csv": review, "data/2024/emissions.csv": earlier}
    root = report(DATA | files)
    rendered = pages(root)
    for text in (*said.values(), "We will.", "-2.0 kt (-6.1%) in 2000"):
        assert text in rendered[CHAPTER]
    assert "(3-energy/1A3bi.md#by-fuel-used)" in rendered["8-improvements.md"]
    assert not any("-fu.md" in text for text in rendered.values())
    assert "unused-note" not in iir(root, "check", "--format", "json").out


@pytest.mark.parametrize(
    "files",
    [
        {"templates/categories/1A3bi(fu).md.j2": "# Ours\n\nOur own words.\n"},
        {"templates/chapter.md.j2": '# T\n\n{% if chapter.id == "1A3bi(fu)" %}Our own words.{% endif %}\n'},
    ],
)
def test_a_teams_template_keeps_its_page(report, files):
    root = report(DATA | files)
    assert "Our own words." in pages(root)[OLD]
    assert "](1A3bi-fu.md)" in section(root)
    assert renderer_of(root).outline.forwardings == []


def test_a_row_without_a_chapter_to_go_to_keeps_its_page(report):
    assert "10.4" in pages(report({"data/2025/emissions.csv": emissions(YEARS, "1A3bi,NOx,NO,NO,NO,NO", ROWS[4])}))[OLD]


def test_an_older_layout_gets_the_comparison_once(report):
    layout = (LAYOUTS / "chapter.md.j2").read_text(encoding="utf-8").replace("render_fuel_used(chapter)", '""')
    assert pages(report(DATA | {"templates/chapter.md.j2": layout}))[CHAPTER].count("| 10.4 |") == 1


def test_the_old_path_leads_there_and_is_in_no_menu(report):
    root = report(DATA | {"docs/own.md": "# Own\n\n[Old](report/3-energy/1A3bi-fu.md#emission-trends)\n"})
    (root / "data/report.toml").write_text("format = 1\ncharts = false\n")
    (root / "mkdocs.yml").write_text((LAYOUTS.parents[1] / "store/skeleton/mkdocs.yml").read_text())
    done = iir(root, "build", "--strict")
    assert done.code == 0, done.err
    refresh = 'content="0; url=1A3bi.html#by-fuel-used"'
    assert refresh in (root / "docs/report" / OLD).read_text(encoding="utf-8")
    assert refresh in (root / "site/report/3-energy/1A3bi-fu.html").read_text(encoding="utf-8")
    assert "1A3bi-fu" not in (root / "site/report/3-energy/1A3bi.html").read_text(encoding="utf-8")
    index = json.loads((root / "site/search/search_index.json").read_text(encoding="utf-8"))
    assert not any("1A3bi-fu" in entry["location"] for entry in index["docs"])
    assert "1A3bi-fu" not in iir(root, "diff", root / "docs/report", "2025").out


def test_directory_addresses_lead_there_too(report):
    forwarding = renderer_of(report(DATA)).forwarding_pages(directory_urls=True)[OLD]
    assert "url=../1A3bi/#by-fuel-used" in forwarding


def test_diff_and_export_of_the_row_give_that_chapter(report):
    earlier = DATA["data/2025/emissions.csv"].replace("10.4", "12.6")
    root = report(DATA | {"data/2024/emissions.csv": earlier, "data/report.toml": "format = 1\ncharts = false\n"})
    assert "12.6" in iir(root, "diff", "2024", "2025", "--category", "1A3bi(fu)", "--only", "figures").out
    with ChartCache(root) as charts:
        document = assemble(Content(renderer_of(root), charts), ["1A3bi(fu)"], [], no_progress)
    assert [piece.path for piece in document.pieces] == [CHAPTER]
