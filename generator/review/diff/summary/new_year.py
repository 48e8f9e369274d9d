"""What stands out in a year that only the new side has: a figure far out of line, or a key in place of figures."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from generator.calc.figures import Change
from generator.calc.timeline import Timeline
from generator.model.categories import Role
from generator.model.series import Kind, SeriesId
from generator.review.diff.asides import LARGE_STEP_PERCENT
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.frame import new_years
from generator.review.diff.summary.new_factors import TIMES_THE_LARGEST, YEARS_BEFORE, FactorStep, factor_steps
from generator.review.diff.summary.pair import Pair, largest

# A large step that leaves the course of the years before is far out of line if it is this share of the total.
_LEAST_SHARE = 0.005
# More categories with the same change of key are told in one line.
_MOST_LINES_OF_A_KEY = 3


@dataclass(frozen=True)
class _Step:
    row: SeriesId
    change: Change
    share: float | None


def new_year_headlines(pair: Pair) -> Iterator[Headline]:
    out_of_line: dict[str, list[_Step]] = defaultdict(list)
    rekeyed: dict[tuple[int, str], list[_Step]] = defaultdict(list)
    years = new_years(pair)
    for series in pair.after.of_kind(Kind.CATEGORY) if years else ():
        row = series.id
        is_a_sum = pair.nomenclature[row.category].role == Role.STATEMENT and row.pollutant not in pair.after.total_only
        if is_a_sum or row in pair.hidden or not pair.wants(row.category):
            continue
        timeline = pair.after.timeline(row)
        for year in years:
            earlier = max((one for one in pair.after.data_years if one < year), default=None)
            change = timeline.change(earlier, year)
            if phrase := _other_key(change):
                rekeyed[year, phrase].append(_Step(row, change, _share_of_the_number(pair, row, change)))
            elif _is_out_of_line(timeline, change):
                share = pair.share_of_a_step(row.category, row.pollutant, earlier, change.absolute)
                if share is None or share >= _LEAST_SHARE:
                    out_of_line[row.category].append(_Step(row, change, share))
    factors = factor_steps(pair)
    for category, steps in out_of_line.items():
        yield _out_of_line(pair, steps, factors.pop(category, []))
    for category, own in factors.items():
        yield _other_factors(pair, category, own)
    for (year, phrase), steps in rekeyed.items():
        yield from _rekeyed(pair, year, phrase, steps)


def _other_key(change: Change) -> str:
    """Empty unless an amount begins or ends, or one key follows another."""
    start, end = change.start, change.end
    has_number = end.number is not None and not end.is_unreported
    if start.number and not has_number:
        return f"{end.key or 'nothing reported'} after figures"
    if start.key and end.number:
        return f"figures after {start.key}"
    if start.key and end.key and start.key != end.key:
        return f"{end.key} after {start.key}"
    return ""


def _share_of_the_number(pair: Pair, row: SeriesId, change: Change) -> float | None:
    # The size of the last public figure is a good guess at the first confidential one.
    if "C" in (change.start.key, change.end.key):
        return None
    figure = change.start if change.start.number else change.end
    return pair.share(row.category, row.pollutant, figure.year, figure.number)


def _is_out_of_line(timeline: Timeline, change: Change) -> bool:
    if not change.absolute or (change.percent is not None and abs(change.percent) < LARGE_STEP_PERCENT):
        return False
    column = timeline.axis.index(change.start.year)
    values = timeline.cells.value[max(column - YEARS_BEFORE, 0) : column + 1]
    steps = np.abs(np.diff(values[np.isfinite(values)]))
    return abs(change.absolute) > TIMES_THE_LARGEST * float(steps.max(initial=0.0))


def _other_factors(pair: Pair, category: str, factors: list[FactorStep]) -> Headline:
    years = {step.year for step in factors}
    text = f"{pair.name(category)}: {words.years(years)} has {words.listed([step.text for step in factors], 1)}"
    return pair.headline(
        ChangeKind.FIGURES,
        "new year's factor",
        text,
        category=category,
        pollutants=[step.factor.pollutant for step in factors],
        years=years,
        effect=factors[0].share,
    )


def _out_of_line(pair: Pair, steps: list[_Step], factors: list[FactorStep]) -> Headline:
    step = max(steps, key=lambda step: step.share or 0.0)
    category, pollutant, start, end = step.row.category, step.row.pollutant, step.change.start, step.change.end
    text = (
        f"{pair.name(category)}: {end.year} is far out of line; {pollutant} "
        f"{words.amount(end.amount or 0.0, pollutant)} after {words.amount(start.amount or 0.0, pollutant)}"
    )
    if step.share:
        text += f" (a step of {words.share(step.share)} of {pair.total_name(pollutant)} in {start.year})"
    codes = {one.row.pollutant for one in steps}
    if codes != {pollutant}:
        text += f", also {words.pollutants(codes - {pollutant})}"
    if factors:
        text += f"; {words.listed([one.text for one in factors], 1)}"
    years = [one.change.end.year for one in steps if one.change.end.year]
    return pair.headline(
        ChangeKind.FIGURES, "out of line", text, category=category, pollutants=codes, years=years, effect=step.share
    )


def _rekeyed(pair: Pair, year: int, phrase: str, steps: list[_Step]) -> Iterator[Headline]:
    by_category: dict[str, list[_Step]] = defaultdict(list)
    for step in sorted(steps, key=lambda step: -(step.share or 0.0)):
        by_category[step.row.category].append(step)
    subject = words.listed([pair.label(code) for code in by_category])
    if len(by_category) > _MOST_LINES_OF_A_KEY:
        by_category = {"": steps}
    for category, own in by_category.items():
        codes = {step.row.pollutant for step in own}
        text = f"{pair.name(category) if category else subject}: {year} has {phrase}, {words.pollutants(codes)}"
        effect = largest(step.share for step in own)
        yield pair.headline(
            ChangeKind.STATEMENTS,
            "new year's key",
            text,
            category=category,
            pollutants=codes,
            years=[year],
            effect=effect,
        )
