"""Which categories count in a compliance total, and that total from any figures by category."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from math import fsum

from generator.calc.commitments import Regime
from generator.calc.figures import Figure
from generator.calc.fuel_used import drops_traffic_in_year
from generator.model.categories import FUEL_USED_SUFFIX, Nomenclature, Role
from generator.model.compliance_settings import ROAD_TRANSPORT

# These say that a row adds nothing of its own. Any other key leaves its amount unknown.
ADDS_NOTHING = ("NO", "NA", "IE")


@dataclass(frozen=True, kw_only=True)
class Counted:
    """Both are None if no category has a number, if one is C, or if fuel used counts and a row of it is unknown."""

    # Also None if the adjustment is C.
    total: float | None
    without_adjustments: float | None
    lacks_fuel_used: bool = False
    # Whether a GNFR sector stood in for categories that do not count.
    is_approximate: bool = False


@dataclass(frozen=True, kw_only=True)
class Counting:
    """For one pollutant under one regime."""

    regime: Regime
    nomenclature: Nomenclature
    # Nodes of the NFR tree.
    excluded: tuple[str, ...]
    on_fuel_used: bool

    def counts(self, code: str) -> bool:
        """Whether the figure of a category, a GNFR sector or a row of fuel used is added."""
        category = self.nomenclature[code]
        if category.role == Role.FUEL_USED:
            return self.on_fuel_used
        if not category.in_total:
            return False
        left_out = self.excluded
        if self.on_fuel_used:
            left_out += (ROAD_TRANSPORT,)
        if category.is_gnfr:
            return code not in sectors_standing_for(left_out)
        return not any(node in left_out for node in self.nomenclature.counted_in(code))

    def total(self, figures: Mapping[str, Figure]) -> Counted:
        """`figures` are one year's, by compact code, and hold no sums. Adjustments and fuel used may be among them."""
        counted = [figure for code, figure in figures.items() if self.counts(code)]
        numbers = [figure.number for figure in counted if figure.number is not None]
        if self._lacks_fuel_used(figures):
            return Counted(total=None, without_adjustments=None, lacks_fuel_used=True)
        if not numbers or any(figure.key == "C" for figure in counted):
            return Counted(total=None, without_adjustments=None)
        adjustment = figures.get(self.regime.adjustments_row, Figure())
        total = None
        if adjustment.key != "C":
            total = fsum([*numbers, adjustment.number or 0.0])
        by_sector = any(self.nomenclature[code].role == Role.GNFR for code in figures)
        return Counted(total=total, without_adjustments=fsum(numbers), is_approximate=by_sector)

    def _lacks_fuel_used(self, figures: Mapping[str, Figure]) -> bool:
        if not self.on_fuel_used:
            return False
        rows = [row.code for row in self.nomenclature if row.role == Role.FUEL_USED]
        by_use = [figures.get(row, Figure()) for row in rows]
        by_sale = [figures.get(row.removesuffix(FUEL_USED_SUFFIX), Figure()) for row in rows]
        for used, sold in zip(by_use, by_sale, strict=True):
            is_known = used.number is not None or used.key in ADDS_NOTHING
            # A kind of traffic that is estimated on neither basis is no part of the national total either.
            if not is_known and (used.is_missing or used.key != sold.key):
                return True
        wholes = [figures.get(code, Figure()) for code in (ROAD_TRANSPORT, *sectors_standing_for((ROAD_TRANSPORT,)))]
        return drops_traffic_in_year(by_use, by_sale, fsum(figure.number or 0.0 for figure in by_sale + wholes))


@cache
def _rows_by_sector(nodes: tuple[str, ...]) -> dict[str, tuple[int, int]]:
    """For each GNFR sector with a row under these nodes: how many of its rows are, and how many it has."""
    nomenclature = Nomenclature()
    inside: Counter[str] = Counter()
    sizes: Counter[str] = Counter()
    for code in nomenclature.total_rows():
        sizes[nomenclature[code].gnfr] += 1
        if set(nodes).intersection(nomenclature.counted_in(code)):
            inside[nomenclature[code].gnfr] += 1
    return {sector: (count, sizes[sector]) for sector, count in inside.items()}


def sectors_touching(nodes: tuple[str, ...]) -> list[str]:
    """The GNFR sectors that have a row under these nodes of the NFR tree."""
    return list(_rows_by_sector(nodes))


def sectors_standing_for(nodes: tuple[str, ...]) -> list[str]:
    """Those that have most of their rows there, such as K and L for 3.B and 3.D."""
    return [sector for sector, (inside, size) in _rows_by_sector(nodes).items() if 2 * inside > size]
