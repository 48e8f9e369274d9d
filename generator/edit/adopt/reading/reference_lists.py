"""A list of works by author and year, under a heading such as 'References'."""

import re
from dataclasses import replace

from generator.edit.adopt.document import Block, Document, Heading, Inlines, Items, Paragraph, Words
from generator.edit.adopt.reading.inlines import OBJECT, cut, spelled, trimmed
from generator.edit.adopt.reading.works import YEAR, add_work, author_and_year

_TITLE = re.compile(
    r"(?:(?:chapter|annex|appendix) \w{1,4}\W+|[\d. ]*)"
    r"(?:(?:list of )?references(?: cited)?|reference list|bibliography|literature(?: cited)?|works cited"
    r"|literatur(?:verzeichnis)?|quellen(?:verzeichnis)?)"
    r"(?: (?:and|&) (?:data )?(?:sources|literature|references)| (?:for|to|of) chapter \d+)?\W*",
    re.IGNORECASE,
)
_ADDRESS = re.compile(r"(?:(?:URL|Available (?:online )?(?:at|from)):? *)?<?(?:https?://|www\.)\S+(?: [(\[].*)?")
# Lines without an empty one between them may have run together.
_ANOTHER_ENTRY = re.compile(rf"(?:[^\W\d]{{3}}\.|\d\.|/\S*) [^\W\d_a-z][^:()]{{1,100}}(?:\({YEAR}\)[:.]|, {YEAR}:) ")


def with_listed_works(document: Document) -> tuple[Document, list[Inlines]]:
    """The entries leave the text, and are given too. Whatever is no work stays under the heading."""
    blocks: list[Block] = []
    listed: list[Inlines] = []
    at = 0
    while at < len(document.blocks):
        block = document.blocks[at]
        at += 1
        if not isinstance(block, Heading) or not _TITLE.fullmatch(spelled(block.inlines)):
            blocks.append(block)
            continue
        end = _end_of_section(document.blocks, at, block.level)
        entries, rest = _sifted(document.blocks[at:end])
        listed += entries
        if rest or not entries:
            blocks += [block, *rest]
        at = end
    works = dict(document.works)
    for entry in listed:
        add_work(works, entry)
    return replace(document, blocks=tuple(blocks), works=works), listed


def _end_of_section(blocks: tuple[Block, ...], start: int, level: int) -> int:
    for at in range(start, len(blocks)):
        block = blocks[at]
        if isinstance(block, Heading) and block.level <= level:
            return at
    return len(blocks)


def _sifted(blocks: tuple[Block, ...]) -> tuple[list[Inlines], list[Block]]:
    entries: list[Inlines] = []
    rest: list[Block] = []
    follows_an_entry = False
    for block in blocks:
        found = _entries_in(block.inlines) if isinstance(block, Paragraph) else []
        if found:
            entries += found
        elif follows_an_entry and isinstance(block, Paragraph) and _ADDRESS.fullmatch(spelled(block.inlines)):
            entries[-1] = trimmed([*entries[-1], Words(" "), *block.inlines])
        elif isinstance(block, Items):
            items = []
            for item in block.items:
                of_the_item, left = _sifted(item)
                entries += of_the_item
                if left:
                    items.append(tuple(left))
            if items:
                rest.append(replace(block, items=tuple(items)))
        else:
            rest.append(block)
        follows_an_entry = bool(found)
    return entries, rest


def _entries_in(inlines: Inlines) -> list[Inlines]:
    """A line break may part two entries, or stand within one. None if a part of the paragraph is in doubt."""
    text = spelled(inlines)
    if OBJECT in text:
        return []
    entries: list[Inlines] = []
    for line in re.finditer(r"[^\n]+", text):
        words = trimmed(cut(inlines, *line.span()))
        if _ANOTHER_ENTRY.search(re.split(YEAR, line[0], maxsplit=1)[-1]):
            return []
        if author_and_year(words):
            entries.append(words)
        elif entries:
            entries[-1] = trimmed([*entries[-1], Words(" "), *words])
        else:
            return []
    return entries
