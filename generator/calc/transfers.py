"""Emissions that moved between categories without a named source: numbers became IE, and another category gained."""

from dataclasses import dataclass

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.delta import Delta, RecalculationKind
from generator.calc.destinations import destinations_of
from generator.calc.precision import SPREADSHEET_ROUNDING, rounding_error
from generator.model.categories import Role
from generator.model.cells import Floats, Mask, zero_for_nan
from generator.model.keys import Key
from generator.model.series import Kind, SeriesId

# Figures that were rounded to three digits on both sides still match within this share of the amount moved.
_MATCH = 0.005


@dataclass(frozen=True, kw_only=True, eq=False)
class Transfer:
    # The source that became IE or stopped being IE, or a sub-category that was taken out of its parent.
    source: SeriesId
    # The category on the other side; empty if neither the notes nor the figures tell.
    partner: str
    # What the source gained in each shared year; negative if it went to the partner.
    gain: Floats


class Transfers:
    """Of one pollutant."""

    def __init__(self, comparison: Comparison, pollutant: str) -> None:
        self._comparison = comparison
        self._pollutant = pollutant
        self.all: list[Transfer] = []
        if comparison.current.by_sector != comparison.previous.by_sector:
            return
        nomenclature = comparison.current.nomenclature
        gains = self._gains()
        if not gains:
            return
        categories = [series.id for series in comparison.current.of_kind(Kind.CATEGORY)]
        self._rows = [
            row
            for row in categories
            if row.pollutant == pollutant and nomenclature[row.category].role != Role.STATEMENT
        ]
        self._deltas = comparison.deltas(self._rows)
        partners = {
            source: self._declared(source, gain) or self._matching([source], gain) for source, gain in gains.items()
        }
        self._match_jointly(gains, partners)
        self.all = [Transfer(source=source, partner=partners[source], gain=gain) for source, gain in gains.items()]

    def gain_as_partner(self, category: str) -> Floats:
        gain = np.zeros(len(self._comparison.years))
        for transfer in self.all:
            if transfer.partner == category != transfer.source.category:
                gain -= transfer.gain
        return gain

    def _gains(self) -> dict[SeriesId, Floats]:
        comparison = self._comparison
        ids = [
            series.id for series in comparison.current.of_kind(Kind.SOURCE) if series.id.pollutant == self._pollutant
        ]
        had_ie = comparison.rows(comparison.previous, ids).key == Key.IE
        has_ie = comparison.rows(comparison.current, ids).key == Key.IE
        gains = {}
        for source, switched in zip(ids, np.any(had_ie != has_ie, axis=1).tolist(), strict=True):
            if not (switched or self._new_subcategory_of(source)):
                continue
            delta = comparison.delta(source)
            moved = delta.where(RecalculationKind.MOVED_HERE) | delta.where(RecalculationKind.MOVED_AWAY)
            if self._new_subcategory_of(source):
                moved = delta.changed & self._was_reduced(source)
            if moved.any():
                gains[source] = np.where(moved, delta.absolute, 0.0)
        return gains

    def _new_subcategory_of(self, source: SeriesId) -> str:
        """The category above it, if it is new and that one is given as a whole."""
        comparison = self._comparison
        category = comparison.current.nomenclature[source.category]
        if not category.is_national or comparison.past_of(source) in comparison.previous.panel:
            return ""
        if SeriesId(Kind.SOURCE, category.parent, "", self._pollutant) in comparison.current.overlaps.reduced:
            return category.parent
        return ""

    def _was_reduced(self, source: SeriesId) -> Mask:
        current = self._comparison.current
        whole = SeriesId(Kind.SOURCE, self._new_subcategory_of(source), "", self._pollutant)
        return current.overlaps.reduced[whole][np.searchsorted(current.years, self._comparison.years)]

    def _declared(self, source: SeriesId, gain: Floats) -> str:
        """By the notes of the submission in which it is IE."""
        if self._new_subcategory_of(source):
            return self._matching([source], gain, among=self._new_subcategory_of(source))
        side = self._comparison.current if gain.sum() < 0 else self._comparison.previous
        named = destinations_of(side.submission, source, side.part_of.get(source.source_key, ""))
        if len(named) == 1 and any(row.category == named[0] for row in self._rows):
            return named[0]
        return ""

    def _matching(self, sources: list[SeriesId], gain: Floats, among: str = "") -> str:
        """The one category that lost as much, in at least half of the years: in others it may also be revised."""
        matches = (_cancels(self._deltas, gain) & (gain != 0)).sum(axis=1)
        own = {source.category for source in sources}
        for position, row in enumerate(self._rows):
            if row.category in own or among not in ("", row.category):
                matches[position] = 0
        best = int(matches.max(initial=0))
        if 2 * best < np.count_nonzero(gain) or np.count_nonzero(matches == best) != 1:
            return ""
        return self._rows[int(matches.argmax())].category

    def _match_jointly(self, gains: dict[SeriesId, Floats], partners: dict[SeriesId, str]) -> None:
        """Several categories may have been merged into one, or split off from one."""
        for sign in (-1, 1):
            unmatched = [source for source, gain in gains.items() if not partners[source] and gain.sum() * sign > 0]
            if len(unmatched) > 1:
                partner = self._matching(unmatched, np.sum([gains[source] for source in unmatched], axis=0))
                partners.update(dict.fromkeys(unmatched, partner))


def remainder(delta: Delta, moved: Floats) -> Floats:
    """What is left of a change once the amount that moved in is taken off."""
    if not moved.any():
        return zero_for_nan(delta.absolute)
    return np.where(_cancels(delta, -moved) & (moved != 0), 0.0, zero_for_nan(delta.absolute) - moved)


def _cancels(delta: Delta, gain: Floats) -> Mask:
    size = np.abs(gain)
    rounding = rounding_error(delta.current.value) + rounding_error(delta.previous.value)
    # Rounding of a much larger figure must not let a tiny amount match a change of nothing.
    allowed = np.minimum(np.maximum(rounding + SPREADSHEET_ROUNDING * size, _MATCH * size), size / 2)
    cancels: Mask = np.abs(zero_for_nan(delta.absolute) + gain) <= allowed
    return cancels
