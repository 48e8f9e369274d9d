"""The pages of the Word file: their size, running heads and numbers, and where they may break."""

import copy
from itertools import pairwise
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Length, Pt

from generator.export.document import Document
from generator.export.page_breaks import LONGEST_LEAD_IN
from generator.export.row_runs import MOST_LINES, Row, runs_of
from generator.export.word_markup import TAB, field, paragraph, run
from generator.export.word_styles import inherited, style_named

# That of our own text, to which tables and pictures are fitted.
FITTED_WIDTH = Cm(17)
_KEPT_WITH_NEXT = ("Table Caption", *(f"Heading {level}" for level in range(1, 7)))
_LONGEST_TITLE = 200
_SPACE_AFTER_TABLE = Pt(9)
# A table's own note stands close to it.
_SPACE_BEFORE_REMARK = Pt(3)
# In twips, on the wide side.
_LETTER_WIDTH = 90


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
    above_table = style_named(word, "Table Caption").style_id
    remark = style_named(word, "Remark").style_id
    for line in body.findall(qn("w:p")):
        if line.style == below_picture:
            _keep(next(line.itersiblings(qn("w:p"), preceding=True), line))
        elif _is_bold_title(line) or _leads_to_table(line, above_table, remark):
            _keep(line)
    for table in body.iter(qn("w:tbl")):
        _keep_rows_together(table, remark)


def _leads_to_table(line: Any, caption_style: str, remark_style: str) -> bool:
    below = next(line.itersiblings(qn("w:p"), qn("w:tbl")), None)
    if below is None or below.tag != qn("w:p") or below.style != caption_style or line.style == remark_style:
        return False
    return 0 < len(line.text) < LONGEST_LEAD_IN


def space_tables(word: Any) -> None:
    """Word has no space after a table, so the paragraph below it brings some, unless its style has enough."""
    styles = {style.style_id: style for style in word.styles}
    remark = style_named(word, "Remark").style_id
    normal = style_named(word, "Normal")
    for above, line in pairwise(word.element.body.iterchildren(qn("w:p"), qn("w:tbl"))):
        if above.tag != qn("w:tbl") or line.tag != qn("w:p") or not line.xpath(".//w:r"):
            continue
        wanted = _SPACE_BEFORE_REMARK if line.style == remark else _SPACE_AFTER_TABLE
        own = inherited(word, styles.get(line.style, normal), "pPr", "spacing", "before") or 0
        if own < wanted.twips:
            line.get_or_add_pPr().spacing_before = wanted


def _keep_rows_together(table: Any, remark_style: str) -> None:
    head = table.xpath("./w:tr[w:trPr/w:tblHeader]")
    body = table.xpath("./w:tr[not(w:trPr/w:tblHeader)]")
    widths = [int(width) for width in table.xpath("./w:tblGrid/w:gridCol/@w:w")]
    rows = [Row(_lines_of(row, widths), _is_group_heading(row)) for row in body]
    for row in head:
        _forbid_split(row)
        if body:
            _keep(row)
    for row, measured in zip(body, rows, strict=True):
        # Word cuts off a row that may not be split and outgrows a page.
        if measured.lines <= MOST_LINES:
            _forbid_split(row)
        if measured.opens_group and row is not body[-1]:
            _keep(row)
    # The first cell decides for its row.
    for run_of_rows in runs_of(rows):
        for number in run_of_rows[:-1]:
            _keep(body[number].find(qn("w:tc")))
    below = table.getnext()
    if body and below is not None and below.tag == qn("w:p") and below.style == remark_style:
        _keep(body[-1].find(qn("w:tc")))


def _lines_of(row: Any, widths: list[int]) -> int:
    """An estimate. A row with a picture or a table in it counts as too tall to keep."""
    if next(row.iter(qn("w:drawing"), qn("w:tbl")), None) is not None:
        return MOST_LINES + 1
    cells = row.findall(qn("w:tc"))
    if len(cells) != len(widths):
        # Some are merged.
        widths = [min(widths, default=1)] * len(cells)
    lines = 1
    for cell, width in zip(cells, widths, strict=True):
        letters = sum(len(text.text or "") for text in cell.iter(qn("w:t")))
        breaks = sum(1 for _ in cell.iter(qn("w:p"), qn("w:br")))
        lines = max(lines, breaks + letters * _LETTER_WIDTH // max(width, 1))
    return lines


def _forbid_split(row: Any) -> None:
    row.get_or_add_trPr().insert(0, OxmlElement("w:cantSplit"))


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
