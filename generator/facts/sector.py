"""A sector's weight in the national totals."""

from generator.calc.results import Results
from generator.calc.timeline import Timeline
from generator.facts.contents import GNFR
from generator.facts.shares import largest_shares
from generator.facts.subject import Subject
from generator.model.series import sum_id

MOST_CATEGORIES = 3
# Readers ask first for the pollutants that have reduction commitments, if the sector has this percentage of one.
_ASKED_FOR = ("NOx", "NMVOC", "SOx", "NH3", "PM2.5")
_NOTABLE_SHARE = 10


def sector_emissions(results: Results, sector: str) -> dict[str, Timeline]:
    """Of the pollutants that it emits."""
    if sector == GNFR:
        return {}
    emissions = {code: results.timeline(sum_id(sector, code)) for code in results.pollutants}
    return {code: series for code, series in emissions.items() if series.has_amounts}


def main_pollutant(results: Results, emissions: dict[str, Timeline]) -> str:
    """The one whose trend the sector's page tells. Empty if the sector has no share of a national total."""
    asked_for = {code: series for code, series in emissions.items() if code in _ASKED_FOR}
    overall = largest_shares(results, emissions)
    notable = largest_shares(results, asked_for, _NOTABLE_SHARE)
    if notable.largest and notable.year == overall.year:
        return notable.largest[0]
    return next(iter(overall.largest), "")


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
