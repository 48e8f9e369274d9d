"""Why a source's emissions changed: the typed rows behind it, however many formulas lie between."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from generator.calc.delta import Delta, RecalculationKind
from generator.calc.usage import Usage
from generator.model.cells import Mask
from generator.model.series import Kind, SeriesId
from generator.review.diff.summary.pair import INPUTS, Pair


class How(Enum):
    ADDED = auto()
    DROPPED = auto()
    ESTIMATED = auto()
    WITHDRAWN = auto()
    # From reported to calculated, the reverse, or from another kind of activity.
    REMADE = auto()
    FORMULA = auto()
    REVISED = auto()


class Reason(NamedTuple):
    how: How
    series: SeriesId


Reasons = dict[Reason, Mask]


class ReasonFinder:
    """A hidden series has no change, so no reason lies in it or behind it."""

    def __init__(self, pair: Pair) -> None:
        self._pair = pair
        self._usage = Usage(pair.after)
        self._usage_before = Usage(pair.before)
        self._known: dict[SeriesId, Reasons] = {}
        inputs = [now.id for _, now in pair.inputs]
        changed = pair.comparison.deltas(inputs).changed
        # The inputs that both sides have, with the years in which they differ.
        self.changed = {inputs[row]: changed[row] for row in np.flatnonzero(changed.any(axis=1)).tolist()}

    def of_source(self, source: SeriesId, delta: Delta) -> Reasons:
        pair, changed = self._pair, delta.changed
        past = pair.comparison.past_of(source)
        if source.source and past not in pair.before.panel and past.activity not in pair.before.panel:
            return {Reason(How.ADDED, source): changed}
        if source.source and source not in pair.after.panel and source.activity not in pair.after.panel:
            return {Reason(How.DROPPED, source): changed}
        found = {
            Reason(How.ESTIMATED, source): delta.where(RecalculationKind.FIRST_ESTIMATED),
            Reason(How.WITHDRAWN, source): delta.where(RecalculationKind.NO_LONGER_ESTIMATED),
        }
        revised = delta.revised
        if self._is_remade(source, past):
            found[Reason(How.REMADE, source)] = revised
        else:
            for reason, years in self._behind(source).items():
                found[reason] = years & revised
        return {reason: years for reason, years in found.items() if years.any()}

    def without_effect(self) -> Iterator[tuple[str, Reasons]]:
        """By category, the factors and parameters that changed while their emissions stayed: another offsets them."""
        offset = [one for one in self.changed if one.kind in (Kind.FACTOR, Kind.PARAMETER)]
        if not offset:
            return
        deltas = self._pair.source_deltas
        has_stayed = ~deltas.changed & (np.abs(deltas.current.value) > 0)
        positions = {source: position for position, source in enumerate(self._pair.sources)}
        for series_id in offset:
            for source in self._usage.emissions_from(series_id):
                if source in positions:
                    stayed = has_stayed[positions[source]]
                    yield source.category, {one: years & stayed for one, years in self.of_input(series_id).items()}

    def _is_remade(self, source: SeriesId, past: SeriesId) -> bool:
        is_otherwise = len(self._usage.inputs_of(source)) != len(self._usage_before.inputs_of(past))
        return is_otherwise or source.activity in self._pair.comparison.in_other_measures

    def _behind(self, series_id: SeriesId) -> Reasons:
        found: Reasons = {}
        for used in self._usage.used_by(series_id):
            for reason, years in self.of_input(used).items():
                found[reason] = found.get(reason, False) | years
        return found

    def of_input(self, series_id: SeriesId) -> Reasons:
        if series_id.kind in INPUTS and series_id not in self.changed:
            return {}
        if series_id not in self._known:
            self._known[series_id] = self._of_input(series_id)
        return self._known[series_id]

    def _of_input(self, series_id: SeriesId) -> Reasons:
        pair = self._pair
        if series_id in pair.hidden:
            return {}
        if series_id.kind not in INPUTS:
            return self._behind(series_id)
        changed = self.changed[series_id]
        now, earlier = pair.after.panel[series_id], pair.before.panel[pair.comparison.past_of(series_id)]
        # A factor that is typed once for many sources is one reason.
        typed = now.shared or series_id
        if now.formula.split() != earlier.formula.split():
            return {Reason(How.FORMULA, typed): changed}
        found = {reason: years & changed for reason, years in self._behind(series_id).items()}
        unexplained = changed.copy()
        for years in found.values():
            unexplained &= ~years
        own = Reason(How.REVISED, typed)
        found[own] = found.get(own, False) | unexplained
        return {reason: years for reason, years in found.items() if years.any()}
