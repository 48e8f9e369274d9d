"""What the pages that give an overview lead with, and which of their rows say the same."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from generator.calc.edition import Edition
from generator.calc.figures import Change
from generator.calc.results import Results
from generator.calc.timeline import Timeline
from generator.facts.base_years import early_ends, moved_base_years
from generator.facts.contents import sector_of
from generator.facts.keys import KeyUse, key_uses
from generator.facts.lists import Room, fits
from generator.facts.overview import cell_counts, periods_of
from generator.facts.subject import Subject
from generator.facts.trend import reads_as_percent, trend_of
from generator.model.keys import Key
from generator.model.series import Kind

_TINY = 0.001
_FEWEST_FOR_A_RANGE = 3


def has_tiny_figures(series: Timeline, years: Sequence[int]) -> bool:
    """Among rows that share a unit, only such a one is worth another."""
    sizes = np.abs(series.at(years).value)
    return bool(((sizes > 0) & (sizes < _TINY)).any())


def range_of_changes(results: Results, pollutants: Sequence[str]) -> list[tuple[str, Change]]:
    """The lowest and the highest change of a total. Nothing unless all have the same period and can be told."""
    periods = periods_of(results, pollutants)
    if len(periods) != 1:
        return []
    changes = []
    for codes in periods[0].pollutants.values():
        changes += [(code, results.total(code).change(*periods[0].years)) for code in codes]
    if len(changes) < _FEWEST_FOR_A_RANGE:
        return []
    if any(change.is_doubtful or not change.direction or not reads_as_percent(change) for _, change in changes):
        return []
    changes.sort(key=lambda found: found[1].percent or 0.0)
    if changes[0][1].percent == changes[-1][1].percent:
        return []
    return [changes[0], changes[-1]]


def with_common_omissions(results: Results, pollutants: Sequence[str]) -> set[str]:
    """Those whose trend leaves years out only for reasons that many share. Chapter 2 gives these once for all."""
    common: set[str] = set()
    rare: set[str] = set()
    for end in (*moved_base_years(results, pollutants), *early_ends(results, pollutants)):
        if fits(len(end.pollutants), Room.BRACKETS):
            rare.update(end.pollutants)
        else:
            common.update(end.pollutants)
    reference = results.submission.settings.years.reference
    return {code for code in common - rare if not trend_of(results.total(code), reference).omissions.between}


@dataclass(frozen=True, kw_only=True)
class CellCounts:
    # A number (''), the keys and 'missing', as far as any pollutant has them.
    kinds: list[str]
    # Pollutants that have the same counts share a row.
    rows: list[tuple[list[str], list[int]]]


def counts_of_cells(results: Results, pollutants: Sequence[str], year: int) -> CellCounts:
    counts = {code: cell_counts(results, code, year) for code in pollutants}
    kinds = [""]
    for kind in ("NA", "NO", "NE", "IE", "C", "NR", "missing"):
        if any(of_pollutant[kind] for of_pollutant in counts.values()):
            kinds.append(kind)
    alike: dict[tuple[int, ...], list[str]] = {}
    for code, of_pollutant in counts.items():
        alike.setdefault(tuple(of_pollutant[kind] for kind in kinds), []).append(code)
    return CellCounts(kinds=kinds, rows=[(codes, list(row)) for row, codes in alike.items()])


def shared_uses(edition: Edition, key: Key) -> dict[KeyUse, list[str]]:
    """The categories that have a key for the same emissions, years and reason."""
    categories_of: dict[KeyUse, list[str]] = {}
    for code in edition.results.categories:
        if sector_of(edition.nomenclature, code):
            for use in key_uses(edition, Subject(edition, code).series(Kind.SOURCE), key):
                categories_of.setdefault(use, []).append(code)
    return categories_of
