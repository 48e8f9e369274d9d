"""Spares tables of plain figures from Markdown's inline parsing, and their numbers from the search index.

They are most of a report, and neither step has anything to do with them. The HTML is the same as without this.
"""

import re
from xml.etree.ElementTree import Element, SubElement

from markdown import Extension, Markdown
from markdown.blockprocessors import BlockProcessor
from markdown.treeprocessors import Treeprocessor
from markdown.util import AtomicString

# Signs that mean nothing to Markdown, subscripts, and a cell that is bold as a whole.
_NOT_PLAIN = re.compile(r"[^\w .,%/+()×–\u202f\xa0|*\n<>:-]|_|<(?!/?su[bp]>)|(?<!su[bp])>")
_PLAIN_CELL = re.compile(r"(?:[^\W_]|[ .,%/+()–\u202f-])+")
_BOLD = re.compile(r"\*\*([^*\s](?:[^*]*[^*\s])?)\*\*")
_ALIGNMENTS = {"--:": "right", ":--": "left", ":-:": "center"}
_TABLE = re.compile(r"<table>.*?</table>", re.DOTALL)
_NUMBER_CELL = re.compile(
    r"<t[dh][^>]*>(?:<strong>)?(?:[-+]?[0-9][0-9.,\u202f]*%?|–|N[AOER]|IE|C)(?:</strong>)?</t[dh]>\n"
)
_TABLE_TAG = re.compile(r"</?t(?:able|head|body|[rdh])\b[^>]*>\n?")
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
} | {f"pymdownx.{name}" for name in ("details", "highlight", "superfences", "tabbed")}


def for_search(html: str) -> str:
    """With each table reduced to its words."""
    return _TABLE.sub(lambda table: f"<p>{_TABLE_TAG.sub(' ', _NUMBER_CELL.sub('', table[0]))}</p>", html)


def can_spare_cells(extensions: list[object]) -> bool:
    return all(str(name).removeprefix("markdown.extensions.") in _HARMLESS for name in extensions)


class NumberCells(Extension):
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
    def test(self, parent: Element, block: str) -> bool:
        return block.startswith("| ") and parent.tag == "div" and not _NOT_PLAIN.search(block)

    def run(self, parent: Element, blocks: list[str]) -> bool:
        html = _as_html(blocks[0].rstrip("\n").split("\n"))
        if html:
            del blocks[0]
            SubElement(parent, "p").text = self.parser.md.htmlStash.store(html)
        return bool(html)


def _as_html(lines: list[str]) -> str | None:
    """None unless the lines are a table exactly as the product writes one."""
    if len(lines) < 3 or not all(line.startswith("| ") and line.endswith(" |") for line in lines):
        return None
    head, rule, *body = (line[2:-2].split(" | ") for line in lines)
    if len(rule) < 2 or not all(cell in _ALIGNMENTS for cell in rule):
        return None
    rows = []
    for tag, cells in (("th", head), *(("td", cells) for cells in body)):
        text = "|".join(cells)
        if (
            len(cells) != len(rule)
            or text.count("|") != len(rule) - 1
            or " |" in text
            or "| " in text
            or text != text.strip()
        ):
            return None
        if "*" in text:
            cells = [f"<strong>{bold[1]}</strong>" if (bold := _BOLD.fullmatch(cell)) else cell for cell in cells]
        row = "".join(
            [
                f'<{tag} style="text-align: {_ALIGNMENTS[a]};">{cell}</{tag}>\n'
                for a, cell in zip(rule, cells, strict=True)
            ]
        )
        if "*" in row:
            return None
        rows.append(f"<tr>\n{row}</tr>\n")
    return f"<table>\n<thead>\n{rows[0]}</thead>\n<tbody>\n{''.join(rows[1:])}</tbody>\n</table>"
