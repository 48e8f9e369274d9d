"""A category, or one part of it, as its template sees it."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from markupsafe import Markup

from generator.calc.method_codes import DefaultCodes, default_codes
from generator.calc.parts import remainder_part
from generator.facts.contributors import MAIN_SHARE, MOST_CONTRIBUTORS
from generator.facts.discussion import discussion_of
from generator.facts.factors import ImpliedFactors, implied_factors
from generator.facts.keys import key_uses
from generator.facts.recalculation import recalculation_of
from generator.facts.silent_chapters import place_of_recalculation
from generator.facts.subject import Subject
from generator.facts.unseen import has_unseen_spell, with_far_extremes
from generator.model.errors import did_you_mean, refusal
from generator.model.keys import Key
from generator.model.notes import METHOD_CODES
from generator.model.pollutants import parse_pollutant
from generator.model.series import Kind, emission_id, fold
from generator.render.reach import for_templates
from generator.render.text import Text, escape, paragraphs
from generator.render.views.activity import RowsAndTotal, rows_and_total
from generator.render.views.context import Context
from generator.render.views.contributors import ContributorsView, Named
from generator.render.views.discussion import DiscussionView
from generator.render.views.events import EventView, events_of_chapter, matching, the_one
from generator.render.views.factors import FactorsView
from generator.render.views.keys import KeyCellView, KeyUseView
from generator.render.views.links import link_to, url_of
from generator.render.views.method import MethodView
from generator.render.views.recalculation import RecalculationView
from generator.render.views.series import TimeSeries
from generator.render.views.shares import SharesView
from generator.render.views.source import Source, parameter_series
from generator.render.views.uncertainty import UncertaintyRow, uncertainty_rows
from generator.render.views.values import Value


@for_templates(python_only=("subject",))
class Chapter:
    def __init__(self, context: Context, code: str, part: str = "") -> None:
        self.subject = Subject(context.edition, code, part)
        self._context = context
        self._category = context.edition.nomenclature[code]
        self._notes = context.edition.notes.about(code, part)
        self._emissions: dict[str, TimeSeries] = {}
        self.id = code
        self.code = Text(self._category.label)
        self.role = self._category.role.value
        self.is_part = bool(part)
        self.anchor = part
        self.note = paragraphs(self._notes.note)
        self.improvements = paragraphs(self._notes.improvements)
        self.methodology = paragraphs(self._notes.methodology)
        self.activity_data = paragraphs(self._notes.activity_data)
        self.emission_factors = paragraphs(self._notes.emission_factors)

    # Names and places

    @property
    def title(self) -> Text:
        part = self.subject.part
        if self._notes.title:
            return Text(self._notes.title)
        if not part:
            return self._context.category_name(self.id)
        if part == remainder_part(self.id):
            return self._context.style.words("other_part")
        return Text(part.removesuffix(f"-{self.id.lower()}").replace("-", " ").capitalize())

    @property
    def heading(self) -> Markup:
        return escape(f"{self.code} {self.title}")

    def url(self, section: str = "") -> Markup:
        part = self.subject.part
        if section == "recalculations":
            told_in = place_of_recalculation(self.subject)
            part, section = (told_in.part, section) if told_in else (part, "")
        anchor = "-".join(filter(None, (part, section)))
        return url_of(*self._context.outline.chapter_place(self.id, anchor))

    @property
    def has_own_page(self) -> bool:
        """False also for a row of fuel used that stands in the chapter of its category."""
        return self._context.outline.path("chapter", self.id) is not None

    @property
    def has_own_title(self) -> bool:
        return bool(self._notes.title)

    @property
    def link(self) -> Markup:
        return link_to(self.heading, self.url())

    @property
    def category(self) -> "Chapter":
        if self.is_part:
            return Chapter(self._context, self.id)
        return self

    @property
    def parent(self) -> "Chapter | None":
        """The NFR row of a national sub-category."""
        if self._category.is_national:
            return Chapter(self._context, self._category.nfr_row)
        return None

    @property
    def subcategories(self) -> list["Chapter"]:
        return [Chapter(self._context, code) for code in self.subject.subcategories]

    @cached_property
    def parts(self) -> list["Chapter"]:
        return [Chapter(self._context, self.id, name) for name in self.subject.parts]

    def codes(self, kind: str) -> list[str]:
        """Of method, activity_source or factor_source. A category without its own has those of its parts."""
        if kind not in METHOD_CODES:
            raise refusal(f"there are no codes of '{kind}'", "Use method, activity_source or factor_source.")
        results = self.subject.results
        if getattr(self._notes, kind):
            return list(getattr(self._notes, kind))
        found = set(self._default_codes[kind].of_all_figures)
        for part in self.subject.parts:
            found.update(getattr(results.submission.notes.about(self.id, part), kind))
        return sorted(found)

    def codes_in_part(self, kind: str) -> list[str]:
        """Those of the guidebook's figures, where other figures have no code."""
        whole = self.codes(kind)
        return [code for code in self._default_codes[kind].codes if code not in whole]

    def pollutants_without_code(self, kind: str) -> list[str]:
        """Those of the figures for which `codes_in_part` do not hold."""
        return list(self._default_codes[kind].undescribed) if self.codes_in_part(kind) else []

    @cached_property
    def _default_codes(self) -> dict[str, DefaultCodes]:
        return {kind: default_codes(self.subject.results, self.id, self.subject.part, kind) for kind in METHOD_CODES}

    # Data

    @cached_property
    def _sources(self) -> dict[str, Source]:
        return {source: Source(self._context, self.id, source, name) for source, name in self.subject.sources.items()}

    @property
    def sources(self) -> list[Source]:
        return list(self._sources.values())

    def source(self, name: str) -> Source:
        if not self.has_source(name):
            known = list(self.subject.sources.values())
            remedy = f"{did_you_mean(name, known)}It has: {'; '.join(known)}."
            raise refusal(f"{self.code} has no source '{name}'", remedy)
        return self._sources[fold(name)]

    def has_source(self, name: str) -> bool:
        return fold(name) in self._sources

    def parameter(self, name: str, pollutant: str = "") -> TimeSeries:
        return parameter_series(self._context, name, self.id, "", pollutant)

    @cached_property
    def activity_groups(self) -> list[RowsAndTotal]:
        return [rows_and_total(self._context, group) for group in self.subject.activity_groups]

    @property
    def described_activity(self) -> list[RowsAndTotal]:
        return [rows_and_total(self._context, group) for group in self.subject.described_activity]

    @property
    def activity_remarks(self) -> list[Text]:
        return [Text(remark) for remark in self.subject.activity_remarks]

    @property
    def activity(self) -> TimeSeries:
        remedy = 'Use chapter.source("name").activity.'
        if not self.activity_groups:
            raise refusal(f"{self.code} has no activity data", remedy)
        imported = self.subject.results.activity.beside_own
        own = [group for group in self.subject.activity_groups if not imported.issuperset(group.rows)]
        groups = own or self.subject.activity_groups
        if len(groups) > 1:
            raise refusal(f"{self.code} has activity in several kinds of unit", remedy)
        rows, total = rows_and_total(self._context, groups[0])
        return rows[0] if len(rows) == 1 else total

    @cached_property
    def _implied(self) -> ImpliedFactors | None:
        return implied_factors(self.subject)

    @cached_property
    def factors(self) -> FactorsView:
        return FactorsView(self._context, self.subject, self._implied)

    @cached_property
    def method(self) -> MethodView:
        return MethodView(self._context, self.subject)

    def emission(self, pollutant: str) -> TimeSeries:
        code = parse_pollutant(pollutant)
        if code not in self._emissions:
            self._emissions[code] = self._context.series(emission_id(self.id, code, self.subject.part), code)
        return self._emissions[code]

    def emissions(self, pollutants: Sequence[str] | None = None) -> list[TimeSeries]:
        """Of the given pollutants; by default of all, even those with keys only."""
        if pollutants is None:
            pollutants = self.subject.all_pollutants
        return [self.emission(code) for code in pollutants]

    @property
    def weight(self) -> SharesView:
        return SharesView(self._context, self.subject.national_shares, self.emission)

    @property
    def national_shares(self) -> list[tuple[str, Value]]:
        return self.weight.largest

    @property
    def pollutants(self) -> list[str]:
        return self.subject.pollutants

    @property
    def has_figures(self) -> bool:
        return bool(self.subject.estimated_pollutants)

    @property
    def table_pollutants(self) -> list[str]:
        return self.subject.table_pollutants

    @cached_property
    def years(self) -> list[int]:
        """A brief chapter has no chart that would show what its table skips."""
        subject = self.subject
        if not self.discussion.form.is_brief:
            return subject.table_years
        return with_far_extremes([subject.emission(code) for code in subject.pollutants], subject.table_years)

    def tables_skip(self, years: Sequence[int]) -> bool:
        """Whether some run of these years is in no column of its tables."""
        return has_unseen_spell(years, self.subject.years, self.years)

    @property
    def has_whole_figures(self) -> bool:
        return self.subject.has_whole_figures

    @property
    def rests(self) -> list[TimeSeries]:
        """For each pollutant, what stays of the category's figure beside sources that are only a part of it."""
        return [self._context.series(rest, code) for code, rest in self.subject.rests.items()]

    @property
    def is_illustrative(self) -> bool:
        return self.subject.is_illustrative

    # Analysis

    def _emitters(self, pollutant: str) -> list[Named]:
        code = parse_pollutant(pollutant)
        named = []
        for source in self.subject.emitters(code):
            if source:
                series = self._sources[source].emission(code)
            else:
                series = self._context.series(self.subject.rests[code], self._context.style.words("rest_of_category"))
            named.append((escape(str(series.name)), series))
        return named

    def by_source(self, pollutant: str) -> list[TimeSeries]:
        """The emissions of each source; their sum alone if the sources would not add up to it."""
        if self.subject.sources_add_up(parse_pollutant(pollutant)):
            return [series for _, series in self._emitters(pollutant)]
        return [self.emission(pollutant)]

    def contributors(
        self, pollutant: str, year: int | None = None, share: float = MAIN_SHARE, most: int = MOST_CONTRIBUTORS
    ) -> ContributorsView:
        return ContributorsView(self._emitters(pollutant), self.emission(pollutant), year, share=share, most=most)

    @cached_property
    def discussion(self) -> DiscussionView:
        return DiscussionView(self._context, self.subject, discussion_of(self.subject, self._implied), self._implied)

    @property
    def events(self) -> list[EventView]:
        return events_of_chapter(self._context, self.subject)

    def event(self, year_or_name: int | str) -> EventView:
        return the_one(self.events, year_or_name, str(self.code))

    def has_event(self, year_or_name: int | str) -> bool:
        return bool(matching(self.events, year_or_name))

    @property
    def key_row(self) -> list[KeyCellView]:
        return [KeyCellView(cell) for cell in self.subject.key_row]

    @property
    def key_pollutants(self) -> list[str]:
        return self.subject.key_pollutants

    def uses_of(self, key: str) -> list[KeyUseView]:
        uses = key_uses(self._context.edition, self.subject.series(Kind.SOURCE), Key[key])
        return [KeyUseView(self._context, use) for use in uses]

    @cached_property
    def recalculation(self) -> RecalculationView:
        topics = []
        for group in self.discussion.groups:
            topics += [topic.pollutant for topic in group.in_full]
        return RecalculationView(self._context, recalculation_of(self.subject, topics))

    @property
    def has_uncertainties(self) -> bool:
        return any(uncertainty_rows(self._context, self.emissions(self.pollutants)))

    @property
    def uncertainties(self) -> list[UncertaintyRow]:
        return list(uncertainty_rows(self._context, self.emissions(self.pollutants)))

    @property
    def uncertainties_across_parts(self) -> list[UncertaintyRow]:
        """Of the pollutants that several parts emit, since no part's table gives those."""
        emitters = Counter(code for part in self.parts for code in part.pollutants)
        shared = [code for code in self.pollutants if emitters[code] > 1]
        return list(uncertainty_rows(self._context, self.emissions(shared)))

    def source_uncertainties(self, pollutant: str) -> list[UncertaintyRow]:
        return list(uncertainty_rows(self._context, [series for _, series in self._emitters(pollutant)]))
