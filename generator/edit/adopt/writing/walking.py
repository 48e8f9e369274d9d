"""Going through blocks, with all that is nested in them."""

import re
from collections.abc import Callable, Iterable, Iterator

from generator.edit.adopt.document import (
    Block,
    Box,
    Figure,
    Footnote,
    Generated,
    Heading,
    Inline,
    Inlines,
    Items,
    Live,
    Paragraph,
    Table,
    Verbatim,
    Words,
    text_of,
)
from generator.edit.adopt.rewriting import changed_block
from generator.model.errors import Place


def every_block(blocks: Iterable[Block], *, typed: bool = True) -> Iterator[Block]:
    """Those of footnotes too. With `typed`, a generated block is followed by the one that it replaces."""
    for block in blocks:
        yield block
        inner: list[Block] = []
        if isinstance(block, Items):
            for item in block.items:
                inner += item
        elif isinstance(block, Box):
            inner += block.blocks
        elif isinstance(block, Generated) and typed:
            inner.append(block.instead_of)
        for inlines in own_inlines(block):
            for inline in inlines:
                if isinstance(inline, Footnote):
                    inner += inline.blocks
        yield from every_block(inner, typed=typed)


def own_inlines(block: Block) -> list[Inlines]:
    """Each stretch of text that is the block's own, and not that of a block inside it."""
    found: list[Inlines] = []
    if isinstance(block, Heading | Paragraph):
        found.append(block.inlines)
    elif isinstance(block, Verbatim):
        found.append((Words(block.text),))
    if isinstance(block, Table | Figure) and block.caption:
        found.append(block.caption.inlines)
    if isinstance(block, Figure):
        found.append(block.pictures)
    elif isinstance(block, Table):
        for row in block.rows:
            found += [cell.inlines for cell in row if not (cell.joins_left or cell.joins_above)]
    return found


def every_inline(blocks: Iterable[Block], *, typed: bool = True) -> Iterator[Inline]:
    for block in every_block(blocks, typed=typed):
        for inlines in own_inlines(block):
            yield from inlines


def typed_text(blocks: Iterable[Block]) -> str:
    texts: list[str] = []
    for block in every_block(blocks):
        texts += map(text_of, own_inlines(block))
    return " ".join(" ".join(texts).split())


def squeezed(text: str) -> str:
    """Only letters and digits, which no markup changes."""
    return re.sub(r"[\W_]+", "", text)


def as_typed(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """Without anything that the data fills in."""
    return tuple(changed(block, lambda live: Words(live.typed, live.look), typed=True) for block in blocks)


def changed(block: Block, change: Callable[[Live], Inline], *, typed: bool = False) -> Block:
    """With `change` applied to all that is live. With `typed`, generated blocks give way to their originals."""

    def inlines(given: Inlines, _: Place) -> Inlines:
        return tuple(change(inline) if isinstance(inline, Live) else inline for inline in given)

    return changed_block(block, inlines, typed=typed)
