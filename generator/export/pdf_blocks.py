"""Where a large report may be taken apart, and how much memory Typst needs for what lies between."""

from collections.abc import Mapping
from dataclasses import dataclass

import lxml.html
from lxml.html import HtmlElement
from lxml.html import builder as tags

from generator.export.elements import HEADINGS, inner_html
from generator.export.pdf_rows import keep_rows_together

# A paragraph of this word stands between two blocks, and passes through pandoc.
SEAM = "IIRSEAM7c1e"
# What takes as much memory as one cell of a table.
_LETTERS_PER_CELL = 100
_DRAWING_BYTES_PER_CELL = 1_000
_PICTURE_BYTES_PER_CELL = 3_000
_MAY_BEGIN_A_PAGE = (*HEADINGS, "p", "div", "table")
# A span is the anchor of what follows.
_STAYS_WITH_NEXT = (*HEADINGS, "span", "caption", "with-next")
_STAYS_WITH_PREVIOUS = ("remark", "figure-caption")


@dataclass
class Block:
    """Paragraphs and tables that are typeset by the same process."""

    # In cells of a table.
    cost: int = 0
    # The anchor of the chapter that it opens.
    chapter: str | None = None
    code: str = ""


def mark_seams(page_html: str, pictures: Mapping[str, bytes]) -> tuple[str, list[Block]]:
    """The page with a mark wherever a printed page may end, and the blocks between the marks, as yet without code."""
    tree = lxml.html.fragment_fromstring(page_html, create_parent="div")
    keep_rows_together(tree)
    blocks = [Block()]
    for element in list(tree):
        if _may_break_before(element):
            element.addprevious(tags.P(SEAM))
            blocks.append(Block())
        blocks[-1].cost += _cost(element, pictures)
        if element.tag == "h1":
            blocks[-1].chapter = element.get("id", "")
    return inner_html(tree), blocks


def _may_break_before(element: HtmlElement) -> bool:
    previous = element.getprevious()
    if previous is None or element.tag not in _MAY_BEGIN_A_PAGE:
        return False
    if element.tag == "h1":
        return True
    # A footnote is printed where it is cited.
    if "data-note" in element.attrib:
        return False
    return _kind(previous) not in _STAYS_WITH_NEXT and _kind(element) not in _STAYS_WITH_PREVIOUS


def _kind(element: HtmlElement) -> str:
    if element.tag == "div":
        return element.get("class", "")
    return str(element.tag)


def _cost(element: HtmlElement, pictures: Mapping[str, bytes]) -> int:
    cost = int(element.xpath("count(.//td | .//th)")) + len(element.text_content()) // _LETTERS_PER_CELL
    for name in element.xpath("descendant-or-self::img/@src"):
        bytes_per_cell = _DRAWING_BYTES_PER_CELL if name.endswith(".svg") else _PICTURE_BYTES_PER_CELL
        cost += len(pictures.get(name, b"")) // bytes_per_cell
    return cost
