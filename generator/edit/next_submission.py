"""`iir next`: the newest submission carried over, with one more year open and its own statements removed."""

from dataclasses import dataclass
from pathlib import Path

import tomlkit

from generator.calc.workspace import Workspace
from generator.model import limits
from generator.model.errors import Problems
from generator.read.attributes import SERIES_TABLES
from generator.read.data_files import DataFile, find_data_files
from generator.read.grid import read_sheets
from generator.read.table import find_header, year_of
from generator.read.text import read_text
from generator.store.data_tables import csv_bytes
from generator.store.safe_write import FolderChange, files_in, only_writer


@dataclass(frozen=True)
class Started:
    submission: int
    year: int
    # Adding a column to a workbook would drop the results of its formulas.
    workbooks: list[str]


def start_next(root: Path) -> Started:
    workspace = Workspace(root)
    with only_writer(root):
        results = workspace.results()
        old, year = results.submission.year, max(results.data_years, default=results.years[-1]) + 1
        source = root / "data" / str(old)
        files = {
            name: path.read_bytes() for name, path in files_in(source).items() if not path.name.startswith(("~$", ".~"))
        }
        workbooks, own_notes = [], "notes.toml"
        for file in find_data_files(root, source, Problems()):
            name = file.path.relative_to(source).as_posix()
            if file.kind == "printed":
                del files[name]
            elif file.kind == "notes":
                files[name] = _carried_notes(file)
                own_notes = name if "/" not in name else own_notes
            elif file.kind in SERIES_TABLES and file.path.suffix.lower() == ".xlsx":
                workbooks.append(f"data/{old + 1}/{name}")
            elif file.kind in SERIES_TABLES:
                files[name] = _with_year(file, year) or files[name]
        files[own_notes] = f"last_year = {year}\n".encode() + files.get(own_notes, b"")
        change = FolderChange(root / "data" / str(old + 1))
        change.prepare(files, set())
        change.commit()
    return Started(old + 1, year, workbooks)


def _carried_notes(file: DataFile) -> bytes:
    notes = tomlkit.parse(read_text(file.path, file.name, limits.TEXT_FILE_BYTES))
    for name in ("accept", "last_year"):
        notes.pop(name, None)
    for table in ("category", "part"):
        for facts in notes.get(table, {}).values():
            if "recalculation" in facts:
                facts["recalculation"] = ""
    return notes.as_string().encode()


def _with_year(file: DataFile, year: int) -> bytes | None:
    """The table with an empty column after its last year; None if it has no years as columns, or that one."""
    sheet = read_sheets(file.path, file.name)[0]
    start = find_header(sheet, SERIES_TABLES[file.kind][1].required) or 0
    header = sheet.rows[start][1]
    years = {found: column for column, cell in enumerate(header) if (found := year_of(cell))}
    if not years or year in years or not sheet.delimiter:
        return None
    newest = years[max(years)]
    column = newest + 1 if newest == max(years.values()) else newest
    rows: list[list[object]] = []
    for position, (number, cells) in enumerate(sheet.rows):
        rows += [[]] * (number - 1 - len(rows))
        reaches = position >= start and len(cells) >= column
        rows.append([*cells[:column], year if cells == header else "", *cells[column:]] if reaches else [*cells])
    return csv_bytes(rows, sheet.delimiter)
