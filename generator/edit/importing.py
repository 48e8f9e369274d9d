"""`iir import`: official files become readable tables under data/YEAR, all of them or none."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from generator.calc.workspace import Workspace
from generator.edit.carried_events import events_to_carry, has_other_notes
from generator.edit.carried_protection import Protection, protection_to_carry
from generator.edit.guidebook_import import GuidebookImport, read_database
from generator.edit.held_cells import Tally
from generator.edit.import_conflicts import ReadFile, check_against_each_other, check_against_own_tables
from generator.edit.import_notes import ImportedNotes
from generator.edit.import_summary import ImportReport, Summary, cell_lines, needs_replace, remaining_error
from generator.edit.imported_tables import ImportedTables, Slot
from generator.edit.lasting_protection import with_entries
from generator.edit.projection_import import ProjectionFile, ProjectionImport
from generator.edit.replacing import Replacement
from generator.model.errors import Place, Problem, Problems, ReportError, refusal
from generator.model.findings import Finding
from generator.model.notes import Notes
from generator.model.years import PLAUSIBLE_YEARS, describe_years
from generator.read.folder import ReportFolder
from generator.read.guidebook.database import stored_name
from generator.read.guidebook.records import Records
from generator.read.official.annex_iv import ImportedProjections
from generator.read.official.detect import read_official
from generator.read.official.repeated import once_each
from generator.store.safe_write import FolderChange, only_writer, recover

# The new content of each file, by its path from the report folder; None for a file that is removed.
_Changes = dict[str, bytes | None]
# A file's name, and the rows of the guidebook's factor database that it holds.
_Database = tuple[str, Records]


def import_files(
    root: Path,
    paths: Sequence[Path],
    year: int,
    *,
    country: str | None,
    decimal: str | None,
    edition: str | None = None,
    overwrite: bool,
    warn: Callable[[list[Finding]], None],
) -> ImportReport:
    """`warn` is told what the user should know before anything is written."""
    if year not in PLAUSIBLE_YEARS:
        raise refusal(f"{year} is not the year of a submission", "Give the year in which it is handed in.")
    folder = ReportFolder(root)
    files, projected, databases = _read_files(folder, paths, year, country, decimal)
    _check_databases(databases, edition)
    check_against_each_other(files)
    with only_writer(root):
        # A killed import may have left the submission aside.
        recover(root / f"data/{year}")
        is_alone = len(files) == 1 and year not in folder.years()
        # A new submission's folder appears only once it is complete.
        is_within = year in folder.years() and not databases and not projected
        changed_folder = f"data/{year}/imported" if is_within else f"data/{year}"
        # This comes before the reading, because it puts back what an interrupted import has left aside.
        change = FolderChange(root / changed_folder)
        recover(root / f"data/{year}/imported")
        summaries = _summaries(folder, files, year)
        earlier = None if year in folder.years() else folder.before(year)
        protection = Protection()
        if earlier:
            protection = protection_to_carry(Workspace(root), earlier, [summary.results for summary in summaries])
        changes, remaining = _plan(folder, files, summaries, year, protection.marked, overwrite=overwrite)
        projections = ProjectionImport(folder, year)
        if projected:
            projections.plan(projected, files, overwrite=overwrite)
        changes |= projections.changes
        guidebooks = [GuidebookImport(folder, year, name, records, edition) for name, records in databases]
        for guidebook in guidebooks:
            if not overwrite:
                guidebook.refuse_replacing()
            changes[stored_name(year)] = guidebook.content
        warn([finding for _, imported in files for finding in imported.misnamed])
        carried = []
        if earlier:
            carried = _carry_notes(folder, earlier, year, protection, changes)
            remaining += protection.findings(earlier, year)
        file_lines = carried + _file_lines(root, changes)
        written, removed = {}, set()
        for name, content in changes.items():
            if content is None:
                removed.add(name.removeprefix(f"{changed_folder}/"))
            else:
                written[name.removeprefix(f"{changed_folder}/")] = content
        change.prepare(written, removed)
        change.commit()
        reports = [summary.report(is_alone=is_alone) for summary in summaries]
        reports += [*projections.reports, *(guidebook.report() for guidebook in guidebooks)]
        lines, findings = [], []
        for report in reports:
            lines += report.lines
            findings += report.findings
    return ImportReport(lines + file_lines, findings + remaining)


def _carry_notes(folder: ReportFolder, earlier: int, year: int, protection: Protection, changes: _Changes) -> list[str]:
    """Into a submission that this import starts. Gives the lines that say what went with it, and what did not."""
    count, text = events_to_carry(folder, earlier)
    if notes := with_entries(text.encode(), protection.entries):
        changes[f"data/{year}/notes.toml"] = notes
    lines = [f"Events carried over from submission {earlier}: {count}"] if count else []
    lines += protection.lines(earlier)
    if has_other_notes(folder, earlier):
        lines.append(
            f"Not carried over: the other notes of submission {earlier}, such as texts and the reasons for keys"
        )
        if year == earlier + 1 and earlier == max(folder.years()):
            lines.append(f"  To keep them, delete data/{year}, run 'iir next', and import again with --replace")
        else:
            lines.append(f"  To keep them, copy them into data/{year}/notes.toml")
    return lines


def _file_lines(root: Path, changes: _Changes) -> list[str]:
    lines = []
    for name, content in changes.items():
        if content is None and name.endswith(".toml"):
            lines.append(f"Removed {name}: it spoke of the earlier projections")
        elif content is None:
            lines.append(f"Removed {name}: all its cells were replaced")
        elif not (root / name).exists():
            lines.append(f"Wrote {name}")
        elif (root / name).read_bytes() != content:
            lines.append(f"Updated {name}")
    return lines


def _read_files(
    folder: ReportFolder, paths: Sequence[Path], year: int, country: str | None, decimal: str | None
) -> tuple[list[ReadFile], list[ProjectionFile], list[_Database]]:
    vocabulary = replace(folder.vocabulary, decimal=decimal or folder.vocabulary.decimal)
    files, projected, databases = [], [], []
    problems = Problems()
    # Two wildcards may catch the same file.
    for path in {path.resolve(): path for path in paths}.values():
        with problems.at(Place(path.name)):
            if records := read_database(path, vocabulary.decimal):
                databases.append((path.name, records))
                continue
            imported = read_official(path, vocabulary, country or folder.settings.country, year)
            if isinstance(imported, ImportedProjections):
                projected.append((path, imported))
            else:
                files.append((path, imported))
    problems.raise_any()
    return files, projected, databases


def _check_databases(databases: list[_Database], edition: str | None) -> None:
    if len(databases) > 1:
        names = " and ".join(name for name, _ in databases)
        raise refusal(f"{names} are each a factor database of the guidebook", "A submission has one: import only that.")
    if edition is not None and not databases:
        raise refusal("--edition is for the guidebook's factor database, and no file is that", "Leave it out.")


def _summaries(folder: ReportFolder, files: list[ReadFile], year: int) -> list[Summary]:
    summaries, problems = [], Problems()
    for path, imported in files:
        with problems.at():
            summaries.append(Summary(path.name, imported, folder, year))
    if problems:
        raise ReportError(*once_each(problems.found))
    return summaries


def _plan(
    folder: ReportFolder,
    files: list[ReadFile],
    summaries: list[Summary],
    year: int,
    marked: set[Slot],
    *,
    overwrite: bool,
) -> tuple[_Changes, list[Finding]]:
    """Makes all changes in memory. The findings are the errors that earlier imports still have."""
    if not files:
        return {}, []
    tables = ImportedTables(folder, year)
    existing_notes = Notes()
    if year in folder.years():
        existing = folder.submission(year)
        existing_notes = existing.notes
        check_against_own_tables(files, existing.inputs, tables)
    notes = ImportedNotes(folder.root, folder.nomenclature, existing_notes)

    problems = Problems()
    for (path, imported), summary in zip(files, summaries, strict=True):
        with problems.at():
            target = tables.folder_for(re.sub(r"[^\w-]+", "-", path.stem).strip("-_") or "file")
            tally = Replacement(tables, imported, folder.nomenclature, marked).write_to(target)
            _refuse_misnamed_sheets(imported.misnamed, tally)
            if tally.earlier_files and not overwrite:
                raise needs_replace(path.name, tally)
            summary.cell_lines = cell_lines(tally, notes.add(target, imported.notes))
    if problems:
        raise ReportError(*once_each(problems.found))

    changes, remaining = tables.changes(), []
    if tables.has_earlier or len(files) > 1:
        old_problems, new_problems = tables.read_again(changes)
        _refuse_contradictions(new_problems)
        remaining = [remaining_error(problem) for problem in once_each(old_problems)]
    return {**changes, **notes.changes()}, remaining


def _refuse_misnamed_sheets(misnamed: list[Finding], tally: Tally) -> None:
    problems = Problems()
    for finding in misnamed:
        if years := tally.changed_years.intersection(finding.years):
            cause = f"{finding.message}, so it would overwrite the figures for {describe_years(years)}"
            problems.add(cause, finding.remedy, finding.place)
    problems.raise_any()


def _refuse_contradictions(problems: list[Problem]) -> None:
    explained = []
    for problem in once_each(problems):
        explained.append(replace(problem, cause=f"with this import, {problem.cause}"))
    if explained:
        raise ReportError(*explained)
