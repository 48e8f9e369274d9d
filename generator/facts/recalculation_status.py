"""Whether a chapter can be compared with the previous submission."""

from enum import StrEnum

from generator.calc.input_changes import InputChanges
from generator.facts.subject import Subject


class Status(StrEnum):
    FIRST_SUBMISSION = "first"
    OTHER_DETAIL = "other-detail"
    NO_SHARED_YEARS = "no-years"
    NEW = "new"
    # The previous submission is partial and does not cover it.
    NOT_HELD = "not-held"
    COMPARED = "compared"


def status_of(subject: Subject, changes: InputChanges) -> Status:
    comparison = subject.edition.comparison
    if comparison is None:
        return Status.FIRST_SUBMISSION
    previous = comparison.previous
    if comparison.current.by_sector != previous.by_sector and not changes.has_past:
        return Status.OTHER_DETAIL
    if not comparison.years:
        return Status.NO_SHARED_YEARS
    if not changes.has_past:
        had_every_category = previous.national - previous.total_only
        would_have_held_it = had_every_category or (subject.part and subject.category in previous.categories)
        return Status.NEW if would_have_held_it else Status.NOT_HELD
    if not changes.is_comparable:
        return Status.NO_SHARED_YEARS
    return Status.COMPARED
