"""National totals whose trend does not run from the base year to the latest year, grouped where they are alike."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.calc.results import Results
from generator.facts.omissions import Omission, merged, omissions_of


@dataclass(frozen=True, kw_only=True)
class MovedEnd:
    pollutants: tuple[str, ...]
    # Where the trend starts, or ends.
    year: int
    # Where it ends; the year that the others are short against.
    last: int
    omissions: tuple[Omission, ...]


def moved_base_years(results: Results, pollutants: Sequence[str]) -> list[MovedEnd]:
    ends = []
    for code in pollutants:
        total = results.total(code)
        omissions = omissions_of(total).before
        if total.points and omissions:
            first, last = min(total.points), max(total.points)
            ends.append(MovedEnd(pollutants=(code,), year=first, last=last, omissions=omissions))
    return _grouped(ends)


def early_ends(results: Results, pollutants: Sequence[str]) -> list[MovedEnd]:
    ends = []
    for code in pollutants:
        total = results.total(code)
        omissions = omissions_of(total).after
        if omissions:
            last = max(total.points)
            ends.append(MovedEnd(pollutants=(code,), year=last, last=last, omissions=omissions))
    return _grouped(ends)


def short_base_years(results: Results, pollutants: Sequence[str]) -> list[str]:
    """The pollutants whose base year is short, and stays because the settings insist."""
    return [code for code in pollutants if results.total(code).points and results.total(code).first.is_set_aside]


def _grouped(ends: list[MovedEnd]) -> list[MovedEnd]:
    """They are alike if only their keys differ."""
    groups: dict[object, MovedEnd] = {}
    for end in ends:
        reasons = tuple((omission.reason, omission.years) for omission in end.omissions)
        likeness = (end.year, end.last, reasons)
        other = groups.get(likeness)
        if other:
            omissions = merged(other.omissions + end.omissions)
            end = MovedEnd(
                pollutants=other.pollutants + end.pollutants, year=end.year, last=end.last, omissions=omissions
            )
        groups[likeness] = end
    return list(groups.values())
