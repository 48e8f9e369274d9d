"""The whole report as the writers of PDF and Word take it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from generator.site.language import Language

CONTENTS_DEPTH = 2


class Heading(NamedTuple):
    """An entry of the table of contents."""

    level: int
    anchor: str
    text: str


@dataclass
class Document:
    """It holds every word that a writer prints, so that the writers know no language."""

    title: str
    # The lines below the title on the first page.
    subtitles: list[str]
    contents_title: str
    language: Language
    # HTML, one piece for each page of the site.
    pieces: list[str] = field(default_factory=list)
    # By the file names that the pieces use.
    pictures: dict[str, bytes] = field(default_factory=dict)
    headings: list[Heading] = field(default_factory=list)
