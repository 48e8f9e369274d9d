"""The chapters of the last build, on disk."""

from pathlib import Path

from generator.read.folder import stamp_of
from generator.render.kept_pages import KeptPages, Order
from generator.site.sealed import SealedFile
from generator.site.watched import template_files


class PageCache:
    def __init__(self, root: Path) -> None:
        self._root = root
        self._file = SealedFile[Order, bytes](root, "pages")
        self.is_new = not self._file.path.exists()
        self._templates = self._template_stamps()
        self.pages = KeptPages(self._file.read())

    def _template_stamps(self) -> dict[Path, object]:
        return {path: stamp_of(path) for path in template_files(self._root)}

    def save(self) -> None:
        """Not if a template was saved meanwhile: a page may then rest on another text than its record says."""
        has_changed = self.is_new or self.pages.current != self.pages.earlier
        if has_changed and self._template_stamps() == self._templates:
            self._file.write(self.pages.current)
