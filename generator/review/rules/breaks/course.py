"""The categories of one pollutant through the years, in the form in which breaks are looked for."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.calc.comparability import is_known
from generator.calc.results import Results
from generator.model.categories import TOTAL
from generator.model.cells import Cells, Floats, Mask, zero_for_nan
from generator.model.keys import Key
from generator.model.series import Kind, SeriesId, sum_id
from generator.review.rules.breaks.sound import gross_excess

_OF_EMISSIONS = (Kind.CATEGORY, Kind.SUM)


@dataclass(frozen=True, kw_only=True, eq=False)
class Course:
    """A row for each member of the total, and a column for each year of the panel."""

    pollutant: str
    years: tuple[int, ...]
    ids: list[SeriesId]
    cells: Cells
    # The categories, and perhaps the total, whose figures a message must not quote.
    hidden: frozenset[str]

    @cached_property
    def amounts(self) -> Floats:
        """What each cell adds to the total. Signs have a rule of their own."""
        return np.abs(zero_for_nan(self.cells.value))

    @cached_property
    def total(self) -> Floats:
        total: Floats = self.amounts.sum(axis=0)
        return total

    @cached_property
    def gross(self) -> Floats:
        """What gross figures add. Not confidential ones: another category's weight would then tell their size."""
        gross = gross_excess(self.amounts)
        gross[[series_id.category in self.hidden for series_id in self.ids]] = 0
        return gross

    def total_for(self, category: str) -> Floats:
        """What a category's change is weighed against: the total without the gross figures of the others."""
        if category == TOTAL:
            return self.total
        total: Floats = self.total - self.gross.sum(axis=0) + self.gross[self.row_of[category]]
        return total

    @cached_property
    def shares(self) -> Floats:
        return self.amounts / np.where(self.total > 0, self.total, np.inf)

    @cached_property
    def known(self) -> Mask:
        return is_known(self.cells)

    @cached_property
    def telling(self) -> Mask:
        """An empty cell has a rule of its own, and a typed C stands for any amount."""
        telling: Mask = self.cells.is_given & (self.cells.key != Key.C)
        return telling

    @cached_property
    def row_of(self) -> dict[str, int]:
        return {series_id.category: row for row, series_id in enumerate(self.ids)}


def courses_of(results: Results, hidden: Collection[SeriesId]) -> list[Course]:
    """Where only the national total is given, it is the one member."""
    courses = []
    for pollutant in results.pollutants:
        members = results.members.get(sum_id(TOTAL, pollutant))
        if members:
            ids = sorted(members, key=lambda member: results.nomenclature.order[member.category])
            cells = results.panel.rows(ids)
            secret = frozenset(
                one.category for one in hidden if one.pollutant == pollutant and one.kind in _OF_EMISSIONS
            )
            courses.append(Course(pollutant=pollutant, years=results.years, ids=ids, cells=cells, hidden=secret))
    return courses
