"""One table of activity, factors, parameters or emissions, as rows of figures."""

from dataclasses import dataclass, replace

import numpy as np

from generator.model.cells import Cells
from generator.model.errors import Problems
from generator.model.series import Kind, Series
from generator.model.units import unit_ratio
from generator.read.attributes import SERIES_TABLES, Vocabulary
from generator.read.data_files import FileKind
from generator.read.doubtful_cells import doubtful_pollutants, fractions_among_percentages
from generator.read.numbers import ParsedCells, parse_cells
from generator.read.periods import period_of
from generator.read.row_reader import RowReader
from generator.read.sheet import Cell, text_of
from generator.read.surroundings import with_surroundings
from generator.read.table import Table, cell_places, cells_in, year_of


@dataclass(frozen=True, eq=False)
class Block:
    """Rows that have figures for the same years. Without years, there is one column of constants."""

    series: list[Series]
    years: tuple[int, ...]
    cells: Cells
    # Those of `years` that only a period covers. They add no year to the submission.
    period_years: frozenset[int] = frozenset()
    # As that of its table.
    how_to_ignore: str = ""


def read_blocks(table: Table, file_kind: FileKind, vocabulary: Vocabulary, problems: Problems) -> list[Block]:
    """A block for the rows with years as columns, one for the constants, and one for each year of a column 'year'."""
    kind, layout = SERIES_TABLES[file_kind]
    reader = RowReader(table, kind, layout, vocabulary, problems)
    described = [reader.read(cells, table.sheet.place(number)) for number, cells in table.rows]
    if table.name_parts or table.year_places:
        described = [_with_origins(series, table) for series in described]
    described = with_surroundings(table, described)
    table.findings.extend(doubtful_pollutants(table))
    annual, single = _annual_and_single(table, described, problems)
    has_annual = np.any(annual.is_given, axis=1).tolist()
    has_single = single.is_given[:, 0].tolist()

    rows_by_years: dict[tuple[int, ...], list[int]] = {}
    rows_by_period: dict[tuple[int, ...], list[int]] = {}
    wide_rows = []
    year_column = table.columns.get("year")
    for row, series in enumerate(described):
        if series is None:
            continue
        year_cell: Cell = ""
        if year_column is not None:
            _, cells = table.rows[row]
            year_cell = cells[year_column]
        elif not has_single[row]:
            wide_rows.append(row)
            continue
        # A formula may stand beside years: it fills those that are not typed.
        if has_single[row] and (series.formula or has_annual[row]):
            remedy = "Keep one of them, and empty the other cells."
            problems.add("the row has a 'value', and also years or a formula", remedy, series.place)
        elif text_of(year_cell) and series.guidebook:
            cause = "a row that takes from the guidebook holds in all years, and this one names a year"
            problems.add(cause, "Empty the cell 'year'.", series.place)
        elif text_of(year_cell):
            if year := year_of(year_cell):
                rows_by_years.setdefault((year,), []).append(row)
            elif kind in (Kind.FACTOR, Kind.PARAMETER) and period_of(year_cell) and not series.formula:
                rows_by_period.setdefault(period_of(year_cell), []).append(row)
            else:
                problems.add(f"'{text_of(year_cell)}' is not a year", "Write it with four digits.", series.place)
        elif has_single[row]:
            described[row] = series._replace(constant=True)
            rows_by_years.setdefault((), []).append(row)
        else:
            wide_rows.append(row)

    blocks = [replace(_block(described, wide_rows, tuple(table.years), annual), period_years=table.period_years)]
    for years, rows in rows_by_years.items():
        blocks.append(_block(described, rows, years, single))
    for years, rows in rows_by_period.items():
        block = _block(described, rows, years, single)
        blocks.append(replace(block, cells=block.cells[:, [0] * len(years)], period_years=frozenset(years)))
    return [replace(block, how_to_ignore=table.how_to_ignore) for block in blocks]


def _with_origins(series: Series | None, table: Table) -> Series | None:
    """The cells that its name was joined from, and the rows that its years came from."""
    if series is None or series.place is None:
        return series
    return series._replace(
        name_parts=table.name_parts.get(series.id.source, frozenset()),
        places=table.year_places.get(series.place.row or 0, ()),
    )


def _block(described: list[Series | None], rows: list[int], years: tuple[int, ...], figures: Cells) -> Block:
    chosen = [described[row] for row in rows]
    return Block([series for series in chosen if series is not None], years, figures[rows])


def _annual_and_single(table: Table, described: list[Series | None], problems: Problems) -> tuple[Cells, Cells]:
    """The figures under the years, and those in the column 'value'."""
    columns = {str(year): index for year, index in table.years.items()}
    if "value" in table.columns:
        columns["value"] = table.columns["value"]
    if not columns and not table.columns.keys() & {"formula", "guidebook"} and table.rows:
        problems.add(
            "the table has no years and no column 'value'",
            "Add a column for each year.",
            table.sheet.place(table.header[0] or None),
        )
    cells = _figures(table, columns, described, problems)
    annual = cells[:, : len(table.years)]
    if "value" in columns:
        return annual, cells[:, len(table.years) :]
    return annual, Cells.missing(len(described), 1)


def _figures(table: Table, columns: dict[str, int], described: list[Series | None], problems: Problems) -> Cells:
    """The cells of some columns, each number marked with the origin of its row."""
    indices = list(columns.values())
    place_of = cell_places(table.sheet, table.rows, list(columns))
    parsed = parse_cells(cells_in(table.rows, indices), table.decimal, place_of, problems)
    _convert_percent_cells(parsed, len(indices), described, problems)
    shape = (len(table.rows), len(indices))
    if parsed.is_percent.any():
        values, is_percent = parsed.cells.value.reshape(shape), parsed.is_percent.reshape(shape)
        table.findings.extend(fractions_among_percentages(described, list(columns), values, is_percent))
    cells = Cells(parsed.cells.value.reshape(shape), parsed.cells.key.reshape(shape), parsed.cells.marks.reshape(shape))
    origins = np.array([series.marks if series else 0 for series in described], np.uint8)
    cells.marks[:] = np.where(cells.is_number, origins[:, None], 0)
    return cells


def _convert_percent_cells(parsed: ParsedCells, width: int, described: list[Series | None], problems: Problems) -> None:
    """Excel holds 7 % as 0.07; in a row whose unit is %, that is the figure 7."""
    for index in np.flatnonzero(parsed.is_percent).tolist():
        series = described[index // width]
        if series is None:
            continue
        if ratio := unit_ratio("1", series.unit):
            converted = parsed.cells.value[index] * float(ratio)
            # Fifteen digits drop the noise of the multiplication.
            parsed.cells.value[index] = float(f"{converted:.15g}")
        else:
            cause = f"a cell is a percentage, which does not fit the unit '{series.unit}'"
            problems.add(cause, "Format the cell as a number, or correct the unit.", series.place)
