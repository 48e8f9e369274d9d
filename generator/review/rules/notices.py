"""What the calculation could not use or could not complete. Every command that gives figures reports these."""

from collections.abc import Iterator

import numpy as np

from generator.calc.results import Results
from generator.model.categories import TOTAL, Role
from generator.model.cells import Mask
from generator.model.errors import Place, did_you_mean
from generator.model.findings import Finding, Severity
from generator.model.keys import Mark
from generator.model.pollutants import in_order
from generator.model.series import Kind, Series, SeriesId
from generator.model.years import describe_years


def notices(results: Results) -> list[Finding]:
    return [
        *results.submission.findings,
        *_unmatched(results),
        *_unused_parameters(results),
        *_factor_gaps(results),
        *_open_years(results),
        *_incomplete_totals(results),
        *_overlaps(results),
    ]


def _label(results: Results, series: Series) -> str:
    return f"'{series.label}' in {results.nomenclature[series.id.category].label}"


def _unmatched(results: Results) -> Iterator[Finding]:
    factors: dict[SeriesId, Series] = {}
    for factor in results.of_kind(Kind.FACTOR):
        factors.setdefault(factor.id.activity, factor)
    in_formulas = {name for derivation in results.derivations.values() for name in derivation.inputs}
    lending = {name.activity for name in in_formulas if name.kind == Kind.FACTOR}
    reported = {series.id.source_key for series in results.of_kind(Kind.REPORTED)}
    for activity_id, factor in factors.items():
        if activity_id not in results.panel and activity_id not in lending:
            known = (series.label for series in results.of_kind(Kind.ACTIVITY, activity_id.category))
            yield Finding(
                rule="factor-without-activity",
                severity="warning",
                message=f"{_label(results, factor)} has factors but no activity, so it gives no emissions",
                remedy=f"{did_you_mean(factor.label, known)}Use the same category and source in both tables.",
                place=factor.place,
                category=activity_id.category,
            )
    # Activity beside a whole figure only informs, unless the category's other sources are calculated.
    calculated = {activity_id.category for activity_id in factors}
    for activity in results.of_kind(Kind.ACTIVITY):
        category = activity.id.category
        informs = activity.imported or ((category, "") in reported and category not in calculated)
        used = activity.id in factors or activity.id in in_formulas or activity.id.source_key in reported
        if not (informs or used) and results.panel.row(activity.id).is_number.any():
            known = (series.label for series in results.of_kind(Kind.FACTOR, category))
            yield Finding(
                rule="activity-without-factor",
                severity="warning",
                message=f"{_label(results, activity)} has activity but no factor, so it gives no emissions",
                remedy=f"{did_you_mean(activity.label, known)}Add its factors, or a notation key for each pollutant.",
                place=activity.place,
                category=category,
            )


def _unused_parameters(results: Results) -> Iterator[Finding]:
    """With a misspelt source, a formula would quietly fall back on the general value."""
    parameters = [series for series in results.of_kind(Kind.PARAMETER) if series.id.source]
    sources = (
        {s.id.source_key: s.label for s in results.submission.inputs if s.id.kind != Kind.PARAMETER}
        if parameters
        else {}
    )
    known = sources.keys() | {("", source) for _, source in sources}
    used = {name for derivation in results.derivations.values() for name in derivation.inputs}
    for parameter in parameters:
        if parameter.id.source_key not in known and parameter.id not in used:
            yield Finding(
                rule="ignored-input",
                severity="warning",
                message=f"the parameter '{parameter.id.name}' is for '{parameter.label}', but there is no such source",
                remedy=f"{did_you_mean(parameter.label, sources.values())}Correct the source or remove the row.",
                place=parameter.place,
                category=parameter.id.category,
            )


def _factor_gaps(results: Results) -> Iterator[Finding]:
    factors = [factor for factor in results.of_kind(Kind.FACTOR) if factor.id.activity in results.panel]
    activity = results.panel.cells.value[[results.panel.position[factor.id.activity] for factor in factors]]
    gaps = ~np.isnan(activity) & ~results.cells_of(factors).is_given
    found: dict[tuple[str, tuple[int, ...]], list[Series]] = {}
    for row in np.flatnonzero(np.any(gaps, axis=1)).tolist():
        factor = factors[row]
        years = tuple(y for y in results.years_where(gaps[row]) if y >= results.base_year(factor.id.pollutant))
        if years:
            found.setdefault((factor.id.category, years), []).append(factor)
    for (category, years), group in found.items():
        pollutants = in_order(factor.id.pollutant for factor in group)
        yield Finding(
            rule="missing-factor",
            severity="note",
            message=f"{results.nomenclature[category].label} "
            f"({', '.join(dict.fromkeys(f.label for f in group))}) has activity "
            f"but no factor for {', '.join(pollutants)} in {describe_years(years)}; these emissions are left empty",
            remedy="Enter the factors or a notation key, or declare a rule in the column 'fill'.",
            place=group[0].place,
            category=category,
            pollutants=pollutants,
            years=years,
        )


def _open_years(results: Results) -> Iterator[Finding]:
    year = results.submission.notes.last_year
    if year is None or year == results.years[0]:
        return
    series = [*results.of_kind(Kind.SOURCE), *(s for s in results.of_kind(Kind.ACTIVITY) if not s.imported)]
    column = results.years.index(year)
    given = results.cells_of(series).is_given
    waiting = [series[row].id.category for row in np.flatnonzero(given[:, column - 1] & ~given[:, column]).tolist()]
    categories = (results.nomenclature[code] for code in results.categories if code in waiting)
    labels = [category.label for category in categories if category.role != Role.STATEMENT]
    if labels:
        yield Finding(
            rule="open-year",
            severity="warning",
            message=f"the data for {year} is missing in {', '.join(labels[:10])}"
            + (f" and {len(labels) - 10} more categories" if len(labels) > 10 else ""),
            remedy=f"Fill the column {year} in the tables of this submission.",
            place=Place(f"data/{results.submission.year}"),
            years=(year,),
        )


def _incomplete_totals(results: Results) -> Iterator[Finding]:
    found: dict[tuple[int, ...], list[str]] = {}
    for pollutant in results.pollutants:
        if years := results.years_where(results.sum(TOTAL, pollutant).marks & Mark.INCOMPLETE != 0):
            found.setdefault(years, []).append(pollutant)
    for years, pollutants in found.items():
        yield Finding(
            rule="incomplete-sum",
            severity="note",
            message=f"the total of {', '.join(pollutants)} is incomplete in {describe_years(years)}: "
            "some of its sources are missing in these years",
            remedy="'iir check' lists the empty cells. Enter numbers or keys, or declare a rule in the column 'fill'.",
            pollutants=tuple(pollutants),
            years=years,
        )


def _overlaps(results: Results) -> Iterator[Finding]:
    overlaps = results.overlaps
    kinds: tuple[tuple[dict[SeriesId, Mask], str, Severity, str, str], ...] = (
        (
            overlaps.replaced,
            "replaced-figure",
            "note",
            "the category's own sources replace the figures of {} given for it as a whole",
            "Nothing is counted twice. To add these figures to the sources instead, give their rows a source.",
        ),
        (
            overlaps.reduced,
            "replaced-figure",
            "note",
            "the figures of {} given for it as a whole include its sub-categories; it keeps only the remainder",
            "Nothing is counted twice. To add these figures to the sub-categories instead, give their rows a source.",
        ),
        (
            overlaps.exceeded,
            "parts-exceed-parent",
            "warning",
            "its sub-categories add up to more than the figures of {} given for it as a whole; the parts count",
            "Correct the figures, or replace the row by one with a source for the rest of the category.",
        ),
    )
    for masks, rule, severity, message, remedy in kinds:
        by_category: dict[str, list[SeriesId]] = {}
        for series_id, mask in masks.items():
            if mask.any():
                by_category.setdefault(series_id.category, []).append(series_id)
        for category, ids in by_category.items():
            pollutants = in_order(series_id.pollutant for series_id in ids)
            years = results.years_where(np.any([masks[series_id] for series_id in ids], axis=0))
            yield Finding(
                rule=rule,
                severity=severity,
                message=f"{results.nomenclature[category].label}, {describe_years(years)}: "
                f"{message.format(', '.join(pollutants))}",
                remedy=remedy,
                place=results.panel[ids[0].as_kind(Kind.REPORTED)].place,
                category=category,
                pollutants=pollutants,
                years=years,
            )
