"""Results as long tables. A figure is a float column beside a key column."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from generator.calc.comparison import Comparison
from generator.calc.key_categories import KeyCategories
from generator.calc.results import Results
from generator.calc.uncertainty import Uncertainty
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.cells import Cells
from generator.model.keys import KEY_NAMES
from generator.model.pollutants import POLLUTANT_ORDER, POLLUTANTS
from generator.model.series import Kind, Series, sum_id

_KEY_NAMES = np.array(KEY_NAMES, dtype=object)


def _long(results: Results, series: Sequence[Series], columns: Sequence[str]) -> pd.DataFrame:
    order = results.nomenclature.order
    ordered = sorted(
        (one for one in series if one.id.category != STATED_TOTAL),
        key=lambda one: (order[one.id.category], one.id.source, POLLUTANT_ORDER.get(one.id.pollutant, 0)),
    )
    cells = results.cells_of(ordered)
    rows, years = np.nonzero(cells.is_given)
    described = pd.DataFrame(
        [(one.id.category, one.label, one.id.pollutant, one.unit) for one in ordered],
        columns=["category", "source", "pollutant", "unit"],
    )
    frame = described.iloc[rows].reset_index(drop=True)
    frame["year"] = np.array(results.years)[years]
    frame["value"], frame["key"] = cells.value[rows, years] + 0.0, _KEY_NAMES[cells.key[rows, years]]
    return frame[[*columns, "year", "unit", "value", "key"]]


def emissions_frame(results: Results, *, by_source: bool = False) -> pd.DataFrame:
    if by_source:
        return _long(results, results.of_kind(Kind.SOURCE), ["category", "source", "pollutant"])
    return _long(results, results.of_kind(Kind.CATEGORY), ["category", "pollutant"])


def activity_frame(results: Results) -> pd.DataFrame:
    return _long(results, results.of_kind(Kind.ACTIVITY), ["category", "source"])


def factors_frame(results: Results) -> pd.DataFrame:
    return _long(results, results.of_kind(Kind.FACTOR), ["category", "source", "pollutant"])


def totals_frame(results: Results) -> pd.DataFrame:
    return _long(results, results.of_kind(Kind.SUM, TOTAL), ["pollutant"])


def recalculations_frame(current: Results, previous: Results | None) -> pd.DataFrame:
    columns = "category pollutant year unit previous previous_key current current_key absolute relative"
    rows = list(_recalculations(Comparison(current, previous))) if previous else []
    return pd.DataFrame(sorted(rows, key=lambda row: current.nomenclature.order[row[0]]), columns=columns.split())


def _recalculations(comparison: Comparison) -> Iterator[tuple[Any, ...]]:
    for pollutant in comparison.pollutants:
        total = [sum_id(TOTAL, pollutant)] if comparison.total(pollutant) else []
        for series_id in (*total, *comparison.compared_rows(pollutant)):
            delta = comparison.delta(series_id)
            for at in np.flatnonzero(delta.compared).tolist():
                head = (series_id.category, pollutant, comparison.years[at], POLLUTANTS[pollutant].unit)
                yield (
                    *head,
                    *_pair(delta.previous, at),
                    *_pair(delta.current, at),
                    delta.absolute[at],
                    delta.relative[at],
                )


def _pair(cells: Cells, at: int) -> tuple[float, str]:
    return float(cells.value[at]), KEY_NAMES[cells.key[at]]


def key_categories_frame(results: Results) -> pd.DataFrame:
    """Every NFR row with a number where there is an analysis; elsewhere the flags that the notes declare."""
    key_categories, rows = KeyCategories(results), []
    for category in results.nomenclature:
        for pollutant in results.pollutants:
            repeats_its_row = category.is_national and key_categories.analysis(pollutant)
            flags = key_categories.flags(category.code, pollutant)
            if flags and not repeats_its_row and results.sum(category.code, pollutant).is_number.any():
                rows.append((category.code, pollutant, *flags))
    return pd.DataFrame(rows, columns=["category", "pollutant", "level", "trend"])


def uncertainty_frame(results: Results, *, monte_carlo: bool = False) -> pd.DataFrame:
    uncertainty, rows = Uncertainty(results), []
    for category in (TOTAL, *results.categories):
        for pollutant in results.pollutants:
            if found := uncertainty.of(category, pollutant):
                drawn = (found.lower, found.upper, found.trend_lower, found.trend_upper)
                propagated = (found.level, found.level, found.trend, found.trend)
                lower, upper, *trend = drawn if monte_carlo else propagated
                method = "monte-carlo" if monte_carlo else "propagation"
                rows.append(
                    (category, pollutant, found.year, lower, upper, method, found.base_year, *trend, found.coverage)
                )
    columns = "category pollutant year lower upper method base_year trend_lower trend_upper coverage"
    return pd.DataFrame(rows, columns=columns.split())
