"""What chapter 8.1 says once for all categories."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from generator.facts.recalculation import recalculation_of
from generator.facts.silent_chapters import silences
from generator.facts.subject import Subject
from generator.facts.total_recalculation import folded_totals, ranked_totals
from generator.render.reach import for_templates
from generator.render.views.chapter import Chapter
from generator.render.views.compared import ComparedFigure
from generator.render.views.context import Context
from generator.render.views.pollutant import PollutantView


@for_templates()
@dataclass(frozen=True)
class ChangedChapter:
    chapter: Chapter
    url: Markup
    # Such as 'revised' or 'first-estimated'.
    kinds: list[str]
    years: list[int]
    # Whether it is listed only because the team gives a reason.
    is_only_noted: bool


@for_templates()
@dataclass(frozen=True)
class TotalRow:
    pollutant: PollutantView
    figure: ComparedFigure
    # 'lost' and 'gained'.
    other_sources: list[str]

    @property
    def link(self) -> Markup:
        return self.pollutant.link("recalculation")


@for_templates()
class TotalsTable:
    def __init__(self, rows: list[TotalRow]) -> None:
        self.everything = rows
        folded = folded_totals([(row.pollutant.recalculation, row.figure.year) for row in rows])
        self.shown = [row for row in rows if row.pollutant.code not in folded]
        self.unchanged = [row for row in rows if row.pollutant.code in folded]
        self.has_other_sources = any(row.other_sources for row in rows)
        self.has_unproven = any(row.pollutant.recalculation.is_unproven(row.figure.year) for row in rows)


@for_templates()
class RecalculationOverview:
    def __init__(self, context: Context, pollutants: list[PollutantView]) -> None:
        self._context = context
        self._pollutants = {view.code: view for view in pollutants}

    @property
    def largest(self) -> list[tuple[PollutantView, ComparedFigure]]:
        found = []
        for total in ranked_totals([view.recalculation for view in self._pollutants.values()]):
            view = self._pollutants[total.pollutant]
            assert view.revised_total
            found.append((view, view.revised_total.at(total.years[-1])))
        return found

    def totals(self, position: int) -> TotalsTable:
        """For the first of each pollutant's two years (0) or the last (-1). A single year counts as the last."""
        rows = []
        for view in self._pollutants.values():
            years = view.recalculation_years
            if view.revised_total and len(years) > (0 if position else 1):
                ways = [way.value for way in view.recalculation.other_sources(years[position])]
                rows.append(TotalRow(view, view.revised_total.at(years[position]), ways))
        return TotalsTable(rows)

    @cached_property
    def changed(self) -> list[ChangedChapter]:
        found = []
        for code in self._context.outline.contents.chapters:
            facts = recalculation_of(Subject(self._context.edition, code))
            chapter = Chapter(self._context, code)
            if facts.has_news or self._context.edition.notes.about(code).recalculation:
                kinds = [kind.label for kind in facts.kinds]
                url = chapter.url("recalculations")
                found.append(ChangedChapter(chapter, url, kinds, facts.changed_years, is_only_noted=not facts.has_news))
        return found

    @cached_property
    def silent(self) -> dict[str, list[Chapter]]:
        """Categories and parts, by what their silence means."""
        found = {}
        for silence, subjects in silences(self._context.edition, self._context.outline.contents.chapters).items():
            found[silence.value] = [Chapter(self._context, one.category, one.part) for one in subjects]
        return found
