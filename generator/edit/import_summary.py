"""What `iir import` says about a file that it has read."""

from dataclasses import dataclass, replace

from generator.calc.results import Results, calculate
from generator.model.cells import Cells
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.notes import Notes
from generator.model.series import Kind, Panel
from generator.model.submission import Submission
from generator.model.years import describe_years
from generator.read.folder import ReportFolder
from generator.read.official.imported import Imported
from generator.review.rules.selection import estimated_categories
from generator.review.rules.stated import StatedTotals, compare_stated_totals


@dataclass(frozen=True)
class ImportReport:
    lines: list[str]
    findings: list[Finding]


def summarise(name: str, imported: Imported, folder: ReportFolder, year: int) -> ImportReport:
    results = _calculated_alone(imported.panel, folder, year)
    lines = [
        f"Read {name} ({imported.kind}): {describe_years(imported.panel.years)}; "
        f"categories: {len(estimated_categories(results))}; "
        f"pollutants: {len(results.pollutants)}; notes: {len(imported.notes)}"
    ]
    for kind, what in ((Kind.REPORTED, "emissions"), (Kind.ACTIVITY, "activity data")):
        cells = results.cells_of(results.of_kind(kind))
        if cells.key.size:
            lines.append(f"  {what}: {_counts(cells)}")
    for what in imported.skipped:
        lines.append(f"  skipped {what}")
    stated = compare_stated_totals(results)
    lines.append(f"  {_agreement(stated)}")
    return ImportReport(lines, [replace(finding, place=Place(name)) for finding in stated.findings])


def _calculated_alone(inputs: Panel, folder: ReportFolder, year: int) -> Results:
    """As if the file were the whole submission, so that its sums can be held against its own totals."""
    submission = Submission(
        year=year,
        settings=folder.settings,
        nomenclature=folder.nomenclature,
        inputs=inputs,
        notes=Notes(),
        uncertainties={},
        printed=(),
        findings=(),
        problems=(),
    )
    return calculate(submission)


def _counts(cells: Cells) -> str:
    numbers = cells.is_number.sum()
    keys = (cells.key != 0).sum()
    empty = (~cells.is_given).sum()
    return f"{numbers:,} numbers, {keys:,} notation keys, {empty:,} empty cells"


def _agreement(stated: StatedTotals) -> str:
    if not stated.compared:
        return "the file states no national totals to compare with"
    right = stated.compared - sum(len(finding.years) for finding in stated.findings)
    return f"{right:,} of {stated.compared:,} stated national totals agree with the sum of the categories"
