"""What a table needs in PDF and Word: a caption that stands alone, readable type, room, and its rows together."""

import io
import re
from collections import Counter

import docx
import lxml.html
import pypdf
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Cm, Pt
from support import RAILWAYS, renderer_of

from generator.edit.adopt.document import Caption, Figure, Words
from generator.edit.adopt.writing.built_in import _Page
from generator.export.document import Document, Piece
from generator.export.elements import inner_html
from generator.export.omissions import Omissions
from generator.export.out_of_context import name_subject_in_captions
from generator.export.page_breaks import keep_with_next
from generator.export.page_tables import PAGE_WIDTH, fit_table
from generator.export.pdf import write_pdf
from generator.export.row_runs import Row, runs_of
from generator.export.word import write_word
from generator.export.word_template import WordTemplate
from generator.render.outline import PagePlan
from generator.site.content import no_progress
from generator.site.language import Language


def parsed(html):
    return lxml.html.fragment_fromstring(html, create_parent="div")


def table(*rows):
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<table><thead><tr>{'<th>Head</th>' * len(rows[0])}</tr></thead><tbody>{body}</tbody></table>"


def rows_named(name, count):
    return [(name, "1")] * count


def document_of(html, page_width=PAGE_WIDTH):
    tree = parsed(html)
    for whole in tree.findall("table"):
        for block in fit_table(whole, "Unit", page_width):
            whole.addprevious(block)
        whole.drop_tree()
    keep_with_next(tree)
    pieces = [Piece("page.md", inner_html(tree), Counter())]
    return Document("Report", [], "Contents", Language.parse("en"), Omissions(), pieces)


def word_of(html, template=None):
    width = PAGE_WIDTH * (template.relative_width if template else 1)
    return docx.Document(io.BytesIO(write_word(document_of(html, width), no_progress, template)))


def narrow_template(path, table_points=None):
    word = docx.Document()
    section = word.sections[0]
    section.page_width, section.left_margin, section.right_margin = Cm(21), Cm(3), Cm(2.5)
    if table_points:
        word.styles.add_style("Table Text", WD_STYLE_TYPE.PARAGRAPH).font.size = Pt(table_points)
    word.save(path)
    return WordTemplate(path)


@pytest.mark.parametrize(
    ("kind", "subject", "words", "printed"),
    [
        ("chapter", "1A3c", "Emissions, in kt", "1.A.3.c – Emissions, in kt"),
        ("chapter", "1A3c", "Fuel in 1.A.3.c.", "Fuel in 1.A.3.c."),
        ("sector", "1", "Emissions of the sector", "Energy – Emissions of the sector"),
        ("summary", "", "National total", "National total"),
    ],
)
def test_a_caption_names_its_subject_once(report, kind, subject, words, printed):
    tree = parsed(f'<p class="caption" id="table-a"><strong>Table 1:</strong> {words}</p>')
    name_subject_in_captions(tree, PagePlan("page.md", kind, subject), renderer_of(report(RAILWAYS)))
    assert tree.text_content() == f"Table 1: {printed}"


def test_adopt_knows_the_captions_of_a_document():
    markdown = "**Figure 1:** Fuel\n{ #figure-fuel .caption }\n"
    page = _Page(markdown, "1.A.3.c –")
    for words, is_known in [("1.A.3.c – Fuel", True), ("Fuel", True), ("1.A.3.a – Fuel", False)]:
        assert page.prints(Figure((), None, caption=Caption("7", (Words(words),)))) == is_known


@pytest.mark.parametrize(("own_points", "usual"), [(None, 9), (10, 10)])
def test_only_a_crowded_table_gets_small_type(tmp_path, own_points, usual):
    """The crowded one needs 122 digits, and 15.5 cm have room for 117 at 7 pt."""
    crowded = table(["A name that needs the whole of its column", *["12345678.9"] * 8])
    html = f"{table(('EEA', 'European Environment Agency'))}<p>Text</p>{crowded}"
    word = word_of(html, narrow_template(tmp_path / "t.docx", own_points))
    roomy, *blocks = [each.cell(1, 0).paragraphs[0].style.font.size.pt for each in word.tables]
    assert roomy == usual
    assert len(blocks) == 2 and blocks[0] == blocks[1] >= 7
    full = word_of(table(["Name", *["12345678.9"] * 8]), narrow_template(tmp_path / "t.docx", own_points))
    assert [each.cell(1, 0).paragraphs[0].style.font.size.pt for each in full.tables] == [7]


def test_text_keeps_its_distance_from_the_table_above(tmp_path):
    html = f"{table(('a', '1'))}<p>Below</p><p>Further</p>"
    below, further = word_of(html, narrow_template(tmp_path / "t.docx")).paragraphs[-2:]
    assert (below.paragraph_format.space_before, further.paragraph_format.space_before) == (Pt(9), None)


@pytest.mark.parametrize(
    ("lines", "groups", "lengths"),
    [
        ([1] * 12, [], [12]),
        ([1] * 13, [], [3, 3, 3, 4]),
        ([1] * 15, [0, 5, 10], [5, 5, 5]),
        ([20] * 3, [], [1, 1, 1]),
        ([], [], []),
    ],
)
def test_runs_of_rows(lines, groups, lengths):
    rows = [Row(count, number in groups) for number, count in enumerate(lines)]
    assert [len(run) for run in runs_of(rows)] == lengths


def test_word_keeps_a_short_table_with_its_lead_in_and_its_note():
    caption, note = '<div class="caption"><p>Caption</p></div>', '<div class="remark"><p>Note</p></div>'
    word = word_of(f"<p>Other</p><p>Legend</p>{caption}{table(('a', '1'), ('b', '2'))}{note}{table(('c', '1'))}")
    assert word.element.xpath("//w:p[w:pPr/w:keepNext]//w:t[. != 'Head']/text()") == ["Legend", "a", "b"]


def test_no_row_stands_alone_in_the_pdf():
    """Each chapter pushes its end further down, until it has crossed the foot of the page."""
    group = [("<strong>Group</strong>", ""), *rows_named("MEMBER", 4)]
    names = "; ".join(["A category"] * 120)
    html = ""
    for count in (52, 55, 58):
        filler = table(*rows_named("filler", count))
        html += f"<h1>A</h1>{table(*rows_named('LONG', count + 1))}"
        html += f"<h1>B</h1>{table(*rows_named('filler', count - 5), *group)}"
        html += f"<h1>C</h1>{filler}{table(*rows_named('SHORT', 7))}<ul><li>ITEM</li><li>ITEM</li></ul>"
    html += f"<h1>D</h1>{table(*rows_named('filler', 50))}{table((f'CELL {names} CELL', 'NO'))}"
    texts = [
        page.extract_text() for page in pypdf.PdfReader(io.BytesIO(write_pdf(document_of(html), no_progress))).pages
    ]

    def counts(word):
        return {len(re.findall(word, text)) for text in texts} - {0}

    assert 3 <= min(counts("LONG")) < 10
    assert (counts("MEMBER"), counts("SHORT"), counts("ITEM"), counts("CELL")) == ({4}, {7}, {2}, {2})
