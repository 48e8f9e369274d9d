"""Two states of a table, laid over each other."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model.text import Sign, Words, kinds_among


@dataclass(frozen=True, slots=True)
class Cell:
    """A side that lacks its row or column has "". A cell of such a row or column has a kind too."""

    old: str
    new: str
    kind: ChangeKind | None = None


@dataclass(frozen=True)
class Column:
    """`old` and `new` are its headings. It has a kind if it is added or removed, or if they differ."""

    old: str
    new: str
    sign: Sign = Sign.KEPT
    kind: ChangeKind | None = None
    pollutants: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.new or self.old


@dataclass(frozen=True)
class Row:
    """It has a kind if it is added or removed."""

    # With its group, and with what tells it from others of the same name.
    name: str
    # One for each column of the table; the first holds the row's label.
    cells: list[Cell]
    sign: Sign = Sign.KEPT
    kind: ChangeKind | None = None
    pollutants: tuple[str, ...] = ()
    # A heading over the rows that follow.
    is_group: bool = False

    @property
    def kinds(self) -> set[ChangeKind]:
        return kinds_among(self.kind, *(cell.kind for cell in self.cells))


class LineKind(StrEnum):
    ROW = "row"
    COLUMN = "column"


@dataclass(frozen=True)
class CellChange:
    row: str
    column: str
    old: str
    new: str
    kind: ChangeKind
    pollutants: tuple[str, ...] = ()


@dataclass(frozen=True)
class Line:
    """A whole row or column that only one side has, with the label and value of each cell."""

    sign: Sign
    axis: LineKind
    name: str
    cells: list[tuple[str, str]]
    kind: ChangeKind
    pollutants: tuple[str, ...] = ()


@dataclass(frozen=True)
class TableChange:
    """Both whole tables laid over each other: every row and column of either, in the order of the new one."""

    caption: Words
    # The first is that of the rows' labels.
    columns: list[Column]
    rows: list[Row]
    # Whether the whole table is new or gone. Its rows then have that sign too, and its columns have not.
    sign: Sign = Sign.KEPT
    # That of the change in its caption, or of the whole table if it is new or gone.
    kind: ChangeKind | None = None
    # Those that its caption, section or page names. Rows and columns may name their own.
    pollutants: tuple[str, ...] = ()

    @property
    def is_recaptioned(self) -> bool:
        return self.sign == Sign.KEPT and self.kind is not None

    @cached_property
    def kinds(self) -> set[ChangeKind]:
        kinds = kinds_among(self.kind, *(column.kind for column in self.columns))
        return kinds.union(*(row.kinds for row in self.rows))

    @property
    def headings(self) -> list[Column]:
        """The columns that both sides have under another heading."""
        return [column for column in self.columns if column.sign == Sign.KEPT and column.kind]

    @property
    def cells(self) -> list[CellChange]:
        """The changed cells of the rows and columns that both sides have, and those that stand out in others."""
        changes = []
        for row in self.rows:
            if row.sign != Sign.KEPT:
                continue
            for column, cell in zip(self.columns, row.cells, strict=True):
                if cell.kind and (column.sign == Sign.KEPT or cell.kind != column.kind):
                    pollutants = column.pollutants or row.pollutants
                    changes.append(CellChange(row.name, column.name, cell.old, cell.new, cell.kind, pollutants))
        return changes

    @property
    def lines(self) -> list[Line]:
        """The removed columns and rows, then the added ones. No cell is listed twice, here or in `cells`."""
        lines = []
        for sign in (Sign.REMOVED, Sign.ADDED):
            lines += self._whole_columns(sign)
            lines += self._whole_rows(sign)
        return lines

    def _whole_columns(self, sign: Sign) -> list[Line]:
        lines = []
        for position, column in enumerate(self.columns):
            if column.sign != sign or not column.kind:
                continue
            cells = []
            for row in self.rows:
                cell = row.cells[position]
                if row.sign == Sign.KEPT and cell.kind == column.kind:
                    cells.append((row.name, cell.old or cell.new))
            lines.append(Line(sign, LineKind.COLUMN, column.name, cells, column.kind, column.pollutants))
        return lines

    def _whole_rows(self, sign: Sign) -> list[Line]:
        lines = []
        for row in self.rows:
            if row.sign != sign or not row.kind:
                continue
            cells = []
            for column, cell in zip(self.columns[1:], row.cells[1:], strict=True):
                if column.sign in (Sign.KEPT, sign) and not row.is_group:
                    cells.append((column.old, cell.old) if sign == Sign.REMOVED else (column.new, cell.new))
            lines.append(Line(sign, LineKind.ROW, row.name, cells, row.kind, row.pollutants))
        return lines
