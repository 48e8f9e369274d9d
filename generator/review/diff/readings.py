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
            return "\0y"
        if len(match[0]) == 1 and _NAME_BEFORE_A_DIGIT.search(text, 0, match.start()):
            return match[0]
        figures.append(match[0])
        return "\0-" if match["sign"] in ("-", "−") else "\0+"

    words = _YEAR_OR_FIGURE.sub(mark, text)
    return Reading(words, tuple(years), tuple(figures))


def bare_year(text: str) -> int | None:
    reading = read(text)
    return reading.years[0] if reading.words == "\0y" else None


def is_a_figure(text: str) -> bool:
    """With signs such as % or † beside it, but without words."""
    reading = read(text)
    return bool(reading.figures or reading.years) and not any(map(str.isalpha, reading.words.replace("\0y", "")))
