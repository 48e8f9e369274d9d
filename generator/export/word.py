"""The document as a Word file: pandoc writes the text, and python-docx adds what pandoc cannot."""

import io
import tempfile
from html import escape
from pathlib import Path
from typing import Any

import docx
import vl_convert
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt

from generator.export.document import CONTENTS_DEPTH, Document
from generator.export.pandoc import run_pandoc
from generator.site.content import Progress

_W = nsdecls("w")
_TEXT_WIDTH = Cm(17)
_TABLE_LOOK = f"""<w:tblPr {_W}><w:tblBorders>
<w:bottom w:val="single" w:sz="4" w:color="808080"/><w:insideH w:val="single" w:sz="2" w:color="BFBFBF"/></w:tblBorders>
<w:tblCellMar><w:left w:w="50" w:type="dxa"/><w:right w:w="50" w:type="dxa"/></w:tblCellMar></w:tblPr>"""


def write_word(document: Document, progress: Progress) -> bytes:
    html = "\n".join(document.pieces)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for done, (name, data) in enumerate(document.pictures.items(), 1):
            if name.endswith(".svg"):
                html = html.replace(f'src="{name}"', f'src="{name}.png"')
                name, data = f"{name}.png", vl_convert.svg_to_png(data.decode(), scale=2)
            (folder / name).write_bytes(data)
            progress("Converting charts", done, len(document.pictures))
        progress("Writing the Word file", 0, 1)
        word = docx.Document(io.BytesIO(run_pandoc(html, folder, "--to=docx")))
    _set_styles(word)
    _fit_tables(word)
    _tighten_bookmarks(word)
    _add_front_matter(word, document)
    _set_pages(word)
    word.core_properties.title = document.title
    written = io.BytesIO()
    word.save(written)
    return written.getvalue()


def _style(word: Any, name: str) -> Any:
    found = next((style for style in word.styles if style.name.lower() == name.lower()), None)
    return found or word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)


def _set_styles(word: Any) -> None:
    sizes = {
        "Normal": 10.5,
        "Table Text": 7.5,
        "Remark": 8,
        "Table Caption": 9.5,
        "Image Caption": 9.5,
        "Footnote Text": 8,
    }
    for name, size in sizes.items():
        _style(word, name).font.size, _style(word, name).font.italic = Pt(size), False
    # A face that every Word has, with the digits' width that the tables were fitted to.
    for fonts in word.styles.element.iter(qn("w:rFonts")):
        if fonts.get(qn("w:asciiTheme")):
            fonts.attrib.clear()
            fonts.attrib.update({qn(f"w:{script}"): "Times New Roman" for script in ("ascii", "hAnsi", "cs")})
    for name, before, after in (("Table Text", 1, 1), ("Remark", 3, 9), ("Table Caption", 9, 3)):
        spacing = _style(word, name).paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
    _style(word, "Table Caption").paragraph_format.keep_with_next = True
    _style(word, "Heading 1").paragraph_format.page_break_before = True
    _style(word, "Title").paragraph_format.space_before = Cm(7)
    _style(word, "Subtitle").paragraph_format.space_before = Cm(0.8)
    for level in range(1, 7):
        font = _style(word, f"Heading {level}").font
        font.bold, font.italic = True, level > 4
        _style(word, f"Heading {level}").paragraph_format.space_before = Pt(12)
    _style(word, "TOC Heading").paragraph_format.page_break_before = True
    table = _style(word, "Table").element
    table.replace(table.find(qn("w:tblPr")), parse_xml(_TABLE_LOOK))
    for level in range(1, CONTENTS_DEPTH + 1):
        entry = _style(word, f"toc {level}").paragraph_format
        entry.left_indent, entry.space_after = Cm(0.6 * (level - 1)), Pt(2)
        entry.tab_stops.add_tab_stop(_TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)


def _fit_tables(word: Any) -> None:
    style = _style(word, "Table Text").style_id
    for table in word.element.body.iter(qn("w:tbl")):
        columns = list(table.iter(qn("w:gridCol")))
        whole = sum(int(column.get(qn("w:w"), 1)) for column in columns)
        for column in columns:
            column.set(qn("w:w"), str(int(column.get(qn("w:w"), 1)) * _TEXT_WIDTH.twips // whole))
        for paragraph_style in table.iter(qn("w:pStyle")):
            paragraph_style.set(qn("w:val"), style)


def _tighten_bookmarks(word: Any) -> None:
    """Pandoc puts a bookmark around a whole section, and LibreOffice loses one that begins right after a table."""
    body = word.element.body
    ends = {end.get(qn("w:id")): end for end in body.iter(qn("w:bookmarkEnd"))}
    for start in body.findall(qn("w:bookmarkStart")):
        paragraph = next(start.itersiblings(qn("w:p")), None)
        if paragraph is not None:
            paragraph.insert(int(paragraph.find(qn("w:pPr")) is not None), start)
            paragraph.append(ends[start.get(qn("w:id"))])


def _field(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def _opening(instruction: str) -> str:
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return _field("begin") + code + _field("separate")


def _text(text: str) -> str:
    return f'<w:r><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def _paragraph(word: Any, style: str, content: str) -> Any:
    return parse_xml(f'<w:p {_W}><w:pPr><w:pStyle w:val="{_style(word, style).style_id}"/></w:pPr>{content}</w:p>')


def _add_front_matter(word: Any, document: Document) -> None:
    """The contents are written out with a field for each page number: a TOC field stays empty outside Word."""
    front = [_paragraph(word, "Title", _text(document.title))]
    front += [_paragraph(word, "Subtitle", _text(line)) for line in document.subtitles]
    front.append(_paragraph(word, "TOC Heading", _text(document.contents_title)))
    bookmarks = {
        mark.get(qn("w:name")).lstrip("_"): mark.get(qn("w:name")) for mark in word.element.iter(qn("w:bookmarkStart"))
    }
    for level, anchor, text in document.headings:
        name = bookmarks.get(anchor, anchor)
        page = _opening(f"PAGEREF {name} \\h") + _text(" ") + _field("end")
        entry = f'<w:hyperlink w:anchor="{name}">{_text(text)}<w:r><w:tab/></w:r>{page}</w:hyperlink>'
        front.append(_paragraph(word, f"toc {level}", entry))
    word.element.body[0:0] = front
    settings = word.settings.element
    # The schema fixes the order of settings; this one comes just before these.
    later = next(
        (
            child
            for child in settings
            if child.tag.split("}")[1] in ("footnotePr", "compat", "rsids", "mathPr", "themeFontLang")
        ),
        None,
    )
    settings.insert(
        len(settings) if later is None else settings.index(later), parse_xml(f'<w:updateFields {_W} w:val="true"/>')
    )


def _set_pages(word: Any) -> None:
    section = word.sections[0]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2)
    section.header_distance = section.footer_distance = Cm(1)
    section.gutter = 0
    # A repeated citation names its footnote by a number that counts through the whole document.
    for restart in list(word.element.iter(qn("w:numRestart"))):
        restart.getparent().remove(restart)
    section.different_first_page_header_footer = True
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    footer._p.extend(parse_xml(f"<w:p {_W}>{_opening('PAGE')}{_text('1')}{_field('end')}</w:p>"))
