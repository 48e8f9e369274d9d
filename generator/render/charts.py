"""Charts as Vega-Lite specifications. Years lie on a true time axis, so a gap in the data shows as a gap."""

import json
from collections.abc import Sequence
from math import isnan
from typing import Any, NamedTuple

import numpy as np

from generator.model.cells import Mask
from generator.model.keys import Mark
from generator.model.settings import NumberStyle
from generator.render.chart_colours import REMAINDER, PageColours
from generator.render.chart_layout import (
    FONT_SIZE,
    HEIGHT,
    PADDING,
    WIDTH,
    labelled_years,
    legend,
    legend_names,
    time_span,
)
from generator.render.chart_values import texts_of, texts_of_sum
from generator.render.views.series import TimeSeries

_MOST_STACKED = 7
_HALF_BAR = 0.4
_PALE = 0.35


class Layer(NamedTuple):
    name: str
    values: list[float]
    colour: str
    # For each year, whether it is short.
    pale: list[bool]
    # Its figures as they are printed.
    texts: Sequence[str] = ()


def chart_layers(
    series: Sequence[TimeSeries],
    years: Sequence[int],
    other: str | None,
    whole: TimeSeries | None,
    colours: PageColours,
) -> list[Layer]:
    """Given a name for the `other` series, only the largest are kept, and the rest is summed under it."""
    values = [one.timeline.at(years).value for one in series]
    sizes = [float(np.nansum(np.abs(row))) for row in values]
    drawn = [index for index, size in enumerate(sizes) if size]
    short = [_short(one if whole is None else whole, years) for one in series]
    kept = drawn
    if other is not None:
        largest_first = sorted(drawn, key=lambda index: -sizes[index])
        kept = sorted(largest_first[:_MOST_STACKED])
    layers = []
    for index, colour in zip(kept, colours.of([series[index] for index in kept]), strict=True):
        one = series[index]
        layers.append(Layer(str(one.name), values[index].tolist(), colour, short[index].tolist(), texts_of(one, years)))
    rest = [index for index in drawn if index not in kept]
    if other is not None and rest:
        rows = np.array([values[index] for index in rest])
        summed = np.where(np.isnan(rows).all(axis=0), np.nan, np.nansum(rows, axis=0)).tolist()
        pale = np.any([short[index] for index in rest], axis=0)
        texts = texts_of_sum([series[index] for index in rest], summed, years)
        layers.append(Layer(other, summed, REMAINDER, pale.tolist(), texts))
    return layers


def _short(series: TimeSeries, years: Sequence[int]) -> Mask:
    short: Mask = series.timeline.at(years).marks & Mark.SHORT != 0
    return short


def pale_years(layers: Sequence[Layer], years: Sequence[int]) -> set[int]:
    found = set()
    for layer in layers:
        for year, value, is_pale in zip(years, layer.values, layer.pale, strict=True):
            if is_pale and not isnan(value):
                found.add(year)
    return found


def chart_spec(
    layers: Sequence[Layer],
    years: Sequence[int],
    unit: str,
    style: NumberStyle,
    *,
    lines: bool,
    always_named: bool = False,
) -> str:
    names = legend_names([layer.name for layer in layers])
    layers = [layer._replace(name=name) for layer, name in zip(layers, names, strict=True)]
    encoding: dict[str, Any] = {"x": time_axis(years), "y": value_axis(unit), "color": _colours(layers, always_named)}
    if lines:
        values, mark = _points(layers, years), {"type": "line", "point": True, "aria": False}
        encoding["detail"] = {"field": "run"}
    else:
        values, mark = _bars(layers, years), {"type": "rect", "aria": False}
        encoding |= {"x2": {"field": "x2"}, "y2": {"field": "y2"}}
    if any(entry.get("pale") for entry in values):
        encoding["opacity"] = {"condition": {"test": "datum.pale", "value": _PALE}, "value": 1}
    spec = {
        "width": WIDTH,
        "height": HEIGHT,
        "background": "white",
        "padding": PADDING,
        "data": {"values": values},
        "mark": mark,
        "encoding": encoding,
        "config": chart_config(style),
    }
    return json.dumps(spec, separators=(",", ":"), allow_nan=False)


def time_axis(years: Sequence[int]) -> dict[str, Any]:
    return {
        "field": "x",
        "type": "quantitative",
        "scale": {"domain": time_span(years), "nice": False, "zero": False},
        "axis": {"title": None, "format": "d", "values": labelled_years(years), "grid": False},
    }


def value_axis(unit: str) -> dict[str, Any]:
    axis = {"title": unit, "tickCount": 5, "titleAngle": 0, "titleAlign": "right", "titleX": -7, "titleY": -16}
    return {"field": "y", "type": "quantitative", "stack": None, "axis": axis}


def _colours(layers: Sequence[Layer], always_named: bool) -> dict[str, Any]:
    names = [layer.name for layer in layers]
    scale = {"domain": names, "range": [layer.colour for layer in layers]}
    return {
        "field": "name",
        "type": "nominal",
        "scale": scale,
        "legend": legend(names) if always_named or len(layers) > 1 else None,
    }


def chart_config(style: NumberStyle) -> dict[str, Any]:
    numbers = {"decimal": style.decimal, "thousands": style.thousands, "grouping": [3], "currency": ["", ""]}
    return {
        "font": "Liberation Sans, Arial, sans-serif",
        "view": {"stroke": None},
        # Measuring text is most of the drawing time, and limits and overlap checks each measure it again.
        "axis": {
            "labelFontSize": FONT_SIZE,
            "titleFontSize": FONT_SIZE,
            "titleFontWeight": "normal",
            "labelLimit": 0,
            "labelOverlap": False,
            "labelFlush": False,
        },
        "legend": {"labelFontSize": FONT_SIZE, "symbolType": "square"},
        "locale": {"number": numbers},
    }


def rounded_for_drawing(number: float) -> float:
    """Far finer than a pixel, and keeps noise in the last digits from redrawing a chart."""
    return float(f"{number:.6g}")


def _bars(layers: Sequence[Layer], years: Sequence[int]) -> list[dict[str, Any]]:
    bars = []
    for column, year in enumerate(years):
        # Negative figures stack downwards.
        top = bottom = 0.0
        for layer in layers:
            value = layer.values[column]
            if value > 0:
                start, top = top, top + value
            elif value < 0:
                start, bottom = bottom, bottom + value
            else:
                continue
            sides = {"x": year - _HALF_BAR, "x2": year + _HALF_BAR}
            bars.append(
                {"name": layer.name, **sides, "y": rounded_for_drawing(start), "y2": rounded_for_drawing(start + value)}
            )
            if layer.pale[column]:
                bars[-1]["pale"] = True
    return bars


def _points(layers: Sequence[Layer], years: Sequence[int]) -> list[dict[str, Any]]:
    """A line joins only years that follow each other and cover the same."""
    points = []
    for layer in layers:
        run, last_year, was_pale = 0, 0, False
        for year, value, is_pale in zip(years, layer.values, layer.pale, strict=True):
            if isnan(value):
                continue
            if year > last_year + 1 or is_pale != was_pale:
                run += 1
            last_year, was_pale = year, is_pale
            points.append({"name": layer.name, "x": year, "y": rounded_for_drawing(value), "run": run})
            if is_pale:
                points[-1]["pale"] = True
    return points
