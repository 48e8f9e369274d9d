"""Two rows swapped in all years. They have no step, so they are held against the previous submission."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.results import Results
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.cells import Floats, Mask
from generator.model.findings import Finding
from generator.model.pollutants import in_order
from generator.model.years import describe_years
from generator.review.rules.breaks.course import Course
from generator.review.rules.breaks.origins import place_of
from generator.review.rules.breaks.shifts import are_same, earlier_figures
from generator.review.rules.naming import label, some

_FEWEST_YEARS = 3


class _Row(NamedTuple):
    course: Course
    category: str
    now: Floats
    earlier: Floats
    is_revised: Mask

    @property
    def is_hidden(self) -> bool:
        return self.category in self.course.hidden


class _Swap(NamedTuple):
    row: _Row
    other: _Row
    columns: Mask

    @property
    def effect(self) -> float:
        """Against the total with this row as it was, unless the other row makes up for it."""
        change = (self.row.now - self.row.earlier)[self.columns]
        total = self.row.course.total[self.columns]
        if self.other.course is not self.row.course:
            total = total - change
        return float((np.abs(change) / np.where(total > 0, total, np.inf)).max())


def swapped_rows(comparison: Comparison, courses: Sequence[Course]) -> Iterator[Finding]:
    """One finding for two categories, or for the pollutants of one."""
    fewest = min(_FEWEST_YEARS, len(comparison.years))
    neighbours: dict[str, list[_Row]] = defaultdict(list)
    for course in courses:
        for row in _revised_rows(comparison, course):
            neighbours[course.pollutant].append(row)
            neighbours[row.category].append(row)
    by_categories: dict[frozenset[str], list[_Swap]] = defaultdict(list)
    for rows in neighbours.values():
        for swap in _swaps(rows, fewest):
            by_categories[frozenset((swap.row.category, swap.other.category))].append(swap)
    for swaps in by_categories.values():
        yield _finding(comparison.current, swaps, comparison.previous.submission.year)


def _revised_rows(comparison: Comparison, course: Course) -> Iterator[_Row]:
    """From one number to another. A number that takes the place of a key has moved."""
    now, earlier = course.cells.value, earlier_figures(comparison, course)
    is_revised = (now > 0) & (earlier > 0) & ~are_same(now, earlier)
    for at in np.flatnonzero(is_revised.any(axis=1)).tolist():
        yield _Row(course, course.ids[at].category, now[at], earlier[at], is_revised[at])


def _swaps(rows: list[_Row], fewest: int) -> Iterator[_Swap]:
    """Each from both sides."""
    now, earlier = np.array([row.now for row in rows]), np.array([row.earlier for row in rows])
    for row in rows:
        swapped = row.is_revised & are_same(row.now, earlier) & are_same(row.earlier, now)
        counts = swapped.sum(axis=1)
        at = int(np.argmax(counts))
        if counts[at] >= fewest and 2 * counts[at] > row.is_revised.sum():
            yield _Swap(row, rows[at], swapped[at])


def _finding(results: Results, swaps: list[_Swap], previous: int) -> Finding:
    # Under a confidential category, the weight is not printed.
    lead = max(swaps, key=lambda swap: (swap.row.is_hidden, swap.effect))
    row, other = lead.row, lead.other
    pollutants = in_order(swap.row.course.pollutant for swap in swaps)
    years = results.years_where(lead.columns)
    name, when = label(results, row.category), describe_years(years)
    if row.is_hidden:
        # The other row's name would tell where to read the figures.
        message = (
            f"{name}: the confidential figures of {when} seem swapped with another row since submission {previous}"
        )
    elif row.category == other.category:
        message = f"{name}: in {when}, {some(pollutants)} have each other's figures of submission {previous}"
    else:
        message = (
            f"{name} and {label(results, other.category)}: for {some(pollutants)} in {when}, "
            f"they have each other's figures of submission {previous}"
        )
    return Finding(
        rule="swapped-figures",
        severity="warning",
        message=message,
        remedy="Check that each figure stands in its own row. If the earlier submission was wrong, accept the finding.",
        place=place_of(results, row.course.ids[row.course.row_of[row.category]], int(np.argmax(lead.columns))),
        category=TOTAL if row.category == STATED_TOTAL else row.category,
        pollutants=pollutants,
        years=years,
        effect=lead.effect,
        effect_on=row.course.pollutant,
    )
