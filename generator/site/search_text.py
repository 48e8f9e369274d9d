"""Keeps the figures of tables out of the search index: they are most of a report, and nobody searches for them."""

import re

_TABLE = re.compile(r"<table>.*?</table>", re.DOTALL)
_NUMBER_CELL = re.compile(
    r"<t[dh][^>]*>(?:<strong>)?(?:[-+]?[0-9][0-9.,\u202f]*%?|–|N[AOER]|IE|C)(?:</strong>)?</t[dh]>\n"
)
_TABLE_TAG = re.compile(r"</?t(?:able|head|body|[rdh])\b[^>]*>\n?")


def for_search(html: str) -> str:
    """With each table reduced to its words."""
    return _TABLE.sub(_as_paragraph, html)


def _as_paragraph(table: re.Match[str]) -> str:
    without_numbers = _NUMBER_CELL.sub("", table[0])
    words = _TABLE_TAG.sub(" ", without_numbers)
    return f"<p>{words}</p>"
