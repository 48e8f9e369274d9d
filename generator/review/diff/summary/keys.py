"""Notation keys that changed in a year that both sides have, where no amount came or went with them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from generator.calc.delta import Delta
from generator.model.keys import KEY_NAMES, Key
from generator.model.series import SeriesId
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.causes import Cause, Topic
from generator.review.diff.summary.pair import Pair

# More categories with the same change are told in one line.
_MOST_LINES = 5
_COMPLETENESS_PAGE = "1-introduction/completeness.md"


def key_headlines(pair: Pair, causes: Sequence[Cause]) -> Iterator[Headline]:
    ids, deltas = _compared(pair)
    told = _told_already(causes)
    # By the old and the new entry, and by category: the series with their years.
    found: dict[tuple[str, str], dict[str, list[tuple[SeriesId, int]]]] = defaultdict(lambda: defaultdict(list))
    rows, columns = np.nonzero((deltas.previous.key != deltas.current.key) & deltas.compared & ~deltas.changed)
    for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
        series = ids[row]
        is_on_both_sides = series in pair.after.panel and pair.comparison.past_of(series) in pair.before.panel
        if series in pair.hidden or not is_on_both_sides or not pair.wants(series.category):
            continue
        entries = _entries(deltas, row, column)
        if not any((series.category, entry) in told for entry in entries):
            found[entries][series.category].append((series, pair.comparison.years[column]))
    for (before, after), by_category in found.items():
        subject = words.listed([pair.label(code) for code in by_category])
        if len(by_category) > _MOST_LINES:
            by_category = {"": [cell for cells in by_category.values() for cell in cells]}
        for category, cells in by_category.items():
            codes, years = {series.pollutant for series, _ in cells}, {year for _, year in cells}
            names = list(dict.fromkeys(pair.source_name(series) for series, _ in cells if series.source))
            where = f" for {words.named_or_counted(names, 'sources')}" if names else ""
            text = f"{pair.name(category) if category else subject}: {before} becomes {after}{where}"
            text += f", {words.pollutants(codes)}, {words.years(years)}"
            page = pair.page(category, ()) or _COMPLETENESS_PAGE
            yield pair.headline(
                ChangeKind.STATEMENTS, "notation key", text, category=category, pollutants=codes, years=years, page=page
            )


def _compared(pair: Pair) -> tuple[list[SeriesId], Delta]:
    if pair.has_same_detail:
        return pair.sources, pair.source_deltas
    rows = [row for pollutant in pair.comparison.pollutants for row in pair.rows(pollutant)]
    return rows, pair.comparison.deltas(rows)


def _told_already(causes: Sequence[Cause]) -> set[tuple[str, str]]:
    """A category that moves takes IE for the pollutants that it never emitted too."""
    return {(code, Key.IE.name) for cause in causes if cause.topic == Topic.MOVED for code in cause.categories}


def _entries(deltas: Delta, row: int, column: int) -> tuple[str, str]:
    entries = []
    for cells in (deltas.previous, deltas.current):
        value = cells.value.item(row, column)
        if key := cells.key.item(row, column):
            entries.append(KEY_NAMES[key])
        elif np.isnan(value):
            entries.append("an empty cell")
        else:
            entries.append("a figure" if value else "zero")
    return entries[0], entries[1]
