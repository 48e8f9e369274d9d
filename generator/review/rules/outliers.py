"""Figures that stand out from their own series: dips, jumps and slips of the decimal point."""

from collections.abc import Iterator

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.results import Results
from generator.model.categories import TOTAL, Role
from generator.model.cells import Floats, Mask
from generator.model.findings import Finding
from generator.model.pollutants import in_order
from generator.model.series import Kind, Series
from generator.model.years import describe_years
from generator.review.rules.naming import label, some

_DEVIATIONS = 2
_SHARE_OF_TOTAL = 0.03
_FEWEST_YEARS = 5
# In powers of ten: neighbours agree within about 40 %, and a slip lies within about 25 % of a whole power.
_NEIGHBOURS_AGREE = 0.15
_NEAR_A_POWER = 0.1
_SAME_DIGITS = 0.01


def dips_and_jumps(results: Results) -> Iterator[Finding]:
    years = np.array(results.years)
    for category in (code for code in results.categories if results.nomenclature[code].in_total):
        found: dict[str, tuple[int, ...]] = {}
        for series in results.of_kind(Kind.CATEGORY, category):
            values, pollutant = results.panel.row(series.id).value, series.id.pollutant
            usable = (values > 0) & (years >= results.base_year(pollutant))
            weighs = values > _SHARE_OF_TOTAL * results.sum(TOTAL, pollutant).value
            if (
                usable.sum() >= _FEWEST_YEARS
                and weighs.any()
                and (odd := _off_the_line(years, values, usable) & weighs).any()
            ):
                found[pollutant] = results.years_where(odd)
        if found:
            pollutants = in_order(found)
            by_years: dict[tuple[int, ...], list[str]] = {}
            for pollutant in pollutants:
                by_years.setdefault(found[pollutant], []).append(pollutant)
            details = "; ".join(
                f"{some(codes)} in {describe_years(odd_years)}" for odd_years, codes in by_years.items()
            )
            yield Finding(
                rule="dip-or-jump",
                severity="warning",
                message=f"{label(results, category)} departs from its trend: {details}",
                remedy="Reviewers will ask. Correct the figures, or explain them in the "
                "chapter and accept the finding.",
                place=next(s.place for s in results.of_kind(Kind.SOURCE, category) if s.id.pollutant == pollutants[0]),
                category=category,
                pollutants=pollutants,
                years=tuple(sorted({year for odd_years in by_years for year in odd_years})),
            )


def _off_the_line(years: Floats, values: Floats, usable: Mask) -> Mask:
    x, y = years[usable] - years[usable].mean(), np.log10(values[usable])
    residuals = y - np.polyval(np.polyfit(x, y, 1), x)
    odd = np.zeros(len(years), np.bool_)
    # The floor keeps rounding noise around a perfect line from counting.
    odd[usable] = np.abs(residuals) > max(_DEVIATIONS * residuals.std(ddof=1), 1e-3)
    return odd


def decimal_slips(results: Results, comparison: Comparison | None) -> Iterator[Finding]:
    inputs = results.submission.inputs
    with np.errstate(all="ignore"):
        logs = np.log10(np.where(inputs.cells.value > 0, inputs.cells.value, np.nan))
    found: dict[tuple[str, str, tuple[int, ...], str], list[Series]] = {}
    spans = np.where(np.isnan(logs), -np.inf, logs).max(axis=1) - np.where(np.isnan(logs), np.inf, logs).min(axis=1)
    for row, series in enumerate(inputs):
        if series.id.category and results.nomenclature[series.id.category].role == Role.STATEMENT:
            continue
        years, against = (
            _slipped_years(logs[row], inputs.years) if spans[row] > 1 - 2 * _NEIGHBOURS_AGREE else (),
            "the years beside it",
        )
        if not years and comparison and not series.formula:
            delta = comparison.delta(series.id)
            with np.errstate(all="ignore"):
                slipped = _is_a_power(np.log10(delta.current.value / delta.previous.value), _SAME_DIGITS)
            years = tuple(year for year, odd in zip(comparison.years, slipped.tolist(), strict=True) if odd)
            against = f"the figure of submission {comparison.previous.submission.year}"
        if years:
            found.setdefault((series.id.category, series.label or series.id.name, years, against), []).append(series)
    for (category, name, years, against), group in found.items():
        pollutants = in_order(series.id.pollutant for series in group if series.id.pollutant)
        kind = {"reported": "emission"}.get(group[0].id.kind, group[0].id.kind)
        subject = ", ".join(filter(None, (category and label(results, category), name, some(pollutants))))
        yield Finding(
            rule="decimal-slip",
            severity="warning",
            message=f"{subject}: the {kind} of {describe_years(years)} is a power of ten away from {against}",
            remedy="Check the decimal point and the unit. If the figure is right, accept the finding.",
            place=group[0].place_of(years[0]),
            category=category,
            pollutants=pollutants,
            years=years,
        )


def _is_a_power(difference: Floats, slack: float) -> Mask:
    near: Mask = (np.abs(difference) > 0.5) & (np.abs(difference - np.round(difference)) <= slack)
    return near


def _slipped_years(logs: Floats, years: tuple[int, ...]) -> tuple[int, ...]:
    """A figure is judged by its two nearest neighbours, if those agree with each other."""
    columns = np.flatnonzero(~np.isnan(logs))
    if len(columns) < 3:
        return ()
    values = logs[columns]
    before, after = np.r_[values[2], values[:-1]], np.r_[values[1:], values[-3]]
    with np.errstate(invalid="ignore"):
        slipped = (np.abs(before - after) <= _NEIGHBOURS_AGREE) & _is_a_power(
            values - (before + after) / 2, _NEAR_A_POWER
        )
    # A source that starts or ends within the period often has one small year.
    given_years = np.array(years)[columns]
    for end, is_edge in ((0, given_years[0] == years[0]), (-1, columns[-1] >= len(years) - 2)):
        slipped[end] &= bool(is_edge) or values[end] > values[1 if end == 0 else -2]
    return tuple(given_years[slipped].tolist())
