"""One year's sheet of Annex I, emptied and filled anew."""

from datetime import date
from fractions import Fraction

from openpyxl.cell import Cell
from openpyxl.worksheet.worksheet import Worksheet

from generator.calc.annex_activity import FUEL_UNIT, OTHER_ACTIVITY
from generator.calc.edition import Edition
from generator.export.annex_figures import AnnexFigures
from generator.model.cells import Cells, scale
from generator.model.errors import refusal
from generator.model.keys import KEY_NAMES
from generator.model.pollutants import POLLUTANTS
from generator.model.units import unit_ratio
from generator.read.official.annex import FOOTNOTE_MARK
from generator.read.official.annex_layout import AnnexLayout, cell_at
from generator.read.sheet import text_of

# A longer text with two colons is a sentence, and not "country: date: year".
_LONGEST_CORNER_TEXT = 39


class YearSheet:
    """`layout` is that of the template's sheet which `worksheet` is, or is a copy of."""

    def __init__(self, worksheet: Worksheet, layout: AnnexLayout, edition: Edition, year: int) -> None:
        self._worksheet = worksheet
        self._layout = layout
        self._edition = edition
        self._year = year
        self._year_index = edition.results.years.index(year)

    def fill(self, figures: AnnexFigures) -> None:
        self._clear()
        self._fill_head()
        for row, code, _ in self._layout.rows:
            self._fill_emissions(row, code, figures)
            self._fill_activity(row, code, figures)
            note = self._edition.notes.about(code).note
            if note:
                self._put(row, self._layout.notes_column, note)

    def _clear(self) -> None:
        """Everything beside the rows' names, and every stray number elsewhere on the sheet."""
        layout = self._layout
        first_column = min(column for column, _ in layout.pollutants.values())
        table_rows = {row for row, _, _ in layout.rows}
        for row, cells in layout.sheet.rows:
            for column, cell in enumerate(cells):
                if cell == "":
                    continue
                is_among_figures = row > layout.header_row and column >= first_column
                is_among_notes = row in table_rows and column == layout.notes_column
                is_old_note = is_among_notes and not FOOTNOTE_MARK.fullmatch(text_of(cell))
                if isinstance(cell, float) or is_among_figures or is_old_note:
                    self._put(row, column, None)

    def _fill_head(self) -> None:
        layout = self._layout
        country = self._edition.settings.country or layout.stated("country")
        today = f"{date.today():%d.%m.%Y}"
        stated: dict[str, str | int] = {"country": country, "date": today, "year": self._year, "version": "v1.0"}
        for name, (row, column, _) in layout.fields.items():
            self._put(row, column, stated[name])
        # The template repeats the three in the corner of the table.
        for row, cells in layout.sheet.rows:
            text = text_of(cell_at(cells, 0))
            if row < layout.header_row and text.count(":") == 2 and len(text) <= _LONGEST_CORNER_TEXT:
                self._put(row, 0, f"{country}: {today}: {self._year}")

    def _fill_emissions(self, row: int, code: str, figures: AnnexFigures) -> None:
        layout = self._layout
        for pollutant, (column, unit) in layout.pollutants.items():
            ratio = unit_ratio(POLLUTANTS[pollutant].unit, unit)
            if ratio is None:
                cause = f"the unit '{unit}' of {pollutant} is not a mass"
                raise refusal(cause, "Restore the official template's unit.", layout.sheet.place(layout.header_row))
            self._put(row, column, self._figure(figures.emissions.get((code, pollutant)), ratio))

    def _fill_activity(self, row: int, code: str, figures: AnnexFigures) -> None:
        for group, (column, unit) in self._layout.activities.items():
            ratio = Fraction(1) if group == OTHER_ACTIVITY else unit_ratio(FUEL_UNIT, unit or FUEL_UNIT)
            self._put(row, column, self._figure(figures.activity.get((code, group)), ratio))
        if code in figures.unit_texts:
            self._put(row, self._layout.unit_text_column, figures.unit_texts[code][self._year_index] or None)

    def _figure(self, cells: Cells | None, ratio: Fraction | None) -> str | float | None:
        """This year's notation key, or its number in the template's unit."""
        if cells is None or ratio is None:
            return None
        key = cells.key[self._year_index]
        if key:
            return str(KEY_NAMES[key])
        if cells.is_number[self._year_index]:
            return float(scale(cells.value[self._year_index], ratio))
        return None

    def _put(self, row: int, column: int | None, value: str | float | None) -> None:
        """Does nothing if the template lacks the column, or has merged the cell into another."""
        if column is None:
            return
        cell = self._worksheet.cell(row, column + 1)
        if not isinstance(cell, Cell):
            return
        cell.value = value
        cell.comment = None
        if isinstance(value, str):
            # Text stays text, even after a leading =.
            cell.data_type = "s"
        elif isinstance(value, float):
            # openpyxl would write 16 digits, and a float needs 17.
            cell.value = repr(value)
            cell.data_type = "n"
