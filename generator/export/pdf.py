"""The document as PDF, through pandoc and Typst."""

import json
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path

import typst

from generator.export.document import Document
from generator.export.pandoc import run_pandoc
from generator.model.errors import refusal
from generator.site.content import Progress

# Pandoc's memory grows with its input, so it gets a few pages at a time.
_PAGES_AT_ONCE = 8


def write_pdf(document: Document, progress: Progress) -> bytes:
    batches = [
        "\n".join(document.pieces[at : at + _PAGES_AT_ONCE]) for at in range(0, len(document.pieces), _PAGES_AT_ONCE)
    ]
    texts = {"title": document.title, "subtitles": document.subtitles, "contents-title": document.contents_title}
    source = [
        f'#let ({", ".join(texts)}) = json("texts.json")\n',
        (files(__package__) / "layout.typ").read_text("utf-8"),
    ]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as threads:
        folder = Path(scratch)
        converted = threads.map(
            lambda html: run_pandoc(html, folder, "--to=typst", "--wrap=none", "--sandbox"), batches
        )
        for done, text in enumerate(converted, 1):
            source.append(text.decode())
            progress("Preparing the PDF", done, len(batches))
        for name, data in document.pictures.items():
            (folder / name).write_bytes(data)
        (folder / "texts.json").write_text(json.dumps(list(texts.values())), encoding="utf-8")
        (folder / "report.typ").write_text("\n".join(source), encoding="utf-8")
        progress("Typesetting the PDF", 0, 1)
        try:
            return bytes(typst.compile(str(folder / "report.typ"), root=scratch, pdf_tags=False))
        except RuntimeError as error:
            remedy = "Export single categories with --category to find the chapter that causes it."
            raise refusal(f"the PDF cannot be typeset: {error}", remedy) from None
