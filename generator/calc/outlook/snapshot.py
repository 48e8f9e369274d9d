"""One pollutant in one year, of the inventory or of a scenario, and whether two of them cover the same sources.

The rule is that of `calc.comparability`. It is applied to rows of Annex I, because projections may be made for nodes
or GNFR sectors where the inventory has categories, and the other way round.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import fsum, isnan

from generator.calc.figures import Figure
from generator.calc.projections.scenarios import Scenarios
from generator.calc.results import Results
from generator.model.categories import TOTAL, Nomenclature, Role
from generator.model.category_cover import Cover, covers_of
from generator.model.cells import differs
from generator.model.keys import KEY_NAMES
from generator.model.series import Kind, Panel, SeriesId, emission_id, sum_id

# What a typed total leaves beside its parts is rounding up to this share of it, and stands for no other category.
_ROUNDING_OF_A_TOTAL = 1e-3
# Sources over this share of the total count as included elsewhere only if others rise by that share of them.
_LARGE_SOURCE = 0.05
_LEAST_RISE = 0.25


@dataclass(frozen=True)
class Piece:
    """A term of the total, with its true figure. The pieces of a year never hold the same emissions."""

    code: str
    rows: Cover
    figure: Figure

    @property
    def size(self) -> float:
        return abs(self.figure.amount or 0.0)


@dataclass(frozen=True)
class Rest:
    """Rows that WAM lacks, and cannot take from WM because that has one figure for `whole`."""

    whole: str
    rows: Cover


@dataclass(frozen=True, kw_only=True, eq=False)
class Snapshot:
    pollutant: str
    year: int
    nomenclature: Nomenclature
    pieces: list[Piece]
    # With the true figures.
    panel: Panel
    # The codes whose numbers read C.
    hidden: frozenset[str]
    # Rows that may be unknown although a figure for their whole node or sector is compared with them.
    excused: Cover
    lost_rests: tuple[Rest, ...] = ()

    def sum(self, node: str) -> Figure:
        """As it may be printed. Missing where a number lies partly in the node and partly outside."""
        covers = covers_of(self.nomenclature)
        listed = figure_in(self.panel, sum_id(node, self.pollutant), self.year)
        is_hidden = node in self.hidden
        figure = listed
        if node != TOTAL and node in covers:
            if not self.can_isolate([node]):
                return Figure(self.year)
            inside = [piece for piece in self.within(covers[node]) if piece.size]
            number = fsum(piece.figure.number or 0.0 for piece in inside)
            if inside and (listed.number is None or differs(number, listed.number)):
                # The rules for hiding do not know this sum.
                is_hidden |= any(piece.code in self.hidden for piece in inside)
                figure = Figure(self.year, number)
        if is_hidden and figure.number is not None:
            return Figure(self.year, None, "C")
        return figure

    def true_sum(self, node: str) -> Figure:
        """To decide with, and never to print."""
        return figure_in(self.panel, sum_id(node, self.pollutant), self.year)

    def within(self, rows: Cover) -> list[Piece]:
        return [piece for piece in self.pieces if piece.rows <= rows]

    def can_isolate(self, nodes: Iterable[str]) -> bool:
        for node in nodes:
            rows = covers_of(self.nomenclature)[node]
            if any(piece.size and piece.rows & rows and piece.rows - rows for piece in self.pieces):
                return False
        return True

    @property
    def has_amounts(self) -> bool:
        return any(piece.size for piece in self.pieces)

    @cached_property
    def known(self) -> Cover:
        return rows_of(piece for piece in self.pieces if piece.figure.amount is not None)

    @cached_property
    def elsewhere(self) -> Cover:
        return rows_of(piece for piece in self.pieces if piece.figure.key == "IE")

    def lacks(self, other: "Snapshot", rows: Cover, *, holds_elsewhere: bool) -> "Lack":
        """What the other has in these rows and this one has not. Only a national total is sure to hold an IE."""
        known = self.known
        if holds_elsewhere and self._has_room_for_elsewhere(other):
            known = known | self.elsewhere
        theirs = [piece for piece in other.within(rows) if piece.size]
        lacking = []
        for piece in theirs:
            if piece.rows.isdisjoint(known) or not piece.rows - known <= self.excused:
                lacking.append(piece)
        lacking.sort(key=lambda piece: self.nomenclature.order[piece.code])
        return Lack(lacking, fsum(piece.size for piece in theirs))

    def _has_room_for_elsewhere(self, earlier: "Snapshot") -> bool:
        """A large source that turns IE must show as a rise in other rows, or its loss would pass for a reduction."""
        if self.year <= earlier.year:
            return True
        turned = fsum(piece.size for piece in earlier.within(self.elsewhere - self.known))
        if turned <= _LARGE_SOURCE * fsum(piece.size for piece in earlier.pieces):
            return True
        rises = 0.0
        for piece in self.pieces:
            before = fsum(other.size for other in earlier.within(piece.rows - self.elsewhere))
            rises += max(piece.size - before, 0.0)
        return rises >= _LEAST_RISE * turned


@dataclass(frozen=True)
class Lack:
    pieces: list[Piece]
    # Of the sum that they are part of.
    whole: float

    @property
    def size(self) -> float:
        return fsum(piece.size for piece in self.pieces)

    def exceeds(self, percent: float) -> bool:
        # The margin keeps a share of exactly the limit from counting.
        return self.size > percent / 100 * self.whole * (1 + 1e-9)


def rows_of(pieces: Iterable[Piece]) -> Cover:
    rows: set[str] = set()
    for piece in pieces:
        rows |= piece.rows
    return frozenset(rows)


def rows_under(nodes: Collection[str], nomenclature: Nomenclature) -> Cover:
    rows: set[str] = set()
    for node in nodes:
        rows |= covers_of(nomenclature)[node]
    return frozenset(rows)


def figure_in(panel: Panel, series_id: SeriesId, year: int) -> Figure:
    if series_id not in panel or year not in panel.years:
        return Figure(year)
    cell = panel.position[series_id], panel.years.index(year)
    number = panel.cells.value.item(cell)
    if isnan(number):
        return Figure(year, None, KEY_NAMES[panel.cells.key.item(cell)])
    return Figure(year, number, "", panel.cells.marks.item(cell))


def inventory_snapshot(results: Results, pollutant: str, year: int) -> Snapshot:
    """`results` may have hidden figures."""
    full, nomenclature = results.unhidden or results, results.nomenclature
    covers = covers_of(nomenclature)
    figures = {}
    for member in full.members.get(sum_id(TOTAL, pollutant), ()):
        figure = figure_in(full.panel, member, year)
        if not figure.is_missing:
            figures[member.category] = figure
    pieces = []
    for code, figure in figures.items():
        if code not in covers:
            pieces.append(Piece(TOTAL, covers[TOTAL], figure))
            continue
        # A figure for a whole row or sector stands for what has no number of its own in it.
        own = {row for row in covers[code] if row == code or figures.get(row, Figure()).number is None}
        if nomenclature[code].role == Role.ROW:
            own = {row for row in own if row == code or row not in figures}
        pieces.append(Piece(code, frozenset(own) or covers[code], figure))
    hidden = [one for one in results.hidden if one.pollutant == pollutant and one.kind in (Kind.SUM, Kind.CATEGORY)]
    excused = rows_of(pieces) | _subcategories(nomenclature)
    if pollutant in results.national:
        excused = covers[TOTAL]
    return Snapshot(
        pollutant=pollutant,
        year=year,
        nomenclature=nomenclature,
        pieces=pieces,
        panel=full.panel,
        hidden=frozenset(one.category for one in hidden),
        excused=excused,
    )


def projected_snapshot(
    scenarios: Scenarios, scenario: str, pollutant: str, year: int, nomenclature: Nomenclature
) -> Snapshot | None:
    """None where the scenario has no figure for the year."""
    sums = scenarios.full.get(scenario)
    if sums is None or (pollutant, year) not in sums.breakdowns:
        return None
    breakdown = sums.breakdowns[pollutant, year]
    pieces = []
    for code, rows in breakdown.pieces.items():
        piece = Piece(code, rows, figure_in(sums.panel, emission_id(code, pollutant), year))
        typed = figure_in(sums.typed, emission_id(code, pollutant), year)
        if code not in breakdown.parts or piece.size > _ROUNDING_OF_A_TOTAL * abs(typed.number or 0.0):
            pieces.append(piece)
    return Snapshot(
        pollutant=pollutant,
        year=year,
        nomenclature=nomenclature,
        pieces=pieces,
        panel=sums.panel,
        hidden=frozenset(code for code, of_code in scenarios.hidden if of_code == pollutant),
        excused=_subcategories(nomenclature),
    )


def with_idle_rows_excused(snapshot: Snapshot, others: Iterable[Snapshot]) -> Snapshot:
    """A row that has no emissions in one of the others leaves no hole in a sector."""
    excused = snapshot.excused
    for other in others:
        excused |= other.excused - rows_of(piece for piece in other.pieces if piece.size)
        excused |= rows_of(piece for piece in other.pieces if not piece.size)
    return replace(snapshot, excused=excused)


def _subcategories(nomenclature: Nomenclature) -> Cover:
    return frozenset(category.code for category in nomenclature if category.is_national)
