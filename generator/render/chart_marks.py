"""Events in a chart: a dashed line for a year or a band for several, with a name or a letter above the plot."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any

from generator.facts.events.charts import Marked, marked_events, years_with_closures
from generator.render.chart_layout import FONT_SIZE, HEIGHT, WIDTH, room_for, time_span
from generator.render.text import Text, plain
from generator.render.views.events import is_the_series_itself
from generator.render.views.series import TimeSeries

_INK = "#444444"
_BAND_OPACITY = 0.13
# In pixels: how far a mark reaches above the plot, and the least space between two labels.
_ABOVE = 5
_GAP = 4
_DRAWING = ("data", "mark", "encoding")


@dataclass(frozen=True)
class Label:
    text: str
    # In pixels from the left of the plot.
    middle: float

    @property
    def left(self) -> float:
        """It stays within the width of the plot."""
        width = room_for(self.text)
        return max(min(self.middle - width / 2, WIDTH - width), 0)

    @property
    def right(self) -> float:
        return self.left + room_for(self.text)


def events_in(drawn: Sequence[TimeSeries], whole: TimeSeries | None, years: Sequence[int]) -> list[Marked]:
    ids = [one.timeline.id for one in drawn if one.timeline.id and is_the_series_itself(one)]
    if not ids:
        return []
    return marked_events(drawn[0].results, ids, whole.timeline.id if whole else None, years)


def years_for_events(drawn: Sequence[TimeSeries], whole: TimeSeries | None, years: list[int]) -> list[int]:
    ids = [one.timeline.id for one in drawn if one.timeline.id and is_the_series_itself(one)]
    if not ids or not years:
        return years
    return years_with_closures(drawn[0].results, ids, whole.timeline.id if whole else None, years)


class Marks:
    """Those of one chart, with the words that go with them. Without events it changes nothing."""

    def __init__(self, events: Sequence[Marked], years: Sequence[int], say: Any) -> None:
        self._events = events
        self._span = time_span(years)
        dated = [say.marked_event(Text(event.name), event.first, event.last) for event in events]
        self.description = str(say.marked_events(dated)) if events else ""
        self.readouts = []
        for event, words in zip(events, dated, strict=True):
            self.readouts.append((min(event.first, years[-1]), event.last, _with_a_capital(plain(words))))
        self._labels = self._labelled([_with_a_capital(event.name) for event in events])
        # For the note under the chart, if there is no room for the names.
        self.key = ""
        if len(self._labels) < len(events) or any(label.right > WIDTH for label in self._labels):
            letters = [_letter(number) for number in range(len(events))]
            self._labels = self._labelled(letters)
            self.key = str(say.event_key(letters, dated))

    def _x(self, year: float) -> float:
        start, end = self._span
        return round(min(max((year - start) / (end - start), 0), 1) * WIDTH, 1)

    def _labelled(self, texts: Sequence[str]) -> list[Label]:
        """Those that would be printed over each other become one."""
        middles = [self._x((event.first + event.last) / 2) for event in self._events]
        labels: list[Label] = []
        for middle, text in sorted(zip(middles, texts, strict=True)):
            label = Label(text, middle)
            while labels and labels[-1].right + _GAP > label.left:
                before = labels.pop()
                label = Label(f"{before.text}, {label.text}", (before.middle + label.middle) / 2)
            labels.append(label)
        return labels

    def added_to(self, spec: str) -> str:
        """The marks are placed in pixels, so they change neither the axes nor the legend."""
        if not self._events:
            return spec
        chart = json.loads(spec)
        drawing = {name: chart.pop(name) for name in _DRAWING}
        chart["layer"] = [self._bands(), self._lines(), drawing, self._words()]
        chart["usermeta"] = {"events": [[event.first, event.last, event.name] for event in self._events]}
        return json.dumps(chart, separators=(",", ":"))

    def _bands(self) -> dict[str, Any]:
        values = []
        for event in self._events:
            if event.last > event.first:
                values.append({"left": self._x(event.first - 0.5), "right": self._x(event.last + 0.5)})
        mark = {
            "type": "rect",
            "fill": _INK,
            "fillOpacity": _BAND_OPACITY,
            "stroke": "white",
            "y": -_ABOVE,
            "y2": HEIGHT,
        }
        return _layer(values, mark, x2={"field": "right"})

    def _lines(self) -> dict[str, Any]:
        values = [{"left": self._x(event.first)} for event in self._events if event.last == event.first]
        return _layer(values, {"type": "rule", "color": _INK, "strokeDash": [3, 3], "y": -_ABOVE, "y2": HEIGHT})

    def _words(self) -> dict[str, Any]:
        values = [{"left": round((label.left + label.right) / 2, 1), "text": label.text} for label in self._labels]
        mark = {"type": "text", "color": _INK, "fontSize": FONT_SIZE, "baseline": "bottom", "y": -_ABOVE - 2}
        return _layer(values, mark, text={"field": "text"})


def _with_a_capital(name: str) -> str:
    return name[:1].upper() + name[1:]


def _letter(number: int) -> str:
    rounds, place = divmod(number, len(ascii_uppercase))
    return ascii_uppercase[place] * (rounds + 1)


def _layer(values: Sequence[object], mark: dict[str, Any], **encoding: object) -> dict[str, Any]:
    x = {"field": "left", "type": "quantitative", "scale": None}
    return {"data": {"values": values}, "mark": mark | {"aria": False}, "encoding": {"x": x, **encoding}}


def without_marks(spec: str) -> tuple[dict[str, Any], list[Marked]]:
    """A chart's specification as it was before they were added, and its events."""
    chart: dict[str, Any] = json.loads(spec)
    events = [Marked(*event) for event in chart.pop("usermeta", {}).get("events", ())]
    if events:
        _, _, drawing, _ = chart.pop("layer")
        chart |= drawing
    return chart, events
