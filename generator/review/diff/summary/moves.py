"""Amounts that left one category and came to another."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from generator.calc.delta import Delta, RecalculationKind
from generator.calc.precision import SPREADSHEET_ROUNDING
from generator.model.cells import Floats, zero_for_nan
from generator.model.series import Kind, SeriesId
from generator.review.diff.summary.pair import Pair

# Two amounts that agree to this share are one.
_MATCH = 1e-3
# In a single year, two changes can cancel by chance.
_FEWEST_MATCHING_YEARS = 2


class Move(NamedTuple):
    """An end that is not known is empty."""

    origin: str
    destination: str
    # Its name as typed; empty for a category's figure as a whole.
    source: str = ""
    # Whether the destination was IE before, so that the origin keeps its own.
    is_split_off: bool = False
    # Whether only the figures suggest it.
    is_inferred: bool = False


def declared_moves(pair: Pair, pollutant: str) -> Iterator[tuple[Move, Floats]]:
    """Those that a source's name or the key IE shows, with the amount in each year."""
    if not pair.has_same_detail or pollutant in pair.comparison.total_only:
        return
    for (category, source), origin in pair.comparison.moves.items():
        past = SeriesId(Kind.SOURCE, origin, source, pollutant)
        amounts = -pair.comparison.loss(past)
        if amounts.any():
            yield Move(origin, category, pair.source_name(past)), amounts
    transfers = pair.finder.transfers(pollutant)
    for transfer in transfers.all:
        own, name = transfer.source.category, pair.source_name(transfer.source) if transfer.source.source else ""
        # The notes may name a destination whose figure shows nothing of it.
        arrived = transfer.gain if transfer.partner == own else np.zeros(len(transfer.gain))
        for received in transfers.with_partner(transfer.partner) if transfer.partner else ():
            if (received.source, received.kind) == (transfer.source, transfer.kind):
                arrived = received.gain
        for partner, gain in ((transfer.partner, arrived), ("", transfer.gain - arrived)):
            if not gain.any():
                continue
            if transfer.kind == RecalculationKind.MOVED_HERE:
                yield Move(partner, own, name, is_split_off=True), gain
            else:
                yield Move(own, partner, name), -gain


def matching_moves(
    pair: Pair, rests: Mapping[SeriesId, Floats], deltas: Mapping[SeriesId, Delta]
) -> list[tuple[Move, Floats]]:
    """Where one row lost in every year just what one other gained."""
    rows = [row for row, rest in rests.items() if np.count_nonzero(rest) >= _FEWEST_MATCHING_YEARS]
    gainers = [row for row in rows if (rests[row] >= 0).all()]
    if not gainers:
        return []
    gains = np.array([rests[row] for row in gainers])
    sizes = np.abs(zero_for_nan(np.array([deltas[row].current.value for row in gainers])))
    found = []
    for loser in rows:
        loss = -rests[loser]
        if (loss < 0).any():
            continue
        rounding = SPREADSHEET_ROUNDING * (sizes + np.abs(zero_for_nan(deltas[loser].previous.value)))
        allowed = np.minimum(_MATCH * loss + rounding, loss / 10)
        matches = np.flatnonzero((np.abs(gains - loss) <= allowed).all(axis=1)).tolist()
        # A row of fuel used changes along with its twin, and takes no part.
        partners = [gainers[at] for at in matches if pair.counts(gainers[at].category) == pair.counts(loser.category)]
        if len(partners) == 1:
            found.append((Move(loser.category, partners[0].category, is_inferred=True), loss))
    destinations = [move.destination for move, _ in found]
    return [(move, loss) for move, loss in found if destinations.count(move.destination) == 1]
