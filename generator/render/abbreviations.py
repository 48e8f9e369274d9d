"""Finds out whether the finished pages use an abbreviation."""

import html
import re
import unicodedata
from collections.abc import Iterable
from typing import Protocol

# These pages need all others, and are not searched: the list of references only repeats the pages' footnotes.
GATHERING_PAGES = ("abbreviations", "references")

# What a reader does not see: the targets of links, attributes, the marks of footnotes, tags, and Markdown's escapes.
_UNSEEN = re.compile(r"\]\([^)\s]*\)|\{ [#.][^}\n]*\}|\[\^[\w-]+\]|</?[a-z][^>\n]*>|\\")
# Cells of figures are most of a report. Without them, most rows of its tables are alike too.
_FIGURES = re.compile(r" \|(?: [-+]?[0-9][0-9.,]* \|)+")
# Before an abbreviation, these make it the end of a word or of a code such as 2.C.
_JOINS = r"[\w.'’]"


class Finished(Protocol):
    """A page. Views cannot import the writer of pages, which imports them."""

    markdown: str


def _as_read(markdown: str) -> str:
    return unicodedata.normalize("NFKC", html.unescape(_UNSEEN.sub("", markdown)))


class ReportText:
    """The words of pages, in which CH₄, CH<sub>4</sub> and CH4 are the same."""

    def __init__(self, pages: Iterable[Finished]) -> None:
        lines: dict[str, None] = {}
        for page in pages:
            lines |= dict.fromkeys(_FIGURES.sub(" | ", page.markdown).split("\n"))
        self._text = _as_read("\n".join(lines))

    def uses(self, abbreviation: str) -> bool:
        """As a whole word in the same case; after a capital, also with the s of a plural."""
        word = _as_read(abbreviation).strip()
        if not word:
            return False
        plural = "s?" if len(word) > 1 and word[-1].isupper() else ""
        # A pattern that begins with the word itself is searched many times faster than one that looks back first.
        literal = re.escape(word)
        return re.search(rf"{literal}(?<!{_JOINS}{literal}){plural}(?!\w)", self._text) is not None
