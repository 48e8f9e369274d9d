"""`iir import`: official files become readable tables under data/YEAR/imported/, all of them or none."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np
import tomlkit

from generator.edit.import_summary import ImportReport, summarise
from generator.model.cells import Mask
from generator.model.errors import Place, Problems, refusal
from generator.model.series import Kind, Panel, SeriesId
from generator.model.years import PLAUSIBLE_YEARS
from generator.read.folder import ReportFolder
from generator.read.official.detect import read_official
from generator.read.official.imported import Imported
from generator.store.data_tables import table_of
from generator.store.safe_write import FolderChange, only_writer

_FOLDER = "imported"
_EMISSIONS = "emissions.csv"
_ACTIVITY = "activity.csv"
_NOTES = "notes.toml"

# What was read from each file, by the name of the folder that it gets.
_Imports = dict[str, Imported]


def import_files(
    root: Path, paths: Sequence[Path], year: int, *, country: str | None, decimal: str | None, overwrite: bool
) -> ImportReport:
    if year not in PLAUSIBLE_YEARS:
        raise refusal(f"{year} is not the year of a submission", "Give the year in which it is handed in.")
    folder = ReportFolder(root)
    vocabulary = replace(folder.vocabulary, decimal=decimal or folder.vocabulary.decimal)
    country = (country or folder.settings.country).strip().upper()
    imports: _Imports = {}
    report = ImportReport([], [])
    problems = Problems()
    for path in paths:
        with problems.at():
            imported = read_official(path, vocabulary, country)
            _add_import(imports, path, imported)
            summary = summarise(path.name, imported, folder, year)
            report.lines.extend(summary.lines)
            report.findings.extend(summary.findings)
    problems.raise_any()

    with only_writer(root):
        submission = root / "data" / str(year)
        if year in folder.years():
            written, replaced = _add_to_submission(submission, imports, folder, year, overwrite=overwrite)
        else:
            written, replaced = _start_submission(submission, imports, folder), set()
    for name in sorted(replaced):
        report.lines.append(f"Replaced the import {_shown_path(year, name)}")
    for name in written:
        report.lines.append(f"Wrote {_shown_path(year, name)}")
    return report


def _shown_path(year: int, name: str) -> str:
    return f"data/{year}/{_FOLDER}/{name}"


def _add_import(imports: _Imports, path: Path, imported: Imported) -> None:
    name = re.sub(r"[^\w-]+", "-", path.stem).strip("-_") or "file"
    for other, earlier in imports.items():
        if other.casefold() == name.casefold() or _overlap(imported.panel, earlier.panel):
            raise refusal(f"its name or its figures are also those of {other}", "Import one of them.", Place(path.name))
    imports[name] = imported


def _start_submission(submission: Path, imports: _Imports, folder: ReportFolder) -> list[str]:
    """Gives the files written. The submission's folder appears only once it is complete."""
    change = FolderChange(submission)
    files = _files(imports, set(), folder)
    change.prepare({f"{_FOLDER}/{name}": content for name, content in files.items()}, set())
    change.commit()
    return list(files)


def _add_to_submission(
    submission: Path, imports: _Imports, folder: ReportFolder, year: int, *, overwrite: bool
) -> tuple[list[str], set[str]]:
    """Gives the files written and the earlier imports replaced."""
    change = FolderChange(submission / _FOLDER)
    existing = folder.submission(year).inputs
    replaced = _replaced_imports(imports, existing, change.folder, year)
    if not overwrite:
        _refuse_to_replace(replaced, year)
    confidential = {series.id for series in existing if series.confidential}
    files = _files(imports, confidential, folder)
    old_files = set()
    for name in replaced:
        old_files |= {f"{name}/{_EMISSIONS}", f"{name}/{_ACTIVITY}", f"{name}/{_NOTES}"}
    change.prepare(files, old_files - files.keys())
    change.commit()
    return list(files), replaced


def _replaced_imports(imports: _Imports, existing: Panel, target: Path, year: int) -> set[str]:
    """The earlier imports with the name of a new one, or whose figures the new ones bring in full."""
    replaced = {name for name in imports if (target / name).exists()}
    incoming: set[SeriesId] = set()
    clashing: set[SeriesId] = set()
    for imported in imports.values():
        incoming.update(imported.panel.position)
        clashing.update(_overlap(imported.panel, existing))
    for file, held in sorted(_emissions_by_file(existing).items()):
        if clashing.isdisjoint(held):
            continue
        name = file.removeprefix(_shown_path(year, "")).removesuffix(f"/{_EMISSIONS}")
        is_import = file == _shown_path(year, f"{name}/{_EMISSIONS}")
        loses_numbers = any(existing.row(series_id).is_number.any() for series_id in held - incoming)
        if not is_import or (loses_numbers and name not in replaced):
            remedy = (
                "Remove those rows there, or import into another submission. Even --replace would lose its other rows."
            )
            raise refusal("this file already has some of the figures that would be imported", remedy, Place(file))
        replaced.add(name)
    return replaced


def _refuse_to_replace(replaced: set[str], year: int) -> None:
    problems = Problems()
    for name in replaced:
        problems.add(
            "this earlier import already exists and would be overwritten",
            "Add --replace to overwrite it, with any edits made there, or choose another submission.",
            Place(_shown_path(year, name)),
        )
    problems.raise_any()


def _emissions_by_file(panel: Panel) -> dict[str, set[SeriesId]]:
    by_file: dict[str, set[SeriesId]] = {}
    for series in panel:
        if series.id.kind == Kind.REPORTED and series.place:
            by_file.setdefault(series.place.file, set()).add(series.id)
    return by_file


def _overlap(new: Panel, old: Panel) -> list[SeriesId]:
    """The emission series in which both have a figure for some year."""
    years = [year for year in new.years if year in old.years]
    shared = [series.id for series in new if series.id.kind == Kind.REPORTED and series.id in old]
    if not shared or not years:
        return []
    in_both = _given(new, shared, years) & _given(old, shared, years)
    return list(compress(shared, np.any(in_both, axis=1)))


def _given(panel: Panel, ids: list[SeriesId], years: list[int]) -> Mask:
    columns = [panel.years.index(year) for year in years]
    return panel.rows(ids).is_given[:, columns]


def _files(imports: _Imports, confidential: set[SeriesId], folder: ReportFolder) -> dict[str, bytes]:
    """By their path below the folder of imports."""
    files = {}
    for name, imported in imports.items():
        panel = _keeping_confidential(imported.panel, confidential)
        if emissions := table_of(panel, Kind.REPORTED, folder.nomenclature):
            files[f"{name}/{_EMISSIONS}"] = emissions
        if activity := table_of(panel, Kind.ACTIVITY, folder.nomenclature):
            files[f"{name}/{_ACTIVITY}"] = activity
        if imported.notes:
            notes = {folder.nomenclature[code].label: {"note": note} for code, note in imported.notes.items()}
            files[f"{name}/{_NOTES}"] = tomlkit.dumps({"category": notes}).encode()
    return files


def _keeping_confidential(panel: Panel, confidential: set[SeriesId]) -> Panel:
    """A series that was marked confidential stays so."""
    marked = []
    for series in panel:
        if series.id in confidential:
            marked.append(series._replace(confidential=True))
        else:
            marked.append(series)
    return Panel(marked, panel.years, panel.cells)
