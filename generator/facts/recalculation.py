"""A chapter's recalculation: what was revised, and whether that is news."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.delta import RecalculationKind
from generator.calc.input_changes import InputChanges
from generator.calc.recalculation_causes import years_without_revision
from generator.calc.recalculation_kinds import only_moved_years, undisclosed_years, unrevised_years
from generator.facts.alike_revisions import blocks_of
from generator.facts.compared import Compared
from generator.facts.developments import Development, developments_of
from generator.facts.lists import Room, fits
from generator.facts.reallocations import Reallocations
from generator.facts.recalculation_status import Status, status_of
from generator.facts.revision_weight import weight_of_revision
from generator.facts.stand_ins import StandIns, stand_ins_of
from generator.facts.statements import Statement, statements_of
from generator.facts.subject import Subject, summary_of_subject
from generator.model.cells import Mask
from generator.model.pollutants import in_order
from generator.model.series import Kind, SeriesId, emission_id

# A sentence says 'all pollutants but' up to so many.
_MOST_EXCEPTIONS = 3


@dataclass(frozen=True, kw_only=True, eq=False)
class Recalculation:
    subject: Subject
    status: Status
    # Empty unless the status is COMPARED.
    changes: InputChanges
    # The pollutants that the chapter discusses in full.
    topics: Collection[str]

    @property
    def comparison(self) -> Comparison:
        assert self.subject.edition.comparison
        return self.subject.edition.comparison

    def years_of(self, masks: Collection[Mask]) -> list[int]:
        if not masks:
            return []
        return self.comparison.years_where(np.any(list(masks), axis=0))

    @property
    def years(self) -> list[int]:
        return self.years_of(self.changes.compared)

    @property
    def activity_years(self) -> list[int]:
        return self.years_of(self.changes.activity.values())

    @property
    def factor_years(self) -> list[int]:
        return self.years_of(self.changes.factors.values())

    @property
    def reported_years(self) -> list[int]:
        return self.years_of(self.changes.reported.values())

    @cached_property
    def years_held(self) -> list[int]:
        """All for which the subject has anything, now or in the previous submission."""
        return sorted({*self.years, *self.subject.years})

    @property
    def revised_factors(self) -> list[Statement]:
        return self._by_pollutant(self.changes.factors)

    @property
    def revised_emissions(self) -> list[Statement]:
        """Those that are reported as such."""
        return self._by_pollutant(self.changes.reported)

    def _by_pollutant(self, revised: dict[SeriesId, Mask]) -> list[Statement]:
        return statements_of((one.pollutant, "", self.years_of([years])) for one, years in revised.items())

    @cached_property
    def developments(self) -> list[Development]:
        return developments_of(self.subject, self.changes.events)

    def pollutants_with(self, kind: RecalculationKind) -> tuple[str, ...]:
        events = [event for event in self.changes.events if event.kind == kind]
        return in_order(event.series.pollutant for event in events if event.series.pollutant)

    @property
    def uncompared_pollutants(self) -> tuple[str, ...]:
        """Those that it emits in one submission, and that the other does not have at all."""
        if self.status != Status.COMPARED:
            return ()
        previous, shared = self.comparison.previous, self.comparison.pollutants
        found = [code for code in self.subject.pollutants if code not in shared]
        for series in previous.of_kind(Kind.SOURCE, self.subject.category, self.subject.part):
            if series.id.pollutant not in shared and previous.timeline(series.id).has_amounts:
                found.append(series.id.pollutant)
        return in_order(found)

    @cached_property
    def has_confidential(self) -> bool:
        """Then 'unchanged' cannot be said of the inputs."""
        subject = self.subject
        inputs = subject.series(Kind.ACTIVITY) + subject.series(Kind.FACTOR) + subject.series(Kind.SOURCE)
        return bool(self._withheld) or any(series.id in subject.results.hidden for series in inputs)

    @property
    def shows_no_emissions(self) -> bool:
        """Then not even 'the emissions that can be shown' are unchanged."""
        return not any(delta.current.is_number.any() for delta in self.changes.emissions.values())

    @cached_property
    def _withheld(self) -> list[str]:
        """The pollutants whose change would be a confidential figure."""
        category, part = self.subject.category, self.subject.part
        return [
            code for code in self.changes.emissions if emission_id(category, code, part) in self.comparison.withheld
        ]

    @property
    def is_calculated(self) -> bool:
        return any(
            factor.id.pollutant in self.subject.estimated_pollutants for factor in self.subject.series(Kind.FACTOR)
        )

    # Sources that came, went or moved

    @property
    def has_other_sources(self) -> bool:
        """Whether the subject is made up differently than before."""
        changes = self.changes
        came = changes.moved_in or changes.new_sources
        went = changes.moved_out or changes.dropped_sources
        return bool(came or went or changes.events or changes.in_other_units)

    @cached_property
    def reallocations(self) -> Reallocations:
        return Reallocations(
            subject=self.subject,
            changes=self.changes,
            is_compared=self.status == Status.COMPARED,
            is_new=self.status in (Status.NEW, Status.NOT_HELD),
        )

    # Whether there is anything to say

    @property
    def has_news(self) -> bool:
        """Otherwise chapter 8.1 speaks for it, and for all others in the same state."""
        if self.status == Status.NEW or self.reallocations.taken_from or self._withheld:
            return True
        return bool(self.changes.needs_reason or self.has_other_sources or self.reallocations.regrouped_sources)

    @property
    def kinds(self) -> list[RecalculationKind]:
        """Of all its changes."""
        changes = self.changes
        found = {event.kind for event in changes.events}
        is_new = self.status == Status.NEW and not self.reallocations.taken_from
        for kind, holds in (
            (RecalculationKind.REVISED, changes.activity or changes.factors or self.recalculated_pollutants),
            (RecalculationKind.FIRST_ESTIMATED, is_new or changes.new_sources),
            (RecalculationKind.NO_LONGER_ESTIMATED, changes.dropped_sources),
            (RecalculationKind.MOVED_HERE, changes.moved_in or self.reallocations.taken_from),
            (RecalculationKind.MOVED_AWAY, changes.moved_out),
            (RecalculationKind.UNDISCLOSED, self.undisclosed_pollutants),
        ):
            if holds:
                found.add(kind)
        return sorted(found)

    @property
    def changed_years(self) -> list[int]:
        changes = self.changes
        masks = [*changes.activity.values(), *changes.factors.values(), *(event.years for event in changes.events)]
        return self.years_of(masks + [delta.changed for delta in changes.emissions.values()])

    @cached_property
    def stand_ins(self) -> StandIns:
        finder = self.subject.edition.change_finder
        if finder is None or self.status != Status.COMPARED:
            return StandIns()
        return stand_ins_of(finder, self.subject.category, self.subject.part)

    # Emissions

    @cached_property
    def emissions(self) -> list[Compared]:
        """Of the pollutants whose emissions changed."""
        found = []
        for code, delta in self.changes.emissions.items():
            if delta.changed.any():
                series_id = emission_id(self.subject.category, code, self.subject.part)
                found.append(Compared(self.comparison, series_id, delta, self._unranked_years(series_id)))
        return found

    def _unranked_years(self, emission: SeriesId) -> Mask:
        finder = self.subject.edition.change_finder
        assert finder
        years = undisclosed_years(finder, emission)
        delta = self.changes.emissions[emission.pollutant]
        if self.subject.part:
            if self.has_other_sources:
                years |= years_without_revision(finder, emission, delta, is_renamed=self.has_new_names)
            return years
        years |= only_moved_years(finder, emission, delta)
        # Under a new name, a source is revised.
        if self.changes.events or (self.has_other_sources and not self.has_new_names):
            years |= unrevised_years(finder, emission, delta)
        return years

    @property
    def has_new_names(self) -> bool:
        return bool(self.changes.new_sources and self.changes.dropped_sources)

    @property
    def recalculated_pollutants(self) -> list[str]:
        return [emission.id.pollutant for emission in self.emissions if emission.revised_years]

    @property
    def undisclosed_pollutants(self) -> list[str]:
        """Those whose emissions changed where a hidden source came, went or moved."""
        finder = self.subject.edition.change_finder
        changed = [
            one for one in self.emissions if finder and (undisclosed_years(finder, one.id) & one.delta.changed).any()
        ]
        return list(in_order([*self._withheld, *(emission.id.pollutant for emission in changed)]))

    @cached_property
    def ranked_emissions(self) -> list[Compared]:
        """Those that matter most to a national total first. Else key pollutants, and those that changed most."""
        weights = _ranks_in_the_totals(self.subject) if len(self.emissions) > 1 else {}

        def importance(emission: Compared) -> tuple[bool, int, bool, float, bool]:
            code = emission.id.pollutant
            is_key = code in self.subject.key_pollutants
            return (
                bool(emission.revised_years),
                weights.get(code, 0),
                is_key,
                emission.relative_size,
                code in self.topics,
            )

        def usual_order(emission: Compared) -> tuple[bool, int, bool, int]:
            is_revised, weight, is_key, _, _ = importance(emission)
            return not is_revised, -weight, not is_key, self.emissions.index(emission)

        # Between pollutants that changed by the same percentages, their own size says nothing.
        ranked = []
        for block in blocks_of(sorted(self.emissions, key=importance, reverse=True), by_percentage=True):
            ranked += sorted([block.series, *block.equal, *block.alike], key=usual_order)
        return ranked

    @property
    def lead(self) -> Compared | None:
        return next(iter(self.ranked_emissions), None)

    @cached_property
    def _emitted(self) -> tuple[str, ...]:
        """In either submission."""
        codes = [code for code, delta in self.changes.emissions.items() if (np.abs(delta.previous.value) > 0).any()]
        return in_order([*codes, *self.subject.pollutants, *self.uncompared_pollutants])

    def all_but(self, pollutants: Collection[str]) -> list[str] | None:
        """The few that a long list of pollutants lacks. None if the list itself says it better."""
        lacking = [code for code in self._emitted if code not in pollutants]
        is_short = fits(len(pollutants), Room.TABLE_CELL)
        if is_short or len(lacking) > _MOST_EXCEPTIONS or not set(pollutants) <= set(self._emitted):
            return None
        return lacking


@summary_of_subject
def _ranks_in_the_totals(subject: Subject) -> dict[str, int]:
    """The higher, the more the pollutant's revision matters. Ranks outlast most changes of a total; weights do not."""
    weights = {
        one.id.pollutant: weight_of_revision(one, subject.results) for one in recalculation_of(subject).emissions
    }
    ordered = sorted(set(weights.values()))
    return {code: ordered.index(weight) for code, weight in weights.items()}


def recalculation_of(subject: Subject, topics: Collection[str] = ()) -> Recalculation:
    changes = InputChanges(has_past=False)
    if subject.edition.change_finder:
        changes = subject.edition.change_finder.changes(subject.category, subject.part)
    status = status_of(subject, changes)
    if status != Status.COMPARED:
        changes = InputChanges(has_past=False)
    return Recalculation(subject=subject, status=status, changes=changes, topics=topics)
