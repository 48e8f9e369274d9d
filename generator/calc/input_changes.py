"""What changed among the inputs of one category or part since the previous submission, and to what effect."""

from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from generator.calc.comparison import Comparison, Delta
from generator.calc.decomposition import split_change
from generator.calc.moves import sources_of
from generator.calc.results import Results
from generator.model.cells import Floats, Mask, zero_for_nan
from generator.model.series import Kind, SeriesId, emission_id


class Cause(StrEnum):
    """Of a recalculation, in the order in which a sentence names them."""

    ACTIVITY = "activity"
    FACTORS = "factors"
    REPORTED = "reported"
    # Sources or pollutants that were added or dropped.
    SOURCES = "sources"
    MOVED = "moved"


@dataclass(kw_only=True)
class InputChanges:
    """Sources are named by their series' id. Masks and effects run over the shared years."""

    # False if the previous submission has nothing on this subject, here or elsewhere.
    has_past: bool
    compared: list[Mask] = field(default_factory=list)
    activity: dict[SeriesId, Mask] = field(default_factory=dict)
    factors: dict[SeriesId, Mask] = field(default_factory=dict)
    reported: dict[SeriesId, Mask] = field(default_factory=dict)
    new_sources: list[str] = field(default_factory=list)
    dropped_sources: list[str] = field(default_factory=list)
    # Whether new sources take the place of figures for the category as a whole, such as imported ones.
    replaces_whole: bool = False
    # The folded names of sources, by the other category.
    moved_in: dict[str, list[str]] = field(default_factory=dict)
    moved_out: dict[str, list[str]] = field(default_factory=dict)
    # Pollutants that a lasting source gained or lost.
    new_pollutants: set[str] = field(default_factory=set)
    dropped_pollutants: set[str] = field(default_factory=set)
    emissions: dict[str, Delta] = field(default_factory=dict)
    # By pollutant.
    effects: dict[str, dict[Cause, Floats]] = field(default_factory=dict)

    @property
    def is_comparable(self) -> bool:
        return any(mask.any() for mask in self.compared)

    @property
    def needs_reason(self) -> bool:
        revised = (self.activity, self.factors, self.reported, self.new_sources, self.dropped_sources, self.moved_in)
        return self.has_past and (any(revised) or any(delta.changed.any() for delta in self.emissions.values()))

    def add_effect(self, pollutant: str, cause: Cause, effect: Floats) -> None:
        effects = self.effects.setdefault(pollutant, {})
        effects[cause] = effects.get(cause, 0.0) + effect


class ChangeFinder:
    """Finds the InputChanges of any category or part in one comparison."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._now = sources_of(comparison.current)
        self._before = sources_of(comparison.previous)
        self._destination = {(old, source): new for (new, source), old in comparison.moves.items()}

    def changes(self, category: str, part: str = "") -> InputChanges:
        comparison = self._comparison
        earlier_home = comparison.past_of(emission_id(category, "", part)).category
        now = _held_by(comparison.current, category, part)
        before = _held_by(comparison.previous, earlier_home, part)
        pasts = {comparison.past_of(series_id) for series_id in now}
        changes = InputChanges(has_past=bool(before) or any(past in comparison.previous.panel for past in pasts))
        self._find_arrivals(changes, now)
        self._find_departures(changes, before, category)
        self._compare_activity(changes, _of_kind(now, Kind.ACTIVITY))
        self._compare_emissions(changes, _of_kind(now, Kind.SOURCE), set(before))
        for series_id in _of_kind(before, Kind.SOURCE):
            if series_id not in pasts:
                self._add_loss(changes, series_id)
        changes.replaces_whole = bool(changes.new_sources) and self._lost_whole_figures(before)
        totals = comparison.deltas([emission_id(category, code, part) for code in comparison.pollutants])
        for row, pollutant in enumerate(comparison.pollutants):
            if totals.compared[row].any():
                changes.emissions[pollutant] = totals[row]
        return changes

    def _find_arrivals(self, changes: InputChanges, now: list[SeriesId]) -> None:
        for key in dict.fromkeys(series_id.source_key for series_id in now):
            _, source = key
            if key in self._comparison.moves:
                changes.moved_in.setdefault(self._comparison.moves[key], []).append(source)
            elif key in self._now and key not in self._before:
                changes.new_sources.append(source)

    def _find_departures(self, changes: InputChanges, before: list[SeriesId], category: str) -> None:
        for key in dict.fromkeys(series_id.source_key for series_id in before):
            _, source = key
            if self._destination.get(key, category) != category:
                changes.moved_out.setdefault(self._destination[key], []).append(source)
            elif key in self._before and key not in self._now and key not in self._destination:
                changes.dropped_sources.append(source)

    def _add_loss(self, changes: InputChanges, gone: SeriesId) -> None:
        loss = self._comparison.loss(gone)
        if gone in self._comparison.current.panel or gone.source_key in self._destination:
            changes.add_effect(gone.pollutant, Cause.MOVED, loss)
            return
        changes.add_effect(gone.pollutant, Cause.SOURCES, loss)
        if gone.source_key in self._now and loss.any():
            changes.dropped_pollutants.add(gone.pollutant)

    def _lost_whole_figures(self, before: list[SeriesId]) -> bool:
        comparison = self._comparison
        wholes = [series_id for series_id in before if not series_id.source]
        had = comparison.rows(comparison.previous, wholes).is_number
        has = comparison.rows(comparison.current, wholes).is_number
        return bool((had & ~has).any())

    def _has_past(self, series_id: SeriesId) -> bool:
        return self._comparison.past_of(series_id) in self._comparison.previous.panel

    def _changed(self, ids: list[SeriesId], delta: Delta) -> dict[SeriesId, Mask]:
        """Those that both submissions have and that differ."""
        changed = delta.changed
        rows = np.flatnonzero(np.any(changed, axis=1)).tolist()
        return {ids[row]: changed[row] for row in rows if self._has_past(ids[row])}

    def _compare_activity(self, changes: InputChanges, ids: list[SeriesId]) -> None:
        delta = self._comparison.deltas(ids)
        changes.compared.append(np.any(delta.compared, axis=0))
        changes.activity = self._changed(ids, delta)

    def _compare_emissions(self, changes: InputChanges, ids: list[SeriesId], before: set[SeriesId]) -> None:
        """`before` is what the subject held in the previous submission."""
        comparison = self._comparison
        factor_ids = [series_id.as_kind(Kind.FACTOR) for series_id in ids]
        delta = comparison.deltas(ids)
        activity = comparison.deltas([series_id.activity for series_id in ids])
        changes.compared.append(np.any(delta.compared, axis=0))
        changes.factors = self._changed(factor_ids, comparison.deltas(factor_ids))
        by_activity, by_factor = split_change(
            (activity.previous.value, activity.current.value), (delta.previous.value, delta.current.value)
        )
        differences, changed = zero_for_nan(delta.absolute), delta.changed
        for row, series_id in enumerate(ids):
            pollutant, compared = series_id.pollutant, delta.compared[row]
            if not self._has_past(series_id):
                changes.add_effect(pollutant, Cause.SOURCES, differences[row])
                if changed[row].any() and series_id.source not in changes.new_sources:
                    changes.new_pollutants.add(pollutant)
                continue
            if comparison.past_of(series_id) not in before:
                changes.add_effect(pollutant, Cause.MOVED, zero_for_nan(delta.previous.value[row]) * compared)
            if factor_ids[row] in comparison.current.panel and self._has_past(factor_ids[row]):
                changes.add_effect(pollutant, Cause.ACTIVITY, by_activity[row] * compared)
                changes.add_effect(pollutant, Cause.FACTORS, by_factor[row] * compared)
            elif changed[row].any():
                changes.reported[series_id] = changed[row]
                changes.add_effect(pollutant, Cause.REPORTED, differences[row])


def _held_by(results: Results, category: str, part: str) -> list[SeriesId]:
    held = results.of_kind(Kind.ACTIVITY, category, part) + results.of_kind(Kind.SOURCE, category, part)
    return [series.id for series in held]


def _of_kind(ids: list[SeriesId], kind: Kind) -> list[SeriesId]:
    return [series_id for series_id in ids if series_id.kind == kind]
