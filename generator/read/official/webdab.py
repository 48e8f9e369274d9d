"""A WebDab export: ISO2;YEAR;SECTOR;POLLUTANT;UNIT;NUMBER/FLAG, for many countries, with or without a header."""

import re
from collections import Counter

from generator.model.categories import Nomenclature
from generator.model.errors import Problems, refusal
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


def _trimmed(cells: list[Cell]) -> list[Cell]:
    start = next(column for column, cell in enumerate([*cells, "end"]) if text_of(cell))
    return cells[start:]


def _is_record(cells: list[Cell]) -> bool:
    country = len(cells) >= _WIDTH - 1 and re.fullmatch("[A-Za-z]{2}[A-Za-z0-9]{0,3}", text_of(cells[0]))
    return bool(country and year_of(cells[1]) and not year_of(cells[2]))


def is_webdab(sheet: Sheet) -> bool:
    records = (_trimmed(cells) for _, cells in sheet.rows[:_HEADER_ROWS])
    return any(_is_record(cells) and not isinstance(cells[3], float) for cells in records)


def read_webdab(sheet: Sheet, nomenclature: Nomenclature, country: str, decimal: str | None) -> Imported:
    problems = Problems()
    records = _records(sheet, problems)
    problems.raise_any()
    countries = Counter(text_of(cells[0]).upper() for _, cells in records)
    if not country and len(countries) == 1:
        (country,) = countries
    if country not in countries:
        raise refusal(
            f"the file has no rows for {country}" if country else "the file holds several countries",
            f"Choose one with --country: {', '.join(sorted(countries))}.",
            sheet.place(),
        )
    records = [(number, cells) for number, cells in records if text_of(cells[0]).upper() == country]
    # The export itself always has a decimal point.
    sign = decide_decimal([cells[5] for _, cells in records], lambda at: sheet.place(records[at][0]), decimal or ".")
    figures: dict[tuple[str, str], dict[int, Figure]] = {}
    rows: dict[tuple[str, str, int], int] = {}
    foreign: Counter[str] = Counter()
    for number, cells in records:
        year, label, pollutant = year_of(cells[1]) or 0, text_of(cells[2]), find_pollutant(text_of(cells[3]))
        for pattern, name in _OTHER_NOMENCLATURES.items():
            if match := re.fullmatch(pattern, label, re.IGNORECASE):
                raise other_nomenclature(match.expand(name), sheet.place(number))
        if pollutant is None:
            foreign[text_of(cells[3])] += 1
            continue
        with problems.at(sheet.place(number)):
            code = row_code(label, nomenclature) or data_category(label, nomenclature)
            if rows.setdefault((code, pollutant, year), number) != number:
                raise refusal(
                    f"this row is given twice: it is also in row {rows[code, pollutant, year]}", "Remove one."
                )
            series = figures.setdefault((code, pollutant), {})
            if (figure := parse_cell(cells[5], sign)) is not None:
                series[year] = in_reporting_unit(figure, text_of(cells[4]), pollutant)
    problems.raise_any()
    others = sorted(countries.keys() - {country})
    skipped = (
        [f"rows of other countries ({countries.total() - countries[country]}): {', '.join(others)}"] if others else []
    )
    skipped += [f"rows of '{name}', which is no pollutant of Annex I ({count})" for name, count in foreign.items()]
    ordered = sorted(figures, key=lambda key: (nomenclature.order[key[0]], POLLUTANT_ORDER[key[1]]))
    return Imported(
        f"WebDab export for {country}", panel_of([(emission_series(*k), figures[k]) for k in ordered]), {}, skipped
    )


def _records(sheet: Sheet, problems: Problems) -> list[tuple[int, list[Cell]]]:
    records: list[tuple[int, list[Cell]]] = []
    for number, given in sheet.rows:
        cells = _trimmed(given)
        if _is_record(cells) and not any(map(text_of, cells[_WIDTH:])):
            records.append((number, [*cells, ""]))
        elif _is_record(cells) or (records and cells and not text_of(cells[0]).upper().startswith(("#", "ISO2"))):
            remedy = "A row reads ISO2;YEAR;SECTOR;POLLUTANT;UNIT;NUMBER/FLAG. Begin a remark with #."
            problems.add("this is not a row of a WebDab export", remedy, sheet.place(number))
    return records
