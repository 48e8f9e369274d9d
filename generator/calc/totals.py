"""Sums of sources: by category, by part, and up the tree.

A reported row without a source is the whole of its category. It gives way to the category's own sources, and what
its sub-categories hold is taken out of it, so that nothing is counted twice.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from generator.calc.arithmetic import Arithmetic, gaps_of
from generator.model.categories import Nomenclature, Role
from generator.model.cells import Cells, Mask, differs, zero_for_nan
from generator.model.keys import Mark
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, Panel, Series, SeriesId, emission_id, sum_id
from generator.model.units import find_unit, unit_ratio

Members = dict[SeriesId, list[SeriesId]]


@dataclass
class Overlaps:
    """The years in which a whole figure gave way, was reduced, or was smaller than its parts; by source series."""

    replaced: dict[SeriesId, Mask] = field(default_factory=dict)
    reduced: dict[SeriesId, Mask] = field(default_factory=dict)
    exceeded: dict[SeriesId, Mask] = field(default_factory=dict)


def _grouped(pairs: Iterable[tuple[SeriesId, SeriesId]]) -> Members:
    groups: Members = {}
    for total, member in pairs:
        groups.setdefault(total, []).append(member)
    # Adding in a fixed order makes the last digit independent of the order of rows.
    return {total: sorted(members) for total, members in groups.items()}


def _summed(panel: Panel, members: Members, arithmetic: Arithmetic, gaps: Mask | None = None) -> Panel:
    groups = [[panel.position[member] for member in group] for group in members.values()]
    series = [Series(id=total, unit=POLLUTANTS[total.pollutant].unit) for total in members]
    return Panel(series, panel.years, arithmetic.sums(panel.cells, groups, gaps))


def category_emissions(
    sources: Panel, nomenclature: Nomenclature, arithmetic: Arithmetic
) -> tuple[Panel, Members, Overlaps]:
    """Also trims the whole figures in `sources` to what counts of them."""
    members = _grouped((emission_id(s.id.category, s.id.pollutant), s.id) for s in sources)
    named = {total: [m for m in group if m.source] or group for total, group in members.items()}
    categories = _summed(sources, named, arithmetic)
    below = _grouped(
        (total._replace(category=above), total)
        for total in members
        for above in nomenclature.counted_in(total.category)[1:]
        if nomenclature[above].role != Role.GROUP
    )
    overlaps = Overlaps()
    wholes = [total for total, group in members.items() if not group[0].source and (len(group) > 1 or total in below)]
    for total in sorted(wholes, key=lambda i: (nomenclature[i.category].is_gnfr, -len(i.category))):
        whole_id = members[total][0]
        whole, own = sources.row(whole_id), categories.row(total)
        has_own = own.is_given & (len(members[total]) > 1)
        overlaps.replaced[whole_id] = has_own & whole.is_given
        whole[has_own] = Cells.missing(1)
        if total in below:
            parts = arithmetic.sums(categories.cells, [[categories.position[part] for part in below[total]]])[0]
            both = whole.is_number & parts.is_number
            unequal = both & differs(whole.value, parts.value)
            overlaps.reduced[whole_id] = both
            overlaps.exceeded[whole_id] = unequal & (whole.value < parts.value)
            whole.value[both] = np.where(unequal, np.maximum(whole.value - zero_for_nan(parts.value), 0), 0)[both]
            whole.marks[both] |= parts.marks[both] & ~np.uint8(Mark.INCOMPLETE)
        own[~has_own] = whole[~has_own]
    return categories, members, overlaps


def tree_sums(
    categories: Panel, sources: Panel, nomenclature: Nomenclature, arithmetic: Arithmetic
) -> tuple[Panel, Members]:
    counted_in = {code: nomenclature.counted_in(code) for code in {series.id.category for series in categories}}
    members = _grouped((sum_id(node, s.id.pollutant), s.id) for s in categories for node in counted_in[s.id.category])
    gaps = gaps_of(categories.cells)
    with_wholes = {series.id.category for series in sources if not series.id.source}
    for row, series in enumerate(categories):
        for node in with_wholes.intersection(counted_in[series.id.category][1:]):
            # A whole figure above it already holds what this row lacks.
            gaps[row] &= ~sources.row(SeriesId(Kind.SOURCE, node, "", series.id.pollutant)).is_given
    return _summed(categories, members, arithmetic, gaps), members


def part_emissions(
    sources: Panel, part_of: Mapping[tuple[str, str], str], arithmetic: Arithmetic
) -> tuple[Panel, Members]:
    members = _grouped(
        (SeriesId(Kind.PART, s.id.category, "", s.id.pollutant, part), s.id)
        for s in sources
        if (part := part_of.get((s.id.category, s.id.source)))
    )
    return _summed(sources, members, arithmetic), members


def activity_sums(
    inputs: Panel, activities: Sequence[Series], part_of: Mapping[tuple[str, str], str], arithmetic: Arithmetic
) -> tuple[Panel, Members]:
    """A sum for each category or part and each kind of unit, in the unit of its first source."""
    groups: dict[tuple[str, str, str], list[Series]] = {}
    for series in activities:
        unit = find_unit(series.unit)
        stands_alone = unit is None or (series.imported and series.fuel_group == "other activity")
        kind = series.id.source if stands_alone or unit is None else unit.measures
        groups.setdefault((series.id.category, part_of.get(series.id.source_key, ""), kind), []).append(series)
    totals, members, rows = [], {}, []
    for (category, part, kind), group in groups.items():
        total = Series(id=SeriesId(Kind.ACTIVITY_SUM, category, kind, "", part), unit=group[0].unit)
        group.sort(key=lambda series: series.id)
        converted = [inputs.row(s.id).scaled(unit_ratio(s.unit, total.unit) or Fraction(1)) for s in group]
        rows.append(arithmetic.sums(Cells.stack(converted), [range(len(group))]))
        totals.append(total)
        members[total.id] = [series.id for series in group]
    return Panel(totals, inputs.years, Cells.stack([Cells.missing(0, len(inputs.years)), *rows])), members
