"""Which uncertain inputs are parts of a whole, and so cannot be drawn above it."""

import math

from generator.calc.evaluation import Steps, Term, terms_in
from generator.calc.results import Results
from generator.model.pollutant_units import without_nouns
from generator.model.series import Kind, Series, SeriesId
from generator.model.units import unit_ratio

_UNITS_OF_SHARES = ("%", "percent", "fraction", "ppm", "ppb")
# These take up oxygen or hydrogen, and so can weigh more than what they come from.
_HEAVIER_THAN_THEIR_SOURCE = ("NOx", "SOx", "NH3", "CO")


def ceiling_of(results: Results, series: Series) -> float:
    """The whole in the unit of the series, if that is a share; else infinity."""
    whole = unit_ratio("1", series.unit)
    if whole is None or _exceeds(results, series, float(whole)):
        return math.inf
    if without_nouns(series.unit) in _UNITS_OF_SHARES:
        return float(whole)
    if series.id.kind == Kind.FACTOR and series.id.pollutant not in _HEAVIER_THAN_THEIR_SOURCE:
        return float(whole)
    for derivation in results.formulas_using.get(series.id, ()):
        if is_taken_from_the_whole(series.id, derivation.term):
            return float(whole)
    return math.inf


def _exceeds(results: Results, series: Series, whole: float) -> bool:
    """In any year, or with the limit that is typed for it."""
    if series.spread and series.spread.is_limits and series.spread.upper > whole:
        return True
    return bool((results.panel.row(series.id).value > whole).any())


def is_taken_from_the_whole(series_id: SeriesId, term: Term) -> bool:
    """Whether a formula has `1 - x` or `100 % - x`."""
    for inner in terms_in(term):
        if not isinstance(inner, Steps) or inner.first not in (1.0, 100.0):
            continue
        if any(sign == "-" and operand == series_id for sign, operand, _ in inner.rest):
            return True
    return False
