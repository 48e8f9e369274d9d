"""Tells the kind of an official file from its content, and reads it."""

from collections.abc import Sequence
from pathlib import Path

from generator.model.categories import STATED_TOTAL
from generator.model.errors import Place, Problems, refusal
from generator.read.attributes import SERIES_TABLES, Vocabulary
from generator.read.data_files import FileKind
from generator.read.grid import read_sheets
from generator.read.merge import merge_blocks
from generator.read.official.annex import read_annex
from generator.read.official.annex_layout import find_layout
from generator.read.official.imported import Imported, row_code
from generator.read.official.webdab import is_webdab, read_webdab
from generator.read.series_table import read_blocks
from generator.read.sheet import Sheet, text_of
from generator.read.table import find_header, read_tables


def read_official(path: Path, vocabulary: Vocabulary, country: str) -> Imported:
    sheets = read_sheets(path, path.name)
    imported = _read_by_content(sheets, vocabulary, country)
    if imported is None:
        raise refusal(
            "this is no Annex I workbook, WebDab export or emissions table",
            "An emissions table has the columns category, pollutant and unit, and the years or year and value.",
            Place(path.name),
        )
    if not imported.panel.years or not imported.panel.cells.is_given.any():
        raise refusal("the file has no figures for any year", "Check the file.", Place(path.name))
    return imported


def _read_by_content(sheets: Sequence[Sheet], vocabulary: Vocabulary, country: str) -> Imported | None:
    """None if the file is of no known kind."""
    nomenclature = vocabulary.nomenclature
    layouts = []
    for sheet in sheets:
        if layout := find_layout(sheet, nomenclature):
            layouts.append(layout)
    if layouts:
        return read_annex(sheets, layouts, nomenclature, country, vocabulary.decimal)

    visible = [sheet for sheet in sheets if not sheet.hidden]
    for sheet in visible:
        if find_header(sheet, ("category", "pollutant", "value")) is not None:
            return _read_plain(sheets, vocabulary)
    for sheet in visible:
        if is_webdab(sheet):
            imported = read_webdab(sheet, nomenclature, country, vocabulary.decimal)
            imported.skipped += [f"the sheet {other.name}" for other in sheets if other is not sheet and other.rows]
            return imported
    return None


def _read_plain(sheets: Sequence[Sheet], vocabulary: Vocabulary) -> Imported:
    """A table like emissions.csv, in which the national total may have its official label."""
    problems, blocks, skipped = Problems(), [], []
    for table in read_tables(sheets, SERIES_TABLES[FileKind.EMISSIONS].layout, vocabulary.decimal):
        column = table.columns["category"]
        for _, cells in table.rows:
            if row_code(text_of(cells[column]), vocabulary.nomenclature) == STATED_TOTAL:
                cells[column] = STATED_TOTAL
        blocks += read_blocks(table, FileKind.EMISSIONS, vocabulary, problems)
        skipped += [f"{finding.place}: {finding.message}" for finding in table.findings]
    panel = merge_blocks(blocks, problems)
    problems.raise_any()
    return Imported("emissions table", panel, {}, skipped)
