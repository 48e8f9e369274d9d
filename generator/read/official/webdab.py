"""A WebDab export: ISO2;YEAR;SECTOR;POLLUTANT;UNIT;NUMBER/FLAG, for many countries, with or without a header."""

import re
from collections import Counter
from typing import NamedTuple

from generator.model.categories import Nomenclature
from generator.model.errors import Place, Problems, refusal
from generator.model.pollutants import POLLUTANT_ORDER, find_pollutant
from generator.read.attributes import data_category
from generator.read.numbers import decide_decimal, parse_cell
from generator.read.official.imported import (
    Figure,
    Imported,
    emission_series,
    in_reporting_unit,
    other_nomenclature,
    panel_of,
    row_code,
)
from generator.read.sheet import Cell, Sheet, text_of
from generator.read.table import year_of

_WIDTH = 6
_HEADER_ROWS = 20
# N14 has the codes of NFR 2019-1.
_OTHER_NOMENCLATURES = {r"N(?!14|19)(\d\d) .*": r"NFR\1", r"S(?:NAP)? ?\d\d?\b.*": "SNAP"}


class _Record(NamedTuple):
    """One row of the export, with its number in the file."""

    number: int
    country: str
    year: int
    sector: str
    pollutant: str
    unit: str
    figure: Cell


def is_webdab(sheet: Sheet) -> bool:
    for _, given in sheet.rows[:_HEADER_ROWS]:
        cells = _trimmed(given)
        if _is_record(cells) and not isinstance(cells[3], float):
            return True
    return False


def read_webdab(sheet: Sheet, nomenclature: Nomenclature, country: str, decimal: str | None) -> Imported:
    """One country's rows. `country` may be empty if the file holds only one."""
    records = _records(sheet)
    countries = Counter(record.country for record in records)
    country = _choose_country(country, countries, sheet)
    own = [record for record in records if record.country == country]
    figures, unknown_pollutants = _figures(own, sheet, nomenclature, decimal)

    skipped = []
    if others := sorted(countries.keys() - {country}):
        skipped.append(f"rows of other countries ({len(records) - len(own)}): {', '.join(others)}")
    for name, count in unknown_pollutants.items():
        skipped.append(f"rows of '{name}', which is no pollutant of Annex I ({count})")
    ordered = sorted(figures, key=lambda key: (nomenclature.order[key[0]], POLLUTANT_ORDER[key[1]]))
    rows = [(emission_series(code, pollutant), figures[code, pollutant]) for code, pollutant in ordered]
    return Imported(f"WebDab export for {country}", panel_of(rows), skipped=skipped)


def _trimmed(cells: list[Cell]) -> list[Cell]:
    """Without the empty cells on the left."""
    for column, cell in enumerate(cells):
        if text_of(cell):
            return cells[column:]
    return []


def _is_record(cells: list[Cell]) -> bool:
    """A country's code and one year; a second year would make it the header of another kind of table."""
    # The figure may be missing.
    if len(cells) < _WIDTH - 1:
        return False
    if not re.fullmatch("[A-Za-z]{2}[A-Za-z0-9]{0,3}", text_of(cells[0])):
        return False
    return year_of(cells[1]) is not None and year_of(cells[2]) is None


def _is_remark_or_header(cells: list[Cell]) -> bool:
    return not cells or text_of(cells[0]).upper().startswith(("#", "ISO2"))


def _records(sheet: Sheet) -> list[_Record]:
    """Any text may stand above the first record, but only remarks below it."""
    records: list[_Record] = []
    problems = Problems()
    for number, given in sheet.rows:
        cells = _trimmed(given)
        if _is_record(cells) and not any(map(text_of, cells[_WIDTH:])):
            records.append(_record(number, cells))
        elif _is_record(cells) or (records and not _is_remark_or_header(cells)):
            remedy = "A row reads ISO2;YEAR;SECTOR;POLLUTANT;UNIT;NUMBER/FLAG. Begin a remark with #."
            problems.add("this is not a row of a WebDab export", remedy, sheet.place(number))
    problems.raise_any()
    return records


def _record(number: int, cells: list[Cell]) -> _Record:
    country, year, sector, pollutant, unit, figure = [*cells, ""][:_WIDTH]
    return _Record(
        number=number,
        country=text_of(country).upper(),
        year=year_of(year) or 0,
        sector=text_of(sector),
        pollutant=text_of(pollutant),
        unit=text_of(unit),
        figure=figure,
    )


def _choose_country(wanted: str, countries: Counter[str], sheet: Sheet) -> str:
    if wanted in countries:
        return wanted
    if wanted:
        cause = f"the file has no rows for {wanted}"
    elif len(countries) == 1:
        return next(iter(countries))
    else:
        cause = "the file holds several countries"
    raise refusal(cause, f"Choose one with --country: {', '.join(sorted(countries))}.", sheet.place())


def _figures(
    records: list[_Record], sheet: Sheet, nomenclature: Nomenclature, decimal: str | None
) -> tuple[dict[tuple[str, str], dict[int, Figure]], Counter[str]]:
    """The figures by category and pollutant, and the number of rows of each pollutant that Annex I lacks."""
    cells = [record.figure for record in records]
    # The export itself always has a decimal point.
    sign = decide_decimal(cells, lambda at: sheet.place(records[at].number), decimal or ".")
    figures: dict[tuple[str, str], dict[int, Figure]] = {}
    first_rows: dict[tuple[str, str, int], int] = {}
    unknown_pollutants: Counter[str] = Counter()
    problems = Problems()
    for record in records:
        place = sheet.place(record.number)
        _check_nomenclature(record.sector, place)
        pollutant = find_pollutant(record.pollutant)
        if pollutant is None:
            unknown_pollutants[record.pollutant] += 1
            continue
        with problems.at(place):
            code = row_code(record.sector, nomenclature) or data_category(record.sector, nomenclature)
            first_row = first_rows.setdefault((code, pollutant, record.year), record.number)
            if first_row != record.number:
                raise refusal(f"this row is given twice: it is also in row {first_row}", "Remove one.")
            by_year = figures.setdefault((code, pollutant), {})
            figure = parse_cell(record.figure, sign)
            if figure is not None:
                by_year[record.year] = in_reporting_unit(figure, record.unit, pollutant)
    problems.raise_any()
    return figures, unknown_pollutants


def _check_nomenclature(sector: str, place: Place) -> None:
    for pattern, name in _OTHER_NOMENCLATURES.items():
        if match := re.fullmatch(pattern, sector, re.IGNORECASE):
            raise other_nomenclature(match.expand(name), place)
