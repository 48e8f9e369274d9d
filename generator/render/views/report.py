"""The whole report, as `report` in every template."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import quote

import numpy as np
from markupsafe import Markup

from generator.model.categories import TOTAL
from generator.model.errors import did_you_mean, refusal
from generator.model.keys import KEY_NAMES, Mark
from generator.model.pollutants import parse_pollutant
from generator.model.series import slug, sum_id
from generator.render.text import Text, paragraphs
from generator.render.views.chapter import Chapter
from generator.render.views.context import Context
from generator.render.views.keys import key_text
from generator.render.views.links import url_of
from generator.render.views.pollutant import PollutantView
from generator.render.views.revised import RevisedFigure
from generator.render.views.sector import Sector
from generator.render.views.series import TimeSeries


@dataclass(frozen=True)
class Work:
    """An entry of the reference list."""

    key: str
    authors: Text
    short: Text
    year: int | None
    title: Text
    publisher: Text
    url: Markup


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    """What only one of two submissions has, and is therefore not compared."""

    new_years: list[int]
    old_years: list[int]
    new_pollutants: list[str]
    old_pollutants: list[str]
    new_categories: list[Chapter]
    old_categories: list[Chapter]
    # Whether the detail differs, or one sum is a national total and the other is not.
    detail: bool
    coverage: bool


class ReportView:
    def __init__(self, context: Context) -> None:
        self._context, self._edition, self._results = context, context.edition, context.edition.results
        edition, settings = context.edition, context.edition.settings
        self._chapters: dict[tuple[str, str], Chapter] = {}
        self.title, self.publisher = Text(settings.title), Text(settings.publisher)
        self.country = Text(settings.country_name or settings.country)
        self.submission = edition.year
        self.previous_submission = edition.comparison.previous.submission.year if edition.comparison else None
        self.years = list(self._results.data_years)
        self.table_years = edition.table_years(self.years)
        self.level_years = settings.conventions.level_years
        self.trend_method = settings.conventions.trend_method
        self.threshold = context.value(settings.conventions.key_category_threshold, "%").exact
        self.draws = settings.monte_carlo.draws
        self.is_national = bool(self._results.national)
        self.is_by_sector = self._results.by_sector
        self.recalculation_reason = paragraphs(edition.notes.about(TOTAL).recalculation)
        self.improvements = paragraphs(edition.notes.about(TOTAL).improvements)

    def _chapter(self, code: str, part: str = "") -> Chapter:
        if (code, part) not in self._chapters:
            self._chapters[code, part] = Chapter(self._context, code, part)
        return self._chapters[code, part]

    def category(self, code: str) -> Chapter:
        return self._chapter(self._edition.nomenclature.parse(code).code)

    def part(self, name: str) -> Chapter:
        homes = {part: category for (category, _), part in self._results.part_of.items()}
        if slug(name) not in homes:
            raise refusal(
                f"there is no part '{name}'", f"{did_you_mean(name, homes)}See the column 'part' of the data."
            )
        return self._chapter(homes[slug(name)], slug(name))

    def sector(self, code: str) -> Sector:
        return Sector(self._context, code)

    def pollutant(self, name: str) -> PollutantView:
        code = parse_pollutant(name)
        return next((view for view in self.pollutants if view.code == code), None) or PollutantView(self._context, code)

    def total(self, pollutant: str, category: str = TOTAL) -> TimeSeries:
        """The sum of the whole report, or of any node of the tree or GNFR sector."""
        node, code = self._edition.nomenclature.parse(category), parse_pollutant(pollutant)
        return self._context.series(sum_id(node.code, code), node.name)

    def url(self, page: str) -> Markup:
        """Empty if the report has no such page."""
        return url_of(self._context.outline.path(page))

    def work(self, key: str) -> Work:
        entry = self._edition.folder.references[key]
        url = Markup(quote(entry.url, safe="%/:?#@!$&+,;=~"))
        return Work(
            key,
            Text(entry.authors),
            Text(entry.short or entry.authors),
            entry.year,
            Text(entry.title),
            Text(entry.publisher),
            url,
        )

    @cached_property
    def pollutants(self) -> list[PollutantView]:
        return [PollutantView(self._context, code) for code in self._context.outline.pollutants]

    @property
    def recalculated(self) -> list[PollutantView]:
        """The pollutants that both submissions have."""
        return [view for view in self.pollutants if view.code in self._context.outline.recalculated]

    @property
    def sectors(self) -> list[Sector]:
        return [Sector(self._context, code) for code in self._context.outline.sectors]

    @property
    def chapters(self) -> list[Chapter]:
        return [self._chapter(code) for code in self._context.outline.chapters]

    @property
    def categories(self) -> list[Chapter]:
        """All that have data, with or without a chapter."""
        return [self._chapter(code) for code in self._results.categories if self._context.outline.sector_of(code)]

    @cached_property
    def latest_year(self) -> int:
        years = [view.total.latest.year or 0 for view in self.pollutants]
        return max(years or self.years or self._results.years)

    @property
    def comparison_years(self) -> list[int]:
        """The reference year and the year before the latest, where the data has them."""
        latest = self.latest_year
        years = dict.fromkeys((self._edition.settings.years.reference, latest - 1))
        return [year for year in years if year in self.years[1:] and year < latest]

    @property
    def largest_recalculation(self) -> tuple[PollutantView, RevisedFigure] | None:
        """Of a total, in percent, for the last year that both submissions have."""
        last = [
            (view, view.revised_total.at(view.recalculation_years[-1]))
            for view in self.recalculated
            if view.revised_total and view.recalculation_years
        ]
        year = max((figure.year for _, figure in last), default=None)
        changed = [(view, figure) for view, figure in last if figure.relative and figure.year == year]
        return max(changed, key=lambda pair: round(abs(pair[1].relative.number or 0.0), 9), default=None)

    @property
    def is_illustrative(self) -> bool:
        return bool((self._results.panel.cells.marks & Mark.ILLUSTRATIVE).any())

    @cached_property
    def key_matrix(self) -> list[tuple[Chapter, dict[str, str]]]:
        """The categories that are key for some pollutant, each with its cell for every pollutant."""
        key_categories, rows = self._edition.key_categories, []
        for category in self._edition.nomenclature:
            codes = [v.code for v in self.pollutants if not (category.is_national and key_categories.analysis(v.code))]
            if any(any(key_categories.flags(category.code, code) or ()) for code in codes):
                cells = {view.code: key_text(self._context, category.code, view.code) for view in self.pollutants}
                rows.append((self._chapter(category.code), cells))
        return rows

    def key_counts(self, pollutant: str, kinds: list[str]) -> list[int]:
        """How many categories of the total have a number (''), each key, or nothing ('missing') in the latest year."""
        members = self._results.members.get(sum_id(TOTAL, pollutant), [])
        column = self._results.years.index(self.latest_year)
        cells = self._results.panel.cells[[self._results.panel.position[member] for member in members], column]
        counts = Counter(KEY_NAMES[key] for key in cells.key[cells.is_given].tolist())
        counts["missing"] = int(np.sum(~cells.is_given))
        return [counts[kind] for kind in kinds]

    @cached_property
    def left_out(self) -> LeftOut | None:
        comparison = self._edition.comparison
        if comparison is None:
            return None
        now, before = comparison.current, comparison.previous
        moved = {code for (new, _), old in comparison.moves.items() for code in (new, old)}
        detail = now.by_sector != before.by_sector

        def only_in(first: list[str], second: list[str]) -> list[Chapter]:
            codes = [
                code for code in first if code not in {*second, *moved} and self._edition.nomenclature[code].in_total
            ]
            return [] if detail else [self._chapter(code) for code in codes]

        return LeftOut(
            new_years=[year for year in now.data_years if year not in comparison.years],
            old_years=[year for year in before.data_years if year not in comparison.years],
            new_pollutants=[code for code in now.pollutants if code not in comparison.pollutants],
            old_pollutants=[code for code in before.pollutants if code not in comparison.pollutants],
            new_categories=only_in(now.categories, before.categories),
            old_categories=only_in(before.categories, now.categories),
            detail=detail,
            coverage=not all(map(comparison.same_coverage, comparison.pollutants)),
        )
