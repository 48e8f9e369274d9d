"""The leads and the merged rows of the pages that give an overview, as `report.overviews`."""

from collections.abc import Sequence
from functools import cached_property

from generator.facts import overviews as facts
from generator.facts.handy_units import unit_for_tiny
from generator.model.keys import Key
from generator.render.reach import for_templates
from generator.render.views.chapter import Chapter
from generator.render.views.context import Context
from generator.render.views.keys import KeyUseView
from generator.render.views.series import TimeSeries
from generator.render.views.values import ChangeView, Value


@for_templates()
class OverviewsView:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._results = context.edition.results
        self._pollutants = context.outline.contents.pollutants

    @property
    def range_of_changes(self) -> list[tuple[str, ChangeView]]:
        """The pollutants whose totals have the lowest and the highest change."""
        ends = facts.range_of_changes(self._results, self._pollutants)
        style = self._context.style
        return [(code, ChangeView(change, lambda figure: Value(figure, style))) for code, change in ends]

    @cached_property
    def with_common_omissions(self) -> set[str]:
        """The pollutants whose pages leave it to chapter 2 to say why their trends start late or end early."""
        return facts.with_common_omissions(self._results, self._pollutants)

    def readable(self, rows: Sequence[TimeSeries], years: Sequence[int]) -> list[TimeSeries]:
        """Rows keep the unit of their sum, except those whose figures would be lost in zeros."""
        return [row.handy if facts.has_tiny_figures(row.timeline, years) else row for row in rows]

    def unless_tiny(self, rows: Sequence[TimeSeries], years: Sequence[int]) -> list[TimeSeries]:
        """As `readable`, but only rows that are tiny in all these years get another unit."""
        shown = []
        for row in rows:
            largest = max(abs(row[year].number or 0.0) for year in years)
            shown.append(row.shown_in(unit_for_tiny(row.timeline.unit, [largest])))
        return shown

    def cell_counts(self, year: int) -> tuple[list[str], list[tuple[list[str], list[int]]]]:
        """The kinds of cell that occur, and rows of pollutants with the number of categories of each kind."""
        counts = facts.counts_of_cells(self._results, self._pollutants, year)
        return counts.kinds, counts.rows

    def uses_of(self, key: str) -> list[tuple[list[Chapter], KeyUseView]]:
        rows = []
        for use, codes in facts.shared_uses(self._context.edition, Key[key]).items():
            rows.append(([Chapter(self._context, code) for code in codes], KeyUseView(self._context, use)))
        return rows
