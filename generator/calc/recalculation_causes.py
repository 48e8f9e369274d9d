"""One year's recalculation of a category or part, split by cause and by kind."""

from collections import defaultdict

import numpy as np

from generator.calc.comparability import is_known
from generator.calc.decomposition import Cause, Pair, split_change, use_of
from generator.calc.delta import Delta, RecalculationKind
from generator.calc.input_changes import ChangeFinder
from generator.calc.transfers import remainder
from generator.model.cells import Floats, zero_for_nan
from generator.model.keys import Key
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
        elif kind == RecalculationKind.KEY_CHANGED and _disclosed(delta, column):
            effects[Cause.SOURCES] += _disclosed(delta, column)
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


def moved_amounts(finder: ChangeFinder, emission: SeriesId) -> list[Floats]:
    """What moved into a category, and as negative amounts what moved out, in each shared year."""
    comparison, category, pollutant = finder.comparison, emission.category, emission.pollutant
    transfers = finder.transfers(pollutant)
    amounts = [transfers.gain_as_partner(category)]
    for transfer in transfers.all:
        if transfer.source.category == category != transfer.partner:
            amounts.append(transfer.gain)
    for (now, source), before in comparison.moves.items():
        if category in (now, before):
            loss = comparison.loss(SeriesId(Kind.SOURCE, before, source, pollutant))
            amounts.append(loss if category == before else -loss)
    return amounts


def amounts_by_kind(finder: ChangeFinder, row: SeriesId, year: int) -> dict[RecalculationKind, float]:
    """The change of a category, or of a GNFR sector, in one year. What no other kind explains was revised."""
    comparison = finder.comparison
    delta, column = comparison.delta(row), comparison.years.index(year)
    if disclosed := _disclosed(delta, column):
        return {RecalculationKind.KEY_CHANGED: disclosed}
    if not delta.changed[column]:
        return {}
    difference, kind = float(delta.absolute[column]), RecalculationKind(delta.kinds[column])
    amounts: dict[RecalculationKind, float] = defaultdict(float)
    if row.kind == Kind.CATEGORY or comparison.current.by_sector == comparison.previous.by_sector:
        emission = emission_id(row.category, row.pollutant)
        for moved in moved_amounts(finder, emission):
            way = RecalculationKind.MOVED_HERE if moved[column] > 0 else RecalculationKind.MOVED_AWAY
            amounts[way] += float(moved[column])
        if not any(amounts.values()) and kind != RecalculationKind.REVISED:
            return {kind: difference}
        _add_estimates(finder, emission, column, amounts)
    rest = float(remainder(delta, np.full(len(comparison.years), sum(amounts.values())))[column])
    if rest:
        amounts[RecalculationKind.REVISED if any(amounts.values()) else kind] += rest
    return {kind: amounts[kind] for kind in RecalculationKind if amounts.get(kind)}


def _disclosed(delta: Delta, column: int) -> float:
    """What a sum gains where a number stands in place of C, and loses where C stands in place of a number."""
    if Key.C not in (delta.previous.key[column], delta.current.key[column]):
        return 0.0
    return float(zero_for_nan(delta.current.value)[column] - zero_for_nan(delta.previous.value)[column])


def _add_estimates(
    finder: ChangeFinder, emission: SeriesId, column: int, amounts: dict[RecalculationKind, float]
) -> None:
    """Of the sources that have a figure in only one of the two submissions."""
    comparison, pollutant = finder.comparison, emission.pollutant
    now, before = (_emitting(ids, pollutant) for ids in finder.held(emission.category, ""))
    came = [source for source in now if comparison.past_of(source) not in comparison.previous.panel]
    went = [past for past in before if not finder.has_moved_away(past)]
    sources = [*now, *went]
    if came and went:
        # A source that was renamed or split up is a revision of the category.
        sources = [source for source in now if source not in came]
    transfers = finder.transfers(pollutant)
    has_received = transfers.gain_as_partner(emission.category)[column] != 0
    transferred = {transfer.source for transfer in transfers.all if transfer.gain[column]}
    # Between two numbers there is nothing but a revision.
    year = comparison.years[column]
    sources = [source for source in sources if not comparison.has_two_numbers(source, year)]
    if not sources:
        return
    deltas = comparison.deltas(sources)
    for row in np.flatnonzero(~deltas.revised[:, column] & (deltas.kinds[:, column] != 0)).tolist():
        delta, kind = deltas[row], RecalculationKind(deltas.kinds[row, column])
        if kind == RecalculationKind.KEY_CHANGED:
            amounts[kind] += _disclosed(delta, column)
        has_moved = has_received or sources[row] in transferred
        if kind in _ESTIMATES and not has_moved and not finder.stood_in(sources[row], delta)[column]:
            amounts[kind] += float(delta.absolute[column])
