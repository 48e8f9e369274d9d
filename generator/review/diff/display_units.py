"""The same amount in another unit, as a page prints it: 0.095 kt one year, and 95.2 t the next."""

import json
import re
from math import log
from typing import Any, cast

from generator.model.units import unit_ratio
from generator.render.charts import rounded_for_drawing
from generator.review.diff.readings import Printed

# The first words of the units that pages choose among.
_SIZE = r"(?:[Mk]?t|[TGMkmµnp]?g|[PTGM]J|[TGMk]Wh)(?![\w-])"
_UNIT = re.compile(rf"({_SIZE})(.*)")
_NUMBER = r"\d+(?:[.,'’]\d+|\s\d{3}(?!\d))*"
_FIGURE = re.compile(rf"([-+−]?)({_NUMBER})([†‡]?)")
_AMOUNT = re.compile(rf"(?<![\w.,])(?P<figure>{_NUMBER})\s(?P<unit>{_SIZE})")
# Without its comma and its word for 'in'.
_END_OF_A_CAPTION = re.compile(rf", \w+ ({_SIZE}[^,]*)$")


def is_a_unit(text: str) -> bool:
    return _UNIT.fullmatch(text) is not None


def caption_and_unit(caption: str) -> tuple[str, str]:
    if found := _END_OF_A_CAPTION.search(caption):
        return caption[: found.start()], found[1]
    return caption, ""


def step_between(old_unit: str, new_unit: str) -> float | None:
    """What a figure is multiplied by. None unless the two differ in their first words, and only there."""
    old, new = _UNIT.fullmatch(old_unit), _UNIT.fullmatch(new_unit)
    if not (old and new) or old[2] != new[2]:
        return None
    ratio = unit_ratio(old[1], new[1])
    if ratio is None or ratio == 1:
        return None
    return float(ratio)


def is_the_same_amount(old: str, new: str, step: float) -> bool:
    """As far as the rounding of both can tell."""
    for before, after in _readings(old, new):
        if abs(before.value * step - after.value) <= (before.rounding * step + after.rounding) * (1 + 1e-9):
            return bool(before.value) == bool(after.value)
    return False


def moves_with_its_unit(old: str, new: str, step: float) -> bool:
    """Whether the two figures are nearer to each other after the conversion than before it."""
    for before, after in _readings(old, new):
        if before.value and after.value:
            growth = log(after.value / before.value)
            if abs(growth - log(step)) < abs(growth):
                return True
    return False


def _readings(old: str, new: str) -> list[tuple[Printed, Printed]]:
    """A page does not tell its decimal mark, but both sides have the same."""
    before, after = _FIGURE.fullmatch(old), _FIGURE.fullmatch(new)
    if not (before and after) or (before[1], before[3]) != (after[1], after[3]):
        return []
    readings = []
    for mark in ".,":
        first, second = _number(before[2], mark), _number(after[2], mark)
        if first and second:
            readings.append((first, second))
    return readings


def _number(figure: str, decimal_mark: str) -> Printed | None:
    whole, _, decimals = figure.partition(decimal_mark)
    first, *thousands = re.findall(r"\d+", whole)
    if thousands and (not int(first) or any(len(group) != 3 for group in thousands)):
        return None
    if decimals and not decimals.isdigit():
        return None
    last_digit = 10.0 ** -len(decimals)
    return Printed(int("".join([first, *thousands, decimals])) * last_digit, last_digit / 2)


def in_the_units_of(old: str, new: str) -> str:
    """An old sentence with the units of the new one, and with its figures where the amounts are the same."""
    (old_words, old_unit), (new_words, new_unit) = caption_and_unit(old), caption_and_unit(new)
    if old_words == new_words and step_between(old_unit, new_unit):
        # The caption of a chart, whose drawing tells whether the amounts are the same.
        return new
    amounts = list(_AMOUNT.finditer(new))
    if len(amounts) != len(_AMOUNT.findall(old)):
        return old
    counterparts = iter(amounts)

    def converted(before: re.Match[str]) -> str:
        after = next(counterparts)
        step = step_between(before["unit"], after["unit"])
        if step is None or not moves_with_its_unit(before["figure"], after["figure"], step):
            return before[0]
        if is_the_same_amount(before["figure"], after["figure"], step):
            return after[0]
        return before["figure"] + after[0].removeprefix(after["figure"])

    return _AMOUNT.sub(converted, old)


def chart_in_the_unit_of(old_spec: str, new_spec: str) -> str:
    """The old specification as it would be in the unit of the new one."""
    old, new = json.loads(old_spec), json.loads(new_spec)
    old_axis, new_axis = _value_axis(old), _value_axis(new)
    step = step_between(old_axis.get("title") or "", new_axis.get("title") or "")
    if step is None:
        return old_spec
    old_axis["title"] = new_axis["title"]
    for layer in (old, *old.get("layer", ())):
        for point in layer.get("data", {}).get("values", ()):
            for end in {"y", "y2"}.intersection(point):
                point[end] = rounded_for_drawing(point[end] * step)
    return json.dumps(old, ensure_ascii=False, separators=(",", ":"))


def _value_axis(spec: Any) -> dict[str, Any]:
    for layer in (spec, *spec.get("layer", ())):
        if axis := layer.get("encoding", {}).get("y", {}).get("axis"):
            return cast(dict[str, Any], axis)
    return {}
