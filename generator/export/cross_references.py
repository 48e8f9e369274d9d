"""Anchors, the numbers of tables and figures, and the links to them, across all pages of a document."""

import posixpath
import re
from collections import Counter
from urllib.parse import unquote

from lxml.html import HtmlElement

from generator.render.renderer import Renderer

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_NUMBER = re.compile(r"\d+")
_WORD_AND_NUMBER = re.compile(r"\w+ \d+")


class CrossReferences:
    """Register every page before redirecting the links of any, since they may point forwards."""

    def __init__(self, renderer: Renderer) -> None:
        self._renderer = renderer
        # By page and anchor on the site. The empty anchor stands for the top of the page.
        self._anchors: dict[tuple[str, str], str] = {}
        # What a link calls a table or figure, by the new anchor of its caption.
        self._labels: dict[str, str] = {}
        self._counts: Counter[str] = Counter()

    def register(self, path: str, tree: HtmlElement) -> None:
        """Makes the page's anchors unique, and numbers its captions on from the page before."""
        for element in tree.iter(*HEADINGS, "p"):
            on_site = element.get("id")
            if not on_site:
                continue
            # Short, because Word limits their length.
            anchor = f"a{len(self._anchors)}"
            self._anchors[path, on_site] = anchor
            self._anchors.setdefault((path, ""), anchor)
            element.set("id", anchor)
            if element.get("class") == "caption":
                self._renumber(element, anchor, kind=on_site.split("-")[0])

    def _renumber(self, caption: HtmlElement, anchor: str, kind: str) -> None:
        label = caption.find(".//strong")
        if label is None:
            return
        self._counts[kind] += 1
        number = self._counts[kind]
        label.text = _NUMBER.sub(str(number), label.text or "", count=1)
        if kind in ("table", "figure"):
            self._labels[anchor] = self._renderer.phrase("label", kind, number)
        else:
            # An author's own kind of caption, for which the wording has no name.
            self._labels[anchor] = label.text.rstrip(":")

    def redirect_links(self, path: str, tree: HtmlElement) -> None:
        """A link to something that is not in the document becomes plain text."""
        for link in list(tree.iter("a")):
            address = link.get("href", "")
            if link.get("class") == "footnote-ref" or re.match(r"https?:|mailto:", address):
                continue
            anchor = self._anchor_of(address, path)
            if anchor is None:
                link.drop_tag()
                continue
            link.set("href", f"#{anchor}")
            label = self._labels.get(anchor)
            if label is not None and _calls_by_number(link.text or "", label):
                link.text = label

    def _anchor_of(self, address: str, from_page: str) -> str | None:
        relative, _, fragment = unquote(address).partition("#")
        page = from_page
        if relative:
            page = resolve(relative, from_page)
        return self._anchors.get((page, fragment)) or self._anchors.get((page, ""))


def resolve(relative: str, page: str) -> str:
    """The path below docs/report that a page means by a relative one."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), relative))


def _calls_by_number(text: str, label: str) -> bool:
    """Whether a link's text is the label with the site's number, or a word and a number that an author typed."""
    return _NUMBER.sub("0", text) == _NUMBER.sub("0", label) or bool(_WORD_AND_NUMBER.fullmatch(text))
