"""What was revised in one category or part since the previous submission, and what that did to its emissions."""

from dataclasses import dataclass, field

import numpy as np

from generator.calc.comparison import Comparison, Delta, sources_of
from generator.calc.trends import split_change
from generator.model.cells import Floats, Mask, zero_for_nan
from generator.model.series import Kind, Series, SeriesId, emission_id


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
    # By pollutant and cause: activity, factors, reported, sources, moved.
    effects: dict[str, dict[str, Floats]] = field(default_factory=dict)

    @property
    def is_comparable(self) -> bool:
        return any(mask.any() for mask in self.compared)

    @property
    def needs_reason(self) -> bool:
        revised = (self.activity, self.factors, self.reported, self.new_sources, self.dropped_sources, self.moved_in)
        return self.has_past and (any(revised) or any(delta.changed.any() for delta in self.emissions.values()))


class ChangeFinder:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._now, self._before = sources_of(comparison.current), sources_of(comparison.previous)
        self._destination = {(old, source): new for (new, source), old in comparison.moves.items()}

    def changes(self, category: str, part: str = "") -> InputChanges:
        comparison = self._comparison
        current, previous = comparison.current, comparison.previous
        home = comparison.past_of(emission_id(category, "", part)).category
        now = [s for kind in (Kind.ACTIVITY, Kind.SOURCE) for s in current.of_kind(kind, category, part)]
        before = [s for kind in (Kind.ACTIVITY, Kind.SOURCE) for s in previous.of_kind(kind, home, part)]
        pasts = {comparison.past_of(series.id) for series in now}
        revision = InputChanges(has_past=bool(before) or any(past in previous.panel for past in pasts))
        self._sort_sources(revision, now, before, category)
        self._compare_activity(revision, [series.id for series in now if series.id.kind == Kind.ACTIVITY])
        self._compare_emissions(
            revision, [series.id for series in now if series.id.kind == Kind.SOURCE], {s.id for s in before}
        )
        gone = [series.id for series in before if series.id.kind == Kind.SOURCE and series.id not in pasts]
        lost = comparison.deltas([series_id._replace(kind="absent") for series_id in gone], gone)
        for series_id, change in zip(gone, zero_for_nan(lost.absolute), strict=True):
            lives_on = series_id in current.panel or series_id.source_key in self._destination
            _add(revision, series_id.pollutant, "moved" if lives_on else "sources", change)
            if not lives_on and series_id.source_key in self._now and change.any():
                revision.dropped_pollutants.add(series_id.pollutant)
        wholes = [series.id for series in before if not series.id.source]
        had, has = (
            side.panel.rows(wholes).is_number[:, np.searchsorted(side.years, comparison.years)]
            for side in (previous, current)
        )
        revision.replaces_whole = bool(revision.new_sources) and bool((had & ~has).any())
        totals = comparison.deltas([emission_id(category, code, part) for code in comparison.pollutants])
        revision.emissions = {
            p: totals[row] for row, p in enumerate(comparison.pollutants) if totals.compared[row].any()
        }
        return revision

    def _sort_sources(self, revision: InputChanges, now: list[Series], before: list[Series], category: str) -> None:
        for key in dict.fromkeys(series.id.source_key for series in now):
            if key in self._comparison.moves:
                revision.moved_in.setdefault(self._comparison.moves[key], []).append(key[1])
            elif key in self._now and key not in self._before:
                revision.new_sources.append(key[1])
        for key in dict.fromkeys(series.id.source_key for series in before):
            if self._destination.get(key, category) != category:
                revision.moved_out.setdefault(self._destination[key], []).append(key[1])
            elif key in self._before and key not in self._now and key not in self._destination:
                revision.dropped_sources.append(key[1])

    def _changed(self, ids: list[SeriesId], delta: Delta) -> dict[SeriesId, Mask]:
        """Those that both submissions have and that differ."""
        changed, comparison = delta.changed, self._comparison
        rows = np.flatnonzero(np.any(changed, axis=1)).tolist()
        return {ids[row]: changed[row] for row in rows if comparison.past_of(ids[row]) in comparison.previous.panel}

    def _compare_activity(self, revision: InputChanges, ids: list[SeriesId]) -> None:
        delta = self._comparison.deltas(ids)
        revision.compared.append(np.any(delta.compared, axis=0))
        revision.activity = self._changed(ids, delta)

    def _compare_emissions(self, revision: InputChanges, ids: list[SeriesId], before: set[SeriesId]) -> None:
        """`before` is what the subject held in the previous submission."""
        comparison = self._comparison
        factor_ids = [series_id.as_kind(Kind.FACTOR) for series_id in ids]
        delta, activity = comparison.deltas(ids), comparison.deltas([series_id.activity for series_id in ids])
        revision.compared.append(np.any(delta.compared, axis=0))
        revision.factors = self._changed(factor_ids, comparison.deltas(factor_ids))
        by_activity, by_factor = split_change(
            (activity.previous.value, activity.current.value), (delta.previous.value, delta.current.value)
        )
        effects = {"activity": by_activity * delta.compared, "factors": by_factor * delta.compared}
        changes, changed = zero_for_nan(delta.absolute), delta.changed
        for row, (series_id, is_changed) in enumerate(zip(ids, np.any(changed, axis=1).tolist(), strict=True)):
            pollutant, factor_id = series_id.pollutant, factor_ids[row]
            if comparison.past_of(series_id) not in comparison.previous.panel:
                _add(revision, pollutant, "sources", changes[row])
                if is_changed and series_id.source not in revision.new_sources:
                    revision.new_pollutants.add(pollutant)
                continue
            if comparison.past_of(series_id) not in before:
                _add(revision, pollutant, "moved", zero_for_nan(delta.previous.value[row]) * delta.compared[row])
            if factor_id in comparison.current.panel and comparison.past_of(factor_id) in comparison.previous.panel:
                for cause, effect in effects.items():
                    _add(revision, pollutant, cause, effect[row])
            elif is_changed:
                revision.reported[series_id] = changed[row]
                _add(revision, pollutant, "reported", changes[row])


def _add(revision: InputChanges, pollutant: str, cause: str, effect: Floats) -> None:
    effects = revision.effects.setdefault(pollutant, {})
    effects[cause] = effects[cause] + effect if cause in effects else effect
