"""Rows from all files joined into one panel. A series may span several rows, but no cell is given twice."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from generator.model.cells import Cells
from generator.model.errors import Place, Problems
from generator.model.series import Panel, Series, SeriesId
from generator.model.units import unit_ratio
from generator.model.years import describe_years
from generator.read.series_table import Block

_MUST_AGREE = {
    "fill": "fill",
    "spread": "uncertainty",
    "correlated": "correlated",
    "part": "part",
    "fuel_group": "fuel_group",
    "moved_from": "moved_from",
}

Row = tuple[Block, int]


def merge_blocks(blocks: Sequence[Block], problems: Problems, last_year: int | None = None) -> Panel:
    years = tuple(sorted({year for block in blocks for year in block.years} | ({last_year} if last_year else set())))
    column_of = {year: column for column, year in enumerate(years)}
    rows_of: dict[SeriesId, list[Row]] = {}
    for block in blocks:
        for row, series in enumerate(block.series):
            rows_of.setdefault(series.id, []).append((block, row))
    # The order of the files and their rows is the order of the pages' tables.
    groups = sorted((_own_before_imported(rows) for rows in rows_of.values()), key=lambda rows: _position(rows[0]))

    cells = Cells.missing(len(groups), len(years))
    merged = []
    whole_rows: dict[Block, tuple[list[int], list[int]]] = {}
    for target, rows in enumerate(groups):
        if len(rows) > 1:
            merged.append(_join(rows, cells[target], column_of, problems))
            continue
        block, row = rows[0]
        merged.append(block.series[row])
        targets, origins = whole_rows.setdefault(block, ([], []))
        targets.append(target)
        origins.append(row)
    for block, (targets, origins) in whole_rows.items():
        if block.years:
            cells[np.ix_(targets, [column_of[year] for year in block.years])] = block.cells[origins]
        elif block.cells.value.shape[1]:
            cells[targets] = block.cells[origins]
    return Panel(merged, years, cells)


def _position(row: Row) -> tuple[str, str, int]:
    place = row[0].series[row[1]].place or Place("")
    return place.file, place.sheet or "", place.row or 0


def _own_before_imported(rows: list[Row]) -> list[Row]:
    if len(rows) == 1:
        return rows
    return sorted([(block, row) for block, row in rows if not block.series[row].imported] or rows, key=_position)


def _join(rows: list[Row], target: Cells, column_of: dict[int, int], problems: Problems) -> Series:
    members = [block.series[row] for block, row in rows]
    first = members[0]
    places: dict[int, Place] = {}
    for (block, row), series in zip(rows, members, strict=True):
        figures = block.cells[row]
        given = [
            (at, year)
            for at, year in enumerate(block.years)
            if figures.key[at] or figures.value[at] == figures.value[at]
        ]
        repeated = [year for _, year in given if year in places]
        ratio = unit_ratio(series.unit, first.unit)
        if repeated or (series is not first and any(s.constant or s.formula for s in (series, first))):
            problems.add(
                f"this row is given twice{f' for {describe_years(repeated)}' if repeated else ''}: "
                f"it is also in {places[repeated[0]] if repeated else first.place}",
                "Remove one of the rows, or give each its own source.",
                series.place,
            )
        elif ratio is None:
            cause = f"the unit '{series.unit}' does not fit '{first.unit}', which this series has in {first.place}"
            problems.add(cause, "Use one kind of unit for a series.", series.place)
        else:
            figures = figures.scaled(ratio)
            for at, year in given:
                target[column_of[year]] = figures[at]
                places[year] = series.place or Place("")
    return first._replace(
        places=tuple(places.items()),
        references=tuple(dict.fromkeys(key for series in members for key in series.references)),
        note=" ".join(dict.fromkeys(series.note for series in members if series.note)),
        confidential=any(series.confidential for series in members),
        **_agreed(members, problems),
    )


def _agreed(members: list[Series], problems: Problems) -> dict[str, Any]:
    agreed: dict[str, Any] = {}
    for attribute, column in _MUST_AGREE.items():
        for series in members:
            value = getattr(series, attribute)
            if value not in (None, "") and agreed.setdefault(attribute, value) != value:
                cause = f"'{column}' differs from an earlier row of the same series, which begins in {members[0].place}"
                problems.add(cause, "Give it once, or the same in every row of the series.", series.place)
    return agreed
