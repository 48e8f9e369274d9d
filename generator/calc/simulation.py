"""Approach 2: draws of the inputs, and of the sums that rest on them."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from generator.calc.uncertain_inputs import UncertainInput
from generator.calc.uncertain_source import UncertainSource
from generator.model.cells import Floats
from generator.model.series import SeriesId
from generator.model.settings import MonteCarlo

Z_95 = 1.959963984540054
# So many of the latest draws are kept, for the next sources that use their inputs. An input that comes again after
# that is drawn again, with the same result.
_KEPT_DRAWS = 640_000


def drawn_sums(
    sums: Mapping[SeriesId, Sequence[UncertainSource]], settings: MonteCarlo
) -> Iterator[tuple[SeriesId, Floats]]:
    """Each sum's draws as soon as it is whole. A source is drawn once, for all the sums that hold it."""
    holders: dict[UncertainSource, list[SeriesId]] = {}
    for sum_id, sources in sums.items():
        for source in sources:
            holders.setdefault(source, []).append(sum_id)
    lacking = {sum_id: len(sources) for sum_id, sources in sums.items()}
    begun: dict[SeriesId, Floats] = {}
    draw = _drawing(settings)
    # In this order the pollutants of one activity follow each other, and a sum is added up alike in any company.
    for source in sorted(holders, key=lambda source: source.id):
        drawn = source.evaluate(draw)
        for sum_id in holders[source]:
            if sum_id not in begun:
                begun[sum_id] = np.zeros((2, settings.draws))
            begun[sum_id] += drawn
            lacking[sum_id] -= 1
            if not lacking[sum_id]:
                yield sum_id, begun.pop(sum_id)


def _drawing(settings: MonteCarlo) -> Callable[[UncertainInput], Floats]:
    """No class with cached methods: that would refer to itself, and hold its draws until garbage is next collected."""
    keeping = lru_cache(max(_KEPT_DRAWS // settings.draws, 4))

    @keeping
    def normal(error: SeriesId, independent_years: int) -> Floats:
        """Seeded by name, so every use gets the same draws."""
        name = int.from_bytes(hashlib.blake2b("\n".join(error).encode(), digest_size=8).digest())
        return np.random.default_rng([settings.seed, name]).standard_normal((independent_years, settings.draws))

    @keeping
    def draw(uncertain: UncertainInput) -> Floats:
        return _within_range(uncertain, normal(uncertain.error, 1 if uncertain.correlated else 2))

    return draw


def _within_range(uncertain: UncertainInput, normal: Floats) -> Floats:
    """Two half-normal sides that meet both percentiles."""
    drawn = np.empty((2, normal.shape[1]))
    # Year by year and in place, so that no array is made in between.
    for year, row in enumerate(drawn):
        errors = normal[0 if uncertain.correlated else year]
        below, above = uncertain.below[year] / Z_95, uncertain.above[year] / Z_95
        np.multiply(errors, above if below == above else np.where(errors < 0, below, above), out=row)
        row += uncertain.value[year]
        row.clip(uncertain.floor[year], uncertain.ceiling, out=row)
    return drawn
