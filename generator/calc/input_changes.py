"""What changed in one category or part since the previous submission, and what kind of change each is."""

from dataclasses import dataclass, field

import numpy as np

from generator.calc.comparability import is_reported_number
from generator.calc.comparison import Comparison
from generator.calc.delta import Delta, RecalculationKind
from generator.calc.inner_moves import InnerMoves
from generator.calc.moves import sources_of
from generator.calc.results import Results
from generator.calc.transfers import MOVES, Transfers, remainder
from generator.model.cells import Bytes, Floats, Mask
from generator.model.series import Kind, SeriesId, emission_id


@dataclass(frozen=True, kw_only=True, eq=False)
class Event:
    """A change other than a revised number, in one emission or activity."""

    kind: RecalculationKind
    series: SeriesId
    years: Mask
    # For a move, the other category, if it is known.
    partner: str = ""
    # Whether the series took in another source of its category, or gave it up.
    is_host: bool = False


@dataclass(kw_only=True)
class InputChanges:
    """Masks run over the shared years."""

    # False if the previous submission has nothing on this subject, here or elsewhere.
    has_past: bool
    compared: list[Mask] = field(default_factory=list)
    # Revised numbers, by series.
    activity: dict[SeriesId, Mask] = field(default_factory=dict)
    factors: dict[SeriesId, Mask] = field(default_factory=dict)
    reported: dict[SeriesId, Mask] = field(default_factory=dict)
    events: list[Event] = field(default_factory=list)
    # The folded names of sources.
    new_sources: list[str] = field(default_factory=list)
    dropped_sources: list[str] = field(default_factory=list)
    # Those whose activity cannot be converted from its earlier unit, or now counts another thing.
    in_other_units: list[str] = field(default_factory=list)
    # Whether the category's own sources take the place of figures for it as a whole, such as imported ones.
    replaces_whole: bool = False
    # The folded names of sources, by the other category.
    moved_in: dict[str, list[str]] = field(default_factory=dict)
    moved_out: dict[str, list[str]] = field(default_factory=dict)
    emissions: dict[str, Delta] = field(default_factory=dict)

    @property
    def is_comparable(self) -> bool:
        return any(mask.any() for mask in self.compared)

    @property
    def needs_reason(self) -> bool:
        revised = (self.activity, self.factors, self.reported, self.new_sources, self.dropped_sources, self.moved_in)
        return self.has_past and (any(revised) or any(delta.changed.any() for delta in self.emissions.values()))


class ChangeFinder:
    """Finds the InputChanges of any category or part in one comparison."""

    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.inner_moves = InnerMoves(comparison)
        self._now = sources_of(comparison.current)
        self._before = sources_of(comparison.previous)
        self._destination = {(old, source): new for (new, source), old in comparison.moves.items()}
        self._transfers: dict[str, Transfers] = {}
        self._changes: dict[tuple[str, str], InputChanges] = {}
        self._held: dict[tuple[str, str], tuple[list[SeriesId], list[SeriesId]]] = {}

    def transfers(self, pollutant: str) -> Transfers:
        if pollutant not in self._transfers:
            self._transfers[pollutant] = Transfers(self.comparison, pollutant, self.inner_moves.hosted_years)
        return self._transfers[pollutant]

    def held(self, category: str, part: str) -> tuple[list[SeriesId], list[SeriesId]]:
        """The activity and the emissions of each source: now, and in the previous submission."""
        earlier_home = self.comparison.past_of(emission_id(category, "", part)).category
        if (category, part) not in self._held:
            now = _held_by(self.comparison.current, category, part)
            self._held[category, part] = now, _held_by(self.comparison.previous, earlier_home, part)
        return self._held[category, part]

    def has_moved_away(self, past: SeriesId) -> bool:
        """To another category, or to another part of its own."""
        return past.source_key in self._destination or past in self.comparison.current.panel

    def is_calculated_alike(self, source: SeriesId) -> bool:
        """Whether both submissions calculate it from activity of the same kind."""
        comparison, factor = self.comparison, source.as_kind(Kind.FACTOR)
        if not (factor in comparison.current.panel and self._has_past(factor) and self._has_past(source.activity)):
            return False
        return source.activity not in comparison.in_other_measures

    def changes(self, category: str, part: str = "") -> InputChanges:
        if (category, part) not in self._changes:
            self._changes[category, part] = self._find_changes(category, part)
        return self._changes[category, part]

    def _find_changes(self, category: str, part: str) -> InputChanges:
        comparison = self.comparison
        now, before = self.held(category, part)
        pasts = {comparison.past_of(series_id) for series_id in now}
        changes = InputChanges(has_past=bool(before) or any(past in comparison.previous.panel for past in pasts))
        self._find_arrivals(changes, now)
        self._find_departures(changes, before, category)
        totals = comparison.deltas([emission_id(category, code, part) for code in comparison.pollutants])
        for row, pollutant in enumerate(comparison.pollutants):
            if totals.compared[row].any():
                changes.emissions[pollutant] = totals[row]
                changes.compared.append(totals.compared[row])
        self._compare_activity(changes, _of_kind(now, Kind.ACTIVITY))
        self._compare_emissions(changes, _of_kind(now, Kind.SOURCE))
        gone = [past for past in _of_kind(before, Kind.SOURCE) if past not in pasts and not self.has_moved_away(past)]
        self._compare_emissions(changes, [past for past in gone if past.source not in changes.dropped_sources])
        self._add_hosts(changes, _of_kind(now, Kind.SOURCE))
        self._add_transfers_as_partner(changes, category, part)
        if not part:
            self._add_transfers_of_whole_sources(changes, category)
        return changes

    def _find_arrivals(self, changes: InputChanges, now: list[SeriesId]) -> None:
        for key in dict.fromkeys(series_id.source_key for series_id in now):
            _, source = key
            if key in self.comparison.moves:
                changes.moved_in.setdefault(self.comparison.moves[key], []).append(source)
            elif key in self._now and key not in self._before:
                changes.new_sources.append(source)

    def _find_departures(self, changes: InputChanges, before: list[SeriesId], category: str) -> None:
        for key in dict.fromkeys(series_id.source_key for series_id in before):
            _, source = key
            if self._destination.get(key, category) != category:
                changes.moved_out.setdefault(self._destination[key], []).append(source)
            elif key in self._before and key not in self._now and key not in self._destination:
                changes.dropped_sources.append(source)

    def _has_past(self, series_id: SeriesId) -> bool:
        return self.comparison.past_of(series_id) in self.comparison.previous.panel

    def _revised(self, ids: list[SeriesId], delta: Delta) -> dict[SeriesId, Mask]:
        revised = delta.revised
        return {ids[row]: revised[row] for row in np.flatnonzero(np.any(revised, axis=1)).tolist()}

    def _compare_activity(self, changes: InputChanges, ids: list[SeriesId]) -> None:
        delta = self.comparison.deltas(ids)
        changes.compared.append(np.any(delta.compared, axis=0))
        for activity, years in self._revised(ids, delta).items():
            years = years & (self.inner_moves.gain_of(activity) == 0)
            if years.any():
                changes.activity[activity] = years
        for activity in ids:
            if activity in self.comparison.in_other_measures:
                changes.in_other_units.append(activity.source)
        for row in np.flatnonzero(np.any(delta.changed & ~delta.revised, axis=1)).tolist():
            if self._has_past(ids[row]):
                self._add_events(changes, ids[row], delta.kinds[row] * delta.changed[row])

    def _compare_emissions(self, changes: InputChanges, ids: list[SeriesId]) -> None:
        ids = [series_id for series_id in ids if series_id.source not in changes.new_sources]
        factors = [series_id.as_kind(Kind.FACTOR) for series_id in ids]
        changes.factors |= self._revised(factors, self.comparison.deltas(factors))
        delta = self.comparison.deltas(ids)
        is_only_revised = np.all((delta.kinds == 0) | delta.revised, axis=1)
        for row in np.flatnonzero(np.any(delta.kinds, axis=1)).tolist():
            source, kinds = ids[row], delta.kinds[row].copy()
            # Its revised activity or factor tells all.
            if is_only_revised[row] and self.is_calculated_alike(source):
                continue
            for transfer in self.transfers(source.pollutant).all:
                if transfer.source == source:
                    kinds[transfer.gain != 0] = transfer.kind
            stood_in = self.stood_in(source, delta[row])
            if stood_in.any():
                kinds[stood_in] = 0
                self._note_stand_in(changes, source, stood_in)
            revised = kinds == RecalculationKind.REVISED
            if source in self.comparison.current.overlaps.rests:
                # A rest also changes with the sources that are taken out of it.
                revised &= self.comparison.delta(source.as_kind(Kind.CATEGORY)).changed
            if not self.is_calculated_alike(source):
                revised &= self._is_more_than_a_transfer(source) & (self.inner_moves.gain_of(source) == 0)
                if revised.any():
                    changes.reported[source] = changes.reported.get(source, False) | revised
            self._add_events(changes, source, kinds)

    def stood_in(self, source: SeriesId, delta: Delta) -> Mask:
        """The years in which it came or went only because a whole figure and its sources take each other's place."""
        comparison = self.comparison
        other = source._replace(source="") if source.source else source.as_kind(Kind.CATEGORY)
        before = is_reported_number(comparison.rows(comparison.previous, [other])[0])
        now = is_reported_number(comparison.rows(comparison.current, [other])[0])
        came = delta.where(RecalculationKind.FIRST_ESTIMATED) & before
        went = delta.where(RecalculationKind.NO_LONGER_ESTIMATED) & now
        return came | went

    def _note_stand_in(self, changes: InputChanges, source: SeriesId, years: Mask) -> None:
        if changes.new_sources and not source.source:
            changes.replaces_whole = True
            return
        total = changes.emissions.get(source.pollutant)
        if total and (total.revised & years).any():
            changes.reported[source] = total.revised & years

    def _is_more_than_a_transfer(self, source: SeriesId) -> Mask:
        moved = self._gain_as_partner(source)
        more: Mask = np.ones(len(moved), np.bool_)
        if moved.any():
            category = self.comparison.delta(emission_id(source.category, source.pollutant))
            more = (moved == 0) | (remainder(category, moved) != 0)
        return more

    def _gain_as_partner(self, series_id: SeriesId) -> Floats:
        return self.transfers(series_id.pollutant).gain_as_partner(series_id.category)

    def _add_events(self, changes: InputChanges, series_id: SeriesId, kinds: Bytes) -> None:
        # That a hidden figure came or went would tell whose the change of its sum is.
        if series_id in self.comparison.current.hidden:
            return
        for number in np.unique(kinds).tolist():
            if number in (0, RecalculationKind.REVISED):
                continue
            kind, years = RecalculationKind(number), kinds == number
            if kind in MOVES and series_id.pollutant:
                partner = self._partner_of(series_id, kind)
                changes.events.append(Event(kind=kind, series=series_id, years=years, partner=partner))
                continue
            if kind == RecalculationKind.FIRST_ESTIMATED and series_id.pollutant:
                # A figure that another category gave up is no first estimate.
                years = years & (self._gain_as_partner(series_id) == 0)
            if years.any():
                changes.events.append(Event(kind=kind, series=series_id, years=years))

    def _partner_of(self, source: SeriesId, kind: RecalculationKind) -> str:
        for transfer in self.transfers(source.pollutant).all:
            if (transfer.source, transfer.kind) == (source, kind):
                return transfer.partner
        return ""

    def _add_hosts(self, changes: InputChanges, sources: list[SeriesId]) -> None:
        """Nothing else would tell of it if the source that moved is in another part, or lacks this pollutant."""
        moves = [event for event in changes.events if event.kind in MOVES]
        for source in filter(self.inner_moves.may_host, sources):
            years = self.inner_moves.carried_by(source)
            if not years.any() or source in self.comparison.current.hidden:
                continue
            for move in moves:
                if move.series.pollutant == source.pollutant:
                    years = years & ~move.years
            gain = np.where(years, self.comparison.delta(source).absolute, 0.0)
            for kind, moved in zip(MOVES, (gain > 0, gain < 0), strict=True):
                if moved.any():
                    host = Event(kind=kind, series=source, years=moved, partner=source.category, is_host=True)
                    changes.events.append(host)

    def _add_transfers_of_whole_sources(self, changes: InputChanges, category: str) -> None:
        """A source that was added or dropped is not compared, but its parent may hold it in the other submission."""
        came_or_went = {(category, source) for source in changes.new_sources + changes.dropped_sources}
        for pollutant in changes.emissions:
            for transfer in self.transfers(pollutant).all:
                is_shown = transfer.source not in self.comparison.current.hidden
                if transfer.source.source_key in came_or_went and transfer.partner and is_shown:
                    years, kind = transfer.gain != 0, transfer.kind
                    changes.events.append(
                        Event(kind=kind, series=transfer.source, years=years, partner=transfer.partner)
                    )

    def _add_transfers_as_partner(self, changes: InputChanges, category: str, part: str) -> None:
        for pollutant in changes.emissions:
            own = emission_id(category, pollutant, part)
            for transfer in self.transfers(pollutant).with_partner(category):
                kind, other = transfer.kind_for_partner, transfer.source.category
                years = (transfer.gain != 0) & self.transfers(pollutant).shows_in(own)
                if years.any():
                    changes.events.append(Event(kind=kind, series=own, years=years, partner=other))


def _held_by(results: Results, category: str, part: str) -> list[SeriesId]:
    held = results.of_kind(Kind.ACTIVITY, category, part) + results.of_kind(Kind.SOURCE, category, part)
    return [series.id for series in held]


def _of_kind(ids: list[SeriesId], kind: Kind) -> list[SeriesId]:
    return [series_id for series_id in ids if series_id.kind == kind]
