"""A typed figure against the data's, and the expression that prints it from now on."""

from dataclasses import dataclass, replace
from enum import StrEnum

from generator.calc.comparability import NOTHING
from generator.edit.adopt.series.agreement import Fit, fit_of, is_telling, rounding_of
from generator.edit.adopt.series.expressions import in_unit
from generator.edit.adopt.series.expressions import series_expression as series_expression
from generator.edit.adopt.series.named import Named
from generator.edit.adopt.series.numbers import Reading, Typed
from generator.model.units import unit_ratio
from generator.render.views.values import Value

_CONFIDENTIAL = "the data holds this figure as confidential, so it was not compared: see that the text may print it"
_NO_UNIT = "it has no unit"
_REASONS = {
    Fit.NEAR: "it is close to the data, but not the same in its last digit",
    Fit.MISREAD: "it fits the data only if its point or comma means something else than elsewhere in the document",
}


class Verdict(StrEnum):
    AGREES = "agrees"
    CONTRADICTS = "contradicts"
    OPEN = "open"
    # Neither confirmed nor denied.
    HIDDEN = "hidden"


@dataclass(frozen=True)
class Comparison:
    verdict: Verdict
    # In words, with its years.
    series: str
    in_data: str = ""
    # It takes the place of the typed number, and the unit stays as typed.
    expression: str = ""
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class _Figure:
    """The data's side of a comparison."""

    value: Value
    expression: str
    series: str
    unit: str
    caveat: str = ""
    slack: float = 0.0
    # What ends the expression, after its decimals.
    ending: str = ""


def compare_value(
    named: Named, year: int | None, typed: Typed, *, unit: str = "", is_rough: bool = False
) -> Comparison:
    """`unit` is that of a caption or a column. Only a constant series needs no year."""
    series = f"{named.description} in {year}" if year else named.description
    if named.is_hidden and (year is None or named.view.timeline[year].key == "C") and not typed.key:
        return Comparison(Verdict.HIDDEN, series, reason=_CONFIDENTIAL)
    if year is None and not named.view.is_constant:
        return Comparison(Verdict.OPEN, series, reason="no year is named")
    unit = _unit_of(typed, unit)
    if typed.pollutant not in ("", named.wanted.pollutant):
        return _unfit(named, series, f"{unit} of {typed.pollutant}")
    converted = (named.expression, named.view) if typed.key else in_unit(named, unit)
    if converted is None:
        return _unfit(named, series, unit)
    expression, view = converted
    value, pick = (view[year], f"[{year}]") if year else (view.latest, ".latest")
    ending = ""
    if typed.unit == "%":
        value, ending = replace(value, is_percent=True), ".with_unit"
    caveat = named.caveat or _caveat_of(value)
    figure = _Figure(value=value, expression=expression + pick, series=series, unit=unit, caveat=caveat, ending=ending)
    if typed.key:
        return _compare_key(typed, replace(figure, unit=named.unit))
    return _compare(typed, figure, is_rough)


def compare_change(
    named: Named, since: int, until: int, typed: Typed, *, unit: str = "", is_rough: bool = False, direction: str = ""
) -> Comparison:
    """In percent or in a unit. `direction` is 'up' or 'down' if a word says so, and the number then needs no sign."""
    series = f"change in {named.description} from {since} to {until}"
    unit = _unit_of(typed, unit)
    if unit == "%" and unit_ratio(named.unit, "%") is not None and "/" not in named.unit:
        return Comparison(Verdict.OPEN, series, reason="the change of a percentage may be in percent or in points")
    if typed.pollutant not in ("", named.wanted.pollutant):
        return _unfit(named, series, f"{unit} of {typed.pollutant}")
    converted = (named.expression, named.view) if unit == "%" else in_unit(named, unit)
    if converted is None:
        return _unfit(named, series, unit)
    expression, view = converted
    change = view.change(since, until)
    start, end = change.start.number or 0.0, change.end.number or 0.0
    value, name, slack = change.absolute, "absolute", rounding_of(start) + rounding_of(end)
    if unit == "%":
        value, name, slack = change.percent, "percent", _slack_of_quotient(end, start)
    if value.is_missing and not (change.start.is_missing or change.end.is_missing):
        return Comparison(Verdict.OPEN, series, reason="the data's figures for these two years cannot be compared")
    caveat = named.caveat or ("the two years do not cover quite the same sources" if change.is_doubtful else "")
    if typed.is_per_year and until - since > 1:
        caveat = "it may be the change in each year, or over all of them"
    expression = f"{expression}.change({since}, {until}).{name}"
    figure = _Figure(value=value, expression=expression, series=series, unit=unit, caveat=caveat, slack=slack)
    if typed.has_sign:
        return _compare(typed, figure, is_rough)
    falling = replace(typed, readings=tuple(replace(one, value=-one.value) for one in typed.readings))
    if direction:
        comparison = _compare(falling if direction == "down" else typed, replace(figure, ending=".size"), is_rough)
        return _with_its_direction(comparison, value, direction)
    if value.number and value.number < 0 and fit_of(falling.readings, value.number)[0] != Fit.DIFFERENT:
        figure = replace(figure, caveat="it is a fall in the data, and the text gives no direction")
    return _compare(typed, figure, is_rough)


def _with_its_direction(comparison: Comparison, change: Value, typed_direction: str) -> Comparison:
    """Against 'decreased by 107%', a bare '107%' would look like agreement."""
    if not comparison.in_data or not change.number or (change.number > 0) == (typed_direction == "up"):
        return comparison
    noun = "rise" if change.number > 0 else "fall"
    return replace(comparison, in_data=f"a {noun} of {comparison.in_data.lstrip('-−')}")


def compare_share(
    named: Named, whole: Named, year: int, typed: Typed, *, unit: str = "", is_rough: bool = False
) -> Comparison:
    series = f"share of {named.description} in {whole.description} in {year}"
    if _unit_of(typed, unit) != "%":
        return Comparison(Verdict.OPEN, series, reason="a share is compared only in percent")
    if named.expression == whole.expression or unit_ratio(named.unit, whole.unit) is None:
        return Comparison(Verdict.OPEN, series, reason="the one is no share of the other")
    part, total = named.view[year], whole.view[year]
    figure = _Figure(
        value=part.share_of(total),
        expression=f"{named.expression}[{year}].share_of({whole.expression}[{year}])",
        series=series,
        unit="%",
        caveat=named.caveat or whole.caveat or _caveat_of(part) or _caveat_of(total),
        slack=_slack_of_quotient(part.to(whole.unit).number or 0.0, total.number or 0.0),
    )
    if figure.value.key and figure.value.key != "C":
        return Comparison(Verdict.OPEN, series, figure.value.key, reason="the data has a notation key for it")
    return _compare(typed, figure, is_rough)


def _unit_of(typed: Typed, around: str) -> str:
    return f"{typed.multiple} {typed.unit or around}".strip()


def _unfit(named: Named, series: str, unit: str) -> Comparison:
    reason = f"its unit '{unit}' does not fit the data's '{named.unit}'" if unit else _NO_UNIT
    return Comparison(Verdict.OPEN, series, reason=reason)


def _caveat_of(value: Value) -> str:
    return "the data's sum lacks some sources in this year" if value.is_short or value.is_incomplete else ""


def _slack_of_quotient(above: float, below: float) -> float:
    """In percent."""
    if not below:
        return 0.0
    return 100 * (rounding_of(above) + abs(above / below) * rounding_of(below)) / abs(below)


def _without_number(figure: _Figure) -> Comparison | None:
    value = figure.value
    if value.key == "C":
        return Comparison(Verdict.HIDDEN, figure.series, reason=_CONFIDENTIAL)
    if value.is_missing or value.figure.is_unreported:
        return Comparison(Verdict.OPEN, figure.series, reason="the data has no such figure")
    return None


def _compare_key(typed: Typed, figure: _Figure) -> Comparison:
    value = figure.value
    if value.key == typed.key:
        return Comparison(Verdict.AGREES, figure.series, value.key, figure.expression)
    if lacking := _without_number(figure):
        return lacking
    if typed.key == "C":
        return Comparison(Verdict.OPEN, figure.series, reason="it is confidential in the text, and not in the data")
    in_data = value.key or _in_words(value, figure.unit)
    if figure.caveat or value.number == 0:
        return Comparison(Verdict.OPEN, figure.series, in_data, reason=figure.caveat or "the data has a zero for it")
    return Comparison(Verdict.CONTRADICTS, figure.series, in_data)


def _compare(typed: Typed, figure: _Figure, is_rough: bool) -> Comparison:
    value, series = figure.value, figure.series
    if lacking := _without_number(figure):
        return lacking
    if typed.doubt or not typed.readings:
        return Comparison(Verdict.OPEN, series, reason=typed.doubt or "it is no number")
    if value.number is None:
        if value.key in NOTHING and typed.readings[0].value and not figure.caveat:
            return Comparison(Verdict.CONTRADICTS, series, value.key)
        return Comparison(Verdict.OPEN, series, value.key, reason="the data has a notation key for it")
    fit, reading = fit_of(typed.readings, value.number, is_rough=is_rough, slack=figure.slack)
    if fit == Fit.SAME and (is_telling(reading) or not figure.caveat):
        return _link(typed, reading, figure)
    # One digit more than the report would print may be needed to show the difference.
    decimals = max(reading.decimals + (fit == Fit.NEAR), value.style.numbers.decimals_for(value.number))
    in_data = _in_words(value.decimals(decimals), figure.unit)
    if fit == Fit.DIFFERENT and not figure.caveat:
        return Comparison(Verdict.CONTRADICTS, series, in_data)
    return Comparison(Verdict.OPEN, series, in_data, reason=figure.caveat or _REASONS[fit])


def _link(typed: Typed, reading: Reading, figure: _Figure) -> Comparison:
    expression, value = figure.expression, figure.value
    printed = value.decimals(reading.decimals)
    if str(printed) != str(value):
        expression += f".decimals({max(reading.decimals, 0)})"
    if typed.has_sign and not typed.is_negative:
        expression += ".signed"
    return Comparison(Verdict.AGREES, figure.series, _in_words(printed, figure.unit), expression + figure.ending)


def _in_words(value: Value, unit: str) -> str:
    text = str(value).replace("<sup>", "^").replace("</sup>", "")
    if value.is_percent:
        return text
    return f"{text} × {unit}" if unit[:1].isdigit() else f"{text} {unit}".strip()
