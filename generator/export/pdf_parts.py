"""A large report typeset in parts, one after another, each continuing where the one before it ended."""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from generator.export.document import Document
from generator.export.pdf_blocks import Block
from generator.export.pdf_merge import Part, Spot, count_pages
from generator.export.typst_files import chapter_names, typst_code
from generator.model.errors import refusal
from generator.site.content import Progress

# In cells of a table. Typst needs about 1 GB for so many.
_PART_COST = 25_000
# A part may end once it is this full.
_LEAST_FILL = 0.7


class TypesetError(Exception):
    """Typst's message, and the numbers of the blocks that it was given."""

    def __init__(self, message: str, blocks: range) -> None:
        super().__init__(message)
        self.blocks = blocks


def typeset_parts(
    document: Document, blocks: Sequence[Block], folder: Path, progress: Progress, *, tagged: bool
) -> list[Part]:
    """The front matter is the first. It is typeset twice: for its length, and at last with the page numbers."""
    typesetter = _Typesetter(folder, tagged=tagged)
    front_pages = count_pages(typesetter.front({}).file)
    next_page = 1 + front_pages
    names = chapter_names(document)
    chapter = document.contents_title
    parts = []
    start = 0
    while start < len(blocks):
        progress("Typesetting the PDF", start, len(blocks))
        part, end = typesetter.body(blocks, start, next_page, chapter)
        parts.append(part)
        next_page += count_pages(part.file)
        for block in blocks[start:end]:
            if block.chapter is not None:
                chapter = names.get(block.chapter, "")
        start = end
    pages = {anchor: spot.page for part in parts for anchor, spot in part.anchors.items()}
    front = typesetter.front(pages)
    assert count_pages(front.file) == front_pages, "page numbers have changed the length of the contents"
    progress("Typesetting the PDF", len(blocks), len(blocks))
    return [front, *parts]


class _Typesetter:
    """Each part gets a new process."""

    def __init__(self, folder: Path, *, tagged: bool) -> None:
        self._folder = folder
        self._tagged = tagged

    def front(self, pages: dict[str, int]) -> Part:
        file = self._folder / "front.pdf"
        answer = self._run(file, [typst_code("front")], [], {"first-page": "1", "pages": json.dumps(pages)})
        if "error" in answer:
            raise TypesetError(answer["error"], range(0))
        return Part(file, {}, answer["levels"])

    def body(self, blocks: Sequence[Block], start: int, first_page: int, chapter: str) -> tuple[Part, int]:
        """The part that begins with block `start`, and the block that the next one begins with."""
        file = self._folder / f"part-{start}.pdf"
        stop, possible_ends = _extent(blocks, start)
        code = [block.code for block in blocks[start:stop]]
        inputs = {"first-page": str(first_page), "open-chapter": chapter}
        answer = self._run(file, code, [end - start for end in possible_ends], inputs)
        if "error" in answer:
            raise TypesetError(answer["error"], range(start, stop))
        anchors = {name: Spot(first_page + page - 1, top) for name, (page, top) in answer["anchors"].items()}
        return Part(file, anchors, answer["levels"]), start + answer["blocks"]

    def _run(self, file: Path, code: list[str], possible_ends: list[int], inputs: dict[str, str]) -> Any:
        job = {
            "file": str(file),
            "preamble": typst_code("layout", "parts"),
            "blocks": code,
            "possible_ends": possible_ends,
            "inputs": inputs,
            "tagged": self._tagged,
        }
        # -P keeps the modules beside it from hiding libraries of the same name.
        command = [sys.executable, "-P", str(Path(__file__).with_name("pdf_worker.py"))]
        done = subprocess.run(command, input=json.dumps(job).encode(), capture_output=True, check=False)
        if done.returncode:
            last_words = done.stderr.decode(errors="replace").strip().splitlines()
            reason = last_words[-1] if last_words else "the system ended it, as it does when memory runs out"
            raise refusal(
                f"the program that typesets the PDF has stopped: {reason}",
                "Close other programs and try again, or export part of the report with --category.",
            )
        return json.loads(done.stdout)


def _extent(blocks: Sequence[Block], start: int) -> tuple[int, list[int]]:
    """Where the blocks stop that one process can take, and those of them that the next part could begin with."""
    stop = start + 1
    cost = blocks[start].cost
    possible_ends = []
    while stop < len(blocks) and cost + blocks[stop].cost <= _PART_COST:
        if cost >= _PART_COST * _LEAST_FILL:
            # A chapter begins a new page anyway.
            if blocks[stop].chapter is not None:
                return stop, []
            possible_ends.append(stop)
        cost += blocks[stop].cost
        stop += 1
    if stop == len(blocks) or blocks[stop].chapter is not None:
        return stop, []
    return stop, possible_ends
