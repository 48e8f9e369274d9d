"""The categories, rows and years that several rules pick out alike."""

from collections.abc import Iterable

import numpy as np

from generator.calc.results import Results
from generator.model.categories import Role
from generator.model.cells import Floats, Mask
from generator.model.pollutants import in_order
from generator.model.series import Kind, Series


def is_statement(results: Results, category: str) -> bool:
    """A stated total or an adjustment, to which the rules for estimates do not apply."""
    return results.nomenclature[category].role == Role.STATEMENT


def estimated_categories(results: Results) -> list[str]:
    return [code for code in results.categories if not is_statement(results, code)]


def estimated_sources(results: Results) -> list[Series]:
    return [series for series in results.of_kind(Kind.SOURCE) if not is_statement(results, series.id.category)]


def pollutants_of(group: Iterable[Series]) -> tuple[str, ...]:
    return in_order(series.id.pollutant for series in group if series.id.pollutant)


def rows_with_any(mask: Mask) -> list[int]:
    rows: list[int] = np.flatnonzero(np.any(mask, axis=1)).tolist()
    return rows


def worst_column(sizes: Floats, wrong: Mask) -> int:
    """The year that a message quotes: the largest of the wrong ones."""
    return int(np.argmax(np.where(wrong, sizes, 0)))
