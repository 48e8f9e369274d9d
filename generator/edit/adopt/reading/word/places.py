"""Word has no lines, so a place is told by the headings above it."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from generator.edit.adopt.document import Block, Box, Document, Figure, Heading, Items, Table, text_of
from generator.model.errors import Place

_LONGEST_HEADING = 50


def with_findable_places(document: Document) -> Document:
    """Until now, a place's line has counted the paragraphs."""
    names = _names(document)
    numbers = sorted(names)

    def findable(place: Place | None) -> Place:
        at = bisect_right(numbers, place.line or 0) if place else 0
        return names[numbers[at - 1]] if at else Place(document.file)

    def moved(blocks: Sequence[Block]) -> tuple[Block, ...]:
        result = []
        for block in blocks:
            if isinstance(block, Items):
                block = replace(block, items=tuple(map(moved, block.items)))
            elif isinstance(block, Box):
                block = replace(block, blocks=moved(block.blocks))
            result.append(replace(block, place=findable(block.place)))
        return tuple(result)

    findings = tuple(replace(finding, place=findable(finding.place)) for finding in document.findings)
    return replace(document, blocks=moved(document.blocks), findings=findings)


def _names(document: Document) -> dict[int, Place]:
    names: dict[int, Place] = {}
    trail: list[tuple[int, str]] = []
    counts: Counter[tuple[str, str]] = Counter()
    for block in document.blocks:
        if isinstance(block, Heading):
            title = " ".join(text_of(block.inlines).split())
            if len(title) > _LONGEST_HEADING:
                title = f"{title[:_LONGEST_HEADING].rstrip()}..."
            trail = [*(step for step in trail if step[0] < block.level), (block.level, f"'{title}'")]
        section = " > ".join(title for _, title in trail[-3:])
        kind = {Heading: "heading", Table: "table", Figure: "picture"}.get(type(block), "paragraph")
        counts[section, kind] += 1
        which = f"{kind} {counts[section, kind]}"
        if isinstance(block, Table | Figure) and block.caption and block.caption.number:
            which = f"{'Table' if isinstance(block, Table) else 'Figure'} {block.caption.number}"
        parts = [document.file, section] if which == "heading 1" else [document.file, section, which]
        names.setdefault(block.place.line or 0, Place(", ".join(filter(None, parts))))
        if isinstance(block, Items):
            for number, item in enumerate(block.items, 1):
                names[item[0].place.line or 0] = Place(", ".join(filter(None, [*parts, f"item {number}"])))
    return names
