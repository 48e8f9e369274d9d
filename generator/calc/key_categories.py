"""Key categories by level and by trend."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from generator.calc.joint_changes import changes_to_rank
from generator.calc.ranking import leading
from generator.calc.results import Results
from generator.model.categories import Role
from generator.model.cells import Floats, differs, zero_for_nan
from generator.model.series import emission_id, sum_id


class Flags(NamedTuple):
    """Whether a category is key by level, and by trend."""

    level: bool
    trend: bool


@dataclass(frozen=True)
class Ranking:
    scores: dict[str, float]
    # Largest first.
    key: list[str]

    def share(self, code: str) -> float:
        return self.scores[code] / sum(self.scores.values()) * 100


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """Of one pollutant."""

    base_year: int
    latest_year: int
    level: dict[int, Ranking]
    trend: Ranking
    # The rows that have an amount in one of the two years, but cannot be compared between them.
    without_trend: list[str]
    # The rows that are scored together with those that they include in one of the two years.
    joint: dict[str, list[str]]

    def flags(self, code: str) -> Flags:
        by_level = any(code in ranking.key for ranking in self.level.values())
        return Flags(level=by_level, trend=code in self.trend.key)


def analyse(results: Results, pollutant: str, until: int | None = None) -> Analysis | None:
    """None unless the submission has a national total of this pollutant, by category. `until` is another last year."""
    span = results.total(pollutant).span
    if span is None or pollutant not in results.national or _known_only_by_sector(results, pollutant):
        return None
    if pollutant in results.total_only:
        return None
    base_year, latest_year = span[0], until or span[1]
    conventions = results.submission.settings.conventions
    codes = [code for code in results.nomenclature.total_rows() if sum_id(code, pollutant) in results.panel]
    values = zero_for_nan(results.panel.rows([sum_id(code, pollutant) for code in codes]).value)
    base, latest = values[:, results.years.index(base_year)], values[:, results.years.index(latest_year)]

    def ranking(scores: Floats) -> Ranking:
        by_code = dict(zip(codes, scores.tolist(), strict=True))
        return Ranking(by_code, leading(by_code, conventions.key_category_threshold))

    level = {}
    if conventions.level_years == "base and latest":
        level[base_year] = ranking(np.abs(base))
    level[latest_year] = ranking(np.abs(latest))
    changes = changes_to_rank(results, [sum_id(code, pollutant) for code in codes], base_year, latest_year)
    # A row that cannot be compared takes no part, not even in the trend of the total.
    start, end = np.zeros(len(codes)), np.zeros(len(codes))
    without_trend, joint = [], {}
    for row, ranked in changes.items():
        position, change = codes.index(row.category), ranked.change
        if change.absolute is not None:
            end[position] = change.end.amount
            start[position] = change.start.amount if change.absolute else change.end.amount
        elif base[position] or latest[position]:
            without_trend.append(row.category)
        if ranked.included:
            joint[row.category] = [included.category for included in ranked.included]
    trend = ranking(_trend_scores(start, end, conventions.trend_method))
    return Analysis(
        base_year=base_year, latest_year=latest_year, level=level, trend=trend, without_trend=without_trend, joint=joint
    )


def _trend_scores(base: Floats, latest: Floats, method: str) -> Floats:
    if method == "difference" or not base.sum():
        return _distance(base, latest)
    # |E0| x |category trend - total trend| without the division by E0, which makes it |Et| where E0 is zero.
    expected = base + np.abs(base) * (latest.sum() - base.sum()) / abs(base.sum())
    return _distance(expected, latest) / float(np.abs(base).sum())


def _distance(first: Floats, second: Floats) -> Floats:
    return np.where(differs(first, second), np.abs(second - first), 0.0)


def _known_only_by_sector(results: Results, pollutant: str) -> bool:
    own = results.panel.rows([emission_id(code, pollutant) for code in results.nomenclature.total_sectors()])
    return bool(zero_for_nan(own.value).any())


class KeyCategories:
    """The analysis where there is one, and otherwise the flags that the notes declare."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self._analyses: dict[str, Analysis | None] = {}

    def analysis(self, pollutant: str) -> Analysis | None:
        if pollutant not in self._analyses:
            self._analyses[pollutant] = analyse(self._results, pollutant)
        return self._analyses[pollutant]

    def flags(self, code: str, pollutant: str) -> Flags | None:
        """None where no analysis was made. A sub-category shares the flags of its NFR row."""
        category = self._results.nomenclature[code]
        if category.role != Role.ROW:
            return None
        analysis = self.analysis(pollutant)
        if analysis:
            return analysis.flags(category.nfr_row)
        declared = self._results.submission.notes.about(code).key_category.get(pollutant)
        if not declared:
            return None
        return Flags(level="L" in declared, trend="T" in declared)

    def own_flags(self, code: str, pollutant: str) -> Flags | None:
        """For lists of key categories, where a sub-category would only repeat its row."""
        if self._results.nomenclature[code].is_national and self.analysis(pollutant):
            return None
        return self.flags(code, pollutant)
