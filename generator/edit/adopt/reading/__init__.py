"""Files in Word, DokuWiki, Markdown or HTML, as documents."""

from collections.abc import Callable, Sequence
from pathlib import Path

from generator.edit.adopt.document import Document
from generator.edit.adopt.reading.files import find_documents
from generator.model.extra import require_extra

__all__ = ["find_documents", "read_document", "read_documents"]


def read_documents(paths: Sequence[Path], progress: Callable[[str, int, int], None] | None = None) -> list[Document]:
    """A page may cite a work that another defines. The error tells of all files that cannot be read."""
    require_extra(("lxml", "pypandoc"), needed_by="iir adopt needs")
    from generator.edit.adopt.reading.steps import read_all

    return read_all(paths, progress)


def read_document(path: Path) -> Document:
    return read_documents([path])[0]
