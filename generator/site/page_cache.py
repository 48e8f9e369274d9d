"""The rendered pages of the last build, reused if nothing that they could depend on has changed by a byte."""

import hashlib
import json
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import generator
from generator.read.folder import stamp_of
from generator.render.page import Page
from generator.site.watched import data_files, template_files
from generator.store.safe_write import work_folder, write_file

# Those that read, calculate or print something.
_LIBRARIES = ("babel", "jinja2", "numpy", "python-calamine", "tabulate")


class PageCache:
    """`key` stands for the program, the options, the data and the templates, as they were at its creation."""

    def __init__(self, root: Path, submission: int | None, against: int | None) -> None:
        self.root = root
        self.options = (submission, against)
        self._file = work_folder(root) / "pages.json"
        self.key = self._fingerprint()

    def _fingerprint(self) -> str:
        digest = hashlib.sha256(repr((self.options, program_state())).encode())
        for path in (*data_files(self.root), *template_files(self.root)):
            name = path.relative_to(self.root).as_posix()
            digest.update(f"\0{name}\0".encode(errors="replace"))
            if path.is_file():
                # One that cannot be read, such as an editor's lock, is an error only where it is needed.
                with suppress(OSError), path.open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
        return digest.hexdigest()

    def pages(self) -> dict[str, Page]:
        """By path. Empty if the file is missing, damaged or out of date."""
        with suppress(OSError, ValueError, TypeError, KeyError), self._file.open(encoding="utf-8") as file:
            if file.readline().strip() == self.key:
                return {fields["path"]: Page(**fields) for fields in json.load(file)}
        return {}

    def keep(self, pages: list[Page]) -> None:
        """Pages with findings are rendered anew each time. Nothing is kept if a file was saved meanwhile."""
        if self._fingerprint() == self.key:
            kept = json.dumps([vars(page) for page in pages if not page.findings])
            write_file(self._file, f"{self.key}\n{kept}".encode())


def program_state() -> object:
    """Stamps in place of our own version, which stays the same while a developer edits."""
    package = Path(generator.__file__).parent
    stamps = [stamp_of(path) for path in sorted(package.rglob("*.*")) if path.suffix != ".pyc"]
    return stamps, [version(name) for name in _LIBRARIES]
