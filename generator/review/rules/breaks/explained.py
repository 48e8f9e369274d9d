"""Departures that are changes of what is reported, and not of what is emitted."""

from generator.model.categories import TOTAL
from generator.model.cells import Floats
from generator.review.rules.breaks.departures import Departure, Shape

# What another category must gain, as a share of what is now included elsewhere.
_LEAST_GAIN, _MOST_GAIN = 0.6, 1.6
# What may be unaccounted for where several categories take part, as a share of the same.
_LEFT_OVER = 0.25


def unexplained(departures: list[Departure]) -> list[Departure]:
    """Of the categories of one pollutant."""
    found = []
    for departure in departures:
        same_year = [other for other in departures if other.years[0] == departure.years[0]]
        if _is_first_estimate(departure) or _is_included_elsewhere(departure) or _is_taken_over(departure):
            continue
        if not (_is_host(departure, same_year) or _are_regrouped(same_year)):
            found.append(departure)
    return found


def _is_host(departure: Departure, same_year: list[Departure]) -> bool:
    """Whether it gains or loses what the categories that turn to or from IE do not hold themselves."""
    amount = sum(other.excess for other in same_year if _turns_ie(other))
    return _LEAST_GAIN <= amount / -departure.excess <= _MOST_GAIN


def _are_regrouped(same_year: list[Departure]) -> bool:
    """Several categories, some by way of IE, share out the same amount anew."""
    left_over = abs(sum(departure.excess for departure in same_year))
    of_ie = sum(abs(departure.excess) for departure in same_year if _turns_ie(departure))
    return left_over < _LEFT_OVER * of_ie


def _turns_ie(departure: Departure) -> bool:
    return "IE" in (departure.key_in(departure.before), departure.key_in(departure.column))


def _is_first_estimate(departure: Departure) -> bool:
    """From NE, NR or an unreported zero to the first number of a series."""
    if departure.shape != Shape.STEP or departure.category == TOTAL or departure.key_in(departure.before) == "IE":
        return False
    course = departure.course
    row = course.row_of[departure.category]
    return not course.known[row, departure.before] and not course.amounts[row, : departure.column].any()


def _is_included_elsewhere(departure: Departure) -> bool:
    """To or from IE, while one other category or all together move as far the other way."""
    if not _turns_ie(departure):
        return False
    gains = _changes_of_others(departure) / -departure.excess
    return any(_LEAST_GAIN <= gain <= _MOST_GAIN for gain in (*gains.tolist(), float(gains.sum())))


def _is_taken_over(departure: Departure) -> bool:
    """A whole figure shrinks or grows by what the rows under it hold in only some of the years."""
    course = departure.course
    if departure.category == TOTAL:
        return False
    empty = ~course.cells.is_given
    appears = empty[:, departure.before] != empty[:, departure.column]
    gain = float(_changes_of_others(departure)[appears].sum()) / -departure.excess
    return _LEAST_GAIN <= gain <= _MOST_GAIN


def _changes_of_others(departure: Departure) -> Floats:
    amounts = departure.course.amounts
    around = [departure.before] if departure.after is None else [departure.before, departure.after]
    changes: Floats = amounts[:, departure.column] - amounts[:, around].mean(axis=1)
    changes[departure.course.row_of[departure.category]] = 0
    return changes
