"""The result of a diff: pages, their sections, and in them the paragraphs, tables and charts that changed.

Every change has a `kind`. What stands beside it as context has None. `pollutants` is empty where none is named.
"""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from generator.review.diff.headlines import Summary
from generator.review.diff.kinds import ChangeKind


class Sign(StrEnum):
    """What became of a piece of text. The values are those of a unified diff."""

    KEPT = " "
    REMOVED = "-"
    ADDED = "+"


Words = list[tuple[Sign, str]]


def side_of(words: Words, sign: Sign) -> str:
    """The old text for REMOVED, and the new for ADDED."""
    return "".join(text for own, text in words if own in (Sign.KEPT, sign))


def _kinds(*kinds: ChangeKind | None) -> set[ChangeKind]:
    return {kind for kind in kinds if kind}


@dataclass(frozen=True)
class Sentence:
    words: Words
    kind: ChangeKind | None = None
    pollutants: tuple[str, ...] = ()


class Role(StrEnum):
    HEADING = "heading"
    TEXT = "text"
    ITEM = "item"
    FOOTNOTE = "footnote"
    # That of a figure.
    CAPTION = "caption"
    # What stands under a table or figure.
    REMARK = "remark"


@dataclass(frozen=True)
class Paragraph:
    """All its sentences in their order, the unchanged ones too. A space belongs between them."""

    role: Role
    sentences: list[Sentence]

    @property
    def kinds(self) -> set[ChangeKind]:
        return _kinds(*(sentence.kind for sentence in self.sentences))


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
        return _kinds(self.kind, *(cell.kind for cell in self.cells))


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
        kinds = _kinds(self.kind, *(column.kind for column in self.columns))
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


@dataclass(frozen=True)
class Picture:
    """A rendered side has the Vega-Lite `spec`; finished Markdown has the file's `content`, if the file is there."""

    spec: str = ""
    content: bytes = b""
    # Of the file, such as "image/svg+xml".
    media_type: str = ""


@dataclass(frozen=True)
class ChartChange:
    """A chart or another picture that is new, gone, or drawn from other figures."""

    caption: Words
    # None on the side that lacks it.
    old: Picture | None
    new: Picture | None
    kind: ChangeKind
    pollutants: tuple[str, ...] = ()

    @property
    def sign(self) -> Sign:
        if self.old is None:
            return Sign.ADDED
        if self.new is None:
            return Sign.REMOVED
        return Sign.KEPT

    @property
    def kinds(self) -> set[ChangeKind]:
        return {self.kind}


Block = Paragraph | TableChange | ChartChange


@dataclass(frozen=True)
class SectionDiff:
    title: str
    moved_from: str
    # Those with a change, in the order of the text.
    blocks: list[Block]

    @property
    def paragraphs(self) -> list[Paragraph]:
        return [block for block in self.blocks if isinstance(block, Paragraph)]

    @property
    def tables(self) -> list[TableChange]:
        return [block for block in self.blocks if isinstance(block, TableChange)]

    @property
    def charts(self) -> list[ChartChange]:
        return [block for block in self.blocks if isinstance(block, ChartChange)]

    @property
    def sentences(self) -> list[Sentence]:
        """The changed ones."""
        return [sentence for paragraph in self.paragraphs for sentence in paragraph.sentences if sentence.kind]

    @property
    def prose(self) -> list[Words]:
        return [sentence.words for sentence in self.sentences]

    @property
    def kinds(self) -> set[ChangeKind]:
        return set().union(*(block.kinds for block in self.blocks))


class Status(StrEnum):
    """What became of a page, in the order in which a summary lists them."""

    ADDED = "added"
    REMOVED = "removed"
    MOVED = "moved"
    CHANGED = "changed"


@dataclass(frozen=True)
class PageDiff:
    status: Status
    old_path: str | None
    new_path: str | None
    title: str
    sections: list[SectionDiff]
    # The code of a chapter's category, such as "1A3c".
    category: str = ""
    # The top of its branch, such as "1", and its name, such as "1 Energy". Empty for a page on the whole inventory.
    sector: str = ""
    sector_name: str = ""
    # That of a page on one pollutant.
    pollutants: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        if self.status == Status.MOVED:
            return f"{self.old_path} -> {self.new_path}"
        return self.new_path or self.old_path or ""

    @property
    def kinds(self) -> set[ChangeKind]:
        return set().union(*(section.kinds for section in self.sections))


@dataclass(frozen=True)
class Move:
    """A section that went to another page."""

    heading: str
    old_path: str
    new_path: str
    # Like a page that moved, it says where a source is reported.
    kind: ChangeKind = ChangeKind.STATEMENTS


@dataclass(frozen=True)
class ReportDiff:
    old_name: str
    new_name: str
    pages: list[PageDiff]
    moves: list[Move]
    summary: Summary = field(default_factory=Summary)
