"""From a page's Markdown to its sections."""

import posixpath
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mkdocs.utils.meta import YAML_RE

from generator.model.series import slug
from generator.review.diff.document import Figure, Section, Table, TableRow, Text
from generator.review.diff.inline import anchor_of, class_of, pictures_in, readable
from generator.review.diff.model import Picture, Role

# In MkDocs, indented text and HTML hold Markdown, and footnotes look like references. Inline markup is read later,
# and only where there is any: most cells have none.
_PARSER = MarkdownIt("commonmark").enable("table").disable(["code", "html_block", "reference", "inline"])
_CAPTION = re.compile(r"(\w+)\.? \d+ ?[:.] *(.*)")
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<!\bal\.)(?<!\b[A-Z]\.) +(?=[A-ZÀ-ÖØ-ÞΑ-ΩА-Я“‹])")
_FOOTNOTE_START = re.compile(r"\n(?=\[\^)")

# Gives the picture at an address on the page.
FindPicture = Callable[[str], Picture]


class _Caption(NamedTuple):
    text: str = ""
    anchor: str = ""


def sentences_of(text: str) -> list[str]:
    return [sentence for sentence in _SENTENCE_END.split(text) if sentence]


def parse_page(path: str, markdown: str, find_picture: FindPicture = lambda _: Picture()) -> list[Section]:
    """The first section holds the title and what stands before the next heading."""
    if front_matter := YAML_RE.match(markdown):
        markdown = markdown[front_matter.end() :]
    reader = _PageReader(path, find_picture)
    reader.read(iter(_PARSER.parse(markdown)))
    return reader.sections


class _PageReader:
    def __init__(self, path: str, find_picture: FindPicture) -> None:
        self._path = path
        self._find_picture = find_picture
        self.sections = [Section(path, "", (), None)]
        # The current section and those that hold it, each with its level.
        self._open = [(1, self.sections[0])]
        # It waits for the table that follows.
        self._caption = _Caption()

    def read(self, tokens: Iterator[Token]) -> None:
        open_items = 0
        for token in tokens:
            if token.type == "table_open":
                self.sections[-1].blocks.append(_table(_cells(tokens), self._caption))
                self._caption = _Caption()
            elif token.type == "heading_open":
                self._add_heading(int(token.tag[1]), next(tokens).content)
            elif token.type in ("list_item_open", "list_item_close"):
                open_items += token.nesting
            elif token.type == "fence":
                self._add_text(Role.TEXT, [line.strip() for line in token.content.splitlines() if line.strip()])
            elif token.type == "inline":
                self._add_paragraph(token.content, Role.ITEM if open_items else Role.TEXT)
        self._keep_lone_caption()

    def _add_heading(self, level: int, markdown: str) -> None:
        self._keep_lone_caption()
        title = readable(markdown)
        current = self.sections[-1]
        if level == 1 and not current.trail:
            current.trail = (title,)
            current.blocks.insert(0, Text(Role.HEADING, [title]))
            return
        # A second title counts as a section under the first.
        level = max(level, 2)
        while self._open[-1][0] >= level:
            self._open.pop()
        _, parent = self._open[-1]
        anchor = anchor_of(markdown) or f"{parent.anchor}/{slug(title)}"
        repeats = sum(section.anchor.rstrip("+") == anchor for section in self.sections)
        section = Section(self._path, anchor + "+" * repeats, (*parent.trail, title), parent)
        section.blocks.append(Text(Role.HEADING, [title]))
        self.sections.append(section)
        self._open.append((level, section))

    def _add_paragraph(self, markdown: str, role: Role) -> None:
        is_chart = class_of(markdown) == "chart"
        for address, description in pictures_in(markdown):
            picture = self._find_picture(address)
            figure = Figure(posixpath.basename(address), description, picture, description, is_chart)
            self.sections[-1].blocks.append(figure)
        # A chart's description only repeats its caption, its series and its years.
        if is_chart or self._add_caption(markdown):
            return
        if class_of(markdown) == "remark":
            role = Role.REMARK
        for piece in _FOOTNOTE_START.split(markdown):
            sentences = sentences_of(readable(piece))
            if role == Role.REMARK:
                sentences = [legend for sentence in sentences for legend in sentence.split(" · ")]
            if piece.startswith("[^"):
                self.sections[0].blocks.append(Text(Role.FOOTNOTE, sentences))
            else:
                self._add_text(role, sentences)

    def _add_text(self, role: Role, sentences: list[str]) -> None:
        if sentences:
            self.sections[-1].blocks.append(Text(role, sentences))

    def _add_caption(self, markdown: str) -> bool:
        """False if the paragraph is no caption. That of a figure counts as a sentence."""
        text, anchor = readable(markdown), anchor_of(markdown)
        word = ""
        if numbered := _CAPTION.fullmatch(text):
            word, text = numbered.groups()
        subject = anchor.partition("-")[0] or word.lower()
        if subject == "table":
            self._keep_lone_caption()
            self._caption = _Caption(text, anchor)
        elif subject == "figure":
            blocks = self.sections[-1].blocks
            if blocks and isinstance(blocks[-1], Figure):
                blocks[-1].caption = text
                blocks[-1].name = anchor or blocks[-1].name
            self._add_text(Role.CAPTION, [f"{word}: {text}" if word else text])
        return subject in ("table", "figure")

    def _keep_lone_caption(self) -> None:
        """No table followed it, and its words must not be lost."""
        if self._caption.text:
            self._add_text(Role.TEXT, [self._caption.text])
        self._caption = _Caption()


def _cells(tokens: Iterator[Token]) -> list[list[str]]:
    """The Markdown of each, row by row, up to the end of the table."""
    rows: list[list[str]] = []
    for token in tokens:
        if token.type == "inline":
            rows[-1].append(token.content)
        elif token.type == "tr_open":
            rows.append([])
        elif token.type == "table_close":
            break
    return rows


def _table(lines: list[list[str]], caption: _Caption) -> Table:
    head = [readable(cell) for cell in lines[0]]
    rows = []
    group = ""
    for line in lines[1:]:
        cells = [readable(cell) for cell in line]
        if len(line) > 1 and line[0].startswith("**") and not any(cells[1:]):
            group = cells[0]
            rows.append(TableRow("", cells, is_group=True))
        else:
            rows.append(TableRow(group, cells))
    return Table(caption.anchor or slug(caption.text or head[0]), caption.text, head, rows)
