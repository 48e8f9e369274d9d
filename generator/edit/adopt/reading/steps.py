"""The steps from files to documents."""

import os
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from generator.edit.adopt.document import Block, Document, Inlines
from generator.edit.adopt.reading.broken_tables import with_whole_tables
from generator.edit.adopt.reading.captions import with_captions
from generator.edit.adopt.reading.citations import with_citations, with_definitions
from generator.edit.adopt.reading.formats import Format, format_of, other_format, text_in
from generator.edit.adopt.reading.formulas import name_formulas
from generator.edit.adopt.reading.headings import with_headings
from generator.edit.adopt.reading.html import prepare_html
from generator.edit.adopt.reading.leftovers import without_leftovers
from generator.edit.adopt.reading.losses import name_losses
from generator.edit.adopt.reading.markdown import markdown_as_html
from generator.edit.adopt.reading.mentions import with_mentions_cited
from generator.edit.adopt.reading.numbered_marks import with_numbered_citations
from generator.edit.adopt.reading.pandoc import parse
from generator.edit.adopt.reading.pictures import PictureFiles
from generator.edit.adopt.reading.reference_lists import with_listed_works
from generator.edit.adopt.reading.source import Source
from generator.edit.adopt.reading.tree import blocks_of
from generator.edit.adopt.reading.wiki import prepare_wiki
from generator.edit.adopt.reading.word.body import prepare_word
from generator.edit.adopt.reading.word.package import Package, damaged
from generator.edit.adopt.reading.word.places import with_findable_places
from generator.model import limits
from generator.model.errors import Place, Problem, Problems, ReportError, refusal
from generator.read.text import read_bytes


class _Read(NamedTuple):
    document: Document
    source: Source
    has_lines: bool = True
    # Why nothing comes of it.
    unread: Problem | None = None
    # The entries of its lists of references.
    listed: Sequence[Inlines] = ()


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
    # One empty page, or a PDF among the pages, must not stop a whole wiki.
    if read and all(one.unread for one in read):
        raise ReportError(*(one.unread for one in read if one.unread))
    defined: dict[str, list[Inlines]] = {}
    for one in read:
        for key, text in one.document.works.items():
            defined.setdefault(key.lower(), []).append(text)
    listed = [entry for one in read for entry in one.listed]
    return [_finished(one, defined, listed) for one in read]


def _names(paths: Sequence[Path]) -> list[str]:
    """With as much of the path as tells them apart: every folder of a wiki has a start.txt."""
    whole = [Path(os.path.normpath(path.absolute())) for path in paths]
    try:
        common = os.path.commonpath([path.parent for path in whole])
    except ValueError:
        # They are on different drives.
        return [path.as_posix() for path in whole]
    return [path.relative_to(common).as_posix() for path in whole]


def _read(path: Path, source: Source) -> _Read:
    content = read_bytes(path, source.name, limits.DOCUMENT_BYTES)
    if problem := other_format(content, source.name):
        return _passed_over(problem, source)
    is_archive = content.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    if is_archive:
        prepared = prepare_word(Package(content, source.name), source)
        blocks, is_plain_text = _through_pandoc(prepared, "docx", source), False
    else:
        blocks, is_plain_text = _text_blocks(content, path, source)
    if not blocks:
        remedy = "Check that it is the right file, and that it was copied whole."
        return _passed_over(Problem("the file holds no text", remedy, source.at(None)), source)
    document = with_definitions(Document(file=source.name, blocks=blocks), source)
    document = replace(document, blocks=with_captions(document.blocks, source))
    document = replace(document, blocks=with_headings(document.blocks, source, is_plain_text=is_plain_text))
    document, listed = with_listed_works(with_numbered_citations(document, source))
    return _Read(document, source, has_lines=not is_archive, listed=listed)


def _passed_over(problem: Problem, source: Source) -> _Read:
    source.tell(problem.cause, problem.remedy, source.at(None), severity="warning")
    return _Read(Document(file=source.name, blocks=()), source, unread=problem)


def _through_pandoc(prepared: bytes, form: str, source: Source) -> tuple[Block, ...]:
    blocks = blocks_of(parse(prepared, form, source.name), source)
    name_losses(blocks, source)
    return blocks


def _text_blocks(content: bytes, path: Path, source: Source) -> tuple[tuple[Block, ...], bool]:
    """With whether it may be plain text."""
    if path.suffix.lower() == ".docx" and b"\0" in content:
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


def _finished(read: _Read, defined: dict[str, list[Inlines]], listed: Sequence[Inlines]) -> Document:
    document = with_citations(read.document, read.source, defined)
    # Each list gives its own letters to the works of one year, so a file with a list keeps to that.
    document = with_mentions_cited(document, read.source, () if read.listed else listed)
    name_formulas(document.blocks, read.source)
    findings = sorted(dict.fromkeys(read.source.findings), key=lambda one: (one.place and one.place.line) or 0)
    document = replace(document, findings=tuple(findings))
    if not read.has_lines:
        document = with_findable_places(document)
    return replace(document, blocks=_with_own_places(document.blocks))


def _with_own_places(blocks: Sequence[Block]) -> tuple[Block, ...]:
    """Later steps tell blocks apart by their places, and a web page may be a single line."""
    result = []
    seen: Counter[Place] = Counter()
    for block in blocks:
        seen[block.place] += 1
        if seen[block.place] > 1:
            block = replace(block, place=block.place._replace(file=f"{block.place.file} (part {seen[block.place]})"))
        result.append(block)
    return tuple(result)
