"""Documents to passages, each with its place in the report."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from generator.calc.edition import Edition
from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import Block, Document, Heading, Items, Paragraph, Words, text_of
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.placing.dated_words import is_plainly_dated
from generator.edit.adopt.placing.file_names import scope_of_file
from generator.edit.adopt.placing.frames import Frame
from generator.edit.adopt.placing.headings import HeadingReader
from generator.edit.adopt.placing.homes import Homes
from generator.edit.adopt.placing.layout_made import PAGE_HEADER, reasons_for, running_headers
from generator.edit.adopt.placing.names import Names
from generator.edit.adopt.placing.scope import Kind, Scope, unplaced
from generator.edit.adopt.placing.sections import Section, sections_of
from generator.edit.adopt.placing.walk import Walk

_TITLE_PAGE = "It stands before the first chapter. The report prints its title page by itself, from data/report.toml."
_NO_HEADING = "No heading says what it is about. Put one with the NFR code above it, or the code into the file's name."
_TITLE_OF_A_REPORT = re.compile(r"(?i)\binventory report\b|\bIIR\b|\bemissions? inventory\b")
_DEEPEST = 6
_NOWHERE = Destination(home=Home.UNPLACED)


def place(documents: Sequence[Document], edition: Edition) -> tuple[list[Passage], list[Entry]]:
    """Every block is in one passage, except the headings that the layout prints: those have an entry each."""
    placer = _Placer(edition)
    for document in documents:
        placer.add(document)
    return placer.passages, placer.entries


class _Placer:
    def __init__(self, edition: Edition) -> None:
        self._names = Names(edition)
        self._reader = HeadingReader(edition.nomenclature, self._names)
        self._homes = Homes(edition)
        self.passages: list[Passage] = []
        self.entries: list[Entry] = []
        # Where each open heading has been printed.
        self._printed: set[tuple[Frame, Destination, bool]] = set()

    def add(self, document: Document) -> None:
        headers = running_headers(document.blocks)
        if headers:
            self.passages.append(
                Passage(document=document, destination=_NOWHERE, blocks=tuple(headers), reason=PAGE_HEADER)
            )
        set_aside = {id(block) for block in headers}
        blocks = [block for block in document.blocks if id(block) not in set_aside]
        sections = sections_of(blocks, self._reader, self._names)
        _join_title(sections)
        start = self._start(document, sections)
        walk = Walk(sections, start, self._homes, self._names)
        if start.kind == Kind.NOTHING:
            has_chapters = any(section.said.codes or section.said.page for section in sections)
            start = unplaced(_TITLE_PAGE if has_chapters else _NO_HEADING)
        self._add_section(document, [Frame(sections[0], start, stays=False)], ends_the_page=len(sections) == 1)
        for section, following in zip(sections[1:], [*sections[2:], None], strict=False):
            walk.enter(section)
            ends_the_page = following is None or bool(following.said.codes)
            self._add_section(document, walk.frames, ends_the_page=ends_the_page)

    def _start(self, document: Document, sections: list[Section]) -> Scope:
        """The file's name counts only where the headings do not say it."""
        if any(section.said.codes for section in sections[:2]):
            return Scope()
        scope = scope_of_file(document.file, self._reader, self._homes, self._names)
        if scope.kind == Kind.CHAPTER and len(sections) > 1 and sections[1].said.named:
            return scope if scope.home in sections[1].said.named else Scope()
        if scope.kind == Kind.PAGE and _has_other_chapters(sections[1:], scope.page):
            return Scope()
        return scope

    def _add_section(self, document: Document, frames: list[Frame], *, ends_the_page: bool) -> None:
        frame = frames[-1]
        section, scope = frame.section, frame.scope
        passage = Passage(
            document=document,
            destination=self._homes.destination(scope),
            blocks=(),
            trail=tuple(one.section.said.text for one in frames if one.section.heading),
            category=self._homes.category(scope),
            part=scope.part,
            pollutant=scope.pollutant if scope.page not in ("projections", "projection-results") else "",
            is_dated=scope.is_dated and scope.kind != Kind.UNPLACED,
            narrowed_by=scope.narrowed_by,
            reason=scope.reason,
        )
        if section.heading and frame.doubt:
            place, typed = section.heading.place, section.said.text
            self.entries.append(
                Entry(outcome=Outcome.LEFT, thing=Thing.TEXT, place=place, typed=typed, reason=frame.doubt)
            )
        if section.heading and not frame.stays and _has_only_words(section.heading):
            reason = "The layout prints this heading in its own words."
            self.entries.append(
                Entry(
                    outcome=Outcome.PLACED,
                    thing=Thing.TEXT,
                    place=section.heading.place,
                    typed=section.said.text,
                    reason=reason,
                )
            )
        elif section.heading:
            frame.stays = True
        pieces = _pieces(passage, section.blocks, ends_the_page=ends_the_page)
        if frame.stays and section.heading and len(pieces) == 2 and pieces[1].reason and not pieces[0].blocks:
            # Nothing would be left below the heading.
            self.passages.append(replace(pieces[1], blocks=(_at_level(section, 2), *pieces[1].blocks)))
            return
        for piece in pieces:
            blocks = (*self._headings(frames, piece, passage), *piece.blocks)
            if blocks:
                self.passages.append(replace(piece, blocks=blocks))

    def _headings(self, frames: list[Frame], piece: Passage, whole: Passage) -> list[Heading]:
        """Its own, and those above it that its block has not had yet: 'Diesel' again under 'Activity data'."""
        if piece.destination != whole.destination:
            return []
        headings = []
        level = _top_level(piece.destination)
        for frame in _shown_above(frames):
            assert frame.section.heading
            key = (frame, piece.destination, False)
            is_new = key not in self._printed and (frame, piece.destination, whole.is_dated) not in self._printed
            if is_new and (piece.blocks or frame is frames[-1]):
                self._printed.add((frame, piece.destination, whole.is_dated))
                headings.append(_at_level(frame.section, min(level, _DEEPEST)))
            level += 1
        return headings


def _shown_above(frames: list[Frame]) -> list[Frame]:
    """The open headings that are printed on the same page as the last."""
    last = frames[-1].scope
    shown = []
    for frame in frames:
        scope = frame.scope
        is_same_page = (scope.kind, scope.home, scope.part, scope.page) == (last.kind, last.home, last.part, last.page)
        has_a_topic = frame.section.said.topic or frame.section.said.touches
        is_of_other_block = last.kind == Kind.CHAPTER and has_a_topic and scope.topic != last.topic
        is_title = frame.starts_subject and last.kind == Kind.CHAPTER and not scope.narrowed_by
        belongs = frame is frames[-1] or (is_same_page and not is_of_other_block and not is_title)
        if belongs and frame.stays and frame.section.heading:
            shown.append(frame)
    return shown


def _pieces(passage: Passage, blocks: list[Block], *, ends_the_page: bool) -> list[Passage]:
    """The first is always the passage itself, so that it can take the heading."""
    if passage.destination.home == Home.UNPLACED:
        return [replace(passage, blocks=tuple(blocks))]
    reasons = reasons_for(blocks, ends_the_page=ends_the_page)
    fates = [(reason, passage.is_dated or is_dated) for reason, is_dated in zip(reasons, _dated(blocks), strict=True)]
    pieces = []
    if not fates or fates[0] != ("", passage.is_dated):
        pieces.append(passage)
    for (reason, is_dated), run in groupby(zip(fates, blocks, strict=True), key=lambda pair: pair[0]):
        piece = replace(passage, blocks=tuple(block for _, block in run), is_dated=is_dated)
        if reason:
            piece = replace(
                piece, destination=_NOWHERE, reason=reason, category="", part="", pollutant="", is_dated=False
            )
        pieces.append(piece)
    return pieces


def _dated(blocks: list[Block]) -> list[bool]:
    """A list lapses with the paragraph that announces it."""
    dated = []
    announces = False
    for block in blocks:
        dated.append(is_plainly_dated(block) or (announces and isinstance(block, Items)))
        announces = dated[-1] and isinstance(block, Paragraph) and text_of(block.inlines).rstrip().endswith(":")
    return dated


def _has_other_chapters(sections: list[Section], page: str) -> bool:
    """Then the file holds more than its name says."""
    top = min((section.level for section in sections), default=0)
    for section in sections:
        said = section.said
        if section.level == top and said.page != page and said.page and not said.topic:
            return True
    return False


def _join_title(sections: list[Section]) -> None:
    """A report's title may be a heading above all its chapters."""
    if len(sections) < 3:
        return
    first = sections[1]
    if first.heading and _TITLE_OF_A_REPORT.search(first.said.text) and not (first.said.codes or first.said.page):
        sections[0].blocks += [first.heading, *first.blocks]
        del sections[1]


def _has_only_words(heading: Heading) -> bool:
    return all(isinstance(inline, Words) for inline in heading.inlines)


def _top_level(destination: Destination) -> int:
    if destination.home in (Home.CATEGORY, Home.PART):
        return {"description": 2, "activity": 4, "factors": 4}.get(destination.block, 3)
    return 3 if destination.name == "summary" and destination.block != "introduction" else 2


def _at_level(section: Section, level: int) -> Heading:
    """Without its section number, which the report's own would contradict."""
    assert section.heading
    inlines = list(section.heading.inlines)
    first = inlines[0]
    if section.said.number and isinstance(first, Words):
        number = rf"^\s*(?i:(?:chapter|section|part) )?{re.escape(section.said.number)}[.:)]?(?:\s+|$)"
        inlines[0] = replace(first, text=re.sub(number, "", first.text))
    return replace(section.heading, level=level, inlines=tuple(inlines))
