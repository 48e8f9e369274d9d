"""Which series must be hidden so that no confidential one follows from the others by one subtraction or division.

Wherever exactly one member of a relation is hidden in some year, the others give it away, and one more is hidden.
Inputs go before emissions, and totals last.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import pairwise

import numpy as np

from generator.calc.moves import find_moves
from generator.calc.relations import Relation, relations_in
from generator.calc.results import Results
from generator.model.categories import TOTAL, Role
from generator.model.cells import zero_for_nan
from generator.model.series import Kind, SeriesId, SourceKey

# What the report loses by hiding a series. The cheapest companion is chosen.
_COST = {
    Kind.REPORTED: 0,
    Kind.ACTIVITY_SUM: 0,
    Kind.FACTOR: 1,
    Kind.PARAMETER: 2,
    Kind.ACTIVITY: 3,
    Kind.PART: 4,
    Kind.SOURCE: 5,
    Kind.CATEGORY: 6,
}
_COST_OF_A_STATEMENT = -1
_COST_OF_A_SUM_BESIDE_THE_TREE = 7
_COST_OF_A_SIBLING = 8
_COST_OF_A_PARENT = 9
_COST_OF_THE_TOTAL = 10
# A companion much smaller than the confidential figure would leave it known but for the last digits.
_SUFFICIENT_SIZE = 0.1


def series_to_hide(submissions: Sequence[Results]) -> frozenset[SeriesId]:
    """One set for all the submissions that are shown together, because a figure rarely changes between them."""
    hidden: set[SeriesId] = set()
    for results in submissions:
        hidden.update(series.id for series in results.submission.inputs if series.confidential)
    if not hidden:
        return frozenset()
    ordered = sorted(submissions, key=lambda results: results.submission.year)
    other_home = _other_homes(ordered)
    guards = [_Guard(results) for results in ordered]
    size = 0
    while size < len(hidden):
        size = len(hidden)
        for series_id in list(hidden):
            if series_id.source_key in other_home:
                hidden.add(series_id._replace(category=other_home[series_id.source_key]))
        for guard in guards:
            guard.close(hidden)
    return frozenset(hidden)


def _other_homes(submissions: Sequence[Results]) -> dict[SourceKey, str]:
    """A source that moved is hidden in both its categories."""
    homes = {}
    for earlier, later in pairwise(submissions):
        for (category, source), origin in find_moves(later, earlier).items():
            homes[category, source] = origin
            homes[origin, source] = category
    return homes


class _Guard:
    """Watches the relations of one submission."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self._relations = list(relations_in(results))
        self._of_series: dict[SeriesId, list[int]] = {}
        for number, relation in enumerate(self._relations):
            for member in relation:
                self._of_series.setdefault(member, []).append(number)
        self._sizes = np.abs(zero_for_nan(results.panel.cells.value))

    def close(self, hidden: set[SeriesId]) -> None:
        """Adds to `hidden` until no relation gives a member away."""
        touched: set[int] = set()
        for series_id in hidden:
            touched.update(self._of_series.get(series_id, ()))
        # Earlier relations go first: what they hide often settles the later ones.
        waiting = sorted(touched)
        while waiting:
            companion = self._companion(self._relations[heappop(waiting)], hidden)
            if companion:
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
            if is_hidden[position] or not covering.any():
                continue
            cost = self._cost(member, is_result=position == 0)
            years_covered = (covering > 0).sum()
            candidates.append((cost, -years_covered, _fitness(covering.sum(), secret), member))
        if not candidates:
            return None
        return min(candidates)[-1]

    def _cost(self, member: SeriesId, *, is_result: bool) -> int:
        if not member.category:
            return _COST[member.kind]
        role = self._results.nomenclature[member.category].role
        if role == Role.STATEMENT:
            return _COST_OF_A_STATEMENT
        if member.kind != Kind.SUM:
            return _COST[member.kind]
        if member.category == TOTAL:
            return _COST_OF_THE_TOTAL
        if role in (Role.GNFR, Role.FUEL_USED):
            return _COST_OF_A_SUM_BESIDE_THE_TREE
        return _COST_OF_A_PARENT if is_result else _COST_OF_A_SIBLING


def _fitness(size: float, secret: float) -> tuple[int, float]:
    """Sorts first the smallest companion that is large enough, and else the largest."""
    if size >= _SUFFICIENT_SIZE * secret:
        return 0, size
    return 1, -size
