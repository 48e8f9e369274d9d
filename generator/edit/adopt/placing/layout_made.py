"""Blocks that the layout prints by itself: legends, the table of codes, contents and reference lists."""

import re
from collections.abc import Sequence

from generator.edit.adopt.document import Block, Heading, Items, Paragraph, Table, Words, text_of
from generator.edit.adopt.placing.wordings import REFERENCE_LIST, folded

_LEGEND = "The report explains codes and notation keys by itself."
_CODES = (
    "The chapter prints its method codes and key category flags from the data. "
    "Give method, activity_source and factor_source in notes.toml."
)
PAGE_HEADER = "It is the running header of a printed page."
_CONTENTS = "The report prints the contents by itself."

# Folded, with any sign between the code and its meaning.
_LEGEND_LINE = re.compile(
    r"(?:d default|t ?[123] tier|[123] tier|c corinair|cs country specific|m model|ns national statistics"
    r"|rs regional statistics|is international statis|ps plant specific|as associations|q specific questionna"
    r"|c confidential|(?:l t|l|t) key (?:source|category) by|no key (?:source|category) for this"
    r"|(?:ie|ne|na|no) (?:.* )?(?:included elsewhere|not estimated|not applicable|not occurring)).{0,70}"
)
_LEGEND_TITLE = re.compile(
    r"method s applied|methods|source for .*|ad data source for activity data|ef emission factors"
)
_FLAG = re.compile(r"[L-]/[T-]")
_CONTENTS_LINE = re.compile(r".{3,150}\.{4,} ?\d+")
_NOTE_OF_A_LEGEND = re.compile(r"\*+ ?(?:as described in|no analysis)[^\n]{0,150}")
_PAGE_COUNTER = re.compile(r"(?:(?P<title>.{1,120}?) )??(?:[Pp]age \d{1,3} of |\d{1,3}/)(?P<pages>\d{1,3})")
_OWN_TABLES = ("categories with a chapter",)


def why_not_printed(block: Block) -> str:
    """Empty for a block that is the team's own."""
    if isinstance(block, Table):
        return _of_table(block)
    if isinstance(block, Items):
        is_legend = all(why_not_printed(inner) == _LEGEND for item in block.items for inner in item)
        return _LEGEND if is_legend else ""
    if not isinstance(block, Paragraph):
        return ""
    if _NOTE_OF_A_LEGEND.fullmatch(text_of(block.inlines).strip()):
        return _LEGEND
    lines = [line for line in text_of(block.inlines).split("\n") if line.strip()]
    if lines and all(_CONTENTS_LINE.fullmatch(line) for line in lines):
        return _CONTENTS
    if lines and not lines[-1].rstrip().endswith(".") and _is_legend(lines):
        return _LEGEND
    return ""


def is_line_of_a_legend(text: str) -> bool:
    """Text from a PDF file may have one as a heading."""
    return re.match(r"[A-Z]{1,2}s?\d? ", text) is not None and _LEGEND_LINE.fullmatch(folded(text)) is not None


def running_headers(blocks: Sequence[Block]) -> list[Block]:
    """Lines that differ only in the page that they count, as in 'Railways 3/8'."""
    counted: dict[tuple[str, str], list[Block]] = {}
    by_text: dict[str, list[Block]] = {}
    for block in blocks:
        if isinstance(block, Heading | Paragraph):
            text = text_of(block.inlines).strip()
            by_text.setdefault(text, []).append(block)
            if line := _PAGE_COUNTER.fullmatch(text):
                counted.setdefault((line["title"] or "", line["pages"]), []).append(block)
    headers = []
    for (title, _), alike in counted.items():
        if len(alike) > 2:
            # Some lose their counter. The first of those is the real heading.
            headers += alike + (by_text.get(title, [])[1:] if title else [])
    return headers


def _is_legend(lines: list[str]) -> bool:
    words = [folded(line) for line in lines]
    known = sum(bool(_LEGEND_LINE.fullmatch(line) or _LEGEND_TITLE.fullmatch(line)) for line in words)
    return known * 2 > len(lines)


def _of_table(table: Table) -> str:
    if table.caption:
        return _CONTENTS if folded(text_of(table.caption.inlines)) in _OWN_TABLES else ""
    rows = [[text_of(cell.inlines).strip() for cell in row] for row in table.rows]
    if not rows:
        return ""
    head = {folded(cell) for cell in rows[0]}
    has_codes = "method" in head and ({"ad", "ef"} <= head or {"activity data", "emission factors"} <= head)
    cells = [cell for row in rows for cell in row if cell]
    has_sentences = any(len(cell.split()) > 15 for cell in cells)
    if not has_sentences and (has_codes or (len(rows) <= 12 and any(_FLAG.fullmatch(cell) for cell in cells))):
        return _CODES
    return _LEGEND if _is_legend([" ".join(row) for row in rows]) else ""


def start_of_references(blocks: list[Block]) -> int:
    """Where a page's closing list of numbered sources begins, as a wiki prints it without a heading."""
    for position, block in enumerate(blocks):
        if isinstance(block, Paragraph) and block.inlines and isinstance(first := block.inlines[0], Words):
            is_numbered = first.look.superscript and re.fullmatch(r"(?:\d+\),? ?)+", first.text.strip())
            follows_a_table = position > 0 and isinstance(blocks[position - 1], Table)
            if is_numbered and not follows_a_table:
                return position
    return len(blocks)


def reasons_for(blocks: list[Block], *, ends_the_page: bool) -> list[str]:
    """For each block, why it is not printed; empty if it is."""
    end = start_of_references(blocks) if ends_the_page else len(blocks)
    return [why_not_printed(block) for block in blocks[:end]] + [REFERENCE_LIST] * (len(blocks) - end)
