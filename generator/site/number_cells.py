"""Spares tables of plain figures from Markdown's inline parsing.

They are most of a report, and it finds nothing in them. The HTML is the same as without this.
"""

import re
from xml.etree.ElementTree import Element, SubElement

from markdown import Extension, Markdown
from markdown.blockprocessors import BlockProcessor
from markdown.treeprocessors import Treeprocessor
from markdown.util import AtomicString

# Signs that mean nothing to Markdown, subscripts, and a cell that is bold as a whole.
_PLAIN = re.compile(r"(?:[\w .,%/+()×–†‡\u202f\xa0|*\n:-]++|</?su[bp]>)*+")
_PLAIN_CELL = re.compile(r"(?:[^\W_]|[ .,%/+()–†‡\u202f-])+")
_BOLD = re.compile(r"\*\*[^*\s](?:[^*]*[^*\s])?\*\*")
_ALIGNMENTS = {"--:": "right", ":--": "left", ":-:": "center"}
# With any other extension, even a plain cell might come out differently.
_HARMLESS = {
    "admonition",
    "attr_list",
    "def_list",
    "fenced_code",
    "footnotes",
    "md_in_html",
    "meta",
    "tables",
    "toc",
    "pymdownx.details",
    "pymdownx.highlight",
    "pymdownx.superfences",
    "pymdownx.tabbed",
}


def can_spare_cells(extensions: list[object]) -> bool:
    return all(str(name).removeprefix("markdown.extensions.") in _HARMLESS for name in extensions)


class NumberCells(Extension):
    """Add it only where `can_spare_cells` allows."""

    def extendMarkdown(self, md: Markdown) -> None:
        # Just ahead of the ordinary tables, which take whatever this leaves.
        md.parser.blockprocessors.register(_PlainTable(md.parser), "plain-table", 76)
        md.treeprocessors.register(_PlainCells(md), "plain-cells", 100)


class _PlainCells(Treeprocessor):
    """In a table that has links or other markup, spares at least the cells that have none."""

    def run(self, root: Element) -> None:
        for cell in (*root.iter("td"), *root.iter("th")):
            if cell.text and _PLAIN_CELL.fullmatch(cell.text):
                cell.text = AtomicString(cell.text)


class _PlainTable(BlockProcessor):
    """Writes the HTML of a table without markup directly."""

    def test(self, parent: Element, block: str) -> bool:
        return block.startswith("| ") and parent.tag == "div" and "_" not in block and bool(_PLAIN.fullmatch(block))

    def run(self, parent: Element, blocks: list[str]) -> bool:
        html = _as_html(blocks[0].rstrip("\n").split("\n"))
        if html is None:
            return False
        del blocks[0]
        SubElement(parent, "p").text = self.parser.md.htmlStash.store(html)
        return True


def _as_html(lines: list[str]) -> str | None:
    """None unless the lines are a table exactly as the product writes one."""
    rows = []
    for line in lines:
        if not (line.startswith("| ") and line.endswith(" |")):
            return None
        rows.append(line[2:-2].split(" | "))
    if len(rows) < 3:
        return None
    head, rule, *body = rows
    if len(rule) < 2 or not set(rule) <= _ALIGNMENTS.keys():
        return None
    if not all(_is_regular(cells, len(rule)) for cells in (head, *body)):
        return None
    head_html, body_html = _rows_as_html("th", [head], rule), _rows_as_html("td", body, rule)
    html = f"<table>\n<thead>\n{head_html}</thead>\n<tbody>\n{body_html}</tbody>\n</table>"
    if "*" in html:
        # Emphasis other than a bold cell needs the real parser.
        return None
    return html


def _is_regular(cells: list[str], columns: int) -> bool:
    """Whether a row has all its cells, none of them padded or holding a bar. One text is faster to search than many."""
    text = "|".join(cells)
    if len(cells) != columns or text.count("|") != columns - 1:
        return False
    return " |" not in text and "| " not in text and text == text.strip()


def _rows_as_html(tag: str, rows: list[list[str]], rule: list[str]) -> str:
    empty_cells = "".join(f'<{tag} style="text-align: {_ALIGNMENTS[alignment]};">%s</{tag}>\n' for alignment in rule)
    empty_row = f"<tr>\n{empty_cells}</tr>\n"
    html = []
    for cells in rows:
        row = empty_row % tuple(cells)
        if "*" in row:
            row = empty_row % tuple(map(_with_bold, cells))
        html.append(row)
    return "".join(html)


def _with_bold(cell: str) -> str:
    if _BOLD.fullmatch(cell):
        return f"<strong>{cell[2:-2]}</strong>"
    return cell
