"""Charts as Vega-Lite specifications. Years lie on a true time axis, so a gap in the data shows as a gap."""

import json
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from generator.model.settings import NumberStyle
from generator.render.views.series import TimeSeries

# Okabe and Ito's palette, which stays distinct under colour blindness; grey is for the remainder.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442")
_REMAINDER = "#999999"
_LONGEST_NAME = 44


def chart_layers(
    series: Sequence[TimeSeries], years: Sequence[int], other: str | None
) -> list[tuple[str, list[float], str]]:
    """Name, values and colour. Stacks keep their largest series and sum the others under the name `other`."""
    values = [one._at(years).value for one in series]
    sizes = [float(np.nansum(np.abs(row))) for row in values]
    drawn = [index for index, size in enumerate(sizes) if size]
    kept = drawn if other is None else sorted(sorted(drawn, key=lambda index: -sizes[index])[: len(PALETTE)])
    # With few series, each has the same colour in every chart of its chapter.
    colours = kept if len(series) <= len(PALETTE) else range(len(kept))
    layers = [
        (str(series[index].name), values[index].tolist(), PALETTE[colour % len(PALETTE)])
        for index, colour in zip(kept, colours, strict=True)
    ]
    if other is not None and (rest := [values[index] for index in drawn if index not in kept]):
        layers.append((other, np.nansum(rest, axis=0).tolist(), _REMAINDER))
    return layers


def chart_spec(
    layers: Sequence[tuple[str, list[float], str]], years: Sequence[int], unit: str, style: NumberStyle, *, lines: bool
) -> str:
    names = [name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…" for name, _, _ in layers]
    names = [name + "\u200b" * names[:i].count(name) for i, name in enumerate(names)]
    legend = {"title": None, "orient": "bottom", "columns": 2 if max(map(len, names)) > 22 else 4, "labelLimit": 0}
    ticks = (
        list(years)
        if years[-1] - years[0] <= 10 or len(years) <= 3
        else [y for y in range(years[0], years[-1] + 1) if y % 5 == 0]
    )
    encoding: dict[str, Any] = {
        "x": {
            "field": "x",
            "type": "quantitative",
            "scale": {"domain": [years[0] - 0.7, years[-1] + 0.7], "nice": False, "zero": False},
            "axis": {"title": None, "format": "d", "values": ticks, "grid": False},
        },
        "y": {
            "field": "y",
            "type": "quantitative",
            "stack": None,
            "axis": {
                "title": unit,
                "tickCount": 5,
                "titleAngle": 0,
                "titleAlign": "right",
                "titleX": -7,
                "titleY": -16,
            },
        },
        "color": {
            "field": "name",
            "type": "nominal",
            "scale": {"domain": names, "range": [colour for _, _, colour in layers]},
            "legend": legend if len(layers) > 1 else None,
        },
    }
    values = [layer[1] for layer in layers]
    if lines:
        encoding["detail"] = {"field": "run"}
    else:
        encoding |= {"x2": {"field": "x2"}, "y2": {"field": "y2"}}
    spec = {
        "width": 600,
        "height": 240,
        "background": "white",
        "padding": 10,
        "data": {"values": _points(names, values, years) if lines else _bars(names, values, years)},
        "mark": {"type": "line", "point": True, "aria": False} if lines else {"type": "rect", "aria": False},
        "encoding": encoding,
        "config": {
            "font": "Liberation Sans, Arial, sans-serif",
            "view": {"stroke": None},
            # Measuring text is most of the drawing time, and limits and overlap checks each measure it again.
            "axis": {
                "labelFontSize": 12,
                "titleFontSize": 12,
                "titleFontWeight": "normal",
                "labelLimit": 0,
                "labelOverlap": False,
                "labelFlush": False,
            },
            "legend": {"labelFontSize": 12, "symbolType": "square"},
            "locale": {
                "number": {
                    "decimal": style.decimal,
                    "thousands": style.thousands,
                    "grouping": [3],
                    "currency": ["", ""],
                }
            },
        },
    }
    return json.dumps(spec, separators=(",", ":"), allow_nan=False)


def _rounded(number: float) -> float:
    """Far finer than a pixel, and keeps noise in the last digits from redrawing a chart."""
    return float(f"{number:.6g}")


def _bars(names: list[str], values: list[list[float]], years: Sequence[int]) -> list[dict[str, Any]]:
    bars = []
    for column, year in enumerate(years):
        # Negative figures stack downwards.
        ends = {True: 0.0, False: 0.0}
        for name, row in zip(names, values, strict=True):
            if (value := row[column]) and value == value:
                start, ends[value > 0] = ends[value > 0], ends[value > 0] + value
                bars.append(
                    {
                        "name": name,
                        "x": year - 0.4,
                        "x2": year + 0.4,
                        "y": _rounded(start),
                        "y2": _rounded(start + value),
                    }
                )
    return bars


def _points(names: list[str], values: list[list[float]], years: Sequence[int]) -> list[dict[str, Any]]:
    """A line joins only years that follow each other."""
    points = []
    for name, row in zip(names, values, strict=True):
        given = [(year, value) for year, value in zip(years, row, strict=True) if value == value]
        run = 0
        for (earlier, _), (year, value) in pairwise([(0, 0.0), *given]):
            run += year - earlier > 1
            points.append({"name": name, "x": year, "y": _rounded(value), "run": run})
    return points
