"""In which of the years that two sides share their figures differ, by category and pollutant."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from generator.calc.results import Results
from generator.model.categories import Nomenclature
from generator.model.cells import TOLERANCE, Cells
from generator.model.series import ALL_CATEGORIES, SeriesId
from generator.model.units import unit_ratio
from generator.review.diff.document import Section, Table
from generator.review.diff.merged_rows import alike_in_merging
from generator.review.diff.readings import bare_year
from generator.review.diff.subjects import pollutants_in
from generator.review.diff.table_matching import paired_columns, paired_rows
from generator.review.diff.table_units import UnitChanges

# For a revision whose years are not known.
_SOME_YEAR = 0


class Subject(NamedTuple):
    """What a piece of text is about. Without a category it is about all of them, and so for the pollutants."""

    category: str = ""
    pollutants: tuple[str, ...] = ()


class Revisions:
    def __init__(self, nomenclature: Nomenclature) -> None:
        self._nomenclature = nomenclature
        # By category and pollutant. The pollutant of an activity is "".
        self._years: dict[str, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
        # The categories and pollutants that have an input in another unit.
        self._converted: set[tuple[str, str]] = set()

    def add(self, subject: Subject, years: Collection[int] = (_SOME_YEAR,)) -> None:
        """It counts for all that the category is a part of, too."""
        categories = {"", subject.category}
        if subject.category not in ("", ALL_CATEGORIES) and (known := self._nomenclature.find(subject.category)):
            categories.update(self._nomenclature.ancestors(known.code))
            categories.add(known.gnfr or "")
            # A row of fuel used is told in the chapter of its fuel sold.
            categories.add(known.code.removesuffix("(fu)"))
        for category in categories:
            for pollutant in subject.pollutants or ("",):
                self._years[category][pollutant].update(years)

    def add_conversion(self, series: SeriesId) -> None:
        category = "" if series.category == ALL_CATEGORIES else series.category
        self._converted.add((category, series.pollutant))

    def convert(self, subject: Subject) -> bool:
        """Whether its inputs have another unit, whatever their amounts."""
        pollutants = subject.pollutants or ("",)
        return any((category, one) in self._converted for category in (subject.category, "") for one in pollutants)

    def only_convert(self, subject: Subject, year: int | None = None) -> bool:
        """Whether its inputs have another unit and the same amounts. Without a pollutant, it is about activity."""
        for category in (subject.category, ""):
            for pollutant in subject.pollutants or ("",):
                if (category, pollutant) in self._converted:
                    revised = self._years[category][pollutant]
                    return not revised if year is None else revised.isdisjoint((year, _SOME_YEAR))
        return False

    def touch(self, subject: Subject, years: Iterable[int] | None = None) -> bool:
        """Whether it was revised in one of the years, or in any if none are given."""
        by_pollutant = self._years[subject.category]
        wanted = list(by_pollutant)
        if subject.pollutants:
            # A category's activity is in all its sentences, but a national page speaks of its pollutant alone.
            wanted = [*subject.pollutants, ""] if subject.category else list(subject.pollutants)
        revised: set[int] = set().union(*(by_pollutant.get(pollutant, ()) for pollutant in wanted))
        if years is None:
            return bool(revised)
        named = set(years)
        return bool(named) and (_SOME_YEAR in revised or not revised.isdisjoint(named))


def revisions_between(old: Results, new: Results) -> Revisions:
    """Every series counts under its own name, so one that moved or is new is revised wherever it has a figure."""
    revisions = Revisions(new.nomenclature)
    # A year that only one side has, and that is not new, has been withdrawn or filled in.
    years = [year for year in sorted({*old.data_years, *new.data_years}) if year <= max(old.data_years, default=0)]
    ids = list(old.panel.position | new.panel.position)
    before, after = _cells(old, ids, years), _cells(new, ids, years)
    for row, series_id in enumerate(ids):
        earlier, now = old.panel.get(series_id), new.panel.get(series_id)
        if not (earlier and now) or earlier.unit == now.unit:
            continue
        if ratio := unit_ratio(earlier.unit, now.unit):
            before[row] = before[row].scaled(ratio)
            revisions.add_conversion(series_id)
        else:
            revisions.add(_subject_of(series_id), years)
    is_same = np.isclose(before.value, after.value, rtol=TOLERANCE, atol=0, equal_nan=True) & (before.key == after.key)
    for row in np.flatnonzero(~is_same.all(axis=1)).tolist():
        revisions.add(_subject_of(ids[row]), [years[column] for column in np.flatnonzero(~is_same[row]).tolist()])
    return revisions


def _subject_of(series: SeriesId) -> Subject:
    return Subject(series.category, (series.pollutant,) if series.pollutant else ())


def _cells(results: Results, ids: list[SeriesId], years: list[int]) -> Cells:
    cells = Cells.missing(len(ids), len(years))
    held = [column for column, year in enumerate(years) if year in results.years]
    cells[:, held] = results.panel.rows(ids)[:, [results.years.index(years[column]) for column in held]]
    return cells


def add_what_tables_show(revisions: Revisions, old: Section | None, new: Section, about: Subject) -> None:
    """For finished pages. Their tables leave years out, so a table of recalculations counts for all years."""
    earlier = {table.name: table for table in old.tables} if old else {}
    for table in new.tables:
        subject = about._replace(pollutants=pollutants_in(table.title) or about.pollutants)
        if new.is_on_recalculations:
            _add_recalculated(revisions, table, subject)
        elif table.name in earlier:
            _add_changed_cells(revisions, earlier[table.name], table, subject)
        elif about.category:
            revisions.add(subject)


def _add_recalculated(revisions: Revisions, table: Table, subject: Subject) -> None:
    """A chapter lists only what was revised. The pages of totals list all, and tell by a percentage other than 0."""
    for row in table.rows:
        if subject.category or any(cell.endswith("%") and cell != "0%" for cell in row.cells):
            named = pollutants_in(f"{row.group} {row.cells[0]}".strip())
            revisions.add(subject._replace(pollutants=named or subject.pollutants))


def _add_changed_cells(revisions: Revisions, old: Table, new: Table, subject: Subject) -> None:
    old, new = alike_in_merging(old, new)
    columns = paired_columns(old, new)
    shared = []
    for before, after in columns:
        if before is not None and after is not None and (year := bare_year(new.head[after])):
            shared.append((year, before, after))
    if not shared:
        return
    rows = paired_rows(old, new, columns)
    units = UnitChanges(old, new, rows, columns)
    for old_position, new_position in rows:
        was = None if old_position is None else old.rows[old_position]
        now = None if new_position is None else new.rows[new_position]
        row = now or was
        assert row
        of_row = subject._replace(pollutants=pollutants_in(f"{row.group} {row.cells[0]}".strip()) or subject.pollutants)
        if was and now:
            for year, before, after in shared:
                place = new_position, after
                if place in units.revised or (was.cells[before] != now.cells[after] and place not in units.converted):
                    revisions.add(of_row, [year])
        elif subject.category:
            revisions.add(of_row)
