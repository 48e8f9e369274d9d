"""Two versions of a chart, reduced from their Vega-Lite specifications to what the page's script draws.

Drawing hundreds of charts here would take longer than the rest of the diff, and most are never looked at.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import Any

from generator.facts.events.charts import Marked
from generator.render.chart_marks import without_marks
from generator.review.diff.model import ChartChange, Picture

_Spec = dict[str, Any]


@dataclass(frozen=True)
class Trace:
    name: str
    colour: str
    # "bars", "line", "dashes", "limit" or "level".
    shape: str
    # Each is the year, the height, the bar's other end or the number of the line's stretch, and 1 if it is pale.
    points: list[list[float]]


@dataclass(frozen=True)
class Drawing:
    unit: str
    decimal: str
    thousands: str
    traces: list[Trace]
    events: list[Marked]

    def by_year(self) -> dict[int, set[tuple[object, ...]]]:
        """What is drawn in each year. The numbers of stretches shift without a change in the picture."""
        drawn: dict[int, set[tuple[object, ...]]] = defaultdict(set)
        for trace in self.traces:
            if trace.shape == "limit":
                # Each stretch has two points, half a year outside its first and its last year.
                for start, end in zip(trace.points[::2], trace.points[1::2], strict=True):
                    for covered in range(ceil(start[0]), ceil(end[0])):
                        drawn[covered].add((trace.name, start[1]))
                continue
            for year, height, third, *pale in trace.points:
                other_end = third if trace.shape == "bars" else None
                drawn[int(year)].add((trace.name, height, other_end, bool(pale)))
        return drawn


@dataclass(frozen=True)
class ChartPair:
    change: ChartChange
    # None on a side that lacks the chart, or has it only as a file.
    old: Drawing | None
    new: Drawing | None

    @cached_property
    def differing_years(self) -> list[int]:
        """Up to the last year of the old chart, since later ones are simply new."""
        if self.old is None or self.new is None:
            return []
        old, new = self.old.by_year(), self.new.by_year()
        last = max(old, default=0)
        return sorted(year for year in old.keys() | new.keys() if year <= last and old.get(year) != new.get(year))

    @property
    def units_differ(self) -> bool:
        return self.old is not None and self.new is not None and self.old.unit != self.new.unit

    @property
    def data(self) -> dict[str, object]:
        return {"old": self.old, "new": self.new, "differing": self.differing_years}


def chart_pair(change: ChartChange) -> ChartPair:
    return ChartPair(change, _drawing(change.old), _drawing(change.new))


def _drawing(picture: Picture | None) -> Drawing | None:
    if picture is None or not picture.spec:
        return None
    spec, events = without_marks(picture.spec)
    numbers = spec["config"]["locale"]["number"]
    traces = _limit_traces(spec) if "layer" in spec else _series_traces(spec)
    return Drawing(spec["encoding"]["y"]["axis"]["title"], numbers["decimal"], numbers["thousands"], traces, events)


def _series_traces(spec: _Spec) -> list[Trace]:
    scale = spec["encoding"]["color"]["scale"]
    shape = "bars" if spec["mark"]["type"] == "rect" else "line"
    traces = {}
    for name, colour in zip(scale["domain"], scale["range"], strict=True):
        traces[name] = Trace(name, colour, shape, [])
    for value in spec["data"]["values"]:
        traces[value["name"]].points.append(_point(value))
    return list(traces.values())


def _limit_traces(spec: _Spec) -> list[Trace]:
    """The first layer is the legend. After it, each line has a path, its dots, or a path and then its dots."""
    legend, *layers = spec["layer"]
    names = iter(legend["encoding"]["color"]["scale"]["domain"])
    traces = []
    for layer in layers:
        mark, values = layer["mark"], layer["data"]["values"]
        if mark.get("shape") == "diamond":
            shape = "level"
        elif mark["type"] == "point":
            continue
        elif "strokeDash" in mark:
            shape = "dashes"
        elif any(value["x"] % 1 for value in values):
            shape = "limit"
        else:
            shape = "line"
        traces.append(Trace(next(names), mark["color"], shape, [_point(value) for value in values]))
    return traces


def _point(value: _Spec) -> list[float]:
    if "x2" in value:
        point = [round((value["x"] + value["x2"]) / 2), value["y2"], value["y"]]
    else:
        point = [value["x"], value["y"], value["run"]]
    if value.get("pale"):
        point.append(1)
    return point
