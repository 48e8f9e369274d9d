"""A chapter's recalculation: what was revised, where it shows most, and which tables prove it."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from math import isclose

import numpy as np

from generator.calc.activity_groups import ActivityGroup
from generator.calc.comparison import Comparison
from generator.calc.input_changes import Cause, InputChanges
from generator.calc.results import Results
from generator.facts.compared import Compared, with_its_past
from generator.facts.subject import Subject
from generator.model.cells import Mask
from generator.model.series import Kind, emission_id

# With more sources or factors than this, tables show only those that changed most.
_MOST_BLOCKS = 6


class Status(StrEnum):
    """Whether the subject can be compared with the previous submission, or why not."""

    FIRST_SUBMISSION = "first"
    OTHER_DETAIL = "other-detail"
    NO_SHARED_YEARS = "no-years"
    NEW = "new"
    # The previous submission is partial and does not cover it.
    NOT_HELD = "not-held"
    COMPARED = "compared"


@dataclass(frozen=True, kw_only=True)
class Move:
    """Parts that moved whole are named by their title, other sources by their name."""

    names: tuple[str, ...]
    other_category: str


@dataclass(frozen=True, kw_only=True)
class RevisedActivity:
    group: ActivityGroup
    sources: tuple[Compared, ...]
    # Only if the group has several sources.
    total: Compared | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Recalculation:
    subject: Subject
    status: Status
    # Empty unless the status is COMPARED.
    changes: InputChanges
    # The pollutants that the chapter discusses in full.
    topics: Collection[str]

    @property
    def _comparison(self) -> Comparison:
        assert self.subject.edition.comparison
        return self.subject.edition.comparison

    def _years_of(self, masks: Collection[Mask]) -> list[int]:
        if not masks:
            return []
        return self._comparison.years_where(np.any(list(masks), axis=0))

    @property
    def years(self) -> list[int]:
        return self._years_of(self.changes.compared)

    @property
    def activity_years(self) -> list[int]:
        return self._years_of(self.changes.activity.values())

    @property
    def factor_years(self) -> list[int]:
        return self._years_of(self.changes.factors.values())

    @property
    def reported_years(self) -> list[int]:
        return self._years_of(self.changes.reported.values())

    @property
    def rekeyed_pollutants(self) -> list[str]:
        return [code for code, delta in self.changes.emissions.items() if delta.rekeyed.any()]

    @cached_property
    def has_confidential(self) -> bool:
        """Then 'unchanged' cannot be said of the inputs."""
        subject = self.subject
        inputs = subject.series(Kind.ACTIVITY) + subject.series(Kind.FACTOR) + subject.series(Kind.SOURCE)
        return any(series.id in subject.results.hidden for series in inputs)

    @property
    def is_calculated(self) -> bool:
        return any(factor.id.pollutant in self.subject.pollutants for factor in self.subject.series(Kind.FACTOR))

    # Sources that came, went or moved

    @property
    def has_other_sources(self) -> bool:
        """Whether the subject is made up differently than before."""
        changes = self.changes
        came = changes.moved_in or changes.new_sources or changes.new_pollutants
        went = changes.moved_out or changes.dropped_sources or changes.dropped_pollutants
        return bool(came or went)

    @property
    def moved_in(self) -> list[Move]:
        return [
            Move(names=self._names(sources, self._comparison.current), other_category=other)
            for other, sources in self.changes.moved_in.items()
        ]

    @property
    def moved_out(self) -> list[Move]:
        return [
            Move(names=self._names(sources, self._comparison.previous), other_category=other)
            for other, sources in self.changes.moved_out.items()
        ]

    @property
    def moves_keep_total(self) -> bool:
        """False if a source moved between the national total and a memo item."""
        codes = (self.subject.category, *self.changes.moved_in, *self.changes.moved_out)
        return len({self.subject.edition.nomenclature[code].in_total for code in codes}) == 1

    @property
    def new_sources(self) -> tuple[str, ...]:
        return self._names(self.changes.new_sources, self.subject.results)

    @property
    def dropped_sources(self) -> tuple[str, ...]:
        if not self.changes.dropped_sources:
            return ()
        return self._names(self.changes.dropped_sources, self._comparison.previous)

    def _names(self, sources: list[str], results: Results) -> tuple[str, ...]:
        category = self.subject.category
        labelled = results.of_kind(Kind.SOURCE, category) + results.of_kind(Kind.ACTIVITY, category)
        labels = {series.id.source: series.label for series in labelled}
        names = []
        for source in sources:
            title = ""
            part = results.part_of.get((category, source), "")
            if part and all(series.id.source in sources for series in results.of_kind(Kind.ACTIVITY, category, part)):
                title = results.submission.notes.about(category, part).title
            names.append(title or labels.get(source, source))
        return tuple(dict.fromkeys(names))

    # Tables

    @cached_property
    def activity(self) -> list[RevisedActivity]:
        """The groups of activity in which something was revised."""
        revised = []
        for group in self.subject.activity_groups:
            if not any(row in self.changes.activity for row in group.rows):
                continue
            sources = [with_its_past(self._comparison, row) for row in group.rows]
            total = None
            if len(group.rows) > 1:
                total = with_its_past(self._comparison, group.total)
            revised.append(RevisedActivity(group=group, sources=_most_changed(sources), total=total))
        return revised

    @property
    def factors(self) -> list[Compared]:
        ids = list(self.changes.factors)
        if not ids:
            return []
        sizes = self._comparison.deltas(ids).relative_size.tolist()
        largest = sorted(range(len(ids)), key=lambda row: -sizes[row])[:_MOST_BLOCKS]
        shown = [with_its_past(self._comparison, ids[row]) for row in sorted(largest)]
        return [block for block in shown if block]

    @property
    def shows_all_factors(self) -> bool:
        return len(self.changes.factors) <= _MOST_BLOCKS

    @cached_property
    def emissions(self) -> list[Compared]:
        """Of the pollutants whose emissions changed."""
        category, part = self.subject.category, self.subject.part
        return [
            Compared(self._comparison, emission_id(category, code, part), delta)
            for code, delta in self.changes.emissions.items()
            if delta.changed.any()
        ]

    @property
    def table_year(self) -> int | None:
        """For the table by pollutant: the last shared year, or that of the largest change if nothing changed in it."""
        if self.lead is None:
            return None
        if self.lead.years[-1] in self.lead.changed_years:
            return self.lead.years[-1]
        return self.lead.largest_years[0]

    # Where it shows most, and why

    @cached_property
    def lead(self) -> Compared | None:
        """The pollutant that changed most; a key category's first."""

        def importance(emission: Compared) -> tuple[bool, float, bool]:
            code = emission.id.pollutant
            return code in self.subject.key_pollutants, emission.relative_size, code in self.topics

        return max(self.emissions, key=importance, default=None)

    @cached_property
    def split(self) -> dict[Cause, float]:
        """The lead pollutant's largest change by cause; empty if the causes do not explain it."""
        if self.lead is None or self.has_confidential:
            return {}
        year = self.lead.largest_years[0]
        column = self._comparison.years.index(year)
        effects = self.changes.effects.get(self.lead.id.pollutant, {})
        sizes = {cause: float(effects[cause][column]) for cause in Cause if cause in effects}
        # A source with a gap in this year leaves a change that no cause explains.
        if not isclose(sum(sizes.values()), self.lead.absolute[year].number or 0.0, rel_tol=1e-6):
            return {}
        return {cause: size for cause, size in sizes.items() if size}

    @property
    def has_one_cause(self) -> bool:
        """A part is compared with its own past, so its move is no cause."""
        return len(self.split) == 1 and (bool(self.subject.part) or not self.has_other_sources)

    @property
    def shows_in_activity(self) -> bool:
        """Where nothing but one activity was revised, its change says more than that of any pollutant."""
        return list(self.split) == [Cause.ACTIVITY] and len(self.activity) == 1 and not self.subject.parts

    @property
    def is_only_a_move(self) -> bool:
        return list(self.split) == [Cause.MOVED]


def recalculation_of(subject: Subject, topics: Collection[str] = ()) -> Recalculation:
    changes = InputChanges(has_past=False)
    if subject.edition.change_finder:
        changes = subject.edition.change_finder.changes(subject.category, subject.part)
    status = _status(subject, changes)
    if status != Status.COMPARED:
        changes = InputChanges(has_past=False)
    return Recalculation(subject=subject, status=status, changes=changes, topics=topics)


def _status(subject: Subject, changes: InputChanges) -> Status:
    comparison = subject.edition.comparison
    if comparison is None:
        return Status.FIRST_SUBMISSION
    previous = comparison.previous
    if comparison.current.by_sector != previous.by_sector and not changes.has_past:
        return Status.OTHER_DETAIL
    if not comparison.years:
        return Status.NO_SHARED_YEARS
    if not changes.has_past:
        would_have_held_it = previous.national or (subject.part and subject.category in previous.categories)
        return Status.NEW if would_have_held_it else Status.NOT_HELD
    if not changes.is_comparable:
        return Status.NO_SHARED_YEARS
    return Status.COMPARED


def _most_changed(sources: list[Compared | None]) -> tuple[Compared, ...]:
    blocks = [block for block in sources if block]
    if len(blocks) <= _MOST_BLOCKS:
        return tuple(blocks)
    changed = [block for block in blocks if block.changed_years]
    kept = sorted(changed, key=lambda block: -block.relative_size)[:_MOST_BLOCKS]
    return tuple(block for block in blocks if block in kept)
