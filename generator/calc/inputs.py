"""Inputs made ready for use: gaps filled by their rules, and formulas evaluated in order."""

from graphlib import CycleError, TopologicalSorter

import numpy as np

from generator.calc.arithmetic import Arithmetic
from generator.calc.binding import Binder, Derivation, Steps, Term
from generator.calc.gaps import fill_gaps
from generator.model import limits
from generator.model.cells import Cells, Mask
from generator.model.errors import Problems, refusal
from generator.model.series import Panel, Series, SeriesId
from generator.model.submission import Submission
from generator.model.years import describe_years


def resolve_inputs(submission: Submission, problems: Problems) -> tuple[Panel, dict[SeriesId, Derivation]]:
    given = submission.inputs
    panel = given.with_cells(given.cells.copy())
    binder = Binder(given, submission.nomenclature)
    derivations = {}
    for row, series in enumerate(given):
        if series.formula:
            with problems.at(series.place):
                if series.fill:
                    raise refusal("a formula cannot have a rule for filling gaps", "Put the rule on its inputs.")
                derivations[series.id] = binder.bind(series)
        elif series.fill:
            panel.cells[row] = fill_gaps(given.cells[row], given.years, series.fill)
    arithmetic = Arithmetic(submission.settings.conventions)
    for series_id in _evaluation_order(derivations, given, problems):
        with problems.at(given[series_id].place):
            derivation = derivations[series_id]
            with np.errstate(all="ignore"):
                cells = _evaluate(derivation.term, panel, arithmetic).scaled(derivation.ratio).copy()
            _refuse_years(np.abs(cells.value) > limits.LARGEST_NUMBER, panel, "gives an absurdly large number")
            cells.marks[cells.is_number] |= np.uint8(given[series_id].marks)
            panel.cells[panel.position[series_id]] = cells
    for series in panel:
        _check_limits(series, panel, problems)
    return panel, derivations


def _evaluation_order(derivations: dict[SeriesId, Derivation], panel: Panel, problems: Problems) -> list[SeriesId]:
    graph = {series_id: derivation.inputs for series_id, derivation in derivations.items()}
    while True:
        try:
            order = [series_id for series_id in TopologicalSorter(graph).static_order() if series_id in graph]
            break
        except CycleError as error:
            cycle = error.args[1][::-1]
            names = [" ".join(filter(None, (i.name or i.kind, panel[i].label, i.pollutant))) for i in cycle]
            cause = f"formulas refer to each other in a cycle: {' -> '.join(names[:20])}"
            problems.add(cause, "Give one of these rows figures of its own.", panel[cycle[0]].place)
            graph = {series_id: inputs for series_id, inputs in graph.items() if series_id not in cycle}
    depth: dict[SeriesId, int] = {}
    for series_id in order:
        depth[series_id] = 1 + max((depth.get(other, 0) for other in graph[series_id]), default=0)
        if depth[series_id] == limits.FORMULA_DEPTH + 1:
            cause = f"the formula rests on a chain of more than {limits.FORMULA_DEPTH} others"
            problems.add(cause, "Shorten the chain.", panel[series_id].place)
    return order


def _evaluate(term: Term, panel: Panel, arithmetic: Arithmetic) -> Cells:
    if isinstance(term, SeriesId):
        return panel.row(term)
    if not isinstance(term, Steps):
        return Cells.numbers(np.full(len(panel.years), term))
    result = _evaluate(term.first, panel, arithmetic)
    for sign, operand, ratio in term.rest:
        cells = _evaluate(operand, panel, arithmetic)
        if sign in "+-":
            result = arithmetic.add(result, cells.scaled(-ratio if sign == "-" else ratio))
        else:
            _refuse_years((sign == "/") & result.is_number & (cells.value == 0), panel, "divides by zero")
            result = arithmetic.multiply(result, cells, divide=sign == "/")
        _refuse_years(np.isinf(result.value), panel, "gives an absurdly large number")
    return result


def _refuse_years(faulty: Mask, panel: Panel, what: str) -> None:
    if faulty.any():
        raise refusal(
            f"the formula {what} in {describe_years(np.array(panel.years)[faulty].tolist())}",
            "Correct its inputs. Where something does not occur, write NO in place of 0.",
        )


def _check_limits(series: Series, panel: Panel, problems: Problems) -> None:
    if series.spread and series.spread.is_limits:
        values = panel.row(series.id).value
        if ((values < series.spread.lower) | (values > series.spread.upper)).any():
            remedy = f"Give the limits in the row's own unit ({series.unit}), around its value."
            problems.add("a value lies outside the range from 'low' to 'high'", remedy, series.place)
