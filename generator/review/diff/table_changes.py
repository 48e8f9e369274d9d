"""The changes in a table, cell by cell."""

from generator.review.diff.document import Table, TableRow
from generator.review.diff.judge import Judge
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.merged_rows import alike_in_merging
from generator.review.diff.model import Cell, Column, Row, Sign, TableChange
from generator.review.diff.prose_changes import word_changes
from generator.review.diff.readings import bare_year
from generator.review.diff.subjects import pollutants_in
from generator.review.diff.table_judge import TableJudge
from generator.review.diff.table_matching import distinct_names, paired_columns, paired_rows
from generator.review.diff.table_units import Place, UnitChanges


def table_change(old: Table | None, new: Table | None, judge: Judge, pollutants: tuple[str, ...]) -> TableChange:
    some = new or old
    assert some
    sign = _sign(old, new)
    nothing = Table("", "", some.head, [])
    old, new = alike_in_merging(old or nothing, new or nothing)
    table_judge = TableJudge(judge, old, new, pollutants)
    overlay = _Overlay(old, new, table_judge, pollutants)
    caption, kind = [(sign, some.title)], None
    if sign == Sign.ADDED:
        kind = table_judge.caption("", new.title)
    elif sign == Sign.REMOVED:
        kind = table_judge.caption(old.title, "")
    elif old.caption != new.caption:
        caption, kind = word_changes(old.caption, new.caption), table_judge.caption(old.caption, new.caption)
        if overlay.units.explain_the_caption and table_judge.chooses_its_units:
            kind = ChangeKind.ROLL_FORWARD
    return TableChange(caption, overlay.columns, overlay.rows(), sign, kind, pollutants)


def _sign(old: object, new: object) -> Sign:
    if old is None:
        return Sign.ADDED
    if new is None:
        return Sign.REMOVED
    return Sign.KEPT


def _at(texts: list[str], position: int | None) -> str:
    return "" if position is None else texts[position]


class _Overlay:
    def __init__(self, old: Table, new: Table, judge: TableJudge, pollutants: tuple[str, ...]) -> None:
        self._old, self._new = old, new
        self._judge = judge
        self._pollutants = pollutants
        self._positions = paired_columns(old, new)
        self._row_positions = paired_rows(old, new, self._positions)
        self.units = UnitChanges(old, new, self._row_positions, self._positions)
        self.columns = [self._column(before, after) for before, after in self._positions]
        years = [(year, position) for position, text in enumerate(old.head) if (year := bare_year(text))]
        self._old_last_year, self._old_last_column = max(years, default=(0, 0))

    def _column(self, before: int | None, after: int | None) -> Column:
        old, new = _at(self._old.head, before), _at(self._new.head, after)
        sign = _sign(before, after)
        kind = None
        if self.units.explain_column(before, after) and self._judge.chooses_its_units:
            kind = ChangeKind.ROLL_FORWARD
        elif old != new or sign != Sign.KEPT:
            kind = self._judge.column(old, new)
        return Column(old, new, sign, kind, pollutants_in(new or old))

    def rows(self) -> list[Row]:
        shown = []
        for before, after in self._row_positions:
            old, new = self._rows_at(before, after)
            some = new or old
            assert some
            shown.append(some)
        return [self._row(name, *pair) for name, pair in zip(distinct_names(shown), self._row_positions, strict=True)]

    def _rows_at(self, before: int | None, after: int | None) -> tuple[TableRow | None, TableRow | None]:
        return None if before is None else self._old.rows[before], None if after is None else self._new.rows[after]

    def _row(self, name: str, old_position: int | None, position: int | None) -> Row:
        old, new = self._rows_at(old_position, position)
        some = new or old
        assert some
        pollutants = pollutants_in(name) or self._pollutants
        if old and new and position is not None:
            compared = self._compared_cells(old, new, position, pollutants)
            return Row(name, compared, Sign.KEPT, None, pollutants, some.is_group)
        kind = self._judge.row(some, pollutants, is_added=old is None)
        if self.units.explain_row(old_position, position) and self._judge.chooses_its_units:
            kind = ChangeKind.ROLL_FORWARD
        cells = []
        for before, after in self._positions:
            was = _at(old.cells, before) if old else ""
            now = _at(new.cells, after) if new else ""
            cells.append(Cell(was, now, kind if was or now else None))
        return Row(name, cells, _sign(old, new), kind, pollutants, some.is_group)

    def _compared_cells(self, old: TableRow, new: TableRow, row: int, pollutants: tuple[str, ...]) -> list[Cell]:
        cells = []
        for column, (before, after) in zip(self.columns, self._positions, strict=True):
            was, now = _at(old.cells, before), _at(new.cells, after)
            kind = None
            if self._is_of_a_new_year(column) and not new.is_group:
                kind = self._judge.cell_of_a_new_year(now, old.cells[self._old_last_column])
            elif was != now and column.sign != Sign.KEPT:
                kind = column.kind
            elif after and (in_another_unit := self._of_a_unit((row, after), column.pollutants or pollutants)):
                kind = in_another_unit if was != now or in_another_unit == ChangeKind.FIGURES else None
            elif was != now:
                headings, groups = (column.old, column.new), (old.group, new.group)
                kind = self._judge.cell((was, now), headings, groups, column.pollutants or pollutants)
            cells.append(Cell(was, now, kind))
        return cells

    def _of_a_unit(self, place: Place, pollutants: tuple[str, ...]) -> ChangeKind | None:
        """None where both sides have the same unit."""
        if place in self.units.converted and self._judge.chooses_the_units_of(pollutants):
            return ChangeKind.ROLL_FORWARD
        if place in self.units.revised and self._judge.may_show_a_revision(pollutants):
            return ChangeKind.FIGURES
        return None

    def _is_of_a_new_year(self, column: Column) -> bool:
        if column.sign != Sign.ADDED or column.kind != ChangeKind.ROLL_FORWARD:
            return False
        return 0 < self._old_last_year < (bare_year(column.new) or 0)
