"""Citations by key, as in [(KEY)] and [(KEY>text)], and footnotes that are literature."""

import re
from collections.abc import Mapping
from dataclasses import replace

from generator.edit.adopt.document import Citation, Document, Footnote, Inline, Inlines, Paragraph
from generator.edit.adopt.reading.inlines import cut, spelled, substituted, trimmed
from generator.edit.adopt.reading.source import Source, quoted
from generator.edit.adopt.reading.works import add_work, is_literature
from generator.edit.adopt.rewriting import changed
from generator.model.errors import Place

_KEY = r"\[\(\s*(:?[^\W\d][\w:.&/+-]*)\s*"
# A definition whose end was lost runs to the next one, or to the end of its paragraph.
_DEFINITION = re.compile(rf"{_KEY}>>?(.*?)(?:\)\]|(?=\[\()|$)", re.DOTALL)
_USE = re.compile(rf"{_KEY}\)\]|\[\(\(bibcite \w+\)\)\]")


def with_definitions(document: Document, source: Source) -> Document:
    works = dict(document.works)

    def take(inlines: Inlines, place: Place) -> Inlines:
        # A paragraph of definitions alone is the page's list, and cites nothing.
        is_list = not _DEFINITION.sub("", spelled(inlines)).strip()

        def define(match: re.Match[str]) -> Inlines:
            key, text = match[1], trimmed(cut(inlines, *match.span(2)))
            if key in works and spelled(works[key]).split() != spelled(text).split():
                other = add_work(works, text)
                message = f"[({key})] is defined a second time, with other words; that work is kept as {other}"
                source.tell(message, "Check which of the two each citation means.", place)
                key = other
            works.setdefault(key, text)
            return () if is_list else (Citation(key),)

        result: list[Inline] = []
        for inline in substituted(inlines, _DEFINITION, define):
            if isinstance(inline, Footnote) and len(inline.blocks) == 1:
                note = inline.blocks[0]
                if isinstance(note, Paragraph) and is_literature(note.inlines):
                    inline = Citation(add_work(works, note.inlines))
            result.append(inline)
        return tuple(result)

    return replace(document, blocks=changed(document.blocks, take), works=works)


def with_citations(document: Document, source: Source, elsewhere: Mapping[str, list[Inlines]]) -> Document:
    """`elsewhere` has the definitions of all pages, by their key in lower case."""
    works = dict(document.works)
    own = {key.lower(): key for key in works}

    def resolve(inlines: Inlines, place: Place) -> Inlines:
        def cite(match: re.Match[str]) -> Inlines | None:
            key = match[1] or match[0]
            if key not in works and key.lower() in own:
                key = own[key.lower()]
            if key not in works:
                texts = {" ".join(spelled(text).split()): text for text in elsewhere.get(key.lower(), [])}
                if len(texts) != 1:
                    source.tell(_unknown(match[0], list(texts)), "Add the work to the references, and cite it.", place)
                    return None
                works[key] = next(iter(texts.values()))
            return (Citation(key),)

        return substituted(inlines, _USE, cite)

    return replace(document, blocks=changed(document.blocks, resolve), works=works)


def _unknown(typed: str, texts: list[str]) -> str:
    if texts:
        return f"{typed} stays as typed, since other pages define it as {quoted(texts[0])} and as {quoted(texts[1])}"
    return f"{typed} stays as typed, since none of the adopted pages defines it"
