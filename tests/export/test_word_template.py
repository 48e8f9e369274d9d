"""`iir export docx --template` with an invented agency's file."""

import io
import zipfile
from collections import Counter

import docx
import openpyxl
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm, Pt
from PIL import Image
from support import RAILWAYS, iir, refused

from generator.export.document import Document, Piece
from generator.export.omissions import Omissions
from generator.export.word import write_word
from generator.export.word_template import WordTemplate
from generator.site.content import no_progress
from generator.site.language import Language

FOOTER = f"""<w:p {nsdecls("w")}>
<w:r><w:t>Agency, 2019 </w:t></w:r>
<w:r><w:rPr><w:vanish/></w:rPr><w:t>SECRET hidden</w:t></w:r>
<w:del w:id="1" w:author="SECRET"><w:r><w:delText>SECRET deleted</w:delText></w:r></w:del>
<w:ins w:id="2" w:author="SECRET"><w:r><w:t>inserted </w:t></w:r></w:ins>
<w:fldSimple w:instr=" AUTHOR "><w:r><w:t>SECRET author</w:t></w:r></w:fldSimple>
<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText> TITLE </w:instrText></w:r>
<w:r><w:fldChar w:fldCharType="separate"/></w:r><w:r><w:t>SECRET title</w:t></w:r>
<w:r><w:fldChar w:fldCharType="end"/></w:r>
<w:fldSimple w:instr="STYLEREF 1"><w:r><w:t>SECRET heading</w:t></w:r></w:fldSimple>
<w:sdt><w:sdtPr><w:dataBinding w:xpath="/ns1:coreProperties[1]/ns0:creator[1]"/></w:sdtPr>
<w:sdtContent><w:r><w:t>SECRET property</w:t></w:r></w:sdtContent></w:sdt>
</w:p>"""


def agency_template(path):
    """A .dotx with the style ids of a German Word, and a second section that inherits the first one's header."""
    word = docx.Document()
    word.core_properties.author = word.core_properties.title = "SECRET"
    word.add_comment(word.add_paragraph("SECRET text").runs, "SECRET comment", author="SECRET")
    word.styles["Normal"].font.name = "Arial"
    word.styles["Heading 1"].font.size = Pt(23)
    word.styles["Heading 1"].element.pPr.get_or_add_numPr().get_or_add_numId().val = 1
    picture = io.BytesIO()
    Image.new("RGB", (90, 20), "red").save(picture, "PNG")
    word.sections[0].header.paragraphs[0].add_run().add_picture(picture)
    word.sections[0].footer.part.element.append(parse_xml(FOOTER))
    word.add_section().left_margin = Cm(4)
    saved = io.BytesIO()
    word.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            data = source.read(name).replace(b"document.main+xml", b"template.main+xml")
            data = data.replace(b'"Heading1"', b'"berschrift1"').replace(b'Id="Normal"', b'Id="Standard"')
            target.writestr(name, data.replace(b'On w:val="Normal"', b'On w:val="Standard"'))
    return path


def test_the_look_is_taken_and_nothing_else(report, tmp_path):
    root, output = report(RAILWAYS, 'title = "Air"\ncharts = false'), tmp_path / "r.docx"
    template = agency_template(tmp_path / "agency.dotx")
    done = iir(root, "export", "docx", "--category", "1A3c", "--template", template, "--output", output)
    assert done.code == 0, done.err
    word = docx.Document(output)
    heading = next(line for line in word.paragraphs if line.style.name == "Heading 1")
    assert heading.style.font.size == Pt(23) and "numPr" not in heading.style.element.xml
    assert heading.style.base_style.font.name == word.styles["Table Text"].base_style.font.name == "Arial"
    (section,) = word.sections
    assert section.left_margin.cm == pytest.approx(4, abs=0.01)
    room = section.page_width - section.left_margin - section.right_margin
    assert sum(column.width for column in word.tables[0].columns) == pytest.approx(room, rel=0.01)
    (picture,) = section.header.part.element.xpath("//a:blip/@r:embed")
    assert Image.open(io.BytesIO(section.header.part.related_parts[picture].blob)).size == (90, 20)
    assert "'Agency, 2019 inserted Air'" in done.err and "the field AUTHOR" in done.err
    with zipfile.ZipFile(output) as archive:
        assert [name for name in archive.namelist() if b"SECRET" in archive.read(name)] == []


def test_a_template_without_headers_gets_ours(tmp_path):
    docx.Document().save(tmp_path / "plain.docx")
    pieces = [Piece("page.md", "<h1>Energy</h1>", Counter())]
    document = Document("Air", [], "Contents", Language.parse("en"), Omissions(), pieces)
    word = docx.Document(io.BytesIO(write_word(document, no_progress, WordTemplate(tmp_path / "plain.docx"))))
    assert word.sections[-1].header.paragraphs[0].text == "Air\tEnergy"


@pytest.mark.parametrize("kind", ["text", "archive", "workbook"])
def test_a_file_that_is_no_word_file(report, tmp_path, kind):
    template = tmp_path / "agency.docx"
    if kind == "text":
        template.write_text("Dear colleagues")
    elif kind == "archive":
        zipfile.ZipFile(template, "w").close()
    else:
        openpyxl.Workbook().save(template)
    error = refused(report(RAILWAYS), "export", "docx", "--template", template, "--output", tmp_path / "r.docx")
    assert "agency.docx" in error and "no Word file" in error
