"""Figures that contradict each other."""

from collections.abc import Iterator

import numpy as np

from generator.calc.precision import SPREADSHEET_ROUNDING
from generator.calc.results import Results
from generator.calc.usage import Usage
from generator.model.cells import Cells, Floats, Mask, zero_for_nan
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.keys import Key
from generator.model.pollutants import PAH_PARTS, PAH_SUM, PARTICLE_SIZES
from generator.model.series import Kind, emission_id
from generator.model.years import describe_years
from generator.review.rules.formula_results import negative_results
from generator.review.rules.naming import label
from generator.review.rules.selection import estimated_categories, pollutants_of, rows_with_any, worst_column
from generator.review.rules.shares import grade, largest, largest_share, shares_of_total


def _tolerance(results: Results) -> float:
    """The setting can widen it, but what a spreadsheet's rounding explains is never a finding."""
    return max(results.submission.settings.checks.tolerance, SPREADSHEET_ROUNDING)


def _own(results: Results, category: str, pollutant: str) -> Cells:
    """A category's emissions without those of its sub-categories."""
    return results.panel.row(emission_id(category, pollutant))


def _place(results: Results, category: str, pollutant: str) -> Place | None:
    members = results.members.get(emission_id(category, pollutant))
    if not members:
        return None
    return results.panel[members[0]].place


def _apart(first: float, second: float) -> str:
    """Both figures, with enough digits to differ."""
    digits = 3
    while digits < 17 and f"{first:.{digits}g}" == f"{second:.{digits}g}":
        digits += 1
    return f"{first:.{digits}g} against {second:.{digits}g}"


def _sizes(first: Floats, second: Floats) -> Floats:
    """How far they differ, as a share of the larger."""
    larger = np.maximum(np.abs(first), np.abs(second))
    sizes: Floats = np.abs(first - second) / np.where(larger > 0, larger, np.nan)
    return sizes


def particle_order(results: Results) -> Iterator[Finding]:
    checks = results.submission.settings.checks
    if not checks.particle_order:
        return
    for category in estimated_categories(results):
        values = {code: _own(results, category, code).value for code in PARTICLE_SIZES}
        reported: Mask = np.zeros(len(results.years), np.bool_)
        for small, large in _size_pairs():
            excess = values[small] - values[large]
            wrong = (excess > _tolerance(results) * np.abs(values[small])) & ~reported
            if not wrong.any():
                continue
            reported |= wrong
            years = results.years_where(wrong)
            worst = worst_column(excess, wrong)
            effects = shares_of_total(results, small, excess)
            yield Finding(
                rule="particle-order",
                severity=grade(results, small, _sizes(values[small], values[large]), effects, wrong),
                message=f"{label(results, category)}: {small} exceeds {large} in {describe_years(years)} "
                f"({results.years[worst]}: {_apart(values[small][worst], values[large][worst])} kt)",
                remedy="Each of BC, PM2.5, PM10 and TSP is part of the next. Correct the factors or the figures.",
                place=_place(results, category, small),
                category=category,
                pollutants=(small, large),
                years=years,
                effect=largest(effects, wrong),
            )


def _size_pairs() -> Iterator[tuple[str, str]]:
    """Neighbours first; a wider pair counts only where the size between them has no number."""
    for distance in range(1, len(PARTICLE_SIZES)):
        yield from zip(PARTICLE_SIZES, PARTICLE_SIZES[distance:], strict=False)


def pah_sum(results: Results) -> Iterator[Finding]:
    checks = results.submission.settings.checks
    if not checks.pah_sum:
        return
    for category in estimated_categories(results):
        total = _own(results, category, PAH_SUM)
        parts = Cells.stack([_own(results, category, pollutant) for pollutant in PAH_PARTS])
        stated = zero_for_nan(total.value)
        added = zero_for_nan(parts.value).sum(axis=0)
        slack = _tolerance(results) * np.maximum(np.abs(added), np.abs(stated))
        comparable = total.is_given & (total.key != Key.C) & np.any(parts.is_number, axis=0)
        too_small = added - stated > slack
        # Where a part is unknown, the sum may be larger than the known parts.
        all_known = np.all(parts.is_number | np.isin(parts.key, (Key.NA, Key.NO)), axis=0)
        too_large = all_known & (stated - added > slack)
        wrong = comparable & (too_small | too_large)
        if not wrong.any():
            continue
        years = results.years_where(wrong)
        worst = worst_column(np.abs(added - stated), wrong)
        effects = shares_of_total(results, PAH_SUM, added - stated)
        yield Finding(
            rule="pah-sum",
            severity=grade(results, PAH_SUM, _sizes(added, stated), effects, wrong),
            message=f"{label(results, category)}: {PAH_SUM} is not the sum of its four parts in "
            f"{describe_years(years)} ({results.years[worst]}: {_apart(stated[worst], added[worst])} t)",
            remedy=f"Correct the figures, or remove the rows of {PAH_SUM} to have it made from the parts.",
            place=_place(results, category, PAH_SUM),
            category=category,
            pollutants=(PAH_SUM,),
            years=years,
            effect=largest(effects, wrong),
        )


def negative_values(results: Results) -> Iterator[Finding]:
    """Except in the years for which a notice names the formula."""
    noticed = list(negative_results(results, Usage(results)))
    for category in estimated_categories(results):
        series = [*results.of_kind(Kind.ACTIVITY, category), *results.of_kind(Kind.SOURCE, category)]
        negative = results.cells_of(series).value < 0
        for finding in noticed:
            if finding.category == category:
                negative &= ~np.isin(results.years, finding.years)
        if negative.any():
            rows = rows_with_any(negative)
            first = series[rows[0]]
            share = largest_share(
                results, [(series[row].id, negative[row]) for row in rows if series[row].id.pollutant]
            )
            years = results.years_where(np.any(negative, axis=0))
            yield Finding(
                rule="negative-value",
                severity="warning",
                message=f"{label(results, category)} has negative activity or emissions in {describe_years(years)}",
                remedy="Check the signs, and what a formula subtracts.",
                place=first.place,
                category=category,
                years=years,
                # With the other sign, the total would change by twice the amount.
                effect=None if share is None else 2 * share,
                unnamed_pollutants=pollutants_of(series[row] for row in rows),
            )
