"""One year's recalculation of a category or part, split by cause."""

from collections import defaultdict

from generator.calc.comparability import is_known
from generator.calc.decomposition import Cause, Pair, split_change, use_of
from generator.calc.delta import RecalculationKind
from generator.calc.input_changes import ChangeFinder
from generator.calc.recalculation_kinds import ESTIMATES, disclosed_amount, emitting
from generator.calc.transfers import MOVES, remainder
from generator.model.cells import zero_for_nan
from generator.model.series import SeriesId


def causes_of(finder: ChangeFinder, emission: SeriesId, year: int) -> dict[Cause, float]:
    """Only the causes that have an effect."""
    comparison, pollutant = finder.comparison, emission.pollutant
    column = comparison.years.index(year)
    now, before = finder.held(emission.category, emission.name)
    effects: dict[Cause, float] = defaultdict(float)
    explained_by_inputs = []
    sources = emitting(now, pollutant)
    deltas = comparison.deltas(sources)
    for row, source in enumerate(sources):
        delta = deltas[row]
        difference, kind = float(zero_for_nan(delta.absolute)[column]), delta.kinds[column]
        if comparison.past_of(source) not in before:
            effects[Cause.MOVED] += float(zero_for_nan(delta.previous.value)[column])
        if kind in ESTIMATES:
            effects[Cause.SOURCES] += difference
        elif kind == RecalculationKind.KEY_CHANGED and disclosed_amount(delta, column):
            effects[Cause.SOURCES] += disclosed_amount(delta, column)
        elif kind in MOVES or finder.inner_moves.gain_of(source)[column]:
            effects[Cause.MOVED] += difference
        elif not finder.is_calculated_alike(source):
            effects[Cause.REPORTED] += difference
        elif is_known(delta.previous)[column] and is_known(delta.current)[column]:
            explained_by_inputs.append(source.activity)
    pasts = {comparison.past_of(source) for source in sources}
    for past in emitting(before, pollutant):
        if past not in pasts:
            cause = Cause.MOVED if finder.has_moved_away(past) else Cause.SOURCES
            effects[cause] += float(comparison.loss(past)[column])
    effects |= split_change(_pairs(finder, explained_by_inputs, pollutant, year))
    received = finder.transfers(pollutant).gain_as_partner(emission.category)
    if effects[Cause.REPORTED] and received[column] and not emission.name:
        delta = comparison.delta(emission)
        moved = float(delta.absolute[column] - remainder(delta, received)[column])
        effects[Cause.MOVED] += moved
        effects[Cause.REPORTED] -= moved
    noise = 1e-9 * max(map(abs, effects.values()), default=0.0)
    return {cause: effects[cause] for cause in Cause if abs(effects[cause]) > noise}


def _pairs(finder: ChangeFinder, activities: list[SeriesId], pollutant: str, year: int) -> list[Pair]:
    comparison, pairs = finder.comparison, []
    for activity in activities:
        before = use_of(comparison.aligned, comparison.past_of(activity), pollutant, year)
        after = use_of(comparison.current, activity, pollutant, year)
        if before and after and before.measures == after.measures:
            pairs.append((before, after))
    return pairs
