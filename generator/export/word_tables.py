"""The tables of a large Word file. Pandoc needs 25 kB for a cell, so it gets them apart from the text, a few at a time.

In the text, a table of one column stands in for each. It carries the cells whose content Word keeps elsewhere or
counts through the document, such as footnotes and pictures, so that one run of pandoc still sees all of those.
"""

import io
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import docx
import lxml.html
from docx.oxml.ns import qn
from lxml.html import HtmlElement
from lxml.html import builder as tags

from generator.export import elements
from generator.export.document import Piece
from generator.export.pandoc import convert_pages, in_batches
from generator.site.content import Progress

_CELLS_AT_ONCE = 15_000
# The text of a stand-in's first cell, and of a cell whose content it carries.
_STAND_IN = "IIRTABLE7c1e"
_CARRIED = "IIRCELL7c1e"
_TABLES = ".//table[not(ancestor::table or ancestor::div[@data-note])]"
_SELF_CONTAINED = "self::strong or self::em or self::sub or self::sup or self::br or self::a[starts-with(@href, '#')]"
_CARRIED_CELLS = f"./*/tr/*[descendant::*[@id or not({_SELF_CONTAINED})]]"


class TablesApart:
    """Take them out of every piece, convert the pieces, and put them back."""

    def __init__(self) -> None:
        # Each as a piece of its own, so that an error names the page that it is from.
        self._tables: list[Piece] = []

    def take_out(self, piece: Piece) -> Piece:
        tree = lxml.html.fragment_fromstring(piece.html, create_parent="div")
        for table in tree.xpath(_TABLES):
            elements.replace(table, _stand_in_for(table))
            html = lxml.html.tostring(table, encoding="unicode", with_tail=False)
            self._tables.append(replace(piece, html=html))
        return replace(piece, html=elements.inner_html(tree))

    def put_back(self, word: Any, folder: Path, progress: Progress) -> None:
        stand_ins = word.element.body.xpath(f".//w:tbl[w:tr[1]/w:tc/w:p/w:r/w:t = '{_STAND_IN}']")
        for done, (stand_in, table) in enumerate(zip(stand_ins, self._converted(folder), strict=True), 1):
            _take_place_of(stand_in, table)
            progress("Writing tables", done, len(stand_ins))

    def _converted(self, folder: Path) -> Iterator[Any]:
        for batch in in_batches(self._tables, _CELLS_AT_ONCE):
            word = docx.Document(io.BytesIO(convert_pages(batch, folder, "--to=docx")))
            yield from word.element.body.findall(qn("w:tbl"))


def _stand_in_for(table: HtmlElement) -> HtmlElement:
    """Moves the content that is carried out of `table`."""
    rows = [tags.TR(tags.TD(_STAND_IN))]
    for cell in table.xpath(_CARRIED_CELLS):
        carrier = tags.TD(cell.text or "", *cell)
        for name in ("style", "align"):
            if name in cell.attrib:
                carrier.set(name, cell.attrib[name])
        cell.text = _CARRIED
        rows.append(tags.TR(carrier))
    return tags.TABLE(tags.TBODY(*rows))


def _take_place_of(stand_in: Any, table: Any) -> None:
    carriers = stand_in.xpath("./w:tr[position() > 1]/w:tc")
    cells = table.xpath(f"./w:tr/w:tc[w:p/w:r/w:t = '{_CARRIED}']")
    for cell, carrier in zip(cells, carriers, strict=True):
        cell.clear_content()
        cell.extend(carrier.xpath("./*[not(self::w:tcPr)]"))
    # A table in a list is indented.
    for position in stand_in.xpath("./w:tblPr/w:jc | ./w:tblPr/w:tblInd"):
        table.tblPr.insert_element_before(position, "w:tblLayout", "w:tblLook")
    stand_in.getparent().replace(stand_in, table)
