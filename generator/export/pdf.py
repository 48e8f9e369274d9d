"""The document as PDF, through pandoc and Typst."""

import json
import os
import re
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from importlib.resources import files
from pathlib import Path

import typst

from generator.export.culprits import culprits
from generator.export.document import Document, Piece
from generator.export.formulas import print_unknown_formulas_as_typed
from generator.export.lost_words import name_lost_words
from generator.export.pandoc import PAGE_END, SIMPLIFY_THE_PAGE, convert_pages, run_pandoc
from generator.export.typst_text import name_unprintable_signs, protect_signs
from generator.model.errors import ReportError, refusal
from generator.site.content import Progress

# Pandoc's memory grows with its input, so it gets a few pages at a time.
_PAGES_AT_ONCE = 8
_MOST_PROCESSES = 4
# Tags make the file five times as large and cost memory, of which this many cells already need over 2 GB.
_MOST_TAGGED_CELLS = 60_000
_TO_TYPST = ("--to=typst", "--wrap=none", "--sandbox")
# For trying some of the pages, whose links may point to others.
_WITHOUT_LINKS = "#let link(..parts) = parts.pos().at(1, default: none)"
# Pandoc writes a table's row on one line. Typst keeps only a header with the row below it.
_GROUP_ROW = re.compile(r"^ *((?:table\.cell\([^()]*\))?\[/\*group\*/.*\]),$", re.MULTILINE)
_AS_HEADER = r"table.header(level: 2, repeat: false, \1),"


def write_pdf(document: Document, progress: Progress) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "texts.json").write_text(_texts(document), encoding="utf-8")
        for name, data in document.pictures.items():
            (folder / name).write_bytes(data)
        if logo := document.branding.logo:
            (folder / f"logo{logo.suffix}").write_bytes(logo.data)
        print_unknown_formulas_as_typed(document, partial(_can_set, folder=folder))
        pages = _as_typst(document.pieces, folder, progress)
        name_lost_words(document, pages)
        name_unprintable_signs(document)
        progress("Typesetting the PDF", 0, 1)
        try:
            return _tagged_if_possible(document, pages, folder)
        except typst.TypstError as error:
            raise _refusal_with_page(error.message, document, pages, folder) from None


def _as_typst(pieces: list[Piece], folder: Path, progress: Progress) -> list[str]:
    """A text for each piece."""
    batches = []
    for start in range(0, len(pieces), _PAGES_AT_ONCE):
        batches.append(pieces[start : start + _PAGES_AT_ONCE])
    pages = []
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_PROCESSES)) as threads:
        for done, texts in enumerate(threads.map(partial(_convert, folder=folder), batches), 1):
            pages += texts
            progress("Preparing the PDF", done, len(batches))
    return pages


def _convert(pieces: list[Piece], folder: Path) -> list[str]:
    protected = [replace(piece, html=protect_signs(piece.html)) for piece in pieces]
    code = convert_pages(protected, folder, *_TO_TYPST).decode().replace("\r\n", "\n")
    return _GROUP_ROW.sub(_AS_HEADER, code).split(PAGE_END)[:-1]


def _tagged_if_possible(document: Document, pages: Sequence[str], folder: Path) -> bytes:
    """Tags tell a screen reader what is a heading, a table or a picture."""
    cells = sum(piece.html.count("<td") for piece in document.pieces)
    reason = f"its tables have {cells:,} cells, and tags are written up to {_MOST_TAGGED_CELLS:,}"
    if cells <= _MOST_TAGGED_CELLS:
        try:
            return _typeset(pages, folder, tagged=True)
        except typst.TypstError as error:
            reason = error.message
    data = _typeset(pages, folder)
    what = f"the PDF is not tagged for screen readers: {reason}"
    document.omissions.add_general(what, "Offer the site or the Word file too, or export parts with --category.")
    return data


def _typeset(pages: Sequence[str], folder: Path, *, tagged: bool = False) -> bytes:
    layout = (files(__package__) / "layout.typ").read_text("utf-8")
    (folder / "report.typ").write_text("\n".join([layout, *pages]), encoding="utf-8")
    return bytes(typst.compile(str(folder / "report.typ"), root=str(folder), pdf_tags=tagged))


def _can_typeset(pages: Sequence[str], folder: Path) -> bool:
    try:
        _typeset([_WITHOUT_LINKS, *pages], folder)
    except typst.TypstError:
        return False
    return True


def _can_set(html: str, folder: Path) -> bool:
    done = run_pandoc(html, folder, *_TO_TYPST, "--fail-if-warnings")
    return not done.returncode and _can_typeset([done.stdout.decode()], folder)


def _refusal_with_page(reason: str, document: Document, pages: list[str], folder: Path) -> ReportError:
    """Typst knows only the code that pandoc wrote, so the page is found by trying."""

    def succeeds(numbers: Sequence[int]) -> bool:
        return _can_typeset([pages[number] for number in numbers], folder)

    if succeeds([]):
        for number in culprits(range(len(pages)), succeeds):
            return refusal(f"the page {document.pieces[number].path} cannot be typeset: {reason}", SIMPLIFY_THE_PAGE)
    return refusal(f"the PDF cannot be typeset: {reason}", "Export part of the report with --category, or as docx.")


def _texts(document: Document) -> str:
    """For layout.typ. As JSON, so that nothing in a title is read as Typst."""
    branding = document.branding
    logo = None
    if branding.logo:
        logo = {"file": f"logo{branding.logo.suffix}", "centimetres": branding.logo_centimetres}
    texts = {
        "logo": logo,
        "colour": branding.colour or None,
        "text-colour": branding.text_colour or "000000",
        "running-title": document.running_title,
        "chapters": {heading.anchor: heading.text for heading in document.headings if heading.level == 1},
        "lists": document.caption_lists(),
        "title": document.title,
        "subtitles": document.subtitles,
        "contents-title": document.contents_title,
        "language": document.language.code,
        "region": document.language.region or None,
    }
    return json.dumps(texts)
