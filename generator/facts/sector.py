"""A sector's weight in the national totals."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.calc.results import Results
from generator.calc.timeline import Figure
from generator.facts.contents import GNFR
from generator.facts.pollutant import is_emitted
from generator.facts.subject import Subject
from generator.model.series import sum_id

MOST_CATEGORIES = 3
_MOST_POLLUTANTS = 3


@dataclass(frozen=True)
class SectorEmission:
    pollutant: str
    # In percent of the national total in its latest year; missing if there is no such total.
    share: Figure


def sector_emissions(results: Results, sector: str) -> list[SectorEmission]:
    if sector == GNFR:
        return []
    found = []
    for code in results.pollutants:
        series, total = results.timeline(sum_id(sector, code)), results.total(code)
        if not is_emitted(series):
            continue
        share = Figure()
        if code in results.national:
            share = series.share_of(total)[total.latest.year]
        found.append(SectorEmission(code, share))
    return found


def weightiest(emissions: Sequence[SectorEmission]) -> list[SectorEmission]:
    """The pollutants to whose national total the sector contributes most."""
    with_share = [emission for emission in emissions if emission.share.number]
    return sorted(with_share, key=lambda emission: -(emission.share.number or 0.0))[:_MOST_POLLUTANTS]


def entries_of(subject: Subject) -> list[str]:
    """What stands in the cells of a category without a chapter: its keys, and 0 if it has zeros."""
    keys: set[str] = set()
    has_zeros = False
    for code in subject.all_pollutants:
        keys.update(subject.emission(code).keys)
        has_zeros |= subject.emission(code).has_numbers
    if has_zeros:
        return [*sorted(keys), "0"]
    return sorted(keys)
