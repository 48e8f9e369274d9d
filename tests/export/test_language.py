"""A report whose team has translated the wording and set its language."""

import re
import zipfile

import docx
import openpyxl
import pypdf
import pytest
from support import RAILWAYS, description, iir
from workbooks import annex_workbook

YEARS = range(1989, 2024)
GERMAN = """
{% macro unit_heading() %}Einheit{% endmacro %}
{% macro annex_activity_sum(count, unit) %}Summe aus {{ count }} Quellen [{{ unit }}]{% endmacro %}
{% macro label(kind, number) %}{{ {"table": "Tab.", "figure": "Abb."}[kind] }} {{ number }}{% endmacro %}
{% macro page_title(kind, subject="") %}{{ "Inhalt" if kind == "home" else "Kapitel" }}{% endmacro %}
{% macro activity_table(chapter) %}
{% call(t) table("activity", "Aktivitätsdaten", ["Quelle", say.unit_heading()], chapter.years) %}
{% for series in chapter.activity_groups[0][0] %}{{ t.row(series.name, [series.unit], series) }}{% endfor %}
{% endcall %}
{% endmacro %}
"""
TWO_SOURCES = {"data/2025/activity.csv": "category,source,unit,2023\n2G,Oil,t,5\n2G,Wax,kg,500\n"}


def exported(root, kind, *options):
    output = root.parent / f"report.{kind.replace('annex1', 'xlsx')}"
    done = iir(root, "export", kind, "--output", output, *options)
    assert done.code == 0, done.err
    return output


def proofing_languages(file):
    with zipfile.ZipFile(file) as archive:
        return re.findall(r'<w:lang [^>]*w:val="([^"]*)"', archive.read("word/styles.xml").decode())


@pytest.fixture
def swiss_german(report):
    head, cells = ",".join(map(str, YEARS)), ",".join(str(100_000 + year) for year in YEARS)
    files = {
        "data/2025/activity.csv": f"category,source,unit,{head}\n1A3c,Diesel,TJ,{cells}\n",
        "data/2025/factors.csv": "category,source,pollutant,unit,value\n1A3c,Diesel,NOx,kg/TJ,700\n",
        "templates/wording.md.j2": GERMAN,
        **description('Siehe {{ ref("activity") }}.'),
    }
    return report(files, 'language = "de-CH"\ncharts = false\n[years]\ntables = "all"')


def test_pdf(swiss_german):
    reader = pypdf.PdfReader(exported(swiss_german, "pdf"))
    assert reader.root_object["/Lang"] == "de-CH"
    assert reader.pages[1].extract_text().splitlines()[1] == "Inhalt"


def test_word(swiss_german):
    file = exported(swiss_german, "docx")
    assert proofing_languages(file) == ["de-CH"]
    word = docx.Document(file)
    blocks = [table for table in word.tables if table.cell(0, 0).text == "Quelle"]
    assert len(blocks) > 1 and all(block.cell(0, 1).text == "Einheit" for block in blocks)
    text = "\n".join(paragraph.text for paragraph in word.paragraphs)
    assert (
        re.search(r"Siehe Tab\. (\d+)", text)[1] == re.search(r"Tab\. (\d+): [\w. ]+ – Aktivitätsdaten", text)[1] != "1"
    )


@pytest.mark.parametrize(
    ("language", "in_pdf", "in_word"),
    [("en", "en", "en-US"), ("DE", "de", "de-DE"), ("sr-latn-rs", "sr-RS", "sr-Latn-RS"), ("qaa-419", "qaa", "qaa")],
)
def test_any_form_of_language_tag(report, language, in_pdf, in_word):
    root = report(RAILWAYS, f'language = "{language}"\ncharts = false')
    assert pypdf.PdfReader(exported(root, "pdf", "--category", "1A3c")).root_object["/Lang"] == in_pdf
    assert proofing_languages(exported(root, "docx", "--category", "1A3c")) == [in_word]


@pytest.mark.parametrize(("wording", "text"), [("", "Sum of 2 sources [t]"), (GERMAN, "Summe aus 2 Quellen [t]")])
def test_annex(report, tmp_path, wording, text):
    root = report(TWO_SOURCES | {"templates/wording.md.j2": wording})
    file = exported(root, "annex1", "--template", annex_workbook(tmp_path / "last.xlsx"))
    assert [cell.value for cell in openpyxl.load_workbook(file)["2023"]["K9:L9"][0]] == [5.5, text]
