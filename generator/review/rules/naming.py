"""Short names for things in messages."""

from collections.abc import Sequence

from generator.calc.results import Results

_MOST_NAMED = 6


def label(results: Results, category: str, detail: str = "") -> str:
    """A category as the report writes it, with a part or its sources in brackets."""
    text = results.nomenclature[category].label
    if detail:
        text += f" ({detail})"
    return text


def some(names: Sequence[str]) -> str:
    """The first few names, and a count of the others."""
    if len(names) <= _MOST_NAMED + 1:
        return ", ".join(names)
    return f"{', '.join(names[:_MOST_NAMED])} and {len(names) - _MOST_NAMED} more"


def listed(*names: str) -> str:
    """Those of the names that are not empty."""
    return ", ".join(filter(None, names))


def sector_of(results: Results, category: str) -> str:
    """The code of the top of its branch: 1 for 1.A.3.c."""
    groups = results.nomenclature.groups_above(category)
    return groups[-2] if len(groups) > 1 else groups[-1]


def total_name(results: Results, pollutant: str) -> str:
    if pollutant in results.national:
        return "national total"
    return "sum of the categories covered"
