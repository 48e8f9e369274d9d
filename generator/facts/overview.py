"""What the summary and the introduction say about the whole inventory."""

from collections import Counter
from collections.abc import Sequence

from generator.calc.edition import Edition
from generator.calc.results import Results
from generator.facts.pollutant import categories_in_total
from generator.facts.trend import TrendKind, trend_of
from generator.model.keys import KEY_NAMES

# Those with reduction commitments.
_HEADLINE_POLLUTANTS = ("NOx", "NMVOC", "SOx", "NH3", "PM2.5")
MISSING = "missing"


def latest_year(results: Results, pollutants: Sequence[str]) -> int:
    years = [results.total(code).latest.year or 0 for code in pollutants]
    return max(years or results.data_years or results.years)


def comparison_years(results: Results, latest: int) -> list[int]:
    """The reference year and the year before the latest, where the data has them."""
    years = dict.fromkeys((results.submission.settings.years.reference, latest - 1))
    return [year for year in years if year in results.data_years[1:] and year < latest]


def headline_pollutants(results: Results, pollutants: Sequence[str]) -> list[str]:
    """Those whose trend the summary tells."""
    reference_year = results.submission.settings.years.reference
    return [
        code
        for code in pollutants
        if code in _HEADLINE_POLLUTANTS and trend_of(results.total(code), reference_year).kind == TrendKind.CHANGING
    ]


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
