"""The changes in tables, cell by cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from generator.review.diff.document import RowKey, Table
from generator.review.diff.prose_changes import Sign, Words, word_changes


class LineKind(StrEnum):
    ROW = "row"
    COLUMN = "column"


@dataclass(frozen=True)
class CellChange:
    row: str
    column: str
    old: str
    new: str


@dataclass(frozen=True)
class Line:
    """A whole row or column that only one side has, with the label and value of each cell."""

    sign: Sign
    kind: LineKind
    name: str
    cells: list[tuple[str, str]]


@dataclass(frozen=True)
class TableChange:
    caption: Words
    cells: list[CellChange]
    lines: list[Line]
    # Whether the whole table is new or gone.
    sign: Sign = Sign.KEPT

    @property
    def is_recaptioned(self) -> bool:
        return self.sign == Sign.KEPT and any(sign != Sign.KEPT for sign, _ in self.caption)


def table_changes(old: Sequence[Table], new: Sequence[Table]) -> Iterator[TableChange]:
    """Those of one section: first the tables that it has now, then those that it lost."""
    unmatched = list(old)
    for table in new:
        twin = _twin(table, unmatched)
        if twin is None:
            yield _whole_table(table, Sign.ADDED)
            continue
        unmatched.remove(twin)
        if change := _table_change(twin, table):
            yield change
    for table in unmatched:
        yield _whole_table(table, Sign.REMOVED)


def _twin(table: Table, candidates: Sequence[Table]) -> Table | None:
    for other in candidates:
        if other.name == table.name:
            return other
    for other in candidates:
        if other.caption == table.caption:
            return other
    return None


def _whole_table(table: Table, sign: Sign) -> TableChange:
    rows = [_whole_row(table, key, sign) for key in table.rows]
    return TableChange([(sign, table.title)], [], rows, sign)


def _whole_row(table: Table, key: RowKey, sign: Sign) -> Line:
    cells = list(zip(table.head[1:], table.rows[key][1:], strict=True))
    return Line(sign, LineKind.ROW, key.name, cells)


def _table_change(old: Table, new: Table) -> TableChange | None:
    shared_rows = [key for key in new.rows if key in old.rows]
    cells = list(_changed_cells(old, new, shared_rows))
    removed = _lines_only_in(old, new, shared_rows, Sign.REMOVED)
    added = _lines_only_in(new, old, shared_rows, Sign.ADDED)
    lines = [*removed, *added]
    if not cells and not lines and old.caption == new.caption:
        return None
    return TableChange(word_changes(old.title, new.title), cells, lines)


def _changed_cells(old: Table, new: Table, shared_rows: Sequence[RowKey]) -> Iterator[CellChange]:
    for key in shared_rows:
        for column, position in new.columns.items():
            if column not in old.columns:
                continue
            before = old.rows[key][old.columns[column]]
            after = new.rows[key][position]
            if before != after:
                yield CellChange(key.name, column.name, before, after)


def _lines_only_in(table: Table, other: Table, shared_rows: Sequence[RowKey], sign: Sign) -> Iterator[Line]:
    """A column holds only the shared rows, so that no cell is listed twice."""
    for column, position in table.columns.items():
        if column not in other.columns:
            cells = [(key.name, table.rows[key][position]) for key in shared_rows]
            yield Line(sign, LineKind.COLUMN, column.name, cells)
    for key in table.rows:
        if key not in other.rows:
            yield _whole_row(table, key, sign)
