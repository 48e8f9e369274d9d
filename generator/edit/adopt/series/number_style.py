"""Whether a document writes 1,026 or 1.026 for a thousand and twenty-six."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from generator.edit.adopt.document import Block, Box, Document, Items, Paragraph, Table
from generator.edit.adopt.series.numbers import Style, decimal_signs, find_numbers, readable

# A sign is the document's own if no more than this share of its telling numbers has the other.
_STRAYS = 0.02
_FIGURE = re.compile(r"\s*[-+−–]?([0-9][0-9.,]*[0-9])\s*%?\s*")


def style_of(document: Document) -> Style:
    """Only figures tell, in cells or with a unit: 8.1 in a sentence may be a chapter."""
    votes: Counter[str] = Counter()
    for text, count in Counter(_figures(document.blocks)).items():
        figure = _FIGURE.fullmatch(text)
        signs = decimal_signs(figure[1]) if figure else ()
        if len(signs) == 1:
            votes[signs[0]] += count
    for sign, count in votes.items():
        if count >= (1 - _STRAYS) * votes.total():
            return Style(sign)
    return Style()


def _figures(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield from (typed.text for typed in find_numbers(readable(block.inlines), Style()) if typed.unit)
        elif isinstance(block, Table):
            for row in block.rows[block.head :]:
                yield from (readable(cell.inlines) for cell in row[1:])
        elif isinstance(block, Box):
            yield from _figures(block.blocks)
        elif isinstance(block, Items):
            for item in block.items:
                yield from _figures(item)
