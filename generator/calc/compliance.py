"""The totals by which compliance is judged: the national total, adjusted as the notes of Annex I allow.

No file says which of these options a country has taken, so they are inferred from the totals that it has stated.
"""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from generator.calc.results import Results
from generator.calc.stated_totals import agree
from generator.model.categories import TOTAL, Role
from generator.model.cells import Cells, Floats, differs, zero_for_nan
from generator.model.keys import Key
from generator.model.series import sum_id

_ROAD_TRANSPORT = "1A3b"
_MANURE_MANAGEMENT = "3B"
_AGRICULTURAL_SOILS = "3D"
_EXEMPT_IN_FARMING = ("NOx", "NMVOC")


class Regime(StrEnum):
    """The Air Convention or the NEC Directive. Each has two rows of its own in Annex I."""

    CLRTAP = "CLRTAP"
    NECD = "NECD"

    @property
    def total_row(self) -> str:
        return f"COMPLIANCE_{self}"

    @property
    def adjustments_row(self) -> str:
        if self is Regime.NECD:
            return "ADJUSTMENTS_NECD"
        return "ADJUSTMENTS"


@dataclass(frozen=True, kw_only=True)
class Rule:
    """One way from the national total to a compliance total."""

    # Road transport counts by fuel used in place of fuel sold.
    on_fuel_used: bool = False
    # NOx and NMVOC from manure and soils do not count.
    without_farming: bool = False


# The simplest comes first, and wins a tie.
_RULES = {
    Regime.CLRTAP: (Rule(), Rule(on_fuel_used=True)),
    Regime.NECD: (
        Rule(),
        Rule(without_farming=True),
        Rule(on_fuel_used=True),
        Rule(on_fuel_used=True, without_farming=True),
    ),
}


def total_by_rule(results: Results, regime: Regime, pollutant: str, rule: Rule) -> Floats:
    """For each year. NaN where the total is no number, or would give a confidential term away."""
    total = results.sum(TOTAL, pollutant).value + _term(results, regime.adjustments_row, pollutant)
    if rule.on_fuel_used:
        total = _on_fuel_used(results, pollutant, total)
    if rule.without_farming and pollutant in _EXEMPT_IN_FARMING:
        total = total - _term(results, _MANURE_MANAGEMENT, pollutant) - _term(results, _AGRICULTURAL_SOILS, pollutant)
    return total


def _term(results: Results, code: str, pollutant: str) -> Floats:
    """A key or a blank counts as zero, but a hidden figure is unknown."""
    if sum_id(code, pollutant) in results.hidden:
        return np.full(len(results.years), np.nan)
    return zero_for_nan(results.sum(code, pollutant).value)


def _on_fuel_used(results: Results, pollutant: str, total: Floats) -> Floats:
    """Years without any figure for fuel used stay on fuel sold."""
    used = np.zeros(len(results.years))
    has_figures = np.zeros(len(results.years), bool)
    for category in results.nomenclature:
        if category.role == Role.FUEL_USED:
            used += _term(results, category.code, pollutant)
            has_figures |= results.sum(category.code, pollutant).is_number
    sold = _term(results, _ROAD_TRANSPORT, pollutant)
    return np.where(has_figures, total - sold + used, total)


class ComplianceTotals:
    """A regime's stated totals, brought up to date with the submission's figures."""

    def __init__(self, results: Results, regime: Regime) -> None:
        self._results = results
        self._regime = regime
        self._stated: dict[str, Cells] = {}
        for pollutant in results.pollutants:
            stated = results.sum(regime.total_row, pollutant)
            if stated.is_number.any():
                self._stated[pollutant] = stated
        # The rule that the country follows, as far as its figures tell.
        self.rule = max(_RULES[regime], key=self._figures_reproduced)
        # Only the pollutants for which a total was stated.
        self.by_pollutant = {pollutant: self._up_to_date(pollutant) for pollutant in self._stated}

    def changed_pollutants(self) -> list[str]:
        """Those with a total that is now another number than the stated one."""
        changed = []
        for pollutant, stated in self._stated.items():
            if differs(stated.value, self.by_pollutant[pollutant].value).any():
                changed.append(pollutant)
        return changed

    def _figures_reproduced(self, rule: Rule) -> int:
        count = 0
        for pollutant, stated in self._stated.items():
            computed = total_by_rule(self._results, self._regime, pollutant, rule)
            count += int(agree(stated.value, computed).sum())
        return count

    def _up_to_date(self, pollutant: str) -> Cells:
        total = Cells.numbers(total_by_rule(self._results, self._regime, pollutant, self.rule))
        if self._results.hidden:
            total.key[~total.is_number] = Key.C
        stated = self._stated[pollutant]
        # Keys and blanks say that the country does not report this total.
        still_holds = ~stated.is_number
        # It may apply another rule in single years.
        for rule in _RULES[self._regime]:
            still_holds |= agree(stated.value, total_by_rule(self._results, self._regime, pollutant, rule))
        total[still_holds] = stated[still_holds]
        return total
