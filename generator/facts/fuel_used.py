"""A row of fuel used, set beside its category's figures by fuel sold."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from generator.calc.activity_groups import ActivityGroup
from generator.calc.commitments import BASE_YEAR
from generator.calc.edition import Edition
from generator.calc.figures import Change, Direction, change_between
from generator.calc.timeline import Timeline
from generator.facts.subject import Subject
from generator.model.categories import FUEL_USED_SUFFIX, Role
from generator.model.keys import Mark
from generator.model.series import UNSTATED_UNIT, Kind, sum_id

# The choice between the two bases matters where there are reduction commitments.
_COMMITTED = ("NOx", "NMVOC", "SOx", "NH3", "PM2.5")
_LACKS_SOURCES = Mark.SHORT | Mark.UNREPORTED | Mark.INCOMPLETE


def sold_category(used: str) -> str:
    return used.removesuffix(FUEL_USED_SUFFIX)


def compared_rows(edition: Edition, chapters: Collection[str]) -> dict[str, str]:
    """By the code of a category with a chapter, its row of fuel used, if that has something to say."""
    rows = {}
    for code in chapters:
        if edition.nomenclature[code].role == Role.FUEL_USED and sold_category(code) in chapters:
            rows[sold_category(code)] = code
    return rows


def is_more_than_a_comparison(edition: Edition, used: str) -> bool:
    """A calculation or parts of its own need the tables of a whole chapter."""
    subject = Subject(edition, used)
    return bool(subject.parts or subject.series(Kind.FACTOR) or subject.series(Kind.PARAMETER))


@dataclass(frozen=True, kw_only=True)
class Pair:
    """Emissions on both bases, or, without pollutants, an activity."""

    sold: Timeline
    used: Timeline
    # Several, if their figures are the same on both bases.
    pollutants: tuple[str, ...] = ()
    activity: ActivityGroup | None = None

    def difference(self, year: int) -> Change:
        """From fuel sold to fuel used. There is none between two keys, or where a sum lacks a source."""
        sold, used = self.sold[year], self.used[year]
        if (sold.marks | used.marks) & _LACKS_SOURCES or (sold.number is None and used.number is None):
            return Change(sold, used)
        return change_between(sold, used)


@dataclass(frozen=True, kw_only=True)
class Widest:
    """The largest relative difference over all years."""

    pollutant: str
    difference: Change
    # All in which that pollutant's two figures differ.
    years: list[int]
    # Whether it is the largest of the pollutants that the sentence names, or of all.
    is_among_told: bool


@dataclass(frozen=True, kw_only=True)
class Bases:
    pairs: list[Pair]
    years: list[int]
    # Whether fuel used repeats fuel sold in every cell, so that a table would only repeat the chapter's own.
    are_the_same: bool
    # The pollutants that a sentence names, each with its difference in the last of the years.
    told: list[tuple[str, Change]]
    # Only if it lies in a year that the table lacks, or if the sentence would else speak of no difference at all.
    widest: Widest | None
    # Whether no figure of fuel used can be shown.
    is_confidential: bool


def bases_of(sold: Subject, used: Subject) -> Bases:
    emissions = _emissions(sold, used)
    pairs = [*_activities(sold, used), *emissions]
    years = _years(pairs, sold.results.submission.settings.years.base)
    are_the_same = bool(emissions) and all(_repeats(pair.used, pair.sold) for pair in pairs)
    told = _told(emissions, years[-1]) if years else []
    cells = [pair.used[year] for pair in pairs for year in pair.used.years]
    return Bases(
        pairs=pairs,
        years=years,
        are_the_same=are_the_same,
        told=told,
        widest=_widest_to_tell(emissions, told, years),
        is_confidential=bool(cells) and all(cell.key == "C" for cell in cells),
    )


def _widest_to_tell(emissions: list[Pair], told: list[tuple[str, Change]], years: list[int]) -> Widest | None:
    committed = [code for code, _ in told if code in _COMMITTED]
    widest = _widest(emissions, committed, years) or _widest(emissions, [], years)
    if widest is None:
        return None
    if widest.difference.end.year not in years or all(change.direction == Direction.SAME for _, change in told):
        return widest
    return None


def _widest(emissions: list[Pair], among: list[str], shown: list[int]) -> Widest | None:
    """Of equal differences, one that the table shows, and else the latest."""
    found, largest = None, (0.0, False, 0)
    for pair in emissions:
        codes = [code for code in pair.pollutants if code in among or not among]
        if not codes:
            continue
        differences = {year: pair.difference(year) for year in pair.used.years}
        years = [year for year, one in differences.items() if one.direction in (Direction.UP, Direction.DOWN)]
        for year in years:
            percent = differences[year].percent
            # Against nothing by fuel sold there is no percentage.
            size = (inf if percent is None else round(abs(percent), 9), year in shown, year)
            if size > largest:
                largest = size
                found = Widest(pollutant=codes[0], difference=differences[year], years=years, is_among_told=bool(among))
    return found


def _emissions(sold: Subject, used: Subject) -> list[Pair]:
    """Fuel sold is taken with the country's own sub-categories, since fuel used has none."""
    pairs: list[Pair] = []
    for code in used.all_pollutants:
        pair = Pair(sold=sold.results.timeline(sum_id(sold.category, code)), used=used.emission(code))
        if not (pair.sold.has_amounts or pair.used.has_amounts):
            continue
        if pairs and _repeats(pair.sold, pairs[-1].sold) and _repeats(pair.used, pairs[-1].used):
            pairs[-1] = replace(pairs[-1], pollutants=(*pairs[-1].pollutants, code))
        else:
            pairs.append(replace(pair, pollutants=(code,)))
    return pairs


def _activities(sold: Subject, used: Subject) -> list[Pair]:
    """An activity without a counterpart that is sure to measure the same stands alone."""
    pairs = []
    for group in used.activity_groups:
        total = used.results.timeline(group.total)
        alike = [other for other in sold.activity_groups if _measure_the_same(sold, other, group)]
        if len(alike) == 1 and not sold.rests and not sold.subcategories:
            counterpart = sold.results.timeline(alike[0].total).to(total.unit)
        else:
            counterpart = replace(total, cells=total.cells.missing(len(total.axis)), coverage=None, id=None)
        pairs.append(Pair(sold=counterpart, used=total, activity=group))
    return pairs


def _measure_the_same(subject: Subject, first: ActivityGroup, second: ActivityGroup) -> bool:
    if first.is_energy and second.is_energy:
        return True
    units = {subject.results.timeline(group.total).unit for group in (first, second)}
    if len(units) > 1 or UNSTATED_UNIT in units:
        return False
    return {row.source for row in first.rows} == {row.source for row in second.rows}


def _repeats(first: Timeline, second: Timeline) -> bool:
    """Two hidden figures may well differ."""
    if first.unit != second.unit or first.is_confidential:
        return False
    has_same_numbers = np.array_equal(first.cells.value, second.cells.value, equal_nan=True)
    has_same_marks = np.array_equal(first.marked.marks, second.marked.marks)
    return has_same_numbers and has_same_marks and np.array_equal(first.cells.key, second.cells.key)


def _years_with_figures(series: Timeline) -> list[int]:
    return [year for year in series.years if series[year].number is not None or series[year].key == "C"]


def _years(pairs: list[Pair], base_year: int) -> list[int]:
    """The first from the base year on, that of the commitments and the last; and one for a row that these miss."""
    of_each = [_years_with_figures(pair.used) for pair in pairs]
    held = sorted(set().union(*of_each))
    if not held:
        return []
    years = {next((year for year in held if year >= base_year), held[0]), held[-1]}
    if BASE_YEAR in held:
        years.add(BASE_YEAR)
    for own in of_each:
        if own and years.isdisjoint(own):
            years.add(own[-1])
    return sorted(years)


def _told(emissions: list[Pair], year: int) -> list[tuple[str, Change]]:
    """Those with commitments; without any, the one that differs most."""
    known = []
    for pair in emissions:
        difference = pair.difference(year)
        if difference.direction != Direction.UNKNOWN:
            known += [(code, difference) for code in pair.pollutants]
    committed = [(code, difference) for code, difference in known if code in _COMMITTED]
    if committed or not known:
        return committed
    return [max(known, key=lambda found: abs(found[1].percent or 0.0))]
