"""Sentences on one submission, in text that is printed every year. They are set apart, or else listed.

So are plans in text that lapses with its submission.
"""

from collections.abc import Sequence
from dataclasses import replace

from generator.edit.adopt.account import Entry, sentence_left
from generator.edit.adopt.document import Block, Heading, Inline, Inlines, Paragraph, Words, text_of
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.placing.dated_words import sentences_on_plans, sentences_that_may_age, start_of_dated_end
from generator.edit.adopt.writing.walking import every_block, own_inlines

_MAY_AGE = (
    "It seems to speak of one submission, but stands in text that is printed every year. "
    "Reword it, or put it inside {{% if report.submission == {year} %}} ... {{% endif %}}."
)
_MAY_LAPSE = (
    "It seems to be a plan, but stands in text that is printed in submission {year} only. "
    "If it holds beyond that, move it to the planned improvements."
)


def date_sentences(passages: Sequence[Passage], year: int) -> tuple[list[Passage], list[Entry]]:
    result = []
    for passage in passages:
        result += _parted(passage) if _is_lasting(passage) else [passage]
    entries = []
    for passage in result:
        if passage.destination.home == Home.UNPLACED:
            continue
        for block in every_block(passage.blocks):
            entries += _doubts(block, passage, year)
    return result, entries


def _is_lasting(passage: Passage) -> bool:
    return not passage.is_dated and passage.destination.home != Home.UNPLACED


def _parted(passage: Passage) -> list[Passage]:
    """The dated end of a paragraph becomes a passage of its own."""
    pieces = []
    lasting: list[Block] = []
    for block in passage.blocks:
        text = text_of(block.inlines) if isinstance(block, Paragraph) else ""
        start = start_of_dated_end(text)
        # What a colon announces would be left behind.
        if not start or not isinstance(block, Paragraph) or text.rstrip().endswith(":"):
            lasting.append(block)
            continue
        before, after = _cut_at(block.inlines, start)
        pieces.append(replace(passage, blocks=(*lasting, replace(block, inlines=before))))
        pieces.append(replace(passage, blocks=(replace(block, inlines=after),), is_dated=True))
        lasting = []
    if lasting or not pieces:
        pieces.append(replace(passage, blocks=tuple(lasting)))
    return pieces


def _cut_at(inlines: Inlines, start: int) -> tuple[Inlines, Inlines]:
    """A footnote or citation between two sentences belongs to the first."""
    before: list[Inline] = []
    after: list[Inline] = []
    position = 0
    for inline in inlines:
        end = position + len(text_of((inline,)))
        if end <= start:
            before.append(inline)
        elif position < start and isinstance(inline, Words):
            before.append(Words(inline.text[: start - position].rstrip(), inline.look))
            after.append(Words(inline.text[start - position :], inline.look))
        else:
            after.append(inline)
        position = end
    return tuple(before), tuple(after)


def _doubts(block: Block, passage: Passage, year: int) -> list[Entry]:
    find, reason = (sentences_on_plans, _MAY_LAPSE) if passage.is_dated else (sentences_that_may_age, _MAY_AGE)
    if passage.is_dated and isinstance(block, Heading):
        return []
    entries = []
    for inlines in own_inlines(block):
        for sentence in find(text_of(inlines)):
            entries.append(sentence_left(sentence, block.place, passage.trail, reason.format(year=year)))
    return entries
