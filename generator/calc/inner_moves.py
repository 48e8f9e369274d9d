"""Figures that moved between the sources of one category: one became IE, and another gained as much."""

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.transfers import MOVES, remainder
from generator.model.cells import Floats, Mask, zero_for_nan
from generator.model.keys import Key
from generator.model.series import Kind, SeriesId


class InnerMoves:
    """Of emissions and of activity."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._with_ie: dict[tuple[Kind, str], list[SeriesId]] = {}

    def gain_of(self, host: SeriesId) -> Floats:
        """Its change, in the years in which that is just what the other sources gave up or took back."""
        comparison = self._comparison
        guests = [guest for guest in self._ever_ie(host.kind, host.category) if self._fits_into(guest, host)]
        if not guests:
            return np.zeros(len(comparison.years))
        deltas = comparison.deltas(guests)
        given_up = -np.where(np.isin(deltas.kinds, MOVES), deltas.absolute, 0.0).sum(axis=0)
        delta = comparison.delta(host)
        is_all = (given_up != 0) & (remainder(delta, given_up) == 0)
        return np.where(is_all, zero_for_nan(delta.absolute), 0.0)

    def may_host(self, source: SeriesId) -> bool:
        """A quick test, which fails in any category without an IE."""
        return bool(self._ever_ie(source.kind, source.category))

    def carried_by(self, source: SeriesId) -> Mask:
        """The years in which its emission changed only because it took in another source, or gave one up."""
        if not self.may_host(source):
            return np.zeros(len(self._comparison.years), np.bool_)
        comparison, factor = self._comparison, source.as_kind(Kind.FACTOR)
        years = self.gain_of(source) != 0
        if factor in comparison.current.panel:
            years |= (self.gain_of(source.activity) != 0) & ~comparison.delta(factor).revised
        carried: Mask = years & comparison.delta(source).revised
        return carried

    def hosted_years(self, guest: SeriesId) -> Mask:
        """Those in which another source of its category changed by just what moved."""
        years = np.zeros(len(self._comparison.years), np.bool_)
        for series in self._comparison.current.of_kind(guest.kind, guest.category):
            if series.id.pollutant == guest.pollutant and series.id != guest:
                years |= self.carried_by(series.id)
        return years

    def _fits_into(self, guest: SeriesId, host: SeriesId) -> bool:
        panel = self._comparison.current.panel
        if guest == host or guest.pollutant != host.pollutant or host not in panel:
            return False
        return panel[guest].unit == panel[host].unit

    def _ever_ie(self, kind: Kind, category: str) -> list[SeriesId]:
        if (kind, category) not in self._with_ie:
            comparison = self._comparison
            ids = [series.id for series in comparison.current.of_kind(kind, category)]
            had_ie = comparison.rows(comparison.previous, ids).key == Key.IE
            has_ie = comparison.rows(comparison.current, ids).key == Key.IE
            rows = np.flatnonzero(np.any(had_ie | has_ie, axis=1)).tolist()
            self._with_ie[kind, category] = [ids[row] for row in rows]
        return self._with_ie[kind, category]
