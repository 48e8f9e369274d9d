"""A cause as a finding."""

from math import inf

import numpy as np

from generator.calc.results import Results
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.findings import Finding, Severity
from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.series import Kind
from generator.model.years import describe_years
from generator.review.rules.breaks.causes import Cause, Pattern
from generator.review.rules.breaks.departures import Departure, Shape
from generator.review.rules.breaks.movement import LONGEST_SPIKE
from generator.review.rules.breaks.origins import Origin
from generator.review.rules.naming import label, some, total_name

# A lasting step is mostly a closure or a new law. It is a warning from this ratio and this share of the total on.
_RATIO_OF_A_BREAK, _WEIGHT_OF_A_BREAK = 4, 0.2
# A small spike is mostly a cold winter or a plant's bad year. From which ratio and share on it is a warning:
_SIZES_OF_A_SLIP = ((1.5, 0.0), (1.3, 0.05))
# The total is quoted from this effect on.
_SHOWS_IN_THE_TOTAL = 0.1
# A rise is as large as another category within this share.
_AS_LARGE = 0.1

_SWAPS = (Pattern.CATEGORIES_SWAPPED, Pattern.POLLUTANTS_SWAPPED, Pattern.ROWS_SHIFTED, Pattern.COLUMNS_SHIFTED)
_OR_ACCEPT = "If the figures are right, explain them in the chapter and accept the finding."
_REMEDIES = {
    "step": f"Check that both years have the same unit, method and sources. {_OR_ACCEPT}",
    "spike": f"Check the figure against its source. {_OR_ACCEPT}",
    "hole": f"Enter the missing figure: the total lacks it. {_OR_ACCEPT}",
    "swapped-figures": f"Check that each figure stands in its own row and column. {_OR_ACCEPT}",
    "whole-year": f"Check the unit of that year, and where its figures were pasted. {_OR_ACCEPT}",
}


def _figure(value: float) -> str:
    """Three digits, or all of a whole number."""
    if not 1e-4 <= value < 1e12:
        return f"{value:.3g}"
    if value >= 1000:
        return f"{value:,.0f}"
    return np.format_float_positional(value, 3, fractional=False, trim="-")


def finding_of(results: Results, cause: Cause, origin: Origin) -> Finding:
    lead = cause.lead
    rule = _rule(cause)
    twice = _counted_twice(results, cause)
    sentences = [
        _course(results, lead),
        twice or _pattern(results, cause),
        _origin(results, origin),
        _others(results, cause),
    ]
    years: set[int] = set()
    for departure in cause.heavy:
        years.update(departure.years)
    return Finding(
        rule=rule,
        severity="warning" if twice else _severity(cause),
        message=". ".join(filter(None, sentences)),
        remedy=_REMEDIES[rule],
        place=origin.series.place_of(lead.year),
        category=TOTAL if rule == "whole-year" or lead.category == STATED_TOTAL else lead.category,
        pollutants=in_order(departure.pollutant for departure in cause.heavy),
        years=tuple(sorted(years)),
        effect=max(departure.effect for departure in cause.heavy),
    )


def _rule(cause: Cause) -> str:
    if Pattern.WHOLE_YEAR in cause.patterns:
        return "whole-year"
    if cause.pattern in _SWAPS:
        return "swapped-figures"
    return cause.lead.shape.value


def _severity(cause: Cause) -> Severity:
    if cause.pattern in _SWAPS or any(_is_probably_wrong(cause, one) for one in cause.heavy):
        return "warning"
    return "note"


def _is_probably_wrong(cause: Cause, departure: Departure) -> bool:
    is_large = departure.ratio >= _RATIO_OF_A_BREAK and departure.effect >= _WEIGHT_OF_A_BREAK
    lasts = departure.shape == Shape.STEP and not departure.is_newest
    if not lasts and len(departure.years) <= LONGEST_SPIKE:
        return any(departure.ratio >= ratio and departure.effect >= weight for ratio, weight in _SIZES_OF_A_SLIP)
    if cause.pattern == Pattern.TRADED:
        return False
    # The total then lacks a source that it had, or the step is just that of another unit.
    is_lost = departure.key_in(departure.column) in ("NE", "NR", "IE")
    is_of_a_unit = abs(departure.power) >= (3 if lasts else 1)
    return is_large or is_lost or is_of_a_unit


def _name(results: Results, category: str, pollutant: str) -> str:
    if category in (TOTAL, STATED_TOTAL):
        return f"the {total_name(results, pollutant)}"
    return label(results, category)


def _cell(departure: Departure, column: int) -> str:
    course = departure.course
    if departure.category == TOTAL:
        value = course.total[column]
    else:
        value = course.amounts[course.row_of[departure.category], column]
    if key := departure.key_in(column):
        return key
    return f"{_figure(value)} {POLLUTANTS[departure.pollutant].unit}"


def _course(results: Results, lead: Departure) -> str:
    """The figures, how far off they are, and what that does to the total."""
    years, name = lead.course.years, _name(results, lead.category, lead.pollutant)
    if lead.category in lead.course.hidden:
        return f"{name}, {lead.pollutant}: the confidential figure of {describe_years(lead.years)} stands apart"
    before = f"{_cell(lead, lead.before)} in {years[lead.before]}"
    now = f"{_cell(lead, lead.column)} in {lead.year}"
    if lead.after is None:
        text = f"{name}, {lead.pollutant}: from {before} to {now}"
    else:
        text = f"{name}, {lead.pollutant}: {now}, between {before} and {_cell(lead, lead.after)} in {years[lead.after]}"
    if lead.ratio < inf:
        text += f" ({_size(lead)})"
    if len(lead.years) > 1:
        text += f". It lasts through {describe_years(lead.years)}"
    is_the_total = lead.category == TOTAL or len(lead.course.ids) == 1
    if lead.effect >= _SHOWS_IN_THE_TOTAL and not is_the_total and TOTAL not in lead.course.hidden:
        totals = lead.course.total[[lead.before, lead.column]].tolist()
        unit = POLLUTANTS[lead.pollutant].unit
        text += (
            f". The {total_name(results, lead.pollutant)} goes from {_figure(totals[0])} to {_figure(totals[1])} {unit}"
        )
    return text


def _size(departure: Departure) -> str:
    if departure.ratio < 1.9:
        return f"{100 * departure.excess / departure.expected:+.0f} %"
    return f"{'up' if departure.excess > 0 else 'down'} by a factor of {_figure(departure.ratio)}"


def _pattern(results: Results, cause: Cause) -> str:
    shown = cause.patterns.get(cause.pattern, [])
    categories = some(_labels(results, shown))
    if cause.pattern == Pattern.ROWS_SHIFTED:
        return f"Figures seem to stand one row off, in {categories}"
    if cause.pattern == Pattern.COLUMNS_SHIFTED:
        return "Figures seem to stand one pollutant off"
    if cause.pattern == Pattern.CATEGORIES_SWAPPED:
        return f"The figures of {' and '.join(_labels(results, shown))} seem swapped"
    if cause.pattern == Pattern.POLLUTANTS_SWAPPED:
        return f"The figures of {shown[0].pollutant} and {shown[1].pollutant} seem swapped"
    if cause.pattern == Pattern.TRADED:
        gain = some(_labels(results, [departure for departure in shown if departure.excess > 0]))
        lose = some(_labels(results, [departure for departure in shown if departure.excess < 0]))
        return f"About as much {shown[0].pollutant} leaves {lose} as comes to {gain}, so a source may have moved"
    if cause.pattern == Pattern.WHOLE_YEAR:
        return ". ".join(filter(None, (f"Most categories are off in {shown[0].years[0]}", _slip(cause.lead))))
    return _slip(cause.lead)


def _counted_twice(results: Results, cause: Cause) -> str:
    """Where a rise that does not last is as large as another category of the same sector, which keeps its figure."""
    lead = cause.lead
    is_a_rise = lead.excess > 0 and (lead.shape == Shape.SPIKE or lead.is_newest)
    if cause.pattern != Pattern.ALONE or lead.category == TOTAL or lead.power or not is_a_rise:
        return ""
    sector = results.nomenclature[lead.category].gnfr
    misfits = {}
    for category, row in lead.course.row_of.items():
        if category != lead.category and results.nomenclature[category].gnfr == sector:
            misfits[category] = abs(lead.course.amounts[row, lead.column] / lead.excess - 1)
    nearest = min(misfits, key=misfits.__getitem__, default="")
    if not nearest or misfits[nearest] > _AS_LARGE or nearest in lead.course.hidden:
        return ""
    return f"The rise is about the figure of {label(results, nearest)}, which may be counted twice"


def _slip(lead: Departure) -> str:
    """What may have happened to a single figure."""
    if abs(lead.power) >= 3:
        return f"A factor of {10 ** abs(lead.power):,} suggests another unit"
    if lead.power and (lead.shape == Shape.SPIKE or lead.is_newest):
        return f"A factor of {10 ** abs(lead.power)} suggests a slip of the decimal point"
    if lead.key_in(lead.column) == "IE":
        return "No other category gains as much"
    if lead.key_in(lead.before) == "IE":
        return "No other category loses as much"
    if lead.shape == Shape.SPIKE and lead.excess > 0 and abs(lead.ratio - 2) < 0.1:
        return "It may be counted twice"
    return ""


def _origin(results: Results, origin: Origin) -> str:
    if not origin.is_worth_naming:
        return ""
    series = origin.series
    if series.id.kind == Kind.PARAMETER:
        return f"It comes from the parameter '{series.id.name}'"
    noun = series.id.kind.value if series.id.kind in (Kind.ACTIVITY, Kind.FACTOR) else "emissions"
    owner = f"'{series.label}'" if series.label else label(results, series.id.category)
    return f"It comes from the {noun} of {owner}"


def _others(results: Results, cause: Cause) -> str:
    """What else the finding stands for."""
    lead = cause.lead
    shown = cause.patterns.get(cause.pattern, [])
    pollutants = {departure.pollutant for departure in cause.heavy} - {lead.pollutant}
    if cause.pattern == Pattern.POLLUTANTS_SWAPPED:
        pollutants -= {departure.pollutant for departure in shown}
    named = {lead.category}
    if cause.pattern != Pattern.WHOLE_YEAR:
        named.update(departure.category for departure in shown)
    categories = _labels(results, [departure for departure in cause.heavy if departure.category not in named])
    others = [some(in_order(pollutants)), some(categories)]
    if years := {departure.years[0] for departure in cause.heavy} - set(lead.years):
        others.append(f"the step into {describe_years(years)}")
    text = "; ".join(filter(None, others))
    return f"Also off: {text}" if text else ""


def _labels(results: Results, departures: list[Departure]) -> list[str]:
    codes = {departure.category for departure in departures} - {TOTAL}
    return [label(results, code) for code in sorted(codes, key=results.nomenclature.order.__getitem__)]
