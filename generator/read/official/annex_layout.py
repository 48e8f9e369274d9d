"""Where things are on a sheet of Annex I. Everything is found by its label, never by its address."""

import re
from collections import Counter
from dataclasses import dataclass, field

from generator.model.categories import Nomenclature, Role
from generator.model.errors import refusal
from generator.model.pollutants import find_pollutant
from generator.model.series import FUEL_GROUPS
from generator.read.official.imported import row_code
from generator.read.sheet import Cell, Sheet, text_of
from generator.read.table import year_of

_HEAD_ROWS = 40
_NOMENCLATURE = re.compile(r"NFR ?-?(\d{4}|\d{2})(-\d)?(?: .{0,30})?", re.IGNORECASE)
_FIELD_LABELS = {"country": "country", "year": "year", "date": "date", "reporting": "date", "version": "version"}


@dataclass
class AnnexLayout:
    """Rows count from 1 and columns from 0."""

    sheet: Sheet
    nomenclature_name: str = ""
    # The cell beside each of the labels country, year, date and version, and what it holds.
    fields: dict[str, tuple[int, int, str]] = field(default_factory=dict)
    code_column: int = 0
    notes_column: int | None = None
    unit_text_column: int | None = None
    # Column and unit.
    pollutants: dict[str, tuple[int, str]] = field(default_factory=dict)
    activities: dict[str, tuple[int, str]] = field(default_factory=dict)
    header_row: int = 0
    rows: list[tuple[int, str, list[Cell]]] = field(default_factory=list)
    unknown_rows: list[tuple[int, list[Cell]]] = field(default_factory=list)

    def stated(self, name: str) -> str:
        return self.fields[name][2] if name in self.fields else ""

    @property
    def year(self) -> int | None:
        return year_of(self.stated("year")) or year_of(self.sheet.name or "")

    @property
    def is_current(self) -> bool:
        """Whether it is NFR 2019, as far as it says."""
        return bool(re.fullmatch(r"|NFR ?-?(20)?19.*", self.nomenclature_name, re.IGNORECASE))


def cell_at(cells: list[Cell], column: int | None) -> Cell:
    return cells[column] if column is not None and column < len(cells) else ""


def _letters(cell: Cell) -> str:
    return re.sub(r"[^a-z]", "", text_of(cell).casefold())


def _is_nfr_row(text: str, nomenclature: Nomenclature) -> bool:
    category = nomenclature.find(text) if 1 < len(text) < 20 else None
    return category is not None and category.role == Role.ROW


def find_layout(sheet: Sheet, nomenclature: Nomenclature) -> AnnexLayout | None:
    """None if the sheet is no table of Annex I."""
    head = sheet.rows[:_HEAD_ROWS]
    counts = [len({find_pollutant(cell) for cell in cells if isinstance(cell, str)} - {None}) for _, cells in head]
    labelled = (column for _, cells in head for column, cell in enumerate(cells) if _letters(cell) == "nfrcode")
    with_codes = Counter(
        column
        for _, cells in head
        for column, c in enumerate(cells)
        if isinstance(c, str) and _is_nfr_row(c, nomenclature)
    )
    code_column = next(labelled, max(with_codes, key=with_codes.__getitem__, default=None))
    layout = AnnexLayout(sheet)
    names = (text_of(cell) for _, cells in head[:10] for cell in cells[:5])
    layout.nomenclature_name = next((name for name in names if _NOMENCLATURE.fullmatch(name)), "")
    if code_column is None or max(counts) < 3:
        return None if layout.is_current else layout
    named = counts.index(max(counts))
    last = min(named + 1, len(head) - 1)
    layout.code_column, layout.header_row = code_column, head[last][0]
    _read_columns(layout, head[named], head[last][1])
    for number, cells in head[:named]:
        for column, cell in enumerate(cells):
            if name := _FIELD_LABELS.get(_letters(cell)):
                layout.fields.setdefault(name, (number, column + 1, text_of(cell_at(cells, column + 1))))
    for number, cells in sheet.rows[last + 1 :]:
        if code := row_code(text_of(cell_at(cells, layout.code_column)), nomenclature):
            layout.rows.append((number, code, cells))
        else:
            layout.unknown_rows.append((number, cells))
    return layout


def _read_columns(layout: AnnexLayout, named: tuple[int, list[Cell]], units: list[Cell]) -> None:
    groups = {_letters(group): group for group in FUEL_GROUPS} | {"otheractivityspecified": "other activity"}
    notes = (column for cells in (units, named[1]) for column, cell in enumerate(cells) if _letters(cell) == "notes")
    layout.notes_column = next(notes, None)
    for column, cell in enumerate(named[1]):
        unit = text_of(cell_at(units, column))
        if _letters(cell) == "otheractivityunits":
            layout.unit_text_column = column
        elif _letters(cell) in groups:
            layout.activities.setdefault(groups[_letters(cell)], (column, unit))
        # Beyond the activity data, a pollutant's name without a unit heads somebody's workings.
        elif (unit or not layout.activities) and (code := find_pollutant(text_of(cell))):
            layout.pollutants.setdefault(code, (column, unit))
        elif (
            not layout.activities
            and layout.pollutants
            and text_of(cell)
            and unit
            and layout.is_current
            and not layout.sheet.hidden
        ):
            raise refusal(
                f"unknown pollutant '{text_of(cell)}'",
                "Restore the heading of the official template, or move the column behind the activity data.",
                layout.sheet.place(named[0]),
            )
