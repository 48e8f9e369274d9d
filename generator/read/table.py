"""A sheet as a table: its header found below any title rows, its columns named, its number style decided."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter

from generator.model.captions import Caption
from generator.model.errors import Place, Problems, refusal
from generator.model.findings import Finding
from generator.read import passed_over
from generator.read.appearance import appearance_findings, refuse_marked_figures
from generator.read.body import Body
from generator.read.headings import Header, Layout, find_header, heading_of, read_header, year_of
from generator.read.merged_cells import unmarked_below_confidential, with_merged_cells_filled
from generator.read.numbers import decide_decimal, declared_decimal
from generator.read.other_figures import counted_in_spite_of_its_name
from generator.read.remarks import refuse_subheadings, split_text_rows, text_rows_named
from generator.read.saved_results import doubtful_results, rows_without_placeholders, unfounded_zeros
from generator.read.sheet import Cell, Faulty, Row, Sheet, check_size, text_of
from generator.read.stated_units import captions_of, contradicted_units, labels_around, rows_left_out, units_of

__all__ = ["Layout", "Table", "cell_places", "cells_in", "find_header", "heading_of", "read_tables", "year_of"]

# For a row that was put together from one for each year, by its number: where each year stands.
YearPlaces = dict[int, tuple[tuple[int, Place], ...]]

NUMBER_COLUMNS = (
    "value",
    "uncertainty",
    "uncertainty_lower",
    "uncertainty_upper",
    "low",
    "high",
    "activity",
    "factor",
)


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
    header: Row = field(default=(0, []))
    # For each source's name that was joined from several cells, those cells. Both are folded.
    name_parts: dict[str, frozenset[str]] = field(default_factory=dict)
    year_places: YearPlaces = field(default_factory=dict)
    # Those of `years` that share the column of a period.
    period_years: frozenset[int] = frozenset()
    # For each column whose empty cells may stand for the cell above: how to say so.
    how_to_repeat: dict[str, str] = field(default_factory=dict)
    captions: tuple[Caption, ...] = ()
    # The team's own columns that make up a source's name, where that is not just the column 'source'.
    name_columns: tuple[int, ...] = ()
    # For a team's own table: the end of a remedy, with the lines of tables.toml that leave it out.
    how_to_ignore: str = ""

    def text(self, cells: Sequence[Cell], column: str) -> str:
        """A row's cell in a column; empty if the table has no such column."""
        if column not in self.columns:
            return ""
        cell = cells[self.columns[column]]
        if isinstance(cell, Faulty):
            raise refusal(f"the column '{column}' holds {cell}", cell.remedy)
        return text_of(cell)


def cells_in(rows: Sequence[Row], columns: Sequence[int]) -> list[Cell]:
    """The cells of some columns, row after row."""
    if not columns:
        return []
    first, last = columns[0], columns[-1]
    picked: list[Cell] = []
    # Years mostly stand side by side, and a slice is much the fastest.
    if list(columns) == list(range(first, last + 1)):
        for _, cells in rows:
            picked += cells[first : last + 1]
        return picked
    pick = itemgetter(*columns)
    for _, cells in rows:
        picked += pick(cells)
    return picked


def cell_places(sheet: Sheet, rows: Sequence[Row], headings: Sequence[str]) -> Callable[[int], Place]:
    """Leads back from a position in the list of `cells_in` to the cell's place."""

    def place_of(position: int) -> Place:
        row, column = divmod(position, len(headings))
        number, _ = rows[row]
        return sheet.place(number, headings[column])

    return place_of


def read_table(sheet: Sheet, layout: Layout, assumed_decimal: str | None) -> Table:
    expected = f"The header needs the columns {', '.join(layout.required)}"
    if layout.has_years:
        expected += ", and the years."
    start = find_header(sheet, layout.required)
    if start is None:
        first_row = sheet.rows[0][0] if sheet.rows else 1
        raise refusal("the table has no header row", expected, sheet.place(first_row))

    all_rows = rows_without_placeholders(sheet)
    titles, top, below = all_rows[:start], all_rows[start], all_rows[start + 1 :]
    header_row, headings = top
    problems = Problems()
    header = read_header(headings, layout, sheet.place(header_row), problems)
    for column in layout.required:
        if column not in header.columns:
            problems.add(f"the column '{column}' is missing", expected, sheet.place(header_row))
    check_size(sheet.place(), cells=len(headings) * len(all_rows))
    body = Body(sheet=sheet, labels=header.labels, figures=header.figures, rows=below)
    body, findings = cleaned_body(body, len(headings), header, problems, headings)
    problems.raise_any()

    findings += passed_over.unread_columns(sheet, top, header, body.rows, layout)
    findings += passed_over.data_above_header(sheet, titles, header, layout)
    columns, years = header.columns, header.years
    numbers = _number_columns(columns, years)
    findings += body_findings(body, numbers)
    texts = rows_left_out(below, body.rows)
    labels = labels_around(sheet, titles, texts, alone_on_sheet=True)
    findings += contradicted_units(sheet, labels, units_of(body.rows, columns))
    # Printed figures are those of earlier reports.
    if "table" not in layout.required:
        findings += counted_in_spite_of_its_name(sheet, titles)
    decimal = decimal_declared(titles) or decimal_shown(sheet, body.rows, numbers, assumed_decimal)
    return Table(
        sheet=sheet,
        columns=columns,
        years=years,
        rows=body.rows,
        decimal=decimal,
        findings=findings,
        header=top,
        captions=captions_of(titles, texts),
    )


def cleaned_body(
    body: Body, width: int, header: Header, problems: Problems, headings: list[Cell] | None = None
) -> tuple[Body, list[Finding]]:
    """With merged cells filled, and without remarks, lines of text and repetitions of the `headings`."""
    body, findings = with_merged_cells_filled(body)
    rows, remarks = [], []
    for row in body.rows:
        first = row[1][0]
        if isinstance(first, str) and first.lstrip().startswith("#"):
            remarks.append(row)
        else:
            rows.append(row)
    if headings:
        rows = _without_repeated_header(body.sheet, rows, headings, header, problems)
    rows, texts = split_text_rows(replace(body, rows=rows))
    body = replace(body, rows=_padded(body.sheet, rows, width, problems))
    refuse_marked_figures(body, problems)
    refuse_subheadings(body, texts, problems)
    findings += passed_over.doubtful_remarks(body.sheet, remarks, header)
    findings += text_rows_named(body.sheet, texts)
    return body, findings


def body_findings(body: Body, number_columns: Collection[int]) -> list[Finding]:
    return [
        *appearance_findings(body),
        *doubtful_results(body),
        *unmarked_below_confidential(body),
        *unfounded_zeros(body, number_columns),
    ]


def _without_repeated_header(
    sheet: Sheet, below: list[Row], headings: list[Cell], header: Header, problems: Problems
) -> list[Row]:
    rows = []
    # One cell rules out nearly every row as a header, which is much faster than looking at them all.
    telling = header.columns.get("unit", header.columns.get("category", 0))
    telling_heading = heading_of(headings[telling])
    for row in below:
        number, cells = row
        if telling >= len(cells) or heading_of(cells[telling]) != telling_heading or not _is_header(cells, header):
            rows.append(row)
        elif _names(cells) != _names(headings):
            problems.add(
                "a second table begins here, with other columns than the first",
                "Give it a sheet or file of its own, or the same header.",
                sheet.place(number),
            )
            break
    return rows


def _is_header(cells: list[Cell], header: Header) -> bool:
    return len(header.columns.keys() & _names(cells)) > 1


def _names(headings: list[Cell]) -> list[str]:
    names = [heading_of(cell) for cell in headings]
    while names and not names[-1]:
        names.pop()
    return names


def _padded(sheet: Sheet, rows: list[Row], width: int, problems: Problems) -> list[Row]:
    """Each row as wide as the header."""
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


def _number_columns(columns: dict[str, int], years: dict[int, int]) -> dict[int, str]:
    """The heading of each column that holds numbers, by its position."""
    found = {index: str(year) for year, index in years.items()}
    for heading in NUMBER_COLUMNS:
        if heading in columns:
            found[columns[heading]] = heading
    return found


def decimal_declared(title_rows: Sequence[Row]) -> str | None:
    for _, cells in title_rows:
        for cell in cells:
            if sign := declared_decimal(text_of(cell)):
                return sign
    return None


def decimal_shown(sheet: Sheet, rows: list[Row], columns: dict[int, str], assumed: str | None) -> str:
    if sheet.delimiter == ",":
        # Without quotation marks, no cell can hold a comma.
        if not sheet.has_quotes:
            return "."
        assumed = "."
    cells = cells_in(rows, list(columns))
    return decide_decimal(cells, cell_places(sheet, rows, list(columns.values())), assumed)


def read_tables(sheets: Sequence[Sheet], layout: Layout, assumed_decimal: str | None) -> list[Table]:
    """Every visible sheet that has the header. The others, such as a sheet of workings, are named in a finding."""
    filled = [sheet for sheet in sheets if sheet.rows] or sheets[:1]
    chosen, others = [], []
    for sheet in filled:
        if not sheet.hidden and find_header(sheet, layout.required) is not None:
            chosen.append(sheet)
        else:
            others.append(sheet)
    if not chosen:
        # The first sheet is read all the same, so that an error says what it lacks.
        chosen, others = others[:1], others[1:]
    tables = [read_table(sheet, layout, assumed_decimal) for sheet in chosen]
    if chosen and chosen[0].hidden:
        tables[0].findings.append(passed_over.hidden_sheet_read(chosen[0]))
    for sheet in others:
        tables[0].findings.append(passed_over.unread_sheet(sheet, chosen, layout))
    return tables
