"""The document as PDF, through pandoc and Typst."""

import os
import re
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

import typst

from generator.export.culprits import culprits
from generator.export.document import Document, Piece
from generator.export.formulas import print_unknown_formulas_as_typed
from generator.export.lost_words import name_lost_words
from generator.export.pandoc import PAGE_END, SIMPLIFY_THE_PAGE, convert_pages, in_batches, run_pandoc
from generator.export.pdf_blocks import SEAM, Block, mark_seams
from generator.export.pdf_merge import merge
from generator.export.pdf_parts import TypesetError, typeset_parts
from generator.export.typst_files import typst_code, write_inputs
from generator.export.typst_text import name_unprintable_signs, protect_signs
from generator.model.errors import ReportError, refusal
from generator.site.content import Progress

# Pandoc needs 25 kB for a cell, so it gets a few pages at a time.
_CELLS_PER_BATCH = 8_000
_CELLS_IN_ALL_PROCESSES = 32_000
# In cells of a table. Typst needs about 2 GB for so many, and a larger report is typeset in parts.
_MOST_COST_AT_ONCE = 60_000
# The tags of all parts are in memory while they are joined.
_MOST_TAGGED_CELLS = 600_000
_TO_TYPST = ("--to=typst", "--wrap=none", "--sandbox")
# For trying some of the pages, whose links may point to others.
_WITHOUT_LINKS = "#let link(..parts) = parts.pos().at(1, default: none)"
# Pandoc writes a table's row on one line. Typst keeps only a header with the row below it.
_GROUP_ROW = re.compile(r"^ *((?:table\.cell\([^()]*\))?\[/\*group\*/.*\]),$", re.MULTILINE)
_AS_HEADER = r"table.header(level: 2, repeat: false, \1),"


def write_pdf(document: Document, progress: Progress) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_inputs(document, folder)
        print_unknown_formulas_as_typed(document, partial(_can_set, folder=folder))
        blocks_by_page = _as_blocks(document, folder, progress)
        pages = ["".join(block.code for block in blocks) for blocks in blocks_by_page]
        name_lost_words(document, pages)
        name_unprintable_signs(document)
        try:
            return _tagged_if_possible(document, list(chain.from_iterable(blocks_by_page)), folder, progress)
        except TypesetError as error:
            raise _refusal_with_page(error, document, blocks_by_page, folder) from None


def _as_blocks(document: Document, folder: Path, progress: Progress) -> list[list[Block]]:
    """Those of each piece."""
    pieces = []
    blocks_by_page = []
    for piece in document.pieces:
        html, blocks = mark_seams(piece.html, document.pictures)
        pieces.append(replace(piece, html=html))
        blocks_by_page.append(blocks)
    for blocks, page in zip(blocks_by_page, _as_typst(pieces, folder, progress), strict=True):
        for block, code in zip(blocks, page.split(SEAM), strict=True):
            block.code = code
    return blocks_by_page


def _as_typst(pieces: list[Piece], folder: Path, progress: Progress) -> list[str]:
    """A text for each piece."""
    batches = list(in_batches(pieces, _CELLS_PER_BATCH))
    # One page alone may be larger than a batch.
    largest = max([_CELLS_PER_BATCH, *(piece.cells for piece in pieces)])
    processes = min(os.cpu_count() or 1, max(_CELLS_IN_ALL_PROCESSES // largest, 1))
    pages = []
    with ThreadPoolExecutor(processes) as threads:
        for done, texts in enumerate(threads.map(partial(_convert, folder=folder), batches), 1):
            pages += texts
            progress("Preparing the PDF", done, len(batches))
    return pages


def _convert(pieces: list[Piece], folder: Path) -> list[str]:
    protected = [replace(piece, html=protect_signs(piece.html)) for piece in pieces]
    code = convert_pages(protected, folder, *_TO_TYPST).decode().replace("\r\n", "\n")
    return _GROUP_ROW.sub(_AS_HEADER, code).split(PAGE_END)[:-1]


def _tagged_if_possible(document: Document, blocks: Sequence[Block], folder: Path, progress: Progress) -> bytes:
    """Tags tell a screen reader what is a heading, a table or a picture."""

    reason = f"its tables have {document.cells:,} cells, and tags are written up to {_MOST_TAGGED_CELLS:,}"
    if document.cells <= _MOST_TAGGED_CELLS:
        try:
            return _at_once_or_in_parts(document, blocks, folder, progress, tagged=True)
        except TypesetError as error:
            reason = str(error)
    data = _at_once_or_in_parts(document, blocks, folder, progress, tagged=False)
    what = f"the PDF is not tagged for screen readers: {reason}"
    document.omissions.add_general(what, "Offer the site or the Word file too, or export parts with --category.")
    return data


def _at_once_or_in_parts(
    document: Document, blocks: Sequence[Block], folder: Path, progress: Progress, *, tagged: bool
) -> bytes:
    if sum(block.cost for block in blocks) > _MOST_COST_AT_ONCE:
        parts = typeset_parts(document, blocks, folder, progress, tagged=tagged)
        return merge(parts, progress, tagged=tagged)
    progress("Typesetting the PDF", 0, 1)
    try:
        return _typeset([block.code for block in blocks], folder, tagged=tagged)
    except typst.TypstError as error:
        raise TypesetError(error.message, range(len(blocks))) from None


def _typeset(pages: Sequence[str], folder: Path, *, tagged: bool = False) -> bytes:
    (folder / "report.typ").write_text("\n".join([typst_code("layout", "front"), *pages]), encoding="utf-8")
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


def _refusal_with_page(
    error: TypesetError, document: Document, blocks_by_page: list[list[Block]], folder: Path
) -> ReportError:
    """Typst knows only the code that pandoc wrote, so the page is found by trying."""
    blocks = []
    for piece, blocks_of_page in zip(document.pieces, blocks_by_page, strict=True):
        blocks += [(piece.path, block.code) for block in blocks_of_page]

    def succeeds(some: Sequence[tuple[str, str]]) -> bool:
        return _can_typeset([code for _, code in some], folder)

    if succeeds([]):
        for path, _ in culprits(blocks[error.blocks.start : error.blocks.stop], succeeds):
            return refusal(f"the page {path} cannot be typeset: {error}", SIMPLIFY_THE_PAGE)
    return refusal(f"the PDF cannot be typeset: {error}", "Export part of the report with --category, or as docx.")
