"""Inputs made ready for use: gaps filled by their rules, and formulas evaluated in order."""

from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

import numpy as np

from generator.calc.anchors import AMOUNTS, anchor_years
from generator.calc.arithmetic import Arithmetic
from generator.calc.binding import Binder, formula_row
from generator.calc.cell_operations import cells_of_formula
from generator.calc.evaluation import Derivation
from generator.calc.gaps import InventoryYears, fill_gaps
from generator.calc.pah import adds_its_parts, with_pah_sums
from generator.model import limits
from generator.model.cells import Cells, Mask
from generator.model.errors import Problems, refusal
from generator.model.series import Panel, Series, SeriesId
from generator.model.submission import Submission

Graph = dict[SeriesId, list[SeriesId]]


def resolve_inputs(submission: Submission, problems: Problems) -> tuple[Panel, dict[SeriesId, Derivation]]:
    given = with_pah_sums(submission)
    panel = given.with_cells(given.cells.copy())
    binder = Binder(given, submission.nomenclature, submission.notes)
    inventory_years = InventoryYears(submission)
    derivations = {}
    anchors = anchor_years(submission)
    has_anchors = anchors.any()
    for row, series in enumerate(given):
        if series.formula or (series.fill and series.fill.proxy):
            with problems.at(formula_row(series).place):
                derivations[series.id] = _derivation(series, given.cells[row], binder, inventory_years)
        elif series.fill:
            panel.cells[row] = fill_gaps(given.cells[row], given.years, series.fill)
        if has_anchors and series.id.kind in AMOUNTS:
            panel.cells[row][anchors] = Cells.missing(1)
    arithmetic = Arithmetic(submission.settings.conventions)

    def row_of(series_id: SeriesId) -> Cells:
        if series_id in panel:
            return panel.row(series_id)
        return binder.emitters.cells(series_id, panel.row, submission)

    for series_id in _evaluation_order(derivations, binder, given, problems):
        with problems.at(formula_row(given[series_id]).place):
            derivation = derivations[series_id]
            cells = cells_of_formula(derivation, given, row_of, arithmetic)
            if series_id.kind in AMOUNTS:
                cells[anchors] = Cells.missing(1)
            calculated: Mask = cells.is_given & ~given.row(series_id).is_given
            cells.marks[calculated & cells.is_number] |= np.uint8(given[series_id].marks)
            if derivation.fills is not None:
                derivations[series_id] = replace(derivation, fills=tuple(calculated.tolist()))
            panel.cells[panel.position[series_id]] = cells
    return panel, derivations


def _derivation(series: Series, typed: Cells, binder: Binder, inventory_years: InventoryYears) -> Derivation:
    if series.formula and series.fill:
        raise refusal(
            "a formula cannot have a rule for filling gaps",
            "Put the rule on the formula's inputs, or remove the formula. Beside typed years, it fills the gaps.",
        )
    if not series.formula and not typed.is_given.any():
        raise refusal(
            "the row follows a proxy, but has no typed year that gives its size",
            "Type at least one year, or write a formula in place of the rule.",
        )
    derivation = binder.bind(series)
    if series.formula and adds_its_parts(series.id, derivation):
        derivation = replace(derivation, is_total=True)
    if typed.is_given.any():
        derivation = replace(derivation, fills=tuple(inventory_years.gaps_of(series).tolist()))
    return derivation


def _evaluation_order(
    derivations: dict[SeriesId, Derivation], binder: Binder, panel: Panel, problems: Problems
) -> list[SeriesId]:
    """Each formula after those that it uses. Formulas in a cycle are reported and left out."""
    graph: Graph = {}
    for series_id, derivation in derivations.items():
        graph[series_id] = []
        for used in derivation.inputs:
            graph[series_id] += binder.emitters.typed_behind(used)
    while True:
        try:
            order = [series_id for series_id in TopologicalSorter(graph).static_order() if series_id in graph]
        except CycleError as error:
            cycle = error.args[1][::-1]
            _report_cycle(cycle, derivations, panel, problems)
            for series_id in cycle:
                graph.pop(series_id, None)
        else:
            _check_depth(order, graph, panel, problems)
            return order


def _report_cycle(
    cycle: list[SeriesId], derivations: dict[SeriesId, Derivation], panel: Panel, problems: Problems
) -> None:
    names = []
    for series_id in cycle[:20]:
        words = (series_id.name or series_id.kind, panel[series_id].label, series_id.pollutant)
        names.append(" ".join(filter(None, words)))
    cause = f"formulas refer to each other in a cycle: {' -> '.join(names)}"
    remedy = "Give one of these rows figures of its own."
    if any(used not in panel for series_id in cycle for used in derivations[series_id].inputs):
        remedy = f"An emission rests on its activity and its factor, and a sum on all its sources. {remedy}"
    problems.add(cause, remedy, formula_row(panel[cycle[0]]).place)


def _check_depth(order: list[SeriesId], graph: Graph, panel: Panel, problems: Problems) -> None:
    depth: dict[SeriesId, int] = {}
    for series_id in order:
        depth[series_id] = 1 + max((depth.get(other, 0) for other in graph[series_id]), default=0)
        if depth[series_id] == limits.FORMULA_DEPTH + 1:
            cause = f"the formula rests on a chain of more than {limits.FORMULA_DEPTH} others"
            problems.add(cause, "Shorten the chain.", panel[series_id].place)


def check_limits(inputs: Panel, problems: Problems) -> None:
    for series in inputs:
        if series.spread and series.spread.is_limits:
            values = inputs.row(series.id).value
            if ((values < series.spread.lower) | (values > series.spread.upper)).any():
                remedy = f"Give the limits in the row's own unit ({series.unit}), around its value."
                problems.add("a value lies outside the range from 'low' to 'high'", remedy, series.place)
