"""An import that starts a submission keeps hidden what the one before hid, and says what it could not keep."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from generator.calc.confidentiality.choices import entry_for, series_named
from generator.calc.confidentiality.decision import conceal
from generator.calc.results import Results
from generator.calc.workspace import Workspace
from generator.edit.imported_tables import Slot, slot_of
from generator.edit.lasting_protection import entries_to_keep
from generator.model.errors import Place, ReportError
from generator.model.findings import Finding
from generator.model.hiding import Hide
from generator.model.series import Kind, Series
from generator.model.submission import Submission

_MOST_NAMED = 8


@dataclass
class Protection:
    # The imported rows that are to be marked confidential.
    marked: set[Slot] = field(default_factory=set)
    entries: list[Hide] = field(default_factory=list)
    # What was hidden and has no counterpart in the files, in words.
    lost: list[str] = field(default_factory=list)
    is_unknown: bool = False

    def lines(self, earlier: int) -> list[str]:
        counts = {"Marks of confidentiality": len(self.marked), "[[hide]] entries": len(self.entries)}
        return [f"{what} carried over from submission {earlier}: {count}" for what, count in counts.items() if count]

    def findings(self, earlier: int, year: int) -> list[Finding]:
        lost = list(dict.fromkeys(self.lost))
        if self.is_unknown:
            message = f"submission {earlier} has an error, so whatever it hides is not hidden in {year}"
        elif lost:
            message = f"submission {earlier} hides series that this import lacks: {'; '.join(lost[:_MOST_NAMED])}"
            if len(lost) > _MOST_NAMED:
                message += f"; and {len(lost) - _MOST_NAMED} more"
        else:
            return []
        remedy = f"If you add such series to {year}, mark or hide them again, or a later report will publish them."
        place = Place(f"data/{year}")
        return [Finding(rule="lost-protection", severity="warning", message=message, remedy=remedy, place=place)]


def protection_to_carry(workspace: Workspace, earlier: int, files: Sequence[Results]) -> Protection:
    """`files` has the results of each imported file alone."""
    protection = Protection()
    try:
        submission = workspace.folder.submission(earlier)
        if submission.problems:
            return Protection(is_unknown=True)
        protection.lost += _marked_projections(submission)
        if submission.notes.hide or any(series.confidential for series in submission.inputs):
            _carry(protection, workspace.results(earlier), entries_to_keep(workspace, earlier), files)
    except ReportError:
        return Protection(is_unknown=True)
    return protection


def _marked_projections(submission: Submission) -> list[str]:
    panels = submission.projections.scenarios.values()
    marked = [series for panel in panels for series in panel if series.confidential]
    return [f"the projection of {_described(series, submission)}" for series in marked]


def _carry(protection: Protection, results: Results, lasting: list[Hide], files: Sequence[Results]) -> None:
    submission = results.submission
    slots = {slot for file in files for series in file.submission.inputs if (slot := slot_of(series))}
    hidden = conceal([results])
    carried = set()
    for series in submission.inputs:
        if not series.confidential:
            continue
        slot = slot_of(series)
        if slot and slot in slots:
            protection.marked.add(slot)
            carried.add(series.id)
        else:
            protection.marked |= _activity_holding(series, submission, slots)
            protection.lost.append(_described(series, submission))
    for entry, place in submission.notes.hide:
        if _add(protection, entry, files):
            carried.update(series_named(entry, results))
        else:
            protection.lost.append(f"what {place} names")
    # Nothing else in the new submission would call for these.
    companions = [entry_for(one, results) for one in hidden.reasons if hidden.origin(one) not in carried]
    for entry in (*lasting, *filter(None, companions)):
        _add(protection, entry, files)


def _add(protection: Protection, entry: Hide, files: Sequence[Results]) -> bool:
    """Only if it names a series of the files: any other entry would keep the submission from opening."""
    for file in files:
        category = file.nomenclature.find(entry.category)
        if category and series_named(entry.model_copy(update={"category": category.code}), file):
            written = {**entry.model_dump(exclude_defaults=True), "category": category.label}
            if Hide.model_validate(written) not in protection.entries:
                protection.entries.append(Hide.model_validate(written))
            return True
    return False


def _activity_holding(series: Series, submission: Submission, slots: set[Slot]) -> set[Slot]:
    """The imported activity of which a team's own source is a part."""
    if series.id.kind != Kind.ACTIVITY:
        return set()
    row = submission.nomenclature[series.id.category].nfr_row
    of_row = {slot for slot in slots if slot.kind == Kind.ACTIVITY and slot.category == row}
    return {slot for slot in of_row if not series.fuel_group or slot.column == series.fuel_group}


def _described(series: Series, submission: Submission) -> str:
    kinds = {Kind.ACTIVITY: "activity", Kind.FACTOR: "factor", Kind.PARAMETER: "parameter"}
    category = submission.nomenclature[series.id.category].label if series.id.category else ""
    words = (category, series.label if series.id.source else "", series.id.name, series.id.pollutant)
    return " ".join(filter(None, (*words, kinds.get(series.id.kind))))
