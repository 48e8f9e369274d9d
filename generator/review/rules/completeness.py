"""Every cell is a number or a key, and every NE and IE is explained."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from generator.calc.results import Results
from generator.model.cells import Mask
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.keys import Key, Mark
from generator.model.series import Kind, Series
from generator.model.years import describe_years
from generator.review.rules.naming import label, some
from generator.review.rules.note_lines import key_note
from generator.review.rules.selection import estimated_sources, pollutants_of, rows_with_any
from generator.review.rules.shares import largest_share, nearest_shares

_SHARE_OF_A_HOLE = 0.005


def missing_values(results: Results) -> Iterator[Finding]:
    """Empty in a year that other categories have for that pollutant. The open year has a rule of its own."""
    gaps: dict[tuple[str, tuple[int, ...]], list[Series]] = {}
    for series, years in _gaps(results):
        gaps.setdefault((series.id.category, years), []).append(series)
    for (category, years), group in gaps.items():
        pollutants = pollutants_of(group)
        sources = list(dict.fromkeys(series.label for series in group if series.label))
        is_reported = any(years[-1] >= results.base_year(pollutant) for pollutant in pollutants)
        empty = np.isin(results.years, years)
        yield Finding(
            rule="missing-value",
            # No trend or commitment rests on the years before the base year.
            severity="error" if is_reported else "warning",
            message=f"{label(results, category, some(sources))} has neither a number nor a key for "
            f"{some(pollutants)} in {describe_years(years)}",
            remedy="Enter the input or a notation key, or declare a rule in the column 'fill'.",
            place=_empty_input(results, group[0], years[0]),
            category=category,
            pollutants=pollutants,
            years=years,
            effect=largest_share(results, [(series.id, empty) for series in group]),
        )


def _gaps(results: Results) -> Iterator[tuple[Series, tuple[int, ...]]]:
    """Each source's emissions that lack some years, with those years."""
    all_sources = estimated_sources(results)
    for pollutant in results.pollutants:
        sources = [series for series in all_sources if series.id.pollutant == pollutant]
        given = results.cells_of(sources).is_given
        empty = ~given & _expected_years(results, pollutant, sources, given)
        for row in rows_with_any(empty):
            lacking = empty[row] & ~_stood_in_for(results, sources[row])
            if lacking.any():
                yield sources[row], results.years_where(lacking)


def _expected_years(results: Results, pollutant: str, sources: list[Series], given: Mask) -> Mask:
    """Those in which some source has the pollutant or, from its base year on, has activity."""
    years = np.array(results.years)
    has_activity = np.any([results.panel.row(series.id.activity).is_number for series in sources], axis=0)
    expected: Mask = np.any(given, axis=0) | (has_activity & (years >= results.base_year(pollutant)))
    is_open: Mask = years == (results.submission.notes.last_year or 0)
    return expected & ~is_open


def _stood_in_for(results: Results, emission: Series) -> Mask:
    """A whole figure and its category's sources stand in for each other, unless the sources replace it."""
    whole = emission.id._replace(source="")
    if not emission.id.source:
        return results.panel.row(whole.as_kind(Kind.CATEGORY)).is_given
    given = results.panel.row(whole).is_given
    if whole in results.overlaps.replaced:
        return given & ~results.overlaps.replaced[whole]
    return given


def _empty_input(results: Results, emission: Series, year: int) -> Place | None:
    """The row to fill in: that of the activity if it is empty, else that of the emission."""
    activity = results.panel.get(emission.id.activity)
    if activity and not results.panel.row(activity.id).is_given[results.years.index(year)]:
        return activity.place
    return emission.place


def missing_categories(results: Results) -> Iterator[Finding]:
    nomenclature = results.nomenclature
    present = {nomenclature[code].nfr_row for code in results.categories}
    absent = []
    for code in nomenclature.total_rows():
        if code not in present and nomenclature[code].gnfr not in present:
            absent.append(label(results, code))
    if absent:
        yield Finding(
            rule="missing-category",
            severity="warning" if results.national else "note",
            message=f"{len(absent)} of the 127 categories have neither numbers nor keys: {some(absent)}",
            remedy="A submission needs every category; give NO or NA where there is nothing to report.",
            place=Place(f"data/{results.submission.year}"),
        )


def unexplained_keys(results: Results) -> Iterator[Finding]:
    for key, rule, lacks in (
        (Key.NE, "ne-without-reason", "no reason"),
        (Key.IE, "ie-without-destination", "no destination"),
    ):
        for category, group in _unexplained(results, key).items():
            pollutants = pollutants_of(group)
            finding = Finding(
                rule=rule,
                severity="warning",
                message=f"{label(results, category)} has {key.name} for {some(pollutants)}, with {lacks}",
                remedy=f"Add to notes.toml, {key_note(results, rule, [category], pollutants)}",
                place=group[0].place,
                category=category,
                pollutants=pollutants,
            )
            yield _with_lost_numbers(results, finding, group, key)


def _with_lost_numbers(results: Results, finding: Finding, group: list[Series], key: Key) -> Finding:
    """A key in a series whose numbers weigh is a hole in the total, and its size is known."""
    holes = {series.id: _holes(results, series, key) for series in group}
    broken = [series for series in group if holes[series.id].any()]
    if not broken:
        return finding
    years = results.years_where(np.any(list(holes.values()), axis=0))
    return replace(
        finding,
        message=f"{finding.message}; in {describe_years(years)} it interrupts the numbers of "
        f"{some(pollutants_of(broken))}",
        place=broken[0].place,
        effect=largest_share(results, holes.items()),
        unnamed_years=years,
    )


def _holes(results: Results, series: Series, key: Key) -> Mask:
    """From the base year on, the years with this key whose nearest number weighs in the total."""
    cells = results.panel.row(series.id)
    holes: Mask = (cells.key == key) & (np.array(results.years) >= results.base_year(series.id.pollutant))
    if not (cells.is_number.any() and results.nomenclature[series.id.category].in_total):
        return np.zeros_like(holes)
    holes &= nearest_shares(results, series.id) >= _SHARE_OF_A_HOLE
    return holes


def _unexplained(results: Results, key: Key) -> dict[str, list[Series]]:
    """By category, the emissions that have this key without a word on it in the notes."""
    sources, notes = estimated_sources(results), results.submission.notes
    found: dict[str, list[Series]] = {}
    for row in rows_with_any(results.cells_of(sources).key == key):
        series = sources[row]
        part = results.part_of.get(series.id.source_key, "")
        subject = (key.name, series.id.category, part, series.id.pollutant)
        if notes.own_explanation(*subject):
            continue
        # A note for a whole sector must not cover up a number that was lost.
        if not notes.explanation(*subject) or _holes(results, series, key).any():
            found.setdefault(series.id.category, []).append(series)
    return found


def illustrative_values(results: Results) -> Iterator[Finding]:
    by_file: dict[tuple[str, str], list[Series]] = {}
    for series in results.submission.inputs:
        if series.place and _is_illustrative(results, series):
            by_file.setdefault((series.place.file, series.id.category), []).append(series)
    for (_, category), group in by_file.items():
        verb = "is" if len(group) == 1 else "are"
        yield Finding(
            rule="illustrative-value",
            severity="warning",
            message=f"{len(group)} of the rows in this file {verb} illustrative in value or uncertainty",
            remedy="Replace them with real figures before the submission.",
            place=group[0].place,
            category=category,
        )


def _is_illustrative(results: Results, series: Series) -> bool:
    """In any of its cells, its formula or its uncertainty."""
    cells = results.submission.inputs.row(series.id)
    marks = int(np.bitwise_or.reduce(cells.marks)) | series.marks
    if series.spread:
        marks |= series.spread.marks
    return bool(marks & Mark.ILLUSTRATIVE)
