"""Activity as Annex I holds it: for each NFR row, five groups of fuel in TJ and one cell for everything else."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from generator.calc.arithmetic import Arithmetic
from generator.calc.compliance import Regime
from generator.calc.results import Results, activities_in_use
from generator.calc.stated_totals import with_stated_digits
from generator.model.categories import STATED_TOTAL
from generator.model.cells import Cells
from generator.model.keys import Key
from generator.model.series import FUEL_GROUPS, Series
from generator.model.units import unit_ratio

FUELS = FUEL_GROUPS[:-1]
OTHER_ACTIVITY = FUEL_GROUPS[-1]
FUEL_UNIT = "TJ"

# The code of an NFR row, and one of FUEL_GROUPS.
Position = tuple[str, str]


@dataclass(frozen=True)
class SummedSources:
    """What a cell of other activity holds when several sources have a figure in the same year."""

    count: int
    unit: str


@dataclass(frozen=True)
class _Term:
    """A row of figures that enters a sum. A C in a hidden one stands for a number."""

    cells: Cells
    is_hidden: bool


class AnnexActivity:
    """A row's other activity is described in just one of `single_sources`, `summed_sources` and `mixed_rows`."""

    def __init__(self, results: Results) -> None:
        self.cells: dict[Position, Cells] = {}
        # The source whose figure stands in the cell, for each year.
        self.single_sources: dict[str, list[Series]] = {}
        self.summed_sources: dict[str, SummedSources] = {}
        # Their units cannot be added up, so they have no cells.
        self.mixed_rows: list[str] = []

        self._results = results
        self._arithmetic = Arithmetic(results.submission.settings.conventions)
        self._with_hidden: set[Position] = set()
        in_use = activities_in_use(results.submission.inputs)
        self._imported_rows = {series.id.category for series in in_use if series.imported}

        for (row, column), sources in self._by_position(in_use).items():
            if column == OTHER_ACTIVITY:
                self._add_other_activity(row, sources)
            else:
                self._add_sum((row, column), sources, FUEL_UNIT)
        for fuel in FUELS:
            self._add_national_total(fuel)
            if self._with_hidden:
                self._hide_in_compliance_totals(fuel)

    def _by_position(self, sources: Sequence[Series]) -> dict[Position, list[Series]]:
        groups: dict[Position, list[Series]] = {}
        for series in sources:
            category = self._results.nomenclature[series.id.category]
            # Imported activity of the whole row already holds that of a sub-category.
            if category.is_national and category.nfr_row in self._imported_rows:
                continue
            groups.setdefault((category.nfr_row, _column_of(series)), []).append(series)
        return groups

    def _add_other_activity(self, row: str, sources: list[Series]) -> None:
        is_given = self._results.cells_of(sources).is_given
        unit = sources[0].unit
        if is_given.sum(axis=0).max() <= 1:
            # One series at a time, each in its own unit.
            self.single_sources[row] = [sources[index] for index in is_given.argmax(axis=0)]
            self._add_sum((row, OTHER_ACTIVITY), sources, None)
        elif any(unit_ratio(series.unit, unit) is None for series in sources):
            self.mixed_rows.append(row)
        else:
            self.summed_sources[row] = SummedSources(len(sources), unit)
            self._add_sum((row, OTHER_ACTIVITY), sources, unit)

    def _add_sum(self, position: Position, sources: list[Series], unit: str | None) -> None:
        """Without a unit, nothing is converted."""
        terms = []
        for series in sources:
            cells = self._results.panel.row(series.id)
            if unit is not None:
                cells = cells.scaled(unit_ratio(series.unit, unit) or Fraction(1))
            is_hidden = series.id in self._results.hidden
            if is_hidden:
                self._with_hidden.add(position)
            terms.append(_Term(cells, is_hidden))
        self.cells[position] = self._sum(terms)

    def _add_national_total(self, fuel: str) -> None:
        """An imported file that gives no total for a fuel gets none, and its keys and blanks stay."""
        terms = []
        for row in self._results.nomenclature.total_rows():
            if (row, fuel) in self.cells:
                terms.append(_Term(self.cells[row, fuel], (row, fuel) in self._with_hidden))
        if not terms:
            return
        stated = self.cells.get((STATED_TOTAL, fuel))
        if stated is not None:
            total = with_stated_digits(self._sum(terms), stated)
            total[~stated.is_number] = stated[~stated.is_number]
            self.cells[STATED_TOTAL, fuel] = total
        elif not self._imported_rows:
            self.cells[STATED_TOTAL, fuel] = self._sum(terms)

    def _hide_in_compliance_totals(self, fuel: str) -> None:
        """The fuel of a compliance total would give the hidden part of it away."""
        for regime in Regime:
            cells = self.cells.get((regime.total_row, fuel))
            if cells is not None:
                cells.key[cells.is_number] = Key.C
                cells.value[:] = np.nan

    def _sum(self, terms: list[_Term]) -> Cells:
        """C in every year in which a term is confidential, because the rest alone would be too small."""
        rows = Cells.stack([term.cells for term in terms])
        total = self._arithmetic.sums(rows, [range(len(terms))])[0]
        for term in terms:
            if term.is_hidden:
                is_secret = term.cells.key == Key.C
                total.value[is_secret] = np.nan
                total.key[is_secret] = Key.C
        return total


def _column_of(series: Series) -> str:
    """A fuel that is not measured as energy counts as other activity."""
    if series.fuel_group in FUELS and unit_ratio(series.unit, FUEL_UNIT):
        return series.fuel_group
    return OTHER_ACTIVITY
