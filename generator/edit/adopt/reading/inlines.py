"""Searching and cutting text whose look changes on the way."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from generator.edit.adopt.document import (
    Block,
    Box,
    Figure,
    Heading,
    Inline,
    Inlines,
    Items,
    Paragraph,
    Table,
    Verbatim,
    Words,
)

# Stands in `spelled` for a picture, a footnote or a citation.
OBJECT = "\ufffc"


def spelled(inlines: Inlines) -> str:
    """The text in which `cut` counts."""
    return "".join(inline.text if isinstance(inline, Words) else OBJECT for inline in inlines)


def cut(inlines: Inlines, start: int, end: int | None = None) -> Inlines:
    kept: list[Inline] = []
    position = 0
    for inline in inlines:
        if end is not None and position >= end:
            break
        if isinstance(inline, Words):
            stop = None if end is None else end - position
            text = inline.text[max(start - position, 0) : stop]
            if text:
                kept.append(Words(text, inline.look))
            position += len(inline.text)
        else:
            if position >= start:
                kept.append(inline)
            position += 1
    return tuple(kept)


def joined(inlines: Iterable[Inline]) -> Inlines:
    """Neighbours that look alike become one."""
    result: list[Inline] = []
    for inline in inlines:
        if isinstance(inline, Words):
            if not inline.text:
                continue
            last = result[-1] if result else None
            if isinstance(last, Words) and last.look == inline.look:
                result[-1] = Words(last.text + inline.text, last.look)
                continue
        result.append(inline)
    return tuple(result)


def trimmed(inlines: Iterable[Inline]) -> Inlines:
    whole = joined(inlines)
    text = spelled(whole)
    if text == text.strip():
        return whole
    return cut(whole, len(text) - len(text.lstrip()), len(text.rstrip()))


def substituted(
    inlines: Inlines, pattern: re.Pattern[str], replacement: Callable[[re.Match[str]], Inlines | None]
) -> Inlines:
    """A match stays if it is code, or if `replacement` gives None."""
    result: list[Inline] = []
    done = 0
    for match in pattern.finditer(spelled(inlines)):
        first = cut(inlines, match.start(), match.start() + 1)[0]
        if isinstance(first, Words) and first.look.code:
            continue
        new = replacement(match)
        if new is not None:
            result += [*cut(inlines, done, match.start()), *new]
            done = match.end()
    if not done:
        return inlines
    return trimmed([*result, *cut(inlines, done)])


def restyled(inlines: Inlines, **look: bool) -> Inlines:
    result: list[Inline] = []
    for inline in inlines:
        if isinstance(inline, Words):
            inline = Words(inline.text, replace(inline.look, **look))  # type: ignore[arg-type]
        result.append(inline)
    return joined(result)


def is_all(inlines: Inlines, look: str) -> bool:
    """Whether every word is 'bold', for example."""
    words = [inline for inline in inlines if isinstance(inline, Words) and re.search(r"\w", inline.text)]
    return bool(words) and all(getattr(word.look, look) for word in words)


def flattened(blocks: Iterable[Block]) -> Inlines:
    """For a cell, which holds lines but no blocks."""
    result: list[Inline] = []
    for block in blocks:
        for line in _lines(block):
            result += [*line, Words("\n")]
    return trimmed(result)


def _lines(block: Block) -> Iterator[Inlines]:
    if isinstance(block, Heading | Paragraph):
        yield block.inlines
    elif isinstance(block, Verbatim):
        yield (Words(block.text),)
    elif isinstance(block, Box):
        yield flattened(block.blocks)
    elif isinstance(block, Figure):
        yield block.pictures
    elif isinstance(block, Items):
        for number, item in enumerate(block.items, 1):
            yield (Words(f"{number}. " if block.numbered else "• "), *flattened(item))
    elif isinstance(block, Table):
        for row in block.rows:
            yield side_by_side(cell.inlines for cell in row)
    if isinstance(block, Table | Figure) and block.caption:
        yield block.caption.inlines


def side_by_side(cells: Iterable[Inlines]) -> Inlines:
    result: list[Inline] = []
    for inlines in cells:
        if inlines and result:
            result.append(Words(" | "))
        result += inlines
    return joined(result)
