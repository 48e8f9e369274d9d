"""The kind of change between two specifications of a chart."""

import re
from typing import Any

from generator.render.chart_marks import without_marks
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import Picture
from generator.review.diff.step import Step

_COLOUR_IN_SPEC = re.compile(r'"range":\["#[^]]*\]|"color":"#\w+"')
_COLOUR_IN_SVG = re.compile(rb'\b(fill|stroke)="#\w+"')


def differ_only_in_colour(old: Picture, new: Picture) -> bool:
    """Of two charts. A series' colour depends on what its page has drawn before it."""
    if old.spec:
        return _COLOUR_IN_SPEC.sub("", old.spec) == _COLOUR_IN_SPEC.sub("", new.spec)
    return _COLOUR_IN_SVG.sub(b"", old.content) == _COLOUR_IN_SVG.sub(b"", new.content)


def kind_of_redrawing(old_spec: str, new_spec: str, step: Step) -> ChangeKind:
    (old, old_events), (new, new_events) = without_marks(old_spec), without_marks(new_spec)
    if _legend(old) != _legend(new) or old_events != new_events:
        return ChangeKind.STATEMENTS
    has_same_axis = old["encoding"]["y"] == new["encoding"]["y"]
    # On the old side, a point of a new year is a projection or a limit, and must stay as it is.
    before = _points(old)
    after = {point for point in _points(new) if point in before or not step.is_new(round(point[1]))}
    if step.adds_years and has_same_axis and before == after:
        return ChangeKind.ROLL_FORWARD
    return ChangeKind.FIGURES


def _legend(spec: Any) -> set[str]:
    first = spec.get("layer", [spec])[0]
    return set(first["encoding"]["color"]["scale"]["domain"])


def _points(spec: Any) -> set[tuple[object, float, object, object, object]]:
    points = set()
    for number, layer in enumerate(spec.get("layer", [spec])):
        for point in layer["data"]["values"]:
            points.add((point.get("name", number), point["x"], point["y"], point.get("y2"), point.get("pale")))
    return points
