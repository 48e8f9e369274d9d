"""`iir next`: the newest submission carried over, with one more year open and its own statements removed."""

from dataclasses import dataclass, field
from pathlib import Path

import tomlkit

from generator.calc.anchors import newest_inventory_year
from generator.calc.workspace import Workspace
from generator.edit.carried_events import directions_in, write_directions
from generator.edit.lasting_protection import entries_to_keep, with_entries
from generator.edit.next_projections import record_projections
from generator.edit.next_tables import set_aside, with_year
from generator.model import limits
from generator.model.errors import Place, Problems
from generator.model.hiding import Hide
from generator.model.required_parts import lapsing_lines
from generator.read.data_files import DataFile, find_data_files
from generator.read.ledger import Reading
from generator.read.text import read_text
from generator.store.safe_write import FolderChange, files_in, only_writer

# How Excel and LibreOffice name the file that marks another as open.
_LOCK_PREFIXES = ("~$", ".~")


@dataclass(frozen=True)
class Started:
    submission: int
    year: int
    # How many series the new notes keep hidden.
    kept_hidden: int
    # How many review recommendations need a new answer.
    open_recommendations: int = 0
    # Whether the notes explain a missed commitment or level.
    explains_misses: bool = False
    events: int = 0
    # The submission in which the projections that it carries over were made; 0 without any.
    projections_of: int = 0
    # The files to which the team must add the year: workbooks, and CSV files whose years are not one run of columns.
    workbooks: list[str] = field(default_factory=list)
    other_tables: list[str] = field(default_factory=list)


def start_next(root: Path) -> Started:
    workspace = Workspace(root)
    with only_writer(root):
        results = workspace.results()
        old = results.submission.year
        new = old + 1
        year = newest_inventory_year(results.data_years or results.years, old) + 1
        to_hide = entries_to_keep(workspace)
        still_open = sum(row.state.is_open for row in workspace.folder.recommendations(old))
        started = Started(
            new,
            year,
            kept_hidden=len(to_hide),
            open_recommendations=still_open,
            explains_misses=bool(results.submission.notes.misses),
            events=len(results.submission.notes.events),
            projections_of=results.submission.projections.made_in,
        )
        files = _carried_files(workspace, old, started, to_hide)
        record_projections(files, results.submission.projections, old)
        change = FolderChange(root / "data" / str(new))
        change.prepare(files, set())
        change.commit()
    return started


def _carried_files(workspace: Workspace, old: int, started: Started, to_hide: list[Hide]) -> dict[str, bytes]:
    """The files of the next submission. Those that still lack the new year are listed in `started`."""
    folder, directions = workspace.folder, directions_in(workspace, old)
    source = folder.root / "data" / str(old)
    files = {}
    for name, path in files_in(source).items():
        if not path.name.startswith(_LOCK_PREFIXES):
            files[name] = path.read_bytes()
    readings = folder.readings(old)
    main_notes = "notes.toml"
    for file in find_data_files(folder.root, source, Problems()):
        name = file.path.relative_to(source).as_posix()
        if file.kind == "notes":
            files[name] = _carried_notes(file, started.submission, directions)
            if "/" not in name:
                main_notes = name
        else:
            _carry_tables(files, name, file, [one for one in readings if one.place.file == file.name], started)
    files[main_notes] = f"last_year = {started.year}\n".encode() + with_entries(files.get(main_notes, b""), to_hide)
    return files


def _carry_tables(files: dict[str, bytes], name: str, file: DataFile, found: list[Reading], started: Started) -> None:
    printed = [table for table in found if table.kind == "printed"]
    others = [table for table in found if table.kind not in ("", "printed")]
    if printed and not others and (file.kind == "printed" or len(printed) == len(found)):
        del files[name]
        return
    if printed:
        set_aside(files, name, printed)
    dated = [table for table in others if table.has_years]
    lacking = [table for table in dated if started.year not in (*table.years, *table.year_columns)]
    in_one_row = {table.place: table for table in lacking if table.year_columns}
    carried = f"data/{started.submission}/{name}"
    if any(table.place.sheet for table in others):
        # Adding a column to a workbook would drop the results of its formulas.
        if lacking:
            started.workbooks.append(carried)
        return
    if in_one_row:
        files[name] = with_year(file, list(in_one_row.values()), started.year) or files[name]
    if any(not table.year_columns for table in lacking):
        started.other_tables.append(carried)


def _carried_notes(file: DataFile, submission: int, directions: dict[Place | None, str]) -> bytes:
    """Without what holds for one submission only."""
    notes = tomlkit.parse(read_text(file.path, file.name, limits.TEXT_FILE_BYTES))
    write_directions(notes, file.name, directions)
    for name in ("accept", "last_year"):
        notes.pop(name, None)
    for name in lapsing_lines(submission):
        notes.get("settled", {}).pop(name, None)
    for table in ("category", "part"):
        for facts in notes.get(table, {}).values():
            if "recalculation" in facts:
                facts["recalculation"] = ""
    return notes.as_string().encode()
