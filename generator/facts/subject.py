"""What a chapter, or one part of it, has to show."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import TypeVar

import numpy as np

from generator.calc.activity_groups import ActivityGroup, activity_groups
from generator.calc.edition import Edition
from generator.calc.results import Results
from generator.calc.timeline import Timeline
from generator.calc.watching.stand_ins import is_stand_in, summary
from generator.facts.keys import KeyCell, key_row
from generator.facts.shares import Shares, largest_shares
from generator.facts.unseen import with_a_figure_of_each
from generator.facts.years import table_years
from generator.model.cells import Cells
from generator.model.keys import Mark
from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.series import UNSTATED_UNIT, Kind, Series, SeriesId, emission_id

# In percent of a national total.
_NOTABLE_SHARE = 1
_MOST_DESCRIBED_GROUPS = 2
# Anything shorter in the unit column of Annex I is a name, not a remark.
_FEWEST_WORDS_OF_A_REMARK = 4
# What the blank Annex I has in that column.
_PROMPT = "please specify"

Fact = TypeVar("Fact")


@dataclass(frozen=True, eq=False)
class Subject:
    """A category, or one part of it."""

    edition: Edition
    category: str
    part: str = ""

    @property
    def results(self) -> Results:
        return self.edition.results

    @cached_property
    def _by_kind(self) -> dict[Kind, list[Series]]:
        return {}

    def series(self, kind: Kind) -> list[Series]:
        if kind not in self._by_kind:
            self._by_kind[kind] = self.results.of_kind(kind, self.category, self.part)
        return self._by_kind[kind]

    def emission(self, pollutant: str) -> Timeline:
        return self.results.timeline(emission_id(self.category, pollutant, self.part))

    @cached_property
    def sources(self) -> dict[str, str]:
        """Their names as typed, by their folded names."""
        in_use: set[SeriesId] = set()
        for total in self.series(Kind.ACTIVITY_SUM):
            in_use.update(self.results.members[total.id])
        # Imported activity beside own sources is shown, but nothing is calculated from it.
        in_use -= self.results.activity.beside_own
        activities = [series for series in self.series(Kind.ACTIVITY) if series.id in in_use]
        return {series.id.source: series.label for series in activities + self.series(Kind.SOURCE) if series.id.source}

    @cached_property
    def parts(self) -> list[str]:
        if self.part:
            return []
        names = [self.results.part_of.get((self.category, source), "") for source in self.sources]
        first = [name for name in self.edition.notes.about(self.category).parts if name in names]
        return list(dict.fromkeys(filter(None, [*first, *names])))

    @cached_property
    def subcategories(self) -> list[str]:
        if self.part:
            return []
        return [code for code in self.results.categories if self.edition.nomenclature[code].parent == self.category]

    @cached_property
    def activity_groups(self) -> list[ActivityGroup]:
        return activity_groups(self.results, self.category, self.part)

    @property
    def described_activity(self) -> list[ActivityGroup]:
        """The groups that get a sentence. One that has a hidden member would give only part of the story."""
        described = []
        for group in self.activity_groups[:_MOST_DESCRIBED_GROUPS]:
            is_open = not any(self.results.timeline(row).is_confidential for row in group.rows)
            if is_open and self.results.timeline(group.total).has_numbers:
                described.append(group)
        return described

    @property
    def activity_remarks(self) -> list[str]:
        """Sentences that an imported workbook had in place of the unit of its other activity."""
        remarks = []
        for series in self.series(Kind.ACTIVITY):
            is_a_sentence = len(series.note.split()) >= _FEWEST_WORDS_OF_A_REMARK
            is_the_prompt = series.note.lower().startswith(_PROMPT)
            if series.imported and series.unit == UNSTATED_UNIT and is_a_sentence and not is_the_prompt:
                remarks.append(series.note)
        return remarks

    @cached_property
    def all_pollutants(self) -> tuple[str, ...]:
        """Even those that have only keys."""
        return in_order(series.id.pollutant for series in self.series(Kind.SOURCE))

    @cached_property
    def estimated_pollutants(self) -> list[str]:
        """Those with a number, even zero or a confidential one, in some year."""
        emissions = {code: self.emission(code) for code in self.all_pollutants}
        return [code for code, series in emissions.items() if series.has_numbers or series.is_confidential]

    @cached_property
    def pollutants(self) -> list[str]:
        """Those that it emits in some year."""
        return [code for code in self.estimated_pollutants if self.emission(code).has_amounts]

    @cached_property
    def table_pollutants(self) -> list[str]:
        """With those that have only keys, where they complete a group that is mostly numbers."""
        in_group = Counter(POLLUTANTS[code].group for code in self.all_pollutants)
        with_numbers = Counter(POLLUTANTS[code].group for code in self.estimated_pollutants)
        shown = []
        for code in self.all_pollutants:
            group = POLLUTANTS[code].group
            if code in self.estimated_pollutants or 2 * with_numbers[group] > in_group[group]:
                shown.append(code)
        return shown

    @cached_property
    def key_row(self) -> list[KeyCell]:
        return key_row(self.edition, self.category)

    @cached_property
    def key_pollutants(self) -> list[str]:
        """Those for which the category is a key category; of a part, only those that it emits."""
        codes: list[str] = []
        for cell in self.key_row:
            if cell.is_key:
                codes += cell.pollutants
        if self.part:
            return [code for code in codes if code in self.pollutants]
        return codes

    @cached_property
    def national_shares(self) -> Shares:
        if not self.edition.nomenclature[self.category].in_total:
            return Shares()
        return largest_shares(self.results, {code: self.emission(code) for code in self.pollutants}, _NOTABLE_SHARE)

    @cached_property
    def _cells(self) -> Cells:
        return self.results.cells_of(self.series(Kind.SOURCE) + self.series(Kind.ACTIVITY))

    @cached_property
    def years(self) -> tuple[int, ...]:
        return self.results.years_where(np.any(self._cells.is_given, axis=0))

    @cached_property
    def table_years(self) -> list[int]:
        """The usual ones, the ends of each pollutant's trend, and one for an activity that has none of these."""
        ends: list[int] = []
        for code in self.pollutants:
            ends += self.emission(code).span or ()
        chosen = table_years(self.edition.settings.years, self.years, ends)
        activities = [self.results.timeline(series.id) for series in self.series(Kind.ACTIVITY)]
        return with_a_figure_of_each(activities, chosen)

    @property
    def is_illustrative(self) -> bool:
        return bool((self._cells.marks & Mark.ILLUSTRATIVE).any())

    @cached_property
    def has_whole_figures(self) -> bool:
        """Whether some emissions are reported for the category as a whole."""
        whole = [series for series in self.series(Kind.SOURCE) if not series.id.source]
        return bool(self.results.cells_of(whole).is_number.any())

    @cached_property
    def rests(self) -> dict[str, SeriesId]:
        """By pollutant, what stays of a whole figure beside sources that are only a part of the category."""
        found = {series.id.pollutant: series.id for series in self.series(Kind.SOURCE) if not series.id.source}
        return {code: found[code] for code in in_order(found) if found[code] in self.results.overlaps.rests}

    def emitters(self, pollutant: str) -> dict[str, Timeline]:
        """The emissions of each source that has a number or a key for it, by its folded name. A rest has none."""
        found = {}
        rest = [""] if pollutant in self.rests else []
        for source in (*self.sources, *rest):
            series = self.results.timeline(SeriesId(Kind.SOURCE, self.category, source, pollutant))
            if series.years:
                found[source] = series
        return found

    def sources_add_up(self, pollutant: str) -> bool:
        """Whether the sources that can be shown make the whole emission."""
        emitters = self.emitters(pollutant).values()
        are_all = pollutant in self.rests or not self.has_whole_figures
        return bool(emitters) and are_all and not any(series.is_confidential for series in emitters)


def summary_of_subject(function: Callable[[Subject], Fact]) -> Callable[[Subject], Fact]:
    """As `summary`, for a function of a subject."""

    def of_edition(edition: Edition, category: str, part: str) -> Fact:
        return function(Subject(edition, category, part))

    # Each summary is known by its name.
    of_edition.__qualname__ = f"{function.__module__}.{function.__qualname__}"
    asking = summary(of_edition)

    @wraps(function)
    def of_subject(subject: Subject) -> Fact:
        if is_stand_in(subject.edition):
            return asking(subject.edition, subject.category, subject.part)
        return function(subject)

    return of_subject
