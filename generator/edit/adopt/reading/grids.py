"""Rows of cells as a table, in which no figure stands under a heading that may not be its own."""

import re
from collections.abc import Iterator
from dataclasses import replace

from generator.edit.adopt.document import Block, Cell, Figure, Picture, Table
from generator.edit.adopt.reading.inlines import cut, side_by_side, spelled, trimmed
from generator.edit.adopt.reading.source import Grid, Source, quoted
from generator.model import limits
from generator.model.errors import Place, refusal

Row = list[Cell]
_CONTINUED = Cell(joins_left=True)
# Wikidot begins a cell with a sign for a heading or for its alignment.
_WIKIDOT_SIGN = re.compile(r"[~=<>](?:\s+|$)")


def check_size(rows: int, columns: int, place: Place) -> None:
    if columns > limits.COLUMNS or rows * columns > limits.DOCUMENT_TABLE_CELLS:
        limit = f"{limits.COLUMNS:,} columns or {limits.DOCUMENT_TABLE_CELLS:,} cells"
        raise refusal(f"the table is larger than the limit of {limit}", "Split it, or take it out.", place)


def table_of(rows: list[Row], grid: Grid, source: Source) -> Iterator[Block]:
    rows = [row for row in rows if any(cell.inlines for cell in row)]
    if not rows:
        return
    check_size(len(rows), max(map(len, rows)), grid.place)
    if all(isinstance(inline, Picture) for row in rows for cell in row for inline in cell.inlines):
        pictures = [one for row in rows for cell in row for one in cell.inlines if isinstance(one, Picture)]
        yield Figure(tuple(pictures), grid.place)
        return
    if grid.has_columns:
        width = max(map(len, rows))
        rows = [_padded(row, width) for row in rows]
    else:
        rows = _aligned(rows, grid.place, source)
    yield Table(_without_idle_columns(rows), grid.place, head=min(max(grid.head, _heading_rows(rows)), len(rows)))


def _heading_rows(rows: list[Row]) -> int:
    for count, row in enumerate(rows):
        if not all(cell.is_heading for cell in row if cell.inlines) or (count and _filled(row) == 1):
            return count
    return 1


def _padded(row: Row, width: int) -> Row:
    return row[:width] + [Cell()] * (width - len(row))


def _used_width(row: Row) -> int:
    used = [at for at, cell in enumerate(row, 1) if cell.inlines or cell.joins_left or cell.joins_above]
    return max(used, default=0)


def _filled(row: Row) -> int:
    return sum(1 for cell in row if cell.inlines)


def _aligned(rows: list[Row], place: Place, source: Source) -> list[Row]:
    split_rows: set[int] = set()
    if _is_wikidot(rows):
        split_rows = {at for at, row in enumerate(rows) if _has_split_cell(row)}
        rows = [[_without_sign(cell) for cell in row] for row in rows]
    header = next((row for row in rows[:2] if _filled(row) > 1), rows[0])
    width = len(header)
    used = _used_width(header)
    # After a run of headings, empty ones are only padding for rows that were pushed to the right.
    if used >= 3 and _filled(header[used - 3 : used]) == 3:
        width = used
    result = []
    damaged = []
    for at, row in enumerate(rows):
        # Stray separators after a full row shift nothing.
        fits = len(row) in (len(header), width) or _filled(row[:width]) == width
        if row is header or (fits and _used_width(row) <= width and at not in split_rows):
            result.append(_padded(row, width))
            continue
        words = side_by_side(cell.inlines for cell in row)
        result.append([Cell(words, is_heading=row[0].is_heading), *[_CONTINUED] * (width - 1)])
        if _filled(row) > 1:
            damaged.append(spelled(words))
    if damaged:
        source.tell(
            f"the cells of {len(damaged)} of the table's rows do not match its headings, so each such row is kept "
            f"as one wide cell; the first is {quoted(damaged[0])}",
            "Put each figure under its heading, in the document or in the template.",
            place,
        )
    return result


def _is_wikidot(rows: list[Row]) -> bool:
    """Elsewhere, '< 1' and '~ 5' mean what they say."""
    texts = [spelled(cell.inlines) for row in rows for cell in row if cell.inlines]
    signed = [text for text in texts if _WIKIDOT_SIGN.match(text)]
    has_signed_word = any(re.match(r"[~=]\s+(?:[^\W\d]|(?:19|20)\d\d$)", text) for text in signed)
    return has_signed_word and len(signed) > 0.75 * len(texts)


def _has_split_cell(row: Row) -> bool:
    return any(cell.inlines and not _WIKIDOT_SIGN.match(spelled(cell.inlines)) for cell in row[1:])


def _without_sign(cell: Cell) -> Cell:
    sign = _WIKIDOT_SIGN.match(spelled(cell.inlines))
    if not sign:
        return cell
    return replace(cell, inlines=trimmed(cut(cell.inlines, sign.end())), is_heading=cell.is_heading or "~" in sign[0])


def _without_idle_columns(rows: list[Row]) -> tuple[tuple[Cell, ...], ...]:
    """Word adds a column to its grid wherever a border was once dragged."""
    needed = [at for at in range(len(rows[0])) if not all(row[at].joins_left for row in rows)]
    return tuple(tuple(row[at] for at in needed) for row in rows)
