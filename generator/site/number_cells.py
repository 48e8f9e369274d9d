"""Spares tables of plain figures from Markdown's inline parsing.

They are most of a report, and it finds nothing in them. The HTML is the same as without this.
"""

import re
from xml.etree.ElementTree import Element, SubElement

from markdown import Extension, Markdown
from markdown.postprocessors import Postprocessor
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor
from markdown.util import ETX, STX, AtomicString

# Signs that mean nothing to Markdown, subscripts, and a cell that is bold as a whole.
_PLAIN = re.compile(r"(?:[\w .,%/+()×±−–†‡\u202f\xa0|*\n:-]++|</?su[bp]>)*+")
_PLAIN_CELL = re.compile(r"(?:[^\W_]|[ .,:%/+()±−–†‡\u202f-])+")
_LINK_CELL = re.compile(rf"\[(?P<words>{_PLAIN_CELL.pattern})\]\((?P<url>[A-Za-z0-9./#-]+)\)")
_BOLD = re.compile(r"\*\*[^*\s](?:[^*]*[^*\s])?\*\*")
_ALIGNMENTS = {"--:": "right", ":--": "left", ":-:": "center"}
# Markdown takes these two control characters out of a page's own text.
_MARK = f"{STX}table:{{}}{ETX}"
_MARKED = re.compile(f"<p>{_MARK.format('([0-9]+)')}</p>")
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
        tables: list[str] = []
        # After listings have been set aside, and before the search for HTML.
        md.preprocessors.register(_SetTablesAside(tables), "plain-tables", 22)
        md.treeprocessors.register(_PlainCells(md), "plain-cells", 100)
        md.postprocessors.register(_PutTablesBack(tables), "plain-tables", 0)


class _SetTablesAside(Preprocessor):
    """Writes the HTML of each table without markup directly, and leaves a mark in its place."""

    def __init__(self, tables: list[str]) -> None:
        super().__init__()
        self._tables = tables

    def run(self, lines: list[str]) -> list[str]:
        self._tables.clear()
        text = "\n".join(lines)
        # Inside an author's HTML the same lines would be no table, and before a definition the mark would be its term.
        if "<!--" in text or any(line.lstrip().startswith(("<", ":")) for line in lines):
            return lines
        return "\n\n".join(map(self._set_aside, text.split("\n\n"))).split("\n")

    def _set_aside(self, block: str) -> str:
        if not block.startswith("| ") or "_" in block or not _PLAIN.fullmatch(block):
            return block
        html = _as_html(block.split("\n"))
        if html is None:
            return block
        self._tables.append(html)
        return _MARK.format(len(self._tables) - 1)


class _PutTablesBack(Postprocessor):
    def __init__(self, tables: list[str]) -> None:
        super().__init__()
        self._tables = tables

    def run(self, text: str) -> str:
        return _MARKED.sub(lambda mark: self._tables[int(mark[1])], text)


class _PlainCells(Treeprocessor):
    """In a table with markup, spares the cells that are plain, or plain inside one link or in bold."""

    def run(self, root: Element) -> None:
        for cell in (*root.iter("td"), *root.iter("th")):
            if not cell.text or len(cell):
                continue
            if _PLAIN_CELL.fullmatch(cell.text):
                cell.text = AtomicString(cell.text)
            elif link := _LINK_CELL.fullmatch(cell.text):
                cell.text = None
                SubElement(cell, "a", href=link["url"]).text = AtomicString(link["words"])
            elif _BOLD.fullmatch(cell.text) and _PLAIN_CELL.fullmatch(words := cell.text[2:-2]):
                cell.text = None
                SubElement(cell, "strong").text = AtomicString(words)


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
