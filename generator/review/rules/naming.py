"""Short names for things in messages."""

from collections.abc import Sequence

from generator.calc.results import Results

_MOST_NAMED = 6


def label(results: Results, category: str) -> str:
    return results.nomenclature[category].label


def some(names: Sequence[str]) -> str:
    if len(names) <= _MOST_NAMED + 1:
        return ", ".join(names)
    return f"{', '.join(names[:_MOST_NAMED])} and {len(names) - _MOST_NAMED} more"


def total_name(results: Results, pollutant: str) -> str:
    return "national total" if pollutant in results.national else "sum of the categories covered"
