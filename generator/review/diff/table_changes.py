"""The changes in a table, cell by cell."""

from generator.review.diff.document import Table, TableRow
from generator.review.diff.judge import Judge
from generator.review.diff.model import Cell, Column, Line, LineKind, Row, Sign, TableChange  # noqa: F401
from generator.review.diff.prose_changes import word_changes
from generator.review.diff.subjects import pollutants_in
from generator.review.diff.table_matching import distinct_names, paired_columns, paired_rows


def table_change(old: Table | None, new: Table | None, judge: Judge, pollutants: tuple[str, ...]) -> TableChange:
    some = new or old
    assert some
    whole = _sign(old, new)
    old = old or Table("", "", some.head, [])
    new = new or Table("", "", some.head, [])
    column_pairs = paired_columns(old, new)
    columns = []
    for before, after in column_pairs:
        was, now = _at(old.head, before), _at(new.head, after)
        kind = judge.column(was, now) if was != now else None
        columns.append(Column(was, now, _sign(before, after), kind, pollutants_in(now or was)))
    pairs = [
        (None if a is None else old.rows[a], None if b is None else new.rows[b])
        for a, b in paired_rows(old, new, column_pairs)
    ]
    shown: list[TableRow] = [row for a, b in pairs if (row := b or a)]
    names = distinct_names([" / ".join(filter(None, (row.group, row.cells[0]))) for row in shown], shown)
    rows = []
    for name, row, (old_row, new_row) in zip(names, shown, pairs, strict=True):
        row_kind = None if old_row and new_row else judge.row(some, row)
        cells = []
        for column, (before, after) in zip(columns, column_pairs, strict=True):
            was = _at(old_row.cells, before) if old_row else ""
            now = _at(new_row.cells, after) if new_row else ""
            kind = None
            if was != now:
                kind = row_kind or (column.kind if column.sign != Sign.KEPT else judge.sentence(was, now))
            cells.append(Cell(was, now, kind))
        rows.append(
            Row(name, cells, _sign(old_row, new_row), row_kind, pollutants_in(name) or pollutants, row.is_group)
        )
    if whole != Sign.KEPT:
        return TableChange([(whole, some.title)], columns, rows, whole, judge.sentence("", some.title), pollutants)
    if old.caption == new.caption:
        return TableChange([(whole, new.title)], columns, rows, pollutants=pollutants)
    return TableChange(
        word_changes(old.caption, new.caption),
        columns,
        rows,
        whole,
        judge.sentence(old.caption, new.caption),
        pollutants,
    )


def _at(texts: list[str], position: int | None) -> str:
    return "" if position is None else texts[position]


def _sign(old: object, new: object) -> Sign:
    if old is None:
        return Sign.ADDED
    if new is None:
        return Sign.REMOVED
    return Sign.KEPT
