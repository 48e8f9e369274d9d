"""What the page's filters know of a change: its kind, and the sectors and pollutants that it is about."""

import json
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from generator.model.categories import Category, Nomenclature, Role
from generator.model.pollutants import in_order
from generator.review.diff.kinds import ChangeKind

_CATEGORY = re.compile(r"(?<![\w.])\d{1,2}\.[A-Z](?:\.?[a-z\d]+)*(?: [ivx]+\b)?(?: ?\([a-z]+\))?(?!\w)")

# Codes of both the NFR and the GNFR sectors.
Sectors = frozenset[str]


class Tag(NamedTuple):
    kind: ChangeKind
    sectors: Sectors
    pollutants: tuple[str, ...]


class TagList:
    """The page lists each tag once, and its many rows and paragraphs name them by position."""

    def __init__(self) -> None:
        self._positions: dict[Tag, int] = {}

    def positions(self, tags: Iterable[Tag]) -> str:
        found = {self._positions.setdefault(tag, len(self._positions)) for tag in sorted(tags, key=_plain)}
        return " ".join(map(str, sorted(found)))

    def as_json(self) -> str:
        return json.dumps([_plain(tag) for tag in self._positions], separators=(",", ":"))

    @property
    def pollutants(self) -> tuple[str, ...]:
        return in_order(code for tag in self._positions for code in tag.pollutants)

    @property
    def sectors(self) -> dict[str, dict[str, str]]:
        """For NFR and for GNFR, the name of each sector that occurs, by its code."""
        used = {code for tag in self._positions for code in tag.sectors}
        names: dict[str, dict[str, str]] = {"NFR": {}, "GNFR": {}}
        for category in _nomenclature():
            if category.code not in used:
                continue
            if category.is_gnfr:
                names["GNFR"][category.code] = category.name
            else:
                names["NFR"][category.code] = f"{category.label} {category.name}"
        return names


def _plain(tag: Tag) -> tuple[str, list[str], tuple[str, ...]]:
    return tag.kind, sorted(tag.sectors), tag.pollutants


@cache
def _nomenclature() -> Nomenclature:
    return Nomenclature()


@lru_cache(maxsize=4096)
def sectors_in(text: str) -> Sectors:
    """Those of the categories whose codes it holds, or the GNFR sector that it is the name of."""
    sectors: set[str] = set()
    for code in _CATEGORY.findall(text):
        sectors |= sectors_of(code)
    if code := _gnfr_by_name().get(text):
        sectors.add(code)
    return frozenset(sectors)


@cache
def _gnfr_by_name() -> dict[str, str]:
    codes = {category.name: category.code for category in _nomenclature() if category.is_gnfr}
    # Too many rows have this name.
    del codes["Other"]
    return codes


@lru_cache(maxsize=1024)
def sectors_of(code: str) -> Sectors:
    category = _nearest_category(code)
    if category is None:
        return frozenset()
    sectors = set()
    for above in (category.code, *_nomenclature().ancestors(category.code)):
        if above.isdecimal() and _nomenclature()[above].role == Role.GROUP:
            sectors.add(above)
    if category.gnfr:
        sectors.add(category.gnfr)
    return frozenset(sectors)


def _nearest_category(code: str) -> Category | None:
    """A national sub-category, which only its own report knows, counts as the row that it is under."""
    for length in range(len(code), 0, -1):
        category = _nomenclature().find(code[:length])
        if category and (length == len(code) or not category.code.isdecimal()):
            return category
    return None
