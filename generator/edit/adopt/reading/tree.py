"""Pandoc's tree as blocks, with every stand-in replaced by what it stands for."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from generator.edit.adopt.document import (
    Block,
    Box,
    Cell,
    Figure,
    Footnote,
    Heading,
    Inline,
    Items,
    Look,
    Paragraph,
    Picture,
    Table,
    Verbatim,
    Words,
)
from generator.edit.adopt.reading.counting import count_in
from generator.edit.adopt.reading.formulas import formula
from generator.edit.adopt.reading.grids import table_of
from generator.edit.adopt.reading.inlines import flattened, spelled, trimmed
from generator.edit.adopt.reading.pandoc import Node
from generator.edit.adopt.reading.source import STAND_IN, Aside, Boxed, Grid, Kept, Noted, Source
from generator.model.errors import Place

_LOOKS: dict[str, dict[str, Any]] = {
    "Strong": {"bold": True},
    "Emph": {"italic": True},
    "Underline": {"underlined": True},
    "Strikeout": {"struck": True},
    "Subscript": {"subscript": True},
    "Superscript": {"superscript": True},
    "SmallCaps": {},
}
_COUNTING = {
    "LowerAlpha": "lowerLetter",
    "UpperAlpha": "upperLetter",
    "LowerRoman": "lowerRoman",
    "UpperRoman": "upperRoman",
}
_SPACES = {"Space": " ", "SoftBreak": " ", "LineBreak": "\n"}
_QUOTES = {"SingleQuote": ("‘", "’"), "DoubleQuote": ("“", "”")}


def blocks_of(nodes: list[Node], source: Source) -> tuple[Block, ...]:
    return _Tree(nodes, source).whole()


class _Tree:
    def __init__(self, nodes: list[Node], source: Source) -> None:
        self._source = source
        self._place = source.at(None)
        self._main: list[Node] = []
        self._asides: dict[Aside, list[Node]] = {}
        self._read: dict[Aside, tuple[Block, ...]] = {}
        current = self._main
        for node in nodes:
            if aside := self._aside_begun_by(node):
                current = self._asides.setdefault(aside, [])
            else:
                current.append(node)

    def whole(self) -> tuple[Block, ...]:
        blocks = self._blocks(self._main)
        # Such as a footnote that nothing refers to.
        for aside in self._asides:
            if aside not in self._read:
                blocks += self._aside(aside)
        return blocks

    def _aside_begun_by(self, node: Node) -> Aside | None:
        if node["t"] not in ("Para", "Plain") or len(node["c"]) != 1 or node["c"][0]["t"] != "Str":
            return None
        match = STAND_IN.fullmatch(node["c"][0]["c"])
        thing = self._kept(match[1]) if match else None
        return thing if isinstance(thing, Aside) else None

    def _kept(self, number: str) -> Kept:
        if int(number) < len(self._source.kept):
            return self._source.kept[int(number)]
        return Words(number)

    def _aside(self, aside: Aside) -> tuple[Block, ...]:
        if aside not in self._read:
            # A footnote may refer to itself.
            self._read[aside] = ()
            place = self._place
            self._read[aside] = self._blocks(self._asides.get(aside, []))
            self._place = place
        return self._read[aside]

    def _blocks(self, nodes: list[Node]) -> tuple[Block, ...]:
        return tuple(block for node in nodes for block in self._block(node["t"], node.get("c")))

    def _block(self, kind: str, content: Any) -> Iterator[Block]:
        if kind in ("Para", "Plain"):
            yield from self._paragraph(content)
        elif kind == "Header":
            yield from self._paragraph(content[2], level=content[0])
        elif kind == "CodeBlock":
            yield from self._code(content[1])
        elif kind == "BlockQuote":
            if blocks := self._blocks(content):
                yield Box(blocks, blocks[0].place)
        elif kind == "BulletList":
            yield from self._list(content, start=None)
        elif kind == "OrderedList":
            yield from self._list(content[1], start=content[0][0], form=_COUNTING.get(content[0][1]["t"], ""))
        else:
            yield from self._anything(content)

    def _anything(self, content: Any) -> Iterator[Block]:
        """The paragraphs of a container that has no counterpart."""
        if isinstance(content, dict):
            yield from self._block(content["t"], content.get("c"))
        elif isinstance(content, list):
            if any(isinstance(part, dict) and part["t"] == "Str" for part in content):
                yield from self._paragraph(content)
            else:
                for part in content:
                    yield from self._anything(part)

    def _code(self, text: str) -> Iterator[Block]:
        pieces = list(self._text(text, Look()))
        self._place = next((piece for piece in pieces if isinstance(piece, Place)), self._place)
        yield Verbatim("".join(piece.text for piece in pieces if isinstance(piece, Words)), self._place)

    def _list(self, nodes: list[list[Node]], start: int | None, form: str = "") -> Iterator[Block]:
        items = [blocks for item in nodes if (blocks := self._blocks(item))]
        if not items:
            return
        if start is None or (start == 1 and not form):
            yield Items(tuple(items), items[0][0].place, numbered=start is not None)
            return
        # A list would count from 1 again, and in digits.
        for number, (first, *others) in enumerate(items, start):
            if isinstance(first, Paragraph):
                first = replace(first, inlines=trimmed([Words(f"{count_in(number, form)}. "), *first.inlines]))
            yield from (first, *others)

    def _paragraph(self, nodes: list[Node], level: int = 0) -> Iterator[Block]:
        pieces = list(self._inlines(nodes, Look()))
        place = self._place = next((piece for piece in pieces if isinstance(piece, Place)), self._place)
        level = level or self._source.heading_levels.get(place, 0)
        inlines: list[Inline] = []
        for piece in pieces:
            if isinstance(piece, Grid | Boxed | Verbatim):
                yield from _text_block(inlines, level, place)
                inlines = []
                yield from self._kept_block(piece)
            elif not isinstance(piece, Place | Aside | Noted):
                inlines.append(piece)
        yield from _text_block(inlines, level, place)

    def _kept_block(self, thing: Grid | Boxed | Verbatim) -> Iterator[Block]:
        if isinstance(thing, Verbatim):
            yield thing
        elif isinstance(thing, Grid):
            yield from self._table(thing)
        elif blocks := self._aside(thing.aside):
            if any(isinstance(block, Heading | Table | Figure) for block in blocks):
                # A frame for the layout must not hide a chapter or a table.
                yield from blocks
            else:
                yield Box(blocks, thing.place, thing.is_notice)

    def _table(self, grid: Grid) -> Iterator[Block]:
        slots = [slot for row in grid.rows for slot in row]
        if len(slots) == 1 and slots[0].aside:
            yield from self._kept_block(Boxed(slots[0].aside, grid.place, is_notice=True))
            return
        rows = []
        for row in grid.rows:
            cells: list[Cell] = []
            for slot in row:
                if slot.aside:
                    cells.append(replace(slot.cell, inlines=flattened(self._aside(slot.aside))))
                else:
                    cells.append(slot.cell)
            rows.append(cells)
        yield from table_of(rows, grid, self._source)

    def _inlines(self, nodes: list[Node], look: Look) -> Iterator[Inline | Kept]:
        words: list[str] = []
        for node in nodes:
            kind = node["t"]
            if kind == "Str":
                words.append(node["c"])
            elif kind in _SPACES:
                words.append(_SPACES[kind])
            else:
                yield from self._text("".join(words), look)
                words = []
                yield from self._inline(kind, node["c"], look)
        yield from self._text("".join(words), look)

    def _inline(self, kind: str, content: Any, look: Look) -> Iterator[Inline | Kept]:
        if kind in _LOOKS:
            yield from self._inlines(content, replace(look, **_LOOKS[kind]))
        elif kind == "Link":
            yield from self._inlines(content[1], replace(look, link=STAND_IN.sub("", content[2][0])))
        elif kind == "Code":
            yield from self._text(content[1], replace(look, code=True))
        elif kind == "Math":
            yield from formula(content[1], look)
        elif kind == "Note":
            place = self._place
            yield Footnote(self._blocks(content))
            self._place = place
        elif kind == "Quoted":
            opening, closing = _QUOTES[content[0]["t"]]
            yield from (Words(opening, look), *self._inlines(content[1], look), Words(closing, look))
        elif kind == "RawInline":
            yield from self._text(content[1], look)
        else:
            yield from self._inlines(content[1], look)

    def _text(self, text: str, look: Look) -> Iterator[Inline | Kept]:
        for position, part in enumerate(STAND_IN.split(text)):
            if position % 2 == 0:
                yield Words(part.replace("\xad", ""), look)
                continue
            thing = self._kept(part)
            if isinstance(thing, Noted):
                yield Footnote(self._aside(thing.aside))
            elif isinstance(thing, Words):
                own = {name: value for name, value in vars(thing.look).items() if value}
                yield Words(thing.text, replace(look, **own))
            else:
                yield thing


def _text_block(pieces: list[Inline], level: int, place: Place) -> Iterator[Block]:
    inlines = trimmed(pieces)
    pictures = tuple(inline for inline in inlines if isinstance(inline, Picture))
    if pictures and len("".join(spelled(inlines).split())) == len(pictures):
        yield Figure(pictures, place)
    elif inlines and level:
        yield Heading(level, inlines, place)
    elif inlines:
        yield Paragraph(inlines, place)
