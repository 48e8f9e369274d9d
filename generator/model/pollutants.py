"""The 26 pollutants of Annex I, their reporting units and their spellings."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from generator.model.errors import refusal
from generator.model.other_substances import advice_on


@dataclass(frozen=True)
class Pollutant:
    code: str
    unit: str
    group: str
    spellings: tuple[str, ...] = ()

    @property
    def slug(self) -> str:
        """A form for file names and anchors."""
        return re.sub(r"[^a-z0-9]", "", self.code.lower())


_ALL = (
    Pollutant("NOx", "kt", "main", ("NOx (as NO2)", "NO2", "nitrogen oxides")),
    Pollutant("NMVOC", "kt", "main", ("NMVOCs",)),
    Pollutant("SOx", "kt", "main", ("SO2", "SOx (as SO2)", "sulphur oxides", "sulphur dioxide")),
    Pollutant("NH3", "kt", "main", ("ammonia",)),
    Pollutant("PM2.5", "kt", "particles"),
    Pollutant("PM10", "kt", "particles"),
    Pollutant("TSP", "kt", "particles"),
    Pollutant("BC", "kt", "particles", ("black carbon",)),
    Pollutant("CO", "kt", "main", ("carbon monoxide",)),
    Pollutant("Pb", "t", "metals", ("lead",)),
    Pollutant("Cd", "t", "metals", ("cadmium",)),
    Pollutant("Hg", "t", "metals", ("mercury",)),
    Pollutant("As", "t", "metals", ("arsenic",)),
    Pollutant("Cr", "t", "metals", ("chromium",)),
    Pollutant("Cu", "t", "metals", ("copper",)),
    Pollutant("Ni", "t", "metals", ("nickel",)),
    Pollutant("Se", "t", "metals", ("selenium",)),
    Pollutant("Zn", "t", "metals", ("zinc",)),
    Pollutant("PCDD/F", "g I-TEQ", "pops", ("PCDD/PCDF", "PCDD/PCDF (dioxins/furans)", "DIOX", "dioxins")),
    Pollutant("B(a)P", "t", "pops", ("benzo(a)pyrene", "benzo(a)")),
    Pollutant("B(b)F", "t", "pops", ("benzo(b)fluoranthene", "benzo(b)")),
    Pollutant("B(k)F", "t", "pops", ("benzo(k)fluoranthene", "benzo(k)")),
    Pollutant("I(1,2,3-cd)P", "t", "pops", ("indeno(1,2,3-cd)pyrene", "indeno", "IcdP", "IxP")),
    Pollutant("PAH1-4", "t", "pops", ("Total 1-4", "PAH", "PAHs", "PAH-4", "PAHs total 1-4")),
    Pollutant("HCB", "kg", "pops", ("hexachlorobenzene",)),
    Pollutant("PCBs", "kg", "pops", ("PCB",)),
)

POLLUTANTS = {pollutant.code: pollutant for pollutant in _ALL}
POLLUTANT_ORDER = {code: position for position, code in enumerate(POLLUTANTS)}
PAH_SUM = "PAH1-4"
PAH_PARTS = ("B(a)P", "B(b)F", "B(k)F", "I(1,2,3-cd)P")
# Each is a fraction of the next.
PARTICLE_SIZES = ("BC", "PM2.5", "PM10", "TSP")
WITH_COMMITMENTS = ("NOx", "NMVOC", "SOx", "NH3", "PM2.5")
# Reporting them is voluntary.
ADDITIONAL_METALS = ("As", "Cr", "Cu", "Ni", "Se", "Zn")


def in_order(codes: Iterable[str]) -> tuple[str, ...]:
    """Each code once, in the order of Annex I."""
    return tuple(sorted(set(codes), key=POLLUTANT_ORDER.__getitem__))


def _fold(text: str) -> str:
    # NFKC turns subscript digits into plain ones.
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def _codes_by_spelling() -> dict[str, str]:
    codes = {}
    for pollutant in _ALL:
        for spelling in (pollutant.code, *pollutant.spellings):
            codes[_fold(spelling)] = pollutant.code
    return codes


_BY_SPELLING = _codes_by_spelling()


# Without their signs, PM1.0 and PM>10 would be taken for PM10.
_OTHER_SIZES = re.compile(r"(?i)pm[\s_]*1[.,]0|>")


@lru_cache(maxsize=1024)
def find_pollutant(text: str) -> str | None:
    if _OTHER_SIZES.search(unicodedata.normalize("NFKC", text)):
        return None
    return _BY_SPELLING.get(_fold(text))


def parse_pollutant(text: str) -> str:
    if code := find_pollutant(text):
        return code
    raise refusal(f"unknown pollutant '{text}'", _remedy(text))


def _remedy(text: str) -> str:
    name = "pm1" if _OTHER_SIZES.search(text) else _fold(text)
    if advice := advice_on(name):
        return advice
    listing = f"Use one of: {', '.join(POLLUTANTS)}."
    for spelling, code in _BY_SPELLING.items():
        if _is_slip_of(name, spelling):
            return f"Did you mean '{code}'? {listing}"
    return listing


def _is_slip_of(name: str, spelling: str) -> bool:
    """Only slips that cannot name another substance, as one letter more or less often does."""
    if name.replace("0", "o") == spelling.replace("0", "o"):
        return True
    if len(spelling) < 3:
        return False
    for at in range(len(name) - 1):
        first, second = name[at], name[at + 1]
        swapped = name[:at] + second + first + name[at + 2 :]
        single = name[:at] + name[at + 1 :]
        if (first + second).isalpha() and (swapped == spelling or (first == second and single == spelling)):
            return True
    return False
