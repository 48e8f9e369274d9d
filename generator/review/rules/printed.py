"""Figures as once printed, against the computed ones."""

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
from generator.review.rules.naming import label

_TABLES = {"activity": "activity", "factor": "factor", "source": "emission", "sum": "emission"}
_EXAMPLES = 3


def printed_figures(results: Results) -> Iterator[Finding]:
    for series_id, figures in groupby(results.submission.printed, lambda figure: figure.series):
        wrong = [(figure, computed) for figure in figures if (computed := _disagreement(results, figure))]
        if not wrong:
            continue
        known = results.panel.get(series_id)
        subject = ", ".join(
            filter(
                None,
                (label(results, series_id.category), known.label if known else series_id.source, series_id.pollutant),
            )
        )
        years = tuple(figure.year for figure, _ in wrong if figure.year)
        examples = "; ".join(
            f"{f'{f.year}: ' if f.year else ''}printed {f.text}, computed {c}" for f, c in wrong[:_EXAMPLES]
        )
        yield Finding(
            rule="printed-figure",
            severity="error",
            message=f"{subject}: the printed {_TABLES[series_id.kind]} differs from the computed one"
            f"{f' in {describe_years(years)}' if years else ''} ({examples}{'; ...' * (len(wrong) > _EXAMPLES)})",
            remedy="If the print was wrong, accept the finding and say so. Never adjust an input to match it.",
            place=wrong[0][0].place,
            category=series_id.category,
            pollutants=(series_id.pollutant,) if series_id.pollutant else (),
            years=years,
        )


def _disagreement(results: Results, figure: PrintedFigure) -> str | None:
    """The computed figure, if it does not agree."""
    series, cells = results.panel.get(figure.series), results.panel.row(figure.series)
    given = results.years_where(cells.is_given)
    year = figure.year or max(given, default=0)
    if series is None or year not in given:
        return "nothing"
    column = results.years.index(year)
    key, ratio = int(cells.key[column]), unit_ratio(series.unit, figure.unit)
    if key or figure.key:
        return None if key == figure.key else KEY_NAMES[key] or f"{cells.value[column]:.6g} {series.unit}"
    if ratio is None:
        return f"{cells.value[column]:.6g} {series.unit}, which does not fit {figure.unit}"
    computed = float(cells.value[column]) * float(ratio)
    allowed = (
        figure.rounding + _input_rounding(results, figure.series, column) * float(ratio) + TOLERANCE * abs(computed)
    )
    return (
        None
        if abs(computed - figure.value) <= allowed
        else f"{computed:.5g}"
        if abs(computed) < 1e5
        else f"{computed:.0f}"
    )


def _input_rounding(results: Results, series_id: SeriesId, column: int) -> float:
    """How far an emission can move within half a unit of the last digit of its typed activity."""
    if series_id in results.members:
        return sum(_input_rounding(results, member, column) for member in results.members[series_id])
    activity_id = series_id.activity
    if (
        series_id.kind != Kind.SOURCE
        or series_id.as_kind(Kind.FACTOR) not in results.panel
        or activity_id in results.derivations
    ):
        return 0.0
    activity, emission = (float(results.panel.row(i).value[column]) for i in (activity_id, series_id))
    return (
        abs(emission / activity) * 0.5 * 10.0 ** -written_decimals(activity)
        if activity and emission == emission
        else 0.0
    )
