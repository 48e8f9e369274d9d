"""Two submissions side by side: what they share, which sources moved, and the change in any series."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.calc.results import Results
from generator.model.categories import TOTAL, Role
from generator.model.cells import Cells, Floats, Mask, differs, zero_for_nan
from generator.model.series import Kind, SeriesId, emission_id, sum_id
from generator.model.units import unit_ratio

SourceKey = tuple[str, str]
_OF_A_SOURCE = ("activity", "factor", "reported", "source")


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

    def __getitem__(self, row: int) -> "Delta":
        return Delta(self.previous[row], self.current[row], self.compared[row], self.absolute[row], self.relative[row])


def delta_of(previous: Cells, current: Cells, compared: Mask) -> Delta:
    before, after = zero_for_nan(previous.value), zero_for_nan(current.value)
    absolute = np.where(differs(before, after), after - before, 0.0)
    absolute[~(compared & (previous.is_number | current.is_number))] = np.nan
    with np.errstate(all="ignore"):
        relative = np.where(previous.is_number & current.is_number & (before != 0), absolute / before * 100, np.nan)
    return Delta(previous, current, compared, absolute, relative + 0.0)


def sources_of(results: Results) -> dict[SourceKey, str]:
    """Each named source that is not imported activity, with the category that it declares to have come from."""
    found: dict[SourceKey, str] = {}
    for series in (*results.of_kind(Kind.ACTIVITY), *results.of_kind(Kind.REPORTED)):
        if series.id.source and not series.imported:
            found[series.id.source_key] = found.get(series.id.source_key) or series.moved_from
    return found


def find_moves(current: Results, previous: Results) -> dict[SourceKey, str]:
    """The earlier category of each source that moved: as declared, or because its name left one and entered one."""
    now, before = sources_of(current), sources_of(previous)
    left: dict[str, list[str]] = {}
    entered: dict[str, list[str]] = {}
    for category, source in before.keys() - now.keys():
        left.setdefault(source, []).append(category)
    for category, source in now.keys() - before.keys():
        entered.setdefault(source, []).append(category)
    moves = {}
    for source, categories in entered.items():
        for category in categories:
            declared, origins = now[category, source], left.get(source, [])
            if declared in origins or (not declared and len(categories) == len(origins) == 1):
                moves[category, source] = declared or origins[0]
    return dict(sorted(moves.items()))


class Comparison:
    def __init__(self, current: Results, previous: Results) -> None:
        self.current, self.previous = current, previous
        self.years = tuple(year for year in current.data_years if year in previous.data_years)
        self.pollutants = [code for code in current.pollutants if code in previous.pollutants]
        self.by_sector = current.by_sector or previous.by_sector
        self._now, self._before = (np.searchsorted(side.years, self.years) for side in (current, previous))
        self._pollutant_years: dict[str, Mask] = {}

    @cached_property
    def moves(self) -> dict[SourceKey, str]:
        return find_moves(self.current, self.previous)

    @cached_property
    def _earlier_home_of_part(self) -> dict[str, str]:
        return {part: category for (category, _), part in self.previous.part_of.items()}

    def same_coverage(self, pollutant: str) -> bool:
        """Sums can be compared unless one is a national total and the other is not."""
        return (pollutant in self.current.national) == (pollutant in self.previous.national)

    def past_of(self, series_id: SeriesId) -> SeriesId:
        """The same series in the previous submission, wherever it was then."""
        if series_id.kind in _OF_A_SOURCE:
            origin = self.moves.get(series_id.source_key)
            return series_id._replace(category=origin) if origin else series_id
        if series_id.kind in (Kind.PART, Kind.ACTIVITY_SUM):
            return series_id._replace(category=self._earlier_home_of_part.get(series_id.name, series_id.category))
        return series_id

    def delta(self, series_id: SeriesId) -> Delta:
        return self.deltas([series_id])[0]

    def deltas(self, ids: Sequence[SeriesId], pasts: Sequence[SeriesId] | None = None) -> Delta:
        """A row for each series. An emission or activity that only one submission has counts as zero in the other."""
        pasts = [self.past_of(series_id) for series_id in ids] if pasts is None else pasts
        current, previous = self.current.panel.rows(ids)[:, self._now], self.previous.panel.rows(pasts)[:, self._before]
        compared = previous.is_given & current.is_given
        for row, (series_id, past) in enumerate(zip(ids, pasts, strict=True)):
            now, before = self.current.panel.get(series_id), self.previous.panel.get(past)
            if now and before and now.unit != before.unit:
                ratio = unit_ratio(before.unit, now.unit)
                previous[row] = previous[row].scaled(ratio) if ratio else Cells.missing(1)
                compared[row] &= ratio is not None
            elif not (now and before) and series_id.kind not in (Kind.FACTOR, Kind.PARAMETER):
                compared[row] = (previous[row].is_given | current[row].is_given) & self.shared(series_id.pollutant)
        return delta_of(previous, current, compared)

    def shared(self, pollutant: str) -> Mask:
        """Which of the shared years both submissions have for a pollutant."""
        if pollutant not in self._pollutant_years:
            mask = np.ones(len(self.years), np.bool_)
            for results, columns in ((self.current, self._now), (self.previous, self._before)) if pollutant else ():
                rows = [series for series in results.of_kind(Kind.CATEGORY) if series.id.pollutant == pollutant]
                mask &= np.any(results.cells_of(rows).is_given, axis=0)[columns]
            self._pollutant_years[pollutant] = mask
        return self._pollutant_years[pollutant]

    def compared_rows(self, pollutant: str) -> list[SeriesId]:
        """Categories, or GNFR sectors where one submission knows no more, in the order of the report."""
        nomenclature = self.current.nomenclature
        if self.by_sector:
            rows = [sum_id(c.code, pollutant) for c in nomenclature if c.is_gnfr]
        else:
            rows = [emission_id(c.code, pollutant) for c in nomenclature if c.role != Role.STATEMENT]
        needed = any if self.same_coverage(pollutant) else all
        if self.by_sector and needed is all:
            return []
        return [row for row in rows if needed((row in self.current.panel, row in self.previous.panel))]

    def total(self, pollutant: str) -> Delta | None:
        """None unless both submissions have a sum of the same kind."""
        total = sum_id(TOTAL, pollutant)
        in_both = total in self.current.panel and total in self.previous.panel
        return self.delta(total) if in_both and self.same_coverage(pollutant) else None
