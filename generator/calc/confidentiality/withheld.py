"""Public sums whose recalculation is not shown, because it would be a marked figure that came or went."""

from collections import defaultdict

from generator.calc.confidentiality.concealment import Concealment, Tie
from generator.calc.confidentiality.leaks import shown_by_recalculation
from generator.calc.confidentiality.relations import relations_in
from generator.calc.results import Results
from generator.model.series import SeriesId


def withheld_sums(hidden: Concealment, current: Results, previous: Results) -> frozenset[SeriesId]:
    """Every sum above such a figure, since each could stand in for the one below it."""
    if not hidden:
        return frozenset()
    waiting = shown_by_recalculation(hidden, current, previous)
    if not waiting:
        return frozenset()
    above: dict[SeriesId, set[SeriesId]] = defaultdict(set)
    for results in (current, previous):
        for relation in relations_in(results):
            if relation.tie in (Tie.SUM, Tie.SAME, Tie.FUEL_USED):
                for term in relation.members[1:]:
                    above[term].add(relation.members[0])
    found: set[SeriesId] = set()
    while waiting:
        further = above[waiting.pop()] - found
        found |= further
        waiting += further
    return frozenset(total for total in found if total not in hidden)
