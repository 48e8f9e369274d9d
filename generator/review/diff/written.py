"""What one side of a diff has written, and what is known of it besides."""

import mimetypes
import posixpath
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from generator.calc.edition import Edition
from generator.review.diff.inline import pictures_in
from generator.review.diff.model import Picture


@dataclass(eq=False)
class Written(Mapping[str, str]):
    """The Markdown of each page, by its path."""

    markdown: Mapping[str, str]
    # Vega-Lite specifications, by the path of their picture.
    charts: Mapping[str, str] = field(default_factory=dict)
    # Where finished pages lie, with their pictures.
    folder: Path | None = None
    # What the pages were rendered from.
    edition: Edition | None = None

    def __getitem__(self, path: str) -> str:
        return self.markdown[path]

    def __iter__(self) -> Iterator[str]:
        return iter(self.markdown)

    def __len__(self) -> int:
        return len(self.markdown)

    def pictures(self, page: str) -> list[Picture]:
        lines = self.markdown[page].splitlines()
        return [self.picture(page, address) for line in lines for address, _ in pictures_in(line)]

    def picture(self, page: str, address: str) -> Picture:
        """Empty if it is not there. No file outside the folder of the pages is read."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(address)))
        if path in self.charts:
            return Picture(spec=self.charts[path])
        media_type = mimetypes.guess_type(path)[0] or ""
        if self.folder is None or not media_type.startswith("image/"):
            return Picture()
        file = self.folder / path
        try:
            if file.resolve().is_relative_to(self.folder.resolve()):
                return Picture(content=file.read_bytes(), media_type=media_type)
        except (OSError, ValueError):
            pass
        return Picture()
