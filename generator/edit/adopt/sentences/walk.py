"""Through the running text of a passage: paragraphs, lists, boxes, footnotes and captions."""

import re
from dataclasses import replace

from generator.edit.adopt.account import Entry, Outcome
from generator.edit.adopt.document import (
    Block,
    Box,
    Figure,
    Footnote,
    Heading,
    Inline,
    Inlines,
    Items,
    Live,
    Paragraph,
    Table,
    Words,
    text_of,
)
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.counts import with_counts
from generator.edit.adopt.sentences.lead_ins import lead_in_after
from generator.edit.adopt.sentences.linking import Replacement, Sentence, SentenceLinker
from generator.edit.adopt.sentences.sequels import Sequel, opening_of_a_paragraph
from generator.edit.adopt.sentences.splitting import sentences_of
from generator.edit.adopt.sentences.surroundings import LeadIn, Surroundings
from generator.edit.adopt.sentences.ties import refers_back
from generator.edit.adopt.sentences.tokens import Token, Tokenizer
from generator.edit.adopt.sentences.wordings import in_plain_words
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.numbers import readable
from generator.model.errors import Place

_ANNOUNCING = re.compile(
    r"(?i):$|\bas follows\b|\bthe following\b(?! (?:years?|tables?|figures?|chapters?)\b)"
    r"|\b(?:following figures|(?:figures|values|numbers|data) below) (?:refer|relate|apply|concern|cover|are for)\b"
)
_ELSEWHERE = (doubts.EARLIER, doubts.ABROAD)
_PAGES_IN_DOUBT = {
    "projections": doubts.PROJECTION,
    "projection-results": doubts.PROJECTION,
    "adjustments": doubts.LIMIT,
    "compliance": doubts.LIMIT,
}


def link_sentences(passage: Passage, catalogue: Catalogue) -> tuple[Passage, list[Entry]]:
    """The passage with live figures, and an entry for every figure in its running text."""
    walk = _Walk(passage, catalogue)
    blocks = walk.blocks(passage.blocks, walk.surroundings())
    return replace(passage, blocks=blocks), walk.entries


class _Walk:
    def __init__(self, passage: Passage, catalogue: Catalogue) -> None:
        self._passage = passage
        self._catalogue = catalogue
        self._tokenizer = Tokenizer(catalogue, passage, _title_of(passage, catalogue))
        self._known_tokens: dict[str, list[Token]] = {}
        self.entries: list[Entry] = []

    def surroundings(self) -> Surroundings:
        passage, destination = self._passage, self._passage.destination
        if destination.home is Home.UNPLACED:
            return Surroundings(doubt=doubts.UNPLACED)
        if passage.is_dated:
            return Surroundings(doubt=doubts.DATED)
        if destination.home is Home.PAGE and destination.name in _PAGES_IN_DOUBT:
            return Surroundings(doubt=_PAGES_IN_DOUBT[destination.name])
        source, is_named_after_it = self._catalogue.sole_source(passage)
        around = Surroundings(sole_source=source, is_named_after_it=is_named_after_it)
        for heading in passage.narrowed_by:
            around = self._under(heading, around)
        return around

    def _under(self, heading: str, around: Surroundings) -> Surroundings:
        return around.under(heading, self._tokenizer.tokens(heading), self._catalogue, self._passage)

    def _is_in_the_trail(self, heading: Heading) -> bool:
        """Then the passage says what it means."""
        return text_of(heading.inlines).split() in [words.split() for words in self._passage.trail]

    def blocks(self, blocks: tuple[Block, ...], outer: Surroundings) -> tuple[Block, ...]:
        # The headings among the blocks that are in force, each with its level.
        headings: list[tuple[int, Surroundings]] = [(-1, outer)]
        linked: list[Block] = []
        lead_in = outer.lead_in
        for index, block in enumerate(blocks):
            if isinstance(block, Heading) and not self._is_in_the_trail(block):
                headings = [(level, around) for level, around in headings if level < block.level]
                headings.append((block.level, self._under(readable(block.inlines), headings[-1][1])))
            if isinstance(block, Heading):
                lead_in = outer.lead_in
            around = replace(headings[-1][1], lead_in=lead_in)
            before = blocks[index - 1] if index else None
            if isinstance(before, Paragraph) and isinstance(block, Items | Paragraph | Box):
                around = self._introduced_by(before, block, around)
            following = blocks[index + 1] if index + 1 < len(blocks) else None
            known = len(self.entries)
            linked.append(self._block(block, around, following))
            if any(entry.outcome is Outcome.LINKED for entry in self.entries[known:]):
                # The text is back at the series of the data.
                lead_in = LeadIn()
            if isinstance(block, Paragraph) and following:
                lead_in = lead_in_after(self._sentences(block), replace(around, lead_in=lead_in), self._passage)
        return tuple(linked)

    def _sentences(self, paragraph: Paragraph) -> list[tuple[str, list[Token]]]:
        text = readable(paragraph.inlines)
        return [(text[start:end], self._tokens(text[start:end])) for start, end in sentences_of(text)]

    def _tokens(self, text: str) -> list[Token]:
        if text not in self._known_tokens:
            tokens = in_plain_words(self._tokenizer.tokens(text), self._passage)
            self._known_tokens[text] = with_counts(tokens, self._catalogue, self._passage)
        return self._known_tokens[text]

    def _introduced_by(self, before: Paragraph, block: Block, around: Surroundings) -> Surroundings:
        """A list goes on with the paragraph above it; anything else only if that announces it or sets the scene."""
        text = readable(before.inlines).rstrip()
        *earlier, last = (text[start:end] for start, end in sentences_of(text))
        is_announced = bool(_ANNOUNCING.search(last))
        sets_the_scene = not earlier and any(token.value in _ELSEWHERE for token in self._tokens(last))
        if not (is_announced or sets_the_scene or isinstance(block, Items)):
            return around
        for sentence in earlier:
            around = around.after(self._tokens(sentence), self._passage)
        if is_announced:
            return around.opening_a_list(self._tokens(last), self._passage)
        return around.after(self._tokens(last), self._passage)

    def _block(self, block: Block, around: Surroundings, following: Block | None) -> Block:
        if isinstance(block, Paragraph):
            return replace(block, inlines=self._inlines(block.inlines, block.place, around, following))
        if isinstance(block, Items):
            return replace(block, items=tuple(self.blocks(item, around) for item in block.items))
        if isinstance(block, Box):
            return replace(block, blocks=self.blocks(block.blocks, around))
        if isinstance(block, Table | Figure) and block.caption:
            inlines = self._inlines(block.caption.inlines, block.place, around)
            return replace(block, caption=replace(block.caption, inlines=inlines))
        return block

    def _inlines(self, inlines: Inlines, place: Place, around: Surroundings, following: Block | None = None) -> Inlines:
        text = readable(inlines)
        if not any(isinstance(inline, Footnote) for inline in inlines) and not self._has_a_figure(text):
            return inlines
        interruptions = _interruptions(inlines)
        linkers = []
        for start, end in sentences_of(text):
            words = text[start:end]
            offsets = [offset - start for offset in interruptions]
            sentence = Sentence(text=words, place=place, tokens=self._tokens(words), interruptions=offsets)
            linker = SentenceLinker(sentence, around, self._passage, self._catalogue)
            linkers.append((start, sentence, linker))
            around = linker.surroundings_after()
        replacements = self._link(linkers, following)
        in_footnotes = replace(around, subject=None)
        pieces: list[Inline] = []
        for inline in _with_live(inlines, replacements):
            pieces.append(
                Footnote(self.blocks(inline.blocks, in_footnotes)) if isinstance(inline, Footnote) else inline
            )
        return tuple(pieces)

    def _link(self, linkers: list[tuple[int, Sentence, SentenceLinker]], following: Block | None) -> list[Replacement]:
        """From the last sentence to the first, since what stays typed in one may hold back the one before."""
        sequels = opening_of_a_paragraph(*self._sentences(following)[0]) if isinstance(following, Paragraph) else []
        replacements = []
        entries: list[Entry] = []
        for start, sentence, linker in reversed(linkers):
            linked = linker.link(sequels)
            entries = linked.entries + entries
            for found in linked.replacements:
                replacements.append(Replacement(start + found.start, start + found.end, found.expression))
            is_referring = refers_back(sentence.tokens)
            if not is_referring:
                sequels = [replace(sequel, refers_back=False) for sequel in sequels]
            sequels = [Sequel(sentence.text, sentence.tokens, linked.typed, is_referring), *sequels]
        self.entries += entries
        return replacements

    def _has_a_figure(self, text: str) -> bool:
        return any(not typed.year for typed in self._tokenizer.numbers(text))


def _title_of(passage: Passage, catalogue: Catalogue) -> str:
    if passage.destination.home not in (Home.CATEGORY, Home.PART) or not passage.category:
        return ""
    edition = catalogue.edition
    return edition.notes.about(passage.category, passage.part).title or edition.nomenclature[passage.category].name


def _interruptions(inlines: Inlines) -> list[int]:
    offsets = []
    position = 0
    for inline in inlines:
        if not isinstance(inline, Words):
            offsets.append(position)
        position += len(text_of((inline,)))
    return offsets


def _with_live(inlines: Inlines, replacements: list[Replacement]) -> list[Inline]:
    """A replacement may run through several pieces of words, and takes the look of the first."""
    typed = text_of(inlines)
    pieces: list[Inline] = []
    start = 0
    for inline in inlines:
        end = start + len(text_of((inline,)))
        inside = [found for found in replacements if found.start < end and start < found.end]
        if not inside or not isinstance(inline, Words):
            pieces.append(inline)
        else:
            position = start
            for found in sorted(inside, key=lambda found: found.start):
                if found.start > position:
                    pieces.append(Words(typed[position : found.start], inline.look))
                if found.start >= start:
                    pieces.append(Live(found.expression, typed[found.start : found.end], inline.look))
                position = found.end
            if position < end:
                pieces.append(Words(typed[position:end], inline.look))
        start = end
    return pieces
