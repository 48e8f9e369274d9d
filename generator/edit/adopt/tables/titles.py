"""All the words that say what a whole table is about: its caption, its corner, its lead-in and the headings above."""

import re
from dataclasses import replace

from generator.edit.adopt.document import Block, Paragraph
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.numbers import readable
from generator.edit.adopt.series.units import unit_of
from generator.edit.adopt.series.wanted import Wanted
from generator.edit.adopt.tables.grid import Grid
from generator.edit.adopt.tables.head_counts import KIND_OF_ANIMAL
from generator.edit.adopt.tables.labels import Label, Title, read_title

_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?=[A-Z])")
_SCOPE = re.compile(r"(?:For|In|According to)\s[^,]+(?=,)")
_TABLE = re.compile(r"(?i)\b(?:table|tab\.)(?:\s*\d[\d.-]*)?")


def caption_of(grid: Grid) -> str:
    return readable(grid.table.caption.inlines) if grid.table.caption else ""


def title_of(grid: Grid, before: Block | None, passage: Passage, catalogue: Catalogue) -> Title:
    """`before` is the block above the table."""
    title = _corner(grid, passage, catalogue).within(read_title(caption_of(grid), passage, catalogue))
    for text in filter(None, (_lead_in(before, grid), *passage.narrowed_by)):
        title = title.within(read_title(text, passage, catalogue))
    return title


def _corner(grid: Grid, passage: Passage, catalogue: Catalogue) -> Title:
    """Above the labels, a heading says what these are, so 'Emission source' names no quantity."""
    headings = dict.fromkeys(words for column in grid.label_columns for words in grid.headings[column])
    words = " ".join(heading for heading in headings if not _only_sorts(heading, passage))
    corner = read_title(words, passage, catalogue)
    said = corner.label.wanted
    wanted = Wanted(
        category=said.category, part=said.part, source=said.source, pollutant=said.pollutant, unit=unit_of(words)
    )
    doubt = corner.label.doubt or said.doubt
    return replace(corner, label=Label(wanted, doubt=doubt), several=frozenset())


def _only_sorts(heading: str, passage: Passage) -> bool:
    """The labels below it say which animal or submission each row is."""
    return bool(KIND_OF_ANIMAL.match(heading)) or (passage.is_dated and heading.casefold() == "submission")


def _lead_in(before: Block | None, grid: Grid) -> str:
    """The sentence that announces the table. A caption says more, unless the sentence begins by setting a scope."""
    if not isinstance(before, Paragraph):
        return ""
    sentence = _SENTENCE_END.split(readable(before.inlines).strip())[-1]
    if grid.table.caption:
        scope = _SCOPE.match(sentence)
        return _TABLE.sub(" ", scope[0]) if scope and sentence.endswith(":") else ""
    return _TABLE.sub(" ", sentence) if sentence.endswith(":") or _TABLE.search(sentence) else ""
