"""The recalculation of one pollutant across the inventory."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from generator.calc.comparison import Comparison
from generator.calc.delta import RecalculationKind
from generator.calc.input_changes import ChangeFinder
from generator.calc.recalculation_kinds import ESTIMATES, amounts_by_kind
from generator.calc.transfers import MOVES
from generator.facts.compared import Compared, compared
from generator.facts.contents import sector_of
from generator.facts.lists import Room, fits
from generator.model.categories import TOTAL
from generator.model.series import sum_id

# A change is named in the text if it is at least this share of the largest.
_NOTABLE = 0.02
MOST_NAMED = 3
# Another year is named if its change is more than this many times that of the years that are shown.
_UNDERSTATED = 2
# The two sides of a move may differ by this share.
_UNBALANCED = 0.005
_REVISED = {RecalculationKind.REVISED}


class Level(StrEnum):
    TOTAL = "total"
    SECTOR = "sector"
    CATEGORY = "category"


class OtherSources(StrEnum):
    """A sum has a figure for some source in only one of the two submissions."""

    LOST = "lost"
    GAINED = "gained"


@dataclass(frozen=True)
class Row:
    """Of the table for one year."""

    level: Level
    series: Compared
    # The change of a category, by kind.
    amounts: dict[RecalculationKind, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class TotalRecalculation:
    finder: ChangeFinder
    pollutant: str

    @property
    def comparison(self) -> Comparison:
        return self.finder.comparison

    @cached_property
    def total(self) -> Compared | None:
        """None if the two submissions' sums cannot be compared."""
        if self.pollutant in self.comparison.pollutants and self.comparison.total(self.pollutant):
            return compared(self.comparison, sum_id(TOTAL, self.pollutant))
        return None

    @cached_property
    def _categories(self) -> list[Compared]:
        comparison = self.comparison
        nomenclature = comparison.current.nomenclature
        ids = [row for row in comparison.compared_rows(self.pollutant) if nomenclature[row.category].in_total]
        deltas = comparison.deltas(ids)
        return [Compared(comparison, series_id, deltas[row]) for row, series_id in enumerate(ids)]

    @cached_property
    def years(self) -> list[int]:
        """The base year, or the first shared year after it, and the last shared year."""
        shared: set[int] = set()
        for series in [self.total] if self.total else self._categories:
            shared.update(year for year in series.years if _has_two_sides(series, year))
        base_year = self.comparison.current.base_year(self.pollutant)
        span = self.comparison.current.total(self.pollutant).span
        if span:
            base_year = max(base_year, span[0])
        years = sorted(year for year in shared if year >= base_year) or sorted(shared)
        return list(dict.fromkeys(years[:1] + years[-1:]))

    @property
    def telling_years(self) -> list[int]:
        """Those of the two in which the total changed, and then those in which it is known to be the same."""
        if self.total is None:
            return []
        changed, same = [], []
        for year in self.years:
            current = self.total.current[year]
            if year in self.total.changed_years:
                changed.append(year)
            elif self.total.absolute[year].number == 0 and current.number is not None and not current.is_set_aside:
                same.append(year)
        return changed + same

    @property
    def larger_in_another_year(self) -> int | None:
        """The year in which the total changed most in percent, if the two years of the tables understate that."""
        if self.total is None:
            return None
        sizes = {year: round(abs(self.total.relative[year].number or 0.0), 9) for year in self.total.changed_years}
        shown = max((sizes.get(year, 0.0) for year in self.years), default=0.0)
        largest = max(reversed(sizes), key=sizes.__getitem__, default=None)
        if largest is None or sizes[largest] <= _UNDERSTATED * shown:
            return None
        return largest

    def _rows_of_categories(self, year: int) -> list[Row]:
        if year not in self._changed_rows:
            moved_to = {category for category, _ in self.comparison.moves}
            rows = []
            for series in self._categories:
                has_changed = year in series.changed_years or _became_or_was_confidential(series, year)
                if has_changed or (series.id.category in moved_to and year in self.comparison.years):
                    amounts = amounts_by_kind(self.finder, series.id, year)
                    if has_changed or amounts:
                        rows.append(Row(Level.CATEGORY, series, amounts))
            self._changed_rows[year] = rows
        return self._changed_rows[year]

    @cached_property
    def _changed_rows(self) -> dict[int, list[Row]]:
        return {}

    def rows(self, year: int) -> list[Row]:
        """The total, each sector, and under it the categories that changed."""
        nomenclature = self.comparison.current.nomenclature
        changed = {row.series.id: row for row in self._rows_of_categories(year)}
        rows, sector = [], ""
        if self.total:
            rows.append(Row(Level.TOTAL, self.total))
        for series in self._categories:
            category = nomenclature[series.id.category]
            if self.total and not category.is_gnfr and sector != sector_of(nomenclature, category.code):
                sector = sector_of(nomenclature, category.code)
                rows.append(Row(Level.SECTOR, compared(self.comparison, sum_id(sector, self.pollutant))))
            if series.id in changed:
                rows.append(changed[series.id])
            elif category.is_gnfr and year in series.years:
                rows.append(Row(Level.CATEGORY, series))
        return rows

    def of_kind(self, year: int, kind: RecalculationKind) -> list[Row]:
        """Largest first."""
        rows = [row for row in self._rows_of_categories(year) if kind in row.amounts]
        return sorted(rows, key=lambda row: -abs(row.amounts[kind]))

    def amount(self, year: int, kind: RecalculationKind) -> float:
        return sum(row.amounts[kind] for row in self.of_kind(year, kind))

    def largest(self, year: int, most: int = MOST_NAMED) -> list[Row]:
        """Of the revisions. A figure that came, went or moved has no place in a ranking."""
        kind = RecalculationKind.REVISED
        rows = self.of_kind(year, kind)
        return [row for row in rows[:most] if abs(row.amounts[kind]) >= _NOTABLE * abs(rows[0].amounts[kind])]

    def needs_telling(self, year: int, kind: RecalculationKind) -> bool:
        """The table names a move or an estimate, and shows its amount unless the category changed in another way."""
        rows = self.of_kind(year, kind)
        if kind in (*MOVES, *ESTIMATES) and fits(len(rows), Room.SUMMARY):
            return any(len(row.amounts) > 1 for row in rows)
        return bool(rows)

    def is_reallocated(self, row: Row) -> bool:
        return RecalculationKind.MOVED_HERE in row.amounts or RecalculationKind.MOVED_AWAY in row.amounts

    def other_sources(self, year: int, sector: str = TOTAL) -> list[OtherSources]:
        """How the sources of a sum, or of one category, differ between the submissions."""
        nomenclature = self.comparison.current.nomenclature
        found, moved = set(), []
        for row in self._rows_of_categories(year):
            code = row.series.id.category
            if row.amounts.keys() <= _REVISED or sector not in (TOTAL, code, sector_of(nomenclature, code)):
                continue
            for kind, amount in row.amounts.items():
                if kind in MOVES:
                    moved.append(amount)
                elif kind not in (RecalculationKind.REVISED, RecalculationKind.UNDISCLOSED):
                    has_come = kind == RecalculationKind.FIRST_ESTIMATED or (kind not in ESTIMATES and amount > 0)
                    found.add(OtherSources.GAINED if has_come else OtherSources.LOST)
        # Moves within the sum cancel.
        if abs(sum(moved)) > _UNBALANCED * sum(map(abs, moved)):
            found.add(OtherSources.GAINED if sum(moved) > 0 else OtherSources.LOST)
        return [way for way in OtherSources if way in found]

    def is_unproven(self, year: int) -> bool:
        return self.total is not None and year in self.total.unproven_years

    def has_stand_ins(self, year: int) -> bool:
        """Whether a figure that agrees in both submissions may have been revised all the same."""
        everything = [self.total, *self._categories] if self.total else self._categories
        return any(year in series.unproven_years for series in everything)

    def has_unknown_changes(self, year: int) -> bool:
        """Whether a confidential figure might have been revised by more than any other."""
        is_hidden = any(series.absolute[year].key == "C" for series in self._categories)
        return is_hidden or bool(self.of_kind(year, RecalculationKind.UNDISCLOSED))


def _has_two_sides(series: Compared, year: int) -> bool:
    """Whether the year has something to set side by side."""
    previous, current = series.previous[year], series.current[year]
    if previous.is_missing or current.is_missing or (previous.is_unreported and current.is_unreported):
        return False
    return not series.absolute[year].is_missing or year in series.unproven_years


def _became_or_was_confidential(series: Compared, year: int) -> bool:
    return series.absolute[year].key == "C" and series.kind(year) == RecalculationKind.KEY_CHANGED


def folded_totals(rows: Sequence[tuple[TotalRecalculation, int]]) -> list[str]:
    """The pollutants that one line names in place of many rows of zeros. Each comes with the year of its row."""
    unchanged = []
    for one, year in rows:
        is_the_same = one.total and year in one.telling_years and year not in one.total.changed_years
        if is_the_same and not one.other_sources(year):
            unchanged.append(one.pollutant)
    if len(unchanged) == len(rows) or fits(len(unchanged), Room.SUMMARY):
        return []
    return unchanged


def largest_of_totals(recalculations: Sequence[TotalRecalculation]) -> TotalRecalculation | None:
    return next(iter(ranked_totals(recalculations)), None)


def ranked_totals(recalculations: Sequence[TotalRecalculation]) -> list[TotalRecalculation]:
    """Those that changed most in percent, for the last year that both submissions have."""
    comparable = [one for one in recalculations if one.total and one.years]
    year = max((one.years[-1] for one in comparable), default=None)
    sizes = {}
    for one in comparable:
        assert one.total
        percent = one.total.relative[year].number
        if percent and one.years[-1] == year:
            # Rounded, so that noise does not decide between totals that changed alike.
            sizes[one] = round(abs(percent), 9)
    return sorted(sizes, key=sizes.__getitem__, reverse=True)[:MOST_NAMED]
