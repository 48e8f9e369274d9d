"""Gives each caption to its table or figure."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from generator.edit.adopt.document import Block, Caption, Figure, Heading, Inlines, Paragraph, Picture, Table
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
    result = [part for block in blocks for part in _apart(block)]
    found = {}
    for at, block in enumerate(result):
        if caption := _caption(block, source):
            found[at] = caption
    habits: Counter[tuple[type, int]] = Counter({(Table, _ABOVE): 1, (Figure, _BELOW): 1})
    taken: set[int] = set()

    def sides(at: int) -> list[int]:
        """The steps from a caption to the neighbours that could still take it."""
        steps = []
        for step in (_ABOVE, _BELOW):
            neighbour = result[at + step] if 0 <= at + step < len(result) else None
            if isinstance(neighbour, Table | Figure) and not neighbour.caption:
                steps.append(step)
        # A table may have been pasted as a picture.
        alike = [step for step in steps if isinstance(result[at + step], found[at][1])]
        return alike or [step for step in steps if isinstance(result[at + step], Figure)]

    def give(at: int, step: int) -> None:
        neighbour = result[at + step]
        if isinstance(neighbour, Table | Figure):
            result[at + step] = replace(neighbour, caption=found[at][0])
            taken.add(at)

    for at in found:
        if len(steps := sides(at)) == 1:
            habits[type(result[at + steps[0]]), steps[0]] += 1
    # A caption with one possible owner goes first, and so decides for its neighbours.
    for usual_only, order in ((True, found), (True, reversed(found)), (False, found), (False, reversed(found))):
        for at in order:
            if at in taken or len(steps := sides(at)) != 1:
                continue
            kind = type(result[at + steps[0]])
            if not usual_only or habits[kind, steps[0]] >= habits[kind, -steps[0]]:
                give(at, steps[0])
    for at in found:
        if at not in taken and (steps := sides(at)):
            give(at, max(steps, key=lambda step: habits[type(result[at + step]), step]))
    return tuple(block for at, block in enumerate(result) if at not in taken)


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


def _apart(block: Block) -> list[Block]:
    """A caption may share a paragraph with its picture, or be a row of its table."""
    if isinstance(block, Paragraph) and any(isinstance(inline, Picture) for inline in block.inlines):
        pictures = tuple(inline for inline in block.inlines if isinstance(inline, Picture))
        words = trimmed(inline for inline in block.inlines if not isinstance(inline, Picture))
        if is_labelled(words) and isinstance(block.inlines[0], Picture):
            return [Figure(pictures, block.place), Paragraph(words, block.place)]
        if is_labelled(words) and spelled(block.inlines).endswith(OBJECT):
            return [Paragraph(words, block.place), Figure(pictures, block.place)]
    if isinstance(block, Table):
        filled = [cell.inlines for cell in block.rows[0] if cell.inlines]
        if len(filled) == 1 and len(block.rows) > 1 and is_labelled(filled[0]) and ":" in spelled(filled[0]):
            return [Paragraph(filled[0], block.place), replace(block, rows=block.rows[1:], head=max(1, block.head - 1))]
    return [block]
