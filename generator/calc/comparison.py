"""Two submissions side by side: what they share, and the change in any series."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.calc.moves import find_moves
from generator.calc.results import Results
from generator.model.categories import TOTAL, Role
from generator.model.cells import Cells, Floats, Mask, differs, zero_for_nan
from generator.model.series import Kind, SeriesId, SourceKey, emission_id, sum_id
from generator.model.units import unit_ratio

_OF_A_SOURCE = (Kind.ACTIVITY, Kind.FACTOR, Kind.REPORTED, Kind.SOURCE)


@dataclass(frozen=True)
class Delta:
    """Over the shared years. `absolute` is missing where there is nothing to compare; `relative` is in percent."""

    previous: Cells
    current: Cells
    compared: Mask
    absolute: Floats
    relative: Floats

    @property
    def changed(self) -> Mask:
        """A number changed, or became a key, or the reverse."""
        changed: Mask = np.abs(self.absolute) > 0
        return changed

    @property
    def rekeyed(self) -> Mask:
        rekeyed: Mask = (self.previous.key != self.current.key) & self.previous.is_given & self.current.is_given
        return rekeyed & ~self.changed

    @property
    def relative_size(self) -> Floats:
        """Of all the changes of each series together, against the larger of its two versions."""
        change = self._size_of(self.absolute)
        larger = np.maximum(self._size_of(self.previous.value), self._size_of(self.current.value))
        # Rounded, so that noise does not decide between series that changed alike.
        return np.asarray(np.round(change / np.maximum(larger, np.finfo(float).tiny), 9))

    def _size_of(self, values: Floats) -> Floats:
        return np.asarray(np.abs(zero_for_nan(values) * self.compared).sum(axis=-1))

    def __getitem__(self, row: int) -> "Delta":
        return Delta(self.previous[row], self.current[row], self.compared[row], self.absolute[row], self.relative[row])


def delta_of(previous: Cells, current: Cells, compared: Mask) -> Delta:
    before, after = zero_for_nan(previous.value), zero_for_nan(current.value)
    absolute = np.where(differs(before, after), after - before, 0.0)
    absolute[~(compared & (previous.is_number | current.is_number))] = np.nan
    with np.errstate(all="ignore"):
        relative = np.where(previous.is_number & current.is_number & (before != 0), absolute / before * 100, np.nan)
    return Delta(previous, current, compared, absolute, relative + 0.0)


class Comparison:
    def __init__(self, current: Results, previous: Results) -> None:
        self.current = current
        self.previous = previous
        self.years = tuple(year for year in current.data_years if year in previous.data_years)
        self.pollutants = [code for code in current.pollutants if code in previous.pollutants]
        self.by_sector = current.by_sector or previous.by_sector
        self._pollutant_years: dict[str, Mask] = {}

    @cached_property
    def moves(self) -> dict[SourceKey, str]:
        return find_moves(self.current, self.previous)

    @cached_property
    def _earlier_home_of_part(self) -> dict[str, str]:
        return {part: category for (category, _), part in self.previous.part_of.items()}

    def years_where(self, mask: Mask) -> list[int]:
        return [self.years[column] for column in np.flatnonzero(mask).tolist()]

    def rows(self, side: Results, ids: Sequence[SeriesId]) -> Cells:
        """The cells of one of the two submissions in the shared years."""
        return side.panel.rows(ids)[:, np.searchsorted(side.years, self.years)]

    def same_coverage(self, pollutant: str) -> bool:
        """Sums can be compared unless one is a national total and the other is not."""
        return (pollutant in self.current.national) == (pollutant in self.previous.national)

    def past_of(self, series_id: SeriesId) -> SeriesId:
        """The same series in the previous submission, wherever it was then."""
        origin = None
        if series_id.kind in _OF_A_SOURCE:
            origin = self.moves.get(series_id.source_key)
        elif series_id.kind in (Kind.PART, Kind.ACTIVITY_SUM):
            origin = self._earlier_home_of_part.get(series_id.name)
        if origin is None:
            return series_id
        return series_id._replace(category=origin)

    def delta(self, series_id: SeriesId) -> Delta:
        return self.deltas([series_id])[0]

    def deltas(self, ids: Sequence[SeriesId]) -> Delta:
        """A row for each series. An emission or activity that only one submission has counts as zero in the other."""
        pasts = [self.past_of(series_id) for series_id in ids]
        current, previous = self.rows(self.current, ids), self.rows(self.previous, pasts)
        compared = previous.is_given & current.is_given
        for row, (series_id, past) in enumerate(zip(ids, pasts, strict=True)):
            now, before = self.current.panel.get(series_id), self.previous.panel.get(past)
            if now and before:
                if now.unit == before.unit:
                    continue
                ratio = unit_ratio(before.unit, now.unit)
                if ratio:
                    previous[row] = previous[row].scaled(ratio)
                else:
                    previous[row], compared[row] = Cells.missing(1), False
            elif series_id.kind not in (Kind.FACTOR, Kind.PARAMETER):
                compared[row] = (previous[row].is_given | current[row].is_given) & self.shared(series_id.pollutant)
        return delta_of(previous, current, compared)

    def loss(self, past: SeriesId) -> Floats:
        """The change that a source of the previous submission makes by being gone."""
        values = zero_for_nan(self.rows(self.previous, [past]).value[0])
        return np.where(self.shared(past.pollutant), -values, 0.0)

    def shared(self, pollutant: str) -> Mask:
        """Which of the shared years both submissions have for a pollutant."""
        if not pollutant:
            return np.ones(len(self.years), np.bool_)
        if pollutant not in self._pollutant_years:
            now, before = self._years_with(self.current, pollutant), self._years_with(self.previous, pollutant)
            self._pollutant_years[pollutant] = now & before
        return self._pollutant_years[pollutant]

    def _years_with(self, side: Results, pollutant: str) -> Mask:
        ids = [series.id for series in side.of_kind(Kind.CATEGORY) if series.id.pollutant == pollutant]
        return np.asarray(np.any(self.rows(side, ids).is_given, axis=0))

    def compared_rows(self, pollutant: str) -> list[SeriesId]:
        """Categories, or GNFR sectors where one submission knows no more, in the order of the report."""
        now, before = self.current.panel, self.previous.panel
        if self.by_sector:
            rows = [sum_id(c.code, pollutant) for c in self.current.nomenclature if c.is_gnfr]
        else:
            rows = [emission_id(c.code, pollutant) for c in self.current.nomenclature if c.role != Role.STATEMENT]
        if self.same_coverage(pollutant):
            return [row for row in rows if row in now or row in before]
        if self.by_sector:
            return []
        return [row for row in rows if row in now and row in before]

    def total(self, pollutant: str) -> Delta | None:
        """None unless both submissions have a sum of the same kind."""
        total = sum_id(TOTAL, pollutant)
        if total in self.current.panel and total in self.previous.panel and self.same_coverage(pollutant):
            return self.delta(total)
        return None
