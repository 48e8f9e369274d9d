"""The figures that a chart shows on hover, which assets/charts.js reads.

They are a script beside the picture, as a page that is opened from a folder can load no other kind of file.
"""

import json
from collections.abc import Sequence
from math import isnan
from typing import NamedTuple

from generator.model.keys import KEY_NAMES, Mark
from generator.render.chart_layout import HEIGHT, PADDING, WIDTH, time_span
from generator.render.views.chart_lines import ChartLine
from generator.render.views.series import TimeSeries
from generator.render.views.values import MISSING

_SHORT = " †"
_UNREPORTED = " ‡"


class Readout(NamedTuple):
    """One series, with a text for each year of the chart. It is not listed in a year whose text is empty."""

    name: str
    # Empty for a sum, which is not drawn.
    colour: str
    texts: list[str]


def texts_of(series: TimeSeries, years: Sequence[int]) -> list[str]:
    """As a table prints them."""
    cells = series.timeline.at(years)
    texts = []
    for number, key, marks in zip(cells.value.tolist(), cells.key.tolist(), cells.marks.tolist(), strict=True):
        if isnan(number):
            texts.append(KEY_NAMES[key] or MISSING)
        else:
            texts.append(series.text_of(number) + _sign(marks))
    return texts


def texts_of_sum(series: Sequence[TimeSeries], numbers: Sequence[float], years: Sequence[int]) -> list[str]:
    """Of the series that are drawn as one. A hidden one among them is named, as the number lacks it."""
    keys = [one.timeline.at(years).key.tolist() for one in series]
    texts = []
    for column, number in enumerate(numbers):
        parts = []
        if not isnan(number):
            parts.append(series[0].style.numbers.text(number, series[0].places))
        if any(KEY_NAMES[row[column]] == "C" for row in keys):
            parts.append("C")
        texts.append(" + ".join(parts) or MISSING)
    return texts


def texts_of_line(line: ChartLine, years: Sequence[int]) -> list[str]:
    by_year = {}
    for value in line.values:
        if value.is_number:
            by_year[value.year] = str(value) + _sign(value.figure.marks)
        else:
            by_year[value.year] = value.key
    return [by_year.get(year, "") for year in years]


def _sign(marks: int) -> str:
    if not marks:
        return ""
    if marks & Mark.UNREPORTED:
        return _UNREPORTED
    return _SHORT if marks & Mark.SHORT else ""


def values_script(
    rows: Sequence[Readout], years: Sequence[int], unit: str, events: Sequence[tuple[int, int, str]] = ()
) -> str:
    """Each event has its first year, its last, and the words for those years."""
    plot = {"width": WIDTH, "height": HEIGHT, "padding": PADDING, "span": time_span(years)}
    values = {"plot": plot, "unit": unit, "years": list(years), "rows": list(rows)}
    if events:
        values["events"] = list(events)
    # A name stays harmless even if some tool puts the script inside the page.
    text = json.dumps(values, separators=(",", ":")).replace("<", "\\u003c")
    return f"document.currentScript.chartValues={text};\n"
