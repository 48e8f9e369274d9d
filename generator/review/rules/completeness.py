"""Every cell is a number or a key, and every NE and IE is explained."""

from collections.abc import Iterator

import numpy as np

from generator.calc.results import Results
from generator.model.categories import Role
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.keys import Key, Mark
from generator.model.pollutants import in_order
from generator.model.series import Kind, Series
from generator.model.years import describe_years
from generator.review.rules.naming import label, some


def missing_values(results: Results) -> Iterator[Finding]:
    """Empty in a year that other categories have for that pollutant. The open year has a rule of its own."""
    nomenclature, years = results.nomenclature, np.array(results.years)
    not_open = years != (results.submission.notes.last_year or 0)
    gaps: dict[tuple[str, tuple[int, ...]], list[Series]] = {}
    for pollutant in results.pollutants:
        sources = [s for s in results.of_kind(Kind.SOURCE) if s.id.pollutant == pollutant]
        sources = [s for s in sources if nomenclature[s.id.category].role != Role.STATEMENT]
        given = results.cells_of(sources).is_given
        has_activity = np.any([results.panel.row(s.id.activity).is_number for s in sources], axis=0)
        expected = (np.any(given, axis=0) | (has_activity & (years >= results.base_year(pollutant)))) & not_open
        for row in np.flatnonzero(np.any(~given & expected, axis=1)).tolist():
            series = sources[row]
            # A whole figure and its category's sources stand in for each other.
            whole = series.id._replace(source="")
            other = whole if series.id.source else whole.as_kind(Kind.CATEGORY)
            lacking = ~given[row] & expected & ~results.panel.row(other).is_given
            if series.id.source and whole in results.overlaps.replaced:
                lacking |= ~given[row] & expected & results.overlaps.replaced[whole]
            if lacking.any():
                gaps.setdefault((series.id.category, results.years_where(lacking)), []).append(series)
    for (category, lacking_years), group in gaps.items():
        pollutants = in_order(series.id.pollutant for series in group)
        named = list(dict.fromkeys(series.label for series in group if series.label))
        yield Finding(
            rule="missing-value",
            severity="error",
            message=f"{label(results, category)}{f' ({some(named)})' if named else ''} has "
            "neither a number nor a key for "
            f"{some(pollutants)} in {describe_years(lacking_years)}",
            remedy="Enter the input or a notation key, or declare a rule in the column 'fill'.",
            place=_empty_input(results, group[0], lacking_years[0]),
            category=category,
            pollutants=pollutants,
            years=lacking_years,
        )


def _empty_input(results: Results, emission: Series, year: int) -> Place | None:
    activity = results.panel.get(emission.id.activity)
    is_empty = activity and not results.panel.row(activity.id).is_given[results.years.index(year)]
    return activity.place if activity and is_empty else emission.place


def missing_categories(results: Results) -> Iterator[Finding]:
    nomenclature = results.nomenclature
    present = {nomenclature[code].nfr_row for code in results.categories}
    absent = [nomenclature[c].label for c in nomenclature.total_rows() if not {c, nomenclature[c].gnfr} & present]
    if absent:
        yield Finding(
            rule="missing-category",
            severity="warning" if results.national else "note",
            message=f"{len(absent)} of the 127 categories have neither numbers nor keys: {some(absent)}",
            remedy="A submission needs every category; give NO or NA where there is nothing to report.",
            place=Place(f"data/{results.submission.year}"),
        )


def unexplained_keys(results: Results) -> Iterator[Finding]:
    sources = [s for s in results.of_kind(Kind.SOURCE) if results.nomenclature[s.id.category].role != Role.STATEMENT]
    keys = results.cells_of(sources).key
    for key, rule, lacks, entry in (
        (Key.NE, "ne-without-reason", "no reason", "not_estimated"),
        (Key.IE, "ie-without-destination", "no destination", "included_in"),
    ):
        found: dict[str, list[Series]] = {}
        for row in np.flatnonzero(np.any(keys == key, axis=1)).tolist():
            series_id = sources[row].id
            part = results.part_of.get(series_id.source_key, "")
            if not results.submission.notes.explanation(key.name, series_id.category, part, series_id.pollutant):
                found.setdefault(series_id.category, []).append(sources[row])
        for category, group in found.items():
            pollutants = in_order(series.id.pollutant for series in group)
            yield Finding(
                rule=rule,
                severity="warning",
                message=f"{label(results, category)} has {key.name} for {some(pollutants)}, with {lacks}",
                remedy=f'Add {entry} = "..." under [category."CODE"] in notes.toml.',
                place=group[0].place,
                category=category,
                pollutants=pollutants,
            )


def illustrative_values(results: Results) -> Iterator[Finding]:
    by_file: dict[tuple[str, str], list[Series]] = {}
    for series in results.submission.inputs:
        marks = int(np.bitwise_or.reduce(results.submission.inputs.row(series.id).marks)) | series.marks
        if series.place and (marks | (series.spread.marks if series.spread else 0)) & Mark.ILLUSTRATIVE:
            by_file.setdefault((series.place.file, series.id.category), []).append(series)
    for (_, category), group in by_file.items():
        yield Finding(
            rule="illustrative-value",
            severity="warning",
            message=f"{len(group)} of the rows in this file {'is' if len(group) == 1 else 'are'} "
            "illustrative in value or uncertainty",
            remedy="Replace them with real figures before the submission.",
            place=group[0].place,
            category=category,
        )
