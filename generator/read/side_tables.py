"""The two tables that hold no inputs: figures as once printed, and uncertainties of reported emissions."""

from collections.abc import Iterator

from generator.model.errors import Place, Problems, refusal
from generator.model.keys import Key
from generator.model.pollutants import parse_pollutant
from generator.model.series import SeriesId, fold
from generator.model.submission import PrintedFigure
from generator.model.units import parse_unit
from generator.read.attributes import Vocabulary, data_category, one_of, read_amount
from generator.read.numbers import parse_cell, parse_decimal
from generator.read.sheet import Cell, Percent, text_of
from generator.read.table import Layout, Table, year_of

PRINTED = Layout(("table", "category", "unit"), ("source", "pollutant", "year", "value", "note"))
UNCERTAINTY = Layout(("category", "activity", "factor"), ("pollutant", "note"), has_years=False)

Uncertainty = tuple[tuple[str, str], tuple[float, float], Place]


def read_printed(table: Table, vocabulary: Vocabulary, problems: Problems) -> list[PrintedFigure]:
    figures: list[PrintedFigure] = []
    for number, cells in table.rows:
        with problems.at(table.sheet.place(number)):
            figures.extend(_printed_row(table, number, cells, vocabulary))
    return figures


def _printed_row(table: Table, number: int, cells: list[Cell], vocabulary: Vocabulary) -> Iterator[PrintedFigure]:
    source, unit = fold(table.text(cells, "source")), table.text(cells, "unit")
    kinds = {"activity": "activity", "factors": "factor", "emissions": "source" if source else "sum"}
    kind = one_of(table.text(cells, "table"), "table", kinds)
    category = vocabulary.nomenclature.parse(table.text(cells, "category")).code
    pollutant = "" if kind == "activity" else parse_pollutant(table.text(cells, "pollutant"))
    parse_unit(unit)
    columns = dict(table.years)
    if "value" in table.columns:
        year_text = table.text(cells, "year")
        if year_text and year_of(year_text) is None:
            raise refusal(f"'{year_text}' is not a year", "Write it with four digits.")
        # Year 0 stands for a constant, which is compared in the latest year.
        columns[year_of(year_text) or 0] = table.columns["value"]
    for year, index in columns.items():
        found = parse_cell(cells[index], table.decimal)
        if found is None:
            continue
        written = parse_decimal(text_of(cells[index]), table.decimal if isinstance(cells[index], str) else ".")
        last_digit = int(written[0].as_tuple().exponent) - 2 * written[1] if written else 0
        factor = 100 if isinstance(found, Percent) and unit == "%" else 1
        yield PrintedFigure(
            series=SeriesId(kind, category, source, pollutant),
            year=year,
            unit=unit,
            text=text_of(cells[index]),
            value=float("nan") if isinstance(found, Key) else found * factor,
            key=int(found) if isinstance(found, Key) else 0,
            rounding=0.5 * 10.0 ** min(last_digit, 30) * factor,
            place=table.sheet.place(number),
        )


def read_uncertainties(table: Table, vocabulary: Vocabulary, problems: Problems) -> list[Uncertainty]:
    found = []
    for number, cells in table.rows:
        with problems.at(place := table.sheet.place(number)):
            category = data_category(table.text(cells, "category"), vocabulary.nomenclature)
            pollutant = parse_pollutant(text) if (text := table.text(cells, "pollutant")) else ""
            activity, factor = (
                read_amount(cells[table.columns[column]], table.decimal, in_percent=True)
                for column in ("activity", "factor")
            )
            if activity is None or factor is None:
                raise refusal("'activity' or 'factor' is empty", "Give both in percent; 0 is allowed.")
            found.append(((category, pollutant), (abs(activity), abs(factor)), place))
    return found
