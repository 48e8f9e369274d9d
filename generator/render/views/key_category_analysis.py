"""The key category analysis below the threshold, as `appendix` on its page."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from generator.calc.figures import Figure
from generator.facts.key_category_analysis import Assessment, FullAnalysis, full_analysis
from generator.facts.overviews import has_tiny_figures
from generator.model.series import sum_id
from generator.render.reach import for_templates
from generator.render.text import escape
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value


@for_templates()
@dataclass(frozen=True)
class AnalysisColumn:
    """`kind` is emission, share or cumulative. Those of the trend have no year."""

    kind: str
    year: int | None


@for_templates()
class AnalysisTable:
    def __init__(self, context: Context, pollutant: str, analysis: FullAnalysis) -> None:
        self._context = context
        self._analysis = analysis
        self.pollutant = pollutant
        self.is_withheld = analysis.is_withheld
        self.columns: list[AnalysisColumn] = []
        for year in analysis.years:
            self.columns.append(AnalysisColumn("emission", year))
            self._add_columns(analysis.level.get(year))
        self._add_columns(analysis.trend)

    def _add_columns(self, assessment: Assessment | None) -> None:
        if assessment and assessment.has_shares:
            self.columns.append(AnalysisColumn("share", assessment.year))
        if assessment and assessment.has_cumulative:
            self.columns.append(AnalysisColumn("cumulative", assessment.year))

    def rows(self, key_mark: Markup, with_units: bool = False) -> list[tuple[Markup, list[Value | Markup]]]:
        """Each category's code, with a cell for each column. `key_mark` stands for the shares of a key category.

        `with_units`, tiny figures get a smaller unit. If any does, each row has its unit in a first cell.
        """
        rows = []
        for code in self._analysis.categories:
            link = self._context.chapter_link(self._context.edition.nomenclature[code].label, code)
            series = self._emission(code)
            units: list[Value | Markup] = []
            if with_units and self.has_other_units:
                series = self._readable(series)
                units.append(escape(series.unit))
            rows.append((link, units + self._cells(code, series, key_mark)))
        return rows

    @cached_property
    def has_other_units(self) -> bool:
        emissions = map(self._emission, self._analysis.categories)
        return any(self._readable(series).unit != series.unit for series in emissions)

    def _emission(self, code: str) -> TimeSeries:
        return self._context.series(sum_id(code, self.pollutant))

    def _readable(self, series: TimeSeries) -> TimeSeries:
        if has_tiny_figures(series.timeline, self._analysis.years):
            return series.handy
        return series

    def _cells(self, code: str, series: TimeSeries, key_mark: Markup) -> list[Value | Markup]:
        cells: list[Value | Markup] = []
        for column in self.columns:
            if column.kind == "emission":
                cells.append(series[column.year or 0])
                continue
            assessment = self._analysis.level[column.year] if column.year else self._analysis.trend
            assert assessment
            standing = assessment.standings[code]
            if standing.is_key:
                cells.append(key_mark)
            else:
                cells.append(self._percent(standing.share if column.kind == "share" else standing.cumulative))
        return cells

    def _percent(self, figure: Figure) -> Value:
        return Value(figure, self._context.style, "%", is_percent=True, bounds="share")


@for_templates()
class KeyCategoryAnalysisView:
    def __init__(self, context: Context) -> None:
        self._context = context

    @cached_property
    def tables(self) -> list[AnalysisTable]:
        """One for each pollutant that has more categories than chapter 1.5 shows."""
        tables = []
        for pollutant in self._context.outline.contents.pollutants:
            analysis = full_analysis(self._context.edition, pollutant)
            if analysis and analysis.categories:
                tables.append(AnalysisTable(self._context, pollutant, analysis))
        return tables

    @property
    def has_cumulated_shares(self) -> bool:
        return any(column.kind == "cumulative" for table in self.tables for column in table.columns)
