"""The totals that an imported file states, against the sums of its categories."""

from typing import NamedTuple

import numpy as np

from generator.calc.precision import rounding_error
from generator.calc.results import Results
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.cells import differs, zero_for_nan
from generator.model.findings import Finding
from generator.model.series import Kind, SeriesId, sum_id
from generator.model.years import describe_years
from generator.review.rules.selection import worst_column
from generator.review.rules.shares import largest, shares_of_total


class StatedTotals(NamedTuple):
    # How many of the stated totals are numbers.
    compared: int
    # One for each pollutant with a total that differs.
    findings: list[Finding]


def compare_stated_totals(results: Results) -> StatedTotals:
    compared = 0
    findings = []
    for pollutant in results.pollutants:
        if pollutant in results.total_only:
            continue
        compared += int(results.sum(STATED_TOTAL, pollutant).is_number.sum())
        if finding := _difference(results, pollutant):
            findings.append(finding)
    return StatedTotals(compared, findings)


def _difference(results: Results, pollutant: str) -> Finding | None:
    stated = results.sum(STATED_TOTAL, pollutant).value
    total = zero_for_nan(results.sum(TOTAL, pollutant).value)
    categories = results.panel.rows(results.members.get(sum_id(TOTAL, pollutant), [])).value
    rounding = rounding_error(stated) + rounding_error(categories).sum(axis=0)
    wrong = differs(stated, total) & (np.abs(stated - total) > rounding)
    if not wrong.any():
        return None
    years = results.years_where(wrong)
    worst = worst_column(np.abs(stated - total), wrong)
    given = results.panel.get(SeriesId(Kind.REPORTED, STATED_TOTAL, "", pollutant))
    return Finding(
        rule="stated-total",
        severity="warning",
        message=f"the categories do not add up to the stated total of {pollutant} in {describe_years(years)}; "
        f"in {results.years[worst]} they give {total[worst]:.10g} against {stated[worst]:.10g}",
        remedy="The report uses the sum of the categories. Look for a missing or changed figure.",
        place=given.place if given else None,
        category=TOTAL,
        pollutants=(pollutant,),
        years=years,
        effect=largest(shares_of_total(results, pollutant, stated - total), wrong),
    )
