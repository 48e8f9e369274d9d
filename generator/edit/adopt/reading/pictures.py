"""The files of a page's pictures. Only the page's own folder tree and a wiki's media folder are looked into."""

import base64
import binascii
import re
from pathlib import Path
from urllib.parse import parse_qs, unquote

from generator.edit.adopt.document import Picture
from generator.edit.adopt.reading.source import Source, quoted
from generator.model import limits
from generator.model.errors import Place

PICTURE_SUFFIXES = {".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp", ".bmp", ".tif", ".tiff", ".emf", ".wmf"}
_EMBEDDED = re.compile(r"data:image/([a-z]+)[^,]*;base64,(.*)", re.DOTALL)
_ADDRESS = re.compile(r"[a-z][a-z0-9+.-]*://|//|\\\\", re.IGNORECASE)
_MEDIA_ADDRESS = re.compile(r"/_media/([^?#]+)")


class PictureFiles:
    def __init__(self, page: Path, source: Source) -> None:
        self._source = source
        self._folder = page.parent.resolve()
        self._read: dict[Path, bytes] = {}
        # DokuWiki keeps data/pages/NAMESPACE/page.txt and data/media/NAMESPACE/picture.png.
        self._media = self._folder / "media"
        self._namespace: tuple[str, ...] = ()
        for folder in (self._folder, *self._folder.parents):
            if folder.name == "pages" and (folder.parent / "media").is_dir():
                self._media = (folder.parent / "media").resolve()
                self._namespace = self._folder.relative_to(folder).parts
                break

    def at_address(self, address: str, description: str, place: Place) -> Picture:
        if embedded := _EMBEDDED.match(address):
            try:
                content = base64.b64decode(unquote(embedded[2]))
            except (binascii.Error, ValueError):
                return self._missing("an embedded picture", description, place)
            return Picture(name=f"picture.{embedded[1]}", content=content, description=description)
        path, _, query = address.partition("?")
        if media := _MEDIA_ADDRESS.search(path):
            return self.in_wiki(unquote(media[1]), description, place)
        if names := parse_qs(query).get("media"):
            return self.in_wiki(names[0], description, place)
        if _ADDRESS.match(address):
            return self._missing(address, description, place)
        name = unquote(path).replace("\\", "/")
        return self._first(name, [self._folder / name], description, place)

    def in_wiki(self, name: str, description: str, place: Place) -> Picture:
        if _ADDRESS.match(name):
            return self._missing(name, description, place)
        candidates = []
        # The wiki stores every name in lower case.
        for spelling in (name, name.lower().replace(" ", "_")):
            parts = [part for part in re.split(r"[:/\\]", spelling) if part] or [""]
            if len(parts) == 1 or name.startswith("."):
                candidates.append(self._media.joinpath(*self._namespace, *parts))
            candidates += [self._media.joinpath(*parts), self._folder.joinpath(*parts), self._folder / parts[-1]]
        return self._first(name, candidates, description, place)

    def _first(self, name: str, candidates: list[Path], description: str, place: Place) -> Picture:
        for candidate in candidates:
            try:
                content = self._content(candidate)
            except (OSError, ValueError, RuntimeError):
                continue
            if content:
                return Picture(name=name, content=content, description=description)
        return self._missing(name, description, place)

    def _content(self, candidate: Path) -> bytes | None:
        # A link in the file system may lead anywhere.
        path = candidate.resolve()
        is_inside = path.is_relative_to(self._folder) or path.is_relative_to(self._media)
        if not is_inside or path.suffix.lower() not in PICTURE_SUFFIXES or not path.is_file():
            return None
        if path not in self._read:
            if path.stat().st_size + sum(map(len, self._read.values())) > limits.DOCUMENT_BYTES:
                return None
            self._read[path] = path.read_bytes()
        return self._read[path]

    def _missing(self, name: str, description: str, place: Place) -> Picture:
        self._source.tell(
            f"the picture {quoted(name)} is not in the document's folder or in the wiki's media folder",
            "Nothing is fetched from elsewhere. Put the file beside the document, and name it there without a path.",
            place,
        )
        return Picture(name=name, description=description)
