"""A table that stays as it was typed, as a Markdown table."""

import re
from collections.abc import Callable
from dataclasses import replace

from generator.edit.adopt.document import Cell, Inlines, Live, Table, Words, text_of

_FIGURE = re.compile(r"[-+−±<>~]?\s*\d[\d\s.,'’]*%?|N[AOER]|IE|C|[-–]")
# Markdown has no merged cells. The first one spans the others, which are there but not shown.
_COVERED = "&nbsp; { hidden }"


def pipe_table(table: Table, markdown: Callable[[Inlines], str]) -> str:
    if not table.rows or not table.rows[0]:
        return ""
    lines = []
    covered: set[tuple[int, int]] = set()
    for row, cells in enumerate(table.rows):
        texts = []
        for column, cell in enumerate(cells):
            if (row, column) in covered:
                texts.append(_COVERED)
                continue
            is_strong = (cell.is_heading or row < table.head) and not _is_the_top(table, row)
            text = "" if cell.joins_left or cell.joins_above else markdown(_shown(cell, is_strong=is_strong))
            rows, columns = _extent(table, row, column, covered)
            covered.update((row + down, column + right) for down in range(rows) for right in range(columns))
            texts.append(_spanning(text, rows, columns))
        lines.append(texts)
    width = len(table.rows[0])
    if not table.head:
        lines.insert(0, [""] * width)
    lines.insert(1, [_alignment(table, column) for column in range(width)])
    return "\n".join(f"| {' | '.join(texts)} |" for texts in lines)


def _is_the_top(table: Table, row: int) -> bool:
    """Markdown has one row of headings, and no cell reaches from it into the others."""
    return row == 0 and table.head > 0


def _shown(cell: Cell, *, is_strong: bool) -> Inlines:
    if not is_strong:
        return cell.inlines
    inlines = []
    for inline in cell.inlines:
        if isinstance(inline, Words | Live):
            inline = replace(inline, look=replace(inline.look, bold=True))
        inlines.append(inline)
    return tuple(inlines)


def _extent(table: Table, row: int, column: int, covered: set[tuple[int, int]]) -> tuple[int, int]:
    """The numbers of rows and columns that a cell spans."""
    columns = 1
    for cell in table.rows[row][column + 1 :]:
        if not cell.joins_left or (row, column + columns) in covered:
            break
        columns += 1
    rows = 1
    while row + rows < len(table.rows) and not _is_the_top(table, row):
        below = table.rows[row + rows][column : column + columns]
        if not below[0].joins_above or not all(cell.joins_above or cell.joins_left for cell in below):
            break
        rows += 1
    return rows, columns


def _spanning(text: str, rows: int, columns: int) -> str:
    spans = [f"{name}={count}" for name, count in (("rowspan", rows), ("colspan", columns)) if count > 1]
    if not spans:
        return text
    return f"{text or '&nbsp;'} {{ {' '.join(spans)} }}"


def _alignment(table: Table, column: int) -> str:
    texts = [text_of(row[column].inlines).strip() for row in table.rows[table.head :]]
    filled = [text for text in texts if text]
    figures = [text for text in filled if _FIGURE.fullmatch(text)]
    return "--:" if column and 2 * len(figures) > len(filled) else ":--"
