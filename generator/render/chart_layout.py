"""Where a chart's words go, so that none is printed over another in whichever font the reader's program takes."""

from collections.abc import Sequence
from math import ceil
from typing import Any
from unicodedata import east_asian_width

# Of the plot, and around the whole picture, in pixels.
WIDTH = 600
HEIGHT = 240
PADDING = 10
FONT_SIZE = 12

_YEAR_LABEL = 36
_LONGEST_NAME = 44
_MOST_COLUMNS = 4
# A legend's symbol, and the space after it.
_SYMBOL = 22
_LEAST_GAP = 12
# The drawing program measures in Arial. A reader without it may get a font that is this much wider, such as Verdana.
_WIDER_FONT = 0.25


def time_span(years: Sequence[int]) -> list[float]:
    """The ends of the axis, with room for half a label beside the outer years."""
    margin = max(0.7, round((years[-1] - years[0]) * _YEAR_LABEL / 2 / (WIDTH - _YEAR_LABEL), 1))
    return [years[0] - margin, years[-1] + margin]


def labelled_years(years: Sequence[int]) -> list[int]:
    """The newest always is. Of years that stand too close, the last and the first are labelled before those between."""
    wanted = list(years)
    if years[-1] - years[0] > 10 and len(years) > 3:
        wanted = [year for year in range(years[0], years[-1]) if year % 5 == 0] + [years[-1]]
    start, end = time_span(years)
    least_distance = _YEAR_LABEL * (end - start) / WIDTH
    labelled: list[int] = []
    for year in [wanted[-1], *wanted[:-1]]:
        if all(abs(year - other) >= least_distance for other in labelled):
            labelled.append(year)
    return sorted(labelled)


def legend_names(names: Sequence[str], longest: int = _LONGEST_NAME) -> list[str]:
    """On one line, shortened, and kept apart by invisible spaces where they would be the same."""
    shown, earlier = [], []
    for given in names:
        name = " ".join(given.split())
        if len(name) > longest:
            name = name[: longest - 1] + "…"
        earlier.append(name)
        shown.append(name + "\u200b" * (earlier.count(name) - 1))
    return shown


def legend(names: Sequence[str]) -> dict[str, Any]:
    """As many columns as fit under the plot."""
    widest = max(map(_text_width, names))
    gap = _LEAST_GAP + ceil(widest * _WIDER_FONT)
    columns = min(max(int(WIDTH // (_SYMBOL + widest + gap)), 1), _MOST_COLUMNS)
    return {"title": None, "orient": "bottom", "columns": columns, "columnPadding": gap, "labelLimit": 0}


def room_for(text: str) -> float:
    return _text_width(text) * (1 + _WIDER_FONT)


def _text_width(text: str) -> float:
    """About that in Arial, and rather more."""
    ems = 0.0
    for character in text:
        if character in "mwMW@%…—" or east_asian_width(character) in "WF":
            ems += 1.0
        elif character in " fijlrtI.,:;()-/'":
            ems += 0.33
        elif character.isupper() or not character.isascii():
            ems += 0.75
        else:
            ems += 0.56
    return ems * FONT_SIZE
