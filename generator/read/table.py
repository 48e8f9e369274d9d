"""A sheet as a table: its header found below any title rows, its columns named, its number style decided."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from operator import itemgetter

from generator.model.errors import Place, Problems, closest, refusal
from generator.model.findings import Finding
from generator.model.years import PLAUSIBLE_YEARS
from generator.read.numbers import decide_decimal, declared_decimal
from generator.read.sheet import Cell, Faulty, Sheet, check_size, text_of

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
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    has_years: bool = True


@dataclass(frozen=True, kw_only=True)
class Table:
    sheet: Sheet
    columns: dict[str, int]
    years: dict[int, int]
    # Each row is at least as wide as the header.
    rows: list[tuple[int, list[Cell]]]
    decimal: str
    findings: list[Finding]

    def text(self, cells: Sequence[Cell], column: str) -> str:
        if column not in self.columns:
            return ""
        cell = cells[self.columns[column]]
        if isinstance(cell, Faulty):
            raise refusal(f"the column '{column}' holds {cell}", "Mend the cell in Excel and save.")
        return text_of(cell)


def cells_in(rows: Sequence[tuple[int, list[Cell]]], columns: Sequence[int]) -> list[Cell]:
    """The cells of some columns, row after row."""
    if len(columns) < 2:
        return [cells[column] for _, cells in rows for column in columns]
    pick = itemgetter(*columns)
    return list(chain.from_iterable(pick(cells) for _, cells in rows))


@lru_cache(maxsize=4096)
def heading_of(cell: Cell) -> str:
    heading = re.sub(r"[\s_-]+", "_", text_of(cell).casefold())
    return _OTHER_HEADINGS.get(heading, heading)


@lru_cache(maxsize=4096)
def year_of(cell: Cell) -> int | None:
    match = re.fullmatch(r"(\d)[,. ']?(\d{3})(?:[.,]0+)?", text_of(cell), re.ASCII)
    year = int(match[1] + match[2]) if match else None
    return year if year in PLAUSIBLE_YEARS else None


def find_header(sheet: Sheet, required: Collection[str]) -> int | None:
    """The position, among the sheet's rows, of the one that looks most like the header."""
    hits = []
    for _, cells in sheet.rows[:_TITLE_ROWS]:
        hits.append(len(set(required).intersection(map(heading_of, cells))))
        if hits[-1] == len(required):
            break
    return hits.index(max(hits)) if hits and max(hits) >= min(2, len(required) - 1) else None


def read_table(sheet: Sheet, layout: Layout, assumed_decimal: str | None) -> Table:
    start = find_header(sheet, layout.required)
    expected = f"The header needs the columns {', '.join(layout.required)}" + (", and the years." * layout.has_years)
    if start is None:
        raise refusal("the table has no header row", expected, sheet.place(sheet.rows[0][0] if sheet.rows else 1))
    header_row, header = sheet.rows[start]
    problems = Problems()
    columns, years, ignored = _read_header(header, layout, sheet.place(header_row), problems)
    for column in layout.required:
        if column not in columns:
            problems.add(f"the column '{column}' is missing", expected, sheet.place(header_row))
    rows = _body(sheet, start, problems)
    problems.raise_any()
    findings = [
        Finding(
            rule="ignored-input",
            severity="warning",
            message=f"the column '{text_of(header[index]) or index + 1}' is not read",
            remedy=f"Begin its heading with # to keep it as your own. Known columns: {', '.join(layout.optional)}.",
            place=sheet.place(header_row),
        )
        for index in ignored
        if any(text_of(cells[index]) for _, cells in rows)
    ]
    numeric = {
        **{i: str(year) for year, i in years.items()},
        **{columns[c]: c for c in _NUMBER_COLUMNS if c in columns},
    }
    declared = (declared_decimal(text_of(cell)) for _, cells in sheet.rows[:start] for cell in cells)
    decimal = next(filter(None, declared), None) or _decimal_shown(sheet, rows, numeric, assumed_decimal)
    return Table(sheet=sheet, columns=columns, years=years, rows=rows, decimal=decimal, findings=findings)


def _read_header(
    header: Sequence[Cell], layout: Layout, place: Place, problems: Problems
) -> tuple[dict[str, int], dict[int, int], list[int]]:
    known = (*layout.required, *layout.optional)
    columns: dict[str, int] = {}
    years: dict[int, int] = {}
    ignored = []
    for index, cell in enumerate(header):
        heading, year = heading_of(cell), year_of(cell) if layout.has_years else None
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


def _body(sheet: Sheet, start: int, problems: Problems) -> list[tuple[int, list[Cell]]]:
    header = sheet.rows[start][1]
    width = len(header)
    check_size(0, 0, width * len(sheet.rows), sheet.place())
    rows = [
        (number, cells)
        for number, cells in sheet.rows[start + 1 :]
        if cells != header and not (isinstance(cells[0], str) and cells[0].lstrip().startswith("#"))
    ]
    # An unquoted separator shifts the cells after it, which shows as one row that is longer than the others.
    uneven = bool(sheet.delimiter) and len({len(cells) for _, cells in rows}) > 1
    for number, cells in rows:
        if len(cells) > width and (uneven or any(map(text_of, cells[width:]))):
            problems.add(
                f"the row has {len(cells)} cells, but the header has {width}",
                "Put quotation marks around a number or text that contains the separator, or remove the extra cells.",
                sheet.place(number),
            )
    return [(number, cells if len(cells) >= width else cells + [""] * (width - len(cells))) for number, cells in rows]


def _decimal_shown(
    sheet: Sheet, rows: list[tuple[int, list[Cell]]], numeric: dict[int, str], assumed: str | None
) -> str:
    if sheet.delimiter == "," and not sheet.has_quotes:
        # Without quotation marks, no cell can hold a comma.
        return "."
    indices = list(numeric)
    return decide_decimal(
        cells_in(rows, indices),
        lambda at: sheet.place(rows[at // len(indices)][0], numeric[indices[at % len(indices)]]),
        "." if sheet.delimiter == "," else assumed,
    )


def read_tables(sheets: Sequence[Sheet], layout: Layout, assumed_decimal: str | None) -> list[Table]:
    """Every visible sheet that has the header. The others, such as a sheet of workings, are named in a note."""
    filled = [sheet for sheet in sheets if sheet.rows] or sheets[:1]
    chosen = [s for s in filled if not s.hidden and find_header(s, layout.required) is not None] or filled[:1]
    tables = [read_table(sheet, layout, assumed_decimal) for sheet in chosen]
    for sheet in filled:
        if not any(sheet is other for other in chosen):
            tables[0].findings.append(
                Finding(
                    rule="ignored-input",
                    severity="note",
                    message=f"the sheet is not read, because it {'is hidden' if sheet.hidden else 'has no header'}",
                    remedy=f"To have it read, show it and give it the columns {', '.join(layout.required)}.",
                    place=sheet.place(),
                )
            )
    return tables
