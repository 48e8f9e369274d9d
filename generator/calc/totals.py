"""Sums of sources: by category, by part, and up the tree.

A reported row without a source is the whole of its category. It gives way to the category's own sources, and what
its sub-categories hold is taken out of it, so that nothing is counted twice.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from generator.calc.arithmetic import Arithmetic, gaps_of
from generator.model.categories import Nomenclature, Role
from generator.model.cells import Cells, Mask, differs
from generator.model.keys import Mark
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, Panel, Series, SeriesId, SourceKey, emission_id, sum_id
from generator.model.units import find_unit, unit_ratio

# What each sum adds up.
Members = dict[SeriesId, list[SeriesId]]


@dataclass
class Overlaps:
    """The years in which a whole figure gave way, was reduced, or was smaller than its parts; by source series."""

    replaced: dict[SeriesId, Mask] = field(default_factory=dict)
    reduced: dict[SeriesId, Mask] = field(default_factory=dict)
    exceeded: dict[SeriesId, Mask] = field(default_factory=dict)


def category_emissions(
    sources: Panel, nomenclature: Nomenclature, arithmetic: Arithmetic
) -> tuple[Panel, Members, Overlaps]:
    """Also trims the whole figures in `sources` to what counts of them."""
    members: Members = defaultdict(list)
    for series in sources:
        members[emission_id(series.id.category, series.id.pollutant)].append(series.id)
    members = _in_fixed_order(members)
    categories = _summed(sources, _named_sources(members), arithmetic)
    below = _categories_below(members, nomenclature)
    overlaps = Overlaps()
    for total in _overlapping_wholes(members, below, nomenclature):
        whole_id = members[total][0]
        whole, own = sources.row(whole_id), categories.row(total)
        has_own = own.is_given & (len(members[total]) > 1)
        overlaps.replaced[whole_id] = has_own & whole.is_given
        whole[has_own] = Cells.missing(1)
        if total in below:
            rows = [categories.position[part] for part in below[total]]
            parts = arithmetic.sums(categories.cells, [rows])[0]
            overlaps.reduced[whole_id], overlaps.exceeded[whole_id] = _take_out(whole, parts)
        own[~has_own] = whole[~has_own]
    return categories, members, overlaps


def _named_sources(members: Members) -> Members:
    """Without the whole figure of a category that has sources of its own."""
    named = {}
    for total, group in members.items():
        named[total] = [member for member in group if member.source] or group
    return named


def _categories_below(members: Members, nomenclature: Nomenclature) -> Members:
    """For each category or GNFR sector that can hold figures itself, the emissions of those under it."""
    below: Members = defaultdict(list)
    for total in members:
        for above in nomenclature.counted_in(total.category)[1:]:
            if nomenclature[above].role != Role.GROUP:
                below[emission_id(above, total.pollutant)].append(total)
    return _in_fixed_order(below)


def _overlapping_wholes(members: Members, below: Members, nomenclature: Nomenclature) -> list[SeriesId]:
    """From the bottom up, because what is taken out of a GNFR sector must itself have been trimmed."""
    wholes = []
    for total, group in members.items():
        has_whole = not group[0].source
        if has_whole and (len(group) > 1 or total in below):
            wholes.append(total)
    return sorted(wholes, key=lambda total: (nomenclature[total.category].is_gnfr, -len(total.category)))


def _take_out(whole: Cells, parts: Cells) -> tuple[Mask, Mask]:
    """Leaves the remainder in `whole`. Gives the years that were reduced, and those in which the parts are larger."""
    both = whole.is_number & parts.is_number
    unequal = both & differs(whole.value, parts.value)
    exceeded = unequal & (whole.value < parts.value)
    remainder = np.where(unequal & ~exceeded, whole.value - parts.value, 0.0)
    whole.value[both] = remainder[both]
    whole.marks[both] |= parts.marks[both] & ~np.uint8(Mark.INCOMPLETE)
    return both, exceeded


def tree_sums(
    categories: Panel, sources: Panel, nomenclature: Nomenclature, arithmetic: Arithmetic
) -> tuple[Panel, Members]:
    """The sums of every node of the NFR tree and of every GNFR sector."""
    codes = {series.id.category for series in categories}
    counted_in = {code: nomenclature.counted_in(code) for code in codes}
    with_wholes = {series.id.category for series in sources if not series.id.source}
    members: Members = defaultdict(list)
    gaps = gaps_of(categories.cells)
    for row, series in enumerate(categories):
        nodes, pollutant = counted_in[series.id.category], series.id.pollutant
        for node in nodes:
            members[sum_id(node, pollutant)].append(series.id)
        for node in with_wholes.intersection(nodes[1:]):
            # A whole figure above it already holds what this row lacks.
            gaps[row] &= ~sources.row(SeriesId(Kind.SOURCE, node, "", pollutant)).is_given
    members = _in_fixed_order(members)
    return _summed(categories, members, arithmetic, gaps), members


def part_emissions(sources: Panel, part_of: Mapping[SourceKey, str], arithmetic: Arithmetic) -> tuple[Panel, Members]:
    members: Members = defaultdict(list)
    for series in sources:
        part = part_of.get(series.id.source_key)
        if part:
            members[emission_id(series.id.category, series.id.pollutant, part)].append(series.id)
    members = _in_fixed_order(members)
    return _summed(sources, members, arithmetic), members


def activity_sums(
    inputs: Panel, activities: Sequence[Series], part_of: Mapping[SourceKey, str], arithmetic: Arithmetic
) -> tuple[Panel, Members]:
    """A sum for each category or part and each kind of unit, in the unit of its first source."""
    groups: dict[SeriesId, list[Series]] = defaultdict(list)
    for series in activities:
        part = part_of.get(series.id.source_key, "")
        groups[SeriesId(Kind.ACTIVITY_SUM, series.id.category, _addable_kind(series), "", part)].append(series)
    totals, members = [], {}
    rows = [Cells.missing(0, len(inputs.years))]
    for total_id, group in groups.items():
        total = Series(id=total_id, unit=group[0].unit)
        group.sort(key=lambda series: series.id)
        converted = []
        for series in group:
            converted.append(inputs.row(series.id).scaled(unit_ratio(series.unit, total.unit) or Fraction(1)))
        rows.append(arithmetic.sums(Cells.stack(converted), [range(len(group))]))
        totals.append(total)
        members[total_id] = [series.id for series in group]
    return Panel(totals, inputs.years, Cells.stack(rows)), members


def _addable_kind(activity: Series) -> str:
    """What its unit measures; its own name if it can be added to nothing else."""
    unit = find_unit(activity.unit)
    if unit is None or (activity.imported and activity.fuel_group == "other activity"):
        return activity.id.source
    return unit.measures


def _in_fixed_order(members: Members) -> Members:
    """Adding in a fixed order makes the last digit independent of the order of rows."""
    return {total: sorted(group) for total, group in members.items()}


def _summed(panel: Panel, members: Members, arithmetic: Arithmetic, gaps: Mask | None = None) -> Panel:
    series, groups = [], []
    for total, group in members.items():
        series.append(Series(id=total, unit=POLLUTANTS[total.pollutant].unit))
        groups.append([panel.position[member] for member in group])
    return Panel(series, panel.years, arithmetic.sums(panel.cells, groups, gaps))
