"""Runs the pandoc that pip installed."""

import subprocess
from collections.abc import Iterator, Sequence
from importlib.resources import as_file, files
from pathlib import Path

import pypandoc

from generator.export.culprits import culprits
from generator.export.document import Piece
from generator.model.errors import refusal

# A paragraph of this word follows each page, so that the result can be taken apart again.
PAGE_END = "IIRPAGEEND7c1e"
SIMPLIFY_THE_PAGE = "Look in that page's template for unusual HTML, and write it in Markdown."


def convert_pages(pieces: Sequence[Piece], folder: Path, *arguments: str) -> bytes:
    """Pictures are looked for in `folder`."""

    def attempt(some: Sequence[Piece]) -> subprocess.CompletedProcess[bytes]:
        return run_pandoc("".join(f"{piece.html}\n<p>{PAGE_END}</p>\n" for piece in some), folder, *arguments)

    done = attempt(pieces)
    if not done.returncode:
        return done.stdout
    reason = done.stderr.decode(errors="replace").strip()[:500] or "it was stopped"
    if not attempt([]).returncode:
        for piece in culprits(pieces, lambda some: not attempt(some).returncode):
            raise refusal(f"pandoc cannot convert the page {piece.path}: {reason}", SIMPLIFY_THE_PAGE)
    raise refusal(f"pandoc failed: {reason}", "If memory is short, export part of the report with --category.")


def in_batches(pieces: Sequence[Piece], most_cells: int) -> Iterator[list[Piece]]:
    """In their order. A piece with more cells is a batch of its own."""
    batch: list[Piece] = []
    cells = 0
    for piece in pieces:
        if batch and cells + piece.cells > most_cells:
            yield batch
            batch = []
            cells = 0
        batch.append(piece)
        cells += piece.cells
    if batch:
        yield batch


def converts_cleanly(html: str, folder: Path, target: str) -> bool:
    return not run_pandoc(html, folder, f"--to={target}", "--fail-if-warnings").returncode


def run_pandoc(html: str, folder: Path, *arguments: str) -> subprocess.CompletedProcess[bytes]:
    with as_file(files(__package__) / "filter.lua") as lua:
        command = [
            pypandoc.get_pandoc_path(),
            "--from=html-auto_identifiers",
            f"--lua-filter={lua}",
            "--output=-",
            *arguments,
        ]
        return subprocess.run(command, input=html.encode(), capture_output=True, cwd=folder, check=False)
