"""The pages of the Word file: their size, running heads and numbers, and where they may break."""

import copy
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Cm, Length

from generator.export.document import Document
from generator.export.word_markup import TAB, W, field, paragraph, run
from generator.export.word_styles import style_named

# That of our own text, to which tables and pictures are fitted.
FITTED_WIDTH = Cm(17)
_KEPT_WITH_NEXT = ("Table Caption", *(f"Heading {level}" for level in range(1, 7)))
_LONGEST_TITLE = 200


def set_a4(word: Any) -> None:
    section = word.sections[0]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2)
    section.header_distance = section.footer_distance = Cm(1)
    section.gutter = 0
    # A repeated citation names its footnote by a number that counts through the whole document.
    for restart in list(word.element.iter(qn("w:numRestart"))):
        restart.getparent().remove(restart)


def text_width(word: Any) -> Length:
    section = word.sections[-1]
    return Length(section.page_width - section.left_margin - section.right_margin - (section.gutter or 0))


def add_running_heads(word: Any, document: Document, end_of_front: Any) -> None:
    """Each chapter is a section with its name written out, since not every word processor can look it up."""
    heading_style = style_named(word, "Heading 1").style_id
    openings = [line for line in end_of_front.itersiblings(qn("w:p")) if line.style == heading_style]
    names = [run(document.contents_title)]
    for opening in openings:
        _end_section_before(opening, word)
        # By its level, since the name of a heading's style depends on Word's language.
        names.append(field("STYLEREF 1", placeholder=opening.text))
    style = style_named(word, "header")
    style.paragraph_format.tab_stops.clear_all()
    style.paragraph_format.tab_stops.add_tab_stop(text_width(word), WD_TAB_ALIGNMENT.RIGHT)
    for section, name in zip(word.sections, names, strict=True):
        _fill(section.header, paragraph(style, run(document.running_title) + TAB + name))
    front = word.sections[0]
    front.different_first_page_header_footer = True
    _fill(front.footer, paragraph(style_named(word, "footer"), field("PAGE", placeholder="1")))
    front.footer.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.CENTER


def _end_section_before(opening: Any, word: Any) -> None:
    """Only a paragraph can end a section."""
    if opening.getprevious().tag != qn("w:p"):
        opening.add_p_before()
    opening.getprevious().set_sectPr(copy.deepcopy(word.element.body.sectPr))


def _fill(margin: Any, line: Any) -> None:
    margin.is_linked_to_previous = False
    margin.part.element[:] = [line]


def prevent_stranding(word: Any) -> None:
    """No heading, caption or head of a table ends a page, and no picture is parted from its caption."""
    for name in _KEPT_WITH_NEXT:
        style_named(word, name).paragraph_format.keep_with_next = True
    body = word.element.body
    below_picture = style_named(word, "Image Caption").style_id
    for line in body.findall(qn("w:p")):
        if line.style == below_picture:
            _keep(next(line.itersiblings(qn("w:p"), preceding=True), line))
        elif _is_bold_title(line):
            _keep(line)
    for table in body.iter(qn("w:tbl")):
        for row in table.findall(qn("w:tr"))[:-1]:
            if row.find(f"{qn('w:trPr')}/{qn('w:tblHeader')}") is not None or _is_group_heading(row):
                _keep(row)
                row.get_or_add_trPr().insert(0, parse_xml(f"<w:cantSplit {W}/>"))


def _keep(element: Any) -> None:
    for line in element.iter(qn("w:p")):
        line.get_or_add_pPr().keepNext_val = True


def _is_bold_title(element: Any) -> bool:
    length = 0
    for text in element.iter(qn("w:t")):
        if text.getparent().find(f"{qn('w:rPr')}/{qn('w:b')}") is None:
            return False
        length += len(text.text or "")
    return 0 < length < _LONGEST_TITLE


def _is_group_heading(row: Any) -> bool:
    name, *others = row.findall(qn("w:tc"))
    return _is_bold_title(name) and all(next(cell.iter(qn("w:t")), None) is None for cell in others)
