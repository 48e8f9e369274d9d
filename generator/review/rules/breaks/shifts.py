"""A row pasted one year off. It has no step, so it is held against the previous submission."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.precision import SPREADSHEET_ROUNDING
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.cells import Floats, Mask
from generator.model.findings import Finding
from generator.model.pollutants import in_order
from generator.model.years import describe_years
from generator.review.rules.breaks.course import Course
from generator.review.rules.breaks.origins import place_of
from generator.review.rules.naming import label, some

_FEWEST_YEARS = 3
_NEIGHBOURS = {"before": 1, "after": -1}


def shifted_years(comparison: Comparison, courses: Sequence[Course]) -> Iterator[Finding]:
    """One finding for each direction: rows that are off alike were pasted together."""
    results = comparison.current
    found: dict[str, list[tuple[float, Course, int, Mask]]] = defaultdict(list)
    for course in courses:
        earlier = earlier_figures(comparison, course)
        is_revised = ~are_same(course.cells.value, earlier) & np.isfinite(earlier)
        for side, distance in _NEIGHBOURS.items():
            beside = np.roll(earlier, distance, axis=1)
            beside[:, 0 if distance > 0 else -1] = np.nan
            shifted = is_revised & are_same(course.cells.value, beside) & (course.amounts > 0)
            counts = shifted.sum(axis=1)
            for row in np.flatnonzero((counts >= _FEWEST_YEARS) & (2 * counts > is_revised.sum(axis=1))).tolist():
                columns = shifted[row]
                effects = np.abs(course.cells.value[row] - earlier[row])[columns] / course.total[columns]
                found[side].append((float(effects.max()), course, row, columns))
    for side, rows in found.items():
        effect, course, row, columns = max(rows, key=lambda one: one[0])
        categories = list(dict.fromkeys(one.ids[at].category for _, one, at, _ in rows))
        pollutants = in_order(one.pollutant for _, one, _, _ in rows)
        years = results.years_where(columns)
        is_single = len(categories) == 1 and categories != [STATED_TOTAL]
        yield Finding(
            rule="shifted-years",
            severity="warning",
            message=f"{some([label(results, code) for code in categories])}: for {some(pollutants)}, "
            f"{describe_years(years)} have the figures that submission {comparison.previous.submission.year} "
            f"gave for the year {side}",
            remedy="Check that the figures were pasted under their own years. If so, accept the finding.",
            place=place_of(results, course.ids[row], int(np.argmax(columns))),
            category=categories[0] if is_single else TOTAL,
            pollutants=pollutants,
            years=years,
            effect=effect,
            effect_on=course.pollutant,
        )


def earlier_figures(comparison: Comparison, course: Course) -> Floats:
    """The previous submission's figures in the rows and columns of the course."""
    previous = comparison.previous
    values = previous.panel.rows(course.ids).value
    earlier = np.full(course.amounts.shape, np.nan)
    for column, year in enumerate(course.years):
        if year in previous.years:
            earlier[:, column] = values[:, previous.years.index(year)]
    return earlier


def are_same(first: Floats, second: Floats) -> Mask:
    same: Mask = np.abs(first - second) <= SPREADSHEET_ROUNDING * np.abs(first)
    return same
