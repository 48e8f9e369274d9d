"""A page as the search reads it. The figures of tables are most of a report, and nobody searches for them."""

import re

_NUMBER_CELL = r"<t[dh][^>]*+>(?:<strong>)?+(?:[-+]?[0-9][0-9.,\u202f]*+%?|–|N[AOER]|IE|C)(?:</strong>)?+</t[dh]>\n"
# A run of them in one go.
_NUMBER_CELLS = re.compile(f"{_NUMBER_CELL}(?:{_NUMBER_CELL})*+")
_TABLE_TAG = re.compile(r"</?t(?:able|head|body|[rdh])\b[^>]*>\n?")
# The index would split a word at these tags, and nobody types a lowered digit.
_LOWERED_OR_RAISED = re.compile(r"<(su[bp])>([^<]*)</\1>")
_LOWERED_SIGNS = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₓ", "0123456789x")


def for_search(html: str) -> str:
    """With each table reduced to its words, and with NOx, PM2.5 or m3 as they are typed."""
    html = _LOWERED_OR_RAISED.sub(r"\2", html).translate(_LOWERED_SIGNS)
    *ending_in_a_table, rest = html.split("</table>")
    return "".join(map(_with_table_as_paragraph, ending_in_a_table)) + rest


def _with_table_as_paragraph(html: str) -> str:
    before, start, table = html.partition("<table>")
    if not start:
        # One that an author has typed as HTML, with attributes.
        return f"{html}</table>"
    words = _TABLE_TAG.sub(" ", _NUMBER_CELLS.sub("", f"<table>{table}</table>"))
    return f"{before}<p>{words}</p>"
