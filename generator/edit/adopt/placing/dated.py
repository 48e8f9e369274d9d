"""Text that holds for one submission only is stored with it.

Prose on recalculations becomes the entry `recalculation` of that submission's notes. What a note cannot hold stays in
its passage, which the template prints under a condition on the submission.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from generator.calc.edition import Edition
from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import Block, Figure, Generated, Items, Paragraph, Table
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.placing.note_files import NoteFiles
from generator.edit.adopt.placing.note_text import as_note
from generator.edit.adopt.writing.fates import ADOPTED_BEFORE
from generator.edit.adopt.writing.record import Filed, Record, digest_of_block, digest_of_origin
from generator.model.categories import TOTAL
from generator.model.placeholders import placeholder_in_entry
from generator.model.series import fold
from generator.render.outline import AUTHORS_PAGES
from generator.render.templates import TemplateFiles

# A category's code and a part's name, which may be empty.
Subject = tuple[str, str]

_NOWHERE = Destination(home=Home.UNPLACED)
_EXHIBITS = (Table, Figure, Generated)
_LEADS_ON = re.compile(r":$|\b(?:following|below)\b", re.IGNORECASE)
_UNDER_AN_EXHIBIT = re.compile(r"(?i)(?:sources?|notes?)\s*:|[*⁰¹²³⁴⁵⁶⁷⁸⁹]")


@dataclass(frozen=True)
class Stored:
    passages: list[Passage]
    # The whole new content of each notes file, by its path from the report folder.
    files: dict[str, bytes] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)


def condition(edition: Edition) -> str:
    """A template's test for the adopted submission."""
    return f"report.submission == {edition.year}"


def store_dated(passages: Sequence[Passage], edition: Edition, record: Record | None = None) -> Stored:
    """Writes nothing. The passages keep their order, and lose the paragraphs that the notes take or have taken."""
    store = _Store(edition, record or Record(edition.folder.root))
    for subject, positions in _by_subject(passages).items():
        store.add(subject, [passages[position] for position in positions])
    kept = []
    for passage in passages:
        left = tuple(block for block in passage.blocks if id(block) not in store.moved)
        kept.append(replace(passage, blocks=left))
    return Stored([*kept, *store.aside], store.notes.changed(), store.entries)


class _Store:
    def __init__(self, edition: Edition, record: Record) -> None:
        self._edition, self._record = edition, record
        self._in_notes = record.under("data")
        self._in_templates = record.under("templates")
        self.notes = NoteFiles(edition)
        self.entries: list[Entry] = []
        self.aside: list[Passage] = []
        # The identities of the blocks that leave their passages.
        self.moved: set[int] = set()

    def add(self, subject: Subject, passages: list[Passage]) -> None:
        edition = self._edition
        blocks = [block for passage in passages for block in passage.blocks]
        prose = _prose(blocks)
        text = "\n\n".join(note for _, note in prose)
        pieces = _only(passages, [block for block, _ in prose])
        present = edition.notes.about(*subject).recalculation
        if present and fold(present) == fold(text):
            self._move(pieces, self.notes.file_of(*subject), ADOPTED_BEFORE)
        elif present:
            if any(self._was_adopted(piece, self._in_notes) for piece in pieces):
                self._compare(pieces, self.notes.file_of(*subject))
        elif not any(self._known(piece, self._in_templates) for piece in pieces):
            file = self.notes.add(*subject, text) if text and _check_would_accept(text, subject, edition) else ""
            if file:
                self._move(pieces, file)
                for piece in pieces:
                    self._record.add(file, piece, edition.year)
                self._record.seal(file, text)
            elif _needs_a_pointer(blocks, subject, edition):
                pointer = f"The reasons for the recalculations in submission {edition.year} are given below."
                self.notes.add(*subject, pointer)

    def _known(self, piece: Passage, filed: Filed) -> list[Block]:
        return [block for block in piece.blocks if digest_of_block(block, piece, self._edition.year) in filed.blocks]

    def _was_adopted(self, piece: Passage, filed: Filed) -> bool:
        return bool(self._known(piece, filed)) or digest_of_origin(piece, self._edition.year) in filed.origins

    def _compare(self, pieces: list[Passage], file: str) -> None:
        """The note or the document was rewritten since. Its text must not be printed beside the note."""
        reason = f"{file} has another version of this text. Compare the two, and copy what you need."
        for piece in pieces:
            known = self._known(piece, self._in_notes)
            self._move([replace(piece, blocks=tuple(known))], file, ADOPTED_BEFORE)
            if new := tuple(block for block in piece.blocks if block not in known):
                self.moved.update(map(id, new))
                self.aside.append(replace(piece, blocks=new, destination=_NOWHERE, reason=reason))

    def _move(self, pieces: list[Passage], file: str, reason: str = "") -> None:
        for piece in pieces:
            for block in piece.blocks:
                self.moved.add(id(block))
                note = as_note(block) or ""
                self.entries.append(
                    Entry(
                        outcome=Outcome.PLACED,
                        thing=Thing.TEXT,
                        place=block.place,
                        typed=note,
                        reason=reason,
                        template=file,
                    )
                )


def _only(passages: list[Passage], blocks: list[Block]) -> list[Passage]:
    """Those that have any of the blocks, without their others."""
    wanted = set(map(id, blocks))
    pieces = []
    for passage in passages:
        if own := tuple(block for block in passage.blocks if id(block) in wanted):
            pieces.append(replace(passage, blocks=own))
    return pieces


def _by_subject(passages: Sequence[Passage]) -> dict[Subject, list[int]]:
    """The positions of the passages on the recalculations of each category, part and the total."""
    found: dict[Subject, list[int]] = {}
    for position, passage in enumerate(passages):
        destination = passage.destination
        if not passage.is_dated:
            continue
        if destination.home == Home.PAGE and destination.name == "recalculations":
            found.setdefault((TOTAL, ""), []).append(position)
        elif destination.home == Home.CATEGORY and destination.block == "recalculations":
            found.setdefault((destination.name, ""), []).append(position)
        elif destination.home == Home.PART and destination.block == "recalculations":
            found.setdefault((passage.category, destination.name), []).append(position)
    return found


def _prose(blocks: list[Block]) -> list[tuple[Block, str]]:
    """The paragraphs up to the first that a note cannot hold, so that the text keeps its order.

    Tables and pictures are passed over, with the lines that belong to them.
    """
    prose: list[tuple[Block, str]] = []
    for position, block in enumerate(blocks):
        if isinstance(block, _EXHIBITS):
            continue
        note = as_note(block)
        if note is None:
            break
        before, after = blocks[max(position - 1, 0)], blocks[min(position + 1, len(blocks) - 1)]
        if isinstance(before, _EXHIBITS) and _UNDER_AN_EXHIBIT.match(note):
            continue
        if not isinstance(after, Paragraph) and _LEADS_ON.search(note):
            break
        prose.append((block, note))
    return prose


def _needs_a_pointer(blocks: list[Block], subject: Subject, edition: Edition) -> bool:
    """`check` looks for a reason in the notes, and would miss one that stands in the template alone."""
    category, part = subject
    if category == TOTAL or edition.change_finder is None:
        return False
    if not any(isinstance(block, Paragraph | Items) for block in blocks):
        return False
    # A template that exists is never changed, so nothing would stand below.
    templates = TemplateFiles(edition.folder.root, edition.nomenclature, AUTHORS_PAGES)
    if part in templates.parts or (not part and category in templates.categories):
        return False
    return edition.change_finder.changes(category, part).needs_reason


def _check_would_accept(text: str, subject: Subject, edition: Edition) -> bool:
    """A note is a reason. 'Nothing was recalculated' is none, and may be the same every year."""
    if placeholder_in_entry(text):
        return False
    if edition.full_previous is None or edition.change_finder is None:
        return True
    earlier = edition.full_previous.submission.notes
    for facts in (*earlier.categories.values(), *earlier.parts.values()):
        if fold(facts.recalculation) == fold(text):
            return False
    if subject[0] == TOTAL:
        return True
    changes = edition.change_finder.changes(*subject)
    return changes.needs_reason or not changes.has_past
