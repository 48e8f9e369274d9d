"""Tables fitted to a printed page: a wide one is split into blocks of columns, each with the rows' names."""

import copy
import math

from lxml.html import HtmlElement
from lxml.html import builder as tags

# In widths of a digit, at the tables' type size on A4.
PAGE_WIDTH = 128
_PADDING = 2.2
_NAME_WIDTH = 26
_MOST_COLUMNS = 13


def _width(text: str) -> float:
    return sum(0.55 if sign in " .,:;()/-ilrt" else 1.45 if sign.isupper() or sign in "%mw" else 1.05 for sign in text)


def fit_table(table: HtmlElement) -> list[HtmlElement]:
    rows = [list(row) for row in table.iter("tr")]
    count = len(rows[0]) if rows else 0
    if not count or any(len(row) != count for row in rows):
        return [table]
    columns = [[row[column].text_content().strip() for row in rows] for column in range(count)]
    # Text may wrap at spaces, so its longest word is the least that it needs.
    least = [
        _PADDING + min(max((_width(w) for text in texts for w in text.split(" ")), default=1), 45) for texts in columns
    ]
    wanted = [
        max(need, _PADDING + max(map(_width, texts[1:]), default=0)) for need, texts in zip(least, columns, strict=True)
    ]
    least = [
        max(need, min(want, _NAME_WIDTH if c == 0 else 12))
        for c, (need, want) in enumerate(zip(least, wanted, strict=True))
    ]
    repeated = [0, 1] if count > 2 and columns[1][0] == "Unit" else [0]
    return [_block(table, [*repeated, *chosen], least, wanted) for chosen in _blocks(least, repeated)]


def _blocks(least: list[float], repeated: list[int]) -> list[list[int]]:
    """As few blocks as fit, of about equal size."""
    others = list(range(len(repeated), len(least)))
    room = PAGE_WIDTH - sum(least[column] for column in repeated)
    for number in range(1, len(others) + 1):
        size = math.ceil(len(others) / number)
        blocks = [others[start : start + size] for start in range(0, len(others), size)]
        fits = all(sum(least[column] for column in block) <= room for block in blocks)
        if (fits and (number == 1 or size <= _MOST_COLUMNS)) or size == 1:
            return blocks
    return [others]


def _block(table: HtmlElement, columns: list[int], least: list[float], wanted: list[float]) -> HtmlElement:
    block = copy.deepcopy(table)
    block.tail = None
    for row in block.iter("tr"):
        row[:] = [row[column] for column in columns]
    spare = max(PAGE_WIDTH - sum(least[column] for column in columns), 0)
    unmet = sum(wanted[column] - least[column] for column in columns)
    widths = [least[c] + ((wanted[c] - least[c]) * min(spare / unmet, 1) if unmet > 0 else 0) for c in columns]
    extra = max(PAGE_WIDTH - sum(widths), 0) / len(widths)
    whole = sum(widths) + extra * len(widths)
    block.insert(
        0, tags.COLGROUP(*(tags.COL(style=f"width: {(width + extra) / whole * 100:.2f}%") for width in widths))
    )
    return block
