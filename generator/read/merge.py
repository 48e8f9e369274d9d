"""Rows from all files joined into one panel. A series may span several rows, but no cell is given twice."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from generator.model.cells import Cells, differs, scale
from generator.model.errors import Place, Problems
from generator.model.pollutant_units import is_one_series
from generator.model.series import Kind, Panel, Series, SeriesId, Spread
from generator.model.units import unit_ratio
from generator.model.years import describe_years
from generator.read.series_table import Block

# What the rows of one series may not say differently: the attribute, and its column.
_MUST_AGREE = {
    "fill": "fill",
    "spread": "uncertainty",
    "correlated": "correlated",
    "part": "part",
    "fuel_group": "fuel_group",
    "moved_from": "moved_from",
}
_KEEP_ONE_ROW = "Remove one of the rows, or give each its own source."
_WHOLE_OR_SOURCE = (
    "If your row is the whole category, empty these years in the imported row; its other years stay. "
    "If it is only one of the category's sources, name it in the column 'source'."
)

# A block, and the position of a row in it.
BlockRow = tuple[Block, int]


def merge_blocks(blocks: Sequence[Block], problems: Problems, last_year: int | None = None) -> Panel:
    """The panel has every year of any block, and `last_year` even if nothing is given for it."""
    years = _all_years(blocks, last_year)
    column_of = {year: column for column, year in enumerate(years)}
    groups = _rows_by_series(_with_namesakes_apart(blocks))

    cells = Cells.missing(len(groups), len(years))
    merged = []
    # Most series have one row. Those are copied a block at a time, which is much faster.
    whole_rows: dict[Block, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for target, rows in enumerate(groups):
        if len(rows) > 1:
            merged.append(_join(rows, cells[target], column_of, problems))
            continue
        block, row = rows[0]
        series = block.series[row]
        if series.formula or series.fill:
            series = series._replace(columns=block.years)
        merged.append(series)
        targets, origins = whole_rows[block]
        targets.append(target)
        origins.append(row)
    for block, (targets, origins) in whole_rows.items():
        if block.years:
            columns = [column_of[year] for year in block.years]
            cells[np.ix_(targets, columns)] = block.cells[origins]
        elif block.cells.value.shape[1]:
            # A constant stands in every year.
            cells[targets] = block.cells[origins]
    return Panel(merged, years, cells)


def _all_years(blocks: Sequence[Block], last_year: int | None) -> tuple[int, ...]:
    years: set[int] = set()
    for block in blocks:
        years.update(block.years)
    if last_year:
        years.add(last_year)
    return tuple(sorted(years))


def _rows_by_series(blocks: Sequence[Block]) -> list[list[BlockRow]]:
    """In the order of the files and their rows, which is the order of the pages' tables."""
    rows_of: dict[SeriesId, list[BlockRow]] = {}
    for block in blocks:
        for row, series in enumerate(block.series):
            rows_of.setdefault(series.id, []).append((block, row))
    groups = list(rows_of.values())
    for rows in groups:
        if len(rows) > 1:
            rows.sort(key=_position)
    return sorted(groups, key=lambda rows: _position(rows[0]))


def _position(block_row: BlockRow) -> tuple[str, str, int]:
    block, row = block_row
    place = block.series[row].place or Place("")
    return place.file, place.sheet or "", place.row or 0


def is_in_an_import(place: Place | None) -> bool:
    return place is not None and re.match(r"data/\d+/imported/", place.file) is not None


def _with_namesakes_apart(blocks: Sequence[Block]) -> Sequence[Block]:
    """An imported activity and an own one of the same name stay two series, which the calculation weighs by year.

    Joined, the imported years would meet the own row's factors and fill rule, and replace imported emissions unasked.
    """
    imported = _rows_by_id(blocks, imported=True)
    if not imported:
        return blocks
    own = _rows_by_id(blocks, imported=False)
    shared = imported.keys() & own.keys()
    if not shared:
        return blocks
    changed = []
    for block in blocks:
        rows = []
        for series in block.series:
            if series.id in shared:
                series = _set_apart(series, own[series.id], imported[series.id])
            rows.append(series)
        changed.append(replace(block, series=rows))
    return changed


def _rows_by_id(blocks: Sequence[Block], *, imported: bool) -> dict[SeriesId, list[Series]]:
    found: dict[SeriesId, list[Series]] = {}
    for block in blocks:
        for series in block.series:
            if series.imported == imported:
                found.setdefault(series.id, []).append(series)
    return found


def _set_apart(series: Series, own: list[Series], imported: list[Series]) -> Series:
    """Both are the same activity, so they share the fuel group and the mark of confidentiality."""
    series = series._replace(confidential=any(row.confidential for row in own + imported))
    if series.imported:
        # No typed name folds to one with capitals.
        return series._replace(id=series.id._replace(source=f"{series.id.source} IMPORTED"))
    if not any(row.fuel_group for row in own):
        return series._replace(fuel_group=imported[0].fuel_group)
    return series


def _join(rows: list[BlockRow], target: Cells, column_of: dict[int, int], problems: Problems) -> Series:
    """One series from several rows. Their figures are written to `target`, in the unit of the first."""
    members = [block.series[row] for block, row in rows]
    first = members[0]
    with_formula = [series for series in members if series.formula]
    are_emissions = first.id.kind in (Kind.FACTOR, Kind.REPORTED)
    is_alike = is_one_series({series.unit for series in members}, are_emissions=are_emissions)
    places: dict[int, Place] = {}
    for block, row in rows:
        series, figures = block.series[row], block.cells[row]
        given = _given_years(block.years, figures)
        repeated = [year for year in given if year in places]
        ratio = unit_ratio(series.unit, first.unit)
        if repeated:
            cause = f"this row is given twice for {describe_years(repeated)}: it is also in {places[repeated[0]]}"
            remedy = _remedy_for_two_units(rows[0], (block, row)) or _remedy_for_repeated(series, places[repeated[0]])
            problems.add(cause, remedy, series.place)
        elif series is not first and (series.constant or first.constant):
            problems.add(f"this row is given twice: it is also in {first.place}", _KEEP_ONE_ROW, series.place)
        elif series.formula and series is not with_formula[0]:
            cause = f"this row is given twice: it also has a formula in {with_formula[0].place}"
            problems.add(cause, "A series has one formula, for all the years that are not typed.", series.place)
        elif series.formula and len(block.years) == 1 and any(other.years != block.years for other, _ in rows):
            cause = f"this formula may be meant for {block.years[0]} alone, but would fill all years that are not typed"
            remedy = "For all of them, empty its year or add columns for the others. For that year, type the figure."
            problems.add(cause, remedy, series.place)
        elif ratio is None or (not is_alike and series.unit != first.unit):
            cause = f"the unit '{series.unit}' does not fit '{first.unit}', which this series has in {first.place}"
            problems.add(cause, "Use one kind of unit for a series, with one noun.", series.place)
        else:
            figures = figures.scaled(ratio)
            for year, at in given.items():
                target[column_of[year]] = figures[at]
                places[year] = series.place_of(year) or Place("")
    joined = _described_by_all(members, places, problems)
    if with_formula:
        row_of_formula = with_formula[0]
        joined = joined._replace(
            formula=row_of_formula.formula,
            formula_place=row_of_formula.place,
            formula_unit=row_of_formula.unit,
            marks=row_of_formula.marks,
        )
    if joined.formula or joined.fill:
        joined = joined._replace(columns=_all_years([block for block, _ in rows], None))
    return joined


def _remedy_for_two_units(*rows: BlockRow) -> str:
    """Empty unless they are of two tables or columns that a team can leave out, such as fuels in t and in TJ."""
    ways = {block.series[row].unit: block.how_to_ignore for block, row in rows}
    if len(set(ways.values())) < 2 or not all(ways.values()):
        return ""
    lines = ["If they are the same amounts in two units, keep one: for activity, that which fits the factors."]
    lines += [f"To leave out the figures in '{unit}', with {way}" for unit, way in ways.items()]
    return "\n    ".join(lines)


def _remedy_for_repeated(series: Series, other: Place) -> str:
    is_whole = series.id.kind == Kind.REPORTED and not series.id.source
    if is_whole and is_in_an_import(series.place) != is_in_an_import(other):
        return _WHOLE_OR_SOURCE
    return _KEEP_ONE_ROW


def _given_years(years: tuple[int, ...], figures: Cells) -> dict[int, int]:
    """The years in which a row has a number or a key, each with its position in the row."""
    given = {}
    for at, year in enumerate(years):
        if figures.key[at] or not math.isnan(figures.value[at]):
            given[year] = at
    return given


def _described_by_all(members: list[Series], places: dict[int, Place], problems: Problems) -> Series:
    """The first row's description, with what the other rows add to it."""
    references: list[str] = []
    citations: list[str] = []
    notes = []
    for series in members:
        references += series.references
        citations += series.citations
        if series.note:
            notes.append(series.note)
    return members[0]._replace(
        places=tuple(places.items()),
        references=tuple(dict.fromkeys(references)),
        citations=tuple(dict.fromkeys(citations)),
        note=" ".join(dict.fromkeys(notes)),
        confidential=any(series.confidential for series in members),
        **_agreed(members, problems),
    )


def _agreed(members: list[Series], problems: Problems) -> dict[str, Any]:
    """The settings that any of the rows gives. Rows that contradict each other are a problem."""
    agreed: dict[str, Any] = {}
    for attribute, column in _MUST_AGREE.items():
        for series in members:
            value = getattr(series, attribute)
            if value in (None, ""):
                continue
            if isinstance(value, Spread):
                value = _in_unit(value, series.unit, members[0].unit)
            earlier = agreed.setdefault(attribute, value)
            if not _is_the_same(value, earlier):
                cause = f"'{column}' differs from an earlier row of the same series, which begins in {members[0].place}"
                problems.add(cause, "Give it once, or the same in every row of the series.", series.place)
    return agreed


def _in_unit(spread: Spread, unit: str, target: str) -> Spread:
    """Limits are in the unit of their row. Units that do not fit are reported with the figures."""
    ratio = unit_ratio(unit, target)
    if not spread.is_limits or ratio is None:
        return spread
    return replace(spread, lower=scale(spread.lower, ratio), upper=scale(spread.upper, ratio))


def _is_the_same(first: object, second: object) -> bool:
    if isinstance(first, Spread) and isinstance(second, Spread):
        # Converted limits may differ in the last digit.
        if differs(first.lower, second.lower) or differs(first.upper, second.upper):
            return False
        return (first.is_limits, first.marks) == (second.is_limits, second.marks)
    return first == second
