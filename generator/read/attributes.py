"""The descriptive columns of a table: which there are, and what a cell of each may say."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from generator.model.categories import TOTAL, Nomenclature, Role
from generator.model.errors import refusal
from generator.model.keys import Key, Mark
from generator.model.pollutants import POLLUTANTS, parse_pollutant
from generator.model.series import ALL_CATEGORIES, FUEL_GROUPS, Kind, fold, slug
from generator.model.units import parse_unit, tidy_unit, unit_ratio
from generator.read.citations import parse_references
from generator.read.data_files import FileKind
from generator.read.fill_rules import parse_fill_rule
from generator.read.numbers import parse_cell
from generator.read.sheet import CONFIDENTIAL_WORDS, NO_WORDS, YES_WORDS, Cell, Percent
from generator.read.table import Layout

Choice = TypeVar("Choice")
Parser = Callable[[str], Any]

SPREAD_COLUMNS = ("uncertainty", "uncertainty_lower", "uncertainty_upper", "low", "high")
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


class SeriesTable(NamedTuple):
    """A table whose rows are series: their kind, and its columns."""

    kind: Kind
    layout: Layout


SERIES_TABLES: dict[str, SeriesTable] = {
    FileKind.ACTIVITY: SeriesTable(
        Kind.ACTIVITY,
        Layout(
            required=("category", "source", "unit"),
            optional=(*_COMMON, *SPREAD_COLUMNS, "part", "fuel_group", "imported", "moved_from"),
        ),
    ),
    FileKind.FACTORS: SeriesTable(
        Kind.FACTOR,
        Layout(
            required=("category", "source", "pollutant", "unit"),
            optional=(*_COMMON, *SPREAD_COLUMNS, "guidebook"),
        ),
    ),
    FileKind.PARAMETERS: SeriesTable(
        Kind.PARAMETER,
        Layout(
            required=("name", "unit"),
            optional=("category", "source", "pollutant", *_COMMON, *SPREAD_COLUMNS, "guidebook"),
        ),
    ),
    FileKind.EMISSIONS: SeriesTable(
        Kind.REPORTED,
        Layout(
            required=("category", "pollutant", "unit"),
            optional=("source", *_COMMON, *SPREAD_COLUMNS, "part", "moved_from"),
        ),
    ),
}

EVERY_CATEGORY = ("all", "all categories", "any", "*")
_FUEL_GROUPS = {group: group for group in FUEL_GROUPS}
_YES_NO = dict.fromkeys(YES_WORDS, True) | dict.fromkeys(NO_WORDS, False)
_CONFIDENTIAL = _YES_NO | dict.fromkeys(CONFIDENTIAL_WORDS, True)
_ORIGINS = {"published": 0, "reconstructed": int(Mark.RECONSTRUCTED), "illustrative": int(Mark.ILLUSTRATIVE)}
# Another submission's figure in place of this one's own is a reconstruction of it.
_ORIGINS["carried over"] = int(Mark.RECONSTRUCTED)


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """What the rest of the report tells the reader of a table."""

    nomenclature: Nomenclature
    references: Collection[str]
    decimal: str | None


def column_parsers(vocabulary: Vocabulary, kind: Kind) -> dict[str, Parser]:
    """For each column, the function that turns a filled cell's text into its meaning, or refuses it."""
    parse_category = scope_category if kind == Kind.FACTOR else data_category
    return {
        "category": lambda text: parse_category(text, vocabulary.nomenclature),
        "source": str,
        "pollutant": parse_pollutant,
        "name": _parameter_name,
        "unit": tidy_unit,
        "formula": lambda text: text.removeprefix("=").strip(),
        "fill": parse_fill_rule,
        "reference": lambda text: parse_references(text, vocabulary.references),
        "origin": lambda text: one_of(text, "origin", _ORIGINS),
        "uncertainty_origin": lambda text: one_of(text, "uncertainty_origin", _ORIGINS),
        "note": str,
        "guidebook": str,
        "part": slug,
        "fuel_group": lambda text: one_of(text, "fuel_group", _FUEL_GROUPS),
        "moved_from": lambda text: _former_category(text, vocabulary.nomenclature),
        "confidential": lambda text: one_of(text, "confidential", _CONFIDENTIAL, "yes or no"),
        "correlated": lambda text: one_of(text, "correlated", _YES_NO, "yes or no"),
        "imported": lambda text: one_of(text, "imported", _YES_NO, "yes or no"),
    }


def one_of(text: str, column: str, choices: Mapping[str, Choice], shown: str = "") -> Choice:
    """The meaning of a word from a fixed list. `shown` stands for that list in the remedy."""
    if text.casefold() not in choices:
        raise refusal(f"'{text}' is not allowed in the column '{column}'", f"Write {shown or ' or '.join(choices)}.")
    return choices[text.casefold()]


def data_category(text: str, nomenclature: Nomenclature) -> str:
    """The code of a category that may have figures of its own, which a sum may not."""
    category = nomenclature.parse_with_name(text)
    if category.role == Role.GROUP:
        raise refusal(
            f"'{text}' is a sum of categories, and sums are always calculated",
            "Give the figures of its categories. To have a sum compared with its parts, put it in printed.csv.",
        )
    return category.code


def scope_category(text: str, nomenclature: Nomenclature) -> str:
    """The node of the tree under which a factor holds."""
    if text.casefold() in EVERY_CATEGORY:
        return ALL_CATEGORIES
    category = nomenclature.parse_with_name(text)
    if category.code == TOTAL:
        raise refusal(f"'{text}' is no category", "Leave the category empty for a row that holds in all of them.")
    return category.code


def _former_category(text: str, nomenclature: Nomenclature) -> str:
    if text.lower() == "none":
        return "none"
    return data_category(text, nomenclature)


def _parameter_name(text: str) -> str:
    name = fold(text).replace(" ", "_")
    if not re.fullmatch(r"[^\W\d]\w*", name) or name in ("activity", "factor", "emission"):
        remedy = "Use letters, digits and _, begin with a letter, and avoid the words activity, factor and emission."
        proposed = re.sub(r"\W+", "_", text.replace("/", " per ")).strip("_")
        if proposed[:1].isalpha() and fold(proposed) not in ("activity", "factor", "emission"):
            remedy = f"Write '{proposed}', or begin the row with # if no formula needs it. {remedy}"
        raise refusal(f"'{text}' cannot be the name of a parameter", remedy)
    return name


def check_emission_unit(unit: str, pollutant: str) -> None:
    if unit_ratio(unit, POLLUTANTS[pollutant].unit) is None:
        raise refusal(
            f"the unit '{unit}' does not fit: it is {parse_unit(unit).measures}, but an emission is a mass",
            f"Use a unit such as {POLLUTANTS[pollutant].unit}.",
        )


def read_amount(cell: Cell, decimal: str, unit: str) -> float | None:
    """A number of that unit in a descriptive column, which may be written ±5 %."""
    # Not isinstance: a Faulty cell must stay one.
    if type(cell) is str:
        cell = cell.replace("±", "").replace("+/-", "")
    found = parse_cell(cell, decimal)
    if isinstance(found, Key):
        raise refusal(f"'{found.name}' stands where a number is needed", "Write a number or leave the cell empty.")
    if not isinstance(found, Percent):
        return found
    ratio = unit_ratio("1", unit)
    if ratio is None:
        raise refusal(
            f"'low' or 'high' is a percentage, which does not fit the unit '{unit}'",
            "Give the limits in the row's unit, or percentages in 'uncertainty_lower' and 'uncertainty_upper'.",
        )
    return round(found * float(ratio), 12)
