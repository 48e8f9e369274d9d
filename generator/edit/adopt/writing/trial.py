"""The new templates are rendered in a copy of the report folder, and their words looked for, before any is written."""

import html
import re
import shutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.edit.adopt.document import Block, Words
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.writing.targets import page_of
from generator.edit.adopt.writing.walking import every_inline, squeezed
from generator.model.errors import ReportError
from generator.render.renderer import Renderer

Progress = Callable[[str, int, int], None]


class Trial:
    def __init__(self, root: Path, copy: Path, data_files: Mapping[str, bytes], year: int) -> None:
        self._root, self._copy = root, copy
        self._mirror("data", data_files)
        self._edition = Edition(Workspace(copy), year)

    def _mirror(self, folder: str, files: Mapping[str, bytes]) -> None:
        shutil.rmtree(self._copy / folder, ignore_errors=True)
        for path in (self._root / folder).rglob("*"):
            self._copy_in(path)
        for name, content in files.items():
            (self._copy / name).parent.mkdir(parents=True, exist_ok=True)
            (self._copy / name).write_bytes(content)

    def _copy_in(self, path: Path) -> None:
        """Without its rights, since the copy may have to be written."""
        copy = self._copy / path.relative_to(self._root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.is_file():
            shutil.copyfile(path, copy)
        elif path.is_dir() and path.is_symlink():
            shutil.copytree(path, copy, dirs_exist_ok=True, copy_function=shutil.copyfile)

    def faults(
        self, templates: Mapping[str, bytes], passages: Mapping[str, Sequence[Passage]], progress: Progress
    ) -> dict[str, str]:
        """Why a template cannot stand, by its file."""
        self._mirror("templates", templates)
        renderer = Renderer(self._edition)
        faults = {}
        for done, file in enumerate(templates):
            progress("Trying the templates", done, len(templates))
            try:
                fault = _fault_in(passages[file], renderer)
            except ReportError as error:
                problem = error.problems[0]
                # It may be that of a part of this chapter.
                blamed = problem.place.file if problem.place and problem.place.file in templates else file
                where = f"{problem.place}: " if problem.place and problem.place.file != blamed else ""
                faults[blamed] = f"its page would not build ({where}{problem.cause})"
                continue
            if fault:
                faults[file] = fault
        return faults


def _fault_in(passages: Sequence[Passage], renderer: Renderer) -> str:
    for passage in passages:
        plan = page_of(passage, renderer.outline)
        if plan is None:
            return "this submission has no such page"
        if lost := lost_words(passage.blocks, renderer.page(plan).markdown):
            return f"its page would not print '{lost[:80]}'"
        if passage.destination.block == "improvements":
            for gathering in renderer.outline.pages:
                if gathering.kind == "improvements":
                    renderer.page(gathering)
    return ""


@lru_cache(maxsize=2)
def _letters_of(markdown: str) -> str:
    return squeezed(html.unescape(re.sub(r"</?\w+>|\]\([^)\s]*\)", "", markdown)))


def lost_words(blocks: Iterable[Block], markdown: str) -> str:
    """The first stretch of the blocks' words that the text lacks."""
    found = _letters_of(markdown)
    for inline in every_inline(blocks, typed=False):
        if isinstance(inline, Words) and squeezed(inline.text) not in found:
            return " ".join(inline.text.split())
    return ""
