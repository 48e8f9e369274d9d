"""The steps from files to documents."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from generator.edit.adopt.document import Block, Document, Inlines
from generator.edit.adopt.reading.broken_tables import with_whole_tables
from generator.edit.adopt.reading.captions import with_captions
from generator.edit.adopt.reading.citations import with_citations, with_definitions
from generator.edit.adopt.reading.formats import SAVE_AS_DOCX, Format, format_of, refuse_unreadable, text_in
from generator.edit.adopt.reading.headings import with_headings
from generator.edit.adopt.reading.html import prepare_html
from generator.edit.adopt.reading.leftovers import without_leftovers
from generator.edit.adopt.reading.losses import name_losses
from generator.edit.adopt.reading.markdown import markdown_as_html
from generator.edit.adopt.reading.numbered_marks import with_numbered_citations
from generator.edit.adopt.reading.pandoc import parse
from generator.edit.adopt.reading.pictures import PictureFiles
from generator.edit.adopt.reading.source import Source
from generator.edit.adopt.reading.tree import blocks_of
from generator.edit.adopt.reading.wiki import prepare_wiki
from generator.edit.adopt.reading.word.body import prepare_word
from generator.edit.adopt.reading.word.package import Package, damaged
from generator.edit.adopt.reading.word.places import with_findable_places
from generator.model import limits
from generator.model.errors import Place, Problems, refusal
from generator.read.text import read_bytes


class _Read(NamedTuple):
    document: Document
    source: Source
    has_lines: bool


def read_all(paths: Sequence[Path], progress: Callable[[str, int, int], None] | None) -> list[Document]:
    problems = Problems()
    read: list[_Read] = []
    for done, (path, name) in enumerate(zip(paths, _names(paths), strict=True)):
        if progress:
            progress("Reading the documents", done, len(paths))
        with problems.at():
            try:
                read.append(_read(path, Source(name)))
            except RecursionError:
                cause = "its lists, quotations or tables are nested too deeply"
                raise refusal(cause, "Look for markup that is opened and never closed.", Place(name)) from None
    problems.raise_any()
    for one in read:
        if not one.document.blocks and not one.document.works:
            _tell_empty(one.source, is_alone=len(read) == 1)
    defined: dict[str, list[Inlines]] = {}
    for one in read:
        for key, text in one.document.works.items():
            defined.setdefault(key.lower(), []).append(text)
    return [_finished(one, defined) for one in read]


def _names(paths: Sequence[Path]) -> list[str]:
    """With as much of the path as tells them apart: every folder of a wiki has a start.txt."""
    whole = [Path(os.path.normpath(path.absolute())) for path in paths]
    try:
        common = os.path.commonpath([path.parent for path in whole])
    except ValueError:
        # They are on different drives.
        return [path.as_posix() for path in whole]
    return [path.relative_to(common).as_posix() for path in whole]


def _tell_empty(source: Source, *, is_alone: bool) -> None:
    """One empty page must not stop a whole wiki."""
    cause, remedy = "the file holds no text", "Check that it is the right file, and was copied whole."
    if is_alone:
        raise refusal(cause, remedy, source.at(None))
    source.tell(cause, remedy, source.at(None))


def _read(path: Path, source: Source) -> _Read:
    content = read_bytes(path, source.name, limits.DOCUMENT_BYTES)
    refuse_unreadable(content, source.name)
    is_archive = content.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    if is_archive:
        blocks, is_plain_text = _word_blocks(content, source), False
    else:
        blocks, is_plain_text = _text_blocks(content, path, source)
    document = with_definitions(Document(file=source.name, blocks=blocks), source)
    document = replace(document, blocks=with_captions(document.blocks, source))
    document = replace(document, blocks=with_headings(document.blocks, source, is_plain_text=is_plain_text))
    return _Read(with_numbered_citations(document, source), source, has_lines=not is_archive)


def _through_pandoc(prepared: bytes, form: str, source: Source) -> tuple[Block, ...]:
    blocks = blocks_of(parse(prepared, form, source.name), source)
    name_losses(blocks, source)
    return blocks


def _word_blocks(content: bytes, source: Source) -> tuple[Block, ...]:
    package = Package(content, source.name)
    if "content.xml" in package.sizes:
        raise refusal("this is an OpenDocument file, which cannot be adopted", SAVE_AS_DOCX, source.at(None))
    return _through_pandoc(prepare_word(package, source), "docx", source)


def _text_blocks(content: bytes, path: Path, source: Source) -> tuple[tuple[Block, ...], bool]:
    """With whether it may be plain text."""
    if path.suffix.lower() in (".docx", ".odt") and b"\0" in content:
        raise damaged(source.name)
    text = text_in(content, source.name)
    form = format_of(text, path.suffix.lower())
    pictures = PictureFiles(path, source)
    if form == Format.WIKI:
        blocks = _through_pandoc(prepare_wiki(text, source, pictures).encode(), "dokuwiki-smart", source)
    else:
        html = text if form == Format.HTML else markdown_as_html(text, source)
        html = prepare_html(html, source, pictures, is_page=form == Format.HTML)
        blocks = _through_pandoc(html.encode(), "html-native_divs-auto_identifiers", source)
    blocks = without_leftovers(blocks, pictures)
    if form == Format.MARKDOWN:
        return with_whole_tables(blocks), True
    return blocks, False


def _finished(read: _Read, defined: dict[str, list[Inlines]]) -> Document:
    document = with_citations(read.document, read.source, defined)
    findings = sorted(dict.fromkeys(read.source.findings), key=lambda one: (one.place and one.place.line) or 0)
    document = replace(document, findings=tuple(findings))
    return document if read.has_lines else with_findable_places(document)
