"""One file's cells go into the tables of its own folder, and out of whichever earlier import held them."""

from generator.edit.activity_names import continuing
from generator.edit.held_cells import TIMELESS_COLUMNS, HeldCell, Tally, cells_of, has_figures
from generator.edit.imported_tables import FILE_KINDS, ImportedTables, Slot, is_confidential, slot_of
from generator.model.categories import Nomenclature
from generator.model.errors import Problems, refusal
from generator.model.series import OTHER_ACTIVITY, Kind, Panel, Series, fold
from generator.read.attributes import SPREAD_COLUMNS
from generator.read.official.imported import Imported
from generator.read.sheet import text_of
from generator.store.data_tables import WrittenRow, rows_of
from generator.store.editable_table import EditableTable, TableRow

# These say which series a row is, and describe its figures. They mean nothing once the figures are gone.
_BOUND_TO_FIGURES = ("category", "source", "pollutant", "unit", "fuel_group", "imported", "origin", "year")
# The rows of a series may not differ in these. The columns of a group are one setting.
_SETTINGS = (SPREAD_COLUMNS, ("fill",), ("correlated",), ("part",), ("moved_from",))
_EARLIER_NOTE = "#_earlier_note"


def series_by_slot(panel: Panel) -> dict[Slot, list[Series]]:
    found: dict[Slot, list[Series]] = {}
    for series in panel:
        if slot := slot_of(series):
            found.setdefault(slot, []).append(series)
    return found


class Replacement:
    def __init__(
        self, tables: ImportedTables, imported: Imported, nomenclature: Nomenclature, marked: set[Slot]
    ) -> None:
        self._marked = marked
        self._tables = tables
        self._imported = imported
        self._panel = imported.panel
        self._slots = series_by_slot(imported.panel)
        self._nomenclature = nomenclature
        self._tally = Tally()

    def write_to(self, folder: str) -> Tally:
        problems = Problems()
        for kind in FILE_KINDS:
            planned = {slot: self._rows_for(slot, group) for slot, group in self._slots.items() if slot.kind == kind}
            all_rows = [row for rows in planned.values() for row in rows]
            if not all_rows:
                continue
            target = self._tables.table_for(folder, kind, all_rows, self._panel.years)
            for year in self._panel.years:
                target.add_column(year)
            for slot, rows in planned.items():
                with problems.at():
                    self._replace(slot, rows, target)
        problems.raise_any()
        return self._tally

    def _rows_for(self, slot: Slot, group: list[Series]) -> list[WrittenRow]:
        earlier = self._tables.rows_in(slot)
        rows = []
        for series in group:
            cells = self._panel.row(series.id)
            if earlier and slot.kind == Kind.ACTIVITY:
                series = continuing(series, earlier, self._years_of(group))
            if slot in self._marked or any(map(is_confidential, earlier)):
                series = series._replace(confidential=True)
            rows += rows_of(series, cells, self._panel.years, self._nomenclature)
        return rows

    def _years_of(self, group: list[Series]) -> list[int]:
        is_given = self._panel.rows([series.id for series in group]).is_given
        return [year for column, year in enumerate(self._panel.years) if is_given[:, column].any()]

    def _replace(self, slot: Slot, rows: list[WrittenRow], target: EditableTable) -> None:
        earlier = self._tables.rows_in(slot)
        for row in earlier:
            if row.is_shifted:
                raise refusal(
                    "the row has more cells than the header, so it is unclear which of them to replace",
                    "Put quotation marks around a text that contains the separator, or remove the extra cells.",
                    row.place,
                )
        replaced = self._compare(slot, rows, earlier)
        for cell in replaced:
            self._tally.earlier_files.add(cell.row.table.name)
            cell.row[cell.column] = ""
        if replaced:
            _give_up_settings(earlier, rows[0])
        emptied = [row for row in earlier if not has_figures(row)]
        for row in emptied:
            _fit_to(row, rows, slot)

        homes = []
        for written in rows:
            if len(emptied) < len(earlier) and _says_nothing(written):
                continue
            free = [row for row in earlier if row.table is target and row not in homes and _can_take(row, written)]
            home = free[0] if free else self._tables.add_row(target, slot)
            _fill(home, written)
            homes.append(home)
        for row in emptied:
            if row not in homes and homes and _is_carried_by(row, homes):
                row.remove()

    def _compare(self, slot: Slot, rows: list[WrittenRow], earlier: list[TableRow]) -> list[HeldCell]:
        """Counts the cells of one slot, and gives the earlier ones that they replace."""
        incoming = _figures_by_year(rows)
        held: dict[int | None, list[HeldCell]] = {}
        replaced = []
        for row in earlier:
            for cell in cells_of(row):
                if None in incoming or cell.year in incoming or (cell.year is None and incoming):
                    _check_replaceable(cell, incoming)
                    held.setdefault(cell.year, []).append(cell)
                    replaced.append(cell)
                elif cell.year and any(self._imported.has_cell(one.id, cell.year) for one in self._slots[slot]):
                    self._tally.empty_in_the_file.append(f"{cell.place}: {cell.text}")
        for year, (figure, unit) in incoming.items():
            cells = replaced if year is None else held.get(year, []) + held.get(None, [])
            years = {year} if year else {cell.year for cell in cells if cell.year}
            if cells:
                self._tally.held_years |= years
            if not cells:
                self._tally.new += 1
            elif len(cells) == 1 and cells[0].equals(figure, unit):
                self._tally.same += 1
            else:
                self._tally.changed.append(_change(cells[0], figure, unit))
                self._tally.changed_years |= years
        return replaced


def _figures_by_year(rows: list[WrittenRow]) -> dict[int | None, tuple[str, str]]:
    """Each with its unit. A constant or a formula is under None."""
    figures: dict[int | None, tuple[str, str]] = {}
    for row in rows:
        unit = row.attributes["unit"]
        for year, figure in row.figures.items():
            figures[year] = figure, unit
        for column in TIMELESS_COLUMNS:
            if row.attributes[column]:
                figures[None] = row.attributes[column], unit
    return figures


def _check_replaceable(cell: HeldCell, incoming: dict[int | None, tuple[str, str]]) -> None:
    years = cell.row.table.years
    if cell.year is None and None not in incoming and not (years and incoming.keys() >= set(years)):
        raise refusal(
            "this row has a constant or a formula for all years, and the import has only some of them",
            "Give the row a figure for each year, or remove it.",
            cell.row.place,
        )


def _change(cell: HeldCell, figure: str, unit: str) -> str:
    names = [cell.row[column] for column in ("category", "source", "pollutant")]
    series = ", ".join(filter(None, names))
    if cell.row["unit"] == unit:
        return f"{cell.place}: from {cell.text} to {figure} ({series})"
    return f"{cell.place}: from {cell.text} [{cell.row['unit']}] to {figure} [{unit}] ({series})"


def _give_up_settings(earlier: list[TableRow], written: WrittenRow) -> None:
    """An uncertainty or the like is replaced too, if the file has one."""
    for columns in _SETTINGS:
        if any(written.attributes.get(column) for column in columns):
            for row in earlier:
                for column in columns:
                    row[column] = ""


def _is_same_source(row: TableRow, written: WrittenRow) -> bool:
    return fold(row["source"]) == fold(text_of(written.attributes["source"]))


def _fit_to(emptied: TableRow, rows: list[WrittenRow], slot: Slot) -> None:
    """A row that has lost its figures must not describe the new ones as if they were the old."""
    written = next((row for row in rows if _is_same_source(emptied, row)), None)
    # Limits are in the row's unit.
    if written and not emptied["low"]:
        emptied["unit"] = written.attributes["unit"]
    if written:
        emptied["origin"] = written.attributes["origin"]
    note = text_of(written.attributes["note"]) if written else ""
    if slot.column == OTHER_ACTIVITY and emptied["note"] not in ("", note):
        emptied[_EARLIER_NOTE] = " ".join(filter(None, (emptied[_EARLIER_NOTE], emptied["note"])))
        emptied["note"] = ""


def _says_nothing(written: WrittenRow) -> bool:
    filled = [column for column, text in written.attributes.items() if text]
    return not written.figures and all(column in _BOUND_TO_FIGURES for column in filled)


def _can_take(row: TableRow, written: WrittenRow) -> bool:
    """Whether the new row can be written into an earlier one without changing the meaning of any cell."""
    if not _is_same_source(row, written) or row["origin"] != written.attributes["origin"]:
        return False
    if row["unit"] != text_of(written.attributes["unit"]):
        return False
    for column, text in written.attributes.items():
        if column in _BOUND_TO_FIGURES or column == "confidential":
            continue
        if text and row[column] not in ("", text_of(text)):
            return False
    has_spread = any(row[column] for column in SPREAD_COLUMNS)
    return not has_spread or all(written.attributes.get(column, "") in ("", row[column]) for column in SPREAD_COLUMNS)


def _fill(row: TableRow, written: WrittenRow) -> None:
    for column, text in written.attributes.items():
        if text and (not row[column] or (column == "confidential" and not is_confidential(row))):
            row[column] = text
    for year, figure in written.figures.items():
        row[year] = figure


def _is_carried_by(emptied: TableRow, homes: list[TableRow]) -> bool:
    """Whether the new rows say all that an emptied row still says."""
    for column in emptied.filled_columns():
        if column in _BOUND_TO_FIGURES or column == "confidential":
            continue
        if not any(home[column] == emptied[column] for home in homes):
            return False
    return True
