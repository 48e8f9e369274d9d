"""Word files, with what Word's authors leave in them. All figures are invented."""

import io

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from PIL import Image
from read_documents import cells, headings, messages, paragraphs, read, shown, tables

from generator.edit.adopt.document import Figure, Items

NAMES = (
    nsdecls("w", "m", "r")
    + ' xmlns:v="urn:schemas-microsoft-com:vml" xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)


@pytest.fixture
def word():
    return docx.Document()


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def field(instruction, result):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    return f"{begin}<w:r><w:instrText>{instruction}</w:instrText></w:r>{separate}{run(result)}{end}"


def add(word, content, properties=""):
    word.element.body.insert(-1, parse_xml(f"<w:p {NAMES}><w:pPr>{properties}</w:pPr>{content}</w:p>"))


def add_part(word, kind, content):
    xml = f"<w:{kind} {NAMES}>{content}</w:{kind}>".encode()
    part = Part(PackURI(f"/word/{kind}.xml"), "application/xml", xml, word.part.package)
    word.part.relate_to(part, f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}")


def saved(word, folder):
    content = io.BytesIO()
    word.save(content)
    return read(folder, content.getvalue(), "report.docx")


def test_text_is_read_as_word_prints_it(word, tmp_path):
    word.add_heading("Ferries", 1)
    deleted = "<w:del><w:r><w:delText>11</w:delText></w:r></w:del>"
    comment = '<w:r><w:commentReference w:id="1"/></w:r>'
    add(word, f"{run('It was ')}{deleted}<w:ins>{run('12')}</w:ins>{run(' secret', '<w:vanish/>')}{comment}")
    micro = run("m", '<w:rFonts w:ascii="Symbol"/>')
    add(word, f'{run("5 ")}{micro}{run("g ")}<w:r><w:sym w:font="Symbol" w:char="F0B1"/></w:r>{run(" 1")}')
    add(word, run("See ") + field(" REF _Ref1 \\h ", "Table 3") + field('HYPERLINK "https://a.example"', " here"))
    box = f"<w:pict><v:shape><v:textbox><w:txbxContent><w:p>{run('Boxed.')}</w:p></w:txbxContent></v:textbox></v:shape></w:pict>"
    add(
        word,
        f"{run('Beside.')}<w:r><mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></mc:AlternateContent></w:r>",
    )
    add(
        word,
        "<m:oMath><m:f><m:num><m:r><m:t>E</m:t></m:r></m:num><m:den><m:r><m:t>A</m:t></m:r></m:den></m:f></m:oMath>",
    )
    add(word, run("Oil") + "".join(f'<w:r><w:footnoteReference w:id="{number}"/></w:r>' for number in (2, 3)))
    notes = {2: "Roughly.", 3: "Adams, A. (2020): Ships. Bern."}
    add_part(
        word,
        "footnotes",
        "".join(f'<w:footnote w:id="{at}"><w:p>{run(text)}</w:p></w:footnote>' for at, text in notes.items()),
    )
    add_part(word, "comments", f'<w:comment w:id="1"><w:p>{run("Is it?")}</w:p></w:comment>')
    document = saved(word, tmp_path)
    assert paragraphs(document) == [
        "It was 12",
        "5 μg ± 1",
        "See Table 3 <here to https://a.example>",
        "Beside.",
        "Boxed.",
        r"${\frac{E}{A}}",
        "Oil<note Roughly.>@ADAMS2020",
    ]
    assert messages(document).splitlines() == [
        "report.docx: its tracked changes (2) were read as accepted, so deleted text is left out",
        "report.docx, 'Ferries', paragraph 1: hidden text is left out: 'secret'",
        "report.docx, 'Ferries', paragraph 1: a comment is left out: 'Is it?'",
        r"report.docx, 'Ferries', paragraph 6: the formula '\frac{E}{A}' prints as this TeX source",
    ]


def test_headings_in_any_style(word, tmp_path):
    numbering = word.part.numbering_part.element
    level = '<w:lvl w:ilvl="0"><w:start w:val="3"/><w:numFmt w:val="decimal"/><w:lvlText w:val="1.A.%1"/></w:lvl>'
    numbering.insert(0, parse_xml(f'<w:abstractNum {NAMES} w:abstractNumId="90">{level}</w:abstractNum>'))
    numbering.append(parse_xml(f'<w:num {NAMES} w:numId="90"><w:abstractNumId w:val="90"/></w:num>'))
    numbered = '<w:pStyle w:val="Heading1"/><w:numPr><w:numId w:val="90"/></w:numPr>'
    word.styles.add_style("Agency", WD_STYLE_TYPE.PARAGRAPH).base_style = word.styles["Heading 2"]
    word.add_paragraph("Transport\t4", word.styles.add_style("toc 1", WD_STYLE_TYPE.PARAGRAPH))
    add(word, run("Transport"), numbered)
    word.add_paragraph("Ferries", "Agency")
    add(word, run("Fuel sales", "<w:b/>"))
    add(word, run("It is no key category.", "<w:b/>"))
    word.add_paragraph("one", "List Number")
    word.add_paragraph("two", "List Number")
    add(word, run("Households"), numbered)
    document = saved(word, tmp_path)
    assert headings(document) == [(1, "1.A.3 Transport"), (2, "Ferries"), (3, "Fuel sales"), (1, "1.A.4 Households")]
    assert paragraphs(document) == ["*{It is no key category.}"]
    (items,) = [block for block in document.blocks if isinstance(block, Items)]
    assert (items.numbered, len(items.items)) == (True, 2)
    assert messages(document) == "report.docx: the table of contents (1 lines) is left out"


def test_tables_and_pictures_keep_their_captions(word, tmp_path):
    word.add_heading("Ferries", 1)
    add(word, run("Table ") + field("SEQ Table", "3") + run(" fuel"), '<w:pStyle w:val="Caption"/>')
    table = word.add_table(4, 3)
    table.cell(0, 0).merge(table.cell(1, 0)).text = "Kind"
    table.cell(0, 1).merge(table.cell(0, 2)).text = "Year"
    for (row, column), text in {(1, 1): "2020", (1, 2): "2021", (2, 0): "NO", (2, 2): "1\n2", (3, 2): "7"}.items():
        table.cell(row, column).text = text
    table.cell(2, 0).paragraphs[0].add_run("x").font.subscript = True
    last = table.rows[3]._tr  # noqa: SLF001
    del last[:2]
    last.insert(0, parse_xml(f'<w:trPr {NAMES}><w:gridBefore w:val="2"/></w:trPr>'))
    picture = io.BytesIO()
    Image.new("RGB", (2, 2)).save(picture, "PNG")
    word.add_picture(picture)
    word.add_paragraph("Figure 1: Trend", "Caption")
    word.add_paragraph("Table 4: Of nothing", "Caption")
    document = saved(word, tmp_path)
    (read_table,) = tables(document)
    assert cells(read_table) == [["Kind", "Year", "←"], ["↑", "2020", "2021"], ["NO_{x}", "", "1\n2"], ["", "", "7"]]
    assert (str(read_table.place), shown(read_table.caption.inlines)) == ("report.docx, 'Ferries', Table 3", "fuel")
    (figure,) = [block for block in document.blocks if isinstance(block, Figure)]
    assert (figure.caption.number, figure.pictures[0].content) == ("1", picture.getvalue())
    assert paragraphs(document) == ["Table 4: Of nothing"]
    assert not document.findings
