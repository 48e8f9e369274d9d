"""A factor that is typed once, for many categories or all sources of a fuel, as a row for each source it serves."""

import re
from collections.abc import Iterator
from functools import cached_property

from generator.model.categories import Nomenclature, Role
from generator.model.errors import Problems
from generator.model.pollutants import find_pollutant
from generator.model.series import ALL_CATEGORIES, Kind, Panel, Series, SeriesId, SourceKey, fold

_NAMED_FACTOR = re.compile(r"\bfactor\b\s*(?:\[([^\]]*)\])?", re.IGNORECASE)
_EVERYWHERE = ("", ALL_CATEGORIES)
_EVERY_SOURCE = re.compile(
    r"|\*|(all|any)( (sources?|activit(y|ies)|fuels?|technolog(y|ies)|appliances?|animals?|plants?|vehicles?|"
    r"products?|process(es)?))?( types?)?"
)


def says_every_source(folded: str) -> bool:
    return _EVERY_SOURCE.fullmatch(folded) is not None


def name_covers(wide: Series, narrow: Series) -> bool:
    """Whether the first has the second's name, or a part of it: 'Wood' holds for 'Wood, Stoves'."""
    if wide.id.source == narrow.id.source:
        return True
    return (wide.name_parts or {wide.id.source}) <= narrow.name_parts


class SharedFactors:
    """`copies` has, for each shared row, the factors that it stands for."""

    def __init__(self, inputs: Panel, nomenclature: Nomenclature) -> None:
        self.inputs = inputs
        self.nomenclature = nomenclature
        # Imported activity comes with imported emissions, which a factor must not replace unasked.
        self.activities = [one for one in inputs.of_kind(Kind.ACTIVITY) if not one.imported]
        self.for_every_source = self._rows_for_every_source()
        self._rows = self._shared_rows()
        self.copies: dict[SeriesId, list[Series]] = {row.id: [] for row in self._rows}
        self._served: set[SeriesId] = set()
        self._undecided: list[tuple[Series, Series, Series]] = []
        if self._rows:
            self._serve_activity()
            self._serve_formulas()

    def _rows_for_every_source(self) -> list[Series]:
        """'All' is a name like any other where a row of another table has it, or a formula borrows from it."""
        factors = self.inputs.of_kind(Kind.FACTOR)
        words = {series.id.source for series in factors}.union(*{series.name_parts for series in factors})
        every = set(filter(says_every_source, words))
        if not every:
            return []
        rows = [series for series in factors if series.id.source in every or every & series.name_parts]
        named = set(self._lenders)
        for series in self.inputs:
            if series.id.kind != Kind.FACTOR:
                named.update((series.id.category, name) for name in (series.id.source, *series.name_parts))
        sources = {row.id.source for row in rows}
        taken: set[SourceKey] = set()
        for category, source in named:
            if source and source in sources:
                taken.update((scope, source) for scope in self.scopes_of(category))
        return [row for row in rows if row.id.source_key not in taken]

    def _shared_rows(self) -> list[Series]:
        for_every_source = {row.id for row in self.for_every_source}
        wide = {category.code for category in self.nomenclature if category.role == Role.GROUP}.union(_EVERYWHERE)
        parents = {category.parent for category in self.nomenclature if category.is_national}
        with_joined_names: dict[str, list[Series]] = {}
        for activity in self.activities:
            if activity.name_parts:
                with_joined_names.setdefault(activity.id.category, []).append(activity)
        rows = []
        may_have_some = wide | parents | with_joined_names.keys()
        for series in self.inputs.of_kind(Kind.FACTOR):
            category = series.id.category
            if category not in may_have_some or series.id in for_every_source:
                continue
            is_for_many_categories = category in wide or (category in parents and self._is_for_sub_categories(series))
            longer = with_joined_names.get(category)
            if is_for_many_categories or (longer and _is_for_longer_names(series, longer)):
                rows.append(series)
        return rows

    def _is_for_sub_categories(self, factor: Series) -> bool:
        """Whether it has no use in its own category, neither for activity nor for formulas that borrow from it."""
        return factor.id.activity not in self.inputs and factor.id.source_key not in self._lenders

    @cached_property
    def _lenders(self) -> set[SourceKey]:
        found = set()
        for series in self.inputs:
            for named in self._named_in(series):
                # A formula that names another pollutant of its own source borrows nothing.
                if named.source_key != series.id.source_key:
                    found.add(named.source_key)
        return found

    def _serve_activity(self) -> None:
        for activity in self.activities:
            for pollutant, rows in self._rows_for(activity).items():
                reported = SeriesId(Kind.REPORTED, *activity.id.source_key, pollutant)
                if reported not in self.inputs:
                    self._serve(activity, rows)

    def _serve_formulas(self) -> None:
        """A formula may name a shared factor in a category that has no activity of that source."""
        waiting = [series for series in self._expanded_rows() if _formula_of(series)]
        while waiting:
            for wanted in self._named_in(waiting.pop()):
                if wanted.activity in self.inputs:
                    continue
                source = Series(wanted.activity, unit="")
                rows = self._rows_for(source).get(wanted.pollutant)
                if rows and (copy := self._serve(source, rows)):
                    waiting.append(copy)

    @cached_property
    def _rows_by_source(self) -> dict[str, dict[str, list[Series]]]:
        """By category, and then by source."""
        found: dict[str, dict[str, list[Series]]] = {}
        for row in self._rows:
            found.setdefault(row.id.category, {}).setdefault(row.id.source, []).append(row)
        return found

    def _rows_for(self, source: Series) -> dict[str, list[Series]]:
        """The shared rows that hold for it, by pollutant."""
        found: dict[str, list[Series]] = {}
        for scope in self.scopes_of(source.id.category):
            for rows in self._rows_by_source.get(scope, {}).values():
                if name_covers(rows[0], source):
                    for row in rows:
                        found.setdefault(row.id.pollutant, []).append(row)
        return found

    def _serve(self, source: Series, rows: list[Series]) -> Series | None:
        """Its new factor, from the narrowest of these rows; None if it has one already."""
        wanted = SeriesId(Kind.FACTOR, *source.id.source_key, rows[0].id.pollutant)
        is_own = wanted in self.inputs and wanted not in self.copies
        if is_own or wanted in self._served:
            return None
        narrowest = rows[0]
        for row in rows[1:]:
            if self._is_within(row, narrowest, source):
                narrowest = row
        for row in rows:
            if not self._is_within(narrowest, row, source):
                self._undecided.append((source, narrowest, row))
                break
        copy = copy_for(narrowest, wanted, source)
        self.copies[narrowest.id].append(copy)
        self._served.add(wanted)
        return copy

    def _is_within(self, narrow: Series, wide: Series, source: Series) -> bool:
        """In its category and in its name. Both rows hold for the source."""
        has_whole_name = narrow.id.source == source.id.source
        is_name_within = has_whole_name or name_covers(wide, narrow)
        return is_name_within and wide.id.category in self.scopes_of(narrow.id.category)

    def scopes_of(self, category: str) -> list[str]:
        """Where a row may stand to hold in this category, the narrowest first."""
        if category in _EVERYWHERE:
            return list(_EVERYWHERE)
        return [category, *self.nomenclature.ancestors(category), *_EVERYWHERE]

    def _named_in(self, series: Series) -> Iterator[SeriesId]:
        """The factors that a formula names. What the brackets leave out is the row's own."""
        for scope in _NAMED_FACTOR.findall(_formula_of(series)):
            named = SeriesId(Kind.FACTOR, series.id.category, series.id.source, series.id.pollutant)
            for piece in filter(str.strip, scope.split(":")):
                if pollutant := find_pollutant(piece):
                    named = named._replace(pollutant=pollutant)
                elif category := self.nomenclature.find(piece):
                    named = named._replace(category=category.code)
                else:
                    named = named._replace(source=fold(piece))
            if named.category not in _EVERYWHERE:
                yield named

    def _expanded_rows(self) -> Iterator[Series]:
        for series in self.inputs:
            if series.id not in self.copies:
                yield series
            yield from self.copies.get(series.id, ())

    def expanded(self, problems: Problems) -> Panel:
        """The inputs with each shared row replaced by its copies."""
        if not self.copies:
            return self.inputs
        self._refuse_twins(problems)
        self._refuse_undecided(problems)
        origins = []
        for position, series in enumerate(self.inputs):
            count = len(self.copies[series.id]) if series.id in self.copies else 1
            origins += [position] * count
        return Panel(list(self._expanded_rows()), self.inputs.years, self.inputs.cells[origins])

    def _refuse_twins(self, problems: Problems) -> None:
        for shared in self.copies:
            twin = shared._replace(category="")
            if shared.category == ALL_CATEGORIES and twin in self.copies:
                cause = f"this row is given twice: it is also in {self.inputs[twin].place}"
                problems.add(cause, "Remove one of the rows, or name its category.", self.inputs[shared].place)

    def _refuse_undecided(self, problems: Problems) -> None:
        for source, first, second in self._undecided:
            category = self.nomenclature[source.id.category].label
            problems.add(
                f"two {first.id.pollutant} factors hold for '{source.label}' in {category}, and neither is the "
                f"narrower: this one for '{first.label}', and that for '{second.label}' in {second.place}",
                "Add a row that names the category and the source in full.",
                first.place,
            )


def _formula_of(series: Series) -> str:
    """Its own, or that of the proxy which fills its gaps."""
    if series.fill and series.fill.proxy:
        return series.fill.proxy
    return series.formula


def _is_for_longer_names(factor: Series, activities: list[Series]) -> bool:
    return any(activity.id.source != factor.id.source and name_covers(factor, activity) for activity in activities)


def copy_for(shared: Series, wanted: SeriesId, source: Series) -> Series:
    origin = shared.id
    if origin.category == ALL_CATEGORIES:
        origin = origin._replace(category="")
    label = source.label or shared.label
    return shared._replace(id=wanted, label=label, name_parts=source.name_parts, shared=shared.shared or origin)
