"""Computed totals beside those that an imported file states."""

import numpy as np

from generator.calc.results import Results
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.cells import Cells, Floats, Mask, differs


def agree(first: Floats, second: Floats) -> Mask:
    """Where both are numbers, and the same but for noise."""
    same: Mask = ~np.isnan(first + second) & ~differs(first, second)
    return same


def with_stated_digits(computed: Cells, stated: Cells) -> Cells:
    """The computed figures, with the stated digits where the two agree, so that an unchanged total does not differ."""
    kept = computed.copy()
    agrees = agree(stated.value, computed.value)
    kept[agrees] = stated[agrees]
    return kept


def total_to_state(results: Results, pollutant: str) -> Cells:
    """The national total for Annex I."""
    return with_stated_digits(results.sum(TOTAL, pollutant), results.sum(STATED_TOTAL, pollutant))
