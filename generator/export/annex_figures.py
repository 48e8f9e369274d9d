"""The figures that go into the cells of Annex I: sub-categories rolled up, confidential ones as C."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from generator.calc.arithmetic import Arithmetic
from generator.calc.results import Results, activities_in_use
from generator.model.categories import STATED_TOTAL, TOTAL, Role
from generator.model.cells import Cells, Floats, Mask, differs, zero_for_nan
from generator.model.keys import Key
from generator.model.series import FUEL_GROUPS, UNSTATED_UNIT, Kind, Series, sum_id
from generator.model.units import unit_ratio

OTHER_ACTIVITY = FUEL_GROUPS[-1]
_ADJUSTMENTS_OF = {"COMPLIANCE_CLRTAP": "ADJUSTMENTS", "COMPLIANCE_NECD": "ADJUSTMENTS_NECD"}


@dataclass
class AnnexFigures:
    # By row and pollutant, in reporting units; and by row and activity column, fuels in TJ.
    emissions: dict[tuple[str, str], Cells] = field(default_factory=dict)
    activity: dict[tuple[str, str], Cells] = field(default_factory=dict)
    # For each year, what the column of other activity holds.
    unit_texts: dict[str, list[str]] = field(default_factory=dict)
    messages: list[str] = field(default_factory=list)


def annex_figures(results: Results) -> AnnexFigures:
    figures = AnnexFigures()
    for series in results.of_kind(Kind.SUM):
        figures.emissions[series.id.category, series.id.pollutant] = results.panel.row(series.id)
    for pollutant in results.pollutants:
        figures.emissions[STATED_TOTAL, pollutant] = _keeping(
            results.sum(STATED_TOTAL, pollutant), results.sum(TOTAL, pollutant)
        )
    for row in _ADJUSTMENTS_OF:
        _compliance(results, row, figures)
    _activity(results, figures)
    return figures


def _agree(first: Floats, second: Floats) -> Mask:
    agree: Mask = ~np.isnan(first + second) & ~differs(first, second)
    return agree


def _keeping(stated: Cells, computed: Cells) -> Cells:
    """The computed figures, with the stated digits where the two agree, so that an unchanged total does not differ."""
    kept = computed.copy()
    agrees = _agree(stated.value, computed.value)
    kept[agrees] = stated[agrees]
    return kept


def _compliance(results: Results, row: str, figures: AnnexFigures) -> None:
    """Recomputed by whichever rule of the template's notes reproduces most of the imported figures."""
    stated = {code: cells for code in results.pollutants if (cells := results.sum(row, code)).is_number.any()}
    rules = {
        (on_fuel_used, less_farming): {
            p: _compliance_total(results, row, p, on_fuel_used, less_farming) for p in stated
        }
        for on_fuel_used in (False, True)
        for less_farming in ((False, True) if row == "COMPLIANCE_NECD" else (False,))
    }
    votes = Counter(
        {rule: sum(_agree(stated[p].value, values[p]).sum() for p in stated) for rule, values in rules.items()}
    )
    for pollutant, cells in stated.items():
        computed = Cells.numbers(rules[votes.most_common(1)[0][0]][pollutant])
        computed.key[~computed.is_number] = Key.C if results.hidden else 0
        # A country may apply another rule in single years. Keys and blanks say that it does not report this total.
        holds = ~cells.is_number | np.any([_agree(cells.value, values[pollutant]) for values in rules.values()], axis=0)
        computed[holds] = cells[holds]
        figures.emissions[row, pollutant] = computed
    if changed := [p for p, cells in stated.items() if differs(cells.value, figures.emissions[row, p].value).any()]:
        figures.messages.append(
            f"{results.nomenclature[row].label} was recomputed for {', '.join(changed)}; please check it."
        )


def _compliance_total(results: Results, row: str, pollutant: str, on_fuel_used: bool, less_farming: bool) -> Floats:
    def amount(code: str) -> Floats:
        is_hidden = sum_id(code, pollutant) in results.hidden
        return np.full(len(results.years), np.nan) if is_hidden else zero_for_nan(results.sum(code, pollutant).value)

    total = results.sum(TOTAL, pollutant).value + amount(_ADJUSTMENTS_OF[row])
    if on_fuel_used:
        used = [category.code for category in results.nomenclature if category.role == Role.FUEL_USED]
        has_figures = np.any([results.sum(code, pollutant).is_number for code in used], axis=0)
        total = np.where(has_figures, total - amount("1A3b") + sum(map(amount, used)), total)
    if less_farming and pollutant in ("NOx", "NMVOC"):
        total = total - amount("3B") - amount("3D")
    return total


def _activity(results: Results, figures: AnnexFigures) -> None:
    arithmetic, nomenclature = Arithmetic(results.submission.settings.conventions), results.nomenclature
    columns: dict[tuple[str, str], list[Series]] = {}
    in_use = activities_in_use(results.submission.inputs)
    imported_rows = {series.id.category for series in in_use if series.imported}
    for series in in_use:
        category = nomenclature[series.id.category]
        # Imported activity of the whole row already holds that of a sub-category.
        if not (category.is_national and category.nfr_row in imported_rows):
            is_fuel = series.fuel_group in FUEL_GROUPS[:-1] and unit_ratio(series.unit, "TJ")
            columns.setdefault((category.nfr_row, series.fuel_group if is_fuel else OTHER_ACTIVITY), []).append(series)

    def summed(rows: list[Cells], hidden: list[bool]) -> Cells:
        total = arithmetic.sums(Cells.stack(rows), [range(len(rows))])[0]
        secret = np.any([row.key == Key.C for row, is_hidden in zip(rows, hidden, strict=True) if is_hidden], axis=0)
        total.value[secret], total.key[secret] = np.nan, Key.C
        return total

    has_hidden = set()
    for (row, column), members in columns.items():
        cells = [results.panel.row(member.id) for member in members]
        unit = members[0].unit if column == OTHER_ACTIVITY else "TJ"
        ratios = [unit_ratio(member.unit, unit) for member in members]
        if column == OTHER_ACTIVITY and np.sum([one.is_given for one in cells], axis=0).max() <= 1:
            # One series at a time, each in its own unit.
            ratios = [Fraction(1)] * len(members)
            current = np.argmax([one.is_given for one in cells], axis=0).tolist()
            figures.unit_texts[row] = [_unit_text(members[index]) for index in current]
        elif None in ratios:
            figures.messages.append(
                f"The activity of {nomenclature[row].label} has several kinds of unit, so its cell is left empty."
            )
            continue
        elif column == OTHER_ACTIVITY:
            figures.unit_texts[row] = [f"Sum of {len(members)} sources [{unit}]"] * len(results.years)
        hidden = [member.id in results.hidden for member in members]
        has_hidden |= {(row, column)} if any(hidden) else set()
        figures.activity[row, column] = summed(
            [one.scaled(r or Fraction(1)) for one, r in zip(cells, ratios, strict=True)], hidden
        )

    for column in FUEL_GROUPS[:-1]:
        rows = [row for row in nomenclature.total_rows() if (row, column) in figures.activity]
        total = (
            summed([figures.activity[row, column] for row in rows], [(row, column) in has_hidden for row in rows])
            if rows
            else None
        )
        stated = figures.activity.get((STATED_TOTAL, column))
        if total and (stated or not imported_rows):
            figures.activity[STATED_TOTAL, column] = _keeping(stated or total, total)
            if stated:
                figures.activity[STATED_TOTAL, column][~stated.is_number] = stated[~stated.is_number]
        for row in _ADJUSTMENTS_OF if has_hidden else ():
            # The fuel of a compliance total would give the hidden part of it away.
            if cells_of_row := figures.activity.get((row, column)):
                cells_of_row.key[cells_of_row.is_number], cells_of_row.value[:] = Key.C, np.nan


def _unit_text(series: Series) -> str:
    if series.imported and (series.note or series.unit == UNSTATED_UNIT):
        return series.note
    return f"{series.label} [{series.unit}]"
