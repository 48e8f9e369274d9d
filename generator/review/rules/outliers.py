"""The reviewers' test for dips and jumps. It flags smooth curves too, so it only tells what they will ask."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from generator.calc.figures import Direction
from generator.calc.results import Results
from generator.model.categories import TOTAL
from generator.model.cells import Floats, Mask
from generator.model.findings import Finding
from generator.model.pollutants import in_order
from generator.model.series import Kind, SeriesId
from generator.model.years import describe_years
from generator.review.rules.naming import label, some

_DEVIATIONS = 2
_SHARE_OF_TOTAL = 0.03
_FEWEST_YEARS = 5


class Odd(NamedTuple):
    """A year in which emissions leave their trend and are large enough to matter."""

    series: SeriesId
    year: int
    # Of the line.
    side: Direction
    effect: float


def dips_and_jumps(results: Results) -> Iterator[Finding]:
    for category in results.categories:
        if results.nomenclature[category].in_total and (odd := odd_in(results, category)):
            yield dip_finding(results, odd)


def odd_in(results: Results, category: str) -> list[Odd]:
    odd = []
    for series in results.of_kind(Kind.CATEGORY, category):
        odd += _odd_years(results, series.id)
    return odd


def _odd_years(results: Results, series_id: SeriesId) -> list[Odd]:
    years = np.array(results.years)
    values = results.panel.row(series_id).value
    usable = (values > 0) & (years >= results.base_year(series_id.pollutant))
    total = results.sum(TOTAL, series_id.pollutant).value
    weighs = values > _SHARE_OF_TOTAL * total
    if usable.sum() < _FEWEST_YEARS or not weighs.any():
        return []
    distances = _off_the_line(years, values, usable)
    odd = (distances != 0) & weighs
    effects = distances[odd] / np.maximum(total[odd], values[odd])
    found = []
    for year, effect in zip(results.years_where(odd), effects.tolist(), strict=True):
        found.append(Odd(series_id, year, Direction.UP if effect > 0 else Direction.DOWN, abs(effect)))
    return found


def _off_the_line(years: Floats, values: Floats, usable: Mask) -> Floats:
    """How far each odd year is above it. The line is fitted to the logarithms: it is a steady rate of change."""
    x = years[usable] - years[usable].mean()
    y = np.log10(values[usable])
    residuals = y - np.polyval(np.polyfit(x, y, 1), x)
    # The floor keeps rounding noise around a perfect line from counting.
    odd = np.abs(residuals) > max(_DEVIATIONS * residuals.std(ddof=1), 1e-3)
    distances = np.zeros(len(years))
    distances[usable] = np.where(odd, values[usable] - 10 ** (y - residuals), 0)
    return distances


def dip_finding(results: Results, odd: list[Odd]) -> Finding:
    category = odd[0].series.category
    effect, effect_on = max((one.effect, one.series.pollutant) for one in odd)
    odd_years: dict[str, tuple[int, ...]] = {}
    for one in odd:
        odd_years[one.series.pollutant] = (*odd_years.get(one.series.pollutant, ()), one.year)
    pollutants = in_order(odd_years)
    by_years: dict[tuple[int, ...], list[str]] = {}
    all_years: set[int] = set()
    for pollutant in pollutants:
        by_years.setdefault(odd_years[pollutant], []).append(pollutant)
        all_years.update(odd_years[pollutant])
    details = "; ".join(f"{some(codes)} in {describe_years(years)}" for years, codes in by_years.items())
    sources = results.of_kind(Kind.SOURCE, category)
    first = next(series for series in sources if series.id.pollutant == pollutants[0])
    return Finding(
        rule="dip-or-jump",
        severity="note",
        message=f"{label(results, category)} departs from its trend: {details}",
        remedy="Reviewers will ask. Correct the figures, or explain them in the chapter and accept the finding.",
        place=first.place,
        category=category,
        pollutants=pollutants,
        years=tuple(sorted(all_years)),
        effect=effect,
        effect_on=effect_on,
    )
