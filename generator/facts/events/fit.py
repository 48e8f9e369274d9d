"""Whether one event explains a step of a series."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from generator.calc.figures import Change, Direction
from generator.calc.results import Results
from generator.facts.events.moves import DWARFS, LONGEST_DIP, Moves, is_filled, size_of
from generator.facts.events.reach import ACTIVITY_KINDS, Cover, Reach, part_of
from generator.facts.events.spans import telling_change
from generator.facts.events.split import Splitter, Years
from generator.model.categories import TOTAL
from generator.model.events import Event
from generator.model.series import Kind, SeriesId, emission_id, sum_id
from generator.model.units import unit_ratio

# Of a sum's step, what the event's own sources must make up.
_MOST = 0.5
# An event without a direction has that of this share of its series.
_CLEAR_MAJORITY = 2 / 3
# Beyond this share of a step, what the data gives to another cause makes the event only its main one.
_MOSTLY_ITS_OWN = 0.1


@dataclass(frozen=True, kw_only=True)
class Step:
    event: Event
    series: SeriesId
    change: Change
    # Whether the event concerns all that the series adds up, and the data shows no other cause.
    is_whole: bool

    @property
    def years(self) -> tuple[int, int]:
        return self.change.start.year or 0, self.change.end.year or 0


class Fit:
    """It reads only `results`, so with those of an edition no hidden figure decides anything."""

    def __init__(self, event: Event, results: Results) -> None:
        self.event = event
        self.reach = Reach(event, results)
        self._results = results
        self._splitter = Splitter(results, self._concerns, is_a_switch=event.direction == "both")
        self._steps: dict[SeriesId, Step | None] = {}
        self._changes: dict[SeriesId, Change | None] = {}

    def _concerns(self, series_id: SeriesId) -> bool:
        is_in_reach = TOTAL in self.event.categories or self.reach.holds(series_id.category)
        return is_in_reach and self.reach.is_of_its_sources(series_id)

    def other_cause(self, series_id: SeriesId, years: Years) -> float:
        """What it cannot have done to its sources: the activity if it names pollutants, or else the factors."""
        split = self._splitter.of(series_id, years)
        return split.activity if self.event.pollutants else split.factors

    def moves(self, series_id: SeriesId) -> Moves:
        return Moves(self._results.timeline(series_id), self.event.years)

    @cached_property
    def direction(self) -> str:
        """As the notes give it, or else that of most of its series. Empty if they do not agree."""
        if self.event.direction:
            return self.event.direction
        votes = self._votes(self.reach.named_series()) or self._votes(self.reach.named_factors())
        for direction, count in votes.items():
            if count >= _CLEAR_MAJORITY * votes.total():
                return direction
        return ""

    def _votes(self, series: list[SeriesId]) -> Counter[str]:
        clear: Counter[str] = Counter()
        slight: Counter[str] = Counter()
        for series_id in series:
            moves = self.moves(series_id)
            change = self.change_in(series_id, moves.direction)
            if change and not self.is_a_rebound(series_id, change):
                votes = clear if moves.stands_out(change) else slight
                votes[change.direction.value] += 1
        return clear or slight

    def is_a_rebound(self, series_id: SeriesId, change: Change) -> bool:
        """Without a direction, an event that is dated too late would explain the recovery from a longer dip too."""
        return self.moves(series_id).is_a_rebound(change, 1 if self.event.direction else LONGEST_DIP)

    def change_in(self, series_id: SeriesId, direction: Direction) -> Change | None:
        """The largest in that direction which comes mostly from figures that it concerns and that were not filled."""
        series = self._results.timeline(series_id)

        def share_of(change: Change) -> float:
            return self.amount_in(series_id, change) / (change.absolute or 1.0)

        return telling_change(
            self.moves(series_id),
            direction,
            amount_of=lambda since, until: self.amount_in(series_id, series.change(since, until)),
            fits=lambda change: share_of(change) > _MOST,
        )

    def amount_in(self, series_id: SeriesId, change: Change) -> float:
        """How far it can have moved this series between the two years of the change."""
        if self.reach.cover(series_id) == Cover.NONE:
            return 0.0
        years = change.start.year or 0, change.end.year or 0
        moved = self._moved(series_id, change)
        if series_id.kind == Kind.SUM and not self._is_taken_whole(series_id, years):
            # Each of its categories has left the other cause out.
            return moved
        return moved - self.other_cause(series_id, years)

    def _is_taken_whole(self, series_id: SeriesId, years: Years) -> bool:
        own = self._results.timeline(series_id).change(*years)
        return self.reach.cover(series_id) == Cover.ALL and not is_filled(own)

    def _moved(self, series_id: SeriesId, change: Change) -> float:
        """By the figures that it concerns and that were not filled."""
        cover = self.reach.cover(series_id)
        if cover == Cover.NONE:
            return 0.0
        series = self._results.timeline(series_id)
        own = series.change(change.start.year, change.end.year)
        if cover == Cover.ALL and not is_filled(own):
            return own.absolute or 0.0
        amount = 0.0
        for member in self._results.members.get(series_id, ()):
            ratio = unit_ratio(self._results.panel[member].unit, series.unit) or 0
            amount += float(ratio) * self._amount_of_member(member, change, cover)
        return amount

    def _amount_of_member(self, member: SeriesId, change: Change, cover_of_sum: Cover) -> float:
        if member.kind != Kind.CATEGORY and self.reach.cover(member) != Cover.NONE:
            return self._moved(member, change)
        if cover_of_sum == Cover.SOME:
            amount = self.amount_in(member, change)
            # A category adds to the explanation only if its own chapter could give it.
            adds = amount * (change.absolute or 0.0) > 0
            return 0.0 if adds and self.step(member) is None else amount
        if self.reach.cover(member) == Cover.ALL:
            return self.amount_in(member, change)
        # It is under the national total, which the event names.
        own = self._results.timeline(member).change(change.start.year, change.end.year)
        if is_filled(own) or own.absolute is None:
            return 0.0
        return own.absolute - self.other_cause(member, (change.start.year or 0, change.end.year or 0))

    def _change(self, series_id: SeriesId) -> Change | None:
        if series_id not in self._changes:
            change = None
            if self.reach.cover(series_id) != Cover.NONE:
                is_free = self.direction == "both"
                direction = self.moves(series_id).direction if is_free else Direction(self.direction)
                change = self.change_in(series_id, direction)
            self._changes[series_id] = change
        return self._changes[series_id]

    def step(self, series_id: SeriesId) -> Step | None:
        if series_id not in self._steps:
            change, step = self._change(series_id), None
            if change and self._is_its_doing(series_id, change):
                other = self.other_cause(series_id, (change.start.year or 0, change.end.year or 0))
                is_alone = other / (change.absolute or 1.0) <= _MOSTLY_ITS_OWN
                is_whole = is_alone and self.reach.cover(series_id) == Cover.ALL
                step = Step(event=self.event, series=series_id, change=change, is_whole=is_whole)
            self._steps[series_id] = step
        return self._steps[series_id]

    def _is_its_doing(self, series_id: SeriesId, change: Change) -> bool:
        """The author's word counts for a slight step of the very category. Elsewhere the step must stand out."""
        moves, is_named = self.moves(series_id), self.reach.names(series_id)
        if self.is_a_rebound(series_id, change) and not self._is_meant_as_a_rebound(series_id, change):
            return False
        if series_id.kind in ACTIVITY_KINDS and self._is_dwarfed(change, self._emissions_beside(series_id)):
            return False
        if not is_named:
            return moves.stands_out(change) and self._is_shared(series_id)
        if self.event.pollutants or moves.stands_out(change):
            return True
        return not self._is_dwarfed(change, self._clear_beside(series_id))

    def _is_shared(self, series_id: SeriesId) -> bool:
        """What concerns all pollutants of a sector does not explain a category in which a single one moved."""
        if self.event.pollutants or series_id.kind in ACTIVITY_KINDS or self.reach.cover(series_id) != Cover.ALL:
            return True
        emitted = [one for one in self._emissions_beside(series_id) if self._has_amounts(one)]
        return sum(self._change(one) is not None for one in emitted) >= _MOST * len(emitted)

    def _has_amounts(self, series_id: SeriesId) -> bool:
        if series_id not in self._results.panel:
            return False
        series = self._results.timeline(series_id)
        return any(series[year].amount for year in (self.event.first - 1, self.event.last))

    def _is_meant_as_a_rebound(self, series_id: SeriesId, change: Change) -> bool:
        if self.event.direction != change.direction:
            return False
        others = self._results.submission.notes.events
        earlier = [other for other in others if other.last == change.start.year and other != self.event]
        return self.reach.names(series_id) or any(other.categories == self.event.categories for other in earlier)

    def _emissions_beside(self, series_id: SeriesId) -> list[SeriesId]:
        results = self._results
        if series_id.kind == Kind.SUM:
            return [sum_id(series_id.category, pollutant) for pollutant in results.pollutants]
        if series_id.kind in (Kind.ACTIVITY, Kind.SOURCE):
            own = [SeriesId(Kind.SOURCE, *series_id.source_key, pollutant) for pollutant in results.pollutants]
            if any(one in results.panel for one in own):
                return own
        part = part_of(results, series_id)
        return [emission_id(series_id.category, pollutant, part) for pollutant in results.pollutants]

    def _clear_beside(self, series_id: SeriesId) -> list[SeriesId]:
        clear = []
        for other in self._emissions_beside(series_id):
            change = self._change(other)
            if change and self.moves(other).stands_out(change):
                clear.append(other)
        return clear

    def _is_dwarfed(self, change: Change, others: list[SeriesId]) -> bool:
        """Then the event is about those, and this step is chance."""
        sizes = [size_of(other) for other in map(self._change, others) if other]
        return bool(sizes) and median(sizes) > DWARFS * size_of(change)
