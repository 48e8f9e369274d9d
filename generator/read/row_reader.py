"""The descriptive cells of a row as a Series: which one it is, its unit, and its optional settings."""

from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from generator.model.errors import Place, Problems, ReportError, refusal
from generator.model.pollutant_units import parse_emitted, pollutant_and_unit, share_of
from generator.model.series import Kind, Series, SeriesId, Spread, bare_series, fold
from generator.model.units import parse_unit, tidy_unit
from generator.read.attributes import (
    SPREAD_COLUMNS,
    Parser,
    Vocabulary,
    check_emission_unit,
    column_parsers,
    read_amount,
)
from generator.read.citations import Cited
from generator.read.sheet import Cell, Percent, text_of
from generator.read.table import Layout, Table


class RowReader:
    """Reads the descriptive cells of one table's rows, and reports each bad cell."""

    def __init__(self, table: Table, kind: Kind, layout: Layout, vocabulary: Vocabulary, problems: Problems) -> None:
        self._table = table
        self._kind = kind
        self._layout = layout
        self._problems = problems
        # Each column remembers what its cells meant, as most of them repeat.
        self._parsers: list[tuple[str, int, Parser, dict[Cell, Any]]] = []
        parsers = column_parsers(vocabulary, kind)
        # NH3-N and its like are read together with the unit, which then says what the mass is of.
        self._has_masses = kind in (Kind.FACTOR, Kind.REPORTED)
        if self._has_masses:
            parsers["pollutant"] = _emitted
        if kind == Kind.PARAMETER:
            parsers["unit"] = _unit_of_parameter
        # Below a row that names a source, an empty one may stand for it.
        self._is_below_a_source = "source" in table.how_to_repeat
        for column, parse in parsers.items():
            if column in table.columns:
                self._parsers.append((column, table.columns[column], parse, {}))
        # Large tables seldom have optional columns, and are read faster for knowing it.
        self._is_bare = table.columns.keys() <= {*SeriesId._fields, "unit", "year", "value"}
        self._source_column = table.columns.get("source") if self._is_bare else None
        self._others_of = itemgetter(*(index for column, index, _, _ in self._parsers if column != "source"))
        self._labels: dict[Cell, str] = {}
        self._by_others: dict[object, Series] = {}
        self._spread_columns = [table.columns[column] for column in SPREAD_COLUMNS if column in table.columns]
        self._spreads: dict[object, Spread | None] = {}

    def read(self, cells: Sequence[Cell], place: Place) -> Series | None:
        """None if the row has a problem. Most rows pair a source that was read before with cells that were too."""
        if self._source_column is None:
            return self._read_anew(cells, place)
        source, others = cells[self._source_column], self._others_of(cells)
        label, alike = self._labels.get(source), self._by_others.get(others)
        if label and alike:
            kind, category, _, pollutant, name = alike.id
            return bare_series(SeriesId(kind, category, fold(label), pollutant, name), alike.unit, label, place)
        series = self._read_anew(cells, place)
        if series and series.label:
            self._labels[source], self._by_others[others] = series.label, series
        return series

    def _read_anew(self, cells: Sequence[Cell], place: Place) -> Series | None:
        found: dict[str, Any] = {}
        sound = True
        for column, index, parse, seen in self._parsers:
            cell = cells[index]
            if cell not in seen:
                try:
                    seen[cell] = self._parse(cells, column, parse)
                except ReportError as error:
                    self._problems.absorb(error, place)
                    sound = False
                    continue
            meaning = seen[cell]
            if meaning is not None:
                found[column] = meaning
        if "source" in found:
            self._is_below_a_source = True
        try:
            # The unit of imported activity may be free text.
            if self._has_masses and "pollutant" in found:
                _settle_pollutant(found)
            elif "unit" in found and not found.get("imported"):
                parse_unit(found["unit"])
            if sound:
                return self._series(found, cells, place)
        except ReportError as error:
            self._problems.absorb(error, place)
        return None

    def _parse(self, cells: Sequence[Cell], column: str, parse: Parser) -> Any:
        text = self._table.text(cells, column)
        cell = cells[self._table.columns[column]]
        if column == "formula" and isinstance(cell, Percent):
            return f"{cell * 100:.12g} %"
        if text:
            return parse(text)
        if column in self._layout.required and not self._may_be_empty(column):
            raise _empty(column, self._table)
        return None

    def _may_be_empty(self, column: str) -> bool:
        """A factor may hold for all categories or sources. A table of the guidebook brings pollutants and units."""
        if self._kind != Kind.FACTOR:
            return False
        return column in ("category", "source") or "guidebook" in self._table.columns

    def _check_factor(self, found: dict[str, Any]) -> None:
        for column in ("pollutant", "unit"):
            if column not in found and "guidebook" not in found:
                raise _empty(column, self._table)
        if "source" not in found and (self._is_below_a_source or "guidebook" in found):
            raise _empty("source", self._table, " Write 'all' for a factor that holds for every source.")

    def _series(self, found: dict[str, Any], cells: Sequence[Cell], place: Place) -> Series:
        get = found.get
        if self._kind == Kind.FACTOR:
            self._check_factor(found)
        elif self._kind == Kind.REPORTED and not share_of(found["unit"]):
            check_emission_unit(found["unit"], found["pollutant"])
        source = get("source", "")
        series_id = SeriesId(self._kind, get("category", ""), fold(source), get("pollutant", ""), get("name", ""))
        if self._is_bare:
            return bare_series(series_id, found["unit"], source, place)
        unit, cited = get("unit", ""), get("reference", Cited())
        return Series(
            id=series_id,
            unit=unit,
            label=source,
            place=place,
            formula=get("formula", ""),
            fill=get("fill"),
            references=cited.keys,
            citations=cited.texts,
            guidebook=get("guidebook", ""),
            note=get("note", ""),
            marks=get("origin", 0),
            confidential=get("confidential", False),
            spread=self._spread(cells, unit, get("uncertainty_origin", 0)),
            correlated=get("correlated"),
            part=get("part", ""),
            fuel_group=get("fuel_group", ""),
            imported=get("imported", False),
            moved_from=get("moved_from", ""),
        )

    def _spread(self, cells: Sequence[Cell], unit: str, marks: int) -> Spread | None:
        # With their types, as a workbook's 20 % is equal to 0.2.
        key = (unit, marks, *[(cells[index], type(cells[index])) for index in self._spread_columns])
        if key not in self._spreads:
            self._spreads[key] = read_spread(self._table, cells, unit, marks)
        return self._spreads[key]


def _unit_of_parameter(text: str) -> str:
    """In other tables, a dash may as well say that the unit is not known."""
    is_pure_number = fold(text).strip("[]() ") in ("-", "–", "—", "−", "dimensionless", "unitless")
    return "1" if is_pure_number else tidy_unit(text)


def _emitted(text: str) -> str:
    parse_emitted(text)
    return text


def _settle_pollutant(found: dict[str, Any]) -> None:
    if "unit" in found:
        found["pollutant"], found["unit"] = pollutant_and_unit(found["pollutant"], found["unit"])
    else:
        found["pollutant"] = parse_emitted(found["pollutant"]).pollutant


def _empty(column: str, table: Table, hint: str = "") -> ReportError:
    remedy = f"Fill it in every row, or begin the row with # to skip it.{hint}"
    if column in table.how_to_repeat:
        remedy += f" {table.how_to_repeat[column]}"
    elif table.header[0]:
        # A table that was read by its file's name.
        remedy += f' If the cell above is meant, give the file repeat = ["{column}"] in tables.toml.'
    return refusal(f"the column '{column}' is empty", remedy)


def read_spread(table: Table, cells: Sequence[Cell], unit: str, marks: int) -> Spread | None:
    """The row's uncertainty, which may be given in one of three ways."""
    given: dict[str, float] = {}
    for column in SPREAD_COLUMNS:
        if column not in table.columns:
            continue
        cell = cells[table.columns[column]]
        if text_of(cell):
            # Limits are in the row's own unit.
            in_unit = unit if column in ("low", "high") else "%"
            given[column] = read_amount(cell, table.decimal, in_unit) or 0.0
    amounts = list(given.values())
    match list(given):
        case []:
            return None
        case ["uncertainty"] | ["uncertainty_lower", "uncertainty_upper"]:
            return Spread(abs(amounts[0]), abs(amounts[-1]), marks=marks)
        case ["low", "high"] if amounts[0] <= amounts[1]:
            return Spread(amounts[0], amounts[1], is_limits=True, marks=marks)
    raise refusal(
        "the uncertainty of this row is incomplete, reversed or given in two ways",
        "Fill 'uncertainty', or 'uncertainty_lower' and 'uncertainty_upper', or 'low' and 'high'.",
    )
