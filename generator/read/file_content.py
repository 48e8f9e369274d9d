"""What one data file holds, before it is merged with the other files of its submission."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace

from generator.model.errors import Place, Problem, Problems, ReportError
from generator.model.findings import Finding
from generator.model.reviews import Recommendation
from generator.model.series import fold
from generator.model.submission import Footer, PrintedFigure
from generator.model.total_names import may_be_a_total
from generator.read.attributes import SERIES_TABLES, Vocabulary
from generator.read.data_files import DataFile, FileKind
from generator.read.derived_rows import derived_rows
from generator.read.footers import split_footers
from generator.read.grid import read_sheets
from generator.read.headings import find_header
from generator.read.ledger import Reading
from generator.read.own.kinds import BY_FILE_NAME, BY_MAPPING
from generator.read.own.mapping import IGNORE, RESULTS, Entry, Mapping, Statement, how_to_say
from generator.read.own.projected import PROJECTIONS
from generator.read.own.reading import OwnFile
from generator.read.own.recognition import layout_of
from generator.read.own.results import EmissionTable
from generator.read.own.words import kinds_named, read_heading
from generator.read.passed_over import unread_sheet
from generator.read.projections.assembly import ProjectedContent
from generator.read.projections.selection import has_scenario_heading
from generator.read.reviews.sheets import may_hold_reviews, take_reviews
from generator.read.saved_results import summed_rows
from generator.read.series_table import Block, read_blocks
from generator.read.sheet import Sheet, text_of
from generator.read.side_tables import Uncertainty, read_printed, read_uncertainties
from generator.read.table import Table, heading_of, read_tables
from generator.read.toml_file import TomlFile, read_toml


@dataclass
class FileContent:
    """It keeps its problems, so that they are reported again without reading the file again."""

    blocks: list[Block] = field(default_factory=list)
    footers: list[Footer] = field(default_factory=list)
    printed: list[PrintedFigure] = field(default_factory=list)
    uncertainties: list[Uncertainty] = field(default_factory=list)
    notes: list[TomlFile] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    # Their rows are not among the blocks.
    possible_results: list[EmissionTable] = field(default_factory=list)
    # The blocks of each table whose kind was told, not stated.
    recognised: list[tuple[Place, list[Block]]] = field(default_factory=list)
    used_statements: list[Statement] = field(default_factory=list)
    recommendations: list[Recommendation] = field(default_factory=list)
    projected: ProjectedContent = field(default_factory=ProjectedContent)

    def extend(self, other: "FileContent") -> None:
        for attribute in fields(self):
            getattr(self, attribute.name).extend(getattr(other, attribute.name))


def read_content(file: DataFile, vocabulary: Vocabulary, entries: Sequence[Entry] = ()) -> FileContent:
    """As much as can be read: bad input is not raised, but kept. `entries` are those of tables.toml for this file."""
    content, problems = FileContent(), Problems()
    whole_file = [entry for entry in entries if entry.said.sheet is None and entry.said.number is None]
    with problems.at():
        if file.kind == FileKind.NOTES:
            content.notes.append(read_toml(file.path, file.name))
        elif file.kind == FileKind.PROJECTIONS_RECORD:
            content.projected.records.append(read_toml(file.path, file.name))
        elif _is_ignored(whole_file, entries):
            content.used_statements += [(entry.place, "") for entry in whole_file]
            content.readings.append(Reading(place=Place(file.name), reason="tables.toml says so"))
        else:
            _add_tables(content, file, vocabulary, entries, problems)
    content.problems += _once_for_a_row(problems.found)
    return content


def _is_ignored(whole_file: Sequence[Entry], entries: Sequence[Entry]) -> bool:
    """Such a file is not even opened, so it may have a password."""
    is_named = any(entry.said.file for entry in whole_file)
    has_exceptions = any(entry.said.kind not in (None, IGNORE) for entry in entries)
    return is_named and not has_exceptions and Mapping(whole_file, set()).kind == IGNORE


def _add_tables(
    content: FileContent, file: DataFile, vocabulary: Vocabulary, entries: Sequence[Entry], problems: Problems
) -> None:
    """A file that has a table's name and its columns is read as that table alone, whatever else it holds."""
    sheets = read_sheets(file.path, file.name)
    if may_hold_reviews(file):
        sheets = _without_reviews(content, sheets, vocabulary, entries, problems)
        if not sheets:
            return
    if file.kind is None or any(entry.covers_sheet(sheet) for entry in entries for sheet in sheets):
        _add_own_tables(content, file, sheets, vocabulary, entries, problems)
        return
    if file.kind == FileKind.EMISSIONS and _has_projections(file, _headed(sheets, file.kind), vocabulary):
        headed = _headed(sheets, file.kind)
        _add_own_tables(content, file, headed, vocabulary, entries, problems)
        others = [sheet for sheet in sheets if sheet.rows and sheet not in headed]
        for sheet in others:
            content.findings.append(_with_way_out(unread_sheet(sheet, headed, layout_of(file.kind)), file))
        content.readings += _unread(others, file.kind)
        return
    try:
        tables = read_tables(sheets, layout_of(file.kind), vocabulary.decimal)
    except ReportError:
        own = _add_own_tables(content, file, sheets, vocabulary, entries, problems)
        if not own.found and not problems:
            raise
        return
    if any(_is_of_another_form(table, file.kind) for table in tables):
        _add_own_tables(content, file, sheets, vocabulary, entries, problems)
        return
    for table in tables:
        table.findings[:] = [_with_way_out(finding, file) for finding in table.findings]
        reading = _plain_reading(table, file.kind)
        content.readings.append(reading)
        _add_table(content, table, reading, vocabulary, problems)
        if file.kind in SERIES_TABLES:
            figure_columns = {*table.years.values(), table.columns.get("value", -1)}
            content.findings += summed_rows(table.sheet, table.rows, figure_columns)
            content.findings += derived_rows([table])
    read = {table.sheet.name for table in tables}
    content.readings += _unread([sheet for sheet in sheets if sheet.rows and sheet.name not in read], file.kind)


def _unread(sheets: Sequence[Sheet], kind: FileKind) -> list[Reading]:
    readings = []
    for sheet in sheets:
        reason = "it is hidden" if sheet.hidden else f"it lacks the columns of {kind}"
        readings.append(Reading(place=sheet.place(), reason=reason))
    return readings


def _headed(sheets: Sequence[Sheet], kind: FileKind) -> Sequence[Sheet]:
    """Beside a sheet with the table's header, the others are the team's workings, with scenarios or without."""
    required = layout_of(kind).required
    return [sheet for sheet in sheets if not sheet.hidden and find_header(sheet, required) is not None] or sheets


def _has_projections(file: DataFile, sheets: Sequence[Sheet], vocabulary: Vocabulary) -> bool:
    """Without any, a column 'scenario' stays unread."""
    with_column = [sheet for sheet in sheets if has_scenario_heading(sheet)]
    if not with_column:
        return False
    trial = OwnFile(vocabulary, (), Problems(), file.projected_in)
    trial.read(with_column)
    return bool(trial.projected.rows or trial.projected.problems)


def _without_reviews(
    content: FileContent, sheets: list[Sheet], vocabulary: Vocabulary, entries: Sequence[Entry], problems: Problems
) -> list[Sheet]:
    """Adds the review recommendations, and gives the other sheets."""
    taken = take_reviews(sheets, vocabulary.nomenclature, entries, problems)
    content.recommendations += taken.recommendations
    content.findings += taken.findings
    content.readings += taken.readings
    content.used_statements += taken.used
    return taken.others


def _is_of_another_form(table: Table, kind: FileKind) -> bool:
    """Whether it makes no sense as one plain table, which passes over a column such as 'Pollutant' or 'Fuel'."""
    if "category" in table.columns:
        # The header of a second table.
        codes = {cells[table.columns["category"]] for _, cells in table.rows}
        if "category" in map(heading_of, codes):
            return True
    _, headings = table.header
    read = {*table.columns.values(), *table.years.values()}
    if len(read) == len(headings):
        return False
    unread = [read_heading(text_of(cell)).label for at, cell in enumerate(headings) if at not in table.columns.values()]
    # A sheet of factors has all the columns of activity.
    if "pollutant" in unread and kind == FileKind.ACTIVITY:
        return bool(kinds_named(table.sheet.name or "")[0] & {"factors", "emissions"})
    has_unread = any(text_of(cell)[:1] not in ("", "#") for at, cell in enumerate(headings) if at not in read)
    # An imported row may have the name of an own one.
    may_tell_apart = "source" in unread or (has_unread and "imported" not in table.columns)
    return may_tell_apart and kind in SERIES_TABLES and _repeats_a_figure(table)


def _repeats_a_figure(table: Table) -> bool:
    naming = [
        table.columns[name] for name in ("category", "source", "pollutant", "name", "year") if name in table.columns
    ]
    figures = [*table.years.values(), *(at for name, at in table.columns.items() if name == "value")]
    seen: set[tuple[object, ...]] = set()
    for _, cells in table.rows:
        names = [fold(text_of(cells[at])) for at in naming]
        given = {(at, *names) for at in figures if text_of(cells[at])}
        if given & seen and not any(map(may_be_a_total, names)):
            return True
        seen |= given
    return False


def _with_way_out(finding: Finding, file: DataFile) -> Finding:
    """A sheet 'EF' or a column 'Fuel' is read as soon as the team asks for it."""
    column = re.match(r"the column '(.*)' is not read", finding.message)
    is_known_column = column is not None and read_heading(column[1]).label
    is_known_sheet = finding.message.startswith("the sheet is not read") and finding.place is not None
    if is_known_sheet and finding.place:
        is_known_sheet = bool(kinds_named(finding.place.sheet or "")[0])
    if not is_known_column and not is_known_sheet:
        return finding
    entry = how_to_say(Place(file.name), None)
    return replace(finding, remedy=f"{finding.remedy} To have all that is recognised in this file read, write {entry}")


def _add_own_tables(
    content: FileContent,
    file: DataFile,
    sheets: Sequence[Sheet],
    vocabulary: Vocabulary,
    entries: Sequence[Entry],
    problems: Problems,
) -> OwnFile:
    own = OwnFile(vocabulary, entries, problems, file.projected_in)
    own.read(sheets)
    content.projected.extend(own.projected)
    content.findings += own.findings
    content.readings += own.readings
    content.used_statements += own.used
    is_all_emissions = file.kind == FileKind.EMISSIONS and {one.verdict.kind for one in own.found} == {"emissions"}
    for reading in own.readings:
        if reading.kind == PROJECTIONS:
            continue
        read = FileContent()
        for found in own.found:
            if found.reading is reading:
                _add_table(read, found.table, reading, vocabulary, problems)
        is_stated = reading.reason == BY_MAPPING or is_all_emissions
        if reading.kind == RESULTS or (reading.kind == "emissions" and not is_stated):
            read.possible_results.append(EmissionTable(reading, read.blocks, read.footers))
            read.blocks, read.footers = [], []
        elif reading.kind:
            read.recognised.append((reading.place, read.blocks))
        content.extend(read)
    return own


def _add_table(
    content: FileContent, table: Table, reading: Reading, vocabulary: Vocabulary, problems: Problems
) -> None:
    if reading.kind == FileKind.PRINTED:
        printed = read_printed(table, vocabulary, problems)
        content.printed += printed
        reading.series += len({figure.series for figure in printed})
        reading.years.update(figure.year for figure in printed if figure.year)
    elif reading.kind == FileKind.UNCERTAINTY:
        content.uncertainties += read_uncertainties(table, vocabulary, problems)
        reading.series += len(table.rows)
    else:
        file_kind = FileKind.EMISSIONS if reading.kind == RESULTS else FileKind(reading.kind)
        kind, layout = SERIES_TABLES[file_kind]
        table, footers = split_footers(table, kind, layout, vocabulary.nomenclature, problems)
        blocks = read_blocks(table, file_kind, vocabulary, problems)
        content.footers += footers
        content.blocks += blocks
        reading.series += len({series.id for block in blocks for series in block.series})
        reading.years.update(year for block in blocks for year in block.years)
    content.findings += table.findings


def _plain_reading(table: Table, kind: str) -> Reading:
    number, headings = table.header
    reading = Reading(place=table.sheet.place(number), kind=kind, reason=BY_FILE_NAME, year_columns=table.years)
    reading.has_years = bool(table.years) or "year" in table.columns
    if table.rows:
        reading.rows = table.rows[0][0], table.rows[-1][0]
    names = {index: name for name, index in table.columns.items()}
    of_years = set(table.years.values())
    for index, text in enumerate(map(text_of, headings)):
        if text and index not in of_years:
            reading.columns.append((text, names.get(index, "set aside" if text.startswith("#") else "not read")))
    return reading


def _once_for_a_row(problems: Sequence[Problem]) -> list[Problem]:
    """A wrong label is met again under each pollutant of its row."""
    by_row: dict[Problem, list[Problem]] = {}
    for problem in problems:
        is_figure = problem.place is None or problem.cause.startswith(("'", "the cell", "the number"))
        row = problem if is_figure or not problem.place else replace(problem, place=problem.place._replace(column=None))
        by_row.setdefault(row, []).append(problem)
    return [alike[0] if len(alike) == 1 else row for row, alike in by_row.items()]
