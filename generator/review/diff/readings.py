"""A text taken apart into its years, its figures and the words around them."""

import re
from functools import lru_cache
from typing import NamedTuple

# Not the digits of a code, as in 1.A.3, PM2.5 or I(1,2,3-cd)P.
_YEAR_OR_FIGURE = re.compile(
    r"(?<![\w.,])(?<!I\()(?:(?P<year>(?:19|20)\d\d)|(?P<sign>[-+−]?)\d+(?:[.,'’]\d+| \d{3}(?!\d))*)(?!\w|[.,]\w)"
)
# Such as 'Tier 2' or 'Annex 1', in any language.
_NAME_BEFORE_A_DIGIT = re.compile(r"(?:\b[Tt]ier|\b[A-Z][a-z]{3,}) $")
_COUNT = re.compile(r"(?<![\w.,])(\d+) (?:other|more|further)\b")
YEAR_MARK = "\0y"


class Reading(NamedTuple):
    # With a mark in place of each year and each figure. That of a negative figure is another.
    words: str
    years: tuple[int, ...]
    figures: tuple[str, ...]

    @property
    def unsigned_words(self) -> str:
        return self.words.replace("\0-", "\0+")


@lru_cache(maxsize=50_000)
def read(text: str) -> Reading:
    years, figures = [], []

    def mark(match: re.Match[str]) -> str:
        if match["year"]:
            years.append(int(match["year"]))
            return YEAR_MARK
        if len(match[0]) == 1 and _NAME_BEFORE_A_DIGIT.search(text, 0, match.start()):
            return match[0]
        figures.append(match[0])
        return "\0-" if match["sign"] in ("-", "−") else "\0+"

    words = _YEAR_OR_FIGURE.sub(mark, text)
    return Reading(words, tuple(years), tuple(figures))


class Printed(NamedTuple):
    """A number without its sign, and how far its rounding may have moved it."""

    value: float
    rounding: float


def numbers_meant(figure: str) -> list[Printed]:
    """Two for a figure such as 1,200, since a page does not tell its decimal mark."""
    groups = re.findall(r"\d+", figure)
    digits, last = int("".join(groups)), groups[-1]
    numbers = []
    if len(groups) == 1 or (len(last) == 3 and int(groups[0])):
        numbers.append(Printed(digits, 0.5))
    if re.search(r"[.,]\d+$", figure):
        numbers.append(Printed(digits / 10 ** len(last), 0.5 / 10 ** len(last)))
    return numbers


def bare_year(text: str) -> int | None:
    reading = read(text)
    return reading.years[0] if reading.words == YEAR_MARK else None


def counts_in(text: str) -> list[str]:
    """Those that stand for the rest of a list."""
    return _COUNT.findall(text)


def is_a_figure(text: str) -> bool:
    """With signs such as % or † beside it, but without words."""
    reading = read(text)
    return bool(reading.figures or reading.years) and not any(map(str.isalpha, reading.words.replace(YEAR_MARK, "")))
