"""How large a category's recalculation is, and what it may have in common with those of others."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.input_changes import InputChanges
from generator.calc.usage import Usage
from generator.model.categories import TOTAL
from generator.model.cells import Floats, zero_for_nan
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.pollutants import in_order
from generator.model.series import Kind, sum_id
from generator.model.years import describe_years
from generator.review.rules.naming import label, sector_of, some

# Below both, a recalculation still needs its reason, but no reviewer would ask for it. Conventions.
_SLIGHT_SIZE = 0.02
_SLIGHT_EFFECT = 0.001


class RecalculationOrigins:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._results = comparison.current

    def described(self, finding: Finding, changes: InputChanges) -> Finding:
        """With its effect, its origin, and the severity that its size calls for."""
        changed = {code: delta for code, delta in changes.emissions.items() if delta.changed.any()}
        if not changed:
            return replace(finding, origin=self._shared_cause(finding.category, changes))
        size = 0.0
        effects = {}
        for pollutant, delta in changed.items():
            effects[pollutant] = _largest_ratio(delta.absolute, self._larger_total(pollutant))
            larger = np.fmax(np.abs(delta.previous.value), np.abs(delta.current.value))
            size = max(size, _largest_ratio(delta.absolute, larger))
        pollutants = in_order(changed)
        most_affected = max(pollutants, key=effects.__getitem__)
        effect = effects[most_affected]
        years = tuple(self._comparison.years_where(np.any([delta.changed for delta in changed.values()], axis=0)))
        is_slight = size < _SLIGHT_SIZE and effect < _SLIGHT_EFFECT and not _is_rearranged(changes)
        origin = self._shared_cause(finding.category, changes) or self._pattern(finding.category, pollutants, years)
        return replace(
            finding,
            severity="note" if is_slight else "warning",
            effect=effect,
            effect_on=most_affected,
            unnamed_pollutants=pollutants,
            unnamed_years=years,
            origin=origin,
        )

    def _larger_total(self, pollutant: str) -> Floats:
        comparison, total = self._comparison, [sum_id(TOTAL, pollutant)]
        now, before = (comparison.rows(side, total).value[0] for side in (comparison.current, comparison.previous))
        if comparison.same_coverage(pollutant):
            now = np.fmax(now, before)
        larger: Floats = np.abs(now)
        return larger

    def _shared_cause(self, category: str, changes: InputChanges) -> str:
        partners = {*changes.moved_in, *changes.moved_out, *(event.partner for event in changes.events)}
        partners -= {"", category}
        if partners and all(map(self._results.nomenclature.find, partners)):
            codes = sorted({category, *partners}, key=self._results.nomenclature.order.__getitem__)
            return f"figures moved between {' and '.join(label(self._results, code) for code in codes)}"
        for place, categories in self._revised_rows:
            if category in categories:
                return f"all rest on a row that was revised ({place})"
        return ""

    @cached_property
    def _revised_rows(self) -> list[tuple[Place, set[str]]]:
        """Those that feed several categories, the farthest-reaching first."""
        inputs = [one for one in self._results.submission.inputs if one.id.kind != Kind.REPORTED and not one.imported]
        if not inputs:
            return []
        revised = np.any(self._comparison.deltas([series.id for series in inputs]).revised, axis=1)
        usage = Usage(self._results)
        reached: dict[Place, set[str]] = {}
        for row in np.flatnonzero(revised).tolist():
            series = inputs[row]
            if series.place:
                categories = reached.setdefault(series.place, set())
                categories.update(emission.category for emission in usage.emissions_from(series.id))
        shared = [(place, categories) for place, categories in reached.items() if len(categories) > 1]
        return sorted(shared, key=lambda entry: -len(entry[1]))

    def _pattern(self, category: str, pollutants: tuple[str, ...], years: tuple[int, ...]) -> str:
        """Revised statistics change a few years of a sector; a revised method changes its pollutants throughout."""
        sector = self._results.nomenclature[sector_of(self._results, category)]
        where = "" if sector.code == TOTAL else f" in sector {sector.label}"
        if 2 * len(years) <= len(self._comparison.years):
            return f"all changed{where} in {describe_years(years)} alone"
        if not where:
            return ""
        return f"all changed{where} for {some(pollutants)} in {describe_years(years)}"


def _largest_ratio(amounts: Floats, wholes: Floats) -> float:
    return float(zero_for_nan(np.abs(amounts) / np.where(wholes > 0, wholes, np.nan)).max())


def _is_rearranged(changes: InputChanges) -> bool:
    return any((changes.events, changes.new_sources, changes.dropped_sources, changes.moved_in, changes.moved_out))
