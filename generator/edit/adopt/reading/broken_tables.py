"""Tables that the conversion of a PDF tore apart or squeezed into one line."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from generator.edit.adopt.document import Block, Cell, Paragraph, Table, Words
from generator.edit.adopt.reading.captions import is_labelled
from generator.edit.adopt.reading.inlines import OBJECT, spelled, trimmed

_YEAR = re.compile(r"(?:19[5-9]|20[0-5])\d")
_VALUE = re.compile(r"[-+−]?\d+(?:[.,'’]\d+)*%?|N[AEOR]|IE|C")
_FEWEST_YEARS = 4


def with_whole_tables(blocks: Sequence[Block]) -> tuple[Block, ...]:
    result: list[Block] = []
    for block in blocks:
        if isinstance(block, Paragraph):
            block = _unsqueezed(block) or block
        elif isinstance(block, Table) and len(block.rows) == 1 and is_labelled(block.rows[0][0].inlines):
            words = [inline for cell in block.rows[0] for inline in (*cell.inlines, Words(" "))]
            block = Paragraph(trimmed(words), block.place)
        last = result[-1] if result else None
        if isinstance(last, Table) and isinstance(block, Table) and (whole := _continued(last, block)):
            result[-1] = whole
        else:
            result.append(block)
    return tuple(result)


def _texts(row: Sequence[Cell]) -> list[str]:
    return [spelled(cell.inlines) for cell in row]


def _continued(upper: Table, lower: Table) -> Table | None:
    if len(upper.rows[0]) != len(lower.rows[0]):
        return None
    above, below = _texts(upper.rows[0]), _texts(lower.rows[0])
    if len(upper.rows) == 1 and "" in above and not re.search(r"\d", "".join(above)):
        return replace(upper, rows=upper.rows + lower.rows, head=1 + lower.head)
    if above == below:
        return None
    # A page break fell into it, so that a row of figures stands where the headings should.
    has_years = all(_YEAR.fullmatch(text) for text in above[1:])
    has_figures = all(_VALUE.fullmatch(text) and not _YEAR.fullmatch(text) for text in below[1:])
    if len(above) > 2 and has_years and has_figures:
        return replace(upper, rows=upper.rows + lower.rows)
    return None


def _unsqueezed(paragraph: Paragraph) -> Table | None:
    """Only if every row has exactly one value for each year."""
    text = spelled(paragraph.inlines)
    words = text.split()
    years = list(takewhile(_YEAR.fullmatch, words))
    # A figure such as 1990 may follow the last year.
    while years != sorted(set(years)):
        years.pop()
    has_shifted = any(isinstance(one, Words) and one.look.superscript for one in paragraph.inlines)
    if len(years) < _FEWEST_YEARS or OBJECT in text or has_shifted:
        return None
    rows = []
    rest = words[len(years) :]
    while rest:
        label = list(takewhile(lambda word: not _VALUE.fullmatch(word), rest))
        values = list(takewhile(_VALUE.fullmatch, rest[len(label) :]))
        # '1 400' may be one figure or two.
        if len(values) != len(years) or re.search(r"(?:^| )-?\d{1,3} \d{3}(?!\d)", " ".join(values)):
            return None
        rows.append([" ".join(label), *values])
        rest = rest[len(label) + len(values) :]
    if not rows:
        return None
    start = 0 if any(row[0] for row in rows) else 1
    cells = [tuple(Cell((Words(text),) if text else ()) for text in row[start:]) for row in [["", *years], *rows]]
    return Table(tuple(cells), paragraph.place)
