"""Anchors, the numbers of tables and figures, and the links to them, across all pages of a document."""

import posixpath
import re
from collections import Counter
from typing import NamedTuple
from urllib.parse import unquote

from lxml.html import HtmlElement
from lxml.html import builder as tags

from generator.export.elements import HEADINGS, prepend
from generator.export.omissions import Omissions, quoted
from generator.site.content import Content

_NUMBER = re.compile(r"\d+")
_WORD_AND_NUMBER = re.compile(r"\b([^\W\d]+)(\.?\s*)(\d+)\b(?![.,]\d)")
_OUTSIDE = re.compile(r"(?:https?|ftp|mailto|tel):", re.IGNORECASE)
_HOLDS_TEXT = ("p", "li", "td", "th", "dt", "dd", "summary", "caption", "figcaption")


class _Label(NamedTuple):
    """What a table or figure is called."""

    on_site: str
    in_document: str
    number_on_site: str
    number: str


class CrossReferences:
    """Register every page before redirecting the links of any, since they may point forwards."""

    def __init__(self, content: Content, omissions: Omissions) -> None:
        self._content = content
        self._omissions = omissions
        # By page and anchor on the site. The empty anchor stands for the top of the page.
        self._anchors: dict[tuple[str, str], str] = {}
        self._forwarded = {one.path: (one.target, one.anchor) for one in content.renderer.outline.forwardings}
        # The pages and anchors that links point to.
        self._targets: set[tuple[str, str]] = set()
        # By the new anchor of the caption.
        self._labels: dict[str, _Label] = {}
        # Whether a caption is that of a table or a figure, by its new anchor.
        self.kinds: dict[str, str] = {}
        self._counts: Counter[str] = Counter()

    def register(self, path: str, tree: HtmlElement) -> None:
        """Makes the page's anchors unique, and numbers its captions on from the page before."""
        for element in tree.xpath(".//*[@id or @name] | .//h1 | .//h2 | .//h3 | .//h4 | .//h5 | .//h6"):
            on_site = element.get("id") or element.get("name", "")
            # Short, because Word limits their length.
            anchor = f"a{len(self._anchors)}"
            if not on_site or (path, on_site) in self._anchors:
                # No link can mean it, but the contents may.
                on_site += f" {anchor}"
            self._anchors[path, on_site] = anchor
            self._anchors.setdefault((path, ""), anchor)
            element.set("id", anchor)
            if _is_caption(element):
                self._renumber(element, anchor, kind=on_site.split("-")[0])
        for link in tree.iter("a"):
            self._targets.add(self._destination(link.get("href", ""), path))

    def _destination(self, address: str, from_page: str) -> tuple[str, str]:
        page, fragment = _target(address, from_page)
        return self._forwarded.get(page, (page, fragment))

    def _renumber(self, caption: HtmlElement, anchor: str, kind: str) -> None:
        label = caption.find(".//strong")
        if label is None:
            return
        self.kinds[anchor] = kind
        self._counts[kind] += 1
        number = self._counts[kind]
        text = label.text or ""
        found = _NUMBER.search(text)
        if not found:
            return
        label.text = _NUMBER.sub(str(number), text, count=1)
        if kind in ("table", "figure"):
            names = [self._content.renderer.phrase("label", kind, each) for each in (int(found[0]), number)]
        else:
            # An author's own kind of caption, for which the wording has no name.
            names = [text.rstrip(":"), label.text.rstrip(":")]
        self._labels[anchor] = _Label(names[0], names[1], found[0], str(number))

    def redirect_links(self, path: str, tree: HtmlElement) -> None:
        """A link to something that is not in the document becomes plain text."""
        self._move_anchors_to_spans(path, tree)
        for link in list(tree.iter("a")):
            address = link.get("href", "").strip()
            if _OUTSIDE.match(address):
                continue
            page, fragment = self._destination(address, path)
            anchor = self._anchor_of(page, fragment)
            if "download" in link.classes and self._is_download(page, path):
                link.drop_tree()
            elif address and anchor:
                link.set("href", f"#{anchor}")
                if anchor in self._labels:
                    _renumber_link(link, self._labels[anchor])
            else:
                if address and page not in self._content.plans:
                    what = f"the link to {quoted(address)} is plain text, since that is no part of the document"
                    self._omissions.add(path, what, "Give its full address on the web, beginning with https://.")
                link.drop_tag()

    def _is_download(self, name: str, path: str) -> bool:
        return path in self._content.plans and name in self._content.page(path).downloads

    def _anchor_of(self, page: str, fragment: str) -> str | None:
        return self._anchors.get((page, fragment)) or self._anchors.get((page, ""))

    def _linked_anchors(self, path: str) -> set[str | None]:
        return {self._anchor_of(page, fragment) for page, fragment in self._targets if page == path}

    def _move_anchors_to_spans(self, path: str, tree: HtmlElement) -> None:
        """Only headings and captions keep an anchor on their way through pandoc."""
        linked = self._linked_anchors(path)
        for element in tree.xpath(".//*[@id]"):
            if element.tag in HEADINGS or _is_caption(element):
                continue
            anchor = element.attrib.pop("id")
            if anchor not in linked:
                continue
            if element.tag in _HOLDS_TEXT:
                prepend(element, anchor_span(anchor))
            elif element.tag not in ("thead", "tbody", "tfoot", "tr"):
                element.addprevious(anchor_span(anchor))

    def settle_anchors(self, path: str, tree: HtmlElement) -> None:
        """Typst wants each target exactly once, but the layout may have copied or removed one."""
        present = set()
        for element in tree.xpath(".//*[@id][not(ancestor::pre or ancestor::code)]"):
            if element.get("id") in present:
                element.drop_tag()
            present.add(element.get("id"))
        missing = [anchor for anchor in self._linked_anchors(path) - present if anchor]
        for anchor in sorted(missing):
            prepend(next(iter(tree.xpath("./p")), tree), anchor_span(anchor))


def anchor_span(anchor: str) -> HtmlElement:
    return tags.SPAN({"id": anchor, "data-anchor": "true"})


def resolve(relative: str, page: str) -> str:
    """The path below docs/report that a page means by a relative one."""
    path = posixpath.normpath(posixpath.join("docs/report", posixpath.dirname(page), relative))
    if path.startswith("docs/report/"):
        return path.removeprefix("docs/report/")
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), relative))


def _is_caption(element: HtmlElement) -> bool:
    return element.tag == "p" and element.get("class") == "caption"


def _target(address: str, from_page: str) -> tuple[str, str]:
    relative, _, fragment = unquote(address.strip()).partition("#")
    if not relative:
        return from_page, fragment
    # A link written in HTML names the finished page.
    return re.sub(r"\.html$", ".md", resolve(relative, from_page)), fragment


def _renumber_link(link: HtmlElement, label: _Label) -> None:
    """Only the number of the table or figure changes. The author's other words and numbers stay."""

    def renumbered(found: re.Match[str]) -> str:
        word, gap, number = found.groups()
        # In any case, and abbreviated too: "table 2", "Tab. 2".
        if number == label.number_on_site and label.on_site.casefold().startswith(word.casefold()):
            return f"{word}{gap}{label.number}"
        return found[0]

    for element in link.iter():
        if element.text == label.on_site:
            element.text = label.in_document
        elif element.text:
            element.text = _WORD_AND_NUMBER.sub(renumbered, element.text)
