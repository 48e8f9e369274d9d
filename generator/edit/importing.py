"""`iir import`: official files become readable tables under data/YEAR/imported/, all of them or none."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import tomlkit

from generator.calc.results import calculate
from generator.model.categories import Role
from generator.model.errors import Place, Problems, ReportError, refusal
from generator.model.findings import Finding
from generator.model.notes import Notes
from generator.model.series import Kind, Panel, SeriesId
from generator.model.submission import Submission
from generator.model.years import PLAUSIBLE_YEARS, describe_years
from generator.read.folder import ReportFolder
from generator.read.official.detect import read_official
from generator.read.official.imported import Imported
from generator.review.rules.stated import compare_stated_totals
from generator.store.data_tables import table_of
from generator.store.safe_write import FolderChange, only_writer

_FOLDER = "imported"
_FILES = ("emissions.csv", "activity.csv", "notes.toml")


@dataclass(frozen=True)
class ImportReport:
    lines: list[str]
    findings: list[Finding]


def import_files(
    root: Path, paths: Sequence[Path], year: int, *, country: str | None, decimal: str | None, overwrite: bool
) -> ImportReport:
    if year not in PLAUSIBLE_YEARS:
        raise refusal(f"{year} is not the year of a submission", "Give the year in which it is handed in.")
    folder = ReportFolder(root)
    vocabulary = replace(folder.vocabulary, decimal=decimal or folder.vocabulary.decimal)
    found: dict[str, Imported] = {}
    problems, report = Problems(), ImportReport([], [])
    for path in paths:
        with problems.at():
            imported = read_official(path, vocabulary, (country or folder.settings.country).strip().upper())
            name = re.sub(r"[^\w-]+", "-", path.stem).strip("-_") or "file"
            for other, earlier in found.items():
                if other.casefold() == name.casefold() or _overlap(imported.panel, earlier.panel):
                    raise refusal(
                        f"its name or its figures are also those of {other}", "Import one of them.", Place(path.name)
                    )
            found[name] = imported
            _describe(path.name, imported, folder, year, report)
    problems.raise_any()
    with only_writer(root):
        change = FolderChange(
            root / "data" / str(year) / _FOLDER if year in folder.years() else root / "data" / str(year)
        )
        prefix = "" if year in folder.years() else f"{_FOLDER}/"
        existing = folder.submission(year).inputs if year in folder.years() else None
        replaced = _make_room(found, existing, change.folder, year, overwrite)
        secret = {series.id for series in existing or () if series.confidential}
        written = {
            f"{prefix}{name}/{file}": content
            for name, imported in found.items()
            for file, content in _files(imported, secret, folder).items()
        }
        change.prepare(written, {f"{name}/{file}" for name in replaced for file in _FILES} - written.keys())
        change.commit()
    report.lines.extend(f"Replaced the import data/{year}/{_FOLDER}/{name}" for name in sorted(replaced))
    report.lines.extend(f"Wrote data/{year}/{_FOLDER}/{name.removeprefix(prefix)}" for name in written)
    return report


def _overlap(new: Panel, old: Panel) -> list[SeriesId]:
    """The emission series in which both have a figure for some year."""
    years = [year for year in new.years if year in old.years]
    shared = [series.id for series in new if series.id.kind == Kind.REPORTED and series.id in old]
    ours, theirs = (
        (
            panel.cells.is_given[np.ix_([panel.position[i] for i in shared], [panel.years.index(y) for y in years])]
            for panel in (new, old)
        )
        if shared and years
        else (np.zeros((0, 0), np.bool_),) * 2
    )
    return [shared[row] for row in np.flatnonzero(np.any(ours & theirs, axis=1)).tolist()]


def _make_room(
    found: dict[str, Imported], existing: Panel | None, target: Path, year: int, overwrite: bool
) -> set[str]:
    """The earlier imports that the new ones replace."""
    if existing is None:
        return set()
    prefix = f"data/{year}/{_FOLDER}/"
    home = {series.id: series.place.file for series in existing if series.id.kind == Kind.REPORTED and series.place}
    incoming = {series.id for imported in found.values() for series in imported.panel}
    replaced = {name for name in found if (target / name).exists()}
    for file in sorted({home[i] for imported in found.values() for i in _overlap(imported.panel, existing)}):
        name = file.removeprefix(prefix).removesuffix(f"/{_FILES[0]}")
        is_import = file == f"{prefix}{name}/{_FILES[0]}"
        is_covered = all(
            i in incoming for i, place in home.items() if place == file and existing.row(i).is_number.any()
        )
        if not (is_import and (is_covered or name in replaced)):
            remedy = (
                "Remove those rows there, or import into another submission. Even --replace would lose its other rows."
            )
            raise refusal("this file already has some of the figures that would be imported", remedy, Place(file))
        replaced.add(name)
    if replaced and not overwrite:
        remedy = "Add --replace to overwrite it, with any edits made there, or choose another submission."
        problems = Problems()
        for name in replaced:
            problems.add("this earlier import already exists and would be overwritten", remedy, Place(prefix + name))
        raise ReportError(*problems.found)
    return replaced


def _files(imported: Imported, secret: set[SeriesId], folder: ReportFolder) -> dict[str, bytes]:
    """A series that was marked confidential stays so."""
    given = imported.panel
    panel = Panel([s._replace(confidential=True) if s.id in secret else s for s in given], given.years, given.cells)
    notes = {folder.nomenclature[code].label: {"note": note} for code, note in imported.notes.items()}
    contents = (
        table_of(panel, "reported", folder.nomenclature),
        table_of(panel, "activity", folder.nomenclature),
        tomlkit.dumps({"category": notes}).encode() if notes else None,
    )
    return {name: content for name, content in zip(_FILES, contents, strict=True) if content}


def _describe(name: str, imported: Imported, folder: ReportFolder, year: int, report: ImportReport) -> None:
    panel = imported.panel
    results = calculate(
        Submission(
            year=year,
            settings=folder.settings,
            nomenclature=folder.nomenclature,
            inputs=panel,
            notes=Notes(),
            uncertainties={},
            printed=(),
            findings=(),
            problems=(),
        )
    )
    categories = [code for code in results.categories if folder.nomenclature[code].role != Role.STATEMENT]
    report.lines.append(
        f"Read {name} ({imported.kind}): {describe_years(panel.years)}; categories: {len(categories)}; "
        f"pollutants: {len(results.pollutants)}; notes: {len(imported.notes)}"
    )
    for kind, what in ((Kind.REPORTED, "emissions"), (Kind.ACTIVITY, "activity data")):
        cells = results.cells_of(results.of_kind(kind))
        if cells.key.size:
            counts = (cells.is_number.sum(), (cells.key != 0).sum(), (~cells.is_given).sum())
            report.lines.append("  {}: {:,} numbers, {:,} notation keys, {:,} empty cells".format(what, *counts))
    report.lines.extend(f"  skipped {what}" for what in imported.skipped)
    count, findings = compare_stated_totals(results)
    wrong = sum(len(finding.years) for finding in findings)
    report.lines.append(
        f"  {count - wrong:,} of {count:,} stated national totals agree with the sum of the categories within 1e-9"
        if count
        else "  the file states no national totals to compare with"
    )
    report.findings.extend(replace(finding, place=Place(name)) for finding in findings)
