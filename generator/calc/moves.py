"""Sources that stand in another category than in the previous submission."""

from collections import defaultdict

from generator.calc.results import Results
from generator.model.series import Kind, SourceKey


def sources_of(results: Results) -> dict[SourceKey, str]:
    """Each named source that is not imported activity, with the category that it declares to have come from."""
    found: dict[SourceKey, str] = {}
    for series in (*results.of_kind(Kind.ACTIVITY), *results.of_kind(Kind.REPORTED)):
        if series.id.source and not series.imported:
            found[series.id.source_key] = found.get(series.id.source_key) or series.moved_from
    return found


def find_moves(current: Results, previous: Results) -> dict[SourceKey, str]:
    """The earlier category of each source that moved: as declared, or because its name left one and entered one."""
    now, before = sources_of(current), sources_of(previous)
    left = _categories_by_source(before.keys() - now.keys())
    entered = _categories_by_source(now.keys() - before.keys())
    moves = {}
    for source, categories in entered.items():
        origins = left[source]
        for category in categories:
            declared = now[category, source]
            if declared in origins:
                moves[category, source] = declared
            elif not declared and len(categories) == len(origins) == 1:
                moves[category, source] = origins[0]
    return dict(sorted(moves.items()))


def _categories_by_source(keys: set[SourceKey]) -> dict[str, list[str]]:
    categories = defaultdict(list)
    for category, source in keys:
        categories[source].append(category)
    return categories
