"""The template file and the page of each destination."""

import re
from pathlib import Path

from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.writing.record import Record, digest
from generator.edit.starters import starter_files
from generator.read.text import read_text
from generator.render.outline import Outline, PagePlan
from generator.render.templates import BUILT_IN, SUFFIX, TemplateFiles


class Targets:
    """Files are named by their paths from the report folder."""

    def __init__(self, root: Path, templates: TemplateFiles, record: Record) -> None:
        self._root = root
        self._existing = {Home.CATEGORY: templates.categories, Home.PART: templates.parts, Home.PAGE: templates.pages}
        self._record = record
        self._starters = {Path(name).name: content.decode() for name, content in starter_files().items()}

    def file_of(self, destination: Destination) -> str:
        name = self._existing[destination.home].get(destination.name, BUILT_IN)
        if name.startswith(BUILT_IN):
            folder = {Home.CATEGORY: "categories", Home.PART: "parts", Home.PAGE: "pages"}[destination.home]
            name = f"{folder}/{re.sub(r'[/:]', '-', destination.name)}{SUFFIX}"
        return f"templates/{name}"

    def text_to_extend(self, file: str) -> str | None:
        """What an earlier run wrote, if nobody has changed it. None for a file that is the team's."""
        path = self._root / file
        if not path.exists():
            return ""
        if path.is_symlink():
            return None
        text = read_text(path, file).replace("\r\n", "\n")
        if text == self._starters.get(path.name):
            return ""
        return text if digest(text) == self._record.of(file).content else None


def page_of(passage: Passage, outline: Outline) -> PagePlan | None:
    destination = passage.destination
    kind, subject = destination.name, destination.subject
    if destination.home == Home.CATEGORY:
        kind, subject = "chapter", destination.name
    elif destination.home == Home.PART:
        kind, subject = "chapter", passage.category
    return next((plan for plan in outline.pages if (plan.kind, plan.subject) == (kind, subject)), None)
