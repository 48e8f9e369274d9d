"""The categories and parts that a heading names in words."""

import re

from generator.calc.edition import Edition
from generator.edit.adopt.placing.wordings import folded
from generator.model.categories import TOTAL, Role

Name = frozenset[str]

_FILLERS = {"and", "of", "in", "the", "from", "for", "on", "nfr", "sector", "category", "source", "emission"}
# They narrow nothing.
_EMPTY_WORDS = {"use", "other", "product", "production", "transport", "combustion", "fuel", "industry", "activitie"}
_SAME = {"fertilizer": "fertiliser", "industrie": "industry", "pig": "swine", "cow": "cattle", "processe": "process"}
# What reports call a category besides its official name.
_OTHER_NAMES = {
    "1A": ("Fuel combustion activities",),
    "1A3b": ("Road transportation", "Road traffic"),
    "1A3a": ("Aviation",),
    "1A3c": ("Rail transport", "Railway transport"),
    "1A4": ("Small combustion",),
    "1B": ("Fugitive emissions",),
    "2": ("Industrial processes", "IPPU", "Industrial processes and product use (IPPU)"),
    "2A": ("Mineral products",),
    "2C": ("Metal production",),
    "2D": ("Solvent use", "Solvent and other product use"),
    "3D": ("Agricultural soils",),
    "5A": ("Solid waste disposal", "Landfills"),
    "6": ("Other and natural sources", "Other and natural emissions"),
}


def name_of(text: str) -> Name:
    """The words that count, in any order."""
    words = set()
    for word in re.sub(r"\bnon ", "non", folded(text)).split():
        singular = word if word.endswith("ss") else word.removesuffix("s")
        words.add(_SAME.get(singular, singular))
    return frozenset(words - _FILLERS)


class Names:
    def __init__(self, edition: Edition) -> None:
        self._nomenclature = edition.nomenclature
        self._full: dict[Name, list[str]] = {}
        self._short: dict[Name, list[str]] = {}
        self._exact: dict[str, list[str]] = {}
        self._words: dict[str, set[str]] = {}
        for category in self._nomenclature:
            if category.code == TOTAL or category.role in (Role.STATEMENT, Role.FUEL_USED):
                continue
            # Many GNFR sectors are named like a group of the tree.
            if category.is_gnfr and not edition.results.by_sector:
                continue
            title = edition.notes.about(category.code).title
            self._add(category.code, [category.name, title, *_OTHER_NAMES.get(category.code, ())])
        self.category_of = {part: category for (category, _), part in edition.results.part_of.items()}
        self._titles = {part: name_of(edition.notes.about("", part).title) for part in self.category_of}

    def _add(self, code: str, names: list[str]) -> None:
        for name in filter(None, names):
            self._words.setdefault(code, set()).update(name_of(name))
            self._exact.setdefault(folded(name), []).append(code)
            without_brackets = re.sub(r"\s*\(.*\)", "", name)
            for form in {name_of(name), name_of(without_brackets)}:
                self._full.setdefault(form, []).append(code)
            # 'Passenger cars' of 'Road transport: Passenger cars'.
            last = name_of(re.split(r": | - ", without_brackets)[-1])
            if last not in ({"other"}, {"stationary"}, {"mobile"}):
                self._short.setdefault(last, []).append(code)

    def categories(self, text: str) -> tuple[str, ...]:
        """All that have this name."""
        name = name_of(text)
        if name <= {"other"}:
            return ()
        found = self._exact.get(folded(text)) or self._full.get(name) or self._short.get(name, [])
        return tuple(dict.fromkeys(found))

    def is_title_of(self, code: str, text: str) -> bool:
        """Whether the words say no more than the category's name does."""
        if self._nomenclature.find(code) is None:
            return False
        return name_of(text) <= self._words.get(code, set()) or self._nomenclature.is_named(
            self._nomenclature[code], text
        )

    def is_much_like(self, code: str, text: str) -> bool:
        """Whether the words hold the category's whole name, and little else."""
        name = name_of(text)
        for full, codes in (*self._full.items(), *self._short.items()):
            if code in codes and full <= name and name - full <= _EMPTY_WORDS:
                return True
        return False

    def is_full_name(self, text: str) -> bool:
        return name_of(text) in self._full

    def shares_a_word(self, code: str, text: str) -> bool:
        return not name_of(text).isdisjoint(self._words.get(code, ()))

    def part(self, text: str, category: str) -> str:
        """By its title; within its own category also by its name, with or without words of the title."""
        name = name_of(text)
        if not name:
            return ""
        found = []
        for part, title in self._titles.items():
            own = name_of(part)
            if self.category_of[part] == category:
                fits = name == title or own <= name <= own | title | self._words.get(category, set())
            else:
                fits = len(name) > 1 and name in (title, own)
            if fits:
                found.append(part)
        at_home = [part for part in found if self.category_of[part] == category]
        found = at_home or found
        return found[0] if len(found) == 1 else ""
