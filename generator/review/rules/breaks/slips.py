"""Slips of the decimal point: inputs that are a power of ten away from what they should resemble."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.results import Results
from generator.model.cells import Floats, Mask
from generator.model.findings import Finding
from generator.model.series import Kind, Series, SeriesId
from generator.model.years import describe_years
from generator.review.rules.breaks.course import Course
from generator.review.rules.breaks.slip_effects import Powers, SlipEffects
from generator.review.rules.naming import label, listed, some
from generator.review.rules.selection import is_statement, pollutants_of

# In powers of ten: neighbours agree within about 40 %, and a slip lies within about 25 % of a whole power.
_NEIGHBOURS_AGREE = 0.15
_NEAR_A_POWER = 0.1
_SAME_DIGITS = 0.01
# A series that varies less than this cannot hold a slip.
_LEAST_SPAN = 1 - 2 * _NEIGHBOURS_AGREE


class _Slip(NamedTuple):
    """What the series of one finding have in common."""

    category: str
    name: str
    years: tuple[int, ...]
    power: int
    against: str
    # With the series' other slips. Only series that agree in all are told as one, which acceptances rely on.
    all_years: tuple[int, ...]


def decimal_slips(
    results: Results, comparison: Comparison | None, courses: Sequence[Course], hidden: Collection[SeriesId]
) -> Iterator[Finding]:
    inputs = results.submission.inputs
    with np.errstate(all="ignore"):
        logs = np.log10(np.where(inputs.cells.value > 0, inputs.cells.value, np.nan))
    spans = _spans(logs)
    found: dict[_Slip, list[Series]] = {}
    powers_of: dict[SeriesId, Powers] = {}
    for row, series in enumerate(inputs):
        if series.id.category and is_statement(results, series.id.category):
            continue
        powers: Powers = {}
        stretches: list[tuple[int, ...]] = []
        if spans[row] > _LEAST_SPAN:
            powers = _slips_between_years(logs[row], inputs.years)
            against = "the years beside it"
            stretches = [(year,) for year in powers]
        is_typed = not series.formula or inputs.cells[row].is_number.any()
        if not powers and comparison and is_typed:
            powers = _slips_between_submissions(comparison, series)
            against = f"the figure of submission {comparison.previous.submission.year}"
            stretches = _by_power(powers)
        if not powers:
            continue
        powers_of[series.id] = powers
        name = series.label or series.id.name
        for years in stretches:
            slip = _Slip(series.id.category, name, years, powers[years[0]], against, tuple(powers))
            found.setdefault(slip, []).append(series)
    effects = SlipEffects(results, powers_of, courses, hidden)
    for slip, group in found.items():
        effect, pollutant = max(effects.of(series.id, slip.years) for series in group)
        yield _finding(results, slip, group, effect, pollutant)


def _by_power(powers: Powers) -> list[tuple[int, ...]]:
    """The years that are off alike."""
    years: dict[int, list[int]] = {}
    for year, power in powers.items():
        years.setdefault(power, []).append(year)
    return [tuple(alike) for alike in years.values()]


def _spans(logs: Floats) -> Floats:
    """From the smallest to the largest number of each row."""
    largest = np.where(np.isnan(logs), -np.inf, logs).max(axis=1)
    smallest = np.where(np.isnan(logs), np.inf, logs).min(axis=1)
    spans: Floats = largest - smallest
    return spans


def _is_a_power(difference: Floats, slack: float) -> Mask:
    """Whether a difference of logarithms is near a whole number other than zero."""
    near: Mask = (np.abs(difference) > 0.5) & (np.abs(difference - np.round(difference)) <= slack)
    return near


def _slips_between_years(logs: Floats, years: tuple[int, ...]) -> dict[int, int]:
    """A figure is judged by its two nearest neighbours, if those agree with each other."""
    columns = np.flatnonzero(~np.isnan(logs))
    if len(columns) < 3:
        return {}
    values = logs[columns]
    # The first and the last figure have both their neighbours on one side.
    before = np.r_[values[2], values[:-1]]
    after = np.r_[values[1:], values[-3]]
    with np.errstate(invalid="ignore"):
        neighbours_agree = np.abs(before - after) <= _NEIGHBOURS_AGREE
        distances = values - (before + after) / 2
        slipped = neighbours_agree & _is_a_power(distances, _NEAR_A_POWER)
    # A source that starts or ends within the period often has one small year.
    starts_late = columns[0] > 0
    ends_early = columns[-1] < len(years) - 2
    if starts_late and values[0] <= values[1]:
        slipped[0] = False
    if ends_early and values[-1] <= values[-2]:
        slipped[-1] = False
    return _powers(np.array(years)[columns].tolist(), distances, slipped)


def _slips_between_submissions(comparison: Comparison, series: Series) -> dict[int, int]:
    delta = comparison.delta(series.id)
    with np.errstate(all="ignore"):
        distances = np.log10(delta.current.value / delta.previous.value)
        slipped = _is_a_power(distances, _SAME_DIGITS)
    return _powers(comparison.years, distances, slipped)


def _powers(years: Sequence[int], distances: Floats, slipped: Mask) -> dict[int, int]:
    """By year, the power of ten by which the figure is too large."""
    return {years[at]: round(float(distances[at])) for at in np.flatnonzero(slipped).tolist()}


def _finding(results: Results, slip: _Slip, group: list[Series], effect: float, effect_on: str) -> Finding:
    first = group[0]
    pollutants = pollutants_of(group)
    subject = listed(slip.name, some(pollutants))
    if slip.category:
        subject = listed(label(results, slip.category), subject)
    kind = "emission" if first.id.kind == Kind.REPORTED else first.id.kind
    size = f"about {10 ** abs(slip.power):,} times too {'large' if slip.power > 0 else 'small'}"
    return Finding(
        rule="decimal-slip",
        severity="warning",
        message=f"{subject}: the {kind} of {describe_years(slip.years)} is a power of ten away from {slip.against} "
        f"({size})",
        remedy="Check the decimal point and the unit. If the figure is right, accept the finding.",
        place=first.place_of(slip.years[0]),
        category=slip.category,
        pollutants=pollutants,
        years=slip.years,
        effect=effect,
        effect_on=effect_on,
    )
