"""A table as tracked changes, fitted to the page: a long one loses its quiet rows, and a wide one is split."""

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

from generator.export.tracked_markup import Body, Run, Style, TableRow, revision_of, runs_of
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import Row, Sign, TableChange, side_of
from generator.review.diff.prose_changes import word_changes

# Widths are in twentieths of a point. This is A4 landscape within its margins.
TEXT_WIDTH = 14_570
# A digit takes 84 in the tables' type, and up to this where a wider font stands in. Capitals take half as much again.
_SIGN_WIDTH = 97
_WIDE_SIGN = re.compile("[A-Z%mw]")
_PADDING = 150
_BOLD_PERCENT = 112
# A longer word is broken.
_WIDEST_WORD = 3_600
# Up to these widths, the text of the first column and of the others is not wrapped.
_NAME_WIDTH = 2_600
_CELL_WIDTH = 1_400
# Word opens no table of more than 63 columns.
_MOST_COLUMNS = 24
_MOST_ROWS_IN_FULL = 12
# A cell of fewer words is replaced as a whole, since half a figure cannot be read.
_FEWEST_WORDS_OF_A_TEXT = 4
_LONGEST_FIGURE = 16


@dataclass(frozen=True)
class _Column:
    position: int
    style: Style
    # The width below which it is hard to read, and the one at which no cell below the heading wraps.
    least: int
    wanted: int


def add_table(body: Body, table: TableChange, kinds: Set[ChangeKind]) -> None:
    """A long table keeps the rows with a change of those kinds."""
    _add_caption(body, table)
    shown = _rows_to_show(table.rows, kinds)
    rows = [_head(table), *map(_row, shown)]
    names, *others = (_measure(position, rows) for position in range(len(table.columns)))
    for number, block in enumerate(_split(names, others)):
        if number:
            body.add_text(Style.NOTE, "The table goes on with further columns.")
        narrowed = [replace(row, cells=[row.cells[column.position] for column in block]) for row in rows]
        body.add_table(narrowed, _widths(block), [column.style for column in block])
    # Even an empty note is needed: Word joins two tables that have no paragraph between them.
    body.add_text(Style.NOTE, _note(table, shown))


def cells_to_show(table: TableChange, kinds: Set[ChangeKind]) -> int:
    return (1 + len(_rows_to_show(table.rows, kinds))) * len(table.columns)


def _add_caption(body: Body, table: TableChange) -> None:
    # A table without a caption goes by its first heading, which is not to be printed twice.
    title = side_of(table.caption, Sign.ADDED) or side_of(table.caption, Sign.REMOVED)
    if not table.is_recaptioned and title in ("", table.columns[0].name):
        return
    body.add_paragraph(Style.CAPTION, runs_of(table.caption, table.kind), revision_of(table.sign, table.kind))


def _note(table: TableChange, shown: Sequence[Row]) -> str:
    sentences = []
    for sign, words in ((Sign.ADDED, "Columns added"), (Sign.REMOVED, "Columns dropped")):
        if names := [column.name for column in table.columns if column.sign == sign]:
            sentences.append(f"{words}: {', '.join(names)}.")
    if len(shown) < len(table.rows):
        sentences.append(f"Rows shown: {len(shown):,} of {len(table.rows):,}.")
    return " ".join(sentences)


def _rows_to_show(rows: list[Row], kinds: Set[ChangeKind]) -> list[Row]:
    if len(rows) <= _MOST_ROWS_IN_FULL:
        return rows
    shown = []
    # The heading of the present group waits for the first row that is shown under it.
    waiting = None
    for row in rows:
        if row.is_group:
            waiting = row
        if not row.kinds & kinds:
            continue
        if waiting and waiting is not row:
            shown.append(waiting)
        shown.append(row)
        waiting = None
    return shown


def _head(table: TableChange) -> TableRow:
    whole = revision_of(table.sign, table.kind)
    cells = []
    for column in table.columns:
        if whole:
            cells.append([Run(column.name, whole)])
        else:
            cells.append(_cell(column.old, column.new, column.kind))
    return TableRow(cells, whole, is_heading=True)


def _row(row: Row) -> TableRow:
    cells = [_cell(cell.old, cell.new, cell.kind or row.kind) for cell in row.cells]
    return TableRow(cells, revision_of(row.sign, row.kind), is_heading=row.is_group)


def _cell(old: str, new: str, kind: ChangeKind | None) -> list[Run]:
    if old == new:
        return [Run(new)]
    if len(new.split()) < _FEWEST_WORDS_OF_A_TEXT:
        return runs_of([(Sign.REMOVED, old), (Sign.ADDED, new)], kind)
    return runs_of(word_changes(old, new), kind)


def _measure(position: int, rows: Sequence[TableRow]) -> _Column:
    """Old and new text stand side by side, and need room together."""
    heading, *cells = ("".join(run.text for run in row.cells[position]) for row in rows)
    widest_in_heading = max(map(_text_width, heading.split(" "))) * _BOLD_PERCENT // 100
    widest_in_cells = max(map(_text_width, set(" ".join(cells).split(" "))))
    needed = min(max(widest_in_heading, widest_in_cells), _WIDEST_WORD)
    wanted = max([needed, *map(_text_width, set(cells))])
    unwrapped = _CELL_WIDTH if position else _NAME_WIDTH
    style = Style.TABLE_TEXT
    if position and all(len(run.text) <= _LONGEST_FIGURE for row in rows[1:] for run in row.cells[position]):
        style = Style.TABLE_FIGURE
    return _Column(position, style, least=max(needed, min(wanted, unwrapped)), wanted=wanted)


def _text_width(text: str) -> int:
    return _PADDING + len(text) * _SIGN_WIDTH + len(_WIDE_SIGN.findall(text)) * _SIGN_WIDTH // 2


def _split(names: _Column, others: Sequence[_Column]) -> list[list[_Column]]:
    """Blocks of columns that fit the page. Each begins with the rows' names."""
    blocks = [[names]]
    for column in others:
        taken = sum(earlier.least for earlier in blocks[-1])
        if taken + column.least > TEXT_WIDTH or len(blocks[-1]) == _MOST_COLUMNS:
            blocks.append([names])
        blocks[-1].append(column)
    return blocks


def _widths(columns: Sequence[_Column]) -> list[int]:
    """The room that is left goes to the columns whose text wraps."""
    spare = TEXT_WIDTH - sum(column.least for column in columns)
    lacking = sum(column.wanted - column.least for column in columns)
    if lacking <= spare:
        return [column.wanted for column in columns]
    return [column.least + (column.wanted - column.least) * spare // lacking for column in columns]
