"""The document as PDF, through pandoc and Typst."""

import json
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.resources import files
from pathlib import Path

import typst

from generator.export.document import Document
from generator.export.pandoc import FIND_THE_CHAPTER, run_pandoc
from generator.model.errors import refusal
from generator.site.content import Progress

# Pandoc's memory grows with its input, so it gets a few pages at a time.
_PAGES_AT_ONCE = 8
_MOST_PROCESSES = 4


def write_pdf(document: Document, progress: Progress) -> bytes:
    layout = (files(__package__) / "layout.typ").read_text("utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        body = _as_typst(document.pieces, folder, progress)
        (folder / "report.typ").write_text("\n".join([layout, *body]), encoding="utf-8")
        (folder / "texts.json").write_text(_texts(document), encoding="utf-8")
        for name, data in document.pictures.items():
            (folder / name).write_bytes(data)
        progress("Typesetting the PDF", 0, 1)
        try:
            return bytes(typst.compile(str(folder / "report.typ"), root=scratch, pdf_tags=False))
        except RuntimeError as error:
            raise refusal(f"the PDF cannot be typeset: {error}", FIND_THE_CHAPTER) from None


def _as_typst(pieces: list[str], folder: Path, progress: Progress) -> list[str]:
    batches = []
    for start in range(0, len(pieces), _PAGES_AT_ONCE):
        batches.append("\n".join(pieces[start : start + _PAGES_AT_ONCE]))
    converted = []
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_PROCESSES)) as threads:
        for text in threads.map(partial(_convert, folder=folder), batches):
            converted.append(text)
            progress("Preparing the PDF", len(converted), len(batches))
    return converted


def _convert(html: str, folder: Path) -> str:
    return run_pandoc(html, folder, "--to=typst", "--wrap=none", "--sandbox").decode()


def _texts(document: Document) -> str:
    """For layout.typ. As JSON, so that nothing in a title is read as Typst."""
    texts = {
        "title": document.title,
        "subtitles": document.subtitles,
        "contents-title": document.contents_title,
        "language": document.language.code,
        "region": document.language.region or None,
    }
    return json.dumps(texts)
