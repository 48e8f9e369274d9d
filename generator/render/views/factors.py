"""A chapter's emission factors, arranged for its tables, and the factors that reported emissions imply."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from generator.model.cells import Cells, zero_for_nan
from generator.model.keys import Key
from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.series import UNSTATED_UNIT, Kind
from generator.model.units import unit_ratio
from generator.render.text import Text
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value

if TYPE_CHECKING:
    from generator.render.views.chapter import Chapter

_MASSES = ("t", "kg", "g", "mg", "µg", "ng")


@dataclass(frozen=True)
class ConstantFactors:
    """Sources in rows, and the pollutants of one group in columns."""

    group: str
    pollutants: list[str]
    units: list[Text]
    rows: list[tuple[Text, list[Value]]]
    references: list[str]


class Factors:
    def __init__(self, context: Context, chapter: "Chapter") -> None:
        self._context, self._chapter = context, chapter
        names = {source._source: source.name for source in chapter.sources}
        self._all: dict[str, list[tuple[Text, TimeSeries]]] = {}
        for factor in chapter._series(Kind.FACTOR):
            if factor.id.source in names and factor.id.pollutant in chapter.table_pollutants:
                self._all.setdefault(factor.id.pollutant, []).append(
                    (names[factor.id.source], context.series(factor.id))
                )
        # A pollutant stands in one table, with all its sources.
        self._constant = [
            code
            for code in in_order(self._all)
            if all(series.is_constant for _, series in self._all[code])
            and len({s.unit for _, s in self._all[code]}) == 1
        ]

    @cached_property
    def annual(self) -> list[tuple[Text, list[tuple[str, TimeSeries]]]]:
        """For each source, its factors for the pollutants whose factors change over the years."""
        by_source: dict[Text, list[tuple[str, TimeSeries]]] = {source.name: [] for source in self._chapter.sources}
        for code in in_order(self._all.keys() - set(self._constant)):
            for name, series in self._all[code]:
                by_source[name].append((code, series))
        return [(name, rows) for name, rows in by_source.items() if rows]

    @cached_property
    def constant(self) -> list[ConstantFactors]:
        tables = []
        for group in dict.fromkeys(POLLUTANTS[code].group for code in self._constant):
            codes = [code for code in self._constant if POLLUTANTS[code].group == group]
            cells = {(name, code): series for code in codes for name, series in self._all[code]}
            rows = [
                (
                    source.name,
                    [
                        cells[source.name, c].latest if (source.name, c) in cells else self._context.value(None)
                        for c in codes
                    ],
                )
                for source in self._chapter.sources
                if any((source.name, code) in cells for code in codes)
            ]
            references = list(dict.fromkeys(key for series in cells.values() for key in series.references))
            tables.append(
                ConstantFactors(group, codes, [self._all[code][0][1].unit for code in codes], rows, references)
            )
        return tables

    @cached_property
    def basis(self) -> TimeSeries | None:
        """The activity behind implied factors: the fuel if there is any, otherwise the only activity."""
        chapter = self._chapter
        groups = [
            (rows, total)
            for rows, total in chapter.activity_groups
            if total.has_numbers and total.unit != UNSTATED_UNIT
        ]
        fuels = [group for group in groups if group[1]._id and group[1]._id.source == "energy"]
        if not chapter.has_whole_figures or chapter.subcategories or len(fuels or groups) != 1:
            return None
        _, total = (fuels or groups)[0]
        results = self._context.edition.results
        assert total._id
        members = Cells.stack([results.panel.row(member) for member in results.members[total._id]])
        # With a confidential or unknown fuel, the sum is too small to divide by.
        unusable = np.isin(members.key, (Key.C, Key.NE)).any(axis=0) | ~(total._cells.value > 0)
        cells = total._cells.copy()
        cells[unusable] = Cells.missing(1)
        return total._like(cells, total.unit) if cells.is_number.any() else None

    @cached_property
    def implied(self) -> dict[str, TimeSeries]:
        basis = self.basis
        if basis is None:
            return {}
        per = next(
            (unit for unit in ("t", "TJ", "head", "km", "h") if unit_ratio(str(basis.unit), unit)), str(basis.unit)
        )
        activity = basis.to(per)._cells
        found = {}
        for code in self._chapter.pollutants:
            emission = self._chapter.emission(code)
            value = emission._cells.value / activity.value
            sizes = np.abs(value[zero_for_nan(value) != 0])
            if code not in self._all and sizes.size:
                ratios = {mass: float(unit_ratio(str(emission.unit), mass) or 1) for mass in _MASSES}
                mass = next((mass for mass in _MASSES if np.median(sizes) * ratios[mass] >= 1), _MASSES[-1])
                cells = Cells(value * ratios[mass], emission._cells.key, emission._cells.marks | activity.marks)
                found[code] = self._context.derived(cells, f"{mass}{' I-TEQ' * (code == 'PCDD/F')}/{per}", code)
        return found
