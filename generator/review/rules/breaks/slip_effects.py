"""What a slip of the decimal point does to the totals."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

import numpy as np

from generator.calc.results import Results
from generator.calc.usage import Usage
from generator.model.categories import TOTAL
from generator.model.cells import Cells, Floats, zero_for_nan
from generator.model.series import SeriesId
from generator.review.rules.breaks.course import Course

# By year, the power of ten by which a figure is too large.
Powers = dict[int, int]


class SlipEffects:
    """Each slip is weighed with all others mended, so that a large one does not dwarf the rest."""

    def __init__(
        self,
        results: Results,
        slips: Mapping[SeriesId, Powers],
        courses: Sequence[Course],
        hidden: Collection[SeriesId],
    ) -> None:
        self._results = results
        self._usage = Usage(results)
        self._courses = {course.pollutant: course for course in courses}
        self._mended = {series_id: self._mend(series_id, powers) for series_id, powers in slips.items()}
        # A weight that rested on a mended confidential figure would tell its size.
        self._public = {one for one in slips if not any(used in hidden for used in self._usage.emissions_from(one))}

    def of(self, series_id: SeriesId, years: Sequence[int]) -> tuple[float, str]:
        """The largest change of a total in these years as a share of the mended total, and whose total that is."""
        columns = [self._results.years.index(year) for year in years]
        changes = self._changes({series_id}, beside=self._public)
        effects = [(0.0, "")]
        for pollutant, of_sources in changes.items():
            change = np.sum(of_sources, axis=0)
            total = self._mended_total(pollutant, [] if series_id in self._public else of_sources)
            shares = np.abs(change) / np.where(total > 0, total, np.inf)
            effects.append((float(shares[columns].max()), pollutant))
        return max(effects)

    def _mend(self, series_id: SeriesId, powers: Powers) -> Cells:
        mended = self._results.panel.row(series_id).copy()
        for year, power in powers.items():
            mended.value[self._results.years.index(year)] /= 10.0**power
        return mended

    @cached_property
    def _gains_and_losses(self) -> dict[str, tuple[Floats | float, Floats | float]]:
        """By pollutant, what mending all public slips adds to the total and takes from it."""
        return {
            pollutant: (np.maximum(changes, 0).sum(axis=0), -np.minimum(changes, 0).sum(axis=0))
            for pollutant, changes in self._changes(self._public, beside=set()).items()
        }

    def _mended_total(self, pollutant: str, further: list[Floats]) -> Floats:
        gains, losses = self._gains_and_losses.get(pollutant, (0.0, 0.0))
        for change in further:
            gains, losses = gains + np.maximum(change, 0), losses + np.maximum(-change, 0)
        if course := self._courses.get(pollutant):
            # Gross figures may be these very slips, so the two are never taken off together.
            losses = np.maximum(losses, course.gross.sum(axis=0))
        total: Floats = zero_for_nan(self._results.sum(TOTAL, pollutant).value) + gains - losses
        return total

    def _changes(self, slips: set[SeriesId], beside: set[SeriesId]) -> dict[str, list[Floats]]:
        """By pollutant, what mending these slips does to each source once those beside them are mended."""
        usage = self._usage
        changes: dict[str, list[Floats]] = {}
        for emission in dict.fromkeys(one for slip in sorted(slips) for one in usage.emissions_from(slip)):
            if not self._results.nomenclature[emission.category].in_total:
                continue
            inputs = usage.behind(usage.inputs_of(emission))
            after = {one: self._mended[one] for one in inputs if one in slips or one in beside}
            before = {one: cells for one, cells in after.items() if one not in slips}
            change = usage.emission_with(emission, after).value - usage.emission_with(emission, before).value
            changes.setdefault(emission.pollutant, []).append(zero_for_nan(change))
        return changes
