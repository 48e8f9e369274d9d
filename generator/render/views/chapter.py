"""A category, or one part of it, as its template sees it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from markupsafe import Markup

from generator.model.categories import TOTAL
from generator.model.cells import zero_for_nan
from generator.model.errors import did_you_mean, refusal
from generator.model.keys import Mark
from generator.model.pollutants import POLLUTANTS, in_order, parse_pollutant
from generator.model.series import UNSTATED_UNIT, Kind, Series, emission_id, fold, sum_id
from generator.render.text import Text, escape, paragraphs
from generator.render.views.context import Context
from generator.render.views.contributors import Contributors, Named
from generator.render.views.discussion import Discussion
from generator.render.views.factors import Factors
from generator.render.views.keys import KeyCell, KeyUse, key_row, key_uses
from generator.render.views.links import link_to, url_of
from generator.render.views.recalculation import Recalculation
from generator.render.views.series import TimeSeries
from generator.render.views.source import Source, parameter_series
from generator.render.views.uncertainty import UncertaintyRow, uncertainty_row
from generator.render.views.values import Value


class Chapter:
    def __init__(self, context: Context, code: str, part: str = "") -> None:
        self._context, self._part = context, part
        self._edition, self._results = context.edition, context.edition.results
        self._category = context.edition.nomenclature[code]
        self._facts = context.edition.notes.about(code, part)
        self.id, self.code, self.is_part = code, Text(self._category.label), bool(part)
        default_title = part.removesuffix(f"-{code.lower()}").replace("-", " ").capitalize()
        self.title = Text(self._facts.title or default_title or self._category.name)
        self.anchor = part
        self._emissions: dict[str, TimeSeries] = {}
        self._of_kind: dict[str, list[Series]] = {}
        self.role = self._category.role.value
        self.note = paragraphs(self._facts.note)
        self.improvements = paragraphs(self._facts.improvements)

    def _series(self, kind: str) -> list[Series]:
        if kind not in self._of_kind:
            self._of_kind[kind] = self._results.of_kind(kind, self.id, self._part)
        return self._of_kind[kind]

    # Names and places

    @property
    def heading(self) -> Markup:
        return escape(f"{self.code} {self.title}")

    def url(self, section: str = "") -> Markup:
        return url_of(self._context.outline.path("chapter", self.id), "-".join(filter(None, (self._part, section))))

    @property
    def link(self) -> Markup:
        return link_to(self.heading, self.url())

    @property
    def category(self) -> "Chapter":
        return Chapter(self._context, self.id) if self._part else self

    @property
    def parent(self) -> "Chapter | None":
        """The NFR row of a national sub-category."""
        return Chapter(self._context, self._category.nfr_row) if self._category.is_national else None

    @property
    def subcategories(self) -> list["Chapter"]:
        below = (code for code in self._results.categories if self._edition.nomenclature[code].parent == self.id)
        return [] if self._part else [Chapter(self._context, code) for code in below]

    @cached_property
    def parts(self) -> list["Chapter"]:
        names = (self._results.part_of.get((self.id, source._source)) for source in self.sources if not self._part)
        return [Chapter(self._context, self.id, name) for name in dict.fromkeys(names) if name]

    def codes(self, kind: str) -> list[str]:
        """Of method, activity_source or factor_source. A category's codes include those of its parts."""
        if kind not in ("method", "activity_source", "factor_source"):
            raise refusal(f"there are no codes of '{kind}'", "Use method, activity_source or factor_source.")
        own = getattr(self._facts, kind)
        return list(own) or sorted({code for part in self.parts for code in part.codes(kind)})

    # Data

    @cached_property
    def sources(self) -> list[Source]:
        sums = (self._results.members[total.id] for total in self._series(Kind.ACTIVITY_SUM))
        in_use = {member for members in sums for member in members}
        listed = [*(s for s in self._series(Kind.ACTIVITY) if s.id in in_use), *self._series(Kind.SOURCE)]
        names = {series.id.source: series.label for series in listed if series.id.source}
        return [Source(self._context, self.id, source, name) for source, name in names.items()]

    def source(self, name: str) -> Source:
        for source in self.sources:
            if source._source == fold(name):
                return source
        known = [str(source.name) for source in self.sources]
        raise refusal(f"{self.code} has no source '{name}'", f"{did_you_mean(name, known)}It has: {'; '.join(known)}.")

    def has_source(self, name: str) -> bool:
        return any(source._source == fold(name) for source in self.sources)

    def parameter(self, name: str, pollutant: str = "") -> TimeSeries:
        return parameter_series(self._context, name, self.id, "", pollutant)

    @cached_property
    def activity_groups(self) -> list[tuple[list[TimeSeries], TimeSeries]]:
        """Sources that can be added up, each group with its sum. Imported columns that hold only keys are left out."""
        groups = []
        for total in self._series(Kind.ACTIVITY_SUM):
            members = [s for s in self._series(Kind.ACTIVITY) if s.id in self._results.members[total.id]]
            rows = [(member, self._context.series(member.id)) for member in members]
            shown = [
                row for s, row in rows if not s.imported or row.is_confidential or zero_for_nan(row._cells.value).any()
            ]
            if shown:
                groups.append((shown, self._context.series(total.id, shown[0].name if len(shown) == 1 else "Total")))
        return groups

    @property
    def activity_remarks(self) -> list[Text]:
        """Sentences that an imported workbook had in place of the unit of its other activity."""
        notes = (
            series.note for series in self._series(Kind.ACTIVITY) if series.imported and series.unit == UNSTATED_UNIT
        )
        return [Text(note) for note in notes if len(note.split()) > 3 and not note.lower().startswith("please specify")]

    @property
    def activity(self) -> TimeSeries:
        if len(self.activity_groups) != 1:
            cause = "has activity in several kinds of unit" if self.activity_groups else "has no activity data"
            raise refusal(f"{self.code} {cause}", 'Use chapter.source("name").activity.')
        rows, total = self.activity_groups[0]
        return rows[0] if len(rows) == 1 else total

    @cached_property
    def factors(self) -> Factors:
        return Factors(self._context, self)

    def emission(self, pollutant: str) -> TimeSeries:
        code = parse_pollutant(pollutant)
        if code not in self._emissions:
            self._emissions[code] = self._context.series(emission_id(self.id, code, self._part), code)
        return self._emissions[code]

    def emissions(self, pollutants: Sequence[str] | None = None) -> list[TimeSeries]:
        """Of the given pollutants; by default of all, even those with keys only."""
        return [self.emission(code) for code in (self._all_pollutants if pollutants is None else pollutants)]

    @property
    def national_shares(self) -> list[tuple[str, Value]]:
        """Its largest shares of national totals in their latest year, where they reach one percent."""
        shares = []
        for code in self.pollutants if self._category.in_total else ():
            total = self._context.series(sum_id(TOTAL, code)).latest
            if code in self._results.national and (share := self.emission(code)[total.year or 0].share_of(total)) >= 1:
                shares.append((code, share))
        year = max((share.year or 0 for _, share in shares), default=0)
        return sorted((pair for pair in shares if pair[1].year == year), key=lambda pair: -(pair[1].number or 0.0))[:3]

    @cached_property
    def _all_pollutants(self) -> tuple[str, ...]:
        return in_order(series.id.pollutant for series in self._series(Kind.SOURCE))

    @cached_property
    def pollutants(self) -> list[str]:
        """Those with a number, even a confidential one, in some year."""
        emissions = {code: self.emission(code) for code in self._all_pollutants}
        return [code for code, series in emissions.items() if series.has_numbers or series.is_confidential]

    @cached_property
    def table_pollutants(self) -> list[str]:
        """With those that have only keys, where they complete a group that is mostly numbers."""
        counts = dict.fromkeys((pollutant.group for pollutant in POLLUTANTS.values()), 0)
        for code in self._all_pollutants:
            counts[POLLUTANTS[code].group] += 1 if code in self.pollutants else -1
        return [code for code in self._all_pollutants if code in self.pollutants or counts[POLLUTANTS[code].group] > 0]

    @cached_property
    def years(self) -> list[int]:
        """The years of its tables."""
        given = self._results.cells_of([*self._series(Kind.SOURCE), *self._series(Kind.ACTIVITY)]).is_given
        return self._edition.table_years(self._results.years_where(np.any(given, axis=0)))

    @cached_property
    def has_whole_figures(self) -> bool:
        """Whether some emissions are reported for the category as a whole."""
        whole = [series for series in self._series(Kind.SOURCE) if not series.id.source]
        return bool(self._results.cells_of(whole).is_number.any())

    @property
    def is_illustrative(self) -> bool:
        marks = self._results.cells_of([*self._series(Kind.SOURCE), *self._series(Kind.ACTIVITY)]).marks
        return bool((marks & Mark.ILLUSTRATIVE).any())

    # Analysis

    def _emitters(self, pollutant: str) -> list[Named]:
        emissions = ((source, source.emission(pollutant)) for source in self.sources)
        return [(escape(str(source.name)), series) for source, series in emissions if series.years]

    def by_source(self, pollutant: str) -> Sequence[TimeSeries]:
        """The emissions of each source; their sum alone if the sources would not add up to it."""
        parts = [series for _, series in self._emitters(pollutant)]
        shows_all = parts and not self.has_whole_figures and not any(series.is_confidential for series in parts)
        return parts if shows_all else [self.emission(pollutant)]

    def contributors(self, pollutant: str, year: int | None = None, share: float = 80, most: int = 5) -> Contributors:
        total = self.emission(pollutant)
        return Contributors(self._emitters(pollutant), total, year or total.latest.year or 0, share, most)

    @cached_property
    def discussion(self) -> Discussion:
        return Discussion(self._context, self)

    @cached_property
    def key_row(self) -> list[KeyCell]:
        return key_row(self._context, self.id)

    @cached_property
    def key_pollutants(self) -> list[str]:
        """Those for which the category is a key category."""
        return [
            code
            for cell in self.key_row
            if cell.is_key
            for code in cell.pollutants
            if code in self.pollutants or not self._part
        ]

    def uses_of(self, key: str) -> list[KeyUse]:
        return key_uses(self._context, self._series(Kind.SOURCE), key)

    @cached_property
    def recalculation(self) -> Recalculation:
        return Recalculation(self._context, self)

    @property
    def has_uncertainties(self) -> bool:
        return any(uncertainty_row(self._context, self.emission(code)) for code in self.pollutants)

    @property
    def uncertainties(self) -> list[UncertaintyRow]:
        rows = (uncertainty_row(self._context, self.emission(code)) for code in self.pollutants)
        return [row for row in rows if row]

    def source_uncertainties(self, pollutant: str) -> list[UncertaintyRow]:
        return [row for _, series in self._emitters(pollutant) if (row := uncertainty_row(self._context, series))]
