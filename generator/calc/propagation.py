"""Approach 1: the errors of a sum's inputs, added in quadrature."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from generator.calc.uncertain_inputs import UncertainInput
from generator.calc.uncertain_source import UncertainSource
from generator.model.series import SeriesId


@dataclass(slots=True)
class _Effect:
    """What one input does to the sum."""

    input: UncertainInput
    base_slope: float = 0.0
    latest_slope: float = 0.0
    # For each source: the share of its base year's emission that the uncertainty makes, times its latest emission.
    from_base: float = 0.0


class Propagation:
    """For the sum of these sources, which is `base` and `latest` in the two years."""

    def __init__(self, sources: Iterable[UncertainSource], base: float, latest: float) -> None:
        self._base, self._latest = base, latest
        effects: dict[SeriesId, _Effect] = {}
        for source in sources:
            _add_effects(source, effects)
        # For each error, the effects of the inputs that have it.
        self._errors: dict[SeriesId, list[_Effect]] = {}
        # Of the uncertainties that went in.
        self.marks = 0
        for input_id in sorted(effects):
            effect = effects[input_id]
            self._errors.setdefault(effect.input.error, []).append(effect)
            self.marks |= int(effect.input.marks)

    def level(self) -> float:
        """In percent of the latest emission."""
        squares = 0.0
        for effects in self._errors.values():
            width = 0.0
            for effect in effects:
                width += effect.latest_slope * effect.input.half_width(1)
            squares += width * width
        return math.sqrt(squares) / abs(self._latest) * 100

    def trend(self) -> float:
        """In percentage points."""
        squares = 0.0
        for effects in self._errors.values():
            squares += self._trend_effect(effects) ** 2
        return round(math.sqrt(squares), 9)

    def _trend_effect(self, effects: list[_Effect]) -> float:
        """Type A or type B sensitivity times the uncertainty of one error, in percentage points."""
        base, latest = self._base, self._latest
        first = effects[0].input
        share = _relative_uncertainty(first)
        # The emissions that rest on this error, in both years.
        in_base = in_latest = 0.0
        for effect in effects:
            in_base += effect.base_slope * effect.input.half_width(0) / share
            in_latest += effect.latest_slope * effect.input.half_width(1) / share
        if first.correlated:
            sensitivity = ((0.01 * in_latest + latest) / (0.01 * in_base + base) - latest / base) * 100
        else:
            # Type B times the root of 2, if the input weighs the same in both years.
            from_base = sum(effect.from_base for effect in effects) / share
            sensitivity = math.hypot(in_latest, from_base) / base
        return sensitivity * share * 100


def _add_effects(source: UncertainSource, effects: dict[SeriesId, _Effect]) -> None:
    base, latest = source.value
    for uncertain, (base_slope, latest_slope) in zip(source.inputs.values(), source.slopes, strict=True):
        effect = effects.get(uncertain.id)
        if effect is None:
            effect = effects[uncertain.id] = _Effect(uncertain)
        effect.input = uncertain
        effect.base_slope += base_slope
        effect.latest_slope += latest_slope
        if base:
            effect.from_base += base_slope * uncertain.half_width(0) / base * latest
        else:
            # A source that is new has no such share. The standard formula takes that of the latest year.
            effect.from_base += latest_slope * uncertain.half_width(1)


def _relative_uncertainty(uncertain: UncertainInput) -> float:
    """That of the later year in which the input has one."""
    for year in (1, 0):
        value, width = uncertain.value[year], uncertain.half_width(year)
        if value and width:
            return width / abs(value)
    return 1.0
