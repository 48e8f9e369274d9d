"""What happened in a year and moved the figures, as [[event]] in notes.toml."""

import datetime
import re
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator

from generator.model.errors import Place
from generator.model.placeholders import placeholder_in_entry, says_something
from generator.model.section import PollutantCode, Section
from generator.model.years import PLAUSIBLE_YEARS

_LONGEST_NAME = 90
_SPAN = re.compile(r"(\d{4})(?:\s*(?:[-‐‑–—−]|to)\s*(\d{4}))?")
_HOW_TO_DATE = 'write year = 2009, or years = "2008-2009" with both years in full'
_DIRECTIONS = {
    "down": ("down", "fall", "drop", "decrease"),
    "up": ("up", "rise", "increase"),
    "both": ("both",),
}


@dataclass(frozen=True, kw_only=True)
class Event:
    """Categories are compact codes. No pollutants, parts or sources means all of them."""

    # The first and the last year whose figure it moved.
    first: int
    last: int
    name: str
    categories: tuple[str, ...]
    text: str = ""
    pollutants: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    # "down", "up" or "both". If it is empty, the data tells.
    direction: str = ""
    # Keys of references.toml, and references in the team's own words.
    references: tuple[str, ...] = ()
    citations: tuple[str, ...] = ()
    place: Place | None = None

    @property
    def years(self) -> range:
        return range(self.first, self.last + 1)

    @property
    def when(self) -> str:
        """For messages."""
        if self.first == self.last:
            return str(self.first)
        return f"{self.first}-{self.last}"

    @property
    def identity(self) -> tuple[int, int, str]:
        """Entries that share it are one event, told for different categories or directions."""
        return self.first, self.last, self.name.casefold()


def _span(given: object) -> tuple[int, int]:
    if isinstance(given, datetime.date):
        raise ValueError(f"it is a date, and the inventory has whole years; write year = {given.year}")
    if isinstance(given, list) and given:
        return _span_of_list(given)
    match = _SPAN.fullmatch(str(given).strip())
    if match is None:
        raise ValueError(_HOW_TO_DATE)
    first, last = int(match[1]), int(match[2] or match[1])
    if first not in PLAUSIBLE_YEARS or last not in PLAUSIBLE_YEARS:
        raise ValueError(f"no inventory has the year {last if first in PLAUSIBLE_YEARS else first}")
    if last < first:
        raise ValueError(f'the earlier year comes first, as in "{last}-{first}"')
    return first, last


def _span_of_list(given: list[object]) -> tuple[int, int]:
    years: set[int] = set()
    for entry in given:
        first, last = _span(entry)
        years.update(range(first, last + 1))
    first, last = min(years), max(years)
    if len(years) <= last - first:
        raise ValueError(f'write "{first}-{last}" if it lasted all that time, or else one [[event]] for each year')
    return first, last


def _name(given: str) -> str:
    """As it stands within a sentence."""
    name = " ".join(given.split())
    if placeholder_in_entry(name) or not says_something(name):
        raise ValueError('it is still to write; say what happened, as in "the economic crisis"')
    if len(name) > _LONGEST_NAME:
        raise ValueError(f"it has more than {_LONGEST_NAME} characters; keep a few words, and put the rest in 'text'")
    name = re.sub(r"^(The|An?)(?= )", lambda article: article[0].lower(), name)
    # The stop of an abbreviation, such as Ltd., stays.
    return re.sub(r"(?<=[a-z\d)]{4})\.$", "", name)


def _direction(given: object) -> str:
    for direction, words in _DIRECTIONS.items():
        if str(given).strip().lower() in words:
            return direction
    raise ValueError('write "down", "up" or "both"')


def _names(given: object) -> list[str]:
    """One entry needs no brackets, and the code of a sector no quotation marks."""
    entries = given if isinstance(given, list) else [given]
    names = [str(entry).strip() for entry in entries]
    if not names or not all(names):
        raise ValueError("it is empty; name at least one")
    return names


def _codes(given: object) -> list[str]:
    """One text may list several. The commas of I(1,2,3-cd)P stand before digits."""
    codes = []
    for text in _names(given):
        codes += re.split(r";|,(?![^()]*\))(?!\d(?:,\d)?-)", text)
    return _names([code for code in codes if code.strip()])


_Span = Annotated[tuple[int, int] | None, BeforeValidator(_span)]
_Names = Annotated[tuple[str, ...], BeforeValidator(_names)]


class EventEntry(Section):
    """One [[event]] as it is written."""

    year: _Span = None
    years: _Span = None
    name: Annotated[str, AfterValidator(_name)]
    categories: Annotated[tuple[str, ...], BeforeValidator(_codes)]
    text: Annotated[str, AfterValidator(str.strip)] = ""
    pollutants: Annotated[tuple[PollutantCode, ...], BeforeValidator(_codes)] = ()
    parts: _Names = ()
    sources: _Names = ()
    direction: Annotated[Literal["", "down", "up", "both"], BeforeValidator(_direction)] = ""
    reference: _Names = ()
