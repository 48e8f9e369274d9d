"""Sources that have another name, and the same figures as before."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from generator.model.cells import TOLERANCE, Floats
from generator.model.series import SeriesId, SourceKey
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.pair import Pair

# An emission of the source under its old name, and one under its new name.
Rename = tuple[SeriesId, SeriesId]


def renames_of(pair: Pair) -> list[Rename]:
    dropped: dict[SourceKey, list[SeriesId]] = defaultdict(list)
    added: dict[SourceKey, list[SeriesId]] = defaultdict(list)
    for position in np.flatnonzero(pair.source_deltas.changed.any(axis=1)).tolist():
        source = pair.sources[position]
        if source.source and source not in pair.after.panel:
            dropped[source.source_key].append(source)
        elif source.source and pair.comparison.past_of(source) not in pair.before.panel:
            added[source.source_key].append(source)
    renames = []
    for (category, _), old in dropped.items():
        for key, new in added.items():
            if key[0] == category and _have_the_same_figures(pair, sorted(old), sorted(new)):
                renames.append((old[0], new[0]))
                del added[key]
                break
    return renames


def _have_the_same_figures(pair: Pair, old: list[SeriesId], new: list[SeriesId]) -> bool:
    if [one.pollutant for one in old] != [one.pollutant for one in new]:
        return False
    before: Floats = pair.comparison.rows(pair.before, [*old, old[0].activity]).value
    after: Floats = pair.comparison.rows(pair.after, [*new, new[0].activity]).value
    return bool(np.allclose(before, after, rtol=TOLERANCE, atol=0, equal_nan=True))


def rename_headlines(pair: Pair, renames: list[Rename]) -> Iterator[Headline]:
    phrases: dict[str, list[str]] = defaultdict(list)
    for old, new in renames:
        phrases[new.category].append(f"{pair.source_name(old)} is now called {pair.source_name(new)}")
    for category, found in phrases.items():
        if pair.wants(category):
            text = f"{pair.name(category)}: {words.listed(found, 2)}, with the same figures"
            yield pair.headline(ChangeKind.STATEMENTS, "renamed", text, category=category)
