"""What the data says about a series besides its figures: its references and its range."""

from generator.calc.results import Results
from generator.calc.timeline import Timeline
from generator.model.series import Series, SeriesId
from generator.model.units import unit_ratio


def references_of(results: Results, series_id: SeriesId) -> list[str]:
    """Its own, and those of all that its formula uses, the nearest first."""
    if series_id not in results.panel:
        return []
    reached = [series_id]
    keys: list[str] = []
    # The list grows while it is walked.
    for current in reached:
        keys += results.panel[current].references
        if current in results.derivations:
            reached += [other for other in results.derivations[current].inputs if other not in reached]
    return list(dict.fromkeys(keys))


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
