"""The emissions of each source: activity times factor, or as reported."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from generator.calc.arithmetic import Arithmetic
from generator.model.cells import Cells
from generator.model.distances import as_distance
from generator.model.errors import Problems
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, Panel, Series, bare_series
from generator.model.units import find_unit, parse_unit, substance_in, unit_ratio


@lru_cache(maxsize=4096)
def product_ratio(activity_unit: str, factor_unit: str, pollutant: str) -> Fraction | None:
    """What brings activity times factor to the reporting unit, with the molar masses of a factor such as NH3-N."""
    activity = find_unit(activity_unit)
    if activity is None:
        return None
    factor, target = parse_unit(factor_unit), parse_unit(POLLUTANTS[pollutant].unit)
    ratio = (as_distance(activity) * as_distance(factor)).ratio_to(target)
    substance = substance_in(factor)
    if ratio is None or substance is None:
        return ratio
    return ratio * substance.ratio_to(substance.reported)


def source_emissions(inputs: Panel, arithmetic: Arithmetic, problems: Problems) -> Panel:
    calculated = _calculated(inputs, arithmetic, problems)
    reported = _reported(inputs, calculated, problems)
    return Panel([*calculated.series, *reported.series], inputs.years, Cells.stack([calculated.cells, reported.cells]))


def _calculated(inputs: Panel, arithmetic: Arithmetic, problems: Problems) -> Panel:
    series, activity_rows, factor_rows, ratios = [], [], [], []
    row_of_activity = {one.id.source_key: inputs.position[one.id] for one in inputs.of_kind(Kind.ACTIVITY)}
    for row, factor in enumerate(inputs):
        if factor.id.kind != Kind.FACTOR:
            continue
        activity_row = row_of_activity.get(factor.id.source_key)
        if activity_row is None:
            continue
        activity = inputs.series[activity_row]
        ratio = product_ratio(activity.unit, factor.unit, factor.id.pollutant)
        if ratio is None:
            problems.add(
                f"the unit '{factor.unit}' does not fit the activity in '{activity.unit}' ({activity.place}): "
                "their product is not a mass",
                _remedy_for_misfit(activity.unit, factor.unit, factor.id.pollutant),
                factor.place,
            )
            continue
        series.append(_emission(factor, activity))
        activity_rows.append(activity_row)
        factor_rows.append(row)
        ratios.append(ratio)
    products = arithmetic.emission(inputs.cells[activity_rows], inputs.cells[factor_rows])
    return Panel(series, inputs.years, _converted(products, ratios))


def _remedy_for_misfit(activity_unit: str, factor_unit: str, pollutant: str) -> str:
    is_a_rate = ("time", -1) in parse_unit(factor_unit).dimensions
    if is_a_rate and product_ratio(f"d {activity_unit}", factor_unit, pollutant):
        return (
            "The factor is per hour or day, and no length of the year is assumed. "
            "Give the activity in a unit such as vehicle d, with a formula such as stock * 365 [d]."
        )
    return f"Give the factor as a mass per {activity_unit}, or convert one of them with a formula."


def _reported(inputs: Panel, calculated: Panel, problems: Problems) -> Panel:
    series, rows, ratios = [], [], []
    for reported in inputs.of_kind(Kind.REPORTED):
        if reported.id.as_kind(Kind.SOURCE) in calculated:
            factor = inputs[reported.id.as_kind(Kind.FACTOR)]
            problems.add(
                f"this emission is given twice: it is also calculated from {factor.place}",
                "Remove the row or the factor, or give the row a source of its own.",
                reported.place,
            )
            continue
        emission = _emission(reported, inputs.get(reported.id.activity) or reported)
        series.append(emission)
        rows.append(inputs.position[reported.id])
        ratios.append(unit_ratio(reported.unit, emission.unit) or Fraction(1))
    return Panel(series, inputs.years, _converted(inputs.cells[rows], ratios))


def _converted(cells: Cells, ratios: list[Fraction]) -> Cells:
    """Each row by its own ratio. Dividing by 1000 is exact where multiplying by 0.001 is not."""
    numerators = np.array([float(ratio.numerator) for ratio in ratios])
    denominators = np.array([float(ratio.denominator) for ratio in ratios])
    return Cells(cells.value * numerators[:, None] / denominators[:, None], cells.key, cells.marks)


def _emission(origin: Series, source: Series) -> Series:
    unit = POLLUTANTS[origin.id.pollutant].unit
    emission = bare_series(origin.id.as_kind(Kind.SOURCE), unit, source.label, origin.place)
    if part := source.part or origin.part:
        return emission._replace(part=part)
    return emission
