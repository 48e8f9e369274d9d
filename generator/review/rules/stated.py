"""The totals that an imported file states, against the sums of its categories."""

import numpy as np

from generator.calc.results import Results
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.cells import differs, zero_for_nan
from generator.model.findings import Finding
from generator.model.series import Kind, SeriesId
from generator.model.years import describe_years


def compare_stated_totals(results: Results) -> tuple[int, list[Finding]]:
    """How many stated totals are numbers, and a finding for each pollutant with one that differs."""
    count, findings = 0, []
    for pollutant in results.pollutants:
        stated, total = results.sum(STATED_TOTAL, pollutant), zero_for_nan(results.sum(TOTAL, pollutant).value)
        count += int(stated.is_number.sum())
        if (wrong := differs(stated.value, total)).any():
            worst = int(np.argmax(np.where(wrong, np.abs(stated.value - total), 0)))
            given = results.panel.get(SeriesId(Kind.REPORTED, STATED_TOTAL, "", pollutant))
            findings.append(
                Finding(
                    rule="stated-total",
                    severity="warning",
                    message=f"the categories do not add up to the stated total of {pollutant} in "
                    f"{describe_years(results.years_where(wrong))}; in {results.years[worst]} they give "
                    f"{total[worst]:.10g} against {stated.value[worst]:.10g}",
                    remedy="The report uses the sum of the categories. Look for a missing or changed figure.",
                    place=given.place if given else None,
                    category=TOTAL,
                    pollutants=(pollutant,),
                    years=results.years_where(wrong),
                )
            )
    return count, findings
