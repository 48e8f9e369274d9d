import html
import re
import sys
import zipfile

import docx
import openpyxl
import pypdf
import pytest
from support import RAILWAYS, description, iir, refused
from workbooks import annex_workbook

YEARS = range(1989, 2024)


@pytest.fixture
def wide(report):
    """35 years, a citation in two chapters, a confidential source, and a name that is markup in every format."""
    head, cells = ",".join(map(str, YEARS)), ",".join(str(100_000 + year) for year in YEARS)
    files = {
        "data/references.toml": '[office]\nauthors = "Statistical Office"\ntitle = "Energy balance"',
        "data/2025/activity.csv": f"category,source,unit,reference,confidential,{head}\n1A3c,#read($x) <b>,TJ,office,,{cells}\n"
        f"1A5b,Jets,TJ,office,yes,{','.join(['7319'] * len(YEARS))}\n",
        "data/2025/factors.csv": "category,source,pollutant,unit,value\n1A3c,#read($x) <b>,NOx,kg/TJ,700\n1A5b,Jets,NOx,kg/TJ,250\n",
        "data/2025/notes.toml": 'coverage = "national"',
        **description('See {{ ref("activity") }} here{{ cite("office") }}. ![Outside](../../../data/report.toml)'),
    }
    return report(
        files, 'country_name = "Ruritania"\n[years]\ntables = "all"\n[compliance.CLRTAP]\nfrom_2020 = { NOx = 10 }'
    )


def assert_complete(text):
    assert all(f"{100_000 + year:,}" in text for year in YEARS)
    assert all(part in text for part in ("Ruritania", "Contents", "#read($x) <b>", "Statistical Office", "Figure 2"))
    assert not re.search(r"7,?319|<sub>|\[\^|\*\*|\{ ?[#.]|Download CSV|format = 1", text)
    words = " ".join(text.split())
    assert "11 Compliance with reduction commitments" in words and "The commitment was missed in 2020–2023" in words
    assert "emissions and limits in kt under the Gothenburg Protocol" in words and "Reduction required" in words
    assert re.search(r"See Table (\d+)", text)[1] == re.search(r"Table (\d+): [\w. ]+ – Activity data", text)[1] != "1"


def test_pdf(wide, tmp_path):
    assert iir(wide, "export", "pdf", "--output", tmp_path / "r.pdf").code == 0
    reader = pypdf.PdfReader(tmp_path / "r.pdf")
    text = re.sub(r"[^\S\n]+", " ", "\n".join(page.extract_text() for page in reader.pages))
    assert_complete(text)
    assert max(len(re.findall(r"10\d,\d{3}", line)) for line in text.splitlines()) <= 13
    assert reader.outline and any("/Annots" in page for page in reader.pages)


def test_word(wide, tmp_path):
    assert iir(wide, "export", "docx", "--output", tmp_path / "r.docx").code == 0
    with zipfile.ZipFile(tmp_path / "r.docx") as archive:
        body, notes = (archive.read(f"word/{name}.xml").decode() for name in ("document", "footnotes"))
        assert {name.rsplit(".")[-1] for name in archive.namelist() if "/media/" in name} == {"png"}
    assert_complete(html.unescape(re.sub(r"<[^>]*>", "", (body + notes).replace("</w:p>", "\n"))))
    assert set(re.findall(r'w:anchor="([^"]+)"', body)) <= set(re.findall(r'w:name="([^"]+)"', body))
    assert "numRestart" not in body and "</w:tbl><w:bookmark" not in body
    assert 'w:val="subscript"' in body and "w:tblHeader" in body and body.count("<w:footnoteReference") == 2
    assert max(len(table.columns) for table in docx.Document(tmp_path / "r.docx").tables) <= 15


def test_chosen_categories(wide, tmp_path):
    assert iir(wide, "export", "pdf", "--category", "1.A.5", "--output", tmp_path / "r.pdf").code == 0
    text = "".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "r.pdf").pages)
    assert "Jets" in text and "Railways" not in text
    assert "no chapter for 2.A.1" in refused(
        wide, "export", "pdf", "--category", "2.A.1", "--output", tmp_path / "r.pdf"
    )


def test_without_the_extra_one_line_says_how_to_get_it(report, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    message = refused(report(RAILWAYS), "export", "pdf", "--output", tmp_path / "r.pdf")
    assert message.count("\n") == 1 and 'pip install ".[export]"' in message


def test_annex_keeps_the_formatting_and_none_of_the_old_figures(report, tmp_path):
    files = {
        "data/2025/activity.csv": "category,source,unit,fuel_group,confidential,1990,2023\n1A3c,Diesel oil,TJ,liquid fuels,yes,38458,9900\n2G4,Oil,t,,,5,6\n",
        "data/2025/emissions.csv": "category,source,pollutant,unit,1990,2023\n2G,Fireworks,Cu,t,1,NO\n2G4,Oil,Cu,t,20,30\n",
        "data/2025/notes.toml": '[category.2G]\nnote = "=SUM(A1)"',
    }
    root, template = (
        report(RAILWAYS | files, '[subcategories]\n"2.G.4" = "Oil"'),
        annex_workbook(tmp_path / "last.xlsx", (1990, 2020)),
    )
    original = template.read_bytes()
    assert "overwrite the template" in refused(root, "export", "annex1", "--template", template, "--output", template)
    done = iir(root, "export", "annex1", "--template", template, "--output", tmp_path / "new.xlsx")
    book = openpyxl.load_workbook(tmp_path / "new.xlsx")
    assert (
        book.sheetnames == ["Cover", "1990", "2023"]
        and template.read_bytes() == original
        and "just their sum" in done.err
    )
    sheet = book["2023"]
    assert [[cell.value for cell in row] for row in sheet["D8:L11"]] == [
        ["(a)", None, 7326, None, None, None, "C", None, None],
        ["=SUM(A1)", None, None, 30, None, None, None, 6, "Oil [t]"],
        ["(a)", None, 7326, 30, None, None, "C", None, None],
        ["(a)", *[None] * 8],
    ]
    assert (sheet["C4"].value, sheet["P20"].value, sheet["D9"].data_type, book["1990"]["G9"].value) == (
        2023,
        None,
        "s",
        21,
    )
    assert (sheet["E8"].fill.fgColor.rgb, sheet.column_dimensions["C"].width) == ("00FFFF00", 44)


def test_a_blank_template_gets_a_sheet_for_each_year(report, tmp_path):
    template = annex_workbook(tmp_path / "blank.xlsx", ("YYYY",), {"1A3c": [], "2G": []})
    assert (
        iir(report(RAILWAYS), "export", "annex1", "--template", template, "--output", tmp_path / "new.xlsx").code == 0
    )
    book = openpyxl.load_workbook(tmp_path / "new.xlsx")
    assert {sheet.title: sheet["F8"].value for sheet in book.worksheets[1:]} == pytest.approx(
        {"1990": 44995.86, "2023": 7326}
    )
