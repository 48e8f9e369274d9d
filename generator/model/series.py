"""Time series: what identifies one, what is known about it, and panels that hold many."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from generator.model.captions import Caption
from generator.model.cells import Cells
from generator.model.errors import Place

OTHER_ACTIVITY = "other activity"
# The activity columns of Annex I.
FUEL_GROUPS = ("liquid fuels", "solid fuels", "gaseous fuels", "biomass", "other fuels", OTHER_ACTIVITY)
UNSTATED_UNIT = "unit not stated"
# The category of a factor whose row says that it holds in all of them.
ALL_CATEGORIES = "*"


class Kind(StrEnum):
    """What a series holds. The first four are typed or imported, and the others are calculated."""

    ACTIVITY = "activity"
    FACTOR = "factor"
    PARAMETER = "parameter"
    REPORTED = "reported"
    # The emissions of one source, whether calculated or reported.
    SOURCE = "source"
    # The emissions of a category's own sources, without its sub-categories.
    CATEGORY = "category"
    PART = "part"
    # The emissions of a node of the tree, with all that is under it.
    SUM = "sum"
    # The sources of a category or part whose units can be added up.
    ACTIVITY_SUM = "activity-sum"


# A category's code and a source's folded name.
SourceKey = tuple[str, str]


class SeriesId(NamedTuple):
    """Sources and names are folded, so that their case and spacing do not matter."""

    kind: Kind
    category: str = ""
    source: str = ""
    pollutant: str = ""
    name: str = ""

    @property
    def source_key(self) -> SourceKey:
        return self.category, self.source

    @property
    def activity(self) -> "SeriesId":
        """The activity of the same source."""
        return SeriesId(Kind.ACTIVITY, self.category, self.source)

    def as_kind(self, kind: Kind) -> "SeriesId":
        return SeriesId(kind, self.category, self.source, self.pollutant, self.name)


def sum_id(node: str, pollutant: str) -> SeriesId:
    return SeriesId(Kind.SUM, node, "", pollutant)


def emission_id(category: str, pollutant: str, part: str = "") -> SeriesId:
    """The emissions of a category's own sources, or of one part of them."""
    if part:
        return SeriesId(Kind.PART, category, "", pollutant, part)
    return SeriesId(Kind.CATEGORY, category, "", pollutant)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """The form in which names are compared, whatever their case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).split()).casefold()


def slug(text: str) -> str:
    """The form of a name in files and anchors."""
    return re.sub(r"[\W_]+", "-", text.casefold()).strip("-")


@dataclass(frozen=True, slots=True)
class Spread:
    """A 95 % interval: percent below and above the value, or limits in the series' own unit."""

    lower: float
    upper: float
    is_limits: bool = False
    marks: int = 0


@dataclass(frozen=True, slots=True)
class FillRule:
    """How a series' gaps are filled. `until` is the last year to which a figure is held."""

    interpolate: bool = False
    hold: bool = False
    until: int | None = None
    # The series whose course the gaps follow, as a formula would name it.
    proxy: str = ""


class Series(NamedTuple):
    """All that is known about a series except its figures."""

    id: SeriesId
    unit: str
    label: str = ""
    place: Place | None = None
    # Only for a series that is spread over several rows.
    places: tuple[tuple[int, Place], ...] = ()
    constant: bool = False
    formula: str = ""
    fill: FillRule | None = None
    references: tuple[str, ...] = ()
    note: str = ""
    # The Mark bits of a formula's row; a typed cell carries its own.
    marks: int = 0
    confidential: bool = False
    spread: Spread | None = None
    correlated: bool | None = None
    part: str = ""
    fuel_group: str = ""
    imported: bool = False
    moved_from: str = ""
    # References in the team's own words, which have no key in references.toml.
    citations: tuple[str, ...] = ()
    # Which table of the guidebook a factor or a parameter is taken from.
    guidebook: str = ""
    # The code of the method that comes with such a table.
    method: str = ""
    # For a parameter that holds for all pollutants, and is the guidebook's figure for one: each pollutant that the
    # table has for the same case, with its figure if that differs.
    other_figures: tuple[tuple[str, str], ...] | None = None
    # Factors that are one figure, used for several sources, name it here. They have one error.
    shared: SeriesId | None = None
    # The folded cells from which a source's name was joined, such as its fuel and its technology. Empty for one cell.
    name_parts: frozenset[str] = frozenset()
    # Of the row that has the formula, where other rows of the series have typed years.
    formula_place: Place | None = None
    formula_unit: str = ""
    # For a series with a formula or a proxy: the years that its tables have a column for.
    columns: tuple[int, ...] = ()
    # Whether it holds the amounts of other rows again. None until the total rows are known.
    repeats_others: bool | None = None
    # The titles of its table, the nearest first, and then the lines of text in and below it.
    captions: tuple[Caption, ...] = ()
    # The folded source of the row under which its name is indented.
    indented_under: str = ""

    def place_of(self, year: int) -> Place | None:
        return dict(self.places).get(year, self.place)


_NOTHING_ELSE = Series(SeriesId(Kind.SOURCE), "")[4:]


def bare_series(series_id: SeriesId, unit: str, label: str = "", place: Place | None = None) -> Series:
    """The same as Series(...), in a third of the time: most series have no more than this, and there are many."""
    return tuple.__new__(Series, (series_id, unit, label, place) + _NOTHING_ELSE)  # noqa: RUF005


@dataclass(frozen=True, eq=False)
class Panel:
    """Series in rows and years in columns."""

    series: Sequence[Series]
    years: tuple[int, ...]
    cells: Cells

    @cached_property
    def position(self) -> dict[SeriesId, int]:
        return {series.id: row for row, series in enumerate(self.series)}

    @cached_property
    def _by_category(self) -> dict[str, list[Series]]:
        found: dict[str, list[Series]] = {}
        for series in self.series:
            found.setdefault(series.id.category, []).append(series)
        return found

    @cached_property
    def _by_kind(self) -> dict[Kind, list[Series]]:
        found: dict[Kind, list[Series]] = {kind: [] for kind in Kind}
        for series in self.series:
            found[series.id.kind].append(series)
        return found

    @cached_property
    def _by_kind_and_category(self) -> dict[tuple[Kind, str], list[Series]]:
        """Filled as it is asked."""
        return {}

    def __iter__(self) -> Iterator[Series]:
        return iter(self.series)

    def __len__(self) -> int:
        return len(self.series)

    def __contains__(self, series_id: SeriesId) -> bool:
        return series_id in self.position

    def __getitem__(self, series_id: SeriesId) -> Series:
        return self.series[self.position[series_id]]

    def get(self, series_id: SeriesId) -> Series | None:
        position = self.position.get(series_id)
        return None if position is None else self.series[position]

    def of_category(self, code: str) -> list[Series]:
        return self._by_category.get(code, [])

    def of_kind(self, kind: Kind) -> list[Series]:
        return self._by_kind[kind]

    def of_kind_in(self, kind: Kind, code: str) -> list[Series]:
        if (kind, code) not in self._by_kind_and_category:
            found = [series for series in self.of_category(code) if series.id.kind == kind]
            self._by_kind_and_category[kind, code] = found
        return list(self._by_kind_and_category[kind, code])

    def row(self, series_id: SeriesId) -> Cells:
        """A series' cells; all missing if there is no such series."""
        position = self.position.get(series_id)
        if position is None:
            return Cells.missing(len(self.years))
        return self.cells[position]

    def rows(self, ids: Sequence[SeriesId]) -> Cells:
        """The cells of several series; all missing in the row of one that does not exist."""
        found = [self.position.get(series_id, -1) for series_id in ids]
        positions = np.array(found, np.intp)
        cells = self.cells.take(positions)
        if -1 in found:
            cells[positions < 0] = Cells.missing(1)
        return cells

    def with_cells(self, cells: Cells) -> "Panel":
        # A copy keeps the indexes that were made, which depend on the series alone.
        panel = copy(self)
        object.__setattr__(panel, "cells", cells)
        return panel
