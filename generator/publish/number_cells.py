"""Spares table cells that hold only a number from Markdown's inline parsing and from the search index.

They are most of a report, and neither step changes them. The HTML is the same as without this.
"""

import re
from xml.etree.ElementTree import Element

from markdown import Extension, Markdown
from markdown.postprocessors import Postprocessor
from markdown.treeprocessors import Treeprocessor

_NUMBER = r"[-+]?[0-9][0-9.,\u202f]*%?|–|NA|NO|NE|IE|NR|C"
_IS_NUMBER = re.compile(_NUMBER).fullmatch
_MARKED_ROW = re.compile(r'<tr data-spared="(\d+)">(.*?)</tr>', re.DOTALL)
_NUMBER_CELLS = re.compile(rf'(?:<td style="text-align: right;">(?:{_NUMBER})</td>\n)+')
# These extensions may change even such a cell.
_RIVALS = ("abbr", "pymdownx.extra", "extra", "pymdownx.smartsymbols", "smarty")


def without_numbers(html: str) -> str:
    return _NUMBER_CELLS.sub("", html)


def can_spare_cells(extensions: list[object]) -> bool:
    return not any(str(name).removeprefix("markdown.extensions.") in _RIVALS for name in extensions)


class NumberCells(Extension):
    def extendMarkdown(self, md: Markdown) -> None:
        spared: list[str] = []
        md.treeprocessors.register(_TakeOut(md, spared), "spare-number-cells", 100)
        md.postprocessors.register(_PutBack(md, spared), "restore-number-cells", 1)


class _TakeOut(Treeprocessor):
    def __init__(self, md: Markdown, spared: list[str]) -> None:
        super().__init__(md)
        self._spared = spared

    def run(self, root: Element) -> None:
        for row in root.iter("tr"):
            kept = len(row)
            # The first cell stays, so that the row is laid out as before.
            while kept > 1 and _is_plain_number(row[kept - 1]):
                kept -= 1
            if kept < len(row):
                row.set("data-spared", str(len(self._spared)))
                self._spared.append("".join(f'<td style="text-align: right;">{c.text}</td>\n' for c in row[kept:]))
                del row[kept:]


def _is_plain_number(cell: Element) -> bool:
    return cell.tag == "td" and cell.attrib == {"style": "text-align: right;"} and bool(_IS_NUMBER(cell.text or ""))


class _PutBack(Postprocessor):
    def __init__(self, md: Markdown, spared: list[str]) -> None:
        super().__init__(md)
        self._spared = spared

    def run(self, text: str) -> str:
        return _MARKED_ROW.sub(lambda row: f"<tr>{row[2]}{self._spared[int(row[1])]}</tr>", text)
