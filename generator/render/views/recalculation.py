"""A chapter's recalculation, as its template sees it."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from generator.calc.decomposition import Cause
from generator.calc.delta import RecalculationKind
from generator.calc.timeline import ratio_between
from generator.facts.compared import Compared, with_its_past
from generator.facts.developments import Development
from generator.facts.largest_revision import LargestRevision
from generator.facts.reallocations import Move
from generator.facts.recalculation import Recalculation
from generator.facts.revised_tables import RevisedActivity, RevisedTables, years_worth_a_column
from generator.facts.silent_chapters import only_revised_part
from generator.facts.statements import Statement
from generator.model.errors import refusal
from generator.model.pollutants import in_order
from generator.render.reach import for_templates
from generator.render.text import Text, paragraphs, symbol
from generator.render.views.activity import total_name
from generator.render.views.compared import ComparedSeries
from generator.render.views.context import Context
from generator.render.views.links import link_to, url_of
from generator.render.views.revised_blocks import SelectionView
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value


@for_templates()
@dataclass(frozen=True)
class MoveView:
    names: list[Text]
    category: Markup


@for_templates()
class StatementView:
    def __init__(self, statement: Statement) -> None:
        self.pollutants = list(statement.pollutants)
        self.sources = [Text(name) for name in statement.sources]
        self.years = list(statement.years)
        self.is_exact = statement.is_exact


@for_templates()
@dataclass(frozen=True)
class DevelopmentView:
    kind: str
    # A link to the other category of a move; empty if it is not known.
    partner: Markup
    is_within_the_category: bool
    statement: StatementView
    is_host: bool
    keys: tuple[str, str] | None


@for_templates()
class RecalculationView:
    def __init__(self, context: Context, facts: Recalculation) -> None:
        self._context = context
        self._facts = facts
        self._tables = tables = RevisedTables(facts)
        self._largest = largest = LargestRevision(facts, tables)
        subject, changes, reallocations = facts.subject, facts.changes, facts.reallocations
        self.status = facts.status.value
        self.reason = paragraphs(context.edition.notes.about(subject.category, subject.part).recalculation)
        self.years = facts.years
        self.activity_years = facts.activity_years
        self.factor_years = facts.factor_years
        self.reported_years = facts.reported_years
        self.factor_pollutants = list(in_order(series_id.pollutant for series_id in changes.factors))
        self.reported_pollutants = list(in_order(series_id.pollutant for series_id in changes.reported))
        self.years_held = facts.years_held
        self.revised_factors = [StatementView(statement) for statement in facts.revised_factors]
        self.revised_emissions = [StatementView(statement) for statement in facts.revised_emissions]
        self.developments = [self._development(development) for development in facts.developments]
        self.new_pollutants = list(facts.pollutants_with(RecalculationKind.FIRST_ESTIMATED))
        self.dropped_pollutants = list(facts.pollutants_with(RecalculationKind.NO_LONGER_ESTIMATED))
        self.rekeyed_pollutants = list(facts.pollutants_with(RecalculationKind.KEY_CHANGED))
        self.shows_no_emissions = facts.shows_no_emissions
        self.recalculated_pollutants = facts.recalculated_pollutants
        self.undisclosed_pollutants = facts.undisclosed_pollutants
        self.uncompared_pollutants = list(facts.uncompared_pollutants)
        self.new_sources = [Text(name) for name in reallocations.new_sources]
        self.dropped_sources = [Text(name) for name in reallocations.dropped_sources]
        self.sources_in_other_units = [Text(name) for name in reallocations.sources_in_other_units]
        self.moved_in = [self._move(move) for move in reallocations.moved_in]
        self.moved_out = [self._move(move) for move in reallocations.moved_out]
        self.regrouped_sources = [Text(name) for name in reallocations.regrouped_sources]
        self.taken_from = self._link(reallocations.taken_from)
        self.moves_keep_total = reallocations.moves_keep_total
        self.has_own_past = reallocations.has_own_past
        self.replaces_whole = changes.replaces_whole
        self.has_other_sources = facts.has_other_sources
        self.has_confidential = facts.has_confidential
        self.is_calculated = facts.is_calculated
        self.has_one_cause = largest.has_one_cause
        self.shows_in_activity = largest.shows_in_activity
        self.shows_all_factors = tables.factors.most_changed_are_all
        self.shows_all_sources = [revised.sources.most_changed_are_all for revised in tables.activity]
        self.shows_emissions_by_year = tables.shows_emissions_by_year
        self.year = tables.year
        self.has_news = facts.has_news
        # Of these, nothing may say that they were not revised.
        self.has_stand_ins = bool(facts.stand_ins)
        self.activity_stands_in = facts.stand_ins.activity
        self.factors_stand_in = facts.stand_ins.factors

    @cached_property
    def repeats_a_part(self) -> bool:
        return bool(only_revised_part(self._facts))

    def all_but(self, pollutants: list[str]) -> list[str] | None:
        return self._facts.all_but(pollutants)

    def _move(self, move: Move) -> MoveView:
        return MoveView([Text(name) for name in move.names], self._link(move.other_category))

    def _development(self, development: Development) -> DevelopmentView:
        is_within = development.partner == self._facts.subject.category
        statement = StatementView(development.statement)
        partner = self._link(development.partner)
        return DevelopmentView(
            development.kind.label, partner, is_within, statement, development.is_host, development.keys
        )

    def _link(self, category: str) -> Markup:
        if not category:
            return Markup()
        return self._context.chapter_link(self._context.edition.nomenclature[category].label, category)

    def _view(self, compared: Compared, name: str = "") -> ComparedSeries:
        return ComparedSeries(self._context, compared, name or self._context.series(compared.id).name)

    def of(self, series: TimeSeries) -> ComparedSeries | None:
        """Any series of the data against its own past; None if it has none."""
        comparison, series_id = self._context.edition.comparison, series.timeline.id
        if series_id is None:
            raise refusal("only a series of the data has a past", "Use an activity, factor, parameter or emission.")
        if comparison is None:
            return None
        compared = with_its_past(comparison, series_id)
        if compared is None:
            return None
        return ComparedSeries(self._context, compared, series.name, series.places)

    @cached_property
    def activity(self) -> list[tuple[list[ComparedSeries], ComparedSeries | None]]:
        """For each group of activity with a revision: its sources, and their sum if there are several."""
        groups = []
        for revised in self._tables.activity:
            groups.append(([self._view(source) for source in revised.sources.most_changed], self._total(revised)))
        return groups

    def _total(self, revised: RevisedActivity) -> ComparedSeries | None:
        if revised.total is None:
            return None
        return self._view(revised.total, total_name(self._context, revised.group))

    @property
    def activity_tables(self) -> list[SelectionView]:
        return [SelectionView(revised.sources, self._view, self._total(revised)) for revised in self._tables.activity]

    @property
    def factors_table(self) -> SelectionView:
        return SelectionView(self._tables.factors, self._view)

    @property
    def emissions_table(self) -> SelectionView:
        return SelectionView(self._tables.emissions, lambda emission: self._view(emission, emission.id.pollutant))

    @property
    def factors(self) -> list[tuple[str, ComparedSeries]]:
        return [(factor.id.pollutant, self._view(factor)) for factor in self._tables.factors.most_changed]

    @cached_property
    def emissions(self) -> list[ComparedSeries]:
        return [self._view(emission, emission.id.pollutant) for emission in self._facts.emissions]

    @property
    def lead(self) -> ComparedSeries | None:
        if self._facts.lead is None:
            return None
        return self.emissions[self._facts.emissions.index(self._facts.lead)]

    @property
    def highlight(self) -> ComparedSeries | None:
        """The series whose largest changes the text names."""
        if self._largest.is_only_a_move:
            return None
        if self.shows_in_activity:
            sources, total = self.activity[0]
            return (total or sources[0]).handy
        return self.lead and self.lead.handy

    @property
    def causes(self) -> dict[str, Value]:
        return self._as_values(self._largest.causes)

    @property
    def split(self) -> dict[str, Value]:
        return self._as_values(self._largest.causes_by_input)

    def _as_values(self, causes: dict[Cause, float]) -> dict[str, Value]:
        if self.lead is None or not causes:
            return {}
        handy = self.lead.handy
        change = handy.largest[0].in_brief.absolute
        ratio = float(ratio_between(self.lead.compared.unit, handy.absolute.timeline.unit))
        return {cause.value: change.with_number(size * ratio) for cause, size in causes.items()}

    def table_years(self, *blocks: ComparedSeries) -> list[int]:
        """The usual ones, and those that the text names."""
        years: set[int] = set()
        named = []
        for block in blocks:
            years.update(block.years)
            named += [figure.year for figure in block.largest] or block.changed_years[-1:]
        return self._context.table_years(sorted(years), named)

    def changed_table_years(self, *blocks: ComparedSeries) -> list[int]:
        """Without those in which nothing changed, and with the first that did."""
        shown = [block.compared for block in blocks]
        years = {*self.table_years(*blocks), *(series.changed_years[0] for series in shown if series.changed_years)}
        return years_worth_a_column(shown, sorted(years))

    def years_of(self, *blocks: ComparedSeries) -> list[int]:
        """All that can be compared."""
        return sorted({year for block in blocks for year in block.years})

    def has_unproven(self, years: list[int], *blocks: ComparedSeries) -> bool:
        """Whether a table has a dash where it would otherwise have a change of zero."""
        return any(year in years for block in blocks for year in block.compared.unproven_years)

    def uneven_years(self, *blocks: ComparedSeries) -> list[int]:
        """Those of a table's years in which one of its sums has an estimate of some source in only one submission."""
        years: set[int] = set()
        for block in blocks:
            years.update(self._tables.uneven_years(block.compared))
        return [year for year in self.table_years(*blocks) if year in years]

    def url_of(self, pollutant: str) -> Markup:
        """Of its page in chapter 8.1; empty if there is none."""
        return url_of(self._context.outline.path("recalculation", pollutant))

    @property
    def links(self) -> list[Markup]:
        """To the pages of chapter 8.1 on the pollutants that changed."""
        links = []
        for emission in self._facts.emissions:
            path = self._context.outline.path("recalculation", emission.id.pollutant)
            if path:
                links.append(link_to(symbol(emission.id.pollutant), url_of(path)))
        return links
