"""One pollutant across the whole inventory: its trend, its key categories and its recalculation."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from generator.calc.key_categories import Ranking
from generator.model.categories import TOTAL
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, SeriesId, sum_id
from generator.render.text import escape, symbol
from generator.render.views.chapter import Chapter
from generator.render.views.context import Context
from generator.render.views.contributors import Contributors, Mover, Named, movers
from generator.render.views.links import link_to, url_of
from generator.render.views.revised import Revised, RevisedFigure
from generator.render.views.series import TimeSeries
from generator.render.views.uncertainty import UncertaintyRow, uncertainty_row
from generator.render.views.values import Value

# A change is named in the text if it is at least this share of the largest.
_NOTABLE = 0.02


@dataclass(frozen=True)
class RankedCategory:
    category: Chapter
    series: TimeSeries
    share: Value
    cumulative: Value


@dataclass(frozen=True)
class RecalculationRow:
    """`level` is total, sector or category."""

    level: str
    name: Markup
    figure: RevisedFigure
    # To the reasoning in the category's chapter.
    url: Markup
    is_reallocated: bool = False

    def __html__(self) -> str:
        return Markup("{} ({})").format(self.name, self.figure.in_brief.absolute.signed.with_unit)


class PollutantView:
    def __init__(self, context: Context, code: str) -> None:
        self._context, self._edition, self._results = context, context.edition, context.edition.results
        self.code, self.symbol = code, symbol(code)
        self.unit, self.group = POLLUTANTS[code].unit, POLLUTANTS[code].group
        self.is_national = code in self._results.national
        self.slug = POLLUTANTS[code].slug
        self.total = self._sum(TOTAL)
        self.has_confidential = any(i.kind == Kind.CATEGORY and i.pollutant == code for i in self._results.hidden)

    def __html__(self) -> str:
        return self.symbol

    def _sum(self, node: str) -> TimeSeries:
        return self._context.series(sum_id(node, self.code), self._edition.nomenclature[node].name)

    def url(self, page: str = "trend") -> Markup:
        return url_of(self._context.outline.path(page, self.code))

    def link(self, page: str = "trend") -> Markup:
        return link_to(self.symbol, self.url(page))

    @property
    def years(self) -> list[int]:
        return self._edition.table_years(self.total.years, [self.total.first.year or 0])

    @cached_property
    def by_sector(self) -> list[TimeSeries]:
        """The GNFR sectors of the total that emit it."""
        sectors = (self._sum(code) for code in self._edition.nomenclature.total_sectors())
        return [series for series in sectors if series.is_confidential or any(series._points.values())]

    @cached_property
    def _categories(self) -> list[Named]:
        members = self._results.members.get(sum_id(TOTAL, self.code), [])
        return [(Chapter(self._context, member.category).link, self._context.series(member)) for member in members]

    @property
    def contributors(self) -> Contributors:
        return Contributors(self._categories, self.total, self.total.latest.year or 0, 80, 5)

    def movers(self, direction: str) -> list[Mover]:
        return movers(self._categories, self.total.trend.overall, direction) if len(self._categories) > 1 else []

    @property
    def uncertainty(self) -> UncertaintyRow | None:
        return uncertainty_row(self._context, self.total.named(self.code))

    # Key categories

    @property
    def analysed_years(self) -> list[int]:
        analysis = self._edition.key_categories.analysis(self.code)
        return [analysis.base_year, analysis.latest_year] if analysis else []

    @property
    def key_counts(self) -> list[int]:
        """How many categories are key by level, and how many by trend."""
        return [len({row.category.id for _, rows in self.level_rankings for row in rows}), len(self.trend_ranking)]

    @cached_property
    def level_rankings(self) -> list[tuple[int, list[RankedCategory]]]:
        analysis = self._edition.key_categories.analysis(self.code)
        return [(year, self._ranked(ranking)) for year, ranking in analysis.level.items()] if analysis else []

    @cached_property
    def trend_ranking(self) -> list[RankedCategory]:
        analysis = self._edition.key_categories.analysis(self.code)
        return self._ranked(analysis.trend, shares_reveal=True) if analysis else []

    def _ranked(self, ranking: Ranking, shares_reveal: bool = False) -> list[RankedCategory]:
        """A trend share is taken of a sum that the page does not show, and could give a hidden change away."""
        is_hidden = {code: sum_id(code, self.code) in self._results.hidden for code in (TOTAL, *ranking.scores)}
        all_hidden = is_hidden[TOTAL] or (shares_reveal and any(is_hidden.values()))
        confidential = self._context.value(None)._but(key="C")
        rows, reached, disclosed = [], 0.0, not all_hidden
        for code in ranking.key:
            reached += ranking.share(code)
            disclosed &= not is_hidden[code]
            share = confidential if all_hidden or is_hidden[code] else self._context.value(ranking.share(code), "%")
            cumulative = self._context.value(reached, "%") if disclosed else confidential
            rows.append(RankedCategory(Chapter(self._context, code), self._sum(code), share, cumulative))
        return rows

    # Recalculations

    def _revised(self, series_id: SeriesId) -> Revised:
        assert self._edition.comparison
        return Revised(self._context, self._edition.comparison.delta(series_id), self.unit, self.code)

    @cached_property
    def revised_total(self) -> Revised | None:
        """None if the two submissions' sums cannot be compared."""
        comparison = self._edition.comparison
        comparable = comparison and self.code in comparison.pollutants and comparison.total(self.code)
        return self._revised(sum_id(TOTAL, self.code)) if comparable else None

    @cached_property
    def _revised_rows(self) -> dict[str, Revised]:
        comparison = self._edition.comparison
        assert comparison
        ids = [i for i in comparison.compared_rows(self.code) if self._edition.nomenclature[i.category].in_total]
        deltas = comparison.deltas(ids)
        return {i.category: Revised(self._context, deltas[row], self.unit, self.code) for row, i in enumerate(ids)}

    @cached_property
    def recalculation_years(self) -> list[int]:
        """The base year, or the first shared year after it, and the last shared year."""
        compared = [self.revised_total] if self.revised_total else self._revised_rows.values()
        years = sorted(
            {year for revised in compared for year in revised.years if not revised.absolute[year].is_missing}
        )
        from_base = [year for year in years if year >= self._results.base_year(self.code)] or years
        return list(dict.fromkeys(from_base[:1] + from_base[-1:]))

    @cached_property
    def _reallocated(self) -> set[str]:
        """The categories that a source of this pollutant has left or entered."""
        moves = self._edition.comparison.moves if self._edition.comparison else {}
        emitters = (
            (new, old)
            for (new, source), old in moves.items()
            if any(self._context.series(SeriesId(Kind.SOURCE, new, source, self.code))._points.values())
        )
        return {code for pair in emitters for code in pair}

    def recalculation_rows(self, year: int) -> list[RecalculationRow]:
        nomenclature, outline = self._edition.nomenclature, self._context.outline
        rows = (
            [RecalculationRow("total", Markup(), self.revised_total.at(year), Markup())] if self.revised_total else []
        )
        sector = ""
        for code, revised in self._revised_rows.items():
            category = nomenclature[code]
            if self.revised_total and not category.is_gnfr and sector != (sector := outline.sector_of(code)):
                figure = self._revised(sum_id(sector, self.code)).at(year)
                rows.append(
                    RecalculationRow("sector", escape(f"{sector} {nomenclature[sector].name}"), figure, Markup())
                )
            if year in revised.changed_years or (category.is_gnfr and year in revised.years):
                chapter = Chapter(self._context, code)
                url = chapter.url("recalculations") if year in revised.changed_years else Markup()
                rows.append(
                    RecalculationRow("category", chapter.heading, revised.at(year), url, code in self._reallocated)
                )
        return rows

    def largest_recalculations(self, year: int, most: int = 3) -> list[RecalculationRow]:
        changed = [row for row in self.recalculation_rows(year) if row.level == "category" and row.figure.is_changed]
        sizes = sorted(((abs(row.figure.absolute.number or 0.0), at) for at, row in enumerate(changed)), reverse=True)
        return [changed[at] for size, at in sizes[:most] if size >= _NOTABLE * sizes[0][0]]
