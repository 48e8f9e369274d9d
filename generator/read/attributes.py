"""The descriptive columns of a row: which series it is, its unit, and its optional settings."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from generator.model.categories import Nomenclature, Role
from generator.model.errors import Place, Problems, ReportError, did_you_mean, refusal
from generator.model.keys import Key, Mark
from generator.model.pollutants import POLLUTANTS, parse_pollutant
from generator.model.series import FUEL_GROUPS, FillRule, Kind, Series, SeriesId, Spread, fold, slug
from generator.model.units import parse_unit, tidy_unit, unit_ratio
from generator.read.numbers import parse_cell
from generator.read.sheet import Cell, Percent, text_of
from generator.read.table import Layout, Table

_SPREAD_COLUMNS = ("uncertainty", "uncertainty_lower", "uncertainty_upper", "low", "high")
_COMMON = (
    "year",
    "value",
    "formula",
    "fill",
    "reference",
    "origin",
    "note",
    "confidential",
    "correlated",
    "uncertainty_origin",
)

# By the name of the file: the kind of its series, and its columns.
SERIES_TABLES = {
    "activity": (
        "activity",
        Layout(
            ("category", "source", "unit"),
            (*_COMMON, *_SPREAD_COLUMNS, "part", "fuel_group", "imported", "moved_from"),
        ),
    ),
    "factors": ("factor", Layout(("category", "source", "pollutant", "unit"), (*_COMMON, *_SPREAD_COLUMNS))),
    "parameters": (
        "parameter",
        Layout(("name", "unit"), ("category", "source", "pollutant", *_COMMON, *_SPREAD_COLUMNS)),
    ),
    "emissions": (
        "reported",
        Layout(("category", "pollutant", "unit"), ("source", *_COMMON, *_SPREAD_COLUMNS, "part", "moved_from")),
    ),
}

_YES_NO = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
_ORIGINS = {"published": 0, "reconstructed": int(Mark.RECONSTRUCTED), "illustrative": int(Mark.ILLUSTRATIVE)}
_FILL = re.compile(r"(?P<interpolate>interpolate)?(?:,| and)? ?(?P<hold>hold(?: (?:to|until) (?P<until>\d{4}))?)?")


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """What the rest of the report tells the reader of a table."""

    nomenclature: Nomenclature
    references: Collection[str]
    decimal: str | None


def one_of(text: str, column: str, choices: dict[str, Any], shown: str = "") -> Any:
    if text.casefold() not in choices:
        raise refusal(f"'{text}' is not allowed in the column '{column}'", f"Write {shown or ' or '.join(choices)}.")
    return choices[text.casefold()]


def data_category(text: str, nomenclature: Nomenclature) -> str:
    category = nomenclature.parse(text)
    if category.role == Role.GROUP:
        raise refusal(
            f"'{text}' is a sum of categories, and sums are always calculated",
            "Give the figures of its categories. To have a sum compared with its parts, put it in printed.csv.",
        )
    return category.code


def _parameter_name(text: str) -> str:
    name = fold(text).replace(" ", "_")
    if not re.fullmatch(r"[^\W\d]\w*", name) or name in ("activity", "factor", "emission"):
        raise refusal(
            f"'{text}' cannot be the name of a parameter",
            "Use letters, digits and _, begin with a letter, and avoid the words activity, factor and emission.",
        )
    return name


def _fill_rule(text: str) -> FillRule:
    match = _FILL.fullmatch(text.casefold())
    if match is None or not (match["interpolate"] or match["hold"]):
        raise refusal(
            f"'{text}' is no rule for filling gaps",
            "Write 'interpolate', 'hold', 'hold to 2023' or 'interpolate hold'.",
        )
    return FillRule(bool(match["interpolate"]), bool(match["hold"]), int(match["until"]) if match["until"] else None)


def check_emission_unit(unit: str, pollutant: str) -> None:
    if unit_ratio(unit, POLLUTANTS[pollutant].unit) is None:
        raise refusal(
            f"the unit '{unit}' does not fit: it is {parse_unit(unit).measures}, but an emission is a mass",
            f"Use a unit such as {POLLUTANTS[pollutant].unit}.",
        )


def read_amount(cell: Cell, decimal: str, *, in_percent: bool) -> float | None:
    """A number in a descriptive column, which may be written ±5 %."""
    found = parse_cell(cell.replace("±", "").replace("+/-", "") if type(cell) is str else cell, decimal)
    if isinstance(found, Key):
        raise refusal(f"'{found.name}' stands where a number is needed", "Write a number or leave the cell empty.")
    if isinstance(found, Percent):
        return round(found * 100, 12) if in_percent else float(found)
    return found


class RowReader:
    """Reads the descriptive cells of one table's rows, and reports each bad cell."""

    def __init__(self, table: Table, kind: str, layout: Layout, vocabulary: Vocabulary, problems: Problems) -> None:
        self._table, self._kind, self._layout, self._problems = table, kind, layout, problems
        self._vocabulary = vocabulary
        parsers: dict[str, Callable[[str], Any]] = {
            "category": lambda text: data_category(text, vocabulary.nomenclature),
            "source": str,
            "pollutant": parse_pollutant,
            "name": _parameter_name,
            "unit": tidy_unit,
            "formula": lambda text: text.removeprefix("=").strip(),
            "fill": _fill_rule,
            "reference": self._references,
            "origin": lambda text: one_of(text, "origin", _ORIGINS),
            "uncertainty_origin": lambda text: one_of(text, "uncertainty_origin", _ORIGINS),
            "note": str,
            "part": slug,
            "fuel_group": lambda text: one_of(text, "fuel_group", {group: group for group in FUEL_GROUPS}),
            "moved_from": lambda text: (
                "none" if text.lower() == "none" else data_category(text, vocabulary.nomenclature)
            ),
            "confidential": lambda text: one_of(text, "confidential", _YES_NO, "yes or no"),
            "correlated": lambda text: one_of(text, "correlated", _YES_NO, "yes or no"),
            "imported": lambda text: one_of(text, "imported", _YES_NO, "yes or no"),
        }
        # Each column remembers what its cells meant, as most of them repeat.
        self._parsers: list[tuple[str, int, Callable[[str], Any], dict[Cell, Any]]] = [
            (name, table.columns[name], parse, {}) for name, parse in parsers.items() if name in table.columns
        ]
        self._is_bare = table.columns.keys() <= {*SeriesId._fields, "unit", "year", "value"}
        self._has_spread = any(column in table.columns for column in _SPREAD_COLUMNS)

    def read(self, cells: Sequence[Cell], place: Place) -> Series | None:
        found: dict[str, Any] = {}
        sound = True
        for column, index, parse, seen in self._parsers:
            try:
                if (cell := cells[index]) not in seen:
                    seen[cell] = self._parse(cells, column, parse)
                if (value := seen[cell]) is not None:
                    found[column] = value
            except ReportError as error:
                self._problems.absorb(error, place)
                sound = False
        try:
            if "unit" in found and not found.get("imported"):
                parse_unit(found["unit"])
            return self._series(found, cells, place) if sound else None
        except ReportError as error:
            self._problems.absorb(error, place)
            return None

    def _parse(self, cells: Sequence[Cell], column: str, parse: Callable[[str], Any]) -> Any:
        text = self._table.text(cells, column)
        if not text and column in self._layout.required:
            raise refusal(
                f"the column '{column}' is empty", "Fill it in every row, or begin the row with # to skip it."
            )
        return parse(text) if text else None

    def _series(self, found: dict[str, Any], cells: Sequence[Cell], place: Place) -> Series:
        get = found.get
        if self._kind == "reported":
            check_emission_unit(found["unit"], found["pollutant"])
        source = get("source", "")
        series_id = SeriesId(Kind(self._kind), get("category", ""), fold(source), get("pollutant", ""), get("name", ""))
        if self._is_bare:
            return Series(series_id, found["unit"], source, place)
        return Series(
            id=series_id,
            unit=found["unit"],
            label=source,
            place=place,
            formula=get("formula", ""),
            fill=get("fill"),
            references=get("reference", ()),
            note=get("note", ""),
            marks=get("origin", 0),
            confidential=get("confidential", False),
            spread=self._spread(cells, found["unit"], get("uncertainty_origin", 0)) if self._has_spread else None,
            correlated=get("correlated"),
            part=get("part", ""),
            fuel_group=get("fuel_group", ""),
            imported=get("imported", False),
            moved_from=get("moved_from", ""),
        )

    def _references(self, text: str) -> tuple[str, ...]:
        keys = tuple(key for key in re.split(r"[;, ]+", text.casefold()) if key)
        for key in keys:
            if key not in self._vocabulary.references:
                raise refusal(
                    f"unknown citation '{key}'",
                    f"{did_you_mean(key, self._vocabulary.references)}Add [{key}] to data/references.toml, or move "
                    "free text to the column 'note'.",
                )
        return keys

    def _spread(self, cells: Sequence[Cell], unit: str, marks: int) -> Spread | None:
        columns, decimal = self._table.columns, self._table.decimal
        given = {
            column: read_amount(
                cells[columns[column]], decimal, in_percent=unit == "%" or column not in ("low", "high")
            )
            for column in _SPREAD_COLUMNS
            if column in columns and text_of(cells[columns[column]])
        }
        amounts = [amount or 0.0 for amount in given.values()]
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
