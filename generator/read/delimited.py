"""CSV files, with the separator found from the content."""

import csv
import io
import re
from collections import Counter
from typing import cast

from generator.model.errors import Place, refusal
from generator.read.sheet import Row, Sheet, check_size

_DELIMITERS = ",;\t|"
_HEADINGS = {
    *("category", "source", "pollutant", "unit", "name", "year", "value", "activity", "factor", "sector"),
    *("nfr", "nfr code", "fuel", "technology", "appliance", "parameter", "substance"),
    *("review", "finding", "finding summary", "observation", "recommendation", "answer"),
}
_DECLARED = re.compile(r'\A"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
_SAMPLE_LINES = 60


def read_delimited(text: str, name: str) -> Sheet:
    """A first line such as 'sep=;' overrules the search for the separator."""
    declared = _DECLARED.match(text)
    delimiter = declared[1] if declared else _find_delimiter(text)
    check_size(Place(name), rows=text.count("\n"), cells=text.count(delimiter))
    records = _records(text, delimiter, name)
    rows = []
    for number, cells in enumerate(records, 1):
        # The first cell mostly settles it.
        if cells and (cells[0].strip() or any(map(str.strip, cells))):
            rows.append((number, cells))
    width = max((len(cells) for _, cells in rows), default=0)
    check_size(Place(name), columns=width)
    return Sheet(file=name, rows=cast("list[Row]", rows), delimiter=delimiter, has_quotes='"' in text)


def _find_delimiter(text: str) -> str:
    """The sign that splits a header out of some line; failing that, the one that splits most lines alike."""
    lines = [line for line in text[:20_000].split("\n") if line.strip()][:_SAMPLE_LINES]
    sample = "".join(lines)
    present = [delimiter for delimiter in _DELIMITERS if delimiter in sample]
    if len(present) == 1:
        return present[0]
    return max(_DELIMITERS, key=lambda delimiter: _merit(delimiter, lines))


def _merit(delimiter: str, lines: list[str]) -> tuple[int, int]:
    """The most known headings in one line, and the most cells in lines of one width."""
    most_headings = 0
    cells_by_width: Counter[int] = Counter()
    for line in lines:
        cells = [cell.strip(' "\xa0').casefold() for cell in line.split(delimiter)]
        if len(cells) > 1:
            most_headings = max(most_headings, len(_HEADINGS.intersection(cells)))
        if len(cells) > 2:
            cells_by_width[len(cells)] += len(cells)
    return most_headings, max(cells_by_width.values(), default=0)


def _records(text: str, delimiter: str, name: str) -> list[list[str]]:
    if '"' not in text:
        return [line.split(delimiter) for line in text.split("\n")]
    records: list[list[str]] = []
    try:
        records.extend(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        if lenient := _lenient_records(text, delimiter):
            return lenient
        raise refusal(
            "a quotation mark is not closed, or a cell is far too long",
            'Close the quotation mark; one inside a quoted cell is written twice ("").',
            Place(name, len(records) + 1),
        ) from None
    return records


def _lenient_records(text: str, delimiter: str) -> list[list[str]] | None:
    """Text after a closing quote is harmless. None for a quote left open, which would swallow the rows below it."""
    try:
        records = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return None
    for cells in records:
        if "\n" in "".join(cells):
            return None
    return records
