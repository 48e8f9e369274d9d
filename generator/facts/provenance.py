"""What the data says about a series besides its figures: its references and its range."""

from generator.calc.results import Results
from generator.calc.timeline import Timeline
from generator.calc.usage import Usage
from generator.calc.watching.stand_ins import summary
from generator.facts.citations import Cited, citations_in
from generator.model.series import Series, SeriesId
from generator.model.units import unit_ratio


@summary
def references_of(results: Results, series_id: SeriesId) -> list[str | Cited]:
    """Its own, and those of all that its formula uses, the nearest first. A string is a key of the reference list."""
    if series_id not in results.panel:
        return []
    reached = Usage(results).behind([series_id]) if series_id in results.derivations else [series_id]
    found: list[str | Cited] = []
    is_behind_a_secret = False
    for current in reached:
        series = results.panel[current]
        found += series.references
        # The table behind a public input of a hidden figure may be all that is needed to work that out.
        is_behind_a_secret |= current in results.hidden
        if series.citations and not is_behind_a_secret:
            found += citations_in(results, series)
    return list(dict.fromkeys(found))


def range_of(known: Series, series: Timeline) -> list[float]:
    """The ends of the 95 % interval that the data gives for the latest value; empty if it gives none."""
    spread, latest = known.spread, series.latest.number
    ratio = unit_ratio(known.unit, series.unit)
    if spread is None or ratio is None or latest is None:
        return []
    if spread.is_limits:
        return [spread.lower * float(ratio), spread.upper * float(ratio)]
    return [latest * (1 - spread.lower / 100), latest * (1 + spread.upper / 100)]


def half_width_of(known: Series) -> float | None:
    """Of the 95 % interval, where the data gives it in percent."""
    if known.spread is None or known.spread.is_limits:
        return None
    return (known.spread.lower + known.spread.upper) / 2
