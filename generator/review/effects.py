"""What each finding weighs in the national totals, which decides the order of `iir check`."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from generator.calc.results import Results
from generator.calc.usage import Usage
from generator.model.categories import TOTAL, Role
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.pollutants import ADDITIONAL_METALS, WITH_COMMITMENTS
from generator.model.series import Kind, SeriesId, sum_id
from generator.render.to_write.messages import KEY_CATEGORY, OTHER_TEXT, PART
from generator.review.rules.shares import nearest_shares

# These ask for words, and doubt no figure.
_ABOUT_WORDS = (
    "unused-",
    "review-",
    "typed-figure",
    "tier-1-key-category",
    "partial-codes",
    "reason-without-",
    "prompt-in-sentence",
)
# The figures of their category say nothing about their size.
_NOT_TO_BE_ESTIMATED = ("ne-without-reason", "ie-without-destination", "guidebook-has-factor", "missing-category")
_OF_EMISSIONS = (Kind.REPORTED, Kind.SOURCE, Kind.PART, Kind.CATEGORY, Kind.SUM)

# Conventions for the order alone. Each multiplies the effect.
_OTHER_POLLUTANT = 0.5
_VOLUNTARY_POLLUTANT = 0.2
_OLDER_YEAR = 0.5
_BEFORE_THE_BASE_YEAR = 0.1
# An estimate is all that a finding touches, and seldom is all of that wrong.
_ESTIMATE = 0.25
_WORDS = 0.02
# What stands in for an effect that is unknown, and the least that an error counts for.
_UNKNOWN_EFFECT = 0.005
_LEAST_OF_AN_ERROR = 0.02
_RECENT_YEARS = 3
# Where a rule does not say whose total it means, so many pollutants are named.
_MOST_ALTERNATIVES = 2
# What is still to write has an order of its own.
_TO_WRITE = {KEY_CATEGORY: 0.004, PART: 0.003, OTHER_TEXT: 0.0001}


class Basis(StrEnum):
    """Where an effect comes from, or why there is none."""

    MEASURED = "measured"
    ESTIMATED = "estimated"
    OUTSIDE = "outside"
    UNKNOWN = "unknown"
    CONFIDENTIAL = "confidential"


@dataclass(frozen=True)
class Weight:
    basis: Basis
    # Only for sorting and merging. It rests on the true figures, so it is never printed.
    score: float
    effect: float | None = None
    # Whose total it is, if that is known.
    pollutant: str = ""


class Scales:
    """Weighs the findings of one submission."""

    def __init__(self, results: Results, hidden: Collection[SeriesId]) -> None:
        self._results = results
        self._hidden = {(one.category, one.pollutant) for one in hidden if one.kind in _OF_EMISSIONS}

    def weigh(self, finding: Finding) -> Weight:
        weight = self._true_weight(finding)
        score = weight.score
        if finding.rule in _TO_WRITE:
            score = _TO_WRITE[finding.rule]
        elif finding.rule.startswith(_ABOUT_WORDS):
            score *= _WORDS
        if finding.severity == "error":
            # Added, so that small errors keep their order.
            score += _LEAST_OF_AN_ERROR
        if weight.effect is None:
            return Weight(weight.basis, score)
        if self._would_disclose(finding):
            return Weight(Basis.CONFIDENTIAL, score)
        return Weight(weight.basis, score, float(f"{weight.effect:.3g}"), weight.pollutant)

    def _true_weight(self, finding: Finding) -> Weight:
        pollutants, years = finding.all_pollutants, finding.all_years
        interest = self._interest(pollutants, years)
        if self._is_outside(finding.category):
            return Weight(Basis.OUTSIDE, _UNKNOWN_EFFECT * _VOLUNTARY_POLLUTANT * interest)
        if finding.effect is not None and np.isfinite(finding.effect):
            pollutant = finding.effect_on
            if not pollutant and len(pollutants) <= _MOST_ALTERNATIVES:
                pollutant = " or ".join(pollutants)
            return Weight(Basis.MEASURED, finding.effect * interest, finding.effect, pollutant)
        if finding.rule not in _NOT_TO_BE_ESTIMATED and (estimate := self._estimate(finding)):
            return estimate
        return Weight(Basis.UNKNOWN, _UNKNOWN_EFFECT * interest)

    def _is_outside(self, code: str) -> bool:
        category = self._results.nomenclature.find(code)
        return category is not None and category.role in (Role.MEMO, Role.GNFR_MEMO, Role.FUEL_USED)

    def _estimate(self, finding: Finding) -> Weight | None:
        """The largest share that the emissions concerned have. Without years, that of the latest."""
        results = self._results
        years = [year for year in finding.all_years if year in results.years] or results.data_years[-1:]
        columns = [results.years.index(year) for year in years]
        estimates = []
        for series_id in self._emissions_concerned(finding):
            shares = nearest_shares(results, series_id)[columns]
            if np.isnan(shares).all():
                continue
            share = float(np.nanmax(shares))
            score = share * _ESTIMATE * self._interest([series_id.pollutant], years)
            estimates.append(Weight(Basis.ESTIMATED, score, share, series_id.pollutant))
        if not estimates:
            return None
        largest = max(estimates, key=lambda weight: weight.effect or 0.0)
        score = max(weight.score for weight in estimates)
        return Weight(Basis.ESTIMATED, score, largest.effect, largest.pollutant)

    def _emissions_concerned(self, finding: Finding) -> list[SeriesId]:
        """Those of its category, or else those that rest on its row."""
        pollutants = finding.all_pollutants or self._results.pollutants
        if finding.category:
            return [sum_id(finding.category, pollutant) for pollutant in pollutants]
        if finding.place is None or finding.place.row is None:
            return []
        emissions = []
        for series_id in self._inputs_by_row.get(_row_of(finding.place), []):
            emissions += self._usage.emissions_from(series_id)
        return [one for one in emissions if one.pollutant in pollutants and not self._is_outside(one.category)]

    @cached_property
    def _usage(self) -> Usage:
        return Usage(self._results)

    @cached_property
    def _inputs_by_row(self) -> dict[Place, list[SeriesId]]:
        found: dict[Place, list[SeriesId]] = {}
        for series in self._results.submission.inputs:
            if series.place:
                found.setdefault(_row_of(series.place), []).append(series.id)
        return found

    def _interest(self, pollutants: Collection[str], years: Collection[int]) -> float:
        """How closely reviewers look at the most important of these, from 0 to 1."""
        of_pollutants = max(map(_interest_in_pollutant, pollutants), default=1.0)
        return of_pollutants * max(map(self._interest_in_year, years), default=1.0)

    def _interest_in_year(self, year: int) -> float:
        settings = self._results.submission.settings.years
        if year == settings.reference or year in self._results.data_years[-_RECENT_YEARS:]:
            return 1.0
        if year < settings.base:
            return _BEFORE_THE_BASE_YEAR
        return _OLDER_YEAR

    def _would_disclose(self, finding: Finding) -> bool:
        """A share of a public total gives the figure, and a public figure's share gives a hidden total."""
        for category, pollutant in self._hidden:
            if finding.all_pollutants and pollutant not in finding.all_pollutants:
                continue
            if category == TOTAL or finding.category in ("", category):
                return True
        return False


def _interest_in_pollutant(code: str) -> float:
    if code in WITH_COMMITMENTS:
        return 1.0
    if code in ADDITIONAL_METALS:
        return _VOLUNTARY_POLLUTANT
    return _OTHER_POLLUTANT


def _row_of(place: Place) -> Place:
    return place._replace(column=None)
