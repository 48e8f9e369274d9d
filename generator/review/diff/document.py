"""A Markdown page as a reader sees it: sections of sentences and tables, without numbering, links or markup."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from generator.model.series import slug
from generator.render.text import plain

_HEADING = re.compile(r"(#{1,6}) +(.*?)(?: *\{:? *#([\w-]+)[^}]*\})? *")
_CAPTION = re.compile(r"\**(\w+) \d+\**:\** *(.*?)(?:\n\{ *#((?:table|figure)-[\w-]+)[^}]*\})?", re.DOTALL)
_NUMBERED_LINK = re.compile(r"\[(\w+) \d+\]\(#(?:table|figure)-([\w-]+)\)")
_DOWNLOAD = re.compile(r"\[[^\]]*\]\([^)]*\)\{ \.download \}")
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<!\bal\.)(?<!\b[A-Z]\.) +(?=[A-Z“])")
_RULE = re.compile(r"\|?[ :|-]+")
_PLAIN_CELL = re.compile(r"[-+\w.,%]*")
_CELL_BORDER = re.compile(r"(?<!\\)\|")
_FRONT_MATTER = re.compile(r"\A---\n.*?\n---\n", re.DOTALL)
_ITEM_START = re.compile(r"\n(?=[-*] |\[\^)")


class RowKey(NamedTuple):
    """What a row is known by, wherever it stands in its table."""

    group: str
    first_cell: str
    # How many rows before it have the same group and first cell.
    repeat: int

    @property
    def name(self) -> str:
        return " / ".join(filter(None, (self.group, self.first_cell)))


class ColumnKey(NamedTuple):
    name: str
    # How many columns before it have the same name.
    repeat: int


@dataclass
class Table:
    name: str
    caption: str
    head: list[str]
    rows: dict[RowKey, list[str]]

    @property
    def title(self) -> str:
        return self.caption or self.head[0]

    @cached_property
    def columns(self) -> dict[ColumnKey, int]:
        """The position of each column after the first, which names the rows."""
        positions = {}
        for position, name in enumerate(self.head[1:], start=1):
            repeat = self.head[1:position].count(name)
            positions[ColumnKey(name, repeat)] = position
        return positions


class _Caption(NamedTuple):
    text: str = ""
    anchor: str = ""


@dataclass(eq=False)
class Section:
    page: str
    anchor: str
    # Its own heading, after those of the sections that hold it.
    trail: tuple[str, ...]
    parent: "Section | None"
    sentences: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)

    @property
    def heading(self) -> str:
        return self.trail[-1] if self.trail else ""


def readable(markdown: str) -> str:
    """Plain text in which a link names its table or figure, since the numbers shift from year to year."""
    text = _NUMBERED_LINK.sub(r"\1 ‹\2›", _DOWNLOAD.sub("", markdown))
    # Other brackets keep the marks of footnotes from being stripped as markup.
    text = re.sub(r"(?<!\\)\[\^([\w-]+)\]", r"⟦\1⟧", text.replace("![", "["))
    return " ".join(plain(text).replace("⟦", "[").replace("⟧", "]").split())


def parse_page(path: str, markdown: str) -> list[Section]:
    """The first section holds the title and what stands before the next heading."""
    body = _FRONT_MATTER.sub("", markdown)
    # A heading is a block of its own, even without blank lines around it.
    body = re.sub(r"(?m)^(#{1,6} .*)$", r"\n\1\n", body)
    parser = _PageParser(path)
    for block in re.split(r"\n\s*\n", body):
        parser.add_block(block)
    return parser.sections


class _PageParser:
    def __init__(self, path: str) -> None:
        self._path = path
        self.sections = [Section(path, "", (), None)]
        # The current section and those that hold it, each with its level.
        self._open = [(1, self.sections[0])]
        # It waits for the next table.
        self._caption = _Caption()

    def add_block(self, block: str) -> None:
        lines = [line.strip() for line in block.strip().split("\n")]
        text = "\n".join(lines)
        if heading := _HEADING.fullmatch(text):
            hashes, title, anchor = heading.groups("")
            self._add_heading(len(hashes), readable(title), anchor)
        elif len(lines) > 1 and "|" in lines[0] and _RULE.fullmatch(lines[1]):
            self.sections[-1].tables.append(_table(lines, self._caption))
            self._caption = _Caption()
        elif not self._add_caption(text):
            self._add_prose(text)

    def _add_heading(self, level: int, title: str, anchor: str) -> None:
        current = self.sections[-1]
        if level == 1 and not current.trail:
            current.trail = (title,)
            return
        # A second title counts as a section under the first.
        level = max(level, 2)
        while self._open[-1][0] >= level:
            self._open.pop()
        _, parent = self._open[-1]
        anchor = anchor or f"{parent.anchor}/{slug(title)}"
        repeats = sum(section.anchor.rstrip("+") == anchor for section in self.sections)
        section = Section(self._path, anchor + "+" * repeats, (*parent.trail, title), parent)
        self.sections.append(section)
        self._open.append((level, section))

    def _add_caption(self, text: str) -> bool:
        """False if the text is no caption. A figure cannot be compared, so its caption counts as a sentence."""
        match = _CAPTION.fullmatch(text)
        if not match:
            return False
        word, caption, anchor = match.groups("")
        subject = (anchor or word).lower()
        if subject.startswith("table"):
            self._caption = _Caption(readable(caption), anchor)
            return True
        if subject.startswith("figure"):
            self._caption = _Caption()
            self.sections[-1].sentences.append(f"{word}: {readable(caption)}")
            return True
        return False

    def _add_prose(self, text: str) -> None:
        # A list item or a footnote stands alone; other lines of a paragraph run on.
        for item in _ITEM_START.split(text):
            is_footnote = item.startswith("[^")
            holder = self.sections[0] if is_footnote else self.sections[-1]
            holder.sentences += filter(None, _SENTENCE_END.split(readable(item)))


def _table(lines: list[str], caption: _Caption) -> Table:
    head = [_cell(cell) for cell in _split_row(lines[0])]
    rows: dict[RowKey, list[str]] = {}
    group = ""
    for line in lines[2:]:
        raw = _split_row(line)
        row = [_cell(cell) for cell in raw] + [""] * len(head)
        is_group_heading = len(raw) > 1 and raw[0].strip().startswith("**") and not any(row[1:])
        if is_group_heading:
            group = row[0]
            continue
        repeat = 0
        while RowKey(group, row[0], repeat) in rows:
            repeat += 1
        rows[RowKey(group, row[0], repeat)] = row[: len(head)]
    name = caption.anchor or slug(caption.text or head[0])
    return Table(name, caption.text, head, rows)


def _split_row(line: str) -> list[str]:
    return _CELL_BORDER.split(line.strip().removeprefix("|").removesuffix("|"))


def _cell(markdown: str) -> str:
    text = markdown.strip()
    # Most cells are numbers, which have no markup to strip.
    if len(text) < 2 or _PLAIN_CELL.fullmatch(text):
        return text
    return readable(text)
