"""A changed table laid out for the page: which of its rows and columns are in view, and which are folded."""

import re
from dataclasses import dataclass, field
from enum import StrEnum

from generator.model.pollutants import POLLUTANTS
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import Row, Sign, TableChange
from generator.review.diff.web.tags import Sectors, Tag, sectors_in

_YEAR = re.compile(r"(?:19|20)\d\d")
# A longer cell may be broken into lines.
_LONGEST_FIGURE = 24


class Fold(StrEnum):
    """The values are classes of the style sheet."""

    OPEN = ""
    FOLDED = "folded"
    # Folded unless the reader asks for the roll-forward.
    ROLLS = "rolls"


@dataclass(frozen=True)
class GridRow:
    row: Row
    tags: set[Tag]
    is_folded: bool


@dataclass
class RowGroup:
    """A heading row, if the table has such, and the rows under it."""

    rows: list[GridRow] = field(default_factory=list)

    @property
    def is_folded(self) -> bool:
        return all(row.is_folded for row in self.rows)


class Grid:
    def __init__(self, table: TableChange, sectors: Sectors) -> None:
        """`sectors` are those of its page."""
        self.table = table
        self._sectors = sectors
        # In a table that only rolls forward, that is what there is to see.
        self.kinds_in_view = (table.kinds - {ChangeKind.ROLL_FORWARD}) or table.kinds
        self.groups = self._groups()
        self._newest_year = self._find_newest_year()
        self.folds = [self._fold(position) for position in range(len(table.columns))]

    @property
    def tags(self) -> set[Tag]:
        table = self.table
        tags = set()
        if table.kind:
            tags.add(Tag(table.kind, self._sectors, table.pollutants))
        for group in self.groups:
            for row in group.rows:
                tags |= row.tags
        kinds_of_rows = {tag.kind for tag in tags}
        for column in table.columns:
            # The rows tell more exactly what a new or lost column is about.
            if column.kind and (column.sign == Sign.KEPT or column.kind not in kinds_of_rows):
                tags.add(Tag(column.kind, self._sectors, column.pollutants or table.pollutants))
        return tags

    @property
    def ends_with_year(self) -> bool:
        return self._newest_year == len(self.table.columns) - 1

    @property
    def has_folded_rows(self) -> bool:
        return any(row.is_folded and not row.row.is_group for group in self.groups for row in group.rows)

    @property
    def has_folded_columns(self) -> bool:
        return any(self.folds)

    @property
    def column_classes(self) -> list[str]:
        classes = []
        for position, fold in enumerate(self.folds):
            names = [fold.value]
            cells = [row.cells[position] for row in self.table.rows]
            if position and any(len(cell.new or cell.old) > _LONGEST_FIGURE for cell in cells):
                names.append("words")
            classes.append(" ".join(names).strip())
        return classes

    def _groups(self) -> list[RowGroup]:
        groups: list[RowGroup] = []
        for row in self.table.rows:
            if row.is_group or not groups:
                groups.append(RowGroup())
            groups[-1].rows.append(GridRow(row, self._tags_of(row), not row.kinds & self.kinds_in_view))
        return groups

    def _tags_of(self, row: Row) -> set[Tag]:
        sectors = self._sectors | sectors_in(row.name)
        tags = set()
        for column, cell in zip(self.table.columns, row.cells, strict=True):
            if cell.kind:
                tags.add(Tag(cell.kind, sectors, column.pollutants or row.pollutants))
        if row.kind and all(tag.kind != row.kind for tag in tags):
            tags.add(Tag(row.kind, sectors, row.pollutants))
        return tags

    def _find_newest_year(self) -> int | None:
        """The position of its column."""
        positions = {}
        for position, column in enumerate(self.table.columns):
            if _YEAR.fullmatch(column.name):
                positions[column.name] = position
        return positions[max(positions)] if positions else None

    def _fold(self, position: int) -> Fold:
        """Only years and pollutants are folded: other columns, such as the unit, are needed to read a row."""
        column = self.table.columns[position]
        can_fold = _YEAR.fullmatch(column.name) or column.name in POLLUTANTS
        if not can_fold or position in (0, self._newest_year):
            return Fold.OPEN
        kinds = {column.kind, *(row.cells[position].kind for row in self.table.rows)}
        if kinds & self.kinds_in_view:
            return Fold.OPEN
        return Fold.ROLLS if ChangeKind.ROLL_FORWARD in kinds else Fold.FOLDED
