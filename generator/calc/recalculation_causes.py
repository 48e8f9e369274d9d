"""One year's recalculation of a category or part, split by cause and by kind."""

from collections import defaultdict

import numpy as np

from generator.calc.comparability import is_known
from generator.calc.decomposition import Cause, Pair, split_change, use_of
from generator.calc.delta import RecalculationKind
from generator.calc.input_changes import ChangeFinder
from generator.calc.transfers import remainder
from generator.model.cells import zero_for_nan
from generator.model.series import Kind, SeriesId, emission_id

_MOVES = (RecalculationKind.MOVED_HERE, RecalculationKind.MOVED_AWAY)
_ESTIMATES = (RecalculationKind.FIRST_ESTIMATED, RecalculationKind.NO_LONGER_ESTIMATED)


def causes_of(finder: ChangeFinder, emission: SeriesId, year: int) -> dict[Cause, float]:
    """Only the causes that have an effect."""
    comparison, pollutant = finder.comparison, emission.pollutant
    column = comparison.years.index(year)
    now, before = finder.held(emission.category, emission.name)
    effects: dict[Cause, float] = defaultdict(float)
    explained_by_inputs = []
    sources = _emitting(now, pollutant)
    deltas = comparison.deltas(sources)
    for row, source in enumerate(sources):
        delta = deltas[row]
        difference, kind = float(zero_for_nan(delta.absolute)[column]), delta.kinds[column]
        if comparison.past_of(source) not in before:
            effects[Cause.MOVED] += float(zero_for_nan(delta.previous.value)[column])
        if kind in _ESTIMATES:
            effects[Cause.SOURCES] += difference
        elif kind in _MOVES:
            effects[Cause.MOVED] += difference
        elif not finder.is_calculated_alike(source):
            effects[Cause.REPORTED] += difference
        elif is_known(delta.previous)[column] and is_known(delta.current)[column]:
            explained_by_inputs.append(source.activity)
    pasts = {comparison.past_of(source) for source in sources}
    for past in _emitting(before, pollutant):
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


def _emitting(ids: list[SeriesId], pollutant: str) -> list[SeriesId]:
    return [series_id for series_id in ids if series_id.kind == Kind.SOURCE and series_id.pollutant == pollutant]


def _pairs(finder: ChangeFinder, activities: list[SeriesId], pollutant: str, year: int) -> list[Pair]:
    comparison, pairs = finder.comparison, []
    for activity in activities:
        before = use_of(comparison.aligned, comparison.past_of(activity), pollutant, year)
        after = use_of(comparison.current, activity, pollutant, year)
        if before and after and before.measures == after.measures:
            pairs.append((before, after))
    return pairs


def amounts_by_kind(finder: ChangeFinder, row: SeriesId, year: int) -> dict[RecalculationKind, float]:
    """The change of a category, or of a GNFR sector, in one year. What no other kind explains was revised."""
    comparison = finder.comparison
    delta, column = comparison.delta(row), comparison.years.index(year)
    if not delta.changed[column]:
        return {}
    difference, kind = float(delta.absolute[column]), RecalculationKind(delta.kinds[column])
    amounts: dict[RecalculationKind, float] = defaultdict(float)
    if row.kind == Kind.CATEGORY or comparison.current.by_sector == comparison.previous.by_sector:
        _add_sources(finder, emission_id(row.category, row.pollutant), column, amounts)
    rest = float(remainder(delta, np.full(len(comparison.years), sum(amounts.values())))[column])
    if rest and kind in (RecalculationKind.HELD_ONCE, *_MOVES, *_ESTIMATES) and not _has_a_move(amounts):
        return {kind: difference}
    if rest:
        amounts[RecalculationKind.REVISED] = rest
    return {kind: amounts[kind] for kind in RecalculationKind if amounts.get(kind)}


def _has_a_move(amounts: dict[RecalculationKind, float]) -> bool:
    return any(amounts.get(kind) for kind in _MOVES)


def _add_sources(
    finder: ChangeFinder, emission: SeriesId, column: int, amounts: dict[RecalculationKind, float]
) -> None:
    comparison, pollutant = finder.comparison, emission.pollutant
    now, before = finder.held(emission.category, "")
    transfers = finder.transfers(pollutant)
    received = float(transfers.gain_as_partner(emission.category)[column])
    transferred = {transfer.source: transfer.gain[column] for transfer in transfers.all}
    moves = [received]
    sources = _emitting(now, pollutant)
    deltas = comparison.deltas(sources)
    for row, source in enumerate(sources):
        is_plain = deltas.kinds[row, column] in (0, RecalculationKind.REVISED)
        if is_plain and source.source_key not in comparison.moves and source not in transferred:
            continue
        delta = deltas[row]
        if source.source_key in comparison.moves:
            moves.append(float(zero_for_nan(delta.previous.value)[column]))
        is_lasting = comparison.past_of(source) in comparison.previous.panel
        if transferred.get(source):
            moves.append(float(transferred[source]))
        elif delta.kinds[column] in _ESTIMATES and is_lasting and not finder.stood_in(source, delta)[column]:
            amounts[RecalculationKind(delta.kinds[column])] += 0.0 if received else float(delta.absolute[column])
    for past in _emitting(before, pollutant):
        if past not in now and finder.has_moved_away(past):
            moves.append(float(comparison.loss(past)[column]))
    amounts[RecalculationKind.MOVED_HERE] += sum(amount for amount in moves if amount > 0)
    amounts[RecalculationKind.MOVED_AWAY] += sum(amount for amount in moves if amount < 0)
