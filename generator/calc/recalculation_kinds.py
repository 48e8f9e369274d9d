"""The recalculation of a category split by kind: what moved, what came or went, and what is left as revised."""

from collections import defaultdict

import numpy as np

from generator.calc.delta import Delta, RecalculationKind
from generator.calc.input_changes import ChangeFinder
from generator.calc.transfers import remainder
from generator.model.cells import TOLERANCE, Floats, Mask, zero_for_nan
from generator.model.keys import Key
from generator.model.series import Kind, SeriesId, emission_id

ESTIMATES = (RecalculationKind.FIRST_ESTIMATED, RecalculationKind.NO_LONGER_ESTIMATED)

Amounts = dict[RecalculationKind, float]


def amounts_by_kind(finder: ChangeFinder, row: SeriesId, year: int) -> Amounts:
    """The change of a category, or of a GNFR sector, in one year. What no other kind explains was revised."""
    comparison = finder.comparison
    delta, column = comparison.delta(row), comparison.years.index(year)
    disclosed = disclosed_amount(delta, column)
    emission = emission_id(row.category, row.pollutant)
    moves = [(way, float(moved[column])) for way, moved in _moves(finder, emission) if moved[column]]
    # What moved in may have been withdrawn at once, which leaves the category as it was.
    if not (delta.changed[column] or moves or disclosed):
        return {}
    difference = disclosed or float(zero_for_nan(delta.absolute)[column])
    kind = RecalculationKind(delta.kinds[column] or RecalculationKind.REVISED)
    has_other_detail = comparison.current.by_sector != comparison.previous.by_sector
    if has_other_detail or (kind == RecalculationKind.HELD_ONCE and not moves):
        return {kind: difference}
    if undisclosed_years(finder, emission)[column]:
        return {RecalculationKind.UNDISCLOSED: difference}
    amounts: Amounts = defaultdict(float)
    for way, moved in moves:
        amounts[way] += moved
    _add_estimates(finder, emission, column, amounts)
    # The delta has no difference between a number and C.
    explained = sum(amounts.values()) - disclosed
    rest = _rest(finder, emission, delta, np.full(len(comparison.years), explained))
    if any(amounts.values()):
        kind = RecalculationKind.REVISED
    amounts[kind] += float(rest[column])
    return {kind: amounts[kind] for kind in RecalculationKind if amounts[kind]}


def only_moved_years(finder: ChangeFinder, emission: SeriesId, delta: Delta) -> Mask:
    """Those in which a category's change is nothing but a move."""
    moved = np.zeros(len(finder.comparison.years))
    for _, amounts in _moves(finder, emission):
        moved += amounts
    only_moved: Mask = (moved != 0) & (_rest(finder, emission, delta, moved) == 0)
    return only_moved


def unrevised_years(finder: ChangeFinder, emission: SeriesId, delta: Delta) -> Mask:
    """Those in which a category has two different numbers, and other kinds than a revision explain that in full."""
    years = finder.comparison.years
    unrevised = np.zeros(len(years), np.bool_)
    for column in np.flatnonzero(delta.revised).tolist():
        unrevised[column] = RecalculationKind.REVISED not in amounts_by_kind(finder, emission, years[column])
    return unrevised


def undisclosed_years(finder: ChangeFinder, emission: SeriesId) -> Mask:
    """Those in which a hidden source came, went or moved, so that the kind of the change cannot be told."""
    comparison = finder.comparison
    years = np.zeros(len(comparison.years), np.bool_)
    if not comparison.current.hidden:
        return years
    now, before = (emitting(ids, emission.pollutant) for ids in finder.held(emission.category, emission.name))
    # A C that was typed is not a C that hides a number.
    previous, current = (side.unhidden or side for side in (comparison.previous, comparison.current))
    for source in comparison.current.hidden.intersection(now + before):
        years |= comparison.rows(previous, [source]).is_number[0] != comparison.rows(current, [source]).is_number[0]
    return years


def disclosed_amount(delta: Delta, column: int) -> float:
    """What a sum gains where a number stands in place of C, and loses where C stands in place of a number."""
    if Key.C not in (delta.previous.key[column], delta.current.key[column]):
        return 0.0
    return float(zero_for_nan(delta.current.value)[column] - zero_for_nan(delta.aligned)[column])


def emitting(ids: list[SeriesId], pollutant: str) -> list[SeriesId]:
    return [series_id for series_id in ids if series_id.pollutant == pollutant and series_id.kind == Kind.SOURCE]


def _moves(finder: ChangeFinder, emission: SeriesId) -> list[tuple[RecalculationKind, Floats]]:
    """What each move into or out of a category adds to it, in each shared year."""
    comparison, category, pollutant = finder.comparison, emission.category, emission.pollutant
    transfers = finder.transfers(pollutant)
    moves = [(transfer.kind_for_partner, -transfer.gain) for transfer in transfers.with_partner(category)]
    for transfer in transfers.all:
        if transfer.source.category == category != transfer.partner:
            moves.append((transfer.kind, transfer.gain))
    for (now, source), before in comparison.moves.items():
        past = SeriesId(Kind.SOURCE, before, source, pollutant)
        if category == before:
            moves.append((RecalculationKind.MOVED_AWAY, comparison.loss(past)))
        elif category == now:
            moves.append((RecalculationKind.MOVED_HERE, -comparison.loss(past)))
    return moves


def _rest(finder: ChangeFinder, emission: SeriesId, delta: Delta, explained: Floats) -> Floats:
    """Only an amount that another category gave up need not match to the last digit."""
    rest = zero_for_nan(delta.absolute) - explained
    size = np.maximum(np.abs(zero_for_nan(delta.current.value)), np.abs(zero_for_nan(delta.previous.value)))
    rest[np.abs(rest) <= TOLERANCE * size] = 0.0
    has_received = finder.transfers(emission.pollutant).gain_as_partner(emission.category) != 0
    if has_received.any():
        rest[has_received] = remainder(delta, explained)[has_received]
    return rest


def _add_estimates(finder: ChangeFinder, emission: SeriesId, column: int, amounts: Amounts) -> None:
    """Of the sources that have a number in only one of the two submissions."""
    comparison, pollutant = finder.comparison, emission.pollutant
    now, before = (emitting(ids, pollutant) for ids in finder.held(emission.category, ""))
    came = [source for source in now if comparison.past_of(source) not in comparison.previous.panel]
    went = [past for past in before if not finder.has_moved_away(past)]
    sources = [*now, *went]
    if came and went:
        # A source that was renamed or split up is a revision of the category.
        sources = [source for source in now if source not in came]
    # Between two numbers there is nothing but a revision.
    sources = [source for source in sources if not comparison.has_two_numbers(source, comparison.years[column])]
    transfers = finder.transfers(pollutant)
    has_received = transfers.gain_as_partner(emission.category)[column] != 0
    transferred = {transfer.source for transfer in transfers.all if transfer.gain[column]}
    for source in sources:
        delta = comparison.delta(source)
        if source not in transferred:
            amounts[RecalculationKind.KEY_CHANGED] += disclosed_amount(delta, column)
        has_moved = has_received or source in transferred
        is_own_kind = delta.kinds[column] in (*ESTIMATES, RecalculationKind.REVISED)
        if is_own_kind and not has_moved and not finder.stood_in(source, delta)[column]:
            amounts[RecalculationKind(delta.kinds[column])] += float(delta.absolute[column])
