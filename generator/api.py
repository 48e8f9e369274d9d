"""The results of a report folder as pandas DataFrames.

    report = Report("my-report")
    report.emissions(submission=2025)

A figure is a float column beside a key column; the float is NaN where the key is set. Confidential figures are not
hidden here. Bad input raises `ReportError`.
"""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import pandas as pd

from generator.calc import frames
from generator.calc.comparison import Comparison
from generator.calc.results import Results, calculate
from generator.model.errors import Problems, ReportError
from generator.read.folder import ReportFolder

__all__ = ["Report", "ReportError"]


class Report:
    """A report folder. Files are read again when they have been saved; `submission` defaults to the newest."""

    def __init__(self, folder: str | PathLike[str] = ".") -> None:
        self._folder = ReportFolder(Path(folder))
        self._results: dict[int, tuple[object, Results]] = {}

    def submissions(self) -> list[int]:
        return self.folder.years()

    def emissions(self, *, submission: int | None = None, by_source: bool = False) -> pd.DataFrame:
        return frames.emissions_frame(self.results(submission), by_source=by_source)

    def activity(self, *, submission: int | None = None) -> pd.DataFrame:
        return frames.activity_frame(self.results(submission))

    def factors(self, *, submission: int | None = None) -> pd.DataFrame:
        return frames.factors_frame(self.results(submission))

    def totals(self, *, submission: int | None = None) -> pd.DataFrame:
        return frames.totals_frame(self.results(submission))

    def recalculations(self, *, submission: int | None = None, against: int | None = None) -> pd.DataFrame:
        current, previous = self.pair(submission, against)
        return frames.recalculations_frame(Comparison(current, previous) if previous else None)

    def key_categories(self, *, submission: int | None = None) -> pd.DataFrame:
        return frames.key_categories_frame(self.results(submission))

    def uncertainty(self, *, submission: int | None = None, monte_carlo: bool = False) -> pd.DataFrame:
        return frames.uncertainty_frame(self.results(submission), monte_carlo=monte_carlo)

    # The rest serves the product's own later stages.

    @property
    def folder(self) -> ReportFolder:
        fresh = self._folder.refreshed()
        if fresh is not self._folder:
            self._folder, self._results = fresh, {}
        return fresh

    def results(self, submission: int | None = None) -> Results:
        folder = self.folder
        year = folder.choose(submission)
        stamp = folder.stamp(year)
        if year not in self._results or self._results[year][0] != stamp:
            self._results[year] = stamp, calculate(folder.submission(year))
        return self._results[year][1]

    def several(self, years: Sequence[int]) -> list[Results]:
        """With the errors of all of them in one report."""
        found, problems = [], Problems()
        for year in years:
            with problems.at():
                found.append(self.results(year))
        problems.raise_any()
        return found

    def pair(self, submission: int | None = None, against: int | None = None) -> tuple[Results, Results | None]:
        year = self.folder.choose(submission)
        previous = self.folder.before(year) if against is None else against
        found = self.several([year] if previous is None else [year, previous])
        return found[0], None if previous is None else found[1]
