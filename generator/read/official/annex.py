"""An Annex I workbook: a sheet for each year."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from openpyxl.utils import get_column_letter

from generator.model.categories import Nomenclature, Role
from generator.model.errors import Place, Problems, ReportError, refusal
from generator.model.keys import Key
from generator.model.series import FUEL_GROUPS, UNSTATED_UNIT, Kind, Series, SeriesId, fold
from generator.model.units import find_unit, tidy_unit
from generator.read.numbers import decide_decimal, parse_cell
from generator.read.official.annex_layout import AnnexLayout, cell_at
from generator.read.official.imported import (
    Figure,
    Imported,
    emission_series,
    in_reporting_unit,
    other_nomenclature,
    panel_of,
)
from generator.read.sheet import Cell, Sheet, text_of
from generator.read.table import year_of

# The template's own pointers to its footnotes.
FOOTNOTE_MARK = re.compile(r"\([a-z]\)")
_NAME_AND_UNIT = re.compile(r"(.*?)\s*[\[(]([^\[\]()]{1,30})[\])]\.?")
_LONGEST_NAME = 50
_EXAMPLES = 3


def read_annex(
    sheets: Sequence[Sheet],
    layouts: Sequence[AnnexLayout],
    nomenclature: Nomenclature,
    country: str,
    decimal: str | None,
) -> Imported:
    reader = _AnnexReader(nomenclature)
    chosen = reader.choose_sheets(sheets, layouts, country)
    sign = _decimal_sign(list(chosen.values()), decimal)
    for year, layout in sorted(chosen.items()):
        reader.read_sheet(layout, year, sign)
    reader.problems.raise_any()
    return reader.result()


def _place(layout: AnnexLayout, row: int, column: int) -> Place:
    return layout.sheet.place(row, get_column_letter(column + 1))


def _has_figures(layout: AnnexLayout) -> bool:
    return any(cell_at(cells, column) for _, _, cells in layout.rows for column, _ in layout.pollutants.values())


def _decimal_sign(layouts: Sequence[AnnexLayout], assumed: str | None) -> str:
    texts = [
        (cell, layout, number, column)
        for layout in layouts
        for number, _, cells in layout.rows
        for column, _ in (*layout.pollutants.values(), *layout.activities.values())
        if isinstance(cell := cell_at(cells, column), str) and len(cell) > 2
    ]
    return decide_decimal([entry[0] for entry in texts], lambda at: _place(*texts[at][1:]), assumed)


class _AnnexReader:
    def __init__(self, nomenclature: Nomenclature) -> None:
        self._nomenclature = nomenclature
        self.problems = Problems()
        self._emissions: dict[tuple[str, str], dict[int, Figure]] = {}
        self._fuels: dict[tuple[str, str, str], dict[int, Figure]] = {}
        self._other: dict[str, dict[int, tuple[Figure, str]]] = {}
        self._notes: dict[str, dict[str, None]] = {}
        self._skipped: dict[str, list[str]] = {}

    def _skip(self, what: str, example: object) -> None:
        self._skipped.setdefault(what, []).append(str(example))

    def choose_sheets(
        self, sheets: Sequence[Sheet], layouts: Sequence[AnnexLayout], country: str
    ) -> dict[int, AnnexLayout]:
        chosen: dict[int, AnnexLayout] = {}
        for sheet in sheets:
            layout = next((layout for layout in layouts if layout.sheet is sheet), None)
            if layout and not sheet.hidden and not layout.is_current:
                raise other_nomenclature(layout.nomenclature_name, sheet.place())
            if not sheet.hidden and year_of(sheet.name or "") and sheet.rows and not (layout and layout.rows):
                remedy = "Restore the pollutants' headings and the categories' codes, or hide the sheet."
                self.problems.add(
                    "the sheet is named after a year, but no table of Annex I is found on it", remedy, sheet.place()
                )
                continue
            if sheet.hidden or layout is None or not _has_figures(layout):
                self._skip("hidden sheets" if sheet.hidden else "sheets without figures of Annex I", sheet.name)
                continue
            with self.problems.at(sheet.place(layout.fields.get("year", (None,))[0])):
                year = _year(layout, chosen)
                chosen[year] = layout
                if year_of(sheet.name or "") not in (None, year):
                    self._skip(
                        "sheet names that differ from the year on the sheet, which counts", f"{sheet.name} is {year}"
                    )
            stated = layout.stated("country").upper()
            if country and re.fullmatch("[A-Z]{2,3}", stated) and country[:2] != stated[:2]:
                raise refusal(
                    f"the workbook is that of {stated}, not of {country}",
                    f"Check the file, or import it anyway with --country {stated}.",
                    sheet.place(layout.fields["country"][0]),
                )
        if not chosen and not self.problems:
            raise refusal("the workbook has no figures", "Choose a filled Annex I workbook.", Place(sheets[0].file))
        return chosen

    def read_sheet(self, layout: AnnexLayout, year: int, decimal: str) -> None:
        seen: dict[str, int] = {}
        for number, code, cells in layout.rows:
            if seen.setdefault(code, number) != number:
                cause = f"the category is given twice: it is also in row {seen[code]}"
                self.problems.add(cause, "Remove one of the rows.", layout.sheet.place(number))
                continue
            self._read_emissions(layout, number, code, cells, year, decimal)
            self._read_activity(layout, number, code, cells, year, decimal)
            note = text_of(cell_at(cells, layout.notes_column))
            if note and not FOOTNOTE_MARK.fullmatch(note):
                self._notes.setdefault(code, {})[note] = None
        columns = [column for column, _ in layout.pollutants.values()]
        for number, cells in layout.unknown_rows:
            if any(text_of(cell_at(cells, column)) for column in columns):
                label = text_of(cell_at(cells, layout.code_column))
                if label and number < layout.rows[-1][0]:
                    with self.problems.at(layout.sheet.place(number)):
                        self._nomenclature.parse(label)
                self._skip("rows that are no category", layout.sheet.place(number))
        read = {*columns, *(column for column, _ in layout.activities.values()), layout.unit_text_column}
        for number, _, cells in layout.rows:
            for column in range(min(columns), len(cells)):
                if (
                    column not in read
                    and column not in (layout.code_column, layout.notes_column)
                    and text_of(cells[column])
                ):
                    self._skip("cells outside the table", _place(layout, number, column))

    def _read_emissions(
        self, layout: AnnexLayout, number: int, code: str, cells: list[Cell], year: int, decimal: str
    ) -> None:
        category = self._nomenclature[code]
        for pollutant, (column, unit) in layout.pollutants.items():
            try:
                figure = parse_cell(cell_at(cells, column), decimal)
            except ReportError as error:
                if category.role == Role.STATEMENT:
                    self._skip("stated totals that are no number or key", _place(layout, number, column))
                else:
                    self.problems.absorb(error, _place(layout, number, column))
                continue
            # A row of the total is kept even if it is blank, so that the gap shows.
            if figure is not None or category.in_total:
                figures = self._emissions.setdefault((code, pollutant), {})
                try:
                    if figure is not None:
                        figures[year] = in_reporting_unit(figure, unit, pollutant)
                except ReportError as error:
                    self.problems.absorb(error, _place(layout, layout.header_row, column))

    def _read_activity(
        self, layout: AnnexLayout, number: int, code: str, cells: list[Cell], year: int, decimal: str
    ) -> None:
        for group, (column, unit) in layout.activities.items():
            try:
                figure = parse_cell(cell_at(cells, column), decimal)
            except ReportError:
                what = f"{_place(layout, number, column)} ({text_of(cell_at(cells, column))[:40]})"
                self._skip("activity cells that are no number or key", what)
                continue
            if figure is not None and group == "other activity":
                self._other.setdefault(code, {})[year] = figure, text_of(cell_at(cells, layout.unit_text_column))
            elif figure is not None:
                self._fuels.setdefault((code, group, unit.replace("NCV", "").strip() or "TJ"), {})[year] = figure

    def result(self) -> Imported:
        order = self._nomenclature.order
        rows = [(emission_series(*key), figures) for key, figures in self._emissions.items()]
        units = Counter((code, group) for code, group, _ in self._fuels)
        for (code, group, unit), figures in self._fuels.items():
            name = group.capitalize() + (f" in {unit}" if units[code, group] > 1 else "")
            rows.append((_activity(code, name, unit, group), figures))
        rows += [row for code, cells in self._other.items() for row in _other_activity(code, cells)]
        rows.sort(key=lambda row: order[row[0].id.category])
        skipped = [
            f"{what} ({len(found)}): {'; '.join(found[:_EXAMPLES])}{'; ...' * (len(found) > _EXAMPLES)}"
            for what, found in self._skipped.items()
        ]
        notes = {code: "\n\n".join(texts) for code, texts in self._notes.items()}
        return Imported("Annex I workbook", panel_of(rows), notes, skipped)


def _year(layout: AnnexLayout, chosen: dict[int, AnnexLayout]) -> int:
    if layout.year is None:
        raise refusal("the sheet has figures but no year", "Enter the year beside the label YEAR.")
    if layout.year in chosen:
        cause = f"the year {layout.year} is given twice: it is also on sheet {chosen[layout.year].sheet.name}"
        raise refusal(cause, "Correct the year, or hide one of the sheets.")
    return layout.year


def _activity(code: str, name: str, unit: str, group: str, note: str = "") -> Series:
    return Series(
        id=SeriesId(Kind.ACTIVITY, code, fold(name)),
        label=name,
        unit=tidy_unit(unit),
        fuel_group=group,
        imported=True,
        note=note,
    )


def _name_and_unit(text: str) -> tuple[str, str]:
    """'Clinker [Mt]' is a name and a unit; a whole sentence is neither."""
    if find_unit(text):
        return "", text
    if match := _NAME_AND_UNIT.fullmatch(text):
        name, unit = match[1].removesuffix(" in").strip(), match[2].strip()
        return name if len(name) <= _LONGEST_NAME else "", unit
    return "", UNSTATED_UNIT


def _other_activity(code: str, cells: dict[int, tuple[Figure, str]]) -> Iterator[tuple[Series, dict[int, Figure]]]:
    """A series for each unit that its numbers have. Keys go with the latest."""
    texts = {_name_and_unit(text)[1]: text for figure, text in cells.values() if not isinstance(figure, Key)}
    latest = max(cells, key=lambda year: (not isinstance(cells[year][0], Key), year))
    texts.setdefault(latest_unit := _name_and_unit(cells[latest][1])[1], cells[latest][1])
    for unit, text in texts.items():
        name = (_name_and_unit(text)[0] or "Other activity") + (f" in {unit}" if len(texts) > 1 else "")
        figures = {
            year: figure
            for year, (figure, own) in cells.items()
            if unit == (latest_unit if isinstance(figure, Key) else _name_and_unit(own)[1])
        }
        clashes = fold(name) in FUEL_GROUPS[:-1]
        yield _activity(code, f"{name} (other activity)" if clashes else name, unit, "other activity", text), figures
