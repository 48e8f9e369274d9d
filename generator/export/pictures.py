"""Finds the pictures of a page and puts them into the document. Nothing is fetched from the web."""

import base64
import posixpath
import re
from collections.abc import Callable
from urllib.parse import unquote, unquote_to_bytes

from lxml.html import HtmlElement
from lxml.html import builder as tags

from generator.export.cross_references import resolve
from generator.export.document import Document
from generator.export.elements import has_class, replace
from generator.export.omissions import quoted
from generator.export.picture_files import TEXT_PIXELS, Picture, UnusablePictureError, pixels, read_picture
from generator.export.site_pages import SitePages
from generator.site.content import Content
from generator.site.navigation import PREFIX

# In a browser's pixels. The greatest height leaves room for a caption.
_GREATEST_HEIGHT = 830
_INDENT = 40
_ICON_HEIGHT = 13
_ON_THE_WEB = re.compile(r"https?:|ftp:|//", re.IGNORECASE)
_EMOJI = " or ".join(has_class(name) for name in ("twemoji", "emojione", "gemoji"))


class Pictures:
    """Charts, and an author's pictures from the docs folder. A remark takes the place of any other."""

    def __init__(self, document: Document, content: Content, site: SitePages, gap_text: Callable[[str], str]) -> None:
        self._document = document
        self._content = content
        self._site = site
        self._gap_text = gap_text

    def embed(self, path: str, tree: HtmlElement) -> None:
        # The site gets these from the web, and their description is the sign itself.
        for emoji in tree.xpath(f".//img[@alt][{_EMOJI}]"):
            replace(emoji, tags.SPAN(emoji.get("alt")))
        for element in list(tree.iter("img")):
            address = self._address_of(element)
            chart = self._chart(resolve(unquote(address), path))
            if chart:
                self._embed(element, chart, ".svg", width="85%")
            else:
                self._embed_authors(element, address, path)

    def _address_of(self, element: HtmlElement) -> str:
        address = element.get("src", "").strip()
        if address:
            return address
        # Each candidate is the same picture in another size.
        for candidates in element.xpath("@srcset | parent::picture//source/@srcset"):
            if candidates.strip():
                return str(candidates.split()[0].rstrip(","))
        return ""

    def _chart(self, name: str) -> bytes | None:
        """Of any page, and never from the disk, where that of an earlier build may lie."""
        for path in self._content.plans:
            if name.startswith(f"charts/{path.removesuffix('.md')}-"):
                spec = self._content.page(path).charts.get(name)
                if spec:
                    return self._content.charts.svg(spec)
        return None

    def _embed_authors(self, element: HtmlElement, address: str, path: str) -> None:
        name = address or element.get("alt") or "without a name"
        if address.startswith("data:"):
            name = element.get("alt") or "written into the page"
        try:
            picture = read_picture(self._load(address, path))
        except UnusablePictureError as error:
            remedy = f"Save it as PNG, JPEG or SVG in {self._site.docs_name}/, and give its path from the page."
            self._document.omissions.add(path, f"the picture {quoted(name)} is left out: {error}", remedy)
            replace(element, tags.EM(self._gap_text(element.get("alt") or name)))
            return
        if picture.flaw:
            what = f"the picture {quoted(name)} {picture.flaw}"
            self._document.omissions.add(path, what, "Look at it in the document, or save it as a still PNG.")
        width = _printed_width(element, picture)
        height = width * picture.height / picture.width
        self._embed(element, picture.data, picture.suffix, width=whole_pixels(width), height=whole_pixels(height))

    def _load(self, address: str, path: str) -> bytes:
        if address.startswith("data:"):
            return _decode(address)
        if not address:
            raise UnusablePictureError("its <img> has no src")
        if _ON_THE_WEB.match(address):
            raise UnusablePictureError("it is on the web, and an export fetches nothing")
        relative = unquote(re.split(r"[?#]", address)[0]).replace("\\", "/")
        if relative.startswith(self._site.base_path):
            relative = "/" + relative.removeprefix(self._site.base_path)
        # With use_directory_urls, an address in HTML starts from a folder named like the page.
        for folder in (posixpath.dirname(path), path.removesuffix(".md")):
            name = posixpath.normpath(posixpath.join(PREFIX, folder, relative)).lstrip("/")
            if name.startswith("../") or ":" in name:
                continue
            try:
                return (self._site.docs_folder / name).read_bytes()
            except PermissionError:
                raise UnusablePictureError("the file cannot be opened") from None
            except (OSError, ValueError):
                continue
        raise UnusablePictureError(f"there is no such file in {self._site.docs_name}/")

    def _embed(self, element: HtmlElement, data: bytes, suffix: str, **size: str) -> None:
        own_name = f"picture-{len(self._document.pictures)}{suffix}"
        self._document.pictures[own_name] = data
        replace(element, tags.IMG(src=own_name, alt=element.get("alt", ""), **size))


def whole_pixels(length: float) -> str:
    return str(max(round(length), 1))


def _decode(address: str) -> bytes:
    kind, _, text = address.partition(",")
    data = unquote_to_bytes(text)
    if not kind.endswith(";base64"):
        return data
    try:
        return base64.b64decode(data + b"==")
    except ValueError:
        raise UnusablePictureError("its data is damaged") from None


def _printed_width(element: HtmlElement, picture: Picture) -> float:
    """As on the site, if the page has room for that."""
    proportion = picture.width / picture.height
    height = _stated(element, "height")
    if element.xpath(f"parent::*[{_EMOJI}]"):
        height = _ICON_HEIGHT
    width = _stated(element, "width") or (height or picture.height) * proportion
    indents = len(list(element.iterancestors("li", "dd", "blockquote", "details", "div"))) - 1
    room = max(TEXT_PIXELS - _INDENT * indents, TEXT_PIXELS / 2)
    return min(width, room, _GREATEST_HEIGHT * proportion)


def _stated(element: HtmlElement, side: str) -> float | None:
    in_style = re.search(rf"(?<![-\w]){side}\s*:([^;]*)", element.get("style", ""))
    if in_style:
        return pixels(in_style[1])
    return pixels(element.get(side, ""))
