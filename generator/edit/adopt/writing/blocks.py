"""Blocks as the lines of a template."""

import re
from collections.abc import Iterable

from generator.edit.adopt.document import (
    Block,
    Box,
    Document,
    Figure,
    Generated,
    Heading,
    Inlines,
    Items,
    Paragraph,
    Table,
    Verbatim,
)
from generator.edit.adopt.writing.inlines import Belongings, InlineWriter
from generator.edit.adopt.writing.record import digest
from generator.edit.adopt.writing.signs import as_a_paragraph, escaped, indented, quoted, wrapped
from generator.edit.adopt.writing.typed_tables import pipe_table

_PIECE = re.compile("\0([0-9]+)\0")
# What Jinja, or the last steps of a page, would act on even between fences.
_UNSAFE_IN_A_FENCE = re.compile(r"[{}\[`~\x00-\x08\x0b-\x1f]|^\s*#", re.MULTILINE)
# Without it, Markdown takes a list or a quotation for the rest of the one before.
_BETWEEN_TWO_OF_A_KIND = "<!-- -->"


class BlockWriter:
    """Text that is not `published` is for the file of unplaced text."""

    def __init__(self, document: Document, belongings: Belongings, *, published: bool) -> None:
        self._inlines = InlineWriter(document, belongings, self._nested, published=published)
        self._published = published

    def text(self, blocks: Iterable[Block]) -> str:
        texts: list[str] = []
        last: Block | None = None
        for block in blocks:
            if isinstance(block, Items | Box) and type(block) is type(last):
                texts.append(_BETWEEN_TWO_OF_A_KIND)
            texts += [self._block(block, is_nested=False), *dict.fromkeys(self._inlines.afterwards)]
            self._inlines.afterwards.clear()
            last = block
        return _apart(texts)

    def _nested(self, blocks: tuple[Block, ...]) -> str:
        place = self._inlines.place
        text = _apart(self._block(block, is_nested=True) for block in blocks)
        self._inlines.place = place
        return text

    def _block(self, block: Block, *, is_nested: bool) -> str:
        self._inlines.place = block.place
        match block:
            case Heading() if not is_nested:
                title = self._inlines.markdown(block.inlines).replace("<br>", " ")
                return title and f"{'#' * min(max(block.level, 2), 6)} {re.sub('#$', '&#35;', title)}"
            case Heading():
                title = self._inlines.markdown(block.inlines)
                return title and f"<strong>{title}</strong>"
            case Paragraph():
                return self._paragraph(block.inlines)
            case Items():
                return self._items(block)
            case Box():
                return self._box(block)
            case Verbatim():
                return _verbatim(block.text, is_nested=is_nested)
            case Table():
                caption = self._caption("table", block, is_nested=is_nested)
                return _apart([caption, pipe_table(block, self._inlines.markdown)])
            case Figure():
                pictures = [self._paragraph((picture,)) for picture in block.pictures]
                return _apart([*pictures, self._caption("figure", block, is_nested=is_nested)])
            case Generated():
                return _PIECE.sub(
                    lambda mark: self._inlines.expression(block.pieces[int(mark[1])]), block.lines
                ).strip()

    def _paragraph(self, inlines: Inlines) -> str:
        return wrapped(as_a_paragraph(self._inlines.markdown(inlines)))

    def _items(self, block: Items) -> str:
        items = []
        for number, item in enumerate(block.items, 1):
            text = self._nested(item)
            if not text:
                continue
            # Only a paragraph can stand in the line of the marker.
            if not isinstance(item[0], Paragraph | Heading) or not self._opens_with_words(text):
                text = f"&nbsp;\n\n{text}"
            marker = f"{number}." if block.numbered else "-"
            items.append(f"{marker} {indented(text).lstrip(' ')}")
        is_loose = any("\n\n" in item for item in items)
        return ("\n\n" if is_loose else "\n").join(items)

    @staticmethod
    def _opens_with_words(text: str) -> bool:
        return not text.startswith(("- ", "1. ", "> ", "!!! ", "| ", "{% "))

    def _box(self, block: Box) -> str:
        text = self._nested(block.blocks)
        if not text:
            return ""
        if block.is_notice:
            return f'!!! note ""\n\n{indented(text)}'
        return indented(text, "> ")

    def _caption(self, kind: str, block: Table | Figure, *, is_nested: bool) -> str:
        if block.caption is None:
            return ""
        text = self._inlines.markdown(block.caption.inlines)
        if self._published:
            name = block.name or f"{kind}-{digest(block.place, text)[:6]}"
            # The marks of a quotation would become a part of the caption.
            words = text if is_nested else f"\n{wrapped(text)}\n"
            return f"{{% call {kind}_caption({quoted(name)}) %}}{words}{{% endcall %}}"
        label = f"{kind.capitalize()} {escaped(block.caption.number)}".strip()
        return wrapped(f"**{label}:** {text}")


def _apart(texts: Iterable[str]) -> str:
    return "\n\n".join(filter(None, texts))


def _verbatim(text: str, *, is_nested: bool) -> str:
    if not text.strip():
        return ""
    if not is_nested and not _UNSAFE_IN_A_FENCE.search(text):
        return f"```\n{text}\n```"
    lines = []
    for line in text.expandtabs(4).split("\n"):
        indentation = len(line) - len(line.lstrip(" "))
        lines.append(f"<code>{'&nbsp;' * indentation}{escaped(line.strip())}</code>" if line.strip() else "")
    return "<br>\n".join(lines).strip()
