"""Figures that repeat others digit for digit: those of another year, or of another category."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from generator.calc.precision import rounding_error
from generator.calc.results import Results
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.cells import Mask, differs
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.keys import Mark
from generator.model.pollutants import in_order
from generator.model.years import describe_years
from generator.review.rules.breaks.course import Course
from generator.review.rules.breaks.movement import Movement
from generator.review.rules.breaks.origins import place_of
from generator.review.rules.naming import label, some

# Shares of the total that a copied figure must have.
_WEIGHT_OF_A_YEAR = 0.03
_WEIGHT_OF_A_ROW = 0.01
# A series must have changed in all the years around, and these must be so many.
_YEARS_AROUND, _FEWEST_CHANGES = 5, 3
# Equal figures are chance unless the usual change is this many times the last digit.
_TIMES_THE_LAST_DIGIT = 20
# Two categories can have the same round figure by chance.
_LEAST_PRECISION = 1e-4
_FEWEST_SERIES_OF_A_YEAR = 4


class _Copy(NamedTuple):
    course: Course
    row: int
    column: int
    effect: float

    @property
    def category(self) -> str:
        return self.course.ids[self.row].category

    @property
    def year(self) -> int:
        return self.course.years[self.column]


def copied_years(results: Results, courses: Sequence[Course]) -> Iterator[Finding]:
    """A year that repeats an earlier one in most series, or the year before in a category that always moves."""
    whole_years = _whole_years(courses)
    for column, original in whole_years.items():
        yield _whole_year(results, courses, column, original)
    # The categories of a sector often wait for the same statistics.
    by_sector: dict[tuple[str, int], list[_Copy]] = defaultdict(list)
    for course in courses:
        for copy in _standstills(course):
            if copy.column not in whole_years:
                by_sector[results.nomenclature[copy.category].gnfr or copy.category, copy.column].append(copy)
    for copies in by_sector.values():
        yield _repeated_year(results, copies)


def _repeated_year(results: Results, copies: list[_Copy]) -> Finding:
    copies = sorted(copies, key=lambda copy: -copy.effect)
    lead = copies[0]
    names = list(dict.fromkeys(label(results, copy.category) for copy in copies))
    pollutants = in_order(copy.course.pollutant for copy in copies)
    return Finding(
        rule="copied-year",
        severity="warning" if lead.year == results.data_years[-1] else "note",
        message=f"{some(names)}: {lead.year} repeats {results.years[lead.column - 1]} digit for digit for "
        f"{some(pollutants)}, which changed in every year around",
        remedy="Enter the year's own figures. If there are none yet, say so in the chapter and accept the finding.",
        place=_place(results, lead),
        category=TOTAL if lead.category == STATED_TOTAL else lead.category,
        pollutants=pollutants,
        years=(lead.year,),
        effect=lead.effect,
        effect_on=lead.course.pollutant,
    )


def _place(results: Results, copy: _Copy) -> Place | None:
    return place_of(results, copy.course.ids[copy.row], copy.column)


def _is_typed(course: Course) -> Mask:
    """A filled figure is a copy on purpose, and has a rule of its own."""
    typed: Mask = (course.amounts > 0) & (course.cells.marks & Mark.FILLED.value == 0)
    return typed


def _standstills(course: Course) -> Iterator[_Copy]:
    amounts = course.amounts
    same = ~differs(amounts[:, 1:], amounts[:, :-1])
    candidates = same & _is_typed(course)[:, 1:] & (course.shares[:, 1:] >= _WEIGHT_OF_A_YEAR)
    for row, before in np.argwhere(candidates).tolist():
        around = slice(max(before - _YEARS_AROUND, 0), before + _YEARS_AROUND + 1)
        has_figures = (amounts[row, :-1] > 0)[around]
        stands_still = same[row, around][has_figures]
        if stands_still.sum() > 1 or len(stands_still) <= _FEWEST_CHANGES:
            continue
        column = before + 1
        usual = Movement(course.years, amounts[row].tolist()).usual(column)
        last_digit = 2 * rounding_error(amounts[row, :-1][around][has_figures], fewest_digits=1).min()
        if usual * amounts[row, column] >= _TIMES_THE_LAST_DIGIT * last_digit:
            yield _Copy(course, row, column, usual * float(course.shares[row, column]))


def _whole_years(courses: Sequence[Course]) -> dict[int, int]:
    """By column, the one that it repeats. Only series count that have nearly as many figures as years."""
    if not courses:
        return {}
    amounts = np.vstack([np.where(_is_typed(course), course.amounts, np.nan) for course in courses])
    distinct = (np.diff(np.sort(amounts, axis=1), axis=1) > 0).sum(axis=1) + 1
    moving = amounts[(distinct > _FEWEST_CHANGES) & (distinct >= np.isfinite(amounts).sum(axis=1) - 2)]
    found = {}
    for column in range(1, amounts.shape[1]):
        equal = (moving[:, :column] == moving[:, [column]]).sum(axis=0)
        original = int(np.argmax(equal))
        if equal[original] >= max(_FEWEST_SERIES_OF_A_YEAR, 0.8 * np.isfinite(moving[:, column]).sum()):
            found[column] = original
    return found


def _whole_year(results: Results, courses: Sequence[Course], column: int, original: int) -> Finding:
    copies = []
    for course in courses:
        if course.total[column] > 0:
            usual = Movement(course.years, course.total.tolist()).usual(column)
            row = int(np.argmax(course.amounts[:, column]))
            copies.append(_Copy(course, row, column, usual * (course.years[column] - course.years[original])))
    lead = max(copies, key=lambda copy: copy.effect)
    return Finding(
        rule="copied-year",
        severity="warning",
        message=f"{lead.year} repeats {results.years[original]} digit for digit in nearly all series that move",
        remedy="Enter or import the figures of that year. If the copy is meant, accept the finding.",
        place=_place(results, lead),
        category=TOTAL,
        pollutants=in_order(copy.course.pollutant for copy in copies),
        years=(lead.year,),
        effect=lead.effect,
        effect_on=lead.course.pollutant,
    )


def same_figures(results: Results, courses: Sequence[Course]) -> Iterator[Finding]:
    """One source in two categories."""
    by_pair: dict[tuple[str, str], list[_Copy]] = defaultdict(list)
    for course in courses:
        first_with: dict[tuple[int, float], str] = {}
        weighs = course.shares >= _WEIGHT_OF_A_ROW
        amounts = course.amounts[weighs]
        is_precise = 2 * rounding_error(amounts, fewest_digits=1) <= _LEAST_PRECISION * amounts
        for (row, column), amount in zip(np.argwhere(weighs)[is_precise].tolist(), amounts[is_precise], strict=True):
            copy = _Copy(course, row, column, float(course.shares[row, column]))
            first = first_with.setdefault((column, amount), copy.category)
            if first != copy.category:
                by_pair[first, copy.category].append(copy)
    for (first, second), copies in by_pair.items():
        lead = max(copies, key=lambda copy: copy.effect)
        pollutants = in_order(copy.course.pollutant for copy in copies)
        years = tuple(sorted({copy.year for copy in copies}))
        yield Finding(
            rule="same-figures",
            severity="warning",
            message=f"{label(results, second)} has the very figures of {label(results, first)} for {some(pollutants)} "
            f"in {describe_years(years)}, so the total may hold them twice",
            remedy="Correct the row that was copied. If one source is split in halves, accept the finding.",
            place=_place(results, lead),
            category=second,
            pollutants=pollutants,
            years=years,
            effect=lead.effect,
            effect_on=lead.course.pollutant,
        )
