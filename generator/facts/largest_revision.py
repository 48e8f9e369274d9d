"""Where a chapter's recalculation shows most, and why."""

from dataclasses import dataclass
from functools import cached_property
from math import isclose

from generator.calc.decomposition import Cause
from generator.calc.recalculation_causes import causes_of
from generator.facts.recalculation import Recalculation
from generator.facts.revised_tables import RevisedTables


@dataclass(frozen=True, eq=False)
class LargestRevision:
    recalculation: Recalculation
    tables: RevisedTables

    @cached_property
    def causes(self) -> dict[Cause, float]:
        """The lead pollutant's largest revision by cause; empty if the causes do not explain it."""
        finder, lead = self.recalculation.subject.edition.change_finder, self.recalculation.lead
        if finder is None or lead is None or not lead.largest_years or self.recalculation.has_confidential:
            return {}
        year = lead.largest_years[0]
        causes = causes_of(finder, lead.id, year)
        if not isclose(sum(causes.values()), lead.absolute[year].number or 0.0, rel_tol=1e-4):
            return {}
        return causes

    @property
    def causes_by_input(self) -> dict[Cause, float]:
        """With the amount and the mix as one, since both come from the activity data."""
        merged: dict[Cause, float] = {}
        for cause, size in self.causes.items():
            if cause in (Cause.MIX, Cause.AMOUNT_AND_MIX):
                cause = Cause.AMOUNT
            merged[cause] = merged.get(cause, 0.0) + size
        return merged

    @property
    def has_one_cause(self) -> bool:
        """A part that moved whole is compared with its own past, so its move is no cause."""
        changes = self.recalculation.changes
        has_more = changes.events or changes.in_other_units or changes.new_sources or changes.dropped_sources
        has_only_moved = self.recalculation.reallocations.has_own_past and not has_more
        is_made_up_alike = has_only_moved or not self.recalculation.has_other_sources
        return len(self.causes) == 1 and is_made_up_alike

    @property
    def shows_in_activity(self) -> bool:
        """Where nothing but one activity was revised, its change says more than that of any pollutant."""
        is_the_amount = self.has_one_cause and Cause.AMOUNT in self.causes
        return is_the_amount and len(self.tables.activity) == 1 and not self.recalculation.subject.parts

    @property
    def is_only_a_move(self) -> bool:
        return list(self.causes) == [Cause.MOVED]
