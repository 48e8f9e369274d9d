"""What concerns the report as a whole: its years, its pollutants, its detail and its totals."""

from collections.abc import Iterator

import numpy as np

from generator.calc.results import Results
from generator.model.categories import TOTAL
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.pair import Pair

_MOST_TOTALS = 5


def opening(pair: Pair) -> list[str]:
    lines = []
    if pair.new.year < pair.old.year:
        lines.append(f"Submission {pair.new.year} is the earlier one, so every change reads backwards.")
    if not pair.comparison.years:
        lines.append("The two sides have no year in common, so no figure is compared.")
    if not pair.has_same_detail:
        lines.append("One side knows only GNFR sectors, so figures are compared by sector.")
    if not all(map(pair.comparison.same_coverage, pair.comparison.pollutants)):
        lines.append("Where only one side is a national inventory, just the categories that both have are compared.")
    if pair.hidden:
        lines.append("Confidential figures are not compared, and take no part in the order.")
    if pair.wants(TOTAL) and (totals := _recalculated_totals(pair)):
        lines.append(totals)
    return lines


def _recalculated_totals(pair: Pair) -> str:
    """In the last year in which any of them changed."""
    changes = {}
    for pollutant in pair.comparison.pollutants:
        delta = pair.comparison.total(pollutant)
        if delta is not None:
            changes[pollutant] = np.where(delta.changed & np.isfinite(delta.relative), delta.relative, 0.0)
    if not np.any(list(changes.values())):
        return ""
    column = int(np.flatnonzero(np.any(list(changes.values()), axis=0))[-1])
    changed = [code for code in changes if changes[code][column]]
    changed.sort(key=lambda code: -round(abs(changes[code][column]), 9))
    figures = [f"{code} {words.percent(float(changes[code][column]))}" for code in changed]
    sums = _sums(pair, changed).capitalize()
    return f"{sums} for {pair.comparison.years[column]} change: {words.listed(figures, _MOST_TOTALS)}."


def _sums(pair: Pair, pollutants: list[str]) -> str:
    return "national totals" if pair.after.national.issuperset(pollutants) else "the report's sums"


def frame_headlines(pair: Pair) -> Iterator[Headline]:
    yield from _years(pair)
    if not pair.wants(TOTAL):
        return
    for side, other, verb in ((pair.after, pair.before, "now"), (pair.before, pair.after, "no longer")):
        codes = [code for code in side.pollutants if code not in other.pollutants]
        if codes:
            text = f"The report {verb} covers {words.listed(codes, 8)}"
            yield pair.headline(ChangeKind.STATEMENTS, "pollutant", text, pollutants=codes)


def new_years(pair: Pair) -> list[int]:
    """Those after the old side's last."""
    return [year for year in pair.after.data_years if year > max(pair.before.data_years, default=year)]


def _years(pair: Pair) -> Iterator[Headline]:
    later = new_years(pair)
    if later:
        text = f"New year{'s' * (len(later) > 1)} {words.years(later)}"
        if pair.wants(TOTAL):
            text += _last_step(pair, pair.after, later[-1])
        yield pair.headline(ChangeKind.ROLL_FORWARD, "new year", text, years=later, page="index.md")
    added = set(pair.after.data_years) - set(pair.before.data_years) - set(later)
    if added:
        yield pair.headline(ChangeKind.FIGURES, "years", f"Years added: {words.years(added)}", years=added)
    dropped = set(pair.before.data_years) - set(pair.after.data_years)
    if dropped:
        is_a_step_back = pair.new.year < pair.old.year and min(dropped) > max(pair.after.data_years, default=0)
        kind = ChangeKind.ROLL_FORWARD if is_a_step_back else ChangeKind.FIGURES
        yield pair.headline(kind, "years", f"Years dropped: {words.years(dropped)}", years=dropped)


def _last_step(pair: Pair, side: Results, year: int) -> str:
    steps: dict[str, str] = {}
    for code in side.pollutants:
        change = side.total(code).change(year - 1, year)
        if change.percent is not None and not change.is_doubtful and len(steps) < _MOST_TOTALS:
            steps[code] = f"{code} {words.percent(change.percent)}"
    if not steps:
        return ""
    return f"; {_sums(pair, list(steps))} against {year - 1}: {', '.join(steps.values())}"
