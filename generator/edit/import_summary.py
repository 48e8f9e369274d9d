"""What `iir import` says about a file that it has read."""

from dataclasses import dataclass, replace

import numpy as np

from generator.calc.results import Results
from generator.calc.total_rows.removal import calculate_without_totals
from generator.edit.held_cells import Tally
from generator.edit.import_totals import compare_with_submission, states_totals
from generator.model.errors import Place, Problem, ReportError, refusal
from generator.model.findings import Finding
from generator.model.notes import Notes
from generator.model.pollutants import in_order
from generator.model.series import Kind
from generator.model.submission import Submission
from generator.model.years import describe_years
from generator.read.folder import ReportFolder
from generator.read.official.imported import Imported
from generator.review.rules.selection import estimated_categories
from generator.review.rules.stated import StatedTotals, compare_stated_totals

_EXAMPLES = 5


@dataclass(frozen=True)
class ImportReport:
    lines: list[str]
    findings: list[Finding]


class Summary:
    """Of one file. It is begun before anything is written, since the calculation may refuse the file."""

    def __init__(self, name: str, imported: Imported, folder: ReportFolder, year: int) -> None:
        self._name = name
        self._imported = imported
        self._folder = folder
        self._year = year
        self.results = _calculated_alone(imported, folder, year)
        self.cell_lines: list[str] = []

    def report(self, *, is_alone: bool) -> ImportReport:
        """Once the file is imported. `is_alone` tells that the submission has nothing else."""
        name, imported, results = self._name, self._imported, self.results
        lines = [
            f"Read {name} ({imported.kind}): {describe_years(imported.panel.years)}; "
            f"categories: {len(estimated_categories(results))}; "
            f"pollutants: {len(results.pollutants)}; notes: {len(imported.notes)}"
        ]
        for kind, what in ((Kind.REPORTED, "emissions"), (Kind.ACTIVITY, "activity data")):
            if results.of_kind(kind):
                lines.append(f"  {what}: {_counts(imported, results, kind)}")
        for what in imported.skipped:
            lines.append(f"  skipped {what}")
        stated, whose = compare_stated_totals(results), "the categories"
        is_settled = is_alone or (imported.is_whole and not stated.findings)
        if not is_settled and states_totals(imported.panel):
            submission = self._folder.submission(self._year)
            if after := compare_with_submission(imported.panel, submission):
                stated, whose = after, "the submission's categories"
        if only_totals := in_order(results.total_only):
            lines.append(f"  national totals without categories: {', '.join(only_totals)}")
        if stated.compared or not only_totals:
            lines.append(f"  {_agreement(stated, whose)}")
        findings = imported.findings + [replace(finding, place=Place(name)) for finding in stated.findings]
        if imported.footers:
            findings += [finding for finding in results.submission.findings if finding.rule == "total-row"]
        if imported.later_years:
            findings.append(_later_years(name, imported.later_years, self._year))
        return ImportReport(lines + self.cell_lines, findings)


def cell_lines(tally: Tally, notes_beside_earlier: int) -> list[str]:
    lines = [f"  cells: {len(tally.changed):,} changed, {tally.same:,} unchanged, {tally.new:,} new"]
    lines += _examples(tally.changed)
    if tally.empty_in_the_file:
        lines.append(f"  cells that are empty in the file and keep their figure: {len(tally.empty_in_the_file):,}")
        lines += _examples(tally.empty_in_the_file)
    if notes_beside_earlier:
        lines.append(f"  categories that keep an earlier note beside the new one: {notes_beside_earlier}")
    return lines


def _examples(cells: list[str]) -> list[str]:
    lines = [f"    {cell}" for cell in cells[:_EXAMPLES]]
    if len(cells) > _EXAMPLES:
        lines.append(f"    and {len(cells) - _EXAMPLES:,} more")
    return lines


def needs_replace(name: str, tally: Tally) -> ReportError:
    held, changed = tally.same + len(tally.changed), len(tally.changed)
    cause = f"{held:,} of its cells{_for_years(tally.held_years)} {'is' if held == 1 else 'are'} already in "
    cause += ", ".join(sorted(tally.earlier_files))
    cause += (
        f", and {changed:,} would change{_for_years(tally.changed_years)}" if changed else ", and none would change"
    )
    remedy = "Add --replace to overwrite these cells and no others, or choose another submission."
    return refusal(cause, remedy, Place(name))


def _for_years(years: set[int]) -> str:
    return f" for {describe_years(years)}" if years else ""


def remaining_error(problem: Problem) -> Finding:
    message = f"an earlier import still has an error: {problem.cause}"
    return Finding(
        rule="earlier-import", severity="warning", message=message, remedy=problem.remedy, place=problem.place
    )


def _later_years(name: str, years: tuple[int, ...], submission: int) -> Finding:
    return Finding(
        rule="ignored-input",
        severity="warning",
        message=f"the figures for {describe_years(years)} are left out: "
        f"the inventory of submission {submission} ends before {submission}",
        remedy="If they are projections, mark them WM or WAM in a column 'scenario'. If not, give --submission the "
        "year in which the inventory is handed in.",
        place=Place(name),
        years=years,
    )


def _calculated_alone(imported: Imported, folder: ReportFolder, year: int) -> Results:
    """As if the file were the whole submission, so that its sums can be held against its own totals."""
    submission = Submission(
        year=year,
        settings=folder.settings,
        nomenclature=folder.nomenclature,
        inputs=imported.panel,
        notes=Notes(),
        uncertainties={},
        printed=(),
        findings=(),
        problems=(),
        footers=tuple(imported.footers),
    )
    return calculate_without_totals(submission)


def _counts(imported: Imported, results: Results, kind: Kind) -> str:
    series = results.of_kind(kind)
    cells = results.cells_of(series)
    numbers = cells.is_number.sum()
    keys = (cells.key != 0).sum()
    gaps = np.argwhere(~cells.is_given).tolist()
    empty = sum(imported.has_cell(series[row].id, results.years[column]) for row, column in gaps)
    return f"{numbers:,} numbers, {keys:,} notation keys, {empty:,} empty cells"


def _agreement(stated: StatedTotals, whose: str) -> str:
    if not stated.compared:
        return "the file states no national totals to compare with"
    right = stated.compared - sum(len(finding.years) for finding in stated.findings)
    return f"{right:,} of {stated.compared:,} stated national totals agree with the sum of {whose}"
