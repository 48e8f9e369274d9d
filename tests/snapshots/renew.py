"""Writes the snapshots of the generated Markdown anew: `make snapshots`. Read their diff before you commit it."""

import shutil
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.render.renderer import Renderer

HERE = Path(__file__).parent
REPORTS = {"example": HERE.parents[1], "national": HERE / "national"}


def rendered(name):
    pages = Renderer(Edition(Workspace(REPORTS[name]))).all_pages()
    return {page.path: page.markdown for page in pages}


def stored(name):
    folder = HERE / "pages" / name
    return {path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8") for path in folder.rglob("*.md")}


def renew(name):
    pages, folder = rendered(name), HERE / "pages" / name
    shutil.rmtree(folder, ignore_errors=True)
    for path, markdown in pages.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(markdown.encode())


if __name__ == "__main__":
    for report in REPORTS:
        renew(report)
