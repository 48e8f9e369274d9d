"""A file as it is prepared for pandoc.

Pandoc knows no line numbers and loses the shape of tables. So such things are kept here, and pandoc gets a short
stand-in for each. Text within them follows the document as an aside, each after a stand-in of its own.
"""

import re
from dataclasses import dataclass, field
from typing import Literal

from generator.edit.adopt.document import Cell, Picture, Verbatim, Words
from generator.model.errors import Place
from generator.model.findings import Finding

# Unicode keeps these two for a program's own use.
STAND_IN = re.compile("\ufdd0([0-9]{1,9})\ufdd1")
_LONGEST_QUOTE = 300


@dataclass(frozen=True, eq=False)
class Aside:
    """The start of a cell's, a box's or a footnote's text."""


@dataclass(frozen=True)
class Slot:
    """A cell whose text is either in it already, or in the aside."""

    cell: Cell
    aside: Aside | None = None


@dataclass(frozen=True)
class Grid:
    rows: list[list[Slot]]
    place: Place
    head: int = 1
    # In Word, a cell says which column it stands in. Elsewhere only counting does.
    has_columns: bool = False


@dataclass(frozen=True)
class Boxed:
    aside: Aside
    place: Place
    is_notice: bool


@dataclass(frozen=True)
class Noted:
    aside: Aside


Kept = Place | Words | Picture | Verbatim | Aside | Grid | Boxed | Noted


@dataclass
class Source:
    name: str
    kept: list[Kept] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    # The text that pandoc must give back.
    expected: list[tuple[Place, str]] = field(default_factory=list)
    # What the styles say of a paragraph.
    heading_levels: dict[Place, int] = field(default_factory=dict)
    captions: set[Place] = field(default_factory=set)
    prominent: set[Place] = field(default_factory=set)

    def stand_in(self, thing: Kept) -> str:
        self.kept.append(thing)
        return f"\ufdd0{len(self.kept) - 1}\ufdd1"

    def at(self, line: int | None) -> Place:
        return Place(self.name, line=line)

    def tell(self, message: str, remedy: str, place: Place, severity: Literal["warning", "note"] = "note") -> None:
        self.findings.append(Finding(rule="adopt", severity=severity, message=message, remedy=remedy, place=place))

    def leave_out(self, what: str, text: str, place: Place) -> None:
        """`what` is such as 'a comment'."""
        if text.strip():
            self.tell(
                f"{what} is left out: {quoted(text)}", "If the report needs it, type it into the template.", place
            )


def quoted(text: str) -> str:
    words = " ".join(STAND_IN.sub("", text).split())
    if len(words) > _LONGEST_QUOTE:
        words = f"{words[:_LONGEST_QUOTE]}..."
    return f"'{words}'"
