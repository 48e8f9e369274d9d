"""The two sides of a diff as the public may see them, and what all parts of a summary ask about them."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from generator.calc.comparability import is_reported_number
from generator.calc.comparison import Comparison
from generator.calc.delta import Delta
from generator.calc.edition import Edition
from generator.calc.input_changes import ChangeFinder
from generator.calc.results import Results, calculate
from generator.facts.fuel_used import sold_category
from generator.model.categories import TOTAL, Nomenclature, Role
from generator.model.cells import Floats
from generator.model.keys import Mark
from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.series import Kind, Series, SeriesId, emission_id, sum_id
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.subjects import category_of_page
from generator.review.diff.summary import words

INPUTS = (Kind.ACTIVITY, Kind.FACTOR, Kind.PARAMETER, Kind.REPORTED)
_NAME_LENGTH = 28
_EMPTY_NAMES = ("Mobile", "Stationary", "Other")


class Pair:
    """Every figure of a summary comes from `before` and `after`, in which what either side hides reads C.

    So no effect and no rank can tell more than the pages do. `category` narrows the summary to that branch.
    """

    def __init__(self, old: Edition, new: Edition, paths: Collection[str], category: str = "") -> None:
        self.old, self.new, self.category = old, new, category
        self.hidden = frozenset({*old.concealment.ids, *new.concealment.ids})
        self.comparison = self._compared()
        self.before, self.after = self.comparison.previous, self.comparison.current
        self.nomenclature = self.after.nomenclature
        self.finder = ChangeFinder(self.comparison)
        self._paths = paths
        self._totals: dict[str, dict[int, float]] = {}
        self._old_totals: dict[str, dict[int, float]] = {}

    def _compared(self) -> Comparison:
        old, new = self.old, self.new
        is_the_same_pair = new.full_previous is old.full and self.hidden == frozenset(new.concealment.ids)
        # One that withholds sums would lose the news that they changed.
        if is_the_same_pair and new.comparison and not new.comparison.withheld:
            return new.comparison
        if old.settings.subcategories.keys() == new.settings.subcategories.keys():
            return Comparison(new.full, old.full, self.hidden)
        own = {}
        for category in (*old.nomenclature, *new.nomenclature):
            if category.is_national:
                own[category.code] = category
        both = Nomenclature({category.label: category.name for category in own.values()})
        previous, current = (
            calculate(replace(side.full.submission, nomenclature=both), check_ranges=False) for side in (old, new)
        )
        return Comparison(current, previous, self.hidden)

    # What is compared

    @cached_property
    def has_same_detail(self) -> bool:
        return self.before.by_sector == self.after.by_sector

    def rows(self, pollutant: str) -> list[SeriesId]:
        """The finest that both sides know: categories, GNFR sectors, or the total alone."""
        if pollutant in self.comparison.total_only:
            return [sum_id(TOTAL, pollutant)] if self.comparison.same_coverage(pollutant) else []
        return self.comparison.compared_rows(pollutant)

    def row_of(self, category: str, pollutant: str) -> SeriesId:
        found = self.nomenclature[category]
        sector = category if found.is_gnfr else found.gnfr
        if self.comparison.by_sector and sector:
            return sum_id(sector, pollutant)
        return emission_id(category, pollutant)

    @cached_property
    def sources(self) -> list[SeriesId]:
        """The emissions of single sources on either side. One that moved has its new category."""
        if not self.has_same_detail:
            return []
        now = [series.id for series in self.after.of_kind(Kind.SOURCE)]
        pasts = {self.comparison.past_of(source) for source in now}
        gone = [series.id for series in self.before.of_kind(Kind.SOURCE) if series.id not in pasts]
        moved_away = {(origin, source) for (_, source), origin in self.comparison.moves.items()}
        found = []
        for source in (*now, *gone):
            if source.source_key not in moved_away and self.nomenclature[source.category].role != Role.STATEMENT:
                found.append(source)
        return found

    @cached_property
    def source_deltas(self) -> Delta:
        return self.comparison.deltas(self.sources)

    @cached_property
    def inputs(self) -> list[tuple[Series, Series]]:
        """Those that both sides have, as they were and as they are."""
        found = []
        for kind in INPUTS:
            for now in self.after.of_kind(kind):
                if earlier := self.before.panel.get(self.comparison.past_of(now.id)):
                    found.append((earlier, now))
        return found

    @cached_property
    def last_shared_year(self) -> int | None:
        return max(self.comparison.years, default=None)

    def series(self, series_id: SeriesId) -> Series | None:
        return self.after.panel.get(series_id) or self.before.panel.get(series_id)

    def hides_a_category(self, pollutant: str) -> bool:
        return any(one.kind in (Kind.CATEGORY, Kind.SUM) and one.pollutant == pollutant for one in self.hidden)

    def wants(self, *categories: str) -> bool:
        if self.category in ("", TOTAL):
            return True
        for code in filter(None, categories):
            if self.category in (code, self.nomenclature[code].gnfr, *self.nomenclature.ancestors(code)):
                return True
        return False

    # Weights

    def counts(self, category: str) -> bool:
        """Memo items and fuel used have no effect on the total."""
        return self.nomenclature[category].role not in (Role.MEMO, Role.GNFR_MEMO, Role.FUEL_USED)

    def totals(self, pollutant: str, years: Iterable[int]) -> Floats:
        """The larger of the two sides' totals. NaN where both are hidden, short or unknown."""
        if pollutant not in self._totals:
            before, after = _whole_totals(self.before, pollutant), _whole_totals(self.after, pollutant)
            self._totals[pollutant] = {
                year: max(before.get(year, 0.0), after.get(year, 0.0)) for year in (*before, *after)
            }
        return np.array([self._totals[pollutant].get(year, np.nan) for year in years], float)

    def old_totals(self, pollutant: str, years: Iterable[int]) -> Floats:
        """What a change is set against, as in the change of the total itself. The new side's where the old has none."""
        if pollutant not in self._old_totals:
            cells = self.before.total(pollutant).marked
            has_number = is_reported_number(cells) & (cells.value != 0)
            sizes = np.abs(cells.value[has_number]).tolist()
            self._old_totals[pollutant] = dict(zip(self.before.years_where(has_number), sizes, strict=True))
        years = list(years)
        larger = self.totals(pollutant, years)
        old = np.array([self._old_totals[pollutant].get(year, np.nan) for year in years], float)
        return np.where(np.isnan(old) | np.isnan(larger), larger, old)

    def share_of_a_step(self, category: str, pollutant: str, year: int | None, amount: float | None) -> float | None:
        """Of the new side's total in the year from which the step starts."""
        if not self.counts(category):
            return 0.0
        total = _whole_totals(self.after, pollutant).get(year or 0)
        if amount is None or total is None:
            return None
        return abs(amount) / total

    def share(self, category: str, pollutant: str, year: int | None, amount: float | None) -> float | None:
        if not self.counts(category):
            return 0.0
        total = self.totals(pollutant, [year or 0]).item()
        if amount is None or np.isnan(total):
            return None
        return abs(amount) / float(total)

    def weight(self, category: str, pollutants: Iterable[str]) -> float | None:
        """The largest share that a category has of any of these totals, in its last year on either side."""
        shares = []
        for pollutant in pollutants:
            for side in (self.before, self.after):
                if sum_id(category, pollutant) in side.panel:
                    latest = side.timeline(sum_id(category, pollutant)).latest
                    shares.append(self.share(category, pollutant, latest.year, latest.number))
        return max((share for share in shares if share is not None), default=None)

    # Names

    def total_name(self, pollutant: str) -> str:
        if pollutant in self.before.national or pollutant in self.after.national:
            return "the total"
        return "the report's sum"

    def label(self, category: str) -> str:
        return self.nomenclature[category].label

    def name(self, category: str) -> str:
        found = self.nomenclature[category]
        if category == TOTAL:
            return "National total" if self.after.national else "The report's sum"
        if found.role == Role.STATEMENT:
            return found.label
        # The words after a colon tell it from its neighbours, unless they only say of which kind it is.
        name, last = found.name, found.name.rpartition(": ")[2]
        if len(name) > _NAME_LENGTH and last not in _EMPTY_NAMES:
            name = last
        return f"{found.label} {words.shortened(name, _NAME_LENGTH)}"

    def source_name(self, series_id: SeriesId) -> str:
        series = self.series(series_id)
        return words.shortened(series.label if series and series.label else series_id.source, _NAME_LENGTH)

    @cached_property
    def _chapters(self) -> dict[str, str]:
        chapters: dict[str, str] = {}
        for path in self._paths:
            if category := category_of_page(path, self.nomenclature):
                chapters.setdefault(category.code, path)
        return chapters

    def page(self, category: str, pollutants: tuple[str, ...]) -> str:
        if category in self._chapters:
            return self._chapters[category]
        if sold_category(category) in self._chapters:
            return self._chapters[sold_category(category)]
        trend = f"2-trends/{POLLUTANTS[pollutants[0]].slug}.md" if pollutants else ""
        return trend if trend in self._paths else ""

    def headline(
        self,
        kind: ChangeKind,
        topic: str,
        text: str,
        *,
        category: str = "",
        pollutants: Iterable[str] = (),
        years: Iterable[int] = (),
        effect: float | None = None,
        page: str = "",
    ) -> Headline:
        codes = in_order(filter(None, pollutants))
        return Headline(
            kind=kind,
            topic=topic,
            text=text,
            category="" if category == TOTAL else category,
            pollutants=codes,
            years=tuple(sorted(set(years))),
            effect=effect,
            page=page if page in self._paths else self.page(category, codes),
        )


def _whole_totals(side: Results, pollutant: str) -> dict[int, float]:
    cells = side.total(pollutant).marked
    is_whole = is_reported_number(cells) & (cells.marks & Mark.SHORT == 0) & (cells.value != 0)
    return dict(zip(side.years_where(is_whole), np.abs(cells.value[is_whole]).tolist(), strict=True))


def largest(effects: Iterable[float | None]) -> float | None:
    return max((effect for effect in effects if effect is not None), default=None)
