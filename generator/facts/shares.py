"""The national totals in which a category or a sector weighs most."""

from collections.abc import Mapping
from dataclasses import dataclass

from generator.calc.figures import Figure, share_of
from generator.calc.results import Results
from generator.calc.timeline import Timeline
from generator.calc.watching.stand_ins import summary

_MOST_SHARES = 3


@dataclass(frozen=True, kw_only=True)
class Shares:
    year: int | None = None
    # The pollutants, largest share first.
    largest: tuple[str, ...] = ()
    # Whether it has a share in that year of other totals too.
    has_others: bool = False
    # Whether one of those is confidential or cannot be told, and so might be larger.
    has_unknown: bool = False


@summary
def total_in(results: Results, pollutant: str, year: int) -> tuple[Figure, str]:
    """With its unit."""
    total = results.total(pollutant)
    return total[year], total.unit


def largest_shares(results: Results, emissions: Mapping[str, Timeline], least: float = 0) -> Shares:
    """In the last year that the trend of any of those totals reaches. `least` is in percent."""
    totals = {code: results.total(code) for code in emissions if code in results.national}
    year = max((total.span[1] for total in totals.values() if total.span), default=None)
    emitted = [code for code in totals if emissions[code][year].number or emissions[code][year].key == "C"]
    percents = {}
    for code in emitted:
        percent = share_of(emissions[code][year], totals[code][year])
        if percent is not None:
            percents[code] = round(percent, 9)
    notable = [code for code, percent in percents.items() if percent > 0 and percent >= least]
    largest = sorted(notable, key=lambda code: -percents[code])[:_MOST_SHARES]
    return Shares(
        year=year,
        largest=tuple(largest),
        has_others=len(emitted) > len(largest),
        has_unknown=len(emitted) > len(percents),
    )
