"""Changes every stretch of text in blocks: in lists, boxes, cells, captions and footnotes too."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace

from generator.edit.adopt.document import (
    Block,
    Box,
    Figure,
    Footnote,
    Generated,
    Heading,
    Inlines,
    Items,
    Paragraph,
    Table,
    Words,
)
from generator.model.errors import Place

Change = Callable[[Inlines, Place], Inlines]


def changed(blocks: Iterable[Block], change: Change, *, typed: bool = False) -> tuple[Block, ...]:
    """With `change` applied to all text, however deep. A paragraph that it empties is gone."""
    result = []
    for block in blocks:
        new = changed_block(block, change, typed=typed)
        if not isinstance(new, Paragraph) or new.inlines:
            result.append(new)
    return tuple(result)


def changed_block(block: Block, change: Change, *, typed: bool = False) -> Block:
    """With `typed`, generated blocks give way to their originals. Without it, they stay as they are."""

    def nested(blocks: tuple[Block, ...]) -> tuple[Block, ...]:
        return changed(blocks, change, typed=typed)

    def apply(inlines: Inlines) -> Inlines:
        inner = [Footnote(nested(one.blocks)) if isinstance(one, Footnote) else one for one in inlines]
        return change(tuple(inner), block.place)

    if isinstance(block, Generated) and typed:
        return changed_block(block.instead_of, change, typed=True)
    if isinstance(block, Heading | Paragraph):
        return replace(block, inlines=apply(block.inlines))
    if isinstance(block, Items):
        return replace(block, items=tuple(map(nested, block.items)))
    if isinstance(block, Box):
        return replace(block, blocks=nested(block.blocks))
    if isinstance(block, Table):
        rows = []
        for row in block.rows:
            cells = []
            for cell in row:
                if not _is_one_word(cell.inlines):
                    cell = replace(cell, inlines=apply(cell.inlines))
                cells.append(cell)
            rows.append(tuple(cells))
        block = replace(block, rows=tuple(rows))
    if isinstance(block, Table | Figure) and block.caption:
        return replace(block, caption=replace(block.caption, inlines=apply(block.caption.inlines)))
    return block


_ONE_WORD = re.compile(r"[-+−]?[0-9]*[.,]?[0-9A-Za-z]*%?")


def _is_one_word(inlines: Inlines) -> bool:
    """Most cells are a number or a key, and hold no markup to look for."""
    if len(inlines) != 1:
        return not inlines
    return isinstance(inlines[0], Words) and bool(_ONE_WORD.fullmatch(inlines[0].text))
