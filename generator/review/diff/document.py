"""A Markdown page as a reader sees it: sections of sentences, tables and pictures, without numbering or markup."""

from dataclasses import dataclass, field

from generator.review.diff.model import Picture, Role


@dataclass(eq=False)
class Text:
    """A paragraph."""

    role: Role
    sentences: list[str]


@dataclass
class TableRow:
    # The heading that it stands under.
    group: str
    cells: list[str]
    is_group: bool = False


@dataclass(eq=False)
class Table:
    name: str
    caption: str
    head: list[str]
    rows: list[TableRow]

    @property
    def title(self) -> str:
        return self.caption or self.head[0]

    def reads_as(self, other: "Table") -> bool:
        return (self.caption, self.head, self.rows) == (other.caption, other.head, other.rows)


@dataclass(eq=False)
class Figure:
    name: str
    caption: str
    picture: Picture
    # That of a chart names its series and its years.
    description: str = ""
    # Other pictures are the authors' own.
    is_chart: bool = False


@dataclass(eq=False)
class Section:
    page: str
    anchor: str
    # Its own heading, after those of the sections that hold it.
    trail: tuple[str, ...]
    parent: "Section | None"
    # The first is its heading.
    blocks: list[Text | Table | Figure] = field(default_factory=list)

    @property
    def heading(self) -> str:
        return self.trail[-1] if self.trail else ""

    @property
    def is_on_recalculations(self) -> bool:
        return self.page.startswith("8-recalculations/") or self.is_under("recalculations")

    @property
    def is_on_projections(self) -> bool:
        return self.page.startswith("9-projection")

    @property
    def is_on_uncertainty(self) -> bool:
        return self.page.endswith("uncertainty.md") or self.is_under("uncertainties")

    def is_under(self, anchor: str) -> bool:
        """Anchors are the same in every language. Those of a part begin with the part's name."""
        return self.anchor.endswith(anchor) or bool(self.parent and self.parent.is_under(anchor))

    @property
    def texts(self) -> list[Text]:
        return [block for block in self.blocks if isinstance(block, Text)]

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def figures(self) -> list[Figure]:
        return [block for block in self.blocks if isinstance(block, Figure)]

    @property
    def sentences(self) -> list[str]:
        """Without its heading."""
        return [sentence for text in self.texts if text.role != Role.HEADING for sentence in text.sentences]
