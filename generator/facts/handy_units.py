"""The unit in which a series reads well: 6.1 g rather than 0.0000061 t."""

import re
from collections.abc import Sequence
from functools import lru_cache
from statistics import median

from generator.calc.timeline import Timeline
from generator.model.series import Kind
from generator.model.units import unit_ratio

# Each is a thousandth of the one before.
_LADDERS = (
    ("Mt", "kt", "t", "kg", "g", "mg", "µg", "ng", "pg"),
    ("Tg", "Gg", "Mg", "kg"),
    ("PJ", "TJ", "GJ", "MJ"),
    ("TWh", "GWh", "MWh", "kWh"),
)
_FIRST_WORD = re.compile(r"([^\s/]+)(.*)")
_INPUTS = (Kind.ACTIVITY, Kind.ACTIVITY_SUM, Kind.FACTOR, Kind.PARAMETER)
# An emission's usual figure should be at least this. An input is looked up in its source, so it stays longer as typed.
_LEAST_USUAL = 0.1
_LEAST_OF_ANY = 0.001
# A single small year is not worth more digits than these in the others.
_MOST = 100_000
# Below this, a figure is a row of zeros.
_TINY = 0.0001


def handy_unit(together: Sequence[Timeline]) -> str:
    """For series that are shown in one unit: the first one's, or a smaller one. The largest of them decides."""
    unit = together[0].unit
    usual, sizes = 0.0, [0.0]
    for series in together:
        by_year = _sizes(series.to(unit))
        if by_year and _usual_size(by_year) > usual:
            usual, sizes = _usual_size(by_year), list(by_year.values())
    is_an_input = together[0].id is not None and together[0].id.kind in _INPUTS
    return _unit_for(unit, usual, sizes, _LEAST_OF_ANY if is_an_input else _LEAST_USUAL)


def handy_unit_of_constants(factors: Sequence[Timeline]) -> str:
    """For a column in which each factor has one figure, all in one unit."""
    sizes = [size for factor in factors for size in _sizes(factor).values()]
    return _unit_for(factors[0].unit, max(sizes, default=0.0), sizes, _LEAST_OF_ANY)


def unit_for_tiny(unit: str, numbers: Sequence[float | None]) -> str:
    """For figures that stand together: their own unit, unless one of them would be a row of zeros."""
    sizes = [abs(number) for number in numbers if number]
    if not sizes or min(sizes) * (1 + 1e-9) >= _TINY:
        return unit
    return _unit_for(unit, max(sizes), sizes, _LEAST_USUAL)


def _sizes(series: Timeline) -> dict[int, float]:
    """By year, without zeros and keys."""
    numbers = zip(series.axis, series.cells.value.tolist(), strict=True)
    return {year: abs(number) for year, number in numbers if abs(number) > 0}


def _usual_size(by_year: dict[int, float]) -> float:
    """Of every fifth year, so that four of five new years cannot change the unit."""
    return median([size for year, size in by_year.items() if year % 5 == 0] or by_year.values())


def _unit_for(unit: str, usual: float, sizes: Sequence[float], least_usual: float) -> str:
    if not usual:
        return unit
    # The margin keeps a figure of exactly a limit from counting as below it.
    times = 1 + 1e-9
    while smaller := _next_smaller(unit):
        has_a_tiny_figure = min(sizes) * times < _LEAST_OF_ANY and max(sizes) * times * 1000 < _MOST
        if usual * times >= least_usual and not has_a_tiny_figure:
            break
        unit, times = smaller, times * 1000
        # Once the unit is another anyway, it may as well be the best.
        least_usual = _LEAST_USUAL
    return unit


@lru_cache(maxsize=1024)
def _next_smaller(unit: str) -> str | None:
    """Only its first word changes: mg I-TEQ/t after g I-TEQ/t."""
    words = _FIRST_WORD.fullmatch(unit)
    if words is None:
        return None
    for ladder in _LADDERS:
        if words[1] in ladder[:-1]:
            smaller = ladder[ladder.index(words[1]) + 1] + words[2]
            return smaller if unit_ratio(unit, smaller) == 1000 else None
    return None
