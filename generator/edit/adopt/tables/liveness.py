"""Which cells of a table that stays typed may follow the data."""

import re

from generator.edit.adopt.series.comparing import Verdict
from generator.edit.adopt.tables.extent import digits_of
from generator.edit.adopt.tables.grid import Grid
from generator.edit.adopt.tables.judging import Judged, with_expression
from generator.edit.adopt.tables.labels import Aspect

_CALCULATED = re.compile(
    r"(?i)\b(?:(?:sub-?)?total|sum|all|change|trend|difference|increase|decrease|reduction|growth|share|ratio|index"
    r"|average|mean|rest|remainder|balance|of which|thereof|since|vs)s?\b|[%Σ∑Δ]|\d{4} ?[-–—/] ?\d\d"
)


def live_cells(judged: list[Judged], grid: Grid) -> tuple[list[Judged], str]:
    """And why there are none, if that is the reason: a total or a trend must stay true to the cells beside it."""
    figures = [one for one in judged if _is_a_figure(one) and one.verdict != Verdict.HIDDEN]
    agreeing = [with_expression(one) for one in figures if one.verdict == Verdict.AGREES and not one.is_near]
    live = [one for one in agreeing if one.expression and not one.is_zero_for_key]
    calculated = next((one for one in figures if _is_calculated(one, grid)), None)
    if calculated is None:
        return [one for one in live if digits_of(one.slot.text.typed)], ""
    if not live or len(live) == sum(not one.is_zero_for_key for one in figures):
        return live, ""
    name = grid.name_of(calculated.slot.row, calculated.slot.column)
    return [], f"No cell is live, since '{name}' rests on other cells, and not all of them can follow the data."


def _is_a_figure(one: Judged) -> bool:
    return bool(re.search(r"\d", one.slot.text.words))


def _is_calculated(one: Judged, grid: Grid) -> bool:
    slot, label = one.slot, one.slot.label
    if label.period or label.wanted.is_total or label.aspect in (Aspect.ABSOLUTE, Aspect.RELATIVE):
        return True
    if one.line:
        return False
    beside = [grid.at(slot.row, column).words for column in grid.label_columns]
    return bool(_CALCULATED.search(" ".join([*beside, *grid.headings[slot.column], slot.text.words])))
