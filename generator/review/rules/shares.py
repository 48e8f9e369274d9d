"""Amounts as shares of the national total, and how grave that makes a contradiction."""

from collections.abc import Iterable

import numpy as np

from generator.calc.results import Results
from generator.model.categories import TOTAL
from generator.model.cells import Floats, Mask
from generator.model.findings import Severity
from generator.model.series import SeriesId

# Conventions. A size is a share of the figure itself, and an effect one of the total.
_SIZE_OF_AN_ERROR = 0.02
_EFFECT_OF_AN_ERROR = 0.001
_SIZE_OF_A_WARNING = 0.1
_EFFECT_OF_A_WARNING = 0.005


def shares_of_total(results: Results, pollutant: str, amounts: Floats) -> Floats:
    """For each year, without sign. NaN where there is no amount or no total."""
    total = np.abs(results.sum(TOTAL, pollutant).value)
    shares: Floats = np.abs(amounts) / np.where(total > 0, total, np.nan)
    return shares


def nearest_shares(results: Results, emission: SeriesId) -> Floats:
    """Its share in each year. Where it has no number, that of the nearest year stands in."""
    shares = shares_of_total(results, emission.pollutant, results.panel.row(emission).value)
    known = np.flatnonzero(~np.isnan(shares))
    if len(known) in (0, len(shares)):
        return shares
    years = np.array(results.years)
    distances = np.abs(years[:, np.newaxis] - years[known])
    nearest: Floats = shares[known[distances.argmin(axis=1)]]
    return nearest


def largest(shares: Floats, chosen: Mask) -> float | None:
    known = shares[chosen & ~np.isnan(shares)]
    if not len(known):
        return None
    return float(known.max())


def largest_share(results: Results, cells: Iterable[tuple[SeriesId, Mask]]) -> float | None:
    """Of several emissions, each in its own years."""
    shares = [largest(nearest_shares(results, emission), years) for emission, years in cells]
    return max((share for share in shares if share is not None), default=None)


def grade(results: Results, pollutant: str, sizes: Floats, effects: Floats, wrong: Mask) -> Severity:
    """That of the gravest year. An effect that is unknown counts as large."""
    effects = np.where(np.isnan(effects), np.inf, effects)
    is_reported = np.array(results.years) >= results.base_year(pollutant)
    if np.any(wrong & is_reported & (sizes >= _SIZE_OF_AN_ERROR) & (effects >= _EFFECT_OF_AN_ERROR)):
        return "error"
    if np.any(wrong & ((sizes >= _SIZE_OF_A_WARNING) | (np.minimum(sizes, effects) >= _EFFECT_OF_A_WARNING))):
        return "warning"
    return "note"
