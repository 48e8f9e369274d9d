"""Factors that leave their course in a new year. No recalculation shows them, since no earlier year changes."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from generator.model.cells import zero_for_nan
from generator.model.series import Kind, SeriesId
from generator.review.diff.summary import words
from generator.review.diff.summary.frame import new_years
from generator.review.diff.summary.pair import Pair

# A step leaves the course if it is this many times the largest step of the years before it.
TIMES_THE_LARGEST = 3
YEARS_BEFORE = 10
_LEAST_FRACTION = 0.01


@dataclass(frozen=True, kw_only=True)
class FactorStep:
    factor: SeriesId
    year: int
    # Such as "NOx factor of Wood 88.0 kg/TJ after 80.0".
    text: str
    # Of the total, for the emissions that the step adds or takes away.
    share: float | None


def factor_steps(pair: Pair) -> dict[str, list[FactorStep]]:
    """By category, the weightiest first."""
    steps = [step for year in new_years(pair) for step in _steps_in(pair, year)]
    by_category: dict[str, list[FactorStep]] = defaultdict(list)
    for step in sorted(steps, key=lambda step: -(step.share or 0.0)):
        by_category[step.factor.category].append(step)
    return dict(by_category)


def _steps_in(pair: Pair, year: int) -> list[FactorStep]:
    side = pair.after
    factors = side.of_kind(Kind.FACTOR)
    years = [one for one in side.data_years if one <= year][-YEARS_BEFORE - 2 :]
    if not factors or len(years) < 3:
        return []
    columns = [side.years.index(one) for one in years]
    values = side.panel.rows([factor.id for factor in factors]).value[:, columns]
    sizes = np.abs(np.diff(values, axis=1))
    usual = zero_for_nan(sizes[:, :-1]).max(axis=1)
    stands_out = (sizes[:, -1] > TIMES_THE_LARGEST * usual) & (sizes[:, -1] >= _LEAST_FRACTION * np.abs(values[:, -2]))
    steps = []
    for row in np.flatnonzero(stands_out).tolist():
        factor, was, now = factors[row], values.item(row, -2), values.item(row, -1)
        source = factor.id.as_kind(Kind.SOURCE)
        if source not in side.panel or not pair.wants(source.category):
            continue
        emitted = side.panel.rows([source]).value.item(0, columns[-1])
        if now and not abs(emitted) > 0 and source not in pair.hidden:
            continue
        share = None
        if now and np.isfinite(emitted):
            share = pair.share_of_a_step(source.category, source.pollutant, years[-2], emitted * (1 - was / now))
        name = " of ".join(filter(None, (f"{source.pollutant} factor", pair.source_name(factor.id))))
        text = f"{name} {words.number(now)} {factor.unit} after {words.number(was)}"
        steps.append(FactorStep(factor=factor.id, year=year, text=text, share=share))
    return steps
