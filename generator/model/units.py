"""Units, checked by dimension and converted with exact ratios."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from generator.model.errors import ReportError, did_you_mean, refusal

# Words that describe a quantity without changing its size. All figures are annual.
_QUALIFIERS = re.compile(r"\b(?:I-?TEQ|TEQ|NCV)\b|/\s*(?:yr|year|a)\b", re.IGNORECASE)
_TERM = re.compile(r"\s*(?:10\^(?P<power>\d{1,2})|(?P<scale>10{0,12})(?![\d.,])|(?P<name>[^\W\d_]+)\^?(?P<exp>[23])?)")
# In another case these could each mean two units that differ by a factor of a million or more.
_CASE_MATTERS = {"mg": "mg (milligram) or Mg (tonne)", "mt": "t (metric tonne) or Mt (million tonnes)"}
_LONGEST = 80


@dataclass(frozen=True)
class Unit:
    """A size in base units, and the powers of its dimensions."""

    scale: Fraction = Fraction(1)
    dimensions: tuple[tuple[str, int], ...] = ()

    def __mul__(self, other: "Unit") -> "Unit":
        powers = dict(self.dimensions)
        for name, power in other.dimensions:
            powers[name] = powers.get(name, 0) + power
        remaining = [(name, power) for name, power in powers.items() if power != 0]
        return Unit(self.scale * other.scale, tuple(sorted(remaining)))

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * Unit(1 / other.scale, tuple((name, -power) for name, power in other.dimensions))

    def ratio_to(self, other: "Unit") -> Fraction | None:
        """What to multiply by to get from this unit to the other; None if they measure different things."""
        return self.scale / other.scale if self.dimensions == other.dimensions else None

    @property
    def measures(self) -> str:
        """In words, such as 'mass per energy'."""
        above: list[str] = []
        below: list[str] = []
        for name, power in self.dimensions:
            if power > 0:
                above += [name] * power
            else:
                below += [name] * -power
        return " per ".join([" x ".join(above) or "a pure number", *below]).replace("_", " ")


@cache
def _known() -> dict[str, Unit]:
    """Every unit of units.txt, by its name and by each alias."""
    import pint

    registry: Any = pint.UnitRegistry(None, non_int_type=Fraction)
    lines = files(__package__).joinpath("units.txt").read_text(encoding="utf-8").splitlines()
    registry.load_definitions(lines)
    known: dict[str, Unit] = {}
    for line in lines:
        if not line or line.startswith("#"):
            continue
        name, _, *aliases = line.split(" = ")
        known |= dict.fromkeys([name, *aliases], _in_base_units(name, registry))
    return known


def _in_base_units(name: str, registry: Any) -> Unit:
    scale, root = registry.get_root_units(name)
    dimensions = []
    for dimension, power in registry.get_dimensionality(root).items():
        # pint writes a dimension as [mass], and that of a pure number as [].
        if dimension != "[]":
            dimensions.append((dimension.strip("[]"), int(power)))
    return Unit(Fraction(scale), tuple(sorted(dimensions)))


def _named(name: str, text: str) -> Unit:
    """One word of the unit `text`, in any case that leaves no doubt."""
    known = _known()
    if name in known:
        return known[name]
    if choices := _CASE_MATTERS.get(name.lower()):
        raise refusal(f"the unit '{text}' is ambiguous", f"Write {choices}.")
    for spelling, unit in known.items():
        if spelling.lower() == name.lower():
            return unit
    raise _unknown(text, did_you_mean(name, known))


def _unknown(text: str, hint: str = "") -> ReportError:
    return refusal(
        f"unknown unit '{text}'",
        f"{hint}Use units such as t, kt, TJ, kg/TJ, g/t, m3, km, 1000 head, item, ppm, % or 1 for a pure number.",
    )


def _product(piece: str, text: str) -> Unit:
    """What stands on one side of a slash in the unit `text`, such as '1000 t km'."""
    piece = piece.strip()
    if not piece:
        raise _unknown(text)
    unit, position = Unit(), 0
    while position < len(piece):
        term = _TERM.match(piece, position)
        if term is None:
            raise _unknown(text)
        position = term.end()
        if not term["name"]:
            unit *= Unit(Fraction(term["scale"] or 10 ** int(term["power"])))
        elif term[0].strip().lower() == "nm3":
            unit *= _known()["Nm3"]
        else:
            for _ in range(int(term["exp"] or 1)):
                unit *= _named(term["name"], text)
    return unit


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """Everything after a slash divides: 'g/t km' and 'g/(t*km)' are the same."""
    if len(text) > _LONGEST:
        raise _unknown(text[:_LONGEST] + "...")
    plain = unicodedata.normalize("NFKC", text).replace("μ", "u").replace("Μ", "u").replace("%", " percent ")
    plain = _QUALIFIERS.sub(" ", re.sub(r"\bper\b", "/", plain, flags=re.IGNORECASE))
    if re.search(r"/[^()]*\([^()]*/", plain):
        raise _unknown(text, "Write it without a fraction inside a fraction. ")
    above, *below = re.sub(r"[()\[\]*·]", " ", plain).split("/")
    unit = _product(above, text)
    for piece in below:
        unit /= _product(piece, text)
    return unit


def find_unit(text: str) -> Unit | None:
    try:
        return parse_unit(text)
    except ReportError:
        return None


@lru_cache(maxsize=4096)
def unit_ratio(source: str, target: str) -> Fraction | None:
    """The multiplier from one written unit to another, or None. Free text converts only to itself."""
    if source == target:
        return Fraction(1)
    first, second = find_unit(source), find_unit(target)
    if first is None or second is None:
        return None
    return first.ratio_to(second)


@lru_cache(maxsize=4096)
def tidy_unit(text: str) -> str:
    """The usual spelling of a known unit: 'KG / tj' gives 'kg/TJ'."""
    if find_unit(text) is None:
        return text
    usual = {name.lower(): name for name in _known() if name.lower() not in _CASE_MATTERS} | {"ug": "µg", "μg": "µg"}
    spelled = re.sub(r"(?i)nm3|[^\W\d_]+", lambda word: usual.get(word[0].casefold(), word[0]), text)
    return re.sub(r"\s*/\s*", "/", " ".join(spelled.split()))
