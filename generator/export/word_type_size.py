"""With a template, each table gets the largest type in which it fits, from that of the style Table Text down."""

from collections.abc import Iterator
from typing import Any

from docx.oxml.ns import qn
from docx.shared import Length, Pt

from generator.export.page_tables import PAGE_WIDTH, least_width_of
from generator.export.word_pages import FITTED_WIDTH, text_width
from generator.export.word_styles import inherited, style_named

# At this size, a table that was fitted to the page has room even in a face as wide as Arial.
_LEAST_POINTS = 7
# What Word takes if nothing says otherwise.
_DEFAULT_SIZE = Pt(10)
_TABLE, _ROW, _CELL, _TEXT = (qn(f"w:{name}") for name in ("tbl", "tr", "tc", "t"))


def styles_that_fit(word: Any) -> dict[Any, tuple[Any, Length]]:
    """By table, the style of its text and the size of that. The blocks of a wide table get the same."""
    usual = style_named(word, "Table Text")
    half_points = inherited(word, usual, "rPr", "sz", "val")
    usual_size = Pt(half_points / 2) if half_points else _DEFAULT_SIZE
    room = PAGE_WIDTH * text_width(word) / FITTED_WIDTH
    styles = {usual_size: usual}
    chosen: dict[Any, tuple[Any, Length]] = {}
    for blocks in _wide_tables_as_one(word.element.body):
        fitting = int(_LEAST_POINTS * min(_room_to_grow(table, room) for table in blocks))
        size = min(Pt(max(fitting, _LEAST_POINTS)), usual_size)
        if size not in styles:
            styles[size] = style_named(word, f"Table Text {size.pt:g} pt")
            styles[size].base_style = usual
            styles[size].font.size = size
        for table in blocks:
            for each in table.iter(_TABLE):
                chosen[each] = styles[size], size
    return chosen


def _wide_tables_as_one(body: Any) -> Iterator[list[Any]]:
    """Only an empty paragraph stands between the blocks of one."""
    blocks = []
    for element in body:
        if element.tag == _TABLE:
            blocks.append(element)
        elif blocks and next(element.iter(_TEXT), None) is not None:
            yield blocks
            blocks = []
    if blocks:
        yield blocks


def _room_to_grow(table: Any, room: float) -> float:
    """How many times as wide as they must be its columns are. `room` is in widths of a digit."""
    widths = [int(width) for width in table.xpath("./w:tblGrid/w:gridCol/@w:w")]
    if not widths or table.xpath("./w:tr/w:tc/w:tbl"):
        return 1
    columns: list[list[str]] = [[] for _ in widths]
    for row in table.iterchildren(_ROW):
        cells = row.findall(_CELL)
        if len(cells) == len(widths):
            for texts, cell in zip(columns, cells, strict=True):
                texts.append("".join(part.text or "" for part in cell.iter(_TEXT)))
    if not columns[0]:
        return 1
    ratios = []
    for position, (width, texts) in enumerate(zip(widths, columns, strict=True)):
        ratios.append(room * width / sum(widths) / least_width_of(position, texts))
    return min(ratios)
