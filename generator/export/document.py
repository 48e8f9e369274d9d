"""The whole report as the writers of PDF and Word take it."""

import textwrap
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from generator.export.branding import Branding
from generator.export.omissions import Omissions
from generator.site.language import Language

CONTENTS_DEPTH = 2
LISTED_KINDS = ("table", "figure")
# It shares a line with the chapter's name.
_LONGEST_RUNNING_TITLE = 70


class Heading(NamedTuple):
    """An entry of the table of contents."""

    level: int
    anchor: str
    # As those of a caption.
    parts: list[tuple[str, str]]

    @property
    def text(self) -> str:
        return "".join(words for words, _ in self.parts)


class Caption(NamedTuple):
    """An entry of the list of tables or of figures."""

    kind: str
    anchor: str
    # Each text with its position: "sub", "sup" or "".
    parts: list[tuple[str, str]]


@dataclass
class Piece:
    """One page of the site."""

    # Below docs/report.
    path: str
    html: str
    # Those that the site shows, to be looked for in what pandoc writes.
    words: Counter[str]

    @property
    def cells(self) -> int:
        """Of its tables, without their heads."""
        return self.html.count("<td")


@dataclass
class Document:
    """It holds every word that a writer prints, so that the writers know no language."""

    title: str
    # The lines below the title on the first page.
    subtitles: list[str]
    contents_title: str
    language: Language
    # The writers add to them.
    omissions: Omissions
    pieces: list[Piece] = field(default_factory=list)
    # By the file names that the pieces use.
    pictures: dict[str, bytes] = field(default_factory=dict)
    headings: list[Heading] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)
    # By the kind of caption.
    list_titles: dict[str, str] = field(default_factory=dict)
    branding: Branding = field(default_factory=Branding)

    @property
    def running_title(self) -> str:
        return textwrap.shorten(self.title, _LONGEST_RUNNING_TITLE, placeholder=" …")

    @property
    def cells(self) -> int:
        return sum(piece.cells for piece in self.pieces)

    def caption_lists(self) -> list[tuple[str, list[Caption]]]:
        """Those that have entries, each with its title. Wording that gives a list no title turns it off."""
        lists = []
        for kind, title in self.list_titles.items():
            captions = [caption for caption in self.captions if caption.kind == kind]
            if title and captions:
                lists.append((title, captions))
        return lists
