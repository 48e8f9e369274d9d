"""A cause as a finding."""

from math import inf

import numpy as np

from generator.calc.results import Results
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.findings import Finding
from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.series import Kind
from generator.model.years import describe_years
from generator.review.rules.breaks.causes import SWAPS, Cause, Pattern
from generator.review.rules.breaks.departures import Departure, Shape
from generator.review.rules.breaks.grading import severity_of
from generator.review.rules.breaks.origins import Origin
from generator.review.rules.naming import label, some, total_name

# The total is quoted from this effect on.
_SHOWS_IN_THE_TOTAL = 0.1
# And only if the finding accounts for its change, within this ratio.
_ACCOUNTS_FOR = 2
# A rise is as large as another category within this share.
_AS_LARGE = 0.1

_OR_ACCEPT = "If the figures are right, explain them in the chapter and accept the finding."
_REMEDIES = {
    "step": "Check that both years have the same unit, method and sources.",
    "spike": "Check the figure against its source.",
    "hole": "Enter the missing figure: the total lacks it.",
    "swapped-figures": "Check that each figure stands in its own row and column.",
    "whole-year": "Check the unit of that year, and where its figures were pasted.",
}


def _figure(value: float) -> str:
    """Three digits, or all of a whole number."""
    if not 1e-4 <= value < 1e12:
        return f"{value:.3g}"
    if value >= 1000:
        return f"{value:,.0f}"
    return np.format_float_positional(value, 3, fractional=False, trim="-")


def finding_of(results: Results, cause: Cause, origin: Origin, offer: str) -> Finding:
    """The `offer` is the event that would settle it."""
    lead = cause.lead
    rule = _rule(cause)
    twice = _counted_twice(results, cause)
    sentences = [
        _course(results, lead),
        _total(results, cause),
        twice or _pattern(results, cause),
        _origin(results, origin),
        _others(results, cause),
    ]
    heaviest = max(cause.heavy, key=cause.effect_of)
    years: set[int] = set()
    for departure in cause.heavy:
        years.update(departure.years)
    return Finding(
        rule=rule,
        severity="warning" if twice else severity_of(cause),
        message=". ".join(filter(None, sentences)),
        remedy=f"{_REMEDIES[rule]} {offer or _OR_ACCEPT}",
        place=origin.series.place_of(lead.year),
        category=TOTAL if rule == "whole-year" or lead.category == STATED_TOTAL else lead.category,
        pollutants=in_order(departure.pollutant for departure in cause.heavy),
        years=tuple(sorted(years)),
        effect=cause.effect_of(heaviest),
        effect_on=heaviest.pollutant,
    )


def _rule(cause: Cause) -> str:
    if Pattern.WHOLE_YEAR in cause.patterns:
        return "whole-year"
    if cause.pattern in SWAPS:
        return "swapped-figures"
    return cause.lead.shape.value


def _name(results: Results, category: str, pollutant: str) -> str:
    if category in (TOTAL, STATED_TOTAL):
        return f"the {total_name(results, pollutant)}"
    return label(results, category)


def _cell(departure: Departure, column: int) -> str:
    if key := departure.key_in(column):
        return key
    return f"{_figure(departure.amounts[column])} {POLLUTANTS[departure.pollutant].unit}"


def _course(results: Results, lead: Departure) -> str:
    """The figures, and how far off they are."""
    years, name = lead.course.years, _name(results, lead.category, lead.pollutant)
    if lead.source and (source := results.panel[lead.source.id].label):
        name += f" ({source})"
    if lead.is_hidden:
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
    return text


def _total(results: Results, cause: Cause) -> str:
    """Not where other categories move it: that would blame this one."""
    lead = cause.lead
    course = lead.course
    is_the_total = lead.category == TOTAL or len(course.ids) == 1
    if is_the_total or lead.is_hidden or TOTAL in course.hidden or cause.effect_of(lead) < _SHOWS_IN_THE_TOTAL:
        return ""
    before, now = course.total[[lead.before, lead.column]].tolist()
    own = sum(one.excess for one in cause.departures if one.course is course and one.column == lead.column)
    is_its_doing = own != 0 and 1 / _ACCOUNTS_FOR <= (now - before) / own <= _ACCOUNTS_FOR
    if not (is_its_doing or cause.is_of_a_whole_year(lead)):
        return ""
    unit = POLLUTANTS[lead.pollutant].unit
    return f"The {total_name(results, lead.pollutant)} goes from {_figure(before)} to {_figure(now)} {unit}"


def _size(departure: Departure) -> str:
    if departure.ratio == inf:
        return "up from nothing" if departure.found else "down to nothing"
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
    if lead.suggests_a_slip:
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
    others = [_with_sizes(cause, in_order(pollutants)), some(categories)]
    if years := {departure.years[0] for departure in cause.heavy} - set(lead.years):
        others.append(f"the step into {describe_years(years)}")
    text = "; ".join(filter(None, others))
    return f"Also off: {text}" if text else ""


def _with_sizes(cause: Cause, pollutants: tuple[str, ...]) -> str:
    # One activity moves a public pollutant as far as a confidential one.
    if any(departure.is_hidden for departure in cause.heavy):
        return some(pollutants)
    by_size: dict[str, list[str]] = {}
    for pollutant in pollutants:
        heaviest = max((one for one in cause.heavy if one.pollutant == pollutant), key=lambda one: one.effect)
        by_size.setdefault(_size(heaviest), []).append(pollutant)
    return some([f"{some(codes)} ({size})" for size, codes in by_size.items()])


def _labels(results: Results, departures: list[Departure]) -> list[str]:
    codes = {departure.category for departure in departures} - {TOTAL}
    return [label(results, code) for code in sorted(codes, key=results.nomenclature.order.__getitem__)]
