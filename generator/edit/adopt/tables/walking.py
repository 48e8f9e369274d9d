"""Blocks at any depth of lists and boxes."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from generator.edit.adopt.document import Block, Box, Items


def innermost(blocks: tuple[Block, ...]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Items):
            for item in block.items:
                yield from innermost(item)
        elif isinstance(block, Box):
            yield from innermost(block.blocks)
        else:
            yield block


def changed(blocks: tuple[Block, ...], change: Callable[[Block], Block]) -> tuple[Block, ...]:
    """With `change` applied to each of the innermost."""
    result: list[Block] = []
    for block in blocks:
        if isinstance(block, Items):
            result.append(replace(block, items=tuple(changed(item, change) for item in block.items)))
        elif isinstance(block, Box):
            result.append(replace(block, blocks=changed(block.blocks, change)))
        else:
            result.append(change(block))
    return tuple(result)
