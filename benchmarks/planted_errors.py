"""Plants seeded errors in an imported inventory, one at a time, and counts those that `iir check` ranks high.

    python benchmarks/planted_errors.py FOLDER [--each 20] [--seed 1]

Only the rules on figures run again for each error. The other findings are those of the untouched folder.
"""

import argparse
import random
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from generator.calc.results import Results, calculate
from generator.calc.workspace import Workspace
from generator.model.cells import Cells, zero_for_nan
from generator.model.findings import Finding
from generator.model.keys import Key
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, SeriesId
from generator.review.causes.cause import Member
from generator.review.check import check
from generator.review.effects import Scales
from generator.review.merging import merged
from generator.review.rules import completeness, consistency
from generator.review.rules.breaks.run import break_findings

FIRST = 20
LEAST_EFFECT = 0.01
CODES = list(POLLUTANTS)


class Planting:
    """A copy of the inputs, and a random category, pollutant and year from the base year on."""

    def __init__(self, results: Results, categories: list[str], lots: random.Random) -> None:
        self.inputs = results.submission.inputs.with_cells(results.submission.inputs.cells.copy())
        self.lots = lots
        at = lots.randrange(len(categories) - 1)
        self.category, self.next_category = categories[at : at + 2]
        self.pollutant = lots.choice(CODES)
        self.column = lots.randrange(max(self.inputs.years.index(results.base_year()), 1), len(self.inputs.years))

    def row(self, pollutant: str = "", category: str = "") -> Cells:
        return self.inputs.row(SeriesId(Kind.REPORTED, category or self.category, "", pollutant or self.pollutant))

    def swap(self, first: Cells, second: Cells) -> None:
        at = [self.column]
        first[at], second[at] = second[at], first[at]

    def unit_in_a_year(self) -> None:
        self.row().value[self.column] *= self.lots.choice([1000, 0.001])

    def unit_in_a_series(self) -> None:
        self.row().value[:] *= self.lots.choice([1000, 0.001])

    def decimal_in_the_new_year(self) -> None:
        self.row().value[-1] *= self.lots.choice([10, 0.1])

    def swapped_rows(self) -> None:
        for code in CODES:
            self.swap(self.row(code), self.row(code, self.next_category))

    def swapped_pollutants(self) -> None:
        self.swap(self.row(), self.row(CODES[CODES.index(self.pollutant) - 1]))

    def one_column_off(self) -> None:
        for at in range(len(CODES) - 1, 0, -1):
            self.row(CODES[at])[self.column] = self.row(CODES[at - 1])[self.column]

    def zero_or_key(self) -> None:
        key = self.lots.choice([0, Key.NE, Key.NO, Key.NA, Key.IE])
        self.row().value[self.column] = np.nan if key else 0
        self.row().key[self.column] = key

    def sign(self) -> None:
        self.row().value[self.column] *= -1

    def double_count(self) -> None:
        for code in CODES:
            self.row(code).value[self.column] += zero_for_nan(self.row(code, self.next_category).value)[self.column]

    def last_year_copied(self) -> None:
        for code in CODES:
            self.row(code)[-1] = self.row(code)[-2]

    def pm25_above_pm10(self) -> None:
        self.row("PM2.5").value[self.column] = self.row("PM10").value[self.column] * self.lots.uniform(1.05, 1.5)


KINDS: list[Callable[[Planting], None]] = [
    Planting.unit_in_a_year,
    Planting.unit_in_a_series,
    Planting.decimal_in_the_new_year,
    Planting.swapped_rows,
    Planting.swapped_pollutants,
    Planting.one_column_off,
    Planting.zero_or_key,
    Planting.sign,
    Planting.double_count,
    Planting.last_year_copied,
    Planting.pm25_above_pm10,
]


def changed(results: Results, planting: Planting) -> tuple[set[str], set[int], float]:
    """The categories and years that differ, and the largest change of a cell as a share of its true total."""
    inputs = results.submission.inputs
    change = np.abs(zero_for_nan(planting.inputs.cells.value) - zero_for_nan(inputs.cells.value))
    categories, years, effect = set(), set(), 0.0
    for row in np.flatnonzero(change.any(axis=1)).tolist():
        series_id = inputs.series[row].id
        total = zero_for_nan(results.sum("total", series_id.pollutant).value)
        effect = max(effect, float((change[row] / np.where(total > 0, total, np.inf)).max()))
        categories.add(series_id.category)
        years.update(results.years_where(change[row] > 0))
    return categories, years, effect


def figure_findings(results: Results) -> list[Finding]:
    return [
        *completeness.unexplained_keys(results),
        *consistency.particle_order(results),
        *consistency.pah_sum(results),
        *consistency.negative_values(results),
        *break_findings(results, None, ()),
    ]


def identity(finding: Finding) -> tuple[object, ...]:
    return finding.rule, finding.category, finding.all_pollutants, finding.all_years


def is_ranked_high(
    results: Results, others: list[Member], old: set[object], categories: set[str], years: set[int]
) -> bool:
    """Whether a finding that is new, and names the category and year, is in one of the first entries."""
    scales = Scales(results, ())
    members = [Member(finding, scales.weigh(finding)) for finding in figure_findings(results)]
    for cause in merged(results, [*others, *members])[:FIRST]:
        for finding in cause.findings:
            is_about_it = finding.category in categories and not years.isdisjoint(finding.all_years)
            if is_about_it and identity(finding) not in old:
                return True
    return False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--each", type=int, default=20, help="errors of each kind")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    workspace = Workspace(options.folder.resolve())
    results, _ = workspace.pair(None, None)
    untouched = figure_findings(results)
    others = []
    for cause in check(workspace).causes:
        others += [member for member in cause.members if member.finding not in untouched]
    old: set[object] = {identity(finding) for finding in untouched}
    categories = [code for code in results.categories if results.nomenclature[code].in_total]

    lots = random.Random(options.seed)
    found: Counter[str] = Counter()
    for kind in KINDS:
        tried = 0
        while tried < options.each:
            planting = Planting(results, categories, lots)
            kind(planting)
            touched, years, effect = changed(results, planting)
            if effect > LEAST_EFFECT:
                tried += 1
                planted = calculate(replace(results.submission, inputs=planting.inputs))
                if is_ranked_high(planted, others, old, touched, years):
                    found[kind.__name__] += 1
                else:
                    print(
                        f"  missed: {' '.join(sorted(touched))} {planting.pollutant} {max(years)}, effect {effect:.3f}"
                    )
        print(f"{kind.__name__}: {found[kind.__name__]} of {tried}", flush=True)
    print(f"Among the first {FIRST}: {found.total()} of {options.each * len(KINDS)}")


if __name__ == "__main__":
    main()
