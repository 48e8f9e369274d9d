"""Parameters that may hold a ratio of molar masses, and whether they say that they do."""

import math
import re
from dataclasses import replace

from generator.calc.formula_masses import MOLAR_MASSES, is_a_molar_ratio, is_exactly_a_molar_ratio
from generator.model.series import Panel, Series
from generator.model.units import Unit, parse_unit

_FORM = r"(?:nh3n?|ammonia|no[2x]?n?|so[2x]s?|n|tan|nitrogen|s|sul(?:ph|f)ur)"
_FROM_ONE_TO_ANOTHER = re.compile(rf"{_FORM}(?:to|2|per|from|as)?{_FORM}|to{_FORM}")
_MOLAR = re.compile(r"mol|molar|molecular|mw|stoich\w*")
_FILLERS = ("conv", "conversion", "convert", "factor", "ratio", "mass", "f", "k")
# 1.21 in one year and 1.214 in the next are one figure.
_SAME_FIGURE = 0.005
_MOST_NUMBERS = 20


def words_of(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())


def unit_of_parameter(row: Series, inputs: Panel, of_formula: Unit | None) -> Unit:
    """With the numbers that it brings into a product. `of_formula` is the unit in which its own formula comes out."""
    unit = parse_unit(row.unit)
    if unit.nouns:
        return unit
    if of_formula is not None:
        return _with_numbers_of(of_formula, unit)
    if unit.dimensions and unit.measures != "mass":
        return unit
    cells = inputs.row(row.id)
    values = sorted(set(map(abs, cells.value[cells.is_number].tolist())) - {0.0})
    if not values:
        return unit
    is_steady = math.isclose(values[0], values[-1], rel_tol=_SAME_FIGURE)
    if unit.dimensions:
        return replace(unit, multipliers=(values[0],)) if is_steady and values[0] in MOLAR_MASSES else unit
    scale = float(unit.scale)
    numbers = tuple(value * scale for value in values)
    if unit.scale != 1:
        # Up to 100 %, it is a share.
        numbers = tuple(number for number in numbers if number > 1)
        is_steady = is_steady and bool(numbers) and is_a_molar_ratio(numbers[0])
    if is_steady:
        return replace(unit, multipliers=numbers[:1])
    return replace(unit, suspects=numbers)


def _with_numbers_of(of_formula: Unit, unit: Unit) -> Unit:
    substances = [noun.substance for noun in of_formula.nouns]
    if not any(substances):
        numbers = tuple(number for number in of_formula.multipliers if number != 1)[:_MOST_NUMBERS]
        return replace(unit, multipliers=numbers, suspects=tuple(dict.fromkeys(of_formula.suspects)))
    # As 2 [kg SO2/kg S] in a row with the unit 1.
    if len(of_formula.above) == len(of_formula.below) == 1 and not unit.dimensions:
        first, second = substances
        if first and second and first.element and first.element == second.element and first.pollutant:
            return unit.with_nouns(*of_formula.nouns) if second.is_an_element else unit
    return unit


def without_guesses(row: Series, unit: Unit) -> Unit:
    """Without the numbers that only happen to be near a ratio of molar masses, for all that the row says."""
    if _names_a_ratio(row.id.name):
        return unit
    certain = [one for one in unit.multipliers if is_exactly_a_molar_ratio(one) or not is_a_molar_ratio(one)]
    return replace(unit, multipliers=tuple(certain))


def _names_a_ratio(name: str) -> bool:
    """As n_to_nh3, so2_per_s and molar_ratio do."""
    words = [word for word in words_of(name) if word not in _FILLERS]
    return any(_MOLAR.fullmatch(word) for word in words) or bool(_FROM_ONE_TO_ANOTHER.fullmatch("".join(words)))
