"""The entries of notes.toml that remedies propose."""

from collections.abc import Sequence

from generator.calc.results import Results
from generator.model.categories import TOTAL, Role

_MOST_POLLUTANTS = 7


def common_group(results: Results, categories: Sequence[str]) -> str:
    """The narrowest table of the notes that speaks for all these categories."""
    if len(set(categories)) == 1:
        return categories[0]
    above = [results.nomenclature.groups_above(code) for code in categories]
    for group in above[0]:
        if all(group in groups for groups in above):
            return group
    return TOTAL


def heading(results: Results, *categories: str) -> str:
    if categories == (TOTAL,):
        return "[category.total]"
    names = []
    for code in categories:
        category = results.nomenclature[code]
        names.append(category.code if category.is_gnfr else category.label)
    return f'[category."{", ".join(names)}"]'


def key_note(results: Results, rule: str, categories: Sequence[str], pollutants: Sequence[str]) -> str:
    """With a dotted key, so that several such lines can stand in one table."""
    entry = "included_in" if rule == "ie-without-destination" else "not_estimated"
    if len(pollutants) <= _MOST_POLLUTANTS or not _can_take_one_text(results, categories, entry):
        entry += f'."{", ".join(pollutants)}"'
    return f'under {heading(results, *categories)}, {entry} = "..."'


def _can_take_one_text(results: Results, categories: Sequence[str], entry: str) -> bool:
    """For a sum it would answer too much, and beside texts for single pollutants it is refused."""
    for code in categories:
        if results.nomenclature[code].role == Role.GROUP or getattr(results.submission.notes.about(code), entry):
            return False
    return True
