"""The emissions of each source: activity times factor, or as reported."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from generator.calc.arithmetic import Arithmetic
from generator.model.cells import Cells
from generator.model.errors import Problems
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, Panel, Series
from generator.model.units import find_unit, parse_unit, unit_ratio


@lru_cache(maxsize=4096)
def product_ratio(activity_unit: str, factor_unit: str, pollutant: str) -> Fraction | None:
    """What brings activity times factor to the reporting unit."""
    activity = find_unit(activity_unit)
    return (activity * parse_unit(factor_unit)).ratio_to(parse_unit(POLLUTANTS[pollutant].unit)) if activity else None


def source_emissions(inputs: Panel, arithmetic: Arithmetic, problems: Problems) -> Panel:
    series: list[Series] = []
    activity_rows, factor_rows, reported_rows = [], [], []
    ratios: list[Fraction] = []
    for row, factor in enumerate(inputs):
        activity_row = inputs.position.get(factor.id.activity) if factor.id.kind == Kind.FACTOR else None
        if activity_row is None:
            continue
        activity = inputs.series[activity_row]
        ratio = product_ratio(activity.unit, factor.unit, factor.id.pollutant)
        if ratio is None:
            problems.add(
                f"the unit '{factor.unit}' does not fit the activity in '{activity.unit}' ({activity.place}): "
                "their product is not a mass",
                f"Give the factor as a mass per {activity.unit}, or convert one of them with a formula.",
                factor.place,
            )
            continue
        series.append(_emission(factor, activity))
        activity_rows.append(activity_row)
        factor_rows.append(row)
        ratios.append(ratio)
    calculated = {emission.id for emission in series}
    for row, reported in enumerate(inputs):
        if reported.id.kind != Kind.REPORTED:
            continue
        if reported.id.as_kind(Kind.SOURCE) in calculated:
            problems.add(
                "this emission is given twice: it is also calculated from "
                f"{inputs[reported.id.as_kind(Kind.FACTOR)].place}",
                "Remove the row or the factor, or give the row a source of its own.",
                reported.place,
            )
            continue
        series.append(_emission(reported, inputs.get(reported.id.activity) or reported))
        reported_rows.append(row)
        ratios.append(unit_ratio(reported.unit, series[-1].unit) or Fraction(1))
    products = arithmetic.emission(inputs.cells[activity_rows], inputs.cells[factor_rows])
    cells = Cells.stack([products, inputs.cells[reported_rows]])
    cells.value[:] *= np.array([float(ratio.numerator) for ratio in ratios])[:, None]
    cells.value[:] /= np.array([float(ratio.denominator) for ratio in ratios])[:, None]
    return Panel(series, inputs.years, cells)


def _emission(origin: Series, source: Series) -> Series:
    return Series(
        id=origin.id.as_kind(Kind.SOURCE),
        unit=POLLUTANTS[origin.id.pollutant].unit,
        label=source.label,
        place=origin.place,
        part=source.part or origin.part,
    )
