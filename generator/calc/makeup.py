"""What a factor or an emission is made of: figures of the guidebook, figures of the team's own, or both."""

from dataclasses import dataclass, field

from generator.calc.confidentiality.discretion import may_name_guidebook_table
from generator.calc.evaluation import Derivation
from generator.calc.expressions import Number, leaves_of
from generator.calc.results import Results
from generator.calc.usage import Usage
from generator.calc.watching.stand_ins import summary
from generator.model.series import Kind, Series, SeriesId

# As in 1 - removed. Any other number in a formula is a figure of the team's.
_WHOLES = ((1, ""), (1, "1"), (100, "%"))


@dataclass(frozen=True)
class Makeup:
    defaults: list[Series] = field(default_factory=list)
    own: list[Series] = field(default_factory=list)

    @property
    def method(self) -> str:
        """A tier 1 factor with a tier 2 efficiency is tier 2."""
        return max((row.method for row in self.defaults), default="")

    def may_be_named(self, results: Results) -> bool:
        """That a hidden figure is a default of some tier would tell where to look it up."""
        return all(may_name_guidebook_table(results, row.id) for row in self.defaults)


def makeup_of(results: Results, series_id: SeriesId, column: int | None = None) -> Makeup:
    """In all years, or in one. Activity is no part of it, and a hidden formula is not looked into."""
    makeup = Makeup()
    usage = Usage(results)
    reached = [series_id]
    seen = {series_id}
    # The list grows while it is walked.
    for current in reached:
        row = results.panel.get(current)
        if row is None or current.kind in (Kind.ACTIVITY, Kind.ACTIVITY_SUM):
            continue
        derivation = results.derivations.get(current)
        is_input = current.kind in (Kind.FACTOR, Kind.PARAMETER, Kind.REPORTED)
        if row.guidebook:
            makeup.defaults.append(row)
        elif is_input and _has_own_figures(results, row, column):
            makeup.own.append(row)
        if is_input and (current in results.hidden or not _is_in_use(derivation, column)):
            continue
        used = usage.used_by(current)
        reached += [other for other in used if other not in seen]
        seen.update(used)
    return makeup


def _is_in_use(derivation: Derivation | None, column: int | None) -> bool:
    """A proxy lends its course, and none of its figures."""
    if derivation is None or derivation.proxy is not None:
        return False
    if column is not None:
        return derivation.gives(column)
    return derivation.fills is None or any(derivation.fills)


def _has_own_figures(results: Results, row: Series, column: int | None) -> bool:
    if row.id in results.hidden:
        return True
    is_number = results.panel.row(row.id).is_number
    columns = range(len(results.years)) if column is None else [column]
    numbered = [at for at in columns if is_number[at]]
    derivation = results.derivations.get(row.id)
    if derivation is None or derivation.proxy is not None or not numbered:
        return bool(numbered)
    if not all(derivation.gives(at) for at in numbered):
        return True
    if derivation.is_total:
        return False
    numbers = [leaf for leaf in leaves_of(derivation.expression) if isinstance(leaf, Number) and leaf.is_typed]
    if not derivation.inputs:
        return True
    return any((number.value, number.unit) not in _WHOLES for number in numbers)


def estimated_emissions(results: Results, category: str, part: str = "") -> list[Series]:
    """Those of single sources, and those for the category as a whole, that have a figure in some year."""
    found = []
    for emission in results.of_kind(Kind.SOURCE, category, part):
        if emission.id in results.hidden or results.panel.row(emission.id).is_number.any():
            found.append(emission)
    return found


@summary
def may_rest_on_defaults(results: Results, category: str) -> bool:
    """A quick test, which most categories of a national report fail."""
    if not results.uses_the_guidebook:
        return False
    return any(row.guidebook or row.id in results.derivations for row in results.panel.of_category(category))
