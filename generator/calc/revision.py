"""What was revised in one category or part since the previous submission, and what that did to its emissions."""

from dataclasses import dataclass, field

import numpy as np

from generator.calc.comparison import Comparison, Delta, sources_of
from generator.calc.emissions import activity_of, as_kind
from generator.calc.results import Results
from generator.calc.trends import split_change
from generator.model.cells import Floats, Mask
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Series, SeriesId


def series_in(results: Results, kind: str, category: str, part: str) -> list[Series]:
    found = results.of_kind(kind, category)
    return [s for s in found if results.part_of.get(s.id[1:3], s.id.name) == part] if part else found


def emission_id(category: str, part: str, pollutant: str) -> SeriesId:
    return SeriesId("part" if part else "category", category, "", pollutant, part)


@dataclass(kw_only=True)
class Revision:
    """Sources are named by their series' id. Masks and effects run over the shared years."""

    # False if the previous submission has nothing on this subject, here or elsewhere.
    has_past: bool
    compared: list[Mask] = field(default_factory=list)
    activity: dict[SeriesId, Mask] = field(default_factory=dict)
    factors: dict[SeriesId, Mask] = field(default_factory=dict)
    reported: dict[SeriesId, Mask] = field(default_factory=dict)
    new_sources: list[str] = field(default_factory=list)
    dropped_sources: list[str] = field(default_factory=list)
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


class Reviser:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._now, self._before = sources_of(comparison.current), sources_of(comparison.previous)
        self._destination = {(old, source): new for (new, source), old in comparison.moves.items()}

    def revision(self, category: str, part: str = "") -> Revision:
        comparison = self._comparison
        current, previous = comparison.current, comparison.previous
        home = comparison.past_of(emission_id(category, part, "")).category
        now = [s for kind in ("activity", "source") for s in series_in(current, kind, category, part)]
        before = [s for kind in ("activity", "source") for s in series_in(previous, kind, home, part)]
        pasts = {comparison.past_of(series.id) for series in now}
        revision = Revision(has_past=bool(before) or any(past in previous.panel for past in pasts))
        self._sort_sources(revision, now, before, category)
        for series in now:
            self._compare(revision, series.id)
        for series in before:
            if series.id.kind == "source" and series.id not in pasts:
                gone = comparison.delta(series.id._replace(kind="absent"), series.id)
                _add(
                    revision,
                    series.id.pollutant,
                    "moved" if series.id[1:3] in self._destination else "sources",
                    gone.absolute,
                )
                if series.id[1:3] in self._now and gone.changed.any():
                    revision.dropped_pollutants.add(series.id.pollutant)
        for pollutant in POLLUTANTS:
            if pollutant in comparison.pollutants:
                delta = comparison.delta(emission_id(category, part, pollutant))
                if delta.compared.any():
                    revision.emissions[pollutant] = delta
        return revision

    def _sort_sources(self, revision: Revision, now: list[Series], before: list[Series], category: str) -> None:
        for key in dict.fromkeys(series.id[1:3] for series in now):
            if key in self._comparison.moves:
                revision.moved_in.setdefault(self._comparison.moves[key], []).append(key[1])
            elif key in self._now and key not in self._before:
                revision.new_sources.append(key[1])
        for key in dict.fromkeys(series.id[1:3] for series in before):
            if self._destination.get(key, category) != category:
                revision.moved_out.setdefault(self._destination[key], []).append(key[1])
            elif key in self._before and key not in self._now and key not in self._destination:
                revision.dropped_sources.append(key[1])

    def _compare(self, revision: Revision, series_id: SeriesId) -> None:
        comparison = self._comparison
        delta = comparison.delta(series_id)
        existed = comparison.past_of(series_id) in comparison.previous.panel
        revision.compared.append(delta.compared)
        if series_id.kind == "activity":
            if existed and delta.changed.any():
                revision.activity[series_id] = delta.changed
            return
        pollutant, factor_id = series_id.pollutant, as_kind(series_id, "factor")
        if not existed:
            _add(revision, pollutant, "sources", delta.absolute)
            if series_id.source and series_id.source not in revision.new_sources and delta.changed.any():
                revision.new_pollutants.add(pollutant)
            return
        if series_id[1:3] in comparison.moves:
            _add(revision, pollutant, "moved", np.where(delta.compared, delta.previous.value, 0.0))
        if factor_id in comparison.current.panel and comparison.past_of(factor_id) in comparison.previous.panel:
            activity, factor = comparison.delta(activity_of(series_id)), comparison.delta(factor_id)
            if factor.changed.any():
                revision.factors[factor_id] = factor.changed
            effects = split_change(
                (activity.previous.value, activity.current.value), (delta.previous.value, delta.current.value)
            )
            for cause, effect in zip(("activity", "factors"), effects, strict=True):
                _add(revision, pollutant, cause, np.where(delta.compared, effect, 0.0))
        elif delta.changed.any():
            revision.reported[series_id] = delta.changed
            _add(revision, pollutant, "reported", delta.absolute)


def _add(revision: Revision, pollutant: str, cause: str, effect: Floats) -> None:
    effects = revision.effects.setdefault(pollutant, {})
    effects[cause] = effects.get(cause, 0.0) + np.nan_to_num(effect)
