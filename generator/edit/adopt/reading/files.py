"""The documents that files, folders and wildcards name."""

import glob
import re
from collections.abc import Iterable
from pathlib import Path

from generator.model import limits
from generator.model.errors import Place, Problems, refusal

_SUFFIXES = (".docx", ".txt", ".md", ".markdown", ".html", ".htm")
# They cannot be read, but a chapter must not be passed over in silence.
_OTHER_SUFFIXES = (".doc", ".odt", ".rtf", ".pdf")
# Beside data/pages, DokuWiki keeps old revisions and its own records.
_WIKI_RECORDS = {"attic", "cache", "index", "locks", "log", "media", "media_attic", "media_meta", "meta", "tmp"}


def find_documents(named: Iterable[Path | str]) -> list[Path]:
    """Each once, in the order given. Windows leaves wildcards to the program."""
    found: dict[Path, Path] = {}
    problems = Problems()
    for path in map(Path, named):
        with problems.at():
            for document in _named_by(path):
                found.setdefault(document.resolve(), document)
    problems.raise_any()
    if len(found) > limits.DOCUMENTS:
        raise refusal(f"there are more files than the limit of {limits.DOCUMENTS:,}", "Name a smaller folder.")
    return list(found.values())


def _named_by(path: Path) -> list[Path]:
    if path.is_file():
        return [path]
    if path.is_dir():
        documents = _in_folder(path)
    elif re.search(r"[*?\[]", str(path)):
        documents = []
        for match in sorted(map(Path, glob.glob(str(path), recursive=True)), key=_order):  # noqa: PTH207
            if match.is_dir():
                documents += _in_folder(match)
            elif _is_document(match) or (path.suffix == match.suffix and not match.name.startswith("~$")):
                documents.append(match)
    else:
        raise refusal("there is no such file or folder", "Check the name and the folder.", Place(str(path)))
    if not documents:
        raise refusal("no document was found there", f"Their names end in {', '.join(_SUFFIXES)}.", Place(str(path)))
    return documents


def _in_folder(folder: Path) -> list[Path]:
    documents = []
    try:
        entries = sorted(folder.iterdir(), key=_order)
    except OSError as error:
        cause = f"the folder cannot be read ({error.strerror})"
        raise refusal(cause, "Check that you may open it.", Place(str(folder))) from None
    is_wiki = (folder / "pages").is_dir()
    for entry in entries:
        if entry.is_file() and _is_document(entry):
            documents.append(entry)
        elif entry.is_dir() and not entry.is_symlink():
            is_of_saved_page = entry.name.endswith(("_files", "-Dateien"))
            if not (entry.name.startswith(".") or is_of_saved_page or (is_wiki and entry.name in _WIKI_RECORDS)):
                documents += _in_folder(entry)
    return documents


def _is_document(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES + _OTHER_SUFFIXES and not path.name.startswith((".", "~$"))


def _order(path: Path) -> tuple[bool, list[str]]:
    """A wiki's start page comes first, and chapter 2 before chapter 10."""
    parts = re.split(r"([0-9]+)", str(path).casefold())
    return path.stem not in ("start", "index"), [part.zfill(12) if part.isdigit() else part for part in parts]
