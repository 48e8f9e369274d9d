"""A sector's overview: its sums, its chapters, and the categories that have none."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from generator.calc.timeline import Timeline
from generator.facts.sector import MOST_CATEGORIES, entries_of, main_pollutant, sector_emissions
from generator.facts.shares import largest_shares
from generator.model.categories import Role
from generator.model.series import sum_id
from generator.render.reach import for_templates
from generator.render.views.chapter import Chapter
from generator.render.views.context import Context
from generator.render.views.contributors import ContributorsView
from generator.render.views.links import url_of
from generator.render.views.series import TimeSeries
from generator.render.views.shares import SharesView, national_share
from generator.render.views.values import Value


@for_templates()
@dataclass(frozen=True)
class SectorEmissionView:
    pollutant: str
    series: TimeSeries
    share: Value


@for_templates()
class Sector:
    def __init__(self, context: Context, code: str) -> None:
        self._context = context
        self.id = code
        contents = context.outline.contents
        categories = [Chapter(context, member) for member in contents.sectors[code]]
        self.chapters = [category for category in categories if category.id in contents.chapters]
        self.without_chapter = [category for category in categories if category.id not in contents.chapters]
        self._in_total = [chapter for chapter in self.chapters if chapter.role == Role.ROW]

    @property
    def url(self) -> Markup:
        return url_of(self._context.outline.path("sector", self.id))

    @cached_property
    def _emissions(self) -> dict[str, Timeline]:
        return sector_emissions(self._context.edition.results, self.id)

    def _emission(self, code: str) -> TimeSeries:
        return self._context.series(sum_id(self.id, code), code)

    @cached_property
    def emissions(self) -> list[SectorEmissionView]:
        rows = []
        for code in self._emissions:
            series, year = self._emission(code), self._context.edition.results.total(code).latest.year
            rows.append(SectorEmissionView(code, series, national_share(self._context, series, code, year)))
        return rows

    @cached_property
    def weight(self) -> SharesView:
        shares = largest_shares(self._context.edition.results, self._emissions)
        return SharesView(self._context, shares, self._emission)

    @property
    def leading(self) -> list[SectorEmissionView]:
        return [SectorEmissionView(code, self._emission(code), share) for code, share in self.weight.largest]

    @property
    def main(self) -> SectorEmissionView | None:
        """That of the pollutant whose trend the page tells."""
        code = main_pollutant(self._context.edition.results, self._emissions)
        if not code:
            return None
        series = self._emission(code)
        return SectorEmissionView(code, series, national_share(self._context, series, code, self.weight.year))

    @property
    def years(self) -> list[int]:
        years: set[int] = set()
        ends: list[int] = []
        for series in self._emissions.values():
            years.update(series.years)
            ends += series.span or ()
        return self._context.table_years(sorted(years), ends)

    def by_category(self, pollutant: str) -> list[TimeSeries]:
        return [chapter.emission(pollutant).named(f"{chapter.code} {chapter.title}") for chapter in self._in_total]

    def contributors(self, pollutant: str) -> ContributorsView:
        parts = [(chapter.link, chapter.emission(pollutant)) for chapter in self._in_total]
        return ContributorsView(parts, self._context.series(sum_id(self.id, pollutant)), most=MOST_CATEGORIES)

    def keys_of(self, category: Chapter) -> list[str]:
        return entries_of(category.subject)

    @property
    def alike_without_chapter(self) -> list[tuple[list[str], list[Chapter]]]:
        """Those that have the same entries and the same note, with these entries."""
        alike: dict[tuple[tuple[str, ...], str], list[Chapter]] = {}
        for category in self.without_chapter:
            alike.setdefault((tuple(self.keys_of(category)), category.note), []).append(category)
        return [(list(keys), categories) for (keys, _), categories in alike.items()]
