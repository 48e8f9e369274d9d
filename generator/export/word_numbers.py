"""Word breaks a number in two if its cell is too narrow, as where a wide font stands in for the document's."""

import re
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Length, Twips

from generator.export.word_markup import W
from generator.export.word_styles import CELL_MARGIN

# As parts of the type size, in DejaVu Serif, which is the usual stand-in and among the widest.
_DIGIT = 0.64
_BOLD_DIGIT = 0.70
# A point or a comma is half as wide as a digit.
_SEPARATORS = ".,"
_LEAST_PERCENT = 85
# The schema fixes the order of a run's properties, and its width comes before these.
_AFTER_WIDTH = ("w:sz", "w:highlight", "w:u", "w:vertAlign", "w:rtl", "w:lang")
_HYPHEN_AS_MINUS = re.compile(r"(?<=\()-(?=\d)|(?<=\s)-(?=\d[\d.,]*\s?%)")
_CELL, _TEXT, _SPAN, _VALUE = (qn(f"w:{name}") for name in ("tc", "t", "gridSpan", "val"))


def keep_signs_with_numbers(body: Any) -> None:
    """A line may end after a hyphen, and a fall then reads as a rise. It may not end after a minus sign."""
    for text in body.xpath("./w:p/w:r[not(w:rPr/w:rStyle)]/w:t[contains(., '-')]"):
        text.text = _HYPHEN_AS_MINUS.sub("−", text.text)


def keep_numbers_whole(table: Any, widths: list[int], type_size: Length) -> None:
    """`widths` are those of its columns, in twips. In our own font, what this does is hardly to be seen."""
    for row in table.findall(qn("w:tr")):
        column = 0
        for cell in row.iterchildren(_CELL):
            span = next(cell[0].iterchildren(_SPAN), None)
            columns = 1 if span is None else int(span.get(_VALUE))
            _fit(cell, sum(widths[column : column + columns]), type_size.twips)
            column += columns


def _fit(cell: Any, width: int, type_size: int) -> None:
    text = "".join(part.text or "" for part in cell.iter(_TEXT))
    digits = len(text) - sum(map(text.count, _SEPARATORS)) / 2
    if digits * _BOLD_DIGIT * type_size <= width - 2 * CELL_MARGIN or " " in text:
        return
    lines = cell.findall(qn("w:p"))
    if len(lines) != 1 or lines[0].find(f"{qn('w:pPr')}/{qn('w:jc')}[@{_VALUE}='right']") is None:
        return
    is_bold = next(cell.iter(qn("w:b")), None) is not None
    needed = digits * (_BOLD_DIGIT if is_bold else _DIGIT) * type_size
    # It may use the left margin of its cell, and is set narrower if that is not enough.
    if needed > width - 2 * CELL_MARGIN:
        lines[0].pPr.ind_left = Twips(-CELL_MARGIN)
    if needed > width - CELL_MARGIN:
        _narrow(lines[0], max(int(100 * (width - CELL_MARGIN) / needed), _LEAST_PERCENT))


def _narrow(line: Any, percent: int) -> None:
    for run in line.iter(qn("w:r")):
        run.get_or_add_rPr().insert_element_before(parse_xml(f'<w:w {W} w:val="{percent}"/>'), *_AFTER_WIDTH)
