"""A chapter's tables print each row once. All figures are invented."""

import csv

import pytest
from support import CHAPTER, description, renderer_of, table_rows, words

ACTIVITY = "category,source,unit,1990,2000,2023\n1A3c,Diesel,TJ,1000,900,800\n1A3c,Biodiesel,TJ,10,20,40\n"
WHOLE = "{{ say.whole_emissions_table(chapter) }}"


def chapter(root):
    renderer = renderer_of(root)
    return renderer.page(next(plan for plan in renderer.outline.pages if plan.path == CHAPTER))


def asked_for(report, call, files, settings=""):
    """The chapter with nothing but this in it."""
    template = {"templates/categories/1A3c.md.j2": f"# Railways\n\n{call}\n"}
    return chapter(report(template | {f"data/2025/{name}": text for name, text in files.items()}, settings))


def emissions_page(report, *rows, more="", settings=""):
    table = f"category,pollutant,unit,1990,2000,2023{more}\n" + "".join(f"1A3c,{row}\n" for row in rows)
    return asked_for(report, "{{ say.emissions_table(chapter) }}", {"emissions.csv": table}, settings)


def factors_page(report, *rows):
    table = "category,source,pollutant,unit,1990,2000,2023\n" + "".join(f"1A3c,{row}\n" for row in rows)
    call = "{{ say.annual_factors_table(chapter) }}\n{{ say.constant_factors_tables(chapter) }}"
    return asked_for(report, call, {"activity.csv": ACTIVITY, "factors.csv": table})


def labels(page, name):
    return [row[0] for row in table_rows(page.markdown, name)[1:]]


def download(page, name):
    return list(csv.reader(page.downloads[f"tables/3-energy/1A3c-{name}.csv"].lstrip("\ufeff").splitlines()))


def test_equal_pollutants_share_a_row_and_keys_a_line_but_the_download_has_all(report):
    rows = ["PM2.5,kt,0.03,0.02,0.01", "PM10,kt,0.03,0.02,0.01", "BC,kt,NE,NE,NE", "Pb,t,NA,NA,NA", "Cd,t,NO,NA,NA"]
    page = emissions_page(report, *rows, "Hg,t,,NO,NO")
    assert "Emissions, in t" in page.markdown
    assert table_rows(page.markdown, "emissions")[1:] == [["PM2.5, PM10 (each)", "30", "20", "10"]]
    assert (
        "NE (not estimated): BC · NO (not occurring) in 2000 and 2023: Hg · "
        "NO (not occurring) in 1990, NA (not applicable) in 2000 and 2023: Cd · NA (not applicable): Pb Download"
    ) in words(page.markdown)
    assert download(page, "emissions")[:4] == [
        ["Pollutant", "Unit", "1990", "2000", "2023"],
        ["PM2.5", "kt", "0.03", "0.02", "0.01"],
        ["PM10", "kt", "0.03", "0.02", "0.01"],
        ["BC", "kt", "NE", "NE", "NE"],
    ]


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param(["PM2.5,kt,3,2.0001,1,,", "PM10,kt,3,2.0002,1,,"], id="in a year and a digit not shown"),
        pytest.param(["PM2.5,kt,3,NO,1,,", "PM10,kt,3,NE,1,,"], id="in a key"),
        pytest.param(["PM2.5,kt,3,0,1,,", "PM10,kt,3,,1,,"], id="zero and a gap"),
        pytest.param(["PM2.5,kt,3,2,1,illustrative,", "PM10,kt,3,2,1,,"], id="in a mark"),
        pytest.param(["PM2.5,kt,3,2,1,,yes", "PM10,kt,3,2,1,,yes"], id="hidden"),
        pytest.param(["PM2.5,kt,3,C,1,,", "PM10,kt,3,C,1,,"], id="with a typed C"),
    ],
)
def test_rows_that_only_look_alike_stay_apart(report, rows):
    page = emissions_page(report, *rows, more=",origin,confidential", settings="[years]\ntables = [1990]")
    assert labels(page, "emissions") == ["PM2.5", "PM10"]


def test_sources_with_the_same_annual_factors_share_a_block(report):
    rows = [f"{fuel},{code},kg/TJ,90,60,30" for fuel in ("Diesel", "Biodiesel") for code in ("PM10", "TSP")]
    page = factors_page(report, *rows, "Diesel,CO,kg/TJ,9,8,7", "Biodiesel,CO,kg/TJ,9,8,7")
    assert labels(page, "factors") == ["Diesel; Biodiesel", "PM10, TSP", "CO"]
    assert [row[0] for row in download(page, "factors")[1:]] == [
        *["Diesel", "PM10", "TSP", "CO"],
        *["Biodiesel", "PM10", "TSP", "CO"],
    ]


def test_a_source_that_lacks_a_factor_keeps_its_own_block(report):
    rows = [
        "Diesel,NOx,kg/TJ,9,8,7",
        "Biodiesel,NOx,kg/TJ,9,8,7",
        "Diesel,CO,kg/TJ,3,2,1",
        "Biodiesel,CO,kg/TJ,NE,NE,NE",
    ]
    page = factors_page(report, *rows)
    assert labels(page, "factors") == ["Diesel", "NOx", "CO", "Biodiesel", "NOx"]
    assert "NE (not estimated): CO from “Biodiesel” [Download" in page.markdown


def test_constant_factors_merge_columns_and_rows_and_leave_out_a_column_of_keys(report):
    factors = {"Pb": 0.0002, "Cd": 0.0002, "Hg": "NA", "Cu": 5}
    rows = [f"{fuel},{code},g/TJ,{x},{x},{x}" for fuel in ("Diesel", "Biodiesel") for code, x in factors.items()]
    page = factors_page(report, *rows)
    assert table_rows(page.markdown, "factors-metals") == [
        ["Source", "Pb, Cd", "Cu"],
        ["Unit", "mg/TJ", "g/TJ"],
        ["Diesel; Biodiesel", "0.2", "5"],
    ]
    assert "NA (not applicable): Hg [Download" in page.markdown
    assert download(page, "factors-metals")[1:3] == [["Unit", *["g/TJ"] * 4], ["Diesel", "0.0002", "0.0002", "NA", "5"]]


@pytest.mark.parametrize(
    ("coal", "expected", "line"),
    [
        ("NO,NO,NO", ["Diesel"], "NO (not occurring): “Coal” [Download"),
        ("NE,NE,NE", ["Diesel"], "NE (not estimated): “Coal” [Download"),
        ("5,5,5", ["Diesel", "Coal", "Total"], ""),
    ],
)
def test_a_total_that_repeats_its_only_row_is_left_out(report, coal, expected, line):
    files = {
        "activity.csv": f"category,source,unit,1990,2000,2023\n1A3c,Diesel,TJ,5,5,5\n1A3c,Coal,TJ,{coal}\n",
        "factors.csv": "category,source,pollutant,unit,value\n1A3c,Diesel,NOx,kg/TJ,9\n1A3c,Coal,NOx,kg/TJ,9\n",
    }
    page = asked_for(report, "{{ say.activity_table(chapter) }}", files)
    assert labels(page, "activity") == expected
    assert line in page.markdown
    assert [row[0] for row in download(page, "activity")[1:]] == ["Diesel", "Coal", "Total"]


def with_parts(report, *rows, text="{% for part in chapter.parts %}{{ render(part) }}\n\n{% endfor %}"):
    table = "category,source,part,pollutant,unit,1990,2023\n" + "".join(f"1A3c,{row}\n" for row in rows)
    page = asked_for(report, f'{text}\n\n{WHOLE}\n\nSee {{{{ ref("emissions") }}}}.', {"emissions.csv": table})
    return page, words(page.markdown)


def test_the_whole_category_repeats_no_row_of_a_part(report):
    engines, brakes = "Engines,exhaust,NOx,kt,9,8", "Brakes,wear,TSP,kt,2,1"
    page, text = with_parts(report, engines, brakes)
    assert "#table-emissions " not in page.markdown
    assert "From one part alone: NOx in Table 1; TSP in Table 2\n" in text
    assert "See Table 1 and Table 2." in text

    page, text = with_parts(report, engines, brakes, "Engines,exhaust,TSP,kt,1,1")
    assert table_rows(page.markdown, "emissions")[1:] == [["TSP", "3", "2"]]
    assert "From one part alone: NOx in Table 1 " in text
    assert "See Table 3." in text


def test_the_whole_category_has_every_row_that_no_table_of_a_part_shows(report):
    page, _ = with_parts(report, "Engines,exhaust,NOx,kt,9,8", "Brakes,wear,TSP,kt,2,1", text="")
    assert labels(page, "emissions") == ["NOx", "TSP"]


def uncertain(report, years, *rows):
    files = {
        "emissions.csv": f"category,pollutant,unit,{years},uncertainty\n" + "".join(f"1A3c,{row}\n" for row in rows)
    }
    return table_rows(asked_for(report, "{{ say.uncertainty(chapter) }}", files).markdown, "uncertainty")


def test_an_uncertainty_stands_beside_the_trend_that_it_qualifies(report):
    head, row = uncertain(report, "1990,2023", "NOx,kt,0.08,0.06,20")
    cells = dict(zip(head, row, strict=True))
    assert [cells[name] for name in ("Emission in 2023", "Unit", "Approach 1 (±)")] == ["60", "t", "20%"]
    assert cells["Trend since 1990"] == "-25.0%"
    assert "Approach 1 (± points)" in cells


def test_a_single_year_has_no_columns_for_a_trend(report):
    head, _ = uncertain(report, "2023", "NOx,kt,6,20")
    assert head == ["Pollutant", "Emission in 2023", "Unit", "Approach 1 (±)", "Monte Carlo"]


def test_the_download_repeats_a_row_and_a_group_for_each_name(report):
    call = """{% call(t) table("own", "Own", ["Name", "Count"]) %}
{{ t.group("A; B", each=["A", "B"]) }}{{ t.row("x, y", 1, each=["x", "y"]) }}{{ t.group("C") }}{{ t.row("z", 2) }}
{% endcall %}"""
    page = chapter(
        report({"data/2025/emissions.csv": "category,pollutant,unit,2023\n1A3c,NOx,kt,1\n"} | description(call))
    )
    assert labels(page, "own") == ["A; B", "x, y", "C", "z"]
    assert [row[0] for row in download(page, "own")[1:]] == ["A", "x", "y", "B", "x", "y", "C", "z"]
