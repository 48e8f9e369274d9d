"""The chapters and parts that need no section on recalculations, and what their silence means."""

from collections.abc import Iterable
from enum import StrEnum

import numpy as np

from generator.calc.edition import Edition
from generator.calc.input_changes import InputChanges
from generator.facts.recalculation import Recalculation, recalculation_of
from generator.facts.recalculation_status import Status
from generator.facts.subject import Subject


class Silence(StrEnum):
    NOT_REVISED = "not-revised"
    # These two also hold for a chapter that tells what it can.
    CONFIDENTIAL = "confidential"
    STAND_INS = "stand-ins"
    NOT_HELD = "not-held"
    NO_SHARED_YEARS = "no-years"
    OTHER_DETAIL = "other-detail"


def only_revised_part(whole: Recalculation) -> str:
    """The part that tells all of a category's recalculation, if one does."""
    parts = [part for part in _of_parts(whole.subject) if part.has_news]
    if len(parts) != 1:
        return ""
    (part,) = parts
    if part.status != whole.status or _inputs(part.changes) != _inputs(whole.changes):
        return ""
    # A part that moved whole is compared with its own past, and its category is not.
    if not part.reallocations.has_own_past or len(whole.subject.parts) > 1:
        for code, delta in whole.changes.emissions.items():
            own = part.changes.emissions.get(code)
            if delta.changed.any() and (own is None or not np.array_equal(own.changed, delta.changed)):
                return ""
        if part.changes.moved_in:
            return ""
    return part.subject.part


def _of_parts(category: Subject) -> list[Recalculation]:
    return [recalculation_of(Subject(category.edition, category.category, part)) for part in category.parts]


def _inputs(changes: InputChanges) -> list[object]:
    revised = {*changes.activity, *changes.factors, *changes.reported}
    events = {(event.kind, event.partner, event.series.pollutant) for event in changes.events}
    return [revised, events, changes.new_sources, changes.dropped_sources, changes.moved_in, changes.moved_out]


def place_of_recalculation(subject: Subject) -> Subject | None:
    """The category or part whose section tells of it. None if there is no such section."""
    recalculation = recalculation_of(subject)
    if _reason(subject):
        return subject
    if not recalculation.has_news:
        explained = [part.subject for part in _of_parts(subject) if part.has_news or _reason(part.subject)]
        return next(iter(explained), None)
    if part := only_revised_part(recalculation):
        return Subject(subject.edition, subject.category, part)
    return subject


def _reason(subject: Subject) -> str:
    return subject.edition.notes.about(subject.category, subject.part).recalculation


def silences(edition: Edition, chapters: Iterable[str]) -> dict[Silence, list[Subject]]:
    """A category is named whole where all its parts are in the same state."""
    found: dict[Silence, list[Subject]] = {silence: [] for silence in Silence}
    for code in chapters:
        whole = recalculation_of(Subject(edition, code))
        of_whole = _silence_of(whole)
        of_parts = {part.subject.part: _silence_of(part) for part in _of_parts(whole.subject)}
        if all(silence == of_whole for silence in of_parts.values()):
            of_parts = {"": of_whole}
        for part, silence in of_parts.items():
            if silence:
                found[silence].append(Subject(edition, code, part))
    return {silence: subjects for silence, subjects in found.items() if subjects}


def _silence_of(recalculation: Recalculation) -> Silence | None:
    if recalculation.stand_ins:
        return Silence.STAND_INS
    if recalculation.status == Status.COMPARED and recalculation.has_confidential:
        return Silence.CONFIDENTIAL
    # The team may know of a revision that the data does not show.
    if recalculation.has_news or _reason(recalculation.subject) or recalculation.status == Status.FIRST_SUBMISSION:
        return None
    if recalculation.status == Status.COMPARED:
        return Silence.NOT_REVISED
    return Silence(recalculation.status.value)
