"""One table of activity, factors, parameters or emissions, as rows of figures."""

from dataclasses import dataclass

import numpy as np

from generator.model.cells import Cells
from generator.model.errors import Problems
from generator.model.series import Series
from generator.model.units import unit_ratio
from generator.read.attributes import SERIES_TABLES, RowReader, Vocabulary
from generator.read.numbers import ParsedCells, parse_cells
from generator.read.sheet import text_of
from generator.read.table import Table, cells_in, year_of


@dataclass(frozen=True, eq=False)
class Block:
    """Rows that have figures for the same years. Without years, there is one column of constants."""

    series: list[Series]
    years: tuple[int, ...]
    cells: Cells


def read_blocks(table: Table, table_name: str, vocabulary: Vocabulary, problems: Problems) -> list[Block]:
    kind, layout = SERIES_TABLES[table_name]
    reader = RowReader(table, kind, layout, vocabulary, problems)
    described = [reader.read(cells, table.sheet.place(number)) for number, cells in table.rows]
    columns = {str(year): index for year, index in table.years.items()}
    columns |= {"value": table.columns["value"]} if "value" in table.columns else {}
    if not columns and "formula" not in table.columns and table.rows:
        problems.add(
            "the table has no years and no column 'value'", "Add a column for each year.", table.sheet.place(1)
        )
    cells = _figures(table, columns, described, problems)
    annual = cells[:, : len(table.years)]
    single = cells[:, len(table.years) :] if "value" in columns else Cells.missing(len(described), 1)
    has_annual, has_single = np.any(annual.is_given, axis=1).tolist(), single.is_given[:, 0].tolist()

    rows_by_years: dict[tuple[int, ...], list[int]] = {}
    wide_rows = []
    for row, series in enumerate(described):
        if series is None:
            continue
        if bool(series.formula) + has_annual[row] + has_single[row] > 1:
            remedy = "Keep one of them, and empty the other cells."
            problems.add("the row has more than one of: years, a constant value, a formula", remedy, series.place)
        elif "year" in table.columns and text_of(year_cell := table.rows[row][1][table.columns["year"]]):
            if year := year_of(year_cell):
                rows_by_years.setdefault((year,), []).append(row)
            else:
                problems.add(f"'{text_of(year_cell)}' is not a year", "Write it with four digits.", series.place)
        elif has_single[row]:
            described[row] = series._replace(constant=True)
            rows_by_years.setdefault((), []).append(row)
        else:
            wide_rows.append(row)

    def block(rows: list[int], years: tuple[int, ...], figures: Cells) -> Block:
        return Block([series for row in rows if (series := described[row])], years, figures[rows])

    return [
        block(wide_rows, tuple(table.years), annual),
        *(block(rows, years, single) for years, rows in rows_by_years.items()),
    ]


def _figures(table: Table, columns: dict[str, int], described: list[Series | None], problems: Problems) -> Cells:
    headings, indices = list(columns), list(columns.values())
    parsed = parse_cells(
        cells_in(table.rows, indices),
        table.decimal,
        lambda at: table.sheet.place(table.rows[at // len(indices)][0], headings[at % len(indices)]),
        problems,
    )
    _convert_percent_cells(parsed, len(indices), described, problems)
    shape = (len(table.rows), len(indices))
    cells = Cells(parsed.cells.value.reshape(shape), parsed.cells.key.reshape(shape), parsed.cells.marks.reshape(shape))
    origins = np.array([series.marks if series else 0 for series in described], np.uint8)
    cells.marks[:] = np.where(cells.is_number, origins[:, None], 0)
    return cells


def _convert_percent_cells(parsed: ParsedCells, width: int, described: list[Series | None], problems: Problems) -> None:
    """Excel holds 7 % as 0.07; in a row whose unit is %, that is the figure 7."""
    for index in np.flatnonzero(parsed.is_percent).tolist():
        if series := described[index // width]:
            if ratio := unit_ratio("1", series.unit):
                parsed.cells.value[index] = float(f"{parsed.cells.value[index] * float(ratio):.15g}")
            else:
                cause = f"a cell is a percentage, which does not fit the unit '{series.unit}'"
                problems.add(cause, "Format the cell as a number, or correct the unit.", series.place)
