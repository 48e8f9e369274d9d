"""Two submissions side by side: what they share, and the change in any series."""

from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache

import numpy as np

from generator.calc.alignment import aligned, new_parts
from generator.calc.delta import Delta, RecalculationKind, delta_of
from generator.calc.measures import measures_another_thing
from generator.calc.moves import find_moves
from generator.calc.results import Results, calculate
from generator.model.categories import TOTAL, Role
from generator.model.cells import Cells, Floats, Indices, Mask, scale, zero_for_nan
from generator.model.keys import Key
from generator.model.series import Kind, SeriesId, emission_id, sum_id
from generator.model.units import unit_ratio

_OF_A_SOURCE = (Kind.ACTIVITY, Kind.FACTOR, Kind.REPORTED, Kind.SOURCE)
_NO_AMOUNTS = (Kind.FACTOR, Kind.PARAMETER)


@lru_cache(maxsize=16)
def _columns(axis: tuple[int, ...], years: tuple[int, ...]) -> Indices:
    return np.searchsorted(axis, years)


class Comparison:
    """The numbers of the `hidden` series are gone from both sides. The `withheld` read C only where compared."""

    def __init__(
        self,
        current: Results,
        previous: Results,
        hidden: Collection[SeriesId] = (),
        withheld: Collection[SeriesId] = (),
    ) -> None:
        self.withheld = frozenset(withheld)
        # A part is compared with the past of the sources that it has now.
        self.former_parts = previous.part_of
        self.new_parts = new_parts(previous, current)
        if self.new_parts:
            previous = calculate(previous.submission, check_ranges=False, in_parts=self.new_parts)
        self.current = current.hiding(hidden)
        self.previous = previous.hiding(hidden)
        self.years = tuple(year for year in current.data_years if year in previous.data_years)
        self.pollutants = [code for code in current.pollutants if code in previous.pollutants]
        self.by_sector = current.by_sector or previous.by_sector
        self.total_only = current.total_only | previous.total_only
        self.moves = find_moves(current, previous)
        # What differences are taken from: the previous submission, but for rounding.
        self.aligned = self.previous
        recalculated = aligned(previous, current, self.past_of)
        if recalculated is not previous:
            self.aligned = recalculated.hiding(hidden)
        self._deltas: dict[SeriesId, Delta] = {}

    @cached_property
    def _earlier_home_of_part(self) -> dict[str, str]:
        return {part: category for (category, _), part in self.previous.part_of.items()}

    @cached_property
    def in_other_measures(self) -> frozenset[SeriesId]:
        """Activity and parameters that now count another thing, with the sums and the factors of that activity."""
        found = set()
        for series in self.current.of_kind(Kind.ACTIVITY) + self.current.of_kind(Kind.PARAMETER):
            earlier = self.previous.panel.get(self.past_of(series.id))
            if earlier is None or earlier.unit == series.unit:
                continue
            before, after = self.rows(self.previous, [earlier.id]), self.rows(self.current, [series.id])
            if measures_another_thing(earlier, series, before.value[0], after.value[0]):
                found.add(series.id)
        if not found:
            return frozenset()
        factors = [factor.id for factor in self.current.of_kind(Kind.FACTOR) if factor.id.activity in found]
        sums = [total.id for total in self.current.of_kind(Kind.ACTIVITY_SUM)]
        mixed = [total for total in sums if not found.isdisjoint(self.current.members.get(total, ()))]
        return frozenset([*found, *factors, *mixed])

    @cached_property
    def previous_in_print(self) -> Results:
        """For a page that shows a figure of the previous submission other than through a delta."""
        if not self.withheld:
            return self.previous
        return (self.previous.unhidden or self.previous).hiding(self.previous.hidden | self.withheld)

    def years_where(self, mask: Mask) -> list[int]:
        return [self.years[column] for column in np.flatnonzero(mask).tolist()]

    def rows(self, side: Results, ids: Sequence[SeriesId]) -> Cells:
        """The cells of one of the two submissions in the shared years."""
        cells = side.panel.rows(ids).take(_columns(side.years, self.years), axis=1)
        if self.withheld:
            is_withheld = (
                np.array([series_id in self.withheld for series_id in ids], np.bool_)[:, None] & cells.is_number
            )
            key = np.where(is_withheld, np.uint8(Key.C), cells.key)
            cells = Cells(np.where(is_withheld, np.nan, cells.value), key, cells.marks)
        return cells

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
        if series_id not in self._deltas:
            self._deltas[series_id] = self.deltas([series_id])[0]
        return self._deltas[series_id]

    def deltas(self, ids: Sequence[SeriesId]) -> Delta:
        """A row for each series. A factor or a parameter is compared only where both submissions give it."""
        pasts = [self.past_of(series_id) for series_id in ids]
        current, previous = self.rows(self.current, ids), self.rows(self.previous, pasts)
        before = previous.value.copy()
        if self.aligned is not self.previous:
            before = self.rows(self.aligned, pasts).value
        compared = previous.is_given | current.is_given
        in_both = previous.is_given & current.is_given
        held_once = []
        for row, (series_id, past) in enumerate(zip(ids, pasts, strict=True)):
            if series_id.kind in _NO_AMOUNTS:
                compared[row] = in_both[row]
            elif series_id.pollutant and series_id.pollutant not in self.pollutants:
                compared[row] = False
            now, earlier = self.current.panel.get(series_id), self.previous.panel.get(past)
            if not (now and earlier):
                if self._is_not_held(series_id, self.previous if now else self.current):
                    held_once.append(row)
            elif now.unit != earlier.unit or series_id in self.in_other_measures:
                ratio = unit_ratio(earlier.unit, now.unit)
                if ratio and series_id not in self.in_other_measures:
                    previous[row], before[row] = previous[row].scaled(ratio), scale(before[row], ratio)
                else:
                    previous[row], before[row], compared[row] = Cells.missing(1), np.nan, False
        delta = delta_of(previous, current, compared, before)
        for row in held_once:
            delta.kinds[row, delta.changed[row]] = RecalculationKind.HELD_ONCE
        return delta

    def _is_not_held(self, series_id: SeriesId, side: Results) -> bool:
        """Whether a submission is partial and has nothing at all of the category."""
        is_a_total = series_id.kind in (Kind.CATEGORY, Kind.SUM)
        return is_a_total and not side.national and not side.panel.of_category(series_id.category)

    def has_two_numbers(self, series_id: SeriesId, year: int) -> bool:
        """Whether both submissions give it a number other than zero. Much quicker than its delta."""
        for side, wanted in ((self.current, series_id), (self.previous, self.past_of(series_id))):
            row = side.panel.position.get(wanted)
            if row is None or not abs(side.panel.cells.value.item(row, side.years.index(year))) > 0:
                return False
        return True

    def loss(self, past: SeriesId) -> Floats:
        """The change that a source of the previous submission makes by being gone."""
        return -zero_for_nan(self.rows(self.aligned, [past]).value[0])

    def shares_a_year(self, pollutant: str) -> bool:
        """Whether both submissions have a number or a key for it in some year."""
        return bool((self._years_with(self.current, pollutant) & self._years_with(self.previous, pollutant)).any())

    def _years_with(self, side: Results, pollutant: str) -> Mask:
        ids = [series.id for series in side.of_kind(Kind.CATEGORY) if series.id.pollutant == pollutant]
        return np.asarray(np.any(self.rows(side, ids).is_given, axis=0))

    def compared_rows(self, pollutant: str) -> list[SeriesId]:
        """Categories, or GNFR sectors where one submission knows no more, in the order of the report."""
        if pollutant in self.total_only:
            return []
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
