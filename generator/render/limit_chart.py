"""A chart of totals against their limits, as a Vega-Lite specification."""

import json
from collections.abc import Sequence
from typing import Any

from generator.model.settings import NumberStyle
from generator.render.chart_colours import PALETTE
from generator.render.chart_layout import HEIGHT, PADDING, WIDTH, legend, legend_names
from generator.render.charts import chart_config, rounded_for_drawing, time_axis, value_axis
from generator.render.views.chart_lines import ChartLine, Stroke
from generator.render.views.values import Value

_LIMIT_COLOUR = "#000000"
_OTHER_LIMIT_COLOUR = "#999999"
# What tells two scenario lines apart comes at the end of their names.
_LONGEST_NAME = 80
_HALF_YEAR = 0.5
_PALE = 0.35
_DASHES = [6, 4]


def years_of(lines: Sequence[ChartLine]) -> list[int]:
    return sorted({value.year for line in lines for value in line.drawn if value.year})


def limit_chart_spec(lines: Sequence[ChartLine], names: Sequence[str], unit: str, style: NumberStyle) -> str:
    """`names` are those of the lines as plain text. Every line has something to draw."""
    names, colours = legend_names(names, _LONGEST_NAME), line_colours(lines)
    shapes = ["diamond" if line.stroke is Stroke.LEVEL else "stroke" for line in lines]
    shared = legend(names) | {"symbolSize": 160}
    colour = {"field": "name", "type": "nominal", "scale": {"domain": names, "range": colours}, "legend": shared}
    shape = {"field": "name", "type": "nominal", "scale": {"domain": names, "range": shapes}, "legend": shared}
    # Draws nothing, and gives all lines one legend.
    key = {"type": "point", "filled": False, "size": 0, "opacity": 1, "strokeWidth": 2.5, "aria": False}
    layers: list[dict[str, Any]] = [
        {"data": {"values": []}, "mark": key, "encoding": {"color": colour, "shape": shape}}
    ]
    for line, line_colour in zip(lines, colours, strict=True):
        layers += _layers(line, line_colour)
    config = chart_config(style)
    del config["legend"]["symbolType"]
    years = years_of(lines)
    spec = {
        "width": WIDTH,
        "height": HEIGHT,
        "background": "white",
        "padding": PADDING,
        "encoding": {"x": time_axis(years), "y": value_axis(unit)},
        "layer": layers,
        "config": config,
    }
    return json.dumps(spec, separators=(",", ":"), allow_nan=False)


def line_colours(lines: Sequence[ChartLine]) -> list[str]:
    colours, used = [], 0
    for line in lines:
        if line.stroke in (Stroke.LIMIT, Stroke.LEVEL):
            colours.append(_LIMIT_COLOUR)
        elif line.stroke is Stroke.OTHER_LIMIT:
            colours.append(_OTHER_LIMIT_COLOUR)
        else:
            colours.append(PALETTE[used % len(PALETTE)])
            used += 1
    return colours


def _layers(line: ChartLine, colour: str) -> list[dict[str, Any]]:
    path: dict[str, Any] = {"type": "line", "color": colour, "aria": False}
    dots: dict[str, Any] = {"type": "point", "color": colour, "filled": True, "opacity": 1, "aria": False}
    data = {"values": _points(line)}
    marks = [path, dots]
    if line.stroke is Stroke.SCENARIO:
        path["strokeDash"] = _DASHES
    elif line.stroke in (Stroke.LIMIT, Stroke.OTHER_LIMIT):
        data, marks = {"values": _steps(line)}, [path]
    elif line.stroke is Stroke.LEVEL:
        marks = [dots | {"shape": "diamond", "filled": False, "size": 110, "strokeWidth": 2}]
    encoding = {
        "detail": {"field": "run"},
        "opacity": {"condition": {"test": "datum.pale", "value": _PALE}, "value": 1},
    }
    return [{"data": data, "mark": mark, "encoding": encoding} for mark in marks]


def _points(line: ChartLine) -> list[dict[str, Any]]:
    points = []
    run, last_year, was_pale = 0, 0, False
    for value in line.drawn:
        year = value.year or 0
        if line.stroke is Stroke.HISTORY and (year > last_year + 1 or value.is_short != was_pale):
            run += 1
        last_year, was_pale = year, value.is_short
        points.append({"x": year, "y": rounded_for_drawing(value.number or 0.0), "run": run, "pale": value.is_short})
    return points


def _steps(line: ChartLine) -> list[dict[str, Any]]:
    """A stretch for each height, from the start of its first year to the end of its last."""
    stretches: list[list[Value]] = []
    for value in line.drawn:
        if not stretches or stretches[-1][-1].number != value.number:
            stretches.append([])
        stretches[-1].append(value)
    points = []
    for run, stretch in enumerate(stretches):
        height = rounded_for_drawing(stretch[0].number or 0.0)
        points.append({"x": (stretch[0].year or 0) - _HALF_YEAR, "y": height, "run": run})
        points.append({"x": (stretch[-1].year or 0) + _HALF_YEAR, "y": height, "run": run})
    return points
