"""Gives each caption to its table or figure."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from generator.edit.adopt.document import Block, Caption, Figure, Heading, Inlines, Paragraph, Picture, Table, Words
from generator.edit.adopt.reading.inlines import OBJECT, cut, is_all, restyled, spelled, trimmed
from generator.edit.adopt.reading.source import Source

_LABEL = re.compile(
    r"(?:(?P<table>Table|Tabelle|Tableau|Tabla|Tabella|Tabel|Tab\.?)|Figure|Figura|Fig\.?|Abbildung|Abb\.|Chart|Graph)"
    r"(?![^\W\d])\s*"
    r"(?P<number>(?:(?-i:[A-Z]{1,3})[ .-]?)?\d+(?:[-.‑–](?:\d+|(?-i:[A-Z])(?=\.\d)))*[a-z]?\b|(?-i:[IVX]+)\b)?"
    r"(?P<separator>\s*[:.]|\s+[-–—](?=\s)|\s*$)?\s*",
    re.IGNORECASE,
)
_LOOKS = ("bold", "italic", "underlined")
_ABOVE, _BELOW = 1, -1
_LONGEST = 500


def is_labelled(inlines: Inlines) -> bool:
    """Whether it begins like 'Table 3'."""
    label = _LABEL.match(spelled(inlines))
    return bool(label and (label["number"] or label["separator"]))


def with_captions(blocks: Sequence[Block], source: Source) -> tuple[Block, ...]:
    result: list[Block] = []
    for at, block in enumerate(blocks):
        neighbours = blocks[max(at - 1, 0) : at + 2]
        is_captioned = isinstance(block, Figure) and any(_caption(one, source) for one in neighbours)
        result += _apart(block, is_captioned)
    return _Pairing(result, source).paired()


class _Pairing:
    """A side is the step from a caption to its owner, so a caption above its table has the side 1."""

    def __init__(self, blocks: list[Block], source: Source) -> None:
        self._blocks = blocks
        self._free = {at: found for at, block in enumerate(blocks) if (found := _caption(block, source))}
        self._habits: Counter[tuple[type, int]] = Counter({(Table, _ABOVE): 1, (Figure, _BELOW): 1})
        for at in self._free:
            if len(sides := self._sides(at)) == 1:
                self._habits[type(blocks[at + sides[0]]), sides[0]] += 1

    def paired(self) -> tuple[Block, ...]:
        captions = list(self._free)
        # A caption with one possible owner goes first, and so decides for its neighbours.
        for usual_only in (True, False):
            for at in (*captions, *reversed(captions)):
                sides = self._sides(at)
                if len(sides) == 1 and (not usual_only or self._usual_side(at, sides[0]) == sides[0]):
                    self._give(at, sides[0])
        for at in captions:
            sides = self._sides(at)
            if sides:
                self._give(at, sides[0] if len(sides) == 1 else self._usual_side(at, sides[0]))
        given = set(captions) - set(self._free)
        return tuple(block for at, block in enumerate(self._blocks) if at not in given)

    def _usual_side(self, at: int, side: int) -> int:
        """In this document, for the kind of block that stands at `side`."""
        kind = type(self._blocks[at + side])
        return side if self._habits[kind, side] >= self._habits[kind, -side] else -side

    def _sides(self, at: int) -> list[int]:
        """Where a neighbour could still take the caption."""
        if at not in self._free:
            return []
        owners = {}
        for side in (_ABOVE, _BELOW):
            neighbour = self._blocks[at + side] if 0 <= at + side < len(self._blocks) else None
            if isinstance(neighbour, Table | Figure) and not neighbour.caption:
                owners[side] = neighbour
        alike = [side for side, owner in owners.items() if isinstance(owner, self._free[at][1])]
        # A table may have been pasted as a picture.
        return alike or [side for side, owner in owners.items() if isinstance(owner, Figure)]

    def _give(self, at: int, side: int) -> None:
        owner = self._blocks[at + side]
        if isinstance(owner, Table | Figure):
            self._blocks[at + side] = replace(owner, caption=self._free.pop(at)[0])


def _caption(block: Block, source: Source) -> tuple[Caption, tuple[type, ...]] | None:
    """With the kinds of block that it may belong to."""
    if not isinstance(block, Paragraph | Heading):
        return None
    text = spelled(block.inlines)
    label = _LABEL.match(text)
    is_styled = block.place in source.captions and isinstance(block, Paragraph)
    if not label or not is_labelled(block.inlines):
        return (Caption("", block.inlines), (Table, Figure)) if is_styled else None
    words = cut(block.inlines, label.end())
    stands_out = any(is_all(block.inlines, look) for look in _LOOKS)
    # 'Table 2 shows ...' is a sentence.
    is_title = label["separator"] is not None or stands_out or text[label.end() :][:1].isupper()
    if not is_styled and (not is_title or len(text) > _LONGEST):
        return None
    words = restyled(words, **{look: False for look in _LOOKS if is_all(words, look)})
    return Caption(label["number"] or "", trimmed(words)), (Table,) if label["table"] else (Figure,)


def _apart(block: Block, is_captioned: bool) -> list[Block]:
    """A caption may share a paragraph with its picture, be its description, or be a row of its table."""
    if isinstance(block, Paragraph) and any(isinstance(inline, Picture) for inline in block.inlines):
        pictures = tuple(inline for inline in block.inlines if isinstance(inline, Picture))
        words = trimmed(inline for inline in block.inlines if not isinstance(inline, Picture))
        if is_labelled(words) and isinstance(block.inlines[0], Picture):
            return [Figure(pictures, block.place), Paragraph(words, block.place)]
        if is_labelled(words) and spelled(block.inlines).endswith(OBJECT):
            return [Paragraph(words, block.place), Figure(pictures, block.place)]
    if isinstance(block, Figure) and len(block.pictures) == 1:
        described = (Words(block.pictures[0].description),)
        if is_labelled(described) and ":" in spelled(described) and not is_captioned:
            return [block, Paragraph(described, block.place)]
    if isinstance(block, Table):
        filled = [cell.inlines for cell in block.rows[0] if cell.inlines]
        if len(filled) == 1 and len(block.rows) > 1 and is_labelled(filled[0]) and ":" in spelled(filled[0]):
            return [Paragraph(filled[0], block.place), replace(block, rows=block.rows[1:], head=max(1, block.head - 1))]
    return [block]
