"""Figures that stand out from their trend: dips and jumps."""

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
        for series in results.of_kind(Kind.CATEGORY, category):
            if years := _odd_years(results, series.id):
                odd_years[series.id.pollutant] = years
        if odd_years:
            yield _finding(results, category, odd_years)


def _odd_years(results: Results, series_id: SeriesId) -> tuple[int, ...]:
    """Those in which the emissions leave their trend and are large enough to matter for the total."""
    years = np.array(results.years)
    values = results.panel.row(series_id).value
    usable = (values > 0) & (years >= results.base_year(series_id.pollutant))
    weighs = values > _SHARE_OF_TOTAL * results.sum(TOTAL, series_id.pollutant).value
    if usable.sum() < _FEWEST_YEARS or not weighs.any():
        return ()
    return results.years_where(_off_the_line(years, values, usable) & weighs)


def _off_the_line(years: Floats, values: Floats, usable: Mask) -> Mask:
    """The line is fitted to the logarithms, so that it stands for a steady rate of change."""
    x = years[usable] - years[usable].mean()
    y = np.log10(values[usable])
    residuals = y - np.polyval(np.polyfit(x, y, 1), x)
    odd = np.zeros(len(years), np.bool_)
    # The floor keeps rounding noise around a perfect line from counting.
    odd[usable] = np.abs(residuals) > max(_DEVIATIONS * residuals.std(ddof=1), 1e-3)
    return odd


def _finding(results: Results, category: str, odd_years: dict[str, tuple[int, ...]]) -> Finding:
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
        severity="warning",
        message=f"{label(results, category)} departs from its trend: {details}",
        remedy="Reviewers will ask. Correct the figures, or explain them in the chapter and accept the finding.",
        place=first.place,
        category=category,
        pollutants=pollutants,
        years=tuple(sorted(all_years)),
    )
