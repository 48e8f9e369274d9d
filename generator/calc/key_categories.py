"""Key categories by level and by trend."""

from dataclasses import dataclass

import numpy as np

from generator.calc.results import Results
from generator.calc.trends import leading
from generator.model.categories import Role
from generator.model.cells import Floats, differs, zero_for_nan
from generator.model.series import emission_id, sum_id


@dataclass(frozen=True)
class Ranking:
    scores: dict[str, float]
    # Largest first.
    key: list[str]

    def share(self, code: str) -> float:
        return self.scores[code] / sum(self.scores.values()) * 100


@dataclass(frozen=True, kw_only=True)
class Analysis:
    base_year: int
    latest_year: int
    level: dict[int, Ranking]
    trend: Ranking

    def flags(self, code: str) -> tuple[bool, bool]:
        return any(code in ranking.key for ranking in self.level.values()), code in self.trend.key


def analyse(results: Results, pollutant: str) -> Analysis | None:
    """None unless the submission has a national total of this pollutant, by category."""
    span = results.total_span(pollutant)
    if span is None or pollutant not in results.national or _known_only_by_sector(results, pollutant):
        return None
    conventions = results.submission.settings.conventions
    codes = [code for code in results.nomenclature.total_rows() if sum_id(code, pollutant) in results.panel]
    rows = [results.panel.position[sum_id(code, pollutant)] for code in codes]
    base, latest = (zero_for_nan(results.panel.cells.value[rows, results.years.index(year)]) for year in span)

    def ranking(scores: Floats) -> Ranking:
        by_code = dict(zip(codes, scores.tolist(), strict=True))
        return Ranking(by_code, leading(by_code, conventions.key_category_threshold, len(codes)))

    trend = np.where(differs(base, latest), np.abs(latest - base), 0.0)
    if conventions.trend_method == "ipcc2006" and base.sum():
        # |E0| x |category trend - total trend| without the division by E0, which makes it |Et| where E0 is zero.
        expected = base + np.abs(base) * (latest.sum() - base.sum()) / abs(base.sum())
        trend = np.where(differs(latest, expected), np.abs(latest - expected), 0.0) / np.abs(base).sum()
    level = {span[0]: ranking(np.abs(base))} if conventions.level_years == "base and latest" else {}
    return Analysis(
        base_year=span[0], latest_year=span[1], level=level | {span[1]: ranking(np.abs(latest))}, trend=ranking(trend)
    )


def _known_only_by_sector(results: Results, pollutant: str) -> bool:
    own = (results.panel.row(emission_id(code, pollutant)) for code in results.nomenclature.total_sectors())
    return any(zero_for_nan(cells.value).any() for cells in own)


class KeyCategories:
    """The analysis where there is one, and otherwise the flags that the notes declare."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self._analyses: dict[str, Analysis | None] = {}

    def analysis(self, pollutant: str) -> Analysis | None:
        if pollutant not in self._analyses:
            self._analyses[pollutant] = analyse(self._results, pollutant)
        return self._analyses[pollutant]

    def flags(self, code: str, pollutant: str) -> tuple[bool, bool] | None:
        """Level and trend; None where no analysis was made. A sub-category shares the flags of its NFR row."""
        category = self._results.nomenclature[code]
        if category.role != Role.ROW:
            return None
        if analysis := self.analysis(pollutant):
            return analysis.flags(category.nfr_row)
        declared = self._results.submission.notes.about(code).key_category.get(pollutant)
        return ("L" in declared, "T" in declared) if declared else None
