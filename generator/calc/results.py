"""Everything that follows from one submission's data."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from generator.calc.activity_in_use import ActivityInUse
from generator.calc.arithmetic import Arithmetic
from generator.calc.comparability import Comparability, Coverage, is_unknown, mark_unreported_zeros
from generator.calc.emissions import source_emissions
from generator.calc.evaluation import Derivation
from generator.calc.inputs import check_limits, resolve_inputs
from generator.calc.parts import assign_parts
from generator.calc.pollutant_shares import with_pollutant_shares
from generator.calc.timeline import Timeline
from generator.calc.totals import Members, activity_sums, category_emissions, part_emissions, tree_sums
from generator.calc.whole_figures import Overlaps
from generator.model.categories import TOTAL, Nomenclature, Role
from generator.model.cells import Cells, Mask
from generator.model.errors import Problems, ReportError
from generator.model.keys import Key, Mark
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, Panel, Series, SeriesId, SourceKey, emission_id, sum_id
from generator.model.submission import Submission


@dataclass(frozen=True, kw_only=True, eq=False)
class Results:
    submission: Submission
    # Inputs and results of every kind.
    panel: Panel
    derivations: dict[SeriesId, Derivation]
    members: Members
    # These two hold true figures even where some are hidden: pages take numbers from the panel alone.
    overlaps: Overlaps
    activity: ActivityInUse
    part_of: dict[SourceKey, str]
    hidden: frozenset[SeriesId] = frozenset()
    # Set where something is hidden. It serves only to tell which years can be compared.
    unhidden: "Results | None" = None

    @property
    def nomenclature(self) -> Nomenclature:
        return self.submission.nomenclature

    @property
    def years(self) -> tuple[int, ...]:
        return self.panel.years

    def years_where(self, mask: Mask) -> tuple[int, ...]:
        return tuple(year for year, chosen in zip(self.years, mask.tolist(), strict=True) if chosen)

    def of_kind(self, kind: Kind, category: str | None = None, part: str = "") -> list[Series]:
        """In the whole submission, in one category, or in one part of it."""
        if category is None:
            return self.panel.of_kind(kind)
        found = self.panel.of_kind_in(kind, category)
        if not part:
            return found
        return [series for series in found if self.part_of.get(series.id.source_key, series.id.name) == part]

    def cells_of(self, series: Collection[Series]) -> Cells:
        return self.panel.cells[[self.panel.position[one.id] for one in series]]

    def sum(self, node: str, pollutant: str) -> Cells:
        return self.panel.row(sum_id(node, pollutant))

    def sources_in(self, series_id: SeriesId) -> list[SeriesId]:
        """The single sources that a sum holds, however deep."""
        if series_id not in self.members:
            return [series_id]
        sources = []
        for member in self.members[series_id]:
            sources += self.sources_in(member)
        return sources

    @cached_property
    def formulas_using(self) -> dict[SeriesId, list[Derivation]]:
        """For each series that a formula names."""
        found: dict[SeriesId, list[Derivation]] = {}
        for derivation in self.derivations.values():
            for used in derivation.inputs:
                found.setdefault(used, []).append(derivation)
        return found

    @cached_property
    def _timelines(self) -> dict[SeriesId, Timeline]:
        return {}

    def timeline(self, series_id: SeriesId) -> Timeline:
        """An emission that the submission lacks is missing in every year."""
        if series_id not in self._timelines:
            known = self.panel.get(series_id)
            has_own_base = series_id.pollutant in self.submission.settings.years.base_by_pollutant
            self._timelines[series_id] = Timeline(
                cells=self.panel.row(series_id),
                axis=self.years,
                unit=known.unit if known else POLLUTANTS[series_id.pollutant].unit,
                base_year=self.base_year(series_id.pollutant),
                is_base_fixed=has_own_base and series_id == sum_id(TOTAL, series_id.pollutant),
                is_an_amount=series_id.kind not in (Kind.FACTOR, Kind.PARAMETER),
                id=series_id,
                coverage=self._coverage(series_id),
            )
        return self._timelines[series_id]

    @cached_property
    def comparability(self) -> Comparability:
        if self.unhidden:
            return self.unhidden.comparability
        return Comparability(self.submission, self._as_counted(), self.part_of, self.national)

    def _as_counted(self) -> Panel:
        """The panel as the rule for comparing must see it where imported and own figures meet."""
        if not (self.activity.beside_own or self.overlaps.rests):
            return self.panel
        panel = self.panel.with_cells(self.panel.cells.copy())
        for total in self.of_kind(Kind.ACTIVITY_SUM):
            members = self.members[total.id]
            for member, held in zip(members, self.activity.held_by_others(members), strict=True):
                # It adds nothing to the sum, and is not lacking in it.
                panel.row(member).key[held] = Key.NO
        for whole in self.overlaps.rests:
            rest = self.panel.row(whole)
            if rest.is_number.any():
                # Sources that are only a part cannot stand in for the category where its rest is unknown.
                for member in self.members[whole.as_kind(Kind.CATEGORY)]:
                    if member.source:
                        panel.row(member)[is_unknown(rest) | (rest.key == Key.C)] = Cells.missing(1)
        return panel

    def _coverage(self, series_id: SeriesId) -> Coverage | None:
        if series_id not in self.members or self.comparability.is_regular(series_id.pollutant):
            return None
        return self.comparability.coverage(series_id, self.sources_in(series_id))

    def total(self, pollutant: str) -> Timeline:
        return self.timeline(sum_id(TOTAL, pollutant))

    @cached_property
    def categories(self) -> list[str]:
        """Those with emissions or activity of their own, in the order of the report."""
        own = self.of_kind(Kind.CATEGORY) + self.of_kind(Kind.ACTIVITY)
        return sorted({series.id.category for series in own}, key=self.nomenclature.order.__getitem__)

    @cached_property
    def pollutants(self) -> list[str]:
        present = {series.id.pollutant for series in self.of_kind(Kind.CATEGORY)}
        return [code for code in POLLUTANTS if code in present]

    @cached_property
    def data_years(self) -> tuple[int, ...]:
        """The years for which there is any emission or activity."""
        cells = self.cells_of(self.of_kind(Kind.SOURCE) + self.of_kind(Kind.ACTIVITY))
        return self.years_where(np.any(cells.is_given, axis=0))

    @cached_property
    def uses_the_guidebook(self) -> bool:
        return any(series.guidebook for series in self.panel)

    @cached_property
    def by_sector(self) -> bool:
        """Whether some emissions are known only for a whole GNFR sector."""
        return any(self.nomenclature[code].role == Role.GNFR for code in self.categories)

    @cached_property
    def total_only(self) -> frozenset[str]:
        """The pollutants that have a stated national total, and no category."""
        found = set()
        for code in self.pollutants:
            members = self.members.get(sum_id(TOTAL, code))
            if members and not self.nomenclature[members[0].category].in_total:
                found.add(code)
        return frozenset(found)

    @cached_property
    def national(self) -> frozenset[str]:
        """The pollutants whose sum is a national total: every category is accounted for, or the notes say so."""
        coverage = self.submission.notes.coverage
        if coverage == "national":
            return frozenset(self.pollutants)
        if coverage == "partial":
            return frozenset()
        with_sources = {series.id.category for series in self.of_kind(Kind.SOURCE) if series.id.source}
        return self.total_only | {code for code in self.pollutants if self._covers_every_row(code, with_sources)}

    def _covers_every_row(self, pollutant: str, with_sources: set[str]) -> bool:
        for code in self.nomenclature.total_rows():
            holders = (code, self.nomenclature[code].gnfr)
            if not any(holder in with_sources or emission_id(holder, pollutant) in self.panel for holder in holders):
                return False
        return True

    def base_year(self, pollutant: str = "") -> int:
        """As the settings have it. That of a trend may be later: see `Timeline.span`."""
        years = self.submission.settings.years
        return years.base_by_pollutant.get(pollutant, years.base)

    def hiding(self, hidden: Collection[SeriesId]) -> "Results":
        """A copy in which the numbers of these series are gone and read C."""
        rows = [self.panel.position[series_id] for series_id in hidden if series_id in self.panel]
        if not rows:
            return self
        cells = self.panel.cells.copy()
        cells.key[rows] = np.where(cells[rows].is_number, np.uint8(Key.C), cells.key[rows])
        cells.value[rows] = np.nan
        # This mark would tell that a hidden figure is zero.
        cells.marks[rows] &= ~np.uint8(Mark.UNREPORTED)
        return replace(self, panel=self.panel.with_cells(cells), hidden=frozenset(hidden), unhidden=self)


def calculate(
    submission: Submission, *, check_ranges: bool = True, in_parts: Mapping[SourceKey, str] | None = None
) -> Results:
    """`in_parts` puts sources into other parts than the submission does."""
    problems = Problems()
    problems.absorb(ReportError(*submission.problems))
    submission = with_pollutant_shares(submission, problems)
    arithmetic = Arithmetic(submission.settings.conventions)
    inputs, derivations = resolve_inputs(submission, problems)
    if check_ranges:
        check_limits(inputs, problems)
    sources = source_emissions(inputs, arithmetic, problems)
    in_use = ActivityInUse(inputs, submission.notes)
    # Like a whole figure, imported activity beside own sources belongs to none of their parts.
    activities = [series for series in in_use.series if series.part or series.id not in in_use.beside_own]
    part_of = assign_parts([*activities, *sources], submission, problems) | dict(in_parts or {})
    problems.raise_any()

    categories, of_categories, overlaps = category_emissions(sources, submission, arithmetic)
    sums, of_sums = tree_sums(categories, sources, submission.nomenclature, arithmetic)
    parts, of_parts = part_emissions(sources, part_of, arithmetic)
    activity, of_activity = activity_sums(in_use, part_of, arithmetic)
    results = Results(
        submission=submission,
        panel=_joined(inputs, in_use.rests, sources, categories, sums, parts, activity),
        derivations=derivations,
        members=of_categories | of_sums | of_parts | of_activity,
        overlaps=overlaps,
        activity=in_use,
        part_of=part_of,
    )
    in_totals = {code: results.members.get(sum_id(TOTAL, code), []) for code in results.national}
    mark_unreported_zeros(results.panel, in_totals)
    return results


def _joined(*panels: Panel) -> Panel:
    series: list[Series] = []
    for panel in panels:
        series += panel.series
    return Panel(series, panels[0].years, Cells.stack([panel.cells for panel in panels]))
