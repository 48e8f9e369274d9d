"""A change in emissions split by its causes: the amount of activity, its mix of sources, and the factors.

Each effect is weighted with the mean of the other quantities, so that none is favoured and they add up to the change.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from generator.calc.activity_kinds import noun_kind
from generator.calc.emissions import product_ratio
from generator.calc.precision import SPREADSHEET_ROUNDING, are_the_same
from generator.calc.results import Results
from generator.model.series import Kind, SeriesId
from generator.model.units import find_unit


class Cause(StrEnum):
    """In the order in which a sentence names them."""

    # The sum of activity, at an unchanged mix.
    AMOUNT = "activity"
    # A shift between sources, at an unchanged sum.
    MIX = "mix"
    # The two together, where the sources' units cannot be added up.
    AMOUNT_AND_MIX = "activity-and-mix"
    FACTORS = "factors"
    # Emissions that are given as such.
    REPORTED = "reported"
    # Emissions that only one side has an estimate for.
    SOURCES = "sources"
    MOVED = "moved"


@dataclass(frozen=True, kw_only=True)
class Use:
    """One source in one year of one submission. Activity is in base units, and the factor per such unit."""

    source: str
    measures: str
    activity: float
    # None where there is no activity and no factor is given.
    factor: float | None


# A source before and after the change.
Pair = tuple[Use, Use]


def use_of(results: Results, activity_id: SeriesId, pollutant: str, year: int) -> Use | None:
    """None unless the activity is known. A source without a number for its factor emits nothing."""
    series = results.panel.get(activity_id)
    if series is None:
        return None
    unit, amount = find_unit(series.unit), results.timeline(activity_id)[year].amount
    if unit is None or amount is None:
        return None
    given = results.timeline(SeriesId(Kind.FACTOR, *activity_id.source_key, pollutant))
    number = given[year].number
    factor = None
    if number is not None:
        factor = number * _ratio_for_base_units(series.unit, given.unit, pollutant)
    elif amount:
        factor = 0.0
    measures = unit.measures
    if unit.nouns:
        beside = [other.unit for other in results.of_kind(Kind.ACTIVITY, activity_id.category)]
        measures = f"{measures} {noun_kind(series.unit, beside)}".strip()
    return Use(source=activity_id.source, measures=measures, activity=amount * float(unit.scale), factor=factor)


@lru_cache(maxsize=4096)
def _ratio_for_base_units(activity_unit: str, factor_unit: str, pollutant: str) -> float:
    """What makes a factor the emission for each base unit of its activity."""
    unit = find_unit(activity_unit)
    assert unit
    return float((product_ratio(activity_unit, factor_unit, pollutant) or 0) / unit.scale)


def split_change(pairs: Sequence[Pair]) -> dict[Cause, float]:
    """Only the causes that have an effect."""
    effects: dict[Cause, float] = defaultdict(float)
    groups = _emitting_groups(pairs)
    for group in groups:
        by_activity = 0.0
        for before, after in group:
            f0, f1 = _factors(before, after)
            effects[Cause.FACTORS] += _difference(f0, f1) * (before.activity + after.activity) / 2
            by_activity += _difference(before.activity, after.activity) * (f0 + f1) / 2
        if len(groups) > 1 or (len(group) > 1 and _has_negative_activity(group)):
            effects[Cause.AMOUNT_AND_MIX] += by_activity
            continue
        by_amount = _effect_of_amount(group)
        # Rounded inputs never keep a mix exactly.
        if by_amount and abs(by_activity - by_amount) <= SPREADSHEET_ROUNDING * abs(by_activity):
            by_amount = by_activity
        effects[Cause.AMOUNT] += by_amount
        effects[Cause.MIX] += by_activity - by_amount
    noise = 1e-9 * sum(_larger_emission(*pair) for pair in pairs)
    return {cause: effects[cause] for cause in Cause if abs(effects[cause]) > noise}


def have_same_factors(pairs: Sequence[Pair]) -> bool:
    return not any(_difference(*_factors(*pair)) for pair in pairs)


def have_same_activity(pairs: Sequence[Pair]) -> bool:
    return not any(_difference(before.activity, after.activity) for before, after in pairs)


def gainers(pairs: Sequence[Pair]) -> list[str]:
    """The sources whose share of the activity grew."""
    found = []
    for group in _emitting_groups(pairs):
        for (_, after), (s0, s1) in zip(group, _shares(group), strict=True):
            if _difference(s0, s1) > 0:
                found.append(after.source)
    return found


def _emitting_groups(pairs: Sequence[Pair]) -> list[list[Pair]]:
    """Sources whose activity can be added up. One that emits nothing still counts in the mix of those that do."""
    groups: dict[str, list[Pair]] = defaultdict(list)
    for pair in pairs:
        groups[pair[1].measures].append(pair)
    return [group for group in groups.values() if any(_larger_emission(*pair) for pair in group)]


def _larger_emission(before: Use, after: Use) -> float:
    return max(abs(use.activity * (use.factor or 0.0)) for use in (before, after))


def _has_negative_activity(group: list[Pair]) -> bool:
    return any(before.activity < 0 or after.activity < 0 for before, after in group)


def _difference(before: float, after: float) -> float:
    if are_the_same(before, after):
        return 0.0
    return after - before


def _factors(before: Use, after: Use) -> tuple[float, float]:
    """A side without activity or factor takes the other's, so that a source's coming and going is no factor effect."""
    if before.factor is None or after.factor is None:
        factor = before.factor or after.factor or 0.0
        return factor, factor
    return before.factor, after.factor


def _totals(group: list[Pair]) -> tuple[float, float]:
    return sum(before.activity for before, _ in group), sum(after.activity for _, after in group)


def _shares(group: list[Pair]) -> list[tuple[float, float]]:
    """A side without any activity has the mix of the other."""
    total_before, total_after = _totals(group)
    shares = []
    for before, after in group:
        if total_before and total_after:
            shares.append((before.activity / total_before, after.activity / total_after))
        else:
            share = (before.activity + after.activity) / (total_before + total_after or 1.0)
            shares.append((share, share))
    return shares


def _effect_of_amount(group: list[Pair]) -> float:
    mean_factor = 0.0
    for pair, (s0, s1) in zip(group, _shares(group), strict=True):
        mean_factor += (s0 + s1) / 2 * sum(_factors(*pair)) / 2
    return _difference(*_totals(group)) * mean_factor
