"""CSV files, with the separator found from the content."""

import csv
import io
import re
from collections import Counter
from typing import cast

from generator.model.errors import Place, refusal
from generator.read.sheet import Cell, Sheet, check_size

_DELIMITERS = ",;\t|"
_HEADINGS = {"category", "source", "pollutant", "unit", "name", "year", "value", "activity", "factor", "sector"}
_DECLARED = re.compile(r'\A"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
_SAMPLE_LINES = 60


def read_delimited(text: str, name: str) -> Sheet:
    declared = _DECLARED.match(text)
    delimiter = declared[1] if declared else _find_delimiter(text)
    check_size(text.count("\n"), 0, text.count(delimiter), Place(name))
    records = _records(text, delimiter, name)
    rows = [(number, cells) for number, cells in enumerate(records, 1) if any(map(str.strip, cells))]
    check_size(0, max((len(cells) for _, cells in rows), default=0), 0, Place(name))
    return Sheet(
        file=name, rows=cast("list[tuple[int, list[Cell]]]", rows), delimiter=delimiter, has_quotes='"' in text
    )


def _find_delimiter(text: str) -> str:
    """The sign that splits a header out of some line; failing that, the one that splits most lines alike."""
    lines = [line for line in text[:20_000].split("\n") if line.strip()][:_SAMPLE_LINES]

    def merit(delimiter: str) -> tuple[int, int]:
        split = [[cell.strip(' "\xa0').casefold() for cell in line.split(delimiter)] for line in lines]
        widths = Counter(len(cells) for cells in split if len(cells) > 2)
        headings = max((len(_HEADINGS.intersection(cells)) for cells in split if len(cells) > 1), default=0)
        return headings, max((count * width for width, count in widths.items()), default=0)

    present = [delimiter for delimiter in _DELIMITERS if any(delimiter in line for line in lines)]
    return present[0] if len(present) == 1 else max(_DELIMITERS, key=merit)


def _records(text: str, delimiter: str, name: str) -> list[list[str]]:
    if '"' not in text:
        return [line.split(delimiter) for line in text.split("\n")]
    records: list[list[str]] = []
    try:
        records.extend(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        # Text after a closing quote is harmless, but a quote left open would swallow the rows below it.
        try:
            lenient = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            lenient = []
        if lenient and not any("\n" in cell for cells in lenient for cell in cells):
            return lenient
        raise refusal(
            "a quotation mark is not closed, or a cell is far too long",
            'Close the quotation mark; one inside a quoted cell is written twice ("").',
            Place(name, len(records) + 1),
        ) from None
    return records
