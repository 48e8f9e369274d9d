"""A document as a row of headings, each with the blocks up to the next."""

from dataclasses import dataclass, field
from itertools import pairwise

from generator.edit.adopt.document import Block, Heading, Paragraph, Words, text_of
from generator.edit.adopt.placing.headings import HeadingReader, Said
from generator.edit.adopt.placing.layout_made import is_line_of_a_legend
from generator.edit.adopt.placing.names import Names
from generator.edit.adopt.placing.wordings import DATED_TOPICS, Topic

_LONGEST_LINE = 120
# Below every level that a format has.
_LINE_LEVEL = 10
# Alone in a line, these are as likely a label or the remains of a table.
_WEAK_TOPICS = (Topic.EMISSIONS, Topic.REVIEWS)


@dataclass
class Section:
    # None for what stands before the first heading.
    heading: Heading | None
    said: Said
    blocks: list[Block] = field(default_factory=list)
    # Whether the next heading is a familiar one that is not marked either.
    leads_topics: bool = False

    @property
    def level(self) -> int:
        return self.heading.level if self.heading else 0

    @property
    def is_guessed(self) -> bool:
        return self.heading is not None and self.heading.is_guessed


def sections_of(blocks: list[Block], reader: HeadingReader, names: Names) -> list[Section]:
    sections = [Section(None, Said(text=""))]
    for block in blocks:
        if isinstance(block, Paragraph):
            block = _as_heading(block, reader, names) or block
        if not isinstance(block, Heading):
            sections[-1].blocks.append(block)
            continue
        text = text_of(block.inlines).strip()
        if text and not is_line_of_a_legend(text):
            sections.append(Section(block, reader.read(text)))
        else:
            # One without words may hold a picture.
            sections[-1].blocks.append(Paragraph(block.inlines, block.place))
    for section, following in pairwise(sections):
        section.leads_topics = section.is_guessed and following.is_guessed and following.said.topic is not None
    return sections


def _as_heading(paragraph: Paragraph, reader: HeadingReader, names: Names) -> Heading | None:
    """A line that was never marked as a heading, but is nothing else than a familiar one."""
    text = text_of(paragraph.inlines).strip()
    if not 3 < len(text) <= _LONGEST_LINE or text.endswith((".", ",", ";")) or "\t" in text or "\n" in text:
        return None
    if not all(isinstance(inline, Words) and not inline.look.link for inline in paragraph.inlines):
        return None
    said = reader.read(text)
    level = 0
    if said.codes and not said.topic:
        if len(said.codes) == 1 and said.codes[0] in said.named and not text.endswith(":"):
            level = _LINE_LEVEL - 2
    elif len(text.split()) > 2 and names.part(said.words, ""):
        level = _LINE_LEVEL - 1
    elif said.says_more:
        # 'Activity data 1990-2023' is as likely the title of a table.
        level = _LINE_LEVEL if said.topic in DATED_TOPICS else 0
    elif said.made_by_layout or (said.topic and said.topic not in _WEAK_TOPICS):
        level = _LINE_LEVEL
    return Heading(level, paragraph.inlines, paragraph.place, is_guessed=True) if level else None


def is_unmarked(level: int) -> bool:
    return level >= _LINE_LEVEL - 2
