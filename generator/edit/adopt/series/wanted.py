"""What words say about a series, before the data is asked for it."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache

from generator.model.categories import TOTAL, Nomenclature


class Quantity(StrEnum):
    EMISSION = "emission"
    ACTIVITY = "activity"
    FACTOR = "factor"
    IMPLIED_FACTOR = "implied factor"
    PARAMETER = "parameter"


class Sense(StrEnum):
    """Which activity the words mean. Fuel that is burnt is not what a plant makes."""

    ANY = ""
    # 'Activity data', whatever they are.
    DATA = "data"
    FUEL = "fuel"
    # It may hold electricity too.
    ENERGY = "energy"
    MADE = "made"
    USED = "used"
    # A number of animals, vehicles or other things.
    COUNTED = "counted"


class What(StrEnum):
    POLLUTANT = "pollutant"
    CATEGORY = "category"
    PART = "part"
    SOURCE = "source"
    PARAMETER = "parameter"
    QUANTITY = "quantity"
    # Something that the data does not have, such as CO2.
    FOREIGN = "foreign"
    SEVERAL = "several"


@dataclass(frozen=True)
class Mention:
    what: What
    value: str
    start: int
    end: int


@dataclass(frozen=True, kw_only=True)
class Wanted:
    quantity: Quantity | None = None
    category: str = ""
    part: str = ""
    source: str = ""
    pollutant: str = ""
    parameter: str = ""
    # That of the figure. It tells the quantity where no word does.
    unit: str = ""
    # Words that the data does not know, and that may narrow the meaning.
    unknown: tuple[str, ...] = ()
    # Why the words name no single series.
    doubt: str = ""
    is_total: bool = False
    sense: Sense = Sense.ANY

    def within(self, outer: "Wanted") -> "Wanted":
        """Completed by what stands around it, as a row is by its table's caption."""
        doubt = self.doubt or outer.doubt
        for field in ("part", "source", "pollutant", "parameter"):
            ours, theirs = getattr(self, field), getattr(outer, field)
            if ours and theirs and ours != theirs:
                doubt = doubt or f"both '{ours}' and '{theirs}' are named"
        quantity = self.quantity or outer.quantity
        if {self.quantity, outer.quantity} == {Quantity.FACTOR, Quantity.IMPLIED_FACTOR}:
            quantity = Quantity.IMPLIED_FACTOR
        elif outer.quantity not in (None, quantity):
            doubt = doubt or f"both {self.quantity} and {outer.quantity} are named"
        if self.category and outer.category and not _is_under(self.category, outer.category):
            doubt = doubt or f"both {self.category} and {outer.category} are named"
        return replace(
            self,
            quantity=quantity,
            category=self.category or outer.category,
            part=self.part or outer.part,
            source=self.source or outer.source,
            pollutant=self.pollutant or outer.pollutant,
            parameter=self.parameter or outer.parameter,
            unit=self.unit or outer.unit,
            unknown=self.unknown + outer.unknown,
            doubt=doubt,
            is_total=self.is_total or outer.is_total,
            sense=self.sense or outer.sense,
        )


@cache
def _official() -> Nomenclature:
    return Nomenclature()


def _is_under(code: str, node: str) -> bool:
    if node in (TOTAL, code):
        return True
    if _official().find(code) is None:
        # A country's own sub-category begins with the code of its row.
        return code.startswith(node)
    return node in (*_official().ancestors(code), _official()[code].gnfr)
