"""How a template names a chapter, and a series in the unit of a text."""

import json

from generator.edit.adopt.passages import Destination, Home
from generator.edit.adopt.series.named import Named
from generator.edit.adopt.series.wanted import Quantity
from generator.model.pollutants import POLLUTANTS
from generator.model.units import find_unit, size_ratio, substance_in, tidy_unit, unit_ratio
from generator.render.views.series import TimeSeries


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def chapter_expression(category: str, part: str, destination: Destination) -> str:
    """A part is named by itself, as it may be in another category next year."""
    home, name = (Home.PART, part) if part else (Home.CATEGORY, category)
    if (destination.home, destination.name) == (home, name):
        return "chapter"
    return f"report.{home}({quoted(name)})"


def in_unit(named: Named, unit: str) -> tuple[str, TimeSeries] | None:
    """The expression and the series; None if the unit does not fit.

    Only emissions have a unit for good. Any other series is converted even into its own, because the text keeps its
    unit when next year's table gets another.
    """
    if unit not in named.converted:
        named.converted[unit] = _converted(named, tidy_unit(unit or "1"))
    return named.converted[unit]


def _converted(named: Named, unit: str) -> tuple[str, TimeSeries] | None:
    if unit_ratio(named.unit, unit) is None or not _weigh_the_same(named, unit):
        return None
    is_fixed = named.wanted.quantity == Quantity.EMISSION and named.unit == POLLUTANTS[named.wanted.pollutant].unit
    if is_fixed and unit_ratio(named.unit, unit) == 1:
        return named.expression, named.view
    # A bare number beside a percentage may be the percentage, or a hundredth of it.
    if unit == "1":
        return (named.expression, named.view) if named.unit == "1" else None
    return f"{named.expression}.to({quoted(unit)})", named.view.to(unit)


def _weigh_the_same(named: Named, unit: str) -> bool:
    """'kg' beside a factor in kg NH3-N may be of either substance, and 'kt N' is no mass of ammonia."""
    ours, theirs = find_unit(named.unit), find_unit(unit)
    if ours is None or theirs is None:
        return True
    typed = substance_in(theirs)
    if typed is None:
        is_of_a_thing = named.wanted.quantity == Quantity.EMISSION and bool(theirs.above)
        return not is_of_a_thing and unit_ratio(named.unit, unit) == size_ratio(named.unit, unit)
    return typed == substance_in(ours) or (bool(typed.pollutant) and typed.pollutant == named.wanted.pollutant)


def series_expression(named: Named, unit: str, decimals: int | None = None) -> str | None:
    """For a row of a table. None if the unit does not fit."""
    converted = in_unit(named, unit)
    if converted is None:
        return None
    if decimals is None:
        return converted[0]
    return f"{converted[0]}.decimals({decimals})"
