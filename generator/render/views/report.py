"""The whole report, as `report` in every template."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import quote

from markupsafe import Markup

from generator.facts import base_years, overview
from generator.facts.contents import sector_of
from generator.facts.events.chapter import steps_of_chapter
from generator.facts.events.explanations import steps_of
from generator.facts.keys import key_code
from generator.facts.left_out import LeftOut, left_out
from generator.facts.total_recalculation import largest_of_totals
from generator.facts.without_chapter import without_chapter
from generator.model.categories import TOTAL, Nomenclature
from generator.model.errors import did_you_mean, refusal
from generator.model.keys import Mark
from generator.model.pollutants import parse_pollutant
from generator.model.series import slug, sum_id
from generator.render.reach import for_templates
from generator.render.text import Text, paragraphs
from generator.render.views.chapter import Chapter
from generator.render.views.chart_series import has_incomparable_years
from generator.render.views.citations import Citation
from generator.render.views.commitments import CommitmentsView
from generator.render.views.compared import ComparedFigure
from generator.render.views.compliance import ComplianceView
from generator.render.views.context import Context
from generator.render.views.events import (
    EventView,
    ExplanationView,
    events_of_report,
    is_the_series_itself,
    matching,
    the_one,
    untold,
)
from generator.render.views.links import url_of
from generator.render.views.outlook import ProjectionsView
from generator.render.views.overviews import OverviewsView
from generator.render.views.pollutant import PollutantView
from generator.render.views.recalculation_overview import RecalculationOverview
from generator.render.views.reviews import ReviewsView
from generator.render.views.sector import Sector
from generator.render.views.series import OmissionView, TimeSeries
from generator.render.views.values import ChangeView
from generator.render.views.without_chapter import WithoutChapterView

_MOST_LINES = 7


@for_templates()
@dataclass(frozen=True, kw_only=True)
class Work:
    """An entry of the reference list."""

    key: str
    authors: Text
    short: Text
    year: int | None
    title: Text
    publisher: Text
    url: Markup


@for_templates()
class LeftOutView:
    def __init__(self, context: Context, facts: LeftOut) -> None:
        self.new_years, self.old_years = facts.new_years, facts.old_years
        self.new_pollutants, self.old_pollutants = facts.new_pollutants, facts.old_pollutants
        self.new_categories = [Chapter(context, code) for code in facts.new_categories]
        self.old_categories = [Chapter(context, code) for code in facts.old_categories]
        self.detail, self.coverage = facts.detail, facts.coverage


@for_templates()
class MovedEndView:
    def __init__(self, end: base_years.MovedEnd, nomenclature: Nomenclature) -> None:
        self.pollutants = list(end.pollutants)
        self.year = end.year
        self.last = end.last
        self.omissions = [OmissionView(omission, nomenclature) for omission in end.omissions]


@for_templates()
class ReportView:
    def __init__(self, context: Context) -> None:
        edition, settings = context.edition, context.edition.settings
        self._context = context
        self._edition = edition
        self._results = edition.results
        self._contents = context.outline.contents
        self._chapters: dict[tuple[str, str], Chapter] = {}
        self.title = Text(settings.title)
        self.publisher = Text(settings.publisher)
        self.country = Text(settings.country_name or settings.country)
        self.submission = edition.year
        self.previous_submission = edition.comparison and edition.comparison.previous.submission.year
        self.years = list(self._results.data_years)
        self.level_years = settings.conventions.level_years
        self.trend_method = settings.conventions.trend_method
        self.threshold = context.value(float(settings.conventions.key_category_threshold), "%").exact
        self.short_share = context.value(float(settings.conventions.short_percent), "%").exact
        self.draws = settings.monte_carlo.draws
        self.is_national = bool(self._results.national)
        self.has_totals_only = bool(self._results.total_only)
        self.is_by_sector = self._results.by_sector
        self.has_sectors_and_categories = overview.has_sectors_and_categories(self._results)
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
            remedy = f"{did_you_mean(name, homes)}See the column 'part' of the data."
            raise refusal(f"there is no part '{name}'", remedy)
        return self._chapter(homes[slug(name)], slug(name))

    @property
    def events(self) -> list[EventView]:
        return events_of_report(self._context)

    def event(self, year_or_name: int | str) -> EventView:
        return the_one(self.events, year_or_name, "the report")

    def has_event(self, year_or_name: int | str) -> bool:
        return bool(matching(self.events, year_or_name))

    def untold_steps_before(self, chapter: Chapter, year: int) -> list[ExplanationView]:
        """Those that begin earlier than the step into this year."""
        return untold(self._context, [step for step in steps_of_chapter(chapter.subject) if step.years[0] < year - 1])

    def untold_steps(self, of: TimeSeries | Chapter, change: ChangeView | None = None) -> list[ExplanationView]:
        """Those that events explain, or only the given one. A page gets each event once."""
        if not self._edition.notes.events:
            return []
        if isinstance(of, Chapter):
            return untold(self._context, steps_of_chapter(of.subject))
        steps = steps_of(self._results, of.timeline.id) if is_the_series_itself(of) else []
        if change is not None:
            steps = [step for step in steps if step.years == (change.start.year, change.end.year)]
        return untold(self._context, steps)

    def sector(self, code: str) -> Sector:
        return Sector(self._context, code)

    def pollutant(self, name: str) -> PollutantView:
        code = parse_pollutant(name)
        for view in self.pollutants:
            if view.code == code:
                return view
        return PollutantView(self._context, code)

    def total(self, pollutant: str, category: str = TOTAL) -> TimeSeries:
        """The sum of the whole report, or of any node of the tree or GNFR sector."""
        node, code = self._edition.nomenclature.parse(category).code, parse_pollutant(pollutant)
        return self._context.series(sum_id(node, code), self._context.category_name(node))

    @cached_property
    def commitments(self) -> CommitmentsView:
        return CommitmentsView(self._context)

    def compliance(self, pollutant: str, regime: str = "") -> ComplianceView:
        return self.commitments.one(pollutant, regime)

    @cached_property
    def projections(self) -> ProjectionsView:
        return ProjectionsView(self._context)

    def url(self, page: str) -> Markup:
        """Empty if the report has no such page."""
        return url_of(self._context.outline.path(page))

    def work(self, key: str) -> Work:
        if isinstance(key, Citation):
            return Work(key=key, authors=key, short=key, year=None, title=Text(), publisher=Text(), url=Markup())
        entry = self._edition.folder.references[key]
        return Work(
            key=key,
            authors=Text(entry.authors),
            short=Text(entry.short or entry.authors),
            year=entry.year,
            title=Text(entry.title),
            publisher=Text(entry.publisher),
            url=Markup(quote(entry.url, safe="%/:?#@!$&+,;=~")),
        )

    @cached_property
    def pollutants(self) -> list[PollutantView]:
        return [PollutantView(self._context, code) for code in self._contents.pollutants]

    @cached_property
    def overviews(self) -> OverviewsView:
        return OverviewsView(self._context)

    @cached_property
    def reviews(self) -> ReviewsView:
        return ReviewsView(self._context)

    @property
    def emitted_pollutants(self) -> list[str]:
        return overview.emitted_pollutants(self._results, self._contents.pollutants)

    @property
    def emission_years(self) -> list[int]:
        return overview.years_with_emissions(self._results, self._contents.pollutants)

    @property
    def table_years(self) -> list[int]:
        """The usual ones, and the ends of each total's trend."""
        ends: list[int] = []
        for code in self._contents.pollutants:
            ends += self._results.total(code).span or ()
        return self._context.table_years(self.years, ends)

    @property
    def periods(self) -> list[tuple[tuple[int, int], dict[str, list[str]]]]:
        """The two ends of a trend, and by direction the pollutants whose totals have them."""
        periods = []
        for period in overview.periods_of(self._results, self._contents.pollutants):
            periods.append((period.years, {way.value: codes for way, codes in period.pollutants.items()}))
        return periods

    def moved_base_years(self, pollutants: Iterable[PollutantView]) -> list[MovedEndView]:
        ends = base_years.moved_base_years(self._results, [view.code for view in pollutants])
        return [MovedEndView(end, self._edition.nomenclature) for end in ends]

    def early_ends(self, pollutants: Iterable[PollutantView]) -> list[MovedEndView]:
        ends = base_years.early_ends(self._results, [view.code for view in pollutants])
        return [MovedEndView(end, self._edition.nomenclature) for end in ends]

    def short_base_years(self, pollutants: Iterable[PollutantView]) -> list[str]:
        return base_years.short_base_years(self._results, [p.code for p in pollutants])

    @property
    def headline_pollutants(self) -> list[PollutantView]:
        codes = overview.headline_pollutants(self._results, self._contents.pollutants)
        return [self.pollutant(code) for code in codes]

    @property
    def headline_changes(self) -> list[TimeSeries]:
        """The lines of the summary's chart: the headline pollutants, or without any the first of the others."""
        return [series for _, series in self._headline_lines]

    @property
    def headline_changes_skip_years(self) -> bool:
        """Whether one of those lines lacks a year that is reported."""
        return any(has_incomparable_years(pollutant.total) for pollutant, _ in self._headline_lines)

    @cached_property
    def _headline_lines(self) -> list[tuple[PollutantView, TimeSeries]]:
        lines = []
        for pollutant in self.headline_pollutants or self.pollutants:
            if (series := pollutant.change_since_base_year) is not None:
                lines.append((pollutant, series))
        return lines[:_MOST_LINES]

    @property
    def recalculated(self) -> list[PollutantView]:
        return [self.pollutant(code) for code in self._contents.recalculated]

    @property
    def sectors(self) -> list[Sector]:
        return [Sector(self._context, code) for code in self._contents.sectors]

    @property
    def chapters(self) -> list[Chapter]:
        return [self._chapter(code) for code in self._contents.chapters]

    @property
    def without_chapter(self) -> list[WithoutChapterView]:
        codes = without_chapter(self._edition, self._contents.chapters)
        return [WithoutChapterView(self._context, code) for code in codes]

    @property
    def categories(self) -> list[Chapter]:
        """All that have data, with or without a chapter."""
        nomenclature = self._edition.nomenclature
        return [self._chapter(code) for code in self._results.categories if sector_of(nomenclature, code)]

    @cached_property
    def latest_year(self) -> int:
        return overview.latest_year(self._results, self._contents.pollutants)

    @property
    def comparison_years(self) -> list[int]:
        return overview.comparison_years(self._results, self.latest_year)

    @cached_property
    def recalculations(self) -> RecalculationOverview:
        return RecalculationOverview(self._context, self.recalculated)

    @property
    def largest_recalculation(self) -> tuple[PollutantView, ComparedFigure] | None:
        largest = largest_of_totals([view.recalculation for view in self.recalculated])
        if largest is None:
            return None
        view = self.pollutant(largest.pollutant)
        assert view.revised_total
        return view, view.revised_total.at(largest.years[-1])

    @property
    def is_illustrative(self) -> bool:
        return bool((self._results.panel.cells.marks & Mark.ILLUSTRATIVE).any())

    @cached_property
    def key_matrix(self) -> list[tuple[Chapter, dict[str, str]]]:
        """The categories that are key for some pollutant, each with its cell for every pollutant."""
        pollutants, rows = self._contents.pollutants, []
        for category in overview.key_for_some_pollutant(self._edition, pollutants):
            cells = {code: key_code(self._edition, category, code) for code in pollutants}
            rows.append((self._chapter(category), cells))
        return rows

    def key_counts(self, pollutant: str, kinds: list[str]) -> list[int]:
        """How many categories of the total have a number (''), each key, or nothing ('missing') in the latest year."""
        counts = overview.cell_counts(self._results, pollutant, self.latest_year)
        return [counts[kind] for kind in kinds]

    @cached_property
    def left_out(self) -> LeftOutView | None:
        if self._edition.comparison is None:
            return None
        return LeftOutView(self._context, left_out(self._edition.comparison))
