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
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.placing.note_files import NoteFiles
from generator.edit.adopt.placing.note_text import as_note
from generator.model.categories import TOTAL
from generator.model.placeholders import placeholder_in_entry
from generator.model.series import fold
from generator.render.outline import AUTHORS_PAGES
from generator.render.templates import TemplateFiles

# A category's code and a part's name, which may be empty.
Subject = tuple[str, str]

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


def store_dated(passages: Sequence[Passage], edition: Edition) -> Stored:
    """Writes nothing. The passages keep their order and number, and lose the paragraphs that the notes take."""
    kept = list(passages)
    notes = NoteFiles(edition)
    entries = []
    for subject, positions in _by_subject(passages).items():
        blocks = [block for position in positions for block in passages[position].blocks]
        prose = _prose(blocks)
        text = "\n\n".join(note for _, note in prose)
        present = edition.notes.about(*subject).recalculation
        file = ""
        if present and fold(present) == fold(text):
            file = notes.file_of(*subject)
        elif not present and text and _check_would_accept(text, subject, edition):
            file = notes.add(*subject, text)
        if not file:
            if not present and _needs_a_pointer(blocks, subject, edition):
                notes.add(*subject, f"The reasons for the recalculations in submission {edition.year} are given below.")
            continue
        moved = {id(block) for block, _ in prose}
        for position in positions:
            left = tuple(block for block in passages[position].blocks if id(block) not in moved)
            kept[position] = replace(passages[position], blocks=left)
        for block, note in prose:
            entries.append(
                Entry(outcome=Outcome.PLACED, thing=Thing.TEXT, place=block.place, typed=note, template=file)
            )
    return Stored(kept, notes.changed(), entries)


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
