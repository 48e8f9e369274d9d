"""The activity that counts where a category has both imported rows and rows of its own.

An imported row gives way to own rows of its fuel group in their years, or loses their amount if the notes call them
a part of the category. What is left of it is a new series, because formulas and recalculations need the row as it was.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from generator.calc.activity_kinds import noun_kind
from generator.calc.whole_figures import Readings, rounding_of
from generator.model.cells import TOLERANCE, Cells, Floats, Mask, scale, zero_for_nan
from generator.model.notes import Notes
from generator.model.series import FUEL_GROUPS, OTHER_ACTIVITY, Kind, Panel, Series, SeriesId, SourceKey, fold
from generator.model.units import find_unit, size_ratio, unit_ratio

FUELS = FUEL_GROUPS[:-1]


def certain_ratio(unit: str, target: str) -> Fraction:
    """For units that are known to convert. A mismatch is a fault of the program, and must not pass as 1."""
    ratio = unit_ratio(unit, target) or size_ratio(unit, target)
    if ratio is None:
        raise ValueError(f"'{unit}' cannot be converted to '{target}'")
    return ratio


@dataclass(frozen=True, kw_only=True, eq=False)
class ActivityOverlap:
    """An imported row, and the own rows of its fuel group. Masks run over the years."""

    imported: Series
    own: list[Series]
    # The series that counts in its place: the row itself if it lost nothing, and None if it lost all.
    rest: Series | None
    # Own rows stand in its place, or were taken out of it.
    replaced: Mask
    reduced: Mask
    # In the imported unit, with the years in which the own rows are smaller.
    readings: Readings
    # Those in which more was to be taken out than it holds.
    outgrown: Mask


class ActivityInUse:
    def __init__(self, inputs: Panel, notes: Notes) -> None:
        self._inputs = inputs
        self.overlaps: list[ActivityOverlap] = []
        # Rows without a fuel group that cannot be told apart from rows with one, and the years in which both count.
        self.ungrouped: dict[SeriesId, Mask] = {}
        # An imported row that has a factor or emissions is a source like any other, and is not among these.
        self.only_imported: set[SeriesId] = set()
        self._rest_cells: dict[SeriesId, Cells] = {}
        # A series, another that holds its amount, and the years in which it does.
        self._stand_ins: list[tuple[SeriesId, SeriesId, Mask]] = []
        self._summed_with: dict[SeriesId, Series] = {}

        activities = inputs.of_kind(Kind.ACTIVITY)
        emitting: set[SourceKey] = set()
        if any(series.imported for series in activities):
            emitting = {series.id.source_key for series in inputs if series.id.kind in (Kind.FACTOR, Kind.REPORTED)}
        own: dict[str, list[Series]] = defaultdict(list)
        imported: dict[str, list[Series]] = defaultdict(list)
        for series in activities:
            if not series.imported:
                own[series.id.category].append(series)
            elif series.id.source_key not in emitting:
                imported[series.id.category].append(series)
                self.only_imported.add(series.id)
        for category, rows in imported.items():
            if category in own:
                self._settle(rows, own[category], rest_stays=notes.rest_stays(category))

        in_its_place = {overlap.imported.id: overlap.rest for overlap in self.overlaps}
        self.series: list[Series] = []
        for series in activities:
            if counted := in_its_place.get(series.id, series):
                self.series.append(counted)
        # The imported rows of categories that have activity of their own.
        self.beside_own = {series.id for series in self.series if self._is_beside(series, own)}
        rests = [series for series in self.series if series.id in self._rest_cells]
        cells = [Cells.missing(0, len(inputs.years)), *(self._rest_cells[series.id] for series in rests)]
        self.rests = Panel(rests, inputs.years, Cells.stack(cells))

    def _is_beside(self, series: Series, own: dict[str, list[Series]]) -> bool:
        return series.id.category in own and (series.id in self.only_imported or series.id in self._rest_cells)

    def cells_of(self, series: Series) -> Cells:
        if series.id in self._rest_cells:
            return self._rest_cells[series.id]
        return self._inputs.row(series.id)

    def addable_kind(self, series: Series) -> str:
        """The same for all rows of a category that may be added up: as a rule, what their unit measures."""
        series = self._summed_with.get(series.id, series)
        unit = find_unit(series.unit)
        if unit is None or (series.imported and series.fuel_group == OTHER_ACTIVITY):
            # The name alone might be that of a measure, such as 'energy'.
            return f"only {series.id.source}"
        kind = unit.measures
        if unit.nouns:
            of_category = self._inputs.of_category(series.id.category)
            beside = [other.unit for other in of_category if other.id.kind == Kind.ACTIVITY]
            kind = f"{kind} {noun_kind(series.unit, beside)}".strip()
        if series.id in self.ungrouped:
            return f"{kind} of no fuel group"
        return kind

    def held_by_others(self, members: Sequence[SeriesId]) -> Mask:
        """A row for each member of a sum, with the years in which it has no number because another holds it."""
        held = np.zeros((len(members), len(self._inputs.years)), np.bool_)
        for series_id, holder, years in self._stand_ins:
            if series_id in members and holder in members:
                held[members.index(series_id)] |= years
        return held

    def _settle(self, imported: list[Series], own: list[Series], *, rest_stays: bool) -> None:
        # What has not yet been taken out of an imported row, so that two of them never lose the same amount.
        to_take = {series.id: zero_for_nan(self.cells_of(series).value) for series in own}
        remaining = []
        for row in imported:
            matching = [series for series in own if is_of_the_same_group(series, row)]
            rest: Series | None = row
            if matching:
                overlap = self._overlap(row, matching, to_take if rest_stays else None)
                self.overlaps.append(overlap)
                self._note_stand_ins(overlap)
                rest = overlap.rest
            if rest:
                remaining.append(rest)
        for row in remaining:
            self._note_ungrouped(row, own)
            if not rest_stays:
                self._excuse_if_empty(row, own)
        if rest_stays:
            self._find_outgrown(imported, to_take)

    def _overlap(self, imported: Series, own: list[Series], to_take: dict[SeriesId, Floats] | None) -> ActivityOverlap:
        """Without `to_take`, the own rows are the whole."""
        cells = self.cells_of(imported).copy()
        replaced, reduced = np.zeros((2, len(cells.value)), np.bool_)
        if to_take is None:
            replaced = np.any(self._inputs.rows([series.id for series in own]).is_given, axis=0)
        else:
            for series in _convertible(own, imported):
                reduced |= self._take_out(cells, series, certain_ratio(series.unit, imported.unit), to_take)
        has_lost = (replaced & cells.is_given) | reduced
        cells[replaced] = Cells.missing(1)
        rest: Series | None = imported
        if not cells.is_given.any():
            rest = None
        elif has_lost.any():
            # No typed name folds to one with capitals.
            rest_id = imported.id._replace(source=f"{imported.id.source} REST")
            rest = imported._replace(id=rest_id, note="", formula="", constant=False, spread=None)
            self._rest_cells[rest_id] = cells
        return ActivityOverlap(
            imported=imported,
            own=own,
            rest=rest,
            replaced=replaced,
            reduced=reduced,
            readings=self._readings(imported, own),
            outgrown=np.zeros(len(reduced), np.bool_),
        )

    def _take_out(self, rest: Cells, own: Series, ratio: Fraction, to_take: dict[SeriesId, Floats]) -> Mask:
        cells = self.cells_of(own)
        both = rest.is_number & cells.is_number
        taken = np.where(both, np.minimum(rest.value, scale(to_take[own.id], ratio)), 0.0)
        left = rest.value - taken
        rest.value[:] = np.where(both & (np.abs(left) <= TOLERANCE * np.abs(taken)), 0.0, left)
        rest.marks[both] |= cells.marks[both]
        to_take[own.id] = to_take[own.id] - scale(taken, 1 / ratio)
        return both

    def _find_outgrown(self, imported: list[Series], to_take: dict[SeriesId, Floats]) -> None:
        for overlap in self.overlaps:
            if overlap.imported not in imported:
                continue
            excess = np.zeros(len(self._inputs.years))
            for series in _convertible(overlap.own, overlap.imported):
                excess += scale(to_take[series.id], certain_ratio(series.unit, overlap.imported.unit))
            overlap.outgrown[:] = overlap.reduced & (excess > rounding_of(self.cells_of(overlap.imported).value))

    def _readings(self, imported: Series, own: list[Series]) -> Readings:
        whole = self.cells_of(imported)
        total = Cells.missing(len(whole.value))
        for series in _convertible(own, imported):
            cells = self.cells_of(series).scaled(certain_ratio(series.unit, imported.unit))
            numeric = total.is_number | cells.is_number
            total.value[numeric] = (zero_for_nan(total.value) + zero_for_nan(cells.value))[numeric]
            total.key[:] = np.where(numeric, 0, np.where(total.key, total.key, cells.key))
        is_smaller = total.is_given & (whole.value - zero_for_nan(total.value) > rounding_of(whole.value))
        # A row under the imported name corrects that row, and leaves no doubt.
        for series in own:
            if _is_namesake(series, imported):
                is_smaller &= ~self.cells_of(series).is_given
        return Readings(as_whole=total, as_part=whole, years=is_smaller)

    def _note_stand_ins(self, overlap: ActivityOverlap) -> None:
        rest = overlap.rest
        if rest is None:
            return
        for series in _convertible(overlap.own, rest):
            self._summed_with.setdefault(rest.id, series)
            cells = self.cells_of(series)
            self._stand_ins.append((series.id, rest.id, self.cells_of(rest).is_given & ~cells.is_number))
            self._stand_ins.append((rest.id, series.id, overlap.replaced & cells.is_given))

    def _excuse_if_empty(self, imported: Series, own: list[Series]) -> None:
        """A column that never had an amount is not lacking in the years that only own rows have."""
        cells = self.cells_of(imported)
        if not zero_for_nan(cells.value).any():
            for series in own:
                self._stand_ins.append((imported.id, series.id, ~cells.is_given & self.cells_of(series).is_given))

    def _note_ungrouped(self, imported: Series, own: list[Series]) -> None:
        if imported.fuel_group == OTHER_ACTIVITY:
            return
        has_amount = zero_for_nan(self.cells_of(imported).value) != 0
        for series in _convertible(own, imported):
            both = has_amount & self.cells_of(series).is_number
            if not both.any() or is_of_the_same_group(series, imported):
                continue
            for one in (series, imported):
                if one.fuel_group not in FUELS:
                    self.ungrouped[one.id] = both | self.ungrouped.get(one.id, False)


def _convertible(own: list[Series], imported: Series) -> list[Series]:
    return [series for series in own if unit_ratio(series.unit, imported.unit)]


def _is_namesake(own: Series, imported: Series) -> bool:
    return own.id.source == fold(imported.label)


def is_of_the_same_group(own: Series, imported: Series) -> bool:
    """Annex I has one cell for all other activity, whatever its unit. A fuel in tonnes cannot replace one in TJ."""
    may_be_a_fuel = own.fuel_group in FUELS or (not own.fuel_group and unit_ratio(own.unit, "TJ"))
    if not may_be_a_fuel and imported.fuel_group not in FUELS:
        return True
    if unit_ratio(own.unit, imported.unit) is None:
        return False
    neither_is_a_fuel = own.fuel_group not in FUELS and imported.fuel_group not in FUELS
    return neither_is_a_fuel or own.fuel_group == imported.fuel_group or _is_namesake(own, imported)
