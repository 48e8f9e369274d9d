"""The rendered pages of the last build, reused if nothing that they could depend on has changed by a byte."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path

import jinja2
import numpy

import generator
from generator.read.data_files import files_below
from generator.read.folder import stamp_of
from generator.render.page import Page
from generator.store.safe_write import work_folder, write_file


class PageCache:
    def __init__(self, root: Path, submission: int | None, against: int | None) -> None:
        self.root, self.options = root, (submission, against)
        self._file = work_folder(root) / "pages.json"
        self.key = self._fingerprint()

    def _fingerprint(self) -> str:
        package = sorted(path for path in Path(generator.__file__).parent.rglob("*.*") if path.suffix != ".pyc")
        program = ([stamp_of(path) for path in package], numpy.__version__, jinja2.__version__)
        digest = hashlib.sha256(repr((self.options, program)).encode())
        for folder in (self.root / "data", self.root / "templates"):
            # Templates can include a file that is otherwise ignored.
            for path in files_below(folder) if folder.name == "data" else sorted(folder.rglob("*")):
                digest.update(f"\0{path.relative_to(self.root).as_posix()}\0".encode(errors="replace"))
                if path.is_file():
                    with path.open("rb") as file:
                        digest.update(hashlib.file_digest(file, "sha256").digest())
        return digest.hexdigest()

    def pages(self) -> dict[str, Page]:
        with suppress(OSError, ValueError, TypeError), self._file.open(encoding="utf-8") as file:
            if file.readline().strip() == self.key:
                return {fields["path"]: Page(**fields) for fields in json.load(file)}
        return {}

    def keep(self, pages: list[Page]) -> None:
        """Pages with findings are rendered anew each time. Nothing is kept if a file was saved meanwhile."""
        if self._fingerprint() == self.key:
            kept = json.dumps([vars(page) for page in pages if not page.findings])
            write_file(self._file, f"{self.key}\n{kept}".encode())
