"""A Markdown page as a reader sees it: sections of sentences and tables, without numbering, links or markup."""

import re
from dataclasses import dataclass, field

from generator.model.series import slug
from generator.render.text import plain

_HEADING = re.compile(r"(#{1,6}) +(.*?)(?: *\{:? *#([\w-]+)[^}]*\})? *")
_CAPTION = re.compile(r"\**(\w+) \d+\**:\** *(.*?)(?:\n\{ *#((?:table|figure)-[\w-]+)[^}]*\})?", re.DOTALL)
_NUMBERED_LINK = re.compile(r"\[(\w+) \d+\]\(#(?:table|figure)-([\w-]+)\)")
_DOWNLOAD = re.compile(r"\[[^\]]*\]\([^)]*\)\{ \.download \}")
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<!\bal\.)(?<!\b[A-Z]\.) +(?=[A-Z“])")
_RULE = re.compile(r"\|?[ :|-]+")

# A row is known by the heading of its group, its first cell, and how many rows before it have the same two.
RowKey = tuple[str, str, int]


@dataclass
class Table:
    name: str
    caption: str
    head: list[str]
    rows: dict[RowKey, list[str]]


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
    text = _NUMBERED_LINK.sub(r"\1 ‹\2›", _DOWNLOAD.sub("", markdown))
    text = re.sub(r"(?<!\\)\[\^([\w-]+)\]", r"⟦\1⟧", text.replace("![", "["))
    return " ".join(plain(text).replace("⟦", "[").replace("⟧", "]").split())


def _cell(markdown: str) -> str:
    text = markdown.strip()
    return text if len(text) < 2 or re.fullmatch(r"[-+\w.,%]*", text) else readable(text)


def _table(lines: list[str], caption: re.Match[str] | None) -> Table:
    cells = [re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|")) for line in lines]
    head = [_cell(cell) for cell in cells[0]]
    rows: dict[RowKey, list[str]] = {}
    group = ""
    for raw in cells[2:]:
        row = [_cell(cell) for cell in raw] + [""] * len(head)
        if len(raw) > 1 and raw[0].strip().startswith("**") and not any(row[1:]):
            group = row[0]
            continue
        repeat = next(count for count in range(len(rows) + 1) if (group, row[0], count) not in rows)
        rows[group, row[0], repeat] = row[: len(head)]
    title = readable(caption[2]) if caption else ""
    return Table((caption and caption[3]) or slug(title or head[0]), title, head, rows)


def parse_page(path: str, markdown: str) -> list[Section]:
    """The first section holds the title and what stands before the next heading."""
    body = re.sub(r"\A---\n.*?\n---\n", "", markdown, flags=re.DOTALL)
    body = re.sub(r"(?m)^(#{1,6} .*)$", r"\n\1\n", body)
    sections = [Section(path, "", (), None)]
    open_sections = [(1, sections[0])]
    caption = None
    for block in re.split(r"\n\s*\n", body):
        lines = [line.strip() for line in block.strip().split("\n")]
        text, current = "\n".join(lines), sections[-1]
        if heading := _HEADING.fullmatch(text):
            level, title = len(heading[1]), readable(heading[2])
            if level == 1 and not current.trail:
                current.trail = (title,)
                continue
            open_sections = [entry for entry in open_sections if entry[0] < max(level, 2)]
            parent = open_sections[-1][1]
            anchor = heading[3] or f"{parent.anchor}/{slug(title)}"
            anchor += "+" * sum(section.anchor.rstrip("+") == anchor for section in sections)
            sections.append(Section(path, anchor, (*parent.trail, title), parent))
            open_sections.append((max(level, 2), sections[-1]))
        elif len(lines) > 1 and "|" in lines[0] and _RULE.fullmatch(lines[1]):
            current.tables.append(_table(lines, caption))
            caption = None
        elif (found := _CAPTION.fullmatch(text)) and (found[3] or found[1]).lower().startswith(("table", "figure")):
            caption = None if (found[3] or found[1]).lower().startswith("figure") else found
            current.sentences += [] if caption else [f"{found[1]}: {readable(found[2])}"]
        else:
            # A list item or a footnote stands alone; other lines of a paragraph run on.
            for item in re.split(r"\n(?=[-*] |\[\^)", text):
                holder = sections[0] if item.startswith("[^") else current
                holder.sentences += filter(None, _SENTENCE_END.split(readable(item)))
    return sections
