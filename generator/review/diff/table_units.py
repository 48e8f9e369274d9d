"""Where two states of a table show their figures in other units."""

from generator.review.diff.display_units import (
    caption_and_unit,
    is_a_unit,
    is_the_same_amount,
    moves_with_its_unit,
    step_between,
)
from generator.review.diff.document import Table
from generator.review.diff.readings import bare_year, is_a_figure
from generator.review.diff.table_matching import Pair

# A row and a column.
Place = tuple[int, int]


class _Units:
    """Those of a table stand in its caption, in a column, or in its first row."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.bare_caption, self._of_all = caption_and_unit(table.caption)
        self.row: int | None = None
        self.column: int | None = None
        if table.rows and len(table.head) > 2 and _are_units(table.rows[0].cells[1:]):
            self.row = 0
            return
        for position in range(1, len(table.head)):
            if _are_units([row.cells[position] for row in table.rows]):
                self.column = position
                return

    def at(self, row: int, column: int) -> str:
        if self.row is not None:
            return self._table.rows[self.row].cells[column]
        if self.column is not None:
            return self._table.rows[row].cells[self.column]
        return self._of_all


def _are_units(cells: list[str]) -> bool:
    return any(map(is_a_unit, cells)) and not any(map(is_a_figure, cells))


class UnitChanges:
    """Places are those of the new table."""

    def __init__(self, old: Table, new: Table, rows: list[Pair], columns: list[Pair]) -> None:
        self._old, self._new = _Units(old), _Units(new)
        # The cells that show the same amount in another unit, and those of a year that show another amount.
        self.converted: set[Place] = set()
        self.revised: set[Place] = set()
        moved: set[Place] = set()
        in_other_units: set[Place] = set()
        for old_row, row in _kept(rows):
            for old_column, column in _kept(columns[1:]):
                units = self._old.at(old_row, old_column), self._new.at(row, column)
                was, now = old.rows[old_row].cells[old_column], new.rows[row].cells[column]
                if units[0] == units[1] or not (is_a_figure(was) and is_a_figure(now)):
                    continue
                in_other_units.add((row, column))
                step = step_between(*units)
                if step is None:
                    continue
                if moves_with_its_unit(was, now, step):
                    moved.add((row, column))
                if is_the_same_amount(was, now, step):
                    self.converted.add((row, column))
                elif bare_year(new.head[column]):
                    self.revised.add((row, column))
        # A unit that changes while its figures stay is news.
        explained = set(map(self._line_of, moved))
        self._is_all_explained = explained.issuperset(map(self._line_of, in_other_units))
        self.converted.update(explained)

    def _line_of(self, place: Place) -> Place:
        """The cell that names its unit. Where a caption does, one outside the table."""
        row, column = place
        if self._new.row is not None:
            return self._new.row, column
        if self._new.column is not None:
            return row, self._new.column
        return (-1, column) if self._old.row is not None else (row, -1)

    @property
    def explain_the_caption(self) -> bool:
        return self._is_all_explained and self._old.bare_caption == self._new.bare_caption

    def explain_column(self, old: int | None, new: int | None) -> bool:
        """Whether it is one of units, which the other side has in its caption."""
        return self._is_all_explained and None in (old, new) and (old, new) == (self._old.column, self._new.column)

    def explain_row(self, old: int | None, new: int | None) -> bool:
        return self._is_all_explained and None in (old, new) and (old, new) == (self._old.row, self._new.row)


def _kept(pairs: list[Pair]) -> list[tuple[int, int]]:
    return [(old, new) for old, new in pairs if old is not None and new is not None]
