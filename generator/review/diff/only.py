"""A diff narrowed to some kinds of change. The other changes count as made: they read as on the new side."""

from collections.abc import Collection
from dataclasses import replace

from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import (
    Block,
    Cell,
    Column,
    PageDiff,
    Paragraph,
    ReportDiff,
    Row,
    Sign,
    Status,
    TableChange,
    side_of,
)


def only(diff: ReportDiff, kinds: Collection[ChangeKind]) -> ReportDiff:
    """Its summary keeps the headlines of those kinds."""
    wanted = set(kinds)
    moves = [move for move in diff.moves if move.kind in wanted]
    pages = []
    for page in diff.pages:
        narrowed = _page(page, wanted)
        has_moving_section = any(move.new_path == page.new_path or move.old_path == page.old_path for move in moves)
        has_moved = page.status == Status.MOVED and ChangeKind.STATEMENTS in wanted
        if narrowed.sections or has_moving_section or has_moved:
            pages.append(narrowed)
    return replace(diff, pages=pages, moves=moves, summary=diff.summary.only(*wanted))


def _page(page: PageDiff, wanted: set[ChangeKind]) -> PageDiff:
    sections = []
    for section in page.sections:
        blocks = [_block(block, wanted) for block in section.blocks if block.kinds & wanted]
        if blocks:
            sections.append(replace(section, blocks=blocks))
    return replace(page, sections=sections)


def _block(block: Block, wanted: set[ChangeKind]) -> Block:
    if isinstance(block, Paragraph):
        return _paragraph(block, wanted)
    if isinstance(block, TableChange) and block.sign == Sign.KEPT:
        return _table(block, wanted)
    if isinstance(block, TableChange):
        return replace(block, rows=[row for row in block.rows if row.kind in wanted])
    return block


def _paragraph(paragraph: Paragraph, wanted: set[ChangeKind]) -> Paragraph:
    sentences = []
    for sentence in paragraph.sentences:
        if sentence.kind in wanted:
            sentences.append(sentence)
        elif text := side_of(sentence.words, Sign.ADDED):
            sentences.append(replace(sentence, words=[(Sign.KEPT, text)], kind=None))
    return replace(paragraph, sentences=sentences)


def _table(table: TableChange, wanted: set[ChangeKind]) -> TableChange:
    rows = [row for row in table.rows if row.sign != Sign.REMOVED or row.kind in wanted]
    positions = []
    for position, column in enumerate(table.columns):
        has_wanted_cell = any(row.sign == Sign.KEPT and row.cells[position].kind in wanted for row in rows)
        if column.sign != Sign.REMOVED or column.kind in wanted or has_wanted_cell:
            positions.append(position)
    columns = [_column(table.columns[position], wanted) for position in positions]
    narrowed = replace(table, columns=columns, rows=[_row(row, positions, wanted) for row in rows])
    if table.kind in wanted:
        return narrowed
    return replace(narrowed, caption=[(Sign.KEPT, side_of(table.caption, Sign.ADDED))], kind=None)


def _column(column: Column, wanted: set[ChangeKind]) -> Column:
    if column.kind in wanted:
        return column
    return Column(column.name, column.name, pollutants=column.pollutants)


def _row(row: Row, positions: list[int], wanted: set[ChangeKind]) -> Row:
    cells = []
    for position in positions:
        cell = row.cells[position]
        cells.append(cell if cell.kind in wanted else Cell(cell.new, cell.new))
    if row.kind in wanted:
        return replace(row, cells=cells)
    return replace(row, cells=cells, sign=Sign.KEPT, kind=None)
