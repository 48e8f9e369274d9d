"""Whether a break is probably a wrong figure, or only needs a sentence."""

from generator.model.findings import Severity
from generator.review.rules.breaks.causes import SWAPS, Cause, Pattern
from generator.review.rules.breaks.departures import Departure, Shape

# Each pair is a ratio and a share of the total, from which on a break is a warning.
# A small spike is mostly a cold winter or a plant's bad year.
_SIZES_OF_A_SLIP = ((1.5, 0.0), (1.3, 0.05))
# A lasting step is mostly a closure or a new law.
_SIZES_OF_A_BREAK = ((4, 0.2), (2, 0.4))
# A lasting step of ten or a hundred may be a new limit, as for sulphur in fuel, and an end may be a closure.
_WEIGHT_OF_A_POWER = 0.05
_WEIGHT_OF_AN_END = 0.1
# Of a total whose categories all move at once.
_RATIO_OF_A_TOTAL = 1.5


def severity_of(cause: Cause) -> Severity:
    if cause.pattern in SWAPS or any(_is_probably_wrong(cause, one) for one in cause.heavy):
        return "warning"
    return "note"


def is_of_a_wrong_year(cause: Cause, departure: Departure) -> bool:
    return cause.is_of_a_whole_year(departure) and departure.of_the_total.ratio >= _RATIO_OF_A_TOTAL


def _is_probably_wrong(cause: Cause, departure: Departure) -> bool:
    if is_of_a_wrong_year(cause, departure):
        return True
    if departure.is_short:
        return _reaches(departure, _SIZES_OF_A_SLIP)
    if cause.pattern == Pattern.TRADED:
        return False
    # The total then lacks a source that it had.
    if departure.key_in(departure.column) in ("NE", "NR", "IE"):
        return True
    return _reaches(departure, _SIZES_OF_A_BREAK) or _is_a_slip(departure) or _is_a_heavy_end(departure)


def _reaches(departure: Departure, sizes: tuple[tuple[float, float], ...]) -> bool:
    return any(departure.ratio >= ratio and departure.effect >= weight for ratio, weight in sizes)


def _is_a_slip(departure: Departure) -> bool:
    if not departure.power:
        return False
    if abs(departure.power) >= 3 or departure.shape != Shape.STEP:
        return True
    return departure.effect >= _WEIGHT_OF_A_POWER and not departure.is_on_a_curve


def _is_a_heavy_end(departure: Departure) -> bool:
    return not departure.found and not departure.is_on_a_curve and departure.effect >= _WEIGHT_OF_AN_END
