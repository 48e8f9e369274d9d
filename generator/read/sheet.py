"""A grid of cells, the same whether it came from a CSV file or a workbook."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from generator.model import limits
from generator.model.errors import Place, refusal
from generator.read.formatting import Formatting

YES_WORDS = ("yes", "y", "true", "1", "x")
CONFIDENTIAL_WORDS = (*YES_WORDS, "c", "confidential")
NO_WORDS = ("no", "n", "false", "0")
RECALCULATE = (
    "Open the workbook in a spreadsheet, have it calculated (Excel: Ctrl+Alt+F9, LibreOffice: Ctrl+Shift+F9) and save."
)
RETYPE = "A spreadsheet makes a date of an entry such as 1.5 or 3/4. Format the cell as a number and type it again."


class Percent(float):
    """A number shown as a percentage, held as a fraction: 7 % is 0.07."""


class Faulty(str):
    """What a workbook holds in place of a value: an error, a date, a formula that was never calculated."""

    @property
    def remedy(self) -> str:
        if self == NEVER_CALCULATED:
            return RECALCULATE
        if self.startswith("the date"):
            return RETYPE
        return "Mend the cell in the workbook, so that it shows no error, and save."


NEVER_CALCULATED = Faulty("a formula that was never calculated")


def error_cell(shown: str) -> Faulty:
    return Faulty(f"the error {shown}")


def date_cell(moment: object) -> Faulty:
    return Faulty(f"the date or time {moment}")


Cell = str | float
# A row's number as a spreadsheet shows it, and its cells.
Row = tuple[int, list[Cell]]


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """Only a workbook's sheet has a name, and only a CSV file has a delimiter."""

    file: str
    name: str | None = None
    # Without empty rows.
    rows: list[Row] = field(default_factory=list)
    hidden: bool = False
    delimiter: str = ""
    has_quotes: bool = False
    # Put off until it is needed, because official files are read without it.
    read_formatting: Callable[[], Formatting] = field(default=Formatting, compare=False, repr=False)
    read_quick_formatting: Callable[[], Formatting] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def formatting(self) -> Formatting:
        return self.read_formatting()

    def with_quick_formatting(self) -> "Sheet":
        """Its formatting may leave out what takes a visit to every cell: links, sums and marked texts."""
        if self.read_quick_formatting is None:
            return self
        return replace(self, read_formatting=self.read_quick_formatting)

    def place(self, row: int | None = None, column: str | None = None) -> Place:
        return Place(self.file, row, column, self.name)


_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff\xad]")
# The apostrophe that keeps a spreadsheet from taking text for a formula.
_GUARDED = re.compile(r"^'(?=[=+\-@])")


@lru_cache(maxsize=4096, typed=True)
def text_of(cell: Cell) -> str:
    """A cell as one tidy line; the year 1990.0 of a workbook is '1990'."""
    if isinstance(cell, float):
        if cell.is_integer():
            return str(int(cell))
        return repr(float(cell))
    if not cell.isascii():
        cell = _INVISIBLE.sub("", unicodedata.normalize("NFC", cell))
    tidy = " ".join(cell.split())
    if tidy.startswith("'"):
        return _GUARDED.sub("", tidy)
    return tidy


def is_filled(row: Sequence[object]) -> bool:
    for value in row:
        is_blank = value is None or (isinstance(value, str) and not value.strip())
        if not is_blank:
            return True
    return False


def check_size(place: Place, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """Refuses a table that is too large, before it fills the memory."""
    sizes = {"rows": (rows, limits.ROWS), "columns": (columns, limits.COLUMNS), "cells": (cells, limits.CELLS)}
    for what, (count, limit) in sizes.items():
        if count > limit:
            raise refusal(f"the table has more than {limit:,} {what}", "Split it into several files.", place)
