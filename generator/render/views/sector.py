"""A sector's overview: its sums, its chapters, and the categories that have none."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from generator.model.categories import TOTAL, Role
from generator.model.series import sum_id
from generator.render.outline import GNFR
from generator.render.views.chapter import Chapter
from generator.render.views.context import Context
from generator.render.views.contributors import Contributors
from generator.render.views.links import url_of
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value


@dataclass(frozen=True)
class SectorEmission:
    pollutant: str
    series: TimeSeries
    # Of the national total in the latest year; missing if there is no such total.
    share: Value


class Sector:
    def __init__(self, context: Context, code: str) -> None:
        self._context, self._results = context, context.edition.results
        self.id = code
        categories = [Chapter(context, member) for member in context.outline.sectors[code]]
        self.chapters = [category for category in categories if category.id in context.outline.chapters]
        self.without_chapter = [category for category in categories if category not in self.chapters]

    @property
    def url(self) -> Markup:
        return url_of(self._context.outline.path("sector", self.id))

    @cached_property
    def emissions(self) -> list[SectorEmission]:
        found = []
        for code in self._results.pollutants if self.id != GNFR else ():
            series = self._context.series(sum_id(self.id, code), code)
            if series.is_confidential or any(series._points.values()):
                total = self._context.series(sum_id(TOTAL, code))
                share = series.share_of(total)[total.latest.year or 0]
                found.append(
                    SectorEmission(code, series, share if code in self._results.national else self._context.value(None))
                )
        return found

    @property
    def leading(self) -> list[SectorEmission]:
        """The pollutants to whose national total it contributes most."""
        return sorted((row for row in self.emissions if row.share), key=lambda row: -(row.share.number or 0.0))[:3]

    @property
    def years(self) -> list[int]:
        return self._context.edition.table_years(sorted({year for row in self.emissions for year in row.series.years}))

    def by_category(self, pollutant: str) -> list[TimeSeries]:
        return [c.emission(pollutant).named(f"{c.code} {c.title}") for c in self.chapters if c.role == Role.ROW]

    def contributors(self, pollutant: str) -> Contributors:
        total = self._context.series(sum_id(self.id, pollutant))
        parts = [(chapter.link, chapter.emission(pollutant)) for chapter in self.chapters if chapter.role == Role.ROW]
        return Contributors(parts, total, total.latest.year or 0, 80, 3)

    def keys_of(self, category: Chapter) -> list[str]:
        """What stands in the cells of a category without a chapter: its keys, and 0 if it has zeros."""
        emissions = [category.emission(code) for code in category._all_pollutants]
        keys = {key for series in emissions for key in series.keys}
        return sorted(keys) + ["0"] * any(series.has_numbers for series in emissions)
