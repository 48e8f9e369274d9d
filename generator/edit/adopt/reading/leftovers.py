"""Markup that an earlier wiki, or the conversion of a PDF, left standing in the text."""

import re
from collections.abc import Sequence

from generator.edit.adopt.document import Block, Figure, Footnote, Inlines, Look, Paragraph, Words
from generator.edit.adopt.reading.inlines import cut, restyled, spelled, substituted, trimmed
from generator.edit.adopt.reading.pictures import PictureFiles
from generator.edit.adopt.rewriting import changed
from generator.model.errors import Place

_SUBSCRIPT = re.compile(r"(?<=[^\s,]),, ?([^\s,](?:[^,\n]{0,12}[^\s,])?),,")
_SUPERSCRIPT = re.compile(r"\^\^([^^\n]{1,20})\^\^|\^\{([^{}\n]{1,60})\}|&?(?:lt;|<)sup>([\d), ]+\))")
_TEX_SUBSCRIPT = re.compile(r"(?<=[A-Z]) ?_\{([\w.]{1,5})\}")
_LINK = re.compile(r"\[\[\[([^\]|\n]*)\|?([^\]\n]*)\]\]\]")
_FOOTNOTE = re.compile(r"(?:\[\[footnote\]\]|(?<=[.,;])footnote )(.+?)(?:\[\[/footnote\]\]| footnote$)", re.DOTALL)
_GALLERY = re.compile(r"\W*gallery\b[^:]*((?::[^:]+\.(?:png|jpe?g|gif|svg)\s*)+)\W*gallery\W*", re.IGNORECASE)


def without_leftovers(blocks: Sequence[Block], pictures: PictureFiles) -> tuple[Block, ...]:
    result = []
    for block in blocks:
        text = spelled(block.inlines) if isinstance(block, Paragraph) else getattr(block, "text", "")
        if gallery := _GALLERY.fullmatch(text):
            names = [name.strip() for name in gallery[1].split(":")[1:]]
            block = Figure(tuple(pictures.in_wiki(name, "", block.place) for name in names), block.place)
        result.append(block)
    return changed(result, _mended)


def _mended(inlines: Inlines, place: Place) -> Inlines:
    for pattern, look in ((_SUBSCRIPT, "subscript"), (_TEX_SUBSCRIPT, "subscript"), (_SUPERSCRIPT, "superscript")):
        inlines = _shifted(inlines, pattern, look)
    inlines = substituted(inlines, _LINK, _link)

    def footnote(match: re.Match[str]) -> Inlines:
        return (Footnote((Paragraph(trimmed(cut(inlines, *match.span(1))), place),)),)

    return substituted(inlines, _FOOTNOTE, footnote)


def _shifted(inlines: Inlines, pattern: re.Pattern[str], look: str) -> Inlines:
    def inner(match: re.Match[str]) -> Inlines:
        return restyled(cut(inlines, *match.span(match.lastindex or 0)), **{look: True})

    return substituted(inlines, pattern, inner)


def _link(match: re.Match[str]) -> Inlines:
    page = match[1].strip()
    return (Words(match[2].strip() or page, Look(link=f"wiki:{page}")),)
