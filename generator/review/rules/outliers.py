"""The reviewers' test for dips and jumps. It flags smooth curves too, so it only tells what they will ask."""

from collections.abc import Iterator

import numpy as np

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


def dips_and_jumps(results: Results) -> Iterator[Finding]:
    for category in results.categories:
        if not results.nomenclature[category].in_total:
            continue
        odd_years = {}
        heaviest = (0.0, "")
        for series in results.of_kind(Kind.CATEGORY, category):
            if effects := _odd_years(results, series.id):
                odd_years[series.id.pollutant] = tuple(effects)
                heaviest = max(heaviest, (max(effects.values()), series.id.pollutant))
        if odd_years:
            yield _finding(results, category, odd_years, *heaviest)


def _odd_years(results: Results, series_id: SeriesId) -> dict[int, float]:
    """Those in which the emissions leave their trend and are large enough to matter, with the effect on the total."""
    years = np.array(results.years)
    values = results.panel.row(series_id).value
    usable = (values > 0) & (years >= results.base_year(series_id.pollutant))
    total = results.sum(TOTAL, series_id.pollutant).value
    weighs = values > _SHARE_OF_TOTAL * total
    if usable.sum() < _FEWEST_YEARS or not weighs.any():
        return {}
    distances = _off_the_line(years, values, usable)
    odd = (distances > 0) & weighs
    effects = distances[odd] / np.maximum(total[odd], values[odd])
    return dict(zip(results.years_where(odd), effects.tolist(), strict=True))


def _off_the_line(years: Floats, values: Floats, usable: Mask) -> Floats:
    """How far each odd year is from it. The line is fitted to the logarithms: it stands for a steady rate of change."""
    x = years[usable] - years[usable].mean()
    y = np.log10(values[usable])
    residuals = y - np.polyval(np.polyfit(x, y, 1), x)
    # The floor keeps rounding noise around a perfect line from counting.
    odd = np.abs(residuals) > max(_DEVIATIONS * residuals.std(ddof=1), 1e-3)
    distances = np.zeros(len(years))
    distances[usable] = np.where(odd, np.abs(values[usable] - 10 ** (y - residuals)), 0)
    return distances


def _finding(
    results: Results, category: str, odd_years: dict[str, tuple[int, ...]], effect: float, effect_on: str
) -> Finding:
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
