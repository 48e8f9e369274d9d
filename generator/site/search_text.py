"""Keeps the figures of tables out of the search index: they are most of a report, and nobody searches for them."""

import re

_NUMBER_CELL = r"<t[dh][^>]*+>(?:<strong>)?+(?:[-+]?[0-9][0-9.,\u202f]*+%?|–|N[AOER]|IE|C)(?:</strong>)?+</t[dh]>\n"
# A run of them in one go.
_NUMBER_CELLS = re.compile(f"{_NUMBER_CELL}(?:{_NUMBER_CELL})*+")
_TABLE_TAG = re.compile(r"</?t(?:able|head|body|[rdh])\b[^>]*>\n?")


def for_search(html: str) -> str:
    """With each table reduced to its words."""
    *ending_in_a_table, rest = html.split("</table>")
    return "".join(map(_with_table_as_paragraph, ending_in_a_table)) + rest


def _with_table_as_paragraph(html: str) -> str:
    before, start, table = html.partition("<table>")
    if not start:
        # One that an author has typed as HTML, with attributes.
        return f"{html}</table>"
    words = _TABLE_TAG.sub(" ", _NUMBER_CELLS.sub("", f"<table>{table}</table>"))
    return f"{before}<p>{words}</p>"
