"""A team's document, whatever its format was: blocks of inline pieces."""

from dataclasses import dataclass, field

from generator.model.errors import Place
from generator.model.findings import Finding


@dataclass(frozen=True, kw_only=True)
class Look:
    bold: bool = False
    italic: bool = False
    underlined: bool = False
    struck: bool = False
    subscript: bool = False
    superscript: bool = False
    code: bool = False
    # The text is TeX, without its dollar signs. It is code as well.
    formula: bool = False
    # The address that it leads to.
    link: str = ""


@dataclass(frozen=True)
class Words:
    """Text as a reader sees it, without markup. A line break is a newline."""

    text: str
    look: Look = field(default_factory=Look)


@dataclass(frozen=True)
class Live:
    """A template's expression, without its braces, in place of what was typed."""

    expression: str
    typed: str
    look: Look = field(default_factory=Look)


@dataclass(frozen=True)
class Footnote:
    blocks: tuple["Block", ...]


@dataclass(frozen=True)
class Citation:
    """`key` is that of the document's `works`."""

    key: str


@dataclass(frozen=True, kw_only=True)
class Picture:
    # As the document names it.
    name: str
    # None if the file was not to be had.
    content: bytes | None = None
    description: str = ""


Inline = Words | Live | Footnote | Citation | Picture
Inlines = tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    level: int
    inlines: Inlines
    place: Place
    # It was only a bold or a short line, so its level is a guess.
    is_guessed: bool = False


@dataclass(frozen=True)
class Paragraph:
    inlines: Inlines
    place: Place


@dataclass(frozen=True)
class Items:
    items: tuple[tuple["Block", ...], ...]
    place: Place
    numbered: bool = False


@dataclass(frozen=True)
class Box:
    """A quotation or a notice."""

    blocks: tuple["Block", ...]
    place: Place
    is_notice: bool = False


@dataclass(frozen=True)
class Verbatim:
    text: str
    place: Place


@dataclass(frozen=True)
class Caption:
    # As typed, such as '3' or '3-87'; empty if it has none.
    number: str
    # Without the word and the number.
    inlines: Inlines


@dataclass(frozen=True)
class Cell:
    inlines: Inlines = ()
    is_heading: bool = False
    # Whether it only continues the cell to its left, or the one above.
    joins_left: bool = False
    joins_above: bool = False


@dataclass(frozen=True)
class Table:
    """All rows are equally wide, and the first `head` of them are headings."""

    rows: tuple[tuple[Cell, ...], ...]
    place: Place
    head: int = 1
    caption: Caption | None = None
    # Its name in the template, by which the text refers to it.
    name: str = ""


@dataclass(frozen=True)
class Figure:
    pictures: tuple[Picture, ...]
    place: Place
    caption: Caption | None = None
    name: str = ""


@dataclass(frozen=True)
class Generated:
    """A template's lines, in place of a block that the data reproduces."""

    lines: str
    instead_of: "Block"
    place: Place
    # The block of the layout whose standard table has the same content; empty if there is none.
    stands_for: str = ""
    # Whether some cells print otherwise than they were typed, so that the team must be able to find the original.
    is_corrected: bool = False
    # Words with markup or footnotes. `lines` has "\\x00N\\x00" where an expression for piece N belongs.
    pieces: tuple[Inlines, ...] = ()


Block = Heading | Paragraph | Items | Box | Verbatim | Table | Figure | Generated


@dataclass(frozen=True, kw_only=True)
class Document:
    file: str
    blocks: tuple[Block, ...]
    # The text of each cited work, by a key that holds within this document.
    works: dict[str, Inlines] = field(default_factory=dict)
    # What was left out or is in doubt.
    findings: tuple[Finding, ...] = ()


def text_of(inlines: Inlines) -> str:
    """The words alone, with live figures as they were typed."""
    pieces = []
    for inline in inlines:
        if isinstance(inline, Words):
            pieces.append(inline.text)
        elif isinstance(inline, Live):
            pieces.append(inline.typed)
    return "".join(pieces)
