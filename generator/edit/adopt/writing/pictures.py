"""The files of a document's pictures, in the report folder."""

import hashlib
import io
import re
import warnings
from dataclasses import dataclass

from lxml import etree
from PIL import Image

from generator.edit.adopt.document import Picture
from generator.edit.adopt.writing.record import FOLDER
from generator.edit.adopt.writing.works import ascii_name
from generator.render.page import PICTURES

_SHOWN = {"PNG": "png", "JPEG": "jpg", "MPO": "jpg", "GIF": "gif", "WEBP": "webp", "AVIF": "avif"}
_READ = ("PNG", "JPEG", "GIF", "WEBP", "AVIF", "BMP", "TIFF")
_OTHER_FORMATS = ("emf", "wmf", "emz", "wmz", "eps", "pdf", "svg", "pict", "wdp")
_ACTIVE_ELEMENTS = {"script", "foreignobject", "iframe", "embed", "object", "handler", "listener", "set", "animate"}
_ADVICE = f"Save it as PNG in docs/{PICTURES}, and print it with picture(...)."


@dataclass(frozen=True)
class Kept:
    name: str = ""
    # From the report folder.
    path: str = ""
    # Why it cannot be shown, and what to do.
    flaw: str = ""


class Pictures:
    """A file is named after its content, so that it is stored once and takes no other's place."""

    def __init__(self, docs_dir: str) -> None:
        self._published = f"{docs_dir}/{PICTURES}"
        self.files: dict[str, bytes] = {}

    def keep(self, picture: Picture, *, published: bool) -> Kept:
        if not picture.content:
            return Kept(flaw=f"Its file was not to be had. {_ADVICE}")
        stem, _, suffix = re.split(r"[:/\\]", picture.name.partition("?")[0])[-1].rpartition(".")
        stem = f"{ascii_name(stem or suffix)[:40] or 'picture'}-{hashlib.sha256(picture.content).hexdigest()[:8]}"
        shown = _for_browsers(picture.content)
        if shown is None:
            path = f"{FOLDER}/{PICTURES}/{stem}.{suffix.lower() if suffix.lower() in _OTHER_FORMATS else 'unknown'}"
            self.files[path] = picture.content
            return Kept(flaw=f"A browser cannot show it, or not safely. It is kept as {path}. {_ADVICE}")
        content, suffix = shown
        folder = self._published if published else f"{FOLDER}/{PICTURES}"
        name = f"{stem}.{suffix}"
        self.files[f"{folder}/{name}"] = content
        return Kept(name, f"{folder}/{name}")


def _for_browsers(content: bytes) -> tuple[bytes, str] | None:
    """With its suffix. It is judged by its content, since the name may be wrong."""
    try:
        with warnings.catch_warnings():
            # Pillow warns of large pictures and odd metadata, which it reads all the same.
            warnings.simplefilter("ignore")
            with Image.open(io.BytesIO(content), formats=_READ) as image:
                if image.format in _SHOWN:
                    return content, _SHOWN[image.format]
                converted = io.BytesIO()
                image.convert("RGBA").save(converted, "PNG")
                return converted.getvalue(), "png"
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return (content, "svg") if _is_a_still_drawing(content) else None


def _is_a_still_drawing(content: bytes) -> bool:
    """An SVG that is opened on its own runs its scripts as a part of the site."""
    try:
        root = etree.fromstring(content.lstrip(), etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError:
        return False
    if root.tag != "{http://www.w3.org/2000/svg}svg" or root.xpath("//processing-instruction()"):
        return False
    # Declarations can add elements and attributes that are not seen below.
    if re.search(rb"<!(?:ENTITY|ATTLIST)", content.replace(b"\0", b"")):
        return False
    for element in root.iter("{*}*"):
        name = etree.QName(element)
        if name.localname.lower() in _ACTIVE_ELEMENTS or name.namespace == "http://www.w3.org/1999/xhtml":
            return False
        for attribute, value in element.items():
            own = str(attribute).rpartition("}")[2].lower()
            if own.startswith("on") or (own == "href" and not value.startswith(("#", "data:image/", "https://"))):
                return False
    return True
