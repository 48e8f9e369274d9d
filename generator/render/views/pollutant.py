"""One pollutant across the whole inventory: its trend, its key categories and its recalculation."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

from markupsafe import Markup

from generator.calc.delta import RecalculationKind
from generator.calc.figures import Direction, Figure
from generator.facts import pollutant as facts
from generator.facts.contributors import Movers, largest_movers
from generator.facts.silent_chapters import place_of_recalculation
from generator.facts.total_recalculation import MOST_NAMED, Level, Row, TotalRecalculation
from generator.model.categories import TOTAL
from generator.model.errors import refusal
from generator.model.pollutants import POLLUTANTS
from generator.model.series import SeriesId, sum_id
from generator.render.reach import for_templates
from generator.render.text import escape, plain, symbol
from generator.render.views.chapter import Chapter
from generator.render.views.chart_series import RecalculationSeries, change_since_base_year, recalculation_series
from generator.render.views.compared import ComparedFigure, ComparedSeries
from generator.render.views.context import Context
from generator.render.views.contributors import ContributorsView, MoverView, Named
from generator.render.views.links import link_to, url_of
from generator.render.views.series import TimeSeries
from generator.render.views.uncertainty import UncertaintyRow, uncertainty_rows
from generator.render.views.values import Value


@for_templates()
@dataclass(frozen=True)
class RankedCategory:
    category: Chapter
    series: TimeSeries
    share: Value
    cumulative: Value


@for_templates()
@dataclass(frozen=True)
class RecalculationRow:
    level: str
    name: Markup
    figure: ComparedFigure
    # To the reasoning in the category's chapter.
    url: Markup
    is_reallocated: bool = False
    # Of its change, such as 'revised' or 'first-estimated'.
    kinds: tuple[str, ...] = ()
    # The part of the change that a sentence is about.
    amount: Value | None = None
    # 'lost' or 'gained', if only one of the two submissions has a figure for some of its sources.
    other_sources: tuple[str, ...] = ()

    def __html__(self) -> str:
        amount = self.figure.in_brief.absolute if self.amount is None else self.amount
        return Markup("{} ({})").format(self.name, amount.readable.signed.with_unit)


@for_templates(python_only=("recalculation",))
class PollutantView:
    def __init__(self, context: Context, code: str) -> None:
        self._context = context
        self._edition = context.edition
        self._results = context.edition.results
        self.code = code
        self.symbol = symbol(code)
        self.unit = POLLUTANTS[code].unit
        self.group = POLLUTANTS[code].group
        self.slug = POLLUTANTS[code].slug
        self.is_national = code in self._results.national
        self.has_confidential = facts.has_hidden_category(self._results, code)

    def __html__(self) -> str:
        return self.symbol

    def _sum(self, node: str) -> TimeSeries:
        return self._context.series(sum_id(node, self.code), self._context.category_name(node))

    def url(self, page: str = "trend") -> Markup:
        return url_of(self._context.outline.path(page, self.code))

    def link(self, page: str = "trend") -> Markup:
        return link_to(self.symbol, self.url(page))

    @cached_property
    def total(self) -> TimeSeries:
        return self._sum(TOTAL)

    @cached_property
    def change_since_base_year(self) -> TimeSeries | None:
        """Of the total, named after the pollutant and that year."""
        return change_since_base_year(self.total.named(plain(self.symbol)))

    @property
    def years(self) -> list[int]:
        return self._context.table_years(self.total.years, self.total.timeline.span or ())

    @cached_property
    def by_sector(self) -> list[TimeSeries]:
        return [self._sum(code) for code in facts.emitting_sectors(self._results, self.code)]

    @cached_property
    def _categories(self) -> list[Named]:
        members = facts.categories_in_total(self._results, self.code)
        return [(Chapter(self._context, member.category).link, self._context.series(member)) for member in members]

    @property
    def contributors(self) -> ContributorsView:
        return ContributorsView(self._categories, self.total)

    @cached_property
    def _movers(self) -> Movers:
        return largest_movers(self._results, self.code)

    def _link(self, row: SeriesId) -> Markup:
        return Chapter(self._context, row.category).link

    def movers(self, direction: str) -> list[MoverView]:
        views, year = [], self.total.trend.overall.end.year or 0
        for mover in self._movers.rises if direction == Direction.UP else self._movers.falls:
            name = self._link(mover.row)
            for included in mover.included:
                label = self._edition.nomenclature[included.category].label
                name += escape(f" {self._context.style.words('together_with')} {label}")
            views.append(MoverView(name, self._context.series(mover.row)[year].with_number(mover.amount)))
        return views

    @property
    def unranked(self) -> list[Markup]:
        """The categories that cannot be compared between the ends of the trend."""
        return [self._link(row) for row in self._movers.left_out]

    @property
    def counted_elsewhere(self) -> list[Markup]:
        return [self._link(row) for row in self._movers.elsewhere]

    @property
    def uncertainty(self) -> UncertaintyRow | None:
        return next(uncertainty_rows(self._context, [self.total.named(self.code)]), None)

    # Key categories

    @property
    def analysed_years(self) -> list[int]:
        analysis = self._edition.key_categories.analysis(self.code)
        if analysis is None:
            return []
        return [analysis.base_year, analysis.latest_year]

    @property
    def without_trend_score(self) -> list[Chapter]:
        analysis = self._edition.key_categories.analysis(self.code)
        if analysis is None:
            return []
        return [Chapter(self._context, code) for code in analysis.without_trend]

    @property
    def joint_trend_scores(self) -> list[tuple[Chapter, list[Chapter]]]:
        """Each category that is scored together with others, which it includes in one of the two years."""
        analysis = self._edition.key_categories.analysis(self.code)
        if analysis is None:
            return []
        chapter = partial(Chapter, self._context)
        return [(chapter(host), list(map(chapter, included))) for host, included in analysis.joint.items()]

    @property
    def key_counts(self) -> list[int]:
        """How many categories are key by level, and how many by trend."""
        by_level: set[str] = set()
        for _, rows in self.level_rankings:
            by_level.update(row.category.id for row in rows)
        return [len(by_level), len(self.trend_ranking)]

    @cached_property
    def level_rankings(self) -> list[tuple[int, list[RankedCategory]]]:
        return [(year, self._ranked(ranks)) for year, ranks in facts.level_ranks(self._edition, self.code).items()]

    @cached_property
    def trend_ranking(self) -> list[RankedCategory]:
        return self._ranked(facts.trend_ranks(self._edition, self.code))

    def _ranked(self, ranks: list[facts.Rank]) -> list[RankedCategory]:
        rows = []
        for rank in ranks:
            chapter, series = Chapter(self._context, rank.category), self._sum(rank.category)
            rows.append(RankedCategory(chapter, series, self._share(rank.share), self._share(rank.cumulative)))
        return rows

    def _share(self, percent: float | None) -> Value:
        if percent is None:
            return Value(Figure(key="C"), self._context.style)
        return self._context.value(percent, "%")

    # Recalculations

    @cached_property
    def recalculation(self) -> TotalRecalculation:
        if self._edition.change_finder is None:
            raise refusal("the first submission has no recalculations", "Test report.previous_submission first.")
        return TotalRecalculation(self._edition.change_finder, self.code)

    @cached_property
    def revised_total(self) -> ComparedSeries | None:
        if self._edition.comparison is None or self.recalculation.total is None:
            return None
        return ComparedSeries(self._context, self.recalculation.total, self.code)

    @cached_property
    def recalculation_series(self) -> RecalculationSeries | None:
        return recalculation_series(self.revised_total) if self.revised_total else None

    @property
    def is_compared_in_detail(self) -> bool:
        return self.code not in self.recalculation.comparison.total_only

    @property
    def recalculation_years(self) -> list[int]:
        return self.recalculation.years

    @property
    def telling_recalculation_years(self) -> list[int]:
        return self.recalculation.telling_years

    @cached_property
    def years_with_stand_ins(self) -> list[int]:
        return [year for year in self.recalculation.years if self.recalculation.has_stand_ins(year)]

    @property
    def has_unproven_years(self) -> bool:
        return bool(self.recalculation.total and self.recalculation.total.unproven_years)

    @cached_property
    def has_recalculation_rows(self) -> bool:
        return any(self.recalculation.rows(year) for year in self.recalculation.years)

    def needs_telling(self, year: int, kind: str) -> bool:
        return self.recalculation.needs_telling(year, RecalculationKind.parse(kind))

    def recalculation_rows(self, year: int) -> list[RecalculationRow]:
        return [self._row(row, year) for row in self.recalculation.rows(year)]

    def largest_recalculations(self, year: int, most: int = MOST_NAMED) -> list[RecalculationRow]:
        return self._parts(self.recalculation.largest(year, most), year, RecalculationKind.REVISED)

    def recalculations_of_kind(self, year: int, kind: str) -> list[RecalculationRow]:
        parsed = RecalculationKind.parse(kind)
        return self._parts(self.recalculation.of_kind(year, parsed), year, parsed)

    def recalculated_amount(self, year: int, kind: str) -> Value:
        """Over all categories of the total."""
        amount = self.recalculation.amount(year, RecalculationKind.parse(kind))
        if self.revised_total is None:
            return self._context.value(amount, self.unit, year)
        return self.revised_total.at(year).in_brief.absolute.with_number(amount)

    @property
    def largest_in_other_years(self) -> ComparedFigure | None:
        year = self.recalculation.larger_in_another_year
        if year is None or self.revised_total is None:
            return None
        return self.revised_total.at(year)

    def has_unknown_changes(self, year: int) -> bool:
        return self.recalculation.has_unknown_changes(year)

    def _parts(self, rows: list[Row], year: int, kind: RecalculationKind) -> list[RecalculationRow]:
        views = [self._row(row, year) for row in rows]
        amounts = [row.amounts[kind] for row in rows]
        return [
            replace(view, amount=view.figure.in_brief.absolute.with_number(amount))
            for view, amount in zip(views, amounts, strict=True)
        ]

    def _row(self, row: Row, year: int) -> RecalculationRow:
        code = row.series.id.category
        figure = ComparedSeries(self._context, row.series, self.code).at(year)
        ways = tuple(way.value for way in self.recalculation.other_sources(year, code))
        if row.level == Level.TOTAL:
            return RecalculationRow(row.level.value, Markup(), figure, Markup(), other_sources=ways)
        if row.level == Level.SECTOR:
            name = escape(f"{code} {self._context.category_name(code)}")
            return RecalculationRow(row.level.value, name, figure, Markup(), other_sources=ways)
        chapter = Chapter(self._context, code)
        url = Markup()
        if figure.is_changed and place_of_recalculation(chapter.subject):
            url = chapter.url("recalculations")
        kinds = tuple(kind.label for kind in row.amounts)
        return RecalculationRow(
            row.level.value,
            chapter.heading,
            figure,
            url,
            self.recalculation.is_reallocated(row),
            kinds,
            other_sources=ways,
        )
