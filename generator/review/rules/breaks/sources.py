"""A break in one source, which its category shows only faintly because the other sources go on."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from math import inf

import numpy as np

from generator.calc.results import Results
from generator.model.cells import Floats, zero_for_nan
from generator.model.series import SeriesId
from generator.review.rules.breaks.course import Course
from generator.review.rules.breaks.departures import LEAST_WEIGHT, Departure, Source, departures_of_series

# Sources start, end and replace each other all the time, so only a leap between two numbers counts.
_LEAP = 8
# The category must show this part of the change. Otherwise another of its sources has taken over.
_SHOWS_IN_THE_CATEGORY = 0.5


def with_sources(
    results: Results, course: Course, departures: list[Departure], hidden: Collection[SeriesId]
) -> list[Departure]:
    """The departures of the categories, with that of a source in their place where it says more."""
    found = list(departures)
    for leap in _leaps(results, course, hidden):
        same = [one for one in departures if one.category == leap.category and one.years[0] == leap.years[0]]
        if not any(_says_enough(one, leap) for one in same):
            found = [one for one in found if one not in same]
            found.append(leap)
    return found


def _says_enough(of_category: Departure, leap: Departure) -> bool:
    if not of_category.weighs:
        return False
    is_mostly_others = leap.excess / of_category.excess < _SHOWS_IN_THE_CATEGORY
    return of_category.is_short or bool(of_category.power) or is_mostly_others


def _leaps(results: Results, course: Course, hidden: Collection[SeriesId]) -> Iterator[Departure]:
    for row in np.flatnonzero(course.shares.max(axis=1) >= LEAST_WEIGHT).tolist():
        ids = results.sources_in(course.ids[row])
        if len(ids) < 2:
            continue
        amounts = np.abs(zero_for_nan(results.panel.rows(ids).value))
        for at in _wide_and_heavy(course, amounts):
            source = Source(ids[at], amounts[at], is_hidden=ids[at] in hidden)
            for departure in departures_of_series(course, course.ids[row].category, amounts[at], amounts[at] > 0):
                if _LEAP <= departure.ratio < inf and departure.weighs and _shows_in_the_category(departure):
                    yield replace(departure, source=source)


def _wide_and_heavy(course: Course, amounts: Floats) -> list[int]:
    """The rows that can hold a leap that weighs."""
    smallest = np.where(amounts > 0, amounts, np.inf).min(axis=1)
    is_heavy = (amounts > LEAST_WEIGHT * course.total).any(axis=1)
    rows: list[int] = np.flatnonzero(is_heavy & (amounts.max(axis=1) >= _LEAP * smallest)).tolist()
    return rows


def _shows_in_the_category(departure: Departure) -> bool:
    change = departure.amounts[departure.column] - departure.amounts[departure.before]
    return bool(change / departure.excess >= _SHOWS_IN_THE_CATEGORY)
