"""Changed charts, and the sections and pages that hold all changes."""

from dataclasses import dataclass, field
from enum import StrEnum

from generator.review.diff.headlines import Summary
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model.tables import TableChange
from generator.review.diff.model.text import Paragraph, Sentence, Sign, Words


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
