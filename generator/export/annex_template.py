"""The user's Annex I workbook as a template: which of its sheets serve for which year, and which must go."""

import copy
import io
import warnings
from collections.abc import Sequence
from pathlib import Path

import openpyxl
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from generator.model import limits
from generator.model.categories import Nomenclature
from generator.model.errors import Place, refusal
from generator.read.official.annex_layout import AnnexLayout, find_layout
from generator.read.official.imported import other_nomenclature
from generator.read.sheet import Sheet
from generator.read.text import read_bytes
from generator.read.workbook import read_workbook


class AnnexTemplate:
    """It is read twice: quickly to find its layout, and by openpyxl to be written with its formatting."""

    def __init__(self, path: Path, nomenclature: Nomenclature) -> None:
        self._data = read_bytes(path, path.name, limits.FILE_BYTES)
        self._sheets = read_workbook(self._data, path.name)
        self._layouts: list[AnnexLayout] = []
        for sheet in self._sheets:
            layout = find_layout(sheet, nomenclature)
            if layout:
                self._layouts.append(layout)
        usable = _usable(self._layouts, path.name)
        # The latest visible sheet. It is copied for the years that have none of their own.
        self.model = max(usable, key=lambda layout: (not layout.sheet.hidden, layout.year or 0))
        self._by_year = {layout.year: layout for layout in usable if not layout.sheet.hidden}

    def layout_for(self, year: int) -> AnnexLayout:
        return self._by_year.get(year, self.model)

    def open(self) -> Workbook:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # Formulas become their results: they would show old figures, or none, until Excel had opened the file.
            return openpyxl.load_workbook(io.BytesIO(self._data), data_only=True, keep_links=False, rich_text=True)

    def sheets_for(self, workbook: Workbook, years: Sequence[int]) -> dict[int, Worksheet]:
        """Each year's own sheet, or a new copy of the model."""
        sheets = {}
        for year in years:
            worksheet: Worksheet = workbook[str(self.layout_for(year).sheet.name)]
            if year not in self._by_year:
                worksheet = _copy(workbook, worksheet)
            sheets[year] = worksheet
        return sheets

    def remove_other_figures(self, workbook: Workbook, kept: dict[int, Worksheet]) -> list[str]:
        """Only sheets of text, such as a cover, stay beside the years. Returns what the user should know."""
        messages = []
        for sheet in self._sheets:
            worksheet: Worksheet = workbook[str(sheet.name)]
            if worksheet in kept.values():
                continue
            if _has_numbers(sheet):
                workbook.remove(worksheet)
                messages.append(
                    f"The sheet '{sheet.name}' is left out: it has figures that are not of this submission."
                )
            elif any(layout.sheet is sheet for layout in self._layouts):
                workbook.remove(worksheet)
        return messages

    def arrange(self, workbook: Workbook, sheets: dict[int, Worksheet]) -> None:
        """Names the sheets by their years, puts them last in the template's direction, and opens the latest."""
        template_years = list(self._by_year)
        newest_first = len(template_years) > 1 and template_years[0] == self.model.year
        # Another sheet may still bear the name that one is to get.
        for year, worksheet in sheets.items():
            worksheet.title = f"~{year}"
        for year in sorted(sheets, reverse=newest_first):
            worksheet = sheets[year]
            worksheet.title = str(year)
            worksheet.sheet_state = "visible"
            worksheet.sheet_view.tabSelected = False
            workbook.move_sheet(worksheet, len(workbook.worksheets) - 1 - workbook.index(worksheet))
        workbook.active = sheets[max(sheets)]
        workbook.views[0].firstSheet = 0


def _usable(layouts: list[AnnexLayout], file_name: str) -> list[AnnexLayout]:
    """Those of the current nomenclature. Refuses a workbook that has none."""
    usable = [layout for layout in layouts if layout.is_current and layout.rows]
    if usable:
        return usable
    if layouts and not layouts[0].is_current:
        raise other_nomenclature(layouts[0].nomenclature_name, layouts[0].sheet.place())
    raise refusal("this is no Annex I workbook", "Use the official template or last year's file.", Place(file_name))


def _has_numbers(sheet: Sheet) -> bool:
    for _, cells in sheet.rows:
        for cell in cells:
            if isinstance(cell, float):
                return True
    return False


def _copy(workbook: Workbook, original: Worksheet) -> Worksheet:
    duplicate = workbook.copy_worksheet(original)
    # openpyxl leaves these out of a copy.
    for name in ("views", "conditional_formatting", "data_validations", "HeaderFooter", "protection"):
        setattr(duplicate, name, copy.deepcopy(getattr(original, name)))
    if original.print_area:
        duplicate.print_area = [area.split("!")[-1] for area in str(original.print_area).split(",")]
    duplicate.print_title_rows = original.print_title_rows
    duplicate.print_title_cols = original.print_title_cols
    return duplicate
