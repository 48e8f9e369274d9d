"""Running heads, logo and colour, the lists of tables and figures, and what stays together on a page."""

import io
import re
from collections import Counter

import docx
import lxml.html
import pypdf
import pytest
from PIL import Image
from support import RAILWAYS, description, iir, refused

from generator.export.branding import Branding
from generator.export.document import Document, Piece
from generator.export.elements import inner_html
from generator.export.omissions import Omissions
from generator.export.page_breaks import keep_with_next
from generator.export.pdf import write_pdf
from generator.export.word import write_word
from generator.site.content import no_progress
from generator.site.language import Language

SETTINGS = 'title = "Air #report"\ncharts = false\n[documents]\nlogo = "docs\\\\logo.gif"\ncolour = "#07a"'


def logo():
    written = io.BytesIO()
    Image.new("RGB", (40, 20), "red").save(written, "GIF")
    return written.getvalue()


@pytest.fixture
def branded(report):
    files = {
        "docs/logo.gif": logo(),
        "templates/wording.md.j2": "{% macro caption_list_title(kind) %}Index of {{ kind }}s{% endmacro %}",
        **description("Trains."),
    }
    return report(RAILWAYS | files, SETTINGS)


def export(root, name):
    done = iir(root, "export", name.split(".")[1], "--category", "1A3c", "--output", root.parent / name)
    assert done.code == 0, done.err
    return root.parent / name


def test_pdf(branded):
    pages = pypdf.PdfReader(export(branded, "r.pdf")).pages
    texts = [" ".join(page.extract_text().split()) for page in pages]
    assert len(pages[0].images) == 1
    assert texts[1].startswith("Air #report Contents")
    assert all(re.match(r"Air #report .{0,20}Railways", text) for text in texts[2:])
    assert "Index of figures" not in texts[1]
    caption, page = re.search(r"Index of tables (Table 1: \w+).*?[. ]{9,}(\d+)", texts[1]).groups()
    assert caption in texts[int(page) - 1]


def test_word(branded):
    word = docx.Document(export(branded, "r.docx"))
    front, chapters = word.sections
    assert front.header.paragraphs[0].text == "Air #report\tContents"
    assert re.fullmatch("Air #report\t.*Railways", chapters.header.paragraphs[0].text)
    assert str(word.styles["Heading 1"].font.color.rgb) == "0077AA"
    assert word.element.body[0].xpath(".//pic:pic")
    listed = [line.text.split("\t")[0] for line in word.paragraphs if line.style.name == "table of figures"]
    assert listed and listed == [line.text for line in word.paragraphs if line.style.name == "Table Caption"]


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ('logo = "docs/none.png"', "there is no such file"),
        ('logo = "data/report.toml"', "no PNG, JPEG"),
        ('logo = "../logo.png"', "outside the report folder"),
        ('colour = "bluish"', "'bluish' is no colour code"),
    ],
)
def test_a_wrong_setting(report, tmp_path, setting, message):
    error = refused(report(RAILWAYS, f"[documents]\n{setting}"), "export", "pdf", "--output", tmp_path / "r.pdf")
    assert message in error and "data/report.toml" in error


def test_headings_are_not_printed_in_a_pale_colour():
    assert Branding(colour="FFDD00").text_colour == "000000"


def document_of(html):
    tree = lxml.html.fragment_fromstring(html, create_parent="div")
    keep_with_next(tree)
    pieces = [Piece("page.md", inner_html(tree), Counter())]
    return Document("Report", [], "Contents", Language.parse("en"), Omissions(), pieces)


def grouped_table(rows_before):
    rows = "<tr><td>before</td><td>1</td></tr>" * rows_before
    rows += '<tr><td style="text-align: left"><strong>GROUP</strong></td><td></td></tr>'
    rows += "<tr><td>MEMBER</td><td>2</td></tr>"
    return f"<table><thead><tr><th>HEAD</th><th>Value</th></tr></thead><tbody>{rows}</tbody></table>"


def test_nothing_is_stranded_in_the_pdf():
    """Each chapter pushes its end a line further down, until it has crossed the foot of the page."""
    ending = f'<h2>TITLE</h2><p><strong>BOLD</strong></p><div class="caption"><p>CAPTION</p></div>{grouped_table(0)}'
    html = ""
    for lines in range(53, 59):
        html += f"<h1>One</h1>{grouped_table(lines)}<h1>Two</h1>{grouped_table(lines - 5)}{ending}"
    pages = pypdf.PdfReader(io.BytesIO(write_pdf(document_of(html), no_progress))).pages
    texts = [page.extract_text() for page in pages[2:]]
    last_words = {re.findall(r"[A-Z]{4,}|before", text)[-1] for text in texts}
    assert last_words == {"before", "MEMBER"}


def test_word_keeps_heads_and_group_headings_with_the_next_row():
    word = docx.Document(io.BytesIO(write_word(document_of(grouped_table(1)), no_progress)))
    assert word.element.xpath("//w:tr[w:tc[2]//w:keepNext]/w:tc[1]//w:t/text()") == ["HEAD", "GROUP"]


@pytest.mark.parametrize(("most_cells", "is_tagged"), [(4, True), (3, False)])
def test_only_a_very_large_pdf_lacks_tags(monkeypatch, most_cells, is_tagged):
    monkeypatch.setattr("generator.export.pdf._MOST_TAGGED_CELLS", most_cells)
    document = document_of(grouped_table(0))
    reader = pypdf.PdfReader(io.BytesIO(write_pdf(document, no_progress)))
    assert ("/StructTreeRoot" in reader.root_object) == is_tagged
    assert any("not tagged" in finding.message for finding in document.omissions.findings) != is_tagged
