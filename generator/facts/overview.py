"""What the summary and the introduction say about the whole inventory."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from generator.calc.comparability import is_reported_number
from generator.calc.edition import Edition
from generator.calc.figures import Direction
from generator.calc.results import Results
from generator.facts.pollutant import categories_in_total
from generator.facts.trend import TrendKind, kind_of
from generator.model.categories import TOTAL, Role
from generator.model.keys import KEY_NAMES, Key
from generator.model.series import sum_id

# Those with reduction commitments.
_HEADLINE_POLLUTANTS = ("NOx", "NMVOC", "SOx", "NH3", "PM2.5")
MISSING = "missing"


def latest_year(results: Results, pollutants: Sequence[str]) -> int:
    """The last that the trend of any total reaches."""
    spans = [results.total(code).span for code in pollutants]
    return max([span[1] for span in spans if span] or results.data_years or results.years)


def has_sectors_and_categories(results: Results) -> bool:
    return results.by_sector and any(results.nomenclature[code].role == Role.ROW for code in results.categories)


def emitted_pollutants(results: Results, pollutants: Sequence[str]) -> list[str]:
    return [code for code in pollutants if results.total(code).has_amounts]


def years_with_emissions(results: Results, pollutants: Sequence[str]) -> list[int]:
    """Those in which some total has a figure."""
    totals = results.panel.rows([sum_id(TOTAL, code) for code in pollutants])
    return list(results.years_where(np.any(is_reported_number(totals) | (totals.key == Key.C), axis=0)))


@dataclass(frozen=True, kw_only=True)
class Period:
    """The totals whose trends have the same two ends, by their direction."""

    years: tuple[int, int]
    pollutants: dict[Direction, list[str]]


def periods_of(results: Results, pollutants: Sequence[str]) -> list[Period]:
    """A change that lacking sources could account for has no direction here."""
    periods: dict[tuple[int, int], Period] = {}
    for code in pollutants:
        total = results.total(code)
        if len(total.points) > 1 and any(total.points.values()):
            years = min(total.points), max(total.points)
            change = total.change(*years)
            direction = Direction.UNKNOWN if change.is_doubtful else change.direction
            period = periods.setdefault(years, Period(years=years, pollutants={}))
            period.pollutants.setdefault(direction, []).append(code)
    return [periods[years] for years in sorted(periods)]


def comparison_years(results: Results, latest: int) -> list[int]:
    """The reference year and the year before the latest, where the data has them."""
    years = dict.fromkeys((results.submission.settings.years.reference, latest - 1))
    return [year for year in years if year in results.data_years[1:] and year < latest]


def headline_pollutants(results: Results, pollutants: Sequence[str]) -> list[str]:
    """Those whose trend the summary tells."""
    headlines = [code for code in pollutants if code in _HEADLINE_POLLUTANTS]
    return [code for code in headlines if kind_of(results.total(code)) == TrendKind.CHANGING]


def key_for_some_pollutant(edition: Edition, pollutants: Sequence[str]) -> list[str]:
    found = []
    for category in edition.nomenclature:
        all_flags = [edition.key_categories.own_flags(category.code, code) for code in pollutants]
        if any(flags and (flags.level or flags.trend) for flags in all_flags):
            found.append(category.code)
    return found


def cell_counts(results: Results, pollutant: str, year: int) -> Counter[str]:
    """How many categories of the total have a number (''), each key, or nothing (MISSING)."""
    cells = results.panel.rows(categories_in_total(results, pollutant))[:, results.years.index(year)]
    counts = Counter(KEY_NAMES[key] for key in cells.key[cells.is_given].tolist())
    counts[MISSING] = int((~cells.is_given).sum())
    return counts
