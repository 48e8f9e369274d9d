"""Figures as once printed, against the computed ones."""

import math
from collections.abc import Iterator
from itertools import groupby

from generator.calc.results import Results
from generator.model.cells import TOLERANCE
from generator.model.findings import Finding
from generator.model.keys import KEY_NAMES
from generator.model.series import Kind, SeriesId
from generator.model.submission import PrintedFigure
from generator.model.units import unit_ratio
from generator.model.years import describe_years
from generator.render.numbers import written_decimals
from generator.review.rules.naming import label, listed
from generator.review.rules.shares import shares_of_total

_TABLES = {
    Kind.ACTIVITY: "activity",
    Kind.ACTIVITY_SUM: "activity",
    Kind.FACTOR: "factor",
    Kind.SOURCE: "emission",
    Kind.SUM: "emission",
}
_EXAMPLES = 3

# A printed figure, and the computed one in words.
_Mismatch = tuple[PrintedFigure, str]


def printed_figures(results: Results) -> Iterator[Finding]:
    for series_id, figures in groupby(results.submission.printed, lambda figure: figure.series):
        wrong = []
        for figure in figures:
            if computed := disagreement(results, figure):
                wrong.append((figure, computed))
        if wrong:
            yield _finding(results, series_id, wrong)


def _finding(results: Results, series_id: SeriesId, wrong: list[_Mismatch]) -> Finding:
    source = series_id.source
    if known := results.panel.get(series_id):
        source = known.label
    subject = listed(label(results, series_id.category), source, series_id.pollutant)
    message = f"{subject}: the printed {_TABLES[series_id.kind]} differs from the computed one"
    years = tuple(figure.year for figure, _ in wrong if figure.year)
    if years:
        message += f" in {describe_years(years)}"
    first, _ = wrong[0]
    return Finding(
        rule="printed-figure",
        severity="error",
        message=f"{message} ({_examples(wrong)})",
        remedy="If the print was wrong, accept the finding and say so. Never adjust an input to match it.",
        place=first.place,
        category=series_id.category,
        pollutants=(series_id.pollutant,) if series_id.pollutant else (),
        years=years,
        effect=_effect(results, series_id, [figure for figure, _ in wrong]),
    )


def _effect(results: Results, series_id: SeriesId, figures: list[PrintedFigure]) -> float | None:
    """What the total would gain or lose if the print were right. Unknown unless both are numbers."""
    series, cells = results.panel.get(series_id), results.panel.row(series_id)
    if series is None or not series_id.pollutant:
        return None
    emission = series_id.as_kind(Kind.SOURCE) if series_id.kind == Kind.FACTOR else series_id
    shares = shares_of_total(results, series_id.pollutant, results.panel.row(emission).value)
    numbered = results.years_where(cells.is_number & (cells.value != 0))
    effects = []
    for figure in figures:
        year, ratio = figure.year or max(numbered, default=0), unit_ratio(series.unit, figure.unit)
        if figure.key or ratio is None or year not in numbered:
            return None
        column = results.years.index(year)
        effects.append(float(abs(figure.value / (cells.value[column] * float(ratio)) - 1) * shares[column]))
    return max(effects)


def _examples(wrong: list[_Mismatch]) -> str:
    examples = []
    for figure, computed in wrong[:_EXAMPLES]:
        example = f"printed {figure.text}, computed {computed}"
        if figure.year:
            example = f"{figure.year}: {example}"
        examples.append(example)
    if len(wrong) > _EXAMPLES:
        examples.append("...")
    return "; ".join(examples)


def disagreement(results: Results, figure: PrintedFigure, *, activity_is_rounded: bool = True) -> str | None:
    """The computed figure, if it does not agree. A figure printed without a year stands for the latest."""
    series = results.panel.get(figure.series)
    cells = results.panel.row(figure.series)
    given = results.years_where(cells.is_given)
    year = figure.year or max(given, default=0)
    if series is None or year not in given:
        return "nothing"
    column = results.years.index(year)
    key = int(cells.key[column])
    in_own_unit = f"{cells.value[column]:.6g} {series.unit}"
    if key != figure.key:
        return KEY_NAMES[key] or in_own_unit
    if key:
        return None
    ratio = unit_ratio(series.unit, figure.unit)
    if ratio is None:
        return f"{in_own_unit}, which does not fit {figure.unit}"
    computed = float(cells.value[column]) * float(ratio)
    allowed = figure.rounding + TOLERANCE * abs(computed)
    if activity_is_rounded:
        allowed += _input_rounding(results, figure.series, column) * float(ratio)
    if abs(computed - figure.value) <= allowed:
        return None
    if abs(computed) < 1e5:
        return f"{computed:.5g}"
    return f"{computed:.0f}"


def _input_rounding(results: Results, series_id: SeriesId, column: int) -> float:
    """How far an emission can move within half a unit of the last digit of its typed activity."""
    if series_id in results.members:
        return sum(_input_rounding(results, member, column) for member in results.members[series_id])
    is_product = series_id.kind == Kind.SOURCE and series_id.as_kind(Kind.FACTOR) in results.panel
    derivation = results.derivations.get(series_id.activity)
    if not is_product or (derivation and derivation.gives(column)):
        return 0.0
    activity = float(results.panel.row(series_id.activity).value[column])
    emission = float(results.panel.row(series_id).value[column])
    if activity == 0 or math.isnan(emission):
        return 0.0
    return abs(emission / activity) * 0.5 * 10.0 ** -written_decimals(activity)
