"""Fills a copy of the user's Annex I workbook: its formatting stays, and none of its figures."""

import copy
import io
import warnings
from datetime import date
from fractions import Fraction
from pathlib import Path

import openpyxl
from openpyxl.cell import Cell
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from generator.calc.edition import Edition
from generator.export.annex_figures import OTHER_ACTIVITY, AnnexFigures, annex_figures
from generator.model import limits
from generator.model.cells import Cells, scale
from generator.model.errors import Place, refusal
from generator.model.keys import KEY_NAMES, Mark
from generator.model.pollutants import POLLUTANTS
from generator.model.units import unit_ratio
from generator.read.official.annex import FOOTNOTE_MARK
from generator.read.official.annex_layout import AnnexLayout, cell_at, find_layout
from generator.read.official.imported import other_nomenclature
from generator.read.sheet import text_of
from generator.read.text import read_bytes
from generator.read.workbook import read_workbook
from generator.site.content import Progress


def fill_annex(edition: Edition, template: Path, messages: list[object], progress: Progress) -> bytes:
    results = edition.results
    if results.by_sector:
        raise refusal(
            "this submission is held by GNFR sector, but Annex I needs categories", "Choose another submission."
        )
    data = read_bytes(template, template.name, limits.FILE_BYTES)
    sheets = read_workbook(data, template.name)
    layouts = [layout for sheet in sheets if (layout := find_layout(sheet, edition.nomenclature))]
    usable = [layout for layout in layouts if layout.is_current and layout.rows]
    if not usable:
        if layouts and not layouts[0].is_current:
            raise other_nomenclature(layouts[0].nomenclature_name, layouts[0].sheet.place())
        raise refusal(
            "this is no Annex I workbook", "Use the official template or last year's file.", Place(template.name)
        )
    progress("Opening the template", 0, 1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # Formulas become their results: they would show old figures, or none, until Excel had opened the file.
        workbook = openpyxl.load_workbook(io.BytesIO(data), data_only=True, keep_links=False, rich_text=True)

    model = max(usable, key=lambda layout: (not layout.sheet.hidden, layout.year or 0))
    existing = {layout.year: layout for layout in usable if not layout.sheet.hidden}
    chosen = {year: existing.get(year, model) for year in results.data_years}
    targets: dict[int, Worksheet] = {year: workbook[str(layout.sheet.name)] for year, layout in chosen.items()}
    targets |= {year: _copy(workbook, targets[year]) for year in chosen if year not in existing}
    for sheet in sheets:
        worksheet: Worksheet = workbook[str(sheet.name)]
        is_annex = any(layout.sheet is sheet for layout in layouts)
        has_numbers = any(isinstance(cell, float) for _, cells in sheet.rows for cell in cells)
        if worksheet not in targets.values() and (is_annex or has_numbers):
            workbook.remove(worksheet)
            messages += [
                f"The sheet '{sheet.name}' is left out: it has figures that are not of this submission."
            ] * has_numbers

    figures = annex_figures(results)
    for done, (year, worksheet) in enumerate(targets.items(), 1):
        _clear(worksheet, chosen[year])
        _fill_head(worksheet, chosen[year], edition, year)
        _fill_rows(worksheet, chosen[year], edition, figures, results.years.index(year))
        progress("Filling the sheets", done, len(targets))
    _order(workbook, targets, newest_first=len(existing) > 1 and next(iter(existing)) == model.year)
    messages += [*figures.messages, *_cautions(edition, figures, model)]
    written = io.BytesIO()
    workbook.save(written)
    return written.getvalue()


def _copy(workbook: Workbook, original: Worksheet) -> Worksheet:
    duplicate = workbook.copy_worksheet(original)
    # openpyxl leaves these out of a copy.
    for name in ("views", "conditional_formatting", "data_validations", "HeaderFooter", "protection"):
        setattr(duplicate, name, copy.deepcopy(getattr(original, name)))
    if original.print_area:
        duplicate.print_area = [area.split("!")[-1] for area in str(original.print_area).split(",")]
    duplicate.print_title_rows, duplicate.print_title_cols = original.print_title_rows, original.print_title_cols
    return duplicate


def _order(workbook: Workbook, targets: dict[int, Worksheet], *, newest_first: bool) -> None:
    for year, worksheet in targets.items():
        worksheet.title = f"~{year}"
    for year in sorted(targets, reverse=newest_first):
        worksheet = targets[year]
        worksheet.title, worksheet.sheet_state, worksheet.sheet_view.tabSelected = str(year), "visible", False
        workbook.move_sheet(worksheet, len(workbook.worksheets) - 1 - workbook.index(worksheet))
    workbook.active = targets[max(targets)]
    workbook.views[0].firstSheet = 0


def _put(worksheet: Worksheet, row: int, column: int | None, value: str | float | None) -> None:
    cell = worksheet.cell(row, column + 1) if column is not None else None
    if isinstance(cell, Cell):
        cell.value, cell.comment = value, None
        if isinstance(value, str):
            # Text stays text, even after a leading =.
            cell.data_type = "s"
        elif isinstance(value, float):
            # openpyxl would write 16 digits, and a float needs 17.
            cell.value = repr(value)
            cell.data_type = "n"


def _clear(worksheet: Worksheet, layout: AnnexLayout) -> None:
    """Everything beside the rows' names, and every stray number elsewhere on the sheet."""
    first = min(column for column, _ in layout.pollutants.values())
    table_rows = {number for number, _, _ in layout.rows}
    for number, cells in layout.sheet.rows:
        for column, cell in enumerate(cells):
            is_note = (
                number in table_rows and column == layout.notes_column and not FOOTNOTE_MARK.fullmatch(text_of(cell))
            )
            if cell != "" and (isinstance(cell, float) or is_note or (number > layout.header_row and column >= first)):
                _put(worksheet, number, column, None)


def _fill_head(worksheet: Worksheet, layout: AnnexLayout, edition: Edition, year: int) -> None:
    country, today = edition.settings.country or layout.stated("country"), f"{date.today():%d.%m.%Y}"
    stated: dict[str, str | int] = {"country": country, "date": today, "year": year, "version": "v1.0"}
    for name, (row, column, _) in layout.fields.items():
        _put(worksheet, row, column, stated[name])
    # The template repeats the three in the corner of the table.
    for number, cells in layout.sheet.rows:
        if number < layout.header_row and text_of(cell_at(cells, 0)).count(":") == 2 and len(text_of(cells[0])) < 40:
            _put(worksheet, number, 0, f"{country}: {today}: {year}")


def _figure(cells: Cells | None, column: int, ratio: Fraction | None) -> str | float | None:
    if cells is None or ratio is None:
        return None
    return KEY_NAMES[cells.key[column]] or (
        float(scale(cells.value[column], ratio)) if cells.is_number[column] else None
    )


def _fill_rows(worksheet: Worksheet, layout: AnnexLayout, edition: Edition, figures: AnnexFigures, at: int) -> None:
    for number, code, _ in layout.rows:
        for pollutant, (column, unit) in layout.pollutants.items():
            ratio = unit_ratio(POLLUTANTS[pollutant].unit, unit)
            if ratio is None:
                cause = f"the unit '{unit}' of {pollutant} is not a mass"
                raise refusal(cause, "Restore the official template's unit.", layout.sheet.place(layout.header_row))
            _put(worksheet, number, column, _figure(figures.emissions.get((code, pollutant)), at, ratio))
        for group, (column, unit) in layout.activities.items():
            ratio = Fraction(1) if group == OTHER_ACTIVITY else unit_ratio("TJ", unit or "TJ")
            _put(worksheet, number, column, _figure(figures.activity.get((code, group)), at, ratio))
        if code in figures.unit_texts:
            _put(worksheet, number, layout.unit_text_column, figures.unit_texts[code][at] or None)
        if note := edition.notes.about(code).note:
            _put(worksheet, number, layout.notes_column, note)


def _cautions(edition: Edition, figures: AnnexFigures, model: AnnexLayout) -> list[str]:
    results, rows = edition.results, {code for _, code, _ in model.rows}
    homeless = [
        edition.nomenclature[c].label for c in results.categories if edition.nomenclature[c].nfr_row not in rows
    ]
    cautions = {
        "The submission covers only some categories: the row NATIONAL TOTAL is just their sum.": not results.national,
        "Some figures rest on illustrative values.": bool((results.panel.cells.marks & Mark.ILLUSTRATIVE).any()),
        "The compliance totals are left empty, because none were imported.": not any(
            row.startswith("COMPLIANCE") for row, _ in figures.emissions
        ),
        f"The template has no row for {', '.join(homeless)}.": bool(homeless),
        "The template lacks a column for some pollutants.": not model.pollutants.keys() >= set(results.pollutants),
    }
    return [text for text, applies in cautions.items() if applies]
