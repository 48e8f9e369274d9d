"""A sheet as a table: its header found below any title rows, its columns named, its number style decided."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from operator import itemgetter

from generator.model.errors import Place, Problems, closest, refusal
from generator.model.findings import Finding
from generator.model.years import PLAUSIBLE_YEARS
from generator.read.numbers import decide_decimal, declared_decimal
from generator.read.sheet import Cell, Faulty, Row, Sheet, check_size, text_of

_OTHER_HEADINGS = {
    "nfr": "category",
    "nfr_code": "category",
    "category_code": "category",
    "units": "unit",
    "references": "reference",
    "notes": "note",
    "comment": "note",
    "comments": "note",
}
_NUMBER_COLUMNS = (
    "value",
    "uncertainty",
    "uncertainty_lower",
    "uncertainty_upper",
    "low",
    "high",
    "activity",
    "factor",
)
_TITLE_ROWS = 50


@dataclass(frozen=True)
class Layout:
    """The columns that a kind of table has, besides its years."""

    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    has_years: bool = True


@dataclass(frozen=True, kw_only=True)
class Table:
    """`columns` and `years` give the position in a row of each heading and each year."""

    sheet: Sheet
    columns: dict[str, int]
    years: dict[int, int]
    # Each row is at least as wide as the header.
    rows: list[Row]
    decimal: str
    findings: list[Finding]

    def text(self, cells: Sequence[Cell], column: str) -> str:
        """A row's cell in a column; empty if the table has no such column."""
        if column not in self.columns:
            return ""
        cell = cells[self.columns[column]]
        if isinstance(cell, Faulty):
            raise refusal(f"the column '{column}' holds {cell}", "Mend the cell in Excel and save.")
        return text_of(cell)


def cells_in(rows: Sequence[Row], columns: Sequence[int]) -> list[Cell]:
    """The cells of some columns, row after row."""
    if not columns:
        return []
    pick = itemgetter(*columns)
    picked = (pick(cells) for _, cells in rows)
    # For one column, itemgetter gives the cell itself instead of a tuple.
    if len(columns) == 1:
        return list(picked)
    return list(chain.from_iterable(picked))


def cell_places(sheet: Sheet, rows: Sequence[Row], headings: Sequence[str]) -> Callable[[int], Place]:
    """Leads back from a position in the list of `cells_in` to the cell's place."""

    def place_of(position: int) -> Place:
        row, column = divmod(position, len(headings))
        number, _ = rows[row]
        return sheet.place(number, headings[column])

    return place_of


@lru_cache(maxsize=4096)
def heading_of(cell: Cell) -> str:
    """The name of the column that a cell heads: 'NFR code' gives 'category'."""
    heading = re.sub(r"[\s_-]+", "_", text_of(cell).casefold())
    return _OTHER_HEADINGS.get(heading, heading)


@lru_cache(maxsize=4096)
def year_of(cell: Cell) -> int | None:
    """Also of a cell that was formatted as a number, such as '1,990' or '1990.00'."""
    match = re.fullmatch(r"(\d)[,. ']?(\d{3})(?:[.,]0+)?", text_of(cell), re.ASCII)
    if match is None:
        return None
    year = int(match[1] + match[2])
    return year if year in PLAUSIBLE_YEARS else None


def find_header(sheet: Sheet, required: Collection[str]) -> int | None:
    """The position, among the sheet's rows, of the one that looks most like the header."""
    hits = []
    for _, cells in sheet.rows[:_TITLE_ROWS]:
        present = set(required).intersection(map(heading_of, cells))
        hits.append(len(present))
        if len(present) == len(required):
            break
    # A header that lacks a column is still found, so that the error can name that column.
    enough = min(2, len(required) - 1)
    if not hits or max(hits) < enough:
        return None
    return hits.index(max(hits))


def read_table(sheet: Sheet, layout: Layout, assumed_decimal: str | None) -> Table:
    expected = f"The header needs the columns {', '.join(layout.required)}"
    if layout.has_years:
        expected += ", and the years."
    start = find_header(sheet, layout.required)
    if start is None:
        first_row = sheet.rows[0][0] if sheet.rows else 1
        raise refusal("the table has no header row", expected, sheet.place(first_row))

    header_row, header = sheet.rows[start]
    problems = Problems()
    columns, years, ignored = _read_header(header, layout, sheet.place(header_row), problems)
    for column in layout.required:
        if column not in columns:
            problems.add(f"the column '{column}' is missing", expected, sheet.place(header_row))
    rows = _body(sheet, start, problems)
    problems.raise_any()

    findings = []
    for index in ignored:
        if any(text_of(cells[index]) for _, cells in rows):
            heading = text_of(header[index]) or str(index + 1)
            findings.append(_ignored_column(heading, layout, sheet.place(header_row)))
    decimal = _decimal_declared(sheet.rows[:start])
    if decimal is None:
        decimal = _decimal_shown(sheet, rows, _number_columns(columns, years), assumed_decimal)
    return Table(sheet=sheet, columns=columns, years=years, rows=rows, decimal=decimal, findings=findings)


def _ignored_column(heading: str, layout: Layout, place: Place) -> Finding:
    return Finding(
        rule="ignored-input",
        severity="warning",
        message=f"the column '{heading}' is not read",
        remedy=f"Begin its heading with # to keep it as your own. Known columns: {', '.join(layout.optional)}.",
        place=place,
    )


def _read_header(
    header: Sequence[Cell], layout: Layout, place: Place, problems: Problems
) -> tuple[dict[str, int], dict[int, int], list[int]]:
    """The positions of the known columns, of the years, and of the columns that are passed over."""
    known = (*layout.required, *layout.optional)
    columns: dict[str, int] = {}
    years: dict[int, int] = {}
    ignored = []
    for index, cell in enumerate(header):
        heading = heading_of(cell)
        year = year_of(cell) if layout.has_years else None
        if heading in columns or year in years:
            problems.add(f"the column '{text_of(cell)}' is given twice", "Remove or rename one of them.", place)
        elif year is not None:
            years[year] = index
        elif heading in known:
            columns[heading] = index
        elif heading.startswith("#"):
            continue
        elif similar := closest(heading, known, cutoff=0.75):
            problems.add(f"unknown column '{text_of(cell)}'", f"Did you mean '{similar}'?", place)
        elif re.search(r"\d\d", heading) or heading.startswith("confid"):
            remedy = "Head a year's column with the year alone. Begin a heading with # to have the column ignored."
            problems.add(f"unknown column '{text_of(cell)}'", remedy, place)
        else:
            ignored.append(index)
    if "year" in columns and (years or "value" not in columns):
        problems.add("the column 'year' needs a column 'value' and no years as columns", "Use one form.", place)
    return columns, years, ignored


def _body(sheet: Sheet, start: int, problems: Problems) -> list[Row]:
    """The rows of data below the header, padded to its width."""
    _, header = sheet.rows[start]
    width = len(header)
    check_size(sheet.place(), cells=width * len(sheet.rows))
    rows = []
    for number, cells in sheet.rows[start + 1 :]:
        is_remark = isinstance(cells[0], str) and cells[0].lstrip().startswith("#")
        if not is_remark and cells != header:
            rows.append((number, cells))
    # An unquoted separator shifts the cells after it, which shows as one row that is longer than the others.
    uneven = bool(sheet.delimiter) and len({len(cells) for _, cells in rows}) > 1
    for position, (number, cells) in enumerate(rows):
        if len(cells) < width:
            rows[position] = number, cells + [""] * (width - len(cells))
        elif len(cells) > width and (uneven or any(map(text_of, cells[width:]))):
            problems.add(
                f"the row has {len(cells)} cells, but the header has {width}",
                "Put quotation marks around a number or text that contains the separator, or remove the extra cells.",
                sheet.place(number),
            )
    return rows


def _number_columns(columns: dict[str, int], years: dict[int, int]) -> dict[str, int]:
    """The position of each column that holds numbers, by its heading."""
    found = {str(year): index for year, index in years.items()}
    for heading in _NUMBER_COLUMNS:
        if heading in columns:
            found[heading] = columns[heading]
    return found


def _decimal_declared(title_rows: Sequence[Row]) -> str | None:
    for _, cells in title_rows:
        for cell in cells:
            if sign := declared_decimal(text_of(cell)):
                return sign
    return None


def _decimal_shown(sheet: Sheet, rows: list[Row], columns: dict[str, int], assumed: str | None) -> str:
    if sheet.delimiter == ",":
        # Without quotation marks, no cell can hold a comma.
        if not sheet.has_quotes:
            return "."
        assumed = "."
    cells = cells_in(rows, list(columns.values()))
    return decide_decimal(cells, cell_places(sheet, rows, list(columns)), assumed)


def read_tables(sheets: Sequence[Sheet], layout: Layout, assumed_decimal: str | None) -> list[Table]:
    """Every visible sheet that has the header. The others, such as a sheet of workings, are named in a note."""
    filled = [sheet for sheet in sheets if sheet.rows] or sheets[:1]
    chosen, passed_over = [], []
    for sheet in filled:
        if not sheet.hidden and find_header(sheet, layout.required) is not None:
            chosen.append(sheet)
        else:
            passed_over.append(sheet)
    if not chosen:
        # The first sheet is read all the same, so that an error says what it lacks.
        chosen, passed_over = passed_over[:1], passed_over[1:]
    tables = [read_table(sheet, layout, assumed_decimal) for sheet in chosen]
    for sheet in passed_over:
        tables[0].findings.append(_ignored_sheet(sheet, layout))
    return tables


def _ignored_sheet(sheet: Sheet, layout: Layout) -> Finding:
    reason = "is hidden" if sheet.hidden else "has no header"
    return Finding(
        rule="ignored-input",
        severity="note",
        message=f"the sheet is not read, because it {reason}",
        remedy=f"To have it read, show it and give it the columns {', '.join(layout.required)}.",
        place=sheet.place(),
    )
