"""Everything that follows from one submission's data."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from generator.calc.arithmetic import Arithmetic
from generator.calc.binding import Derivation
from generator.calc.emissions import source_emissions
from generator.calc.inputs import resolve_inputs
from generator.calc.totals import Members, Overlaps, activity_sums, category_emissions, part_emissions, tree_sums
from generator.calc.trends import usable_years
from generator.model.categories import TOTAL, Nomenclature, Role
from generator.model.cells import Cells, Mask
from generator.model.errors import Problems, ReportError, did_you_mean
from generator.model.keys import Key
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, Panel, Series, SeriesId, emission_id, sum_id
from generator.model.submission import Submission


@dataclass(frozen=True, kw_only=True, eq=False)
class Results:
    submission: Submission
    # Inputs and results of every kind.
    panel: Panel
    derivations: dict[SeriesId, Derivation]
    members: Members
    overlaps: Overlaps
    # By category and source.
    part_of: dict[tuple[str, str], str]
    hidden: frozenset[SeriesId] = frozenset()

    @property
    def nomenclature(self) -> Nomenclature:
        return self.submission.nomenclature

    @property
    def years(self) -> tuple[int, ...]:
        return self.panel.years

    def years_where(self, mask: Mask) -> tuple[int, ...]:
        return tuple(year for year, chosen in zip(self.years, mask.tolist(), strict=True) if chosen)

    @cached_property
    def _by_kind(self) -> dict[Kind, list[Series]]:
        found: dict[Kind, list[Series]] = {}
        for series in self.panel:
            found.setdefault(series.id.kind, []).append(series)
        return found

    def of_kind(self, kind: Kind, category: str | None = None, part: str = "") -> list[Series]:
        """In the whole submission, in one category, or in one part of it."""
        if category is None:
            return self._by_kind.get(kind, [])
        found = [series for series in self.panel.of_category(category) if series.id.kind == kind]
        if not part:
            return found
        return [series for series in found if self.part_of.get(series.id.source_key, series.id.name) == part]

    def cells_of(self, series: Collection[Series]) -> Cells:
        return self.panel.cells[[self.panel.position[one.id] for one in series]]

    def sum(self, node: str, pollutant: str) -> Cells:
        return self.panel.row(sum_id(node, pollutant))

    @cached_property
    def categories(self) -> list[str]:
        """Those with emissions or activity of their own, in the order of the report."""
        codes = {series.id.category for kind in (Kind.CATEGORY, Kind.ACTIVITY) for series in self.of_kind(kind)}
        return sorted(codes, key=self.nomenclature.order.__getitem__)

    @cached_property
    def pollutants(self) -> list[str]:
        present = {series.id.pollutant for series in self.of_kind(Kind.CATEGORY)}
        return [code for code in POLLUTANTS if code in present]

    @cached_property
    def data_years(self) -> tuple[int, ...]:
        """The years for which there is any emission or activity."""
        return self.years_where(
            np.any(self.cells_of(self.of_kind(Kind.SOURCE) + self.of_kind(Kind.ACTIVITY)).is_given, axis=0)
        )

    @cached_property
    def by_sector(self) -> bool:
        """Whether some emissions are known only for a whole GNFR sector."""
        return any(self.nomenclature[code].role == Role.GNFR for code in self.categories)

    @cached_property
    def national(self) -> frozenset[str]:
        """The pollutants whose sum is a national total: every category is accounted for, or the notes say so."""
        if coverage := self.submission.notes.coverage:
            return frozenset(self.pollutants if coverage == "national" else ())
        with_sources = {series.id.category for series in self.of_kind(Kind.SOURCE) if series.id.source}

        def covered(code: str, pollutant: str) -> bool:
            return code in with_sources or emission_id(code, pollutant) in self.panel

        rows = [self.nomenclature[code] for code in self.nomenclature.total_rows()]
        return frozenset(p for p in self.pollutants if all(covered(r.code, p) or covered(r.gnfr, p) for r in rows))

    def base_year(self, pollutant: str = "") -> int:
        years = self.submission.settings.years
        return years.base_by_pollutant.get(pollutant, years.base)

    def span(self, series_id: SeriesId) -> tuple[int, int] | None:
        """The base year, or the first after it that the series has, and its latest year."""
        years = usable_years(self.panel.row(series_id), self.years, self.base_year(series_id.pollutant))
        return (years[0], years[-1]) if years else None

    def total_span(self, pollutant: str) -> tuple[int, int] | None:
        return self.span(sum_id(TOTAL, pollutant))

    def hiding(self, hidden: Collection[SeriesId]) -> "Results":
        """A copy in which the numbers of these series are gone and read C."""
        rows = [self.panel.position[series_id] for series_id in hidden if series_id in self.panel]
        if not rows:
            return self
        cells = self.panel.cells.copy()
        cells.key[rows] = np.where(cells[rows].is_number, np.uint8(Key.C), cells.key[rows])
        cells.value[rows] = np.nan
        return replace(self, panel=self.panel.with_cells(cells), hidden=frozenset(hidden))


def calculate(submission: Submission) -> Results:
    problems = Problems()
    problems.absorb(ReportError(*submission.problems))
    arithmetic = Arithmetic(submission.settings.conventions)
    inputs, derivations = resolve_inputs(submission, problems)
    sources = source_emissions(inputs, arithmetic, problems)
    activities = activities_in_use(inputs)
    part_of = _assign_parts([*activities, *sources], submission, problems)
    problems.raise_any()

    categories, of_categories, overlaps = category_emissions(sources, submission.nomenclature, arithmetic)
    sums, of_sums = tree_sums(categories, sources, submission.nomenclature, arithmetic)
    parts, of_parts = part_emissions(sources, part_of, arithmetic)
    activity, of_activity = activity_sums(inputs, activities, part_of, arithmetic)
    panels = (inputs, sources, categories, sums, parts, activity)
    return Results(
        submission=submission,
        panel=Panel([s for panel in panels for s in panel], inputs.years, Cells.stack([p.cells for p in panels])),
        derivations=derivations,
        members=of_categories | of_sums | of_parts | of_activity,
        overlaps=overlaps,
        part_of=part_of,
    )


def activities_in_use(inputs: Panel) -> list[Series]:
    """Imported activity gives way once its category has activity of its own, unless it has a factor."""
    activities = [series for series in inputs if series.id.kind == Kind.ACTIVITY]
    with_factors = {series.id.activity for series in inputs if series.id.kind == Kind.FACTOR}
    with_own = {series.id.category for series in activities if not series.imported}
    return [s for s in activities if not s.imported or s.id in with_factors or s.id.category not in with_own]


def _assign_parts(sources: list[Series], submission: Submission, problems: Problems) -> dict[tuple[str, str], str]:
    """In a category that has parts, the sources without one form a last part of their own."""
    part_of: dict[tuple[str, str], str] = {}
    home: dict[str, str] = {}
    for series in sources:
        if series.part and series.id.source:
            part_of.setdefault(series.id.source_key, series.part)
            if home.setdefault(series.part, series.id.category) != series.id.category:
                cause = f"the part '{series.part}' is also in category {home[series.part]}"
                problems.add(cause, "A part belongs to one category: give this one another name.", series.place)
    for name in submission.notes.parts.keys() - home.keys() if not submission.problems else ():
        if not name.startswith("other-"):
            remedy = f"{did_you_mean(name, home)}Use a name from the column 'part' of the activity table."
            problems.add(f"no source belongs to the part '{name}'", remedy, submission.notes.places[name, ""])
    divided = set(home.values())
    for series in sources:
        if series.id.category in divided and series.id.source:
            part_of.setdefault(series.id.source_key, f"other-{series.id.category.lower()}")
    return part_of
