"""Changes of one kind, gathered into as few statements as stay true of every pollutant, source and year in them."""

from collections.abc import Iterable
from dataclasses import dataclass

from generator.model.pollutants import POLLUTANT_ORDER, in_order

# More are told as one, which then says that it is not exact.
_MOST_STATEMENTS = 3


@dataclass(frozen=True, kw_only=True)
class Statement:
    # Empty for activity.
    pollutants: tuple[str, ...]
    # Their names as typed; empty for the subject as a whole.
    sources: tuple[str, ...]
    years: tuple[int, ...]
    # False if it holds only for some of these years, depending on pollutant and source.
    is_exact: bool = True


def statements_of(changes: Iterable[tuple[str, str, Iterable[int]]]) -> list[Statement]:
    """From changes given as pollutant, source and years."""
    years_of: dict[tuple[str, str], set[int]] = {}
    for pollutant, source, years in changes:
        years_of.setdefault((pollutant, source), set()).update(years)
    pollutants_of: dict[tuple[str, tuple[int, ...]], list[str]] = {}
    for (pollutant, source), found in years_of.items():
        pollutants_of.setdefault((source, tuple(sorted(found))), []).append(pollutant)
    sources_of: dict[tuple[tuple[str, ...], tuple[int, ...], bool], list[str]] = {}
    for (source, span), pollutants in pollutants_of.items():
        sources_of.setdefault((in_order(filter(None, pollutants)), span, bool(source)), []).append(source)
    statements = [
        Statement(pollutants=codes, sources=tuple(filter(None, sources)), years=span)
        for (codes, span, _), sources in sources_of.items()
    ]
    if len(statements) <= _MOST_STATEMENTS:
        return sorted(statements, key=lambda one: [POLLUTANT_ORDER[code] for code in one.pollutants])
    all_pollutants = in_order(pollutant for pollutant, _ in years_of if pollutant)
    all_years = tuple(sorted(set().union(*years_of.values())))
    return [Statement(pollutants=all_pollutants, sources=(), years=all_years, is_exact=False)]
