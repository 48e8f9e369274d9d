"""Which series must be hidden so that no confidential one follows from the others by one subtraction or division.

Series are tied by relations: a sum and its members, a product, a formula. Wherever exactly one member of a relation
is hidden in some year, the others give it away, and one more is hidden. Inputs go before emissions, and totals last.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import pairwise

import numpy as np

from generator.calc.comparison import find_moves
from generator.calc.results import Results
from generator.model.categories import STATED_TOTAL, TOTAL, Role
from generator.model.cells import zero_for_nan
from generator.model.pollutants import PAH_PARTS, PAH_SUM
from generator.model.series import Kind, SeriesId

Relation = tuple[SeriesId, ...]

_COST = {
    "reported": 0,
    "activity-sum": 0,
    "factor": 1,
    "parameter": 2,
    "activity": 3,
    "part": 4,
    "source": 5,
    "category": 6,
}
# A companion much smaller than the confidential figure would leave it known but for the last digits.
_SUFFICIENT_SIZE = 0.1


def series_to_hide(submissions: Sequence[Results]) -> frozenset[SeriesId]:
    """One set for all the submissions that are shown together, because a figure rarely changes between them."""
    hidden = {series.id for results in submissions for series in results.submission.inputs if series.confidential}
    if not hidden:
        return frozenset()
    ordered = sorted(submissions, key=lambda results: results.submission.year)
    twins: dict[tuple[str, str], str] = {}
    for earlier, later in pairwise(ordered):
        for (category, source), origin in find_moves(later, earlier).items():
            twins |= {(category, source): origin, (origin, source): category}
    guards = [_Guard(results) for results in ordered]
    size = 0
    while size < len(hidden):
        size = len(hidden)
        hidden |= {i._replace(category=twins[i.source_key]) for i in hidden if i.source_key in twins}
        for guard in guards:
            guard.close(hidden)
    return frozenset(hidden)


class _Guard:
    def __init__(self, results: Results) -> None:
        self._results = results
        self._relations = list(_relations(results))
        self._of_series: dict[SeriesId, list[int]] = {}
        for number, relation in enumerate(self._relations):
            for member in relation:
                self._of_series.setdefault(member, []).append(number)
        self._sizes = np.abs(zero_for_nan(results.panel.cells.value))

    def close(self, hidden: set[SeriesId]) -> None:
        # Earlier relations go first: what they hide often settles the later ones.
        waiting = sorted({number for series_id in hidden for number in self._of_series.get(series_id, ())})
        while waiting:
            if companion := self._companion(self._relations[heappop(waiting)], hidden):
                hidden.add(companion)
                for number in self._of_series[companion]:
                    heappush(waiting, number)

    def _companion(self, relation: Relation, hidden: set[SeriesId]) -> SeriesId | None:
        sizes = self._sizes[[self._results.panel.position[member] for member in relation]]
        is_hidden = np.array([member in hidden for member in relation])
        exposed = (sizes[is_hidden] > 0).sum(axis=0) == 1
        secret = sizes[is_hidden][:, exposed].sum()
        candidates = []
        for position, member in enumerate(relation):
            covering = sizes[position, exposed]
            if not is_hidden[position] and covering.any():
                size = covering.sum()
                order = (0, size) if size >= _SUFFICIENT_SIZE * secret else (1, -size)
                candidates.append((self._cost(member, is_result=position == 0), -(covering > 0).sum(), order, member))
        return min(candidates)[-1] if candidates else None

    def _cost(self, member: SeriesId, *, is_result: bool) -> float:
        role = self._results.nomenclature[member.category].role if member.category else ""
        if role == Role.STATEMENT:
            return -1
        if member.kind != Kind.SUM:
            return _COST[member.kind]
        if member.category == TOTAL:
            return 10
        return 6.5 if role in (Role.GNFR, Role.FUEL_USED) else 7 + is_result


def _relations(results: Results) -> Iterator[Relation]:
    """Each begins with its result."""
    panel = results.panel
    for series_id, derivation in sorted(results.derivations.items()):
        yield series_id, *derivation.inputs
    for series_id in sorted(series.id for series in results.of_kind(Kind.SOURCE)):
        factor = series_id.as_kind(Kind.FACTOR)
        yield (
            (series_id, series_id.activity, factor)
            if factor in panel
            else (series_id, series_id.as_kind(Kind.REPORTED))
        )
    for total, members in sorted(results.members.items()):
        if total.kind != Kind.SUM:
            yield total, *members
    parts: dict[SeriesId, list[SeriesId]] = {}
    for series in results.of_kind(Kind.PART):
        parts.setdefault(series.id._replace(kind=Kind.CATEGORY, name=""), []).append(series.id)
    yield from ((total, *members) for total, members in sorted(parts.items()))
    for series_id in sorted(series.id for series in panel if series.id.pollutant == PAH_SUM):
        yield series_id, *(part for code in PAH_PARTS if (part := series_id._replace(pollutant=code)) in panel)
    yield from _tree_relations(results)


def _tree_relations(results: Results) -> Iterator[Relation]:
    nomenclature, panel = results.nomenclature, results.panel
    below: dict[tuple[int, SeriesId], list[SeriesId]] = {}
    for node in sorted(series.id for series in results.of_kind(Kind.SUM)):
        category = nomenclature[node.category]
        stage = 1 if category.is_gnfr else 0
        if node.as_kind(Kind.CATEGORY) in panel:
            below.setdefault((stage, node), []).append(node.as_kind(Kind.CATEGORY))
            if category.role == Role.GNFR:
                below.setdefault((0, node._replace(category=TOTAL)), []).append(node.as_kind(Kind.CATEGORY))
        if category.parent and (
            category.role == Role.GROUP or category.parent in nomenclature.counted_in(node.category)
        ):
            below.setdefault((stage, node._replace(category=category.parent)), []).append(node)
        if category.gnfr and not category.is_gnfr and not category.is_national:
            below.setdefault((1, node._replace(category=category.gnfr)), []).append(node)
    for (_, node), members in sorted(below.items(), key=lambda item: (item[0][0], item[0][1].category == TOTAL)):
        yield node, *members
    # Stated and compliance totals repeat the total, and a figure for fuel used nearly repeats its category.
    for node in sorted(series.id for series in results.of_kind(Kind.SUM)):
        repeats = TOTAL if node.category == STATED_TOTAL or node.category.startswith("COMPLIANCE") else None
        twin = node._replace(category=repeats or node.category.removesuffix("(fu)"))
        if twin != node and twin in panel:
            yield node, twin
