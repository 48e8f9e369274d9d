"""Wrong cells, put together by row or column, and where their figures may have come from."""

from collections import defaultdict
from dataclasses import dataclass

from generator.calc.edition import Edition
from generator.calc.timeline import Timeline
from generator.edit.adopt.tables.extent import digits_of, fits
from generator.edit.adopt.tables.judging import Judged
from generator.edit.adopt.tables.labels import Aspect
from generator.facts.compared import with_its_past
from generator.model.series import Kind, SeriesId
from generator.model.units import unit_ratio

# Fewer significant digits, all cells together, are found elsewhere by chance.
_DIGITS_FOR_THE_PAST = 3
_DIGITS_FOR_A_SEARCH = 6
_DIGITS_OF_A_MOVED_CELL = 2.5
# The share of a row or column that must fit, since a cell may have a second fault.
_MOST = 0.75
_MOST_SEPARATE_FAULTS = 3
_KINDS_ALIKE = {
    Kind.ACTIVITY: (Kind.ACTIVITY, Kind.ACTIVITY_SUM),
    Kind.ACTIVITY_SUM: (Kind.ACTIVITY, Kind.ACTIVITY_SUM),
    Kind.FACTOR: (Kind.FACTOR,),
    Kind.PARAMETER: (),
}


@dataclass(frozen=True)
class Fault:
    cells: list[Judged]
    # A sentence; empty if it is not known.
    origin: str = ""
    # Whether the figures are the series' own, of another submission or year.
    is_own: bool = False
    # Whether they stand under the wrong years.
    is_shifted: bool = False


def faults_of(wrong: list[Judged], edition: Edition) -> list[Fault]:
    groups = _grouped(wrong)
    if len(groups) > _MOST_SEPARATE_FAULTS and (whole := _traced(wrong, edition)).origin:
        return [whole]
    return [_traced(group, edition) for group in groups]


def _grouped(wrong: list[Judged]) -> list[list[Judged]]:
    """The row or column with most of them first, so that a stale column is one fault."""
    groups = []
    while wrong:
        lines: dict[tuple[str, int], list[Judged]] = defaultdict(list)
        for one in wrong:
            lines["column", one.slot.column].append(one)
            lines["row", one.slot.row].append(one)
        groups.append(max(lines.values(), key=len))
        wrong = [one for one in wrong if one not in groups[-1]]
    return groups


def _traced(cells: list[Judged], edition: Edition) -> Fault:
    if any(one.slot.label.period or one.slot.label.aspect not in (Aspect.NONE, Aspect.CURRENT) for one in cells):
        return Fault(cells)
    stale = [one for one in cells if _is_previous(one, edition)]
    if edition.comparison and _digits(stale) >= _DIGITS_FOR_THE_PAST and len(stale) >= _MOST * len(cells):
        which = "The typed figures" if len(stale) == len(cells) else f"{len(stale)} of these {len(cells)} figures"
        return Fault(
            cells, f"{which} agree with submission {edition.comparison.previous.submission.year}.", is_own=True
        )
    if _digits(cells) < _DIGITS_FOR_A_SEARCH:
        return Fault(cells)
    if moves := _other_years(cells):
        return Fault(cells, f"The typed figures belong to other years: {moves}.", is_own=True, is_shifted=True)
    if other := _other_category(cells, edition):
        return Fault(cells, f"The typed figures agree with those of {edition.nomenclature[other].label}.")
    return Fault(cells)


def _digits(cells: list[Judged]) -> int:
    return sum(digits_of(one.slot.text.typed) for one in cells)


def _holds(timeline: Timeline, one: Judged) -> bool:
    assert one.line
    year = one.slot.label.year
    number = (timeline[year] if year else timeline.latest).number
    ratio = unit_ratio(timeline.unit, one.line.unit)
    return number is not None and ratio is not None and fits(one.slot.text.typed, number * float(ratio))


def _id_of(one: Judged) -> SeriesId | None:
    return one.line.named.id if one.line else None


def _is_previous(one: Judged, edition: Edition) -> bool:
    series_id = _id_of(one)
    compared = with_its_past(edition.comparison, series_id) if edition.comparison and series_id else None
    return compared is not None and _holds(compared.previous, one)


def _other_years(cells: list[Judged]) -> str:
    """Only if all are found in their own series, and most of them equally far from their place."""
    by_distance: dict[int, dict[Judged, int]] = defaultdict(dict)
    for one in cells:
        year = one.slot.label.year
        if one.line is None or year is None or year not in one.line.view.years:
            return ""
        years = one.line.view.years
        others = [value.year for value in one.line.view if value.number and fits(one.slot.text.typed, value.number)]
        if not others:
            return ""
        for other in filter(None, others):
            by_distance[years.index(other) - years.index(year)][one] = other
    moved = max(by_distance.values(), key=len)
    if 2 * len(moved) <= len(cells) or _digits(list(moved)) < max(
        _DIGITS_FOR_A_SEARCH, _DIGITS_OF_A_MOVED_CELL * len(moved)
    ):
        return ""
    moves = list(dict.fromkeys(f"under {one.slot.label.year} stands {other}" for one, other in moved.items()))
    return ", ".join(moves[:2]) + (", and so on" if moves[2:] else "")


def _other_category(cells: list[Judged], edition: Edition) -> str:
    results = edition.results
    categories = set(results.categories)
    for one in cells:
        series_id = _id_of(one)
        if series_id is None:
            return ""
        categories.discard(series_id.category)
        found = set()
        for category in categories:
            for kind in _KINDS_ALIKE.get(series_id.kind, (Kind.SOURCE, Kind.CATEGORY)):
                alike = [
                    other.id for other in results.of_kind(kind, category) if other.id.pollutant == series_id.pollutant
                ]
                if any(_holds(results.timeline(other), one) for other in alike):
                    found.add(category)
        categories = found
    return min(categories, default="")
