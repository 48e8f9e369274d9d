"""A whole series in the wrong unit. It has no step, so it is held against the other categories."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from generator.calc.results import Results
from generator.model.categories import Role
from generator.model.cells import Floats
from generator.model.findings import Finding
from generator.model.pollutants import in_order
from generator.model.series import Kind
from generator.model.units import unit_ratio
from generator.review.rules.breaks.course import Course
from generator.review.rules.breaks.origins import place_of
from generator.review.rules.naming import label, some

_UNIT = 1000
_FEWEST_OTHERS = 5
# A category dwarfs the others from this many times their sum, in its usual year.
_DWARFS = 15
# These are nearly the whole of a pollutant in many countries, and must be so many times the others.
_KNOWN_TO_DOMINATE = {
    "1A3bvi": ("Cu", "Zn", "Cr", "Pb"),
    "1A3bi": ("Pb",),
    "1A4bi": ("B(a)P", "B(b)F", "B(k)F", "I(1,2,3-cd)P", "PAH1-4"),
    "2K": ("PCBs",),
    "3Df": ("HCB",),
}
_DWARFS_EVEN_SO = 200
# Every fire gives off these, so that their amounts per TJ can be compared between categories.
_OF_EVERY_FIRE = ("NOx", "NMVOC", "SOx", "PM2.5", "PM10", "TSP", "CO")
# How far an amount per TJ must be from the middle of the other categories, and from the nearest of them.
_FROM_THE_MIDDLE, _FROM_THE_NEAREST = 100, 10
_LEAST_EFFECT = 0.01


class _Misfit(NamedTuple):
    course: Course
    row: int
    effect: float
    text: str


def series_out_of_scale(results: Results, courses: Sequence[Course]) -> Iterator[Finding]:
    fuel = _fuel_burnt(results)
    by_category: dict[str, list[_Misfit]] = defaultdict(list)
    for course in courses:
        for misfit in (*_dwarfing(results, course), *_against_fuel(course, fuel)):
            by_category[course.ids[misfit.row].category].append(misfit)
    for category, misfits in by_category.items():
        lead = max(misfits, key=lambda misfit: misfit.effect)
        pollutants = in_order(misfit.course.pollutant for misfit in misfits)
        columns = np.flatnonzero(lead.course.amounts[lead.row]).tolist()
        message = f"{label(results, category)}: {lead.text}. The whole series may be in another unit"
        if others := [code for code in pollutants if code != lead.course.pollutant]:
            message += f". Also off: {some(others)}"
        yield Finding(
            rule="series-scale",
            severity="warning",
            message=message,
            remedy="Check the unit of the emissions, the factors and the activity. If it is right, accept the finding.",
            place=place_of(results, lead.course.ids[lead.row], columns[-1]),
            category=category,
            pollutants=pollutants,
            years=tuple(results.years[column] for column in columns),
            effect=lead.effect,
            effect_on=lead.course.pollutant,
        )


def _dwarfing(results: Results, course: Course) -> Iterator[_Misfit]:
    """Only in a national total by category: a GNFR sector or a part of an inventory may well be nearly all."""
    if course.pollutant not in results.national:
        return
    columns = (course.amounts > 0).sum(axis=0) > _FEWEST_OTHERS
    if not columns.any():
        return
    row = int(np.argmax(np.median(course.shares[:, columns], axis=1)))
    category = results.nomenclature[course.ids[row].category]
    others = np.delete(course.amounts[:, columns], row, axis=0).sum(axis=0)
    times = float(np.median(course.amounts[row, columns] / others))
    is_known = course.pollutant in _KNOWN_TO_DOMINATE.get(category.nfr_row, ())
    if category.role == Role.ROW and times >= (_DWARFS_EVEN_SO if is_known else _DWARFS):
        text = f"{course.pollutant} is over {_DWARFS} times that of all other categories together"
        yield _Misfit(course, row, times * (1 - 1 / _UNIT) / (1 + times / _UNIT), text)


def _fuel_burnt(results: Results) -> dict[str, Floats]:
    """In TJ, by category of fuel combustion."""
    fuel: dict[str, Floats] = {}
    for series in results.of_kind(Kind.ACTIVITY_SUM):
        category = series.id.category
        ratio = unit_ratio(series.unit, "TJ") if category.startswith("1A") else None
        if ratio:
            fuel[category] = fuel.get(category, 0.0) + np.nan_to_num(results.panel.row(series.id).value) * float(ratio)
    return fuel


def _against_fuel(course: Course, fuel: dict[str, Floats]) -> Iterator[_Misfit]:
    if course.pollutant not in _OF_EVERY_FIRE:
        return
    per_fuel = {}
    for category, burnt in fuel.items():
        row = course.row_of.get(category)
        if row is not None and (columns := (burnt > 0) & (course.amounts[row] > 0)).any():
            per_fuel[row] = float(np.median(course.amounts[row, columns] / burnt[columns]))
    if len(per_fuel) <= _FEWEST_OTHERS:
        return
    for row, own in per_fuel.items():
        others = [value for other, value in per_fuel.items() if other != row]
        times = own / float(np.median(others))
        share = float(np.median(course.shares[row][course.amounts[row] > 0]))
        if times >= _FROM_THE_MIDDLE and own >= _FROM_THE_NEAREST * max(others):
            size, effect = f"over {_FROM_THE_MIDDLE} times", share * (1 - 1 / _UNIT) / (1 - share + share / _UNIT)
        elif times <= 1 / _FROM_THE_MIDDLE and own <= min(others) / _FROM_THE_NEAREST:
            size, effect = f"under 1/{_FROM_THE_MIDDLE} of", share * (_UNIT - 1) / (1 + share * (_UNIT - 1))
        else:
            continue
        if effect >= _LEAST_EFFECT:
            text = f"{course.pollutant} per TJ of fuel is {size} what is usual in the other categories"
            yield _Misfit(course, row, effect, text)
