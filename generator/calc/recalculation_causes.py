"""One year's recalculation of a category or part, split by cause."""

from collections import defaultdict

import numpy as np

from generator.calc.comparability import is_known
from generator.calc.decomposition import Cause, Pair, split_change, use_of
from generator.calc.delta import Delta, RecalculationKind
from generator.calc.input_changes import ChangeFinder
from generator.calc.recalculation_kinds import ESTIMATES, disclosed_amount, emitting
from generator.calc.transfers import MOVES, remainder
from generator.model.cells import Mask, zero_for_nan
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
    transfers = finder.transfers(pollutant)
    transferred = {transfer.source for transfer in transfers.all if transfer.gain[column]}
    differences, kinds = zero_for_nan(deltas.absolute[:, column]).tolist(), deltas.kinds[:, column].tolist()
    is_known_twice = (is_known(deltas.previous) & is_known(deltas.current))[:, column].tolist()
    for row, source in enumerate(sources):
        difference, kind = differences[row], kinds[row]
        if comparison.past_of(source) not in before:
            effects[Cause.MOVED] += float(zero_for_nan(deltas.previous.value[row])[column])
        if source in transferred:
            effects[Cause.MOVED] += difference or disclosed_amount(deltas[row], column)
        elif kind in ESTIMATES:
            effects[Cause.SOURCES] += difference
        elif kind == RecalculationKind.KEY_CHANGED and disclosed_amount(deltas[row], column):
            effects[Cause.SOURCES] += disclosed_amount(deltas[row], column)
        elif kind in MOVES or finder.inner_moves.carried_by(source)[column]:
            effects[Cause.MOVED] += difference
        elif not finder.is_calculated_alike(source):
            effects[Cause.REPORTED] += difference
        elif is_known_twice[row]:
            explained_by_inputs.append(source.activity)
    pasts = {comparison.past_of(source) for source in sources}
    for past in emitting(before, pollutant):
        if past not in pasts:
            cause = Cause.MOVED if finder.has_moved_away(past) or past in transferred else Cause.SOURCES
            effects[cause] += float(comparison.loss(past)[column])
    effects |= split_change(_pairs(finder, explained_by_inputs, pollutant, year))
    received = transfers.gain_as_partner(emission.category) * transfers.shows_in(emission)
    if effects[Cause.REPORTED] and received[column]:
        delta = comparison.delta(emission)
        moved = float(delta.absolute[column] - remainder(delta, received)[column])
        effects[Cause.MOVED] += moved
        effects[Cause.REPORTED] -= moved
    noise = 1e-9 * max(map(abs, effects.values()), default=0.0)
    return {cause: effects[cause] for cause in Cause if abs(effects[cause]) > noise}


def years_without_revision(finder: ChangeFinder, emission: SeriesId, delta: Delta, *, is_renamed: bool) -> Mask:
    """Those in which two numbers differ only by what came, went or moved. Under a new name, a source is revised."""
    others = {Cause.MOVED} if is_renamed else {Cause.MOVED, Cause.SOURCES}
    years = np.zeros(len(finder.comparison.years), np.bool_)
    for column in np.flatnonzero(delta.revised).tolist():
        years[column] = causes_of(finder, emission, finder.comparison.years[column]).keys() <= others
    return years


def _pairs(finder: ChangeFinder, activities: list[SeriesId], pollutant: str, year: int) -> list[Pair]:
    comparison, pairs = finder.comparison, []
    for activity in activities:
        before = use_of(comparison.aligned, comparison.past_of(activity), pollutant, year)
        after = use_of(comparison.current, activity, pollutant, year)
        if before and after and before.measures == after.measures:
            pairs.append((before, after))
    return pairs
