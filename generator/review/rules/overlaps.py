"""Figures given for a category as a whole that its sources or sub-categories cover too."""

from collections.abc import Iterator

import numpy as np

from generator.calc.results import Results
from generator.model.cells import Mask, zero_for_nan
from generator.model.findings import Finding, Severity
from generator.model.keys import Key
from generator.model.pollutants import in_order
from generator.model.series import FUEL_GROUPS, Kind, SeriesId
from generator.model.years import describe_years
from generator.review.rules.naming import label, some
from generator.review.rules.own_sources import idle_choices, larger_sources, open_questions


def overlaps(results: Results) -> Iterator[Finding]:
    questions = open_questions(results)
    yield from questions
    yield from larger_sources(results)
    yield from idle_choices(results)
    asked = {finding.category for finding in questions}
    yield from _what_counts(results, asked)
    yield from _replaced_activity(results, asked)
    yield from _missing_fuel_groups(results)
    yield from _pollutants_without_rest(results)
    yield from _overlap_findings(
        results,
        results.overlaps.exceeded,
        rule="parts-exceed-parent",
        severity="warning",
        message="its sub-categories add up to more than the figures of {} given for it as a whole; the parts count",
        remedy="Correct the figures, or replace the row by one with a source for the rest of the category.",
    )
    yield from _overlap_findings(
        results,
        results.overlaps.without_rest,
        rule="unknown-rest",
        severity="warning",
        message="its own sources are only a part, and the whole has no figure for {}, so the category is left empty",
        remedy="Enter the figure of the whole category in this row, own sources included, or NO if there is no rest.",
    )
    yield from _overlap_findings(
        results,
        _once_included_elsewhere(results),
        rule="counted-elsewhere",
        severity="note",
        message="its own sources have figures for {}, where this row says IE",
        remedy="Take them out of the category that included them, if its figures still do.",
    )


def _what_counts(results: Results, asked: set[str]) -> Iterator[Finding]:
    found = results.overlaps
    yield from _overlap_findings(
        results,
        {whole: years for whole, years in found.replaced.items() if whole.category not in asked},
        rule="replaced-figure",
        severity="note",
        message="the category's own sources replace the figures of {} given for it as a whole",
        remedy='Nothing is counted twice. To keep the rest of these figures, write own_sources = "part" in notes.toml.',
    )
    yield from _overlap_findings(
        results,
        {whole: years & ~found.outgrown[whole].years for whole, years in found.rests.items()},
        rule="replaced-figure",
        severity="note",
        message="its own sources are taken out of the figures of {} given for it as a whole, and the rest stays",
        remedy="Nothing is counted twice. A revision of the sources changes the rest, and not the category's figure.",
    )
    yield from _overlap_findings(
        results,
        {whole: years & ~found.rests.get(whole, np.False_) for whole, years in found.reduced.items()},
        rule="replaced-figure",
        severity="note",
        message="the figures of {} given for it as a whole include its sub-categories; it keeps only the remainder",
        remedy="Nothing is counted twice. "
        "To add these figures to the sub-categories instead, give their rows a source.",
    )


def _once_included_elsewhere(results: Results) -> dict[SeriesId, Mask]:
    found = {}
    for whole in (*results.overlaps.replaced, *results.overlaps.rests):
        was_elsewhere = results.panel.row(whole.as_kind(Kind.REPORTED)).key == Key.IE
        found[whole] = was_elsewhere & results.panel.row(whole.as_kind(Kind.CATEGORY)).is_number
    return found


def _pollutants_without_rest(results: Results) -> Iterator[Finding]:
    for category in results.submission.notes.categories:
        sources = results.of_kind(Kind.SOURCE, category)
        with_whole = {series.id.pollutant for series in sources if not series.id.source}
        if not (with_whole and results.submission.notes.rest_stays(category)):
            continue
        alone = []
        for series in sources:
            if series.id.pollutant not in with_whole and results.panel.row(series.id).is_number.any():
                alone.append(series)
        if alone:
            pollutants = in_order(series.id.pollutant for series in alone)
            yield Finding(
                rule="unknown-rest",
                severity="warning",
                message=f"{label(results, category)}: its own sources are only a part, "
                f"and the whole has no row for {some(pollutants)}, so only they count",
                remedy="Add a row of 'emissions' without a source: the category's figures, or a key for its rest.",
                place=alone[0].place,
                category=category,
                pollutants=pollutants,
            )


def _replaced_activity(results: Results, asked: set[str]) -> Iterator[Finding]:
    for overlap in results.activity.overlaps:
        imported = overlap.imported
        lost = overlap.replaced & (zero_for_nan(results.panel.row(imported.id).value) != 0)
        if imported.id.category in asked or not lost.any():
            continue
        years = results.years_where(lost)
        yield Finding(
            rule="replaced-figure",
            severity="note",
            message=f"{label(results, imported.id.category)}, {describe_years(years)}: the imported activity "
            f"'{imported.label}' gives way to {some([series.label for series in overlap.own])}",
            remedy="Nothing is counted twice. Other fuel groups and years stay as they were imported.",
            place=imported.place,
            category=imported.id.category,
            years=years,
        )


def _missing_fuel_groups(results: Results) -> Iterator[Finding]:
    masks = results.activity.ungrouped
    by_category: dict[str, list[SeriesId]] = {}
    for series_id in masks:
        if not results.panel[series_id].fuel_group:
            by_category.setdefault(series_id.category, []).append(series_id)
    for category, ids in by_category.items():
        years = results.years_where(np.any([masks[series_id] for series_id in ids], axis=0))
        names = some([results.panel[series_id].label for series_id in ids])
        yield Finding(
            rule="missing-fuel-group",
            severity="warning",
            message=f"{label(results, category, names)}, {describe_years(years)}: without a fuel group, own and "
            "imported fuel cannot be matched. Both stay, in separate sums, and Annex I may hold the same fuel twice",
            remedy=f"Fill the column 'fuel_group' with one of: {', '.join(FUEL_GROUPS)}.",
            place=results.panel[ids[0]].place,
            category=category,
            years=years,
        )


def _overlap_findings(
    results: Results, masks: dict[SeriesId, Mask], *, rule: str, severity: Severity, message: str, remedy: str
) -> Iterator[Finding]:
    """One for each category. The pollutants go into the braces of `message`."""
    by_category: dict[str, list[SeriesId]] = {}
    for series_id, mask in masks.items():
        if mask.any():
            by_category.setdefault(series_id.category, []).append(series_id)
    for category, ids in by_category.items():
        pollutants = in_order(series_id.pollutant for series_id in ids)
        years = results.years_where(np.any([masks[series_id] for series_id in ids], axis=0))
        what = message.format(", ".join(pollutants))
        yield Finding(
            rule=rule,
            severity=severity,
            message=f"{label(results, category)}, {describe_years(years)}: {what}",
            remedy=remedy,
            place=results.panel[ids[0].as_kind(Kind.REPORTED)].place,
            category=category,
            pollutants=pollutants,
            years=years,
        )
