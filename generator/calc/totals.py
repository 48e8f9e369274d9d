"""Sums of sources: by category, by part, and up the tree.

A reported row without a source is the whole of its category, and is trimmed so that nothing is counted twice.
"""

from collections import defaultdict
from collections.abc import Mapping

from generator.calc.activity_in_use import ActivityInUse, certain_ratio
from generator.calc.activity_kinds import unit_of_sum
from generator.calc.arithmetic import Arithmetic, gaps_of
from generator.calc.whole_figures import Overlaps, WholeFigure
from generator.model.categories import STATED_TOTAL, TOTAL, Nomenclature, Role
from generator.model.cells import Cells, Mask
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, Panel, Series, SeriesId, SourceKey, bare_series, emission_id, sum_id
from generator.model.submission import Submission

# What each sum adds up.
Members = dict[SeriesId, list[SeriesId]]


def category_emissions(
    sources: Panel, submission: Submission, arithmetic: Arithmetic
) -> tuple[Panel, Members, Overlaps]:
    """Also trims the whole figures in `sources` to what counts of them."""
    groups: dict[tuple[str, str], list[SeriesId]] = defaultdict(list)
    for series in sources:
        groups[series.id.category, series.id.pollutant].append(series.id)
    members = _in_fixed_order({emission_id(*key): group for key, group in groups.items()})
    categories = _summed(sources, _named_sources(members), arithmetic)
    below = _categories_below(members, submission.nomenclature)
    overlaps = Overlaps()
    for total in _overlapping_wholes(members, below, submission.nomenclature):
        sum_below = None
        if total in below:
            rows = [categories.position[part] for part in below[total]]
            sum_below = arithmetic.sums(categories.cells, [rows])[0]
        whole_id = members[total][0]
        figure = WholeFigure(
            id=whole_id,
            whole=sources.row(whole_id),
            category=categories.row(total),
            has_sources=len(members[total]) > 1,
            below=sum_below,
        )
        _settle(figure, submission, overlaps, arithmetic)
    return categories, members, overlaps


def _settle(figure: WholeFigure, submission: Submission, overlaps: Overlaps, arithmetic: Arithmetic) -> None:
    choice = submission.notes.about(figure.id.category).own_sources
    if figure.has_sources and choice == "part":
        figure.keep_rest(overlaps, arithmetic)
        return
    if figure.has_sources and choice is None:
        readings = figure.readings(submission.settings.conventions.short_percent / 100)
        if readings.years.any():
            overlaps.undecided[figure.id] = readings
    figure.give_way(overlaps)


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


def tree_sums(
    categories: Panel, sources: Panel, nomenclature: Nomenclature, arithmetic: Arithmetic
) -> tuple[Panel, Members]:
    """The sums of every node of the NFR tree and of every GNFR sector."""
    codes = {series.id.category for series in categories}
    counted_in = {code: nomenclature.counted_in(code) for code in codes}
    with_wholes = {series.id.category for series in sources if not series.id.source}
    groups: dict[tuple[str, str], list[SeriesId]] = defaultdict(list)
    gaps = gaps_of(categories.cells)
    for row, series in enumerate(categories):
        nodes, pollutant = counted_in[series.id.category], series.id.pollutant
        for node in nodes:
            groups[node, pollutant].append(series.id)
        for node in with_wholes.intersection(nodes[1:]):
            # A whole figure above it already holds what this row lacks.
            gaps[row] &= ~sources.row(SeriesId(Kind.SOURCE, node, "", pollutant)).is_given
    # A stated total is the total of a pollutant that has no category to add up.
    for series in categories.of_category(STATED_TOTAL):
        groups.setdefault((TOTAL, series.id.pollutant), [series.id])
    members = _in_fixed_order({sum_id(*key): group for key, group in groups.items()})
    return _summed(categories, members, arithmetic, gaps), members


def part_emissions(sources: Panel, part_of: Mapping[SourceKey, str], arithmetic: Arithmetic) -> tuple[Panel, Members]:
    members: Members = defaultdict(list)
    for series in sources if part_of else ():
        part = part_of.get(series.id.source_key)
        if part:
            members[emission_id(series.id.category, series.id.pollutant, part)].append(series.id)
    members = _in_fixed_order(members)
    return _summed(sources, members, arithmetic), members


def activity_sums(
    activity: ActivityInUse, part_of: Mapping[SourceKey, str], arithmetic: Arithmetic
) -> tuple[Panel, Members]:
    """A sum for each category or part and each kind of unit, in the unit of its first source."""
    groups: dict[SeriesId, list[Series]] = defaultdict(list)
    # Own rows go first, so that imported ones beside them change neither the unit nor the order of their sums.
    for series in sorted(activity.series, key=lambda series: series.id in activity.beside_own):
        part = part_of.get(series.id.source_key, "")
        groups[SeriesId(Kind.ACTIVITY_SUM, series.id.category, activity.addable_kind(series), "", part)].append(series)
    years = activity.rests.years
    totals, members = [], {}
    rows = [Cells.missing(0, len(years))]
    for total_id, group in groups.items():
        total = Series(id=total_id, unit=unit_of_sum([series.unit for series in group]))
        group.sort(key=lambda series: series.id)
        members[total_id] = [series.id for series in group]
        converted = []
        for series in group:
            converted.append(activity.cells_of(series).scaled(certain_ratio(series.unit, total.unit)))
        cells = Cells.stack(converted)
        gaps = gaps_of(cells) & ~activity.held_by_others(members[total_id])
        rows.append(arithmetic.sums(cells, [range(len(group))], gaps))
        totals.append(total)
    return Panel(totals, years, Cells.stack(rows)), members


def _in_fixed_order(members: Members) -> Members:
    """Adding in a fixed order makes the last digit independent of the order of rows."""
    return {total: sorted(group) for total, group in members.items()}


def _summed(panel: Panel, members: Members, arithmetic: Arithmetic, gaps: Mask | None = None) -> Panel:
    series, groups = [], []
    for total, group in members.items():
        series.append(bare_series(total, POLLUTANTS[total.pollutant].unit))
        groups.append([panel.position[member] for member in group])
    return Panel(series, panel.years, arithmetic.sums(panel.cells, groups, gaps))
