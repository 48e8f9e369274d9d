"""Which revised series a chapter's tables show, and which are left to the downloads."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from generator.calc.activity_groups import ActivityGroup
from generator.calc.comparability import is_reported_number
from generator.calc.comparison import Comparison
from generator.calc.input_changes import InputChanges
from generator.calc.recalculation_kinds import ESTIMATES
from generator.facts.alike_revisions import Block, blocks_of
from generator.facts.compared import Compared, with_its_past
from generator.facts.recalculation import Recalculation

# With more sources or factors than this, tables show only those that changed most.
_MOST_BLOCKS = 6
# Up to so many fuels stand alone as in the published form, whatever their percentages.
_FEW = 3
# Pollutants, where each takes four rows.
_MOST_BY_YEAR = 3


@dataclass(frozen=True)
class Selection:
    # In the order of the report.
    everything: list[Compared]
    blocks: list[Block]

    @property
    def left_out(self) -> list[Compared]:
        """Those that changed, and that no block stands for."""
        told = set()
        for block in self.blocks:
            told.update([block.series, *block.equal, *block.alike])
        return [series for series in self.everything if series.changed_years and series not in told]

    @property
    def most_changed(self) -> list[Compared]:
        """For a table that merges nothing."""
        if len(self.everything) <= _MOST_BLOCKS:
            return self.everything
        kept = _by_size(self.everything)[:_MOST_BLOCKS]
        return [series for series in self.everything if series in kept]

    @property
    def most_changed_are_all(self) -> bool:
        return len(_by_size(self.everything)) <= _MOST_BLOCKS


@dataclass(frozen=True, kw_only=True)
class RevisedActivity:
    group: ActivityGroup
    sources: Selection
    # Only if the group has several sources, or a renamed one.
    total: Compared | None


@dataclass(frozen=True, eq=False)
class RevisedTables:
    recalculation: Recalculation

    @property
    def _comparison(self) -> Comparison:
        return self.recalculation.comparison

    @property
    def _changes(self) -> InputChanges:
        return self.recalculation.changes

    @cached_property
    def activity(self) -> list[RevisedActivity]:
        """The groups of activity in which something was revised."""
        revised = []
        changed = {*self._changes.activity, *(event.series for event in self._changes.events)}
        for group in self.recalculation.subject.activity_groups:
            has_renamed = self._has_changed_under_new_names(group)
            if not (has_renamed or any(row in changed for row in group.rows)):
                continue
            pasts = [with_its_past(self._comparison, row) for row in group.rows]
            # A block without a change would say that its figures were not revised.
            sources = [source for source in pasts if source and (source.changed_years or not source.has_stand_ins)]
            total = None
            if (has_renamed or len(group.rows) > 1) and not self._changes.in_other_units:
                total = with_its_past(self._comparison, group.total)
            revised.append(RevisedActivity(group=group, sources=_of_sources(sources), total=total))
        return revised

    def _has_changed_under_new_names(self, group: ActivityGroup) -> bool:
        """A source that was renamed or split up has no past of its own, so only the sum can show its revision."""
        if not (
            self.recalculation.has_new_names and any(row.source in self._changes.new_sources for row in group.rows)
        ):
            return False
        total = with_its_past(self._comparison, group.total)
        return bool(total and total.changed_years)

    def uneven_years(self, total: Compared) -> list[int]:
        """Those in which a sum has two numbers, and one of its sources an estimate in only one submission."""
        comparison, changes = self._comparison, self._changes
        members = {*comparison.current.members.get(total.id, ()), *comparison.previous.members.get(total.id, ())}
        masks = [event.years for event in changes.events if event.kind in ESTIMATES and event.series in members]
        if not (self.recalculation.has_new_names or changes.replaces_whole):
            for member in members - {event.series for event in changes.events}:
                if member.source in changes.new_sources + changes.dropped_sources:
                    masks.append(comparison.delta(member).changed)
        has_two_numbers = is_reported_number(total.delta.previous) & is_reported_number(total.delta.current)
        return self.recalculation.years_of([mask & has_two_numbers for mask in masks])

    @cached_property
    def factors(self) -> Selection:
        pasts = [with_its_past(self._comparison, factor) for factor in self._changes.factors]
        factors = [factor for factor in pasts if factor]
        return _select(factors, _by_size(factors), _MOST_BLOCKS, by_percentage=True)

    @cached_property
    def emissions(self) -> Selection:
        emissions, ranked = self.recalculation.emissions, self.recalculation.ranked_emissions
        if self.shows_emissions_by_year:
            return _select(emissions, ranked, _MOST_BY_YEAR, by_percentage=True)
        # In one year a row costs one line, and tells its own amounts.
        return _select(emissions, ranked, len(emissions), by_percentage=False)

    @property
    def shows_emissions_by_year(self) -> bool:
        """Unless the tables of activity and factors show the years that changed."""
        return bool(self._changes.reported) or any(event.series.pollutant for event in self._changes.events)

    @property
    def year(self) -> int | None:
        """For the table by pollutant: the last shared year, or that of the largest change if nothing changed in it."""
        lead = self.recalculation.lead
        if lead is None:
            return None
        if lead.years[-1] in lead.changed_years:
            return lead.years[-1]
        return (lead.largest_years or lead.changed_years[-1:])[0]


def years_worth_a_column(shown: Sequence[Compared], years: Sequence[int]) -> list[int]:
    """Those of a table's years in which one of its series changed, or became or ceased to be confidential."""
    return [year for year in years if any(series.kind(year) for series in shown)]


def _by_size(series: Sequence[Compared]) -> list[Compared]:
    return sorted((one for one in series if one.changed_years), key=lambda one: -one.relative_size)


def _of_sources(sources: list[Compared]) -> Selection:
    ranked = _by_size(sources)
    if len(sources) <= _MOST_BLOCKS:
        ranked += [source for source in sources if source not in ranked]
    return _select(sources, ranked, _MOST_BLOCKS, by_percentage=len(sources) > _FEW)


def _select(everything: list[Compared], ranked: list[Compared], most: int, *, by_percentage: bool) -> Selection:
    blocks = blocks_of(ranked, by_percentage=by_percentage)[:most]
    for block in blocks:
        block.alike.sort(key=everything.index)
    return Selection(everything, sorted(blocks, key=lambda block: everything.index(block.series)))
