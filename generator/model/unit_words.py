"""The single words that units are made of."""

from fractions import Fraction
from functools import cache
from importlib.resources import files

from generator.model.measure import Unit
from generator.model.nouns import singular

# In another case these could each mean two units that differ by a factor of a million or more.
CASE_MATTERS = {
    "mg": "mg (milligram) or Mg (tonne)",
    "mt": "t (metric tonne) or Mt (million tonnes)",
    "pg": "pg (picogram) or 1000 Mt (petagram)",
    "te": "t (tonne) or I-TEQ (toxic equivalent)",
}
# Things that are counted, by the unit that counts them. Each is its own noun.
_COUNTED = {
    "item": "body corpse cremation carcass carcase fire pair hole well cigarette cigar house building dwelling "
    "household stove appliance facility installation flight transformer capacitor lamp",
    "vehicle": "car bus truck lorry van motorcycle moped",
    "head": "cattle cow pig sow sheep goat horse hen broiler bird",
}


@cache
def known_units() -> dict[str, Unit]:
    """Every unit of units.txt, by each spelling. The tests hold it against pint, which is too slow to load here."""
    known: dict[str, Unit] = {}
    for line in files(__package__).joinpath("units.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            spellings, size, measures = line.split("|")
            known |= dict.fromkeys(spellings.split(), Unit(Fraction(size), _dimensions(measures)))
    return known


def _dimensions(measures: str) -> tuple[tuple[str, int], ...]:
    dimensions = []
    for word in measures.split():
        name, _, power = word.partition("^")
        dimensions.append((name, int(power or 1)))
    return tuple(sorted(dimensions))


@cache
def usual_spellings() -> dict[str, str]:
    """By the spelling in lower case, for the units that may be written in any case."""
    return {name.lower(): name for name in known_units() if name.lower() not in CASE_MATTERS}


def unit_named(word: str) -> Unit | None:
    """In any case that leaves no doubt."""
    known = known_units()
    return known.get(word) or known.get(usual_spellings().get(word.lower(), ""))


def counter_of(word: str) -> Unit | None:
    """The unit of a word such as 'fires'."""
    for unit, things in _COUNTED.items():
        if singular(word.lower()) in things.split():
            return known_units()[unit]
    return None
