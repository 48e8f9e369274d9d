"""Rows and columns that give the change of a series between two years."""

import re
from dataclasses import dataclass

from generator.edit.adopt.series.units import unit_of

_YEAR = r"(?:19|20)\d\d"
_WORD = r"(?:change|trend|difference|development|evolution|variation|Δ)s?"
_PERIODS = (
    rf"(?:from |between )?(?P<since>{_YEAR}) ?(?:[-–—→]|to|and) ?(?P<until>{_YEAR})",
    rf"(?P<until>{_YEAR}) (?:vs\.?|versus|against|compared (?:to|with)) (?P<since>{_YEAR})",
    rf"since (?P<since>{_YEAR})(?P<until>)",
)
_LABELS = [
    re.compile(
        rf"(?i)(?P<percent>% ?|relative |percentage )?(?:absolute )?(?P<word>{_WORD})?[ :,(]*{period}\)?"
        rf"(?P<after> {_WORD})?(?:,? in (?P<unit>\S+)|[ ,]*[(\[](?:in )?(?P<bracketed>[^)\]]+)[)\]]|[ ,]*(?P<sign>%))?"
    )
    for period in _PERIODS
]
_SPEAKS_OF_CHANGE = re.compile(rf"(?i)\b{_WORD}\b")


@dataclass(frozen=True)
class Period:
    since: int
    # None for the table's last year.
    until: int | None
    # Empty if only the cells give it.
    unit: str
    # Whether a word says that it is a change. '1990-2023' alone may head a sum or a mean.
    is_a_change: bool


def period_of(text: str) -> Period | None:
    """Only if the label says nothing else: an 'annual change' is another figure."""
    for pattern in _LABELS:
        if found := pattern.fullmatch(text):
            written = found["unit"] or found["bracketed"] or found["sign"] or ("%" if found["percent"] else "")
            since, until = int(found["since"]), int(found["until"]) if found["until"] else None
            if (written and not unit_of(written)) or (until and until <= since):
                return None
            return Period(since, until, unit_of(written), bool(found["word"] or found["after"]))
    return None


def speaks_of_change(text: str) -> bool:
    return bool(_SPEAKS_OF_CHANGE.search(text))
