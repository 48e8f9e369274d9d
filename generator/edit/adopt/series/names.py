"""The names that an edition's categories, parts, sources and parameters go by."""

import re
from collections import defaultdict
from functools import cached_property

from generator.calc.edition import Edition
from generator.calc.parts import remainder_part
from generator.edit.adopt.series.words import Phrase, phrase_of
from generator.facts.subject import Subject
from generator.model.categories import TOTAL, Role
from generator.model.series import Kind

Index = dict[Phrase, set[str]]

# Their names say which category they are only under the heading above them.
_BOUND_TO_THEIR_PLACE = ("1B1", "1B2", "1B2a", "3B1", "3B4", "3B4g", "3Da2")
_SPELLINGS = {
    "diesel": ("diesel", "diesel oil", "diesel fuel"),
    "gasoline": ("gasoline", "gasoline fuel", "motor gasoline"),
    "kerosene": ("kerosene", "jet kerosene", "jet fuel"),
    "lpg": ("lpg", "liquefied petroleum gas"),
    "cng": ("cng", "compressed natural gas"),
    "dairy": ("dairy cattle", "dairy cows"),
}
_ASIDE = re.compile(r"\s*\(.*\)$")
_SEGMENTS = re.compile(r":| - ")
_LISTING = re.compile(r"[,/&(]|\b(?:and|or|other)\b", re.IGNORECASE)


class Names:
    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._results = edition.results
        self.nomenclature = edition.nomenclature
        self._sources: dict[str, dict[str, str]] = {}

    @cached_property
    def homes(self) -> dict[str, str]:
        """The category of each part that the team has named."""
        parts = self._results.part_of.items()
        return {part: category for (category, _), part in parts if part != remainder_part(category)}

    def title(self, category: str, part: str = "") -> str:
        own = self._edition.notes.about(category, part).title
        return own or part.replace("-", " ") or self.nomenclature[category].name

    def sources(self, category: str) -> dict[str, str]:
        """Their names as typed, by their folded names."""
        if category not in self._sources:
            activities = self._results.of_kind(Kind.ACTIVITY, category)
            beside = {series.id.source: series.label for series in activities if series.id.source}
            self._sources[category] = beside | Subject(self._edition, category).sources
        return self._sources[category]

    def sole_source(self, category: str) -> str:
        """The one that is the whole category: its only source, with its name or with all of its emissions."""
        if category in ("", TOTAL) or self.nomenclature[category].role != Role.ROW or len(self.sources(category)) != 1:
            return ""
        if category in self.homes.values():
            return ""
        (source,) = self.sources(category)
        if phrase_of(source) in self.spellings(category):
            return source
        own = {series.id.pollutant for series in self._results.of_kind(Kind.SOURCE, category)}
        emitted = {series.id.pollutant for series in self._results.of_kind(Kind.CATEGORY, category)}
        return source if own and emitted <= own else ""

    @cached_property
    def categories(self) -> Index:
        """The names that hold anywhere in a report."""
        index: Index = defaultdict(set)
        for category in self.nomenclature:
            is_bound = category.code in _BOUND_TO_THEIR_PLACE or (category.is_gnfr and not self._results.by_sector)
            if category.code == TOTAL or category.role == Role.STATEMENT or is_bound:
                continue
            for name in (category.name, self.title(category.code)):
                index[phrase_of(name)].add(category.code)
            if category.role != Role.FUEL_USED:
                index[phrase_of(_ASIDE.sub("", category.name))].add(category.code)
        return dict(index)

    def spellings(self, code: str) -> set[Phrase]:
        """Beside its code or in its chapter, the end of a name will do: 'Passenger cars'."""
        found = set()
        for name in (self.nomenclature[code].name, self.title(code)):
            for form in (name, _ASIDE.sub("", name)):
                found |= {phrase_of(form), phrase_of(_SEGMENTS.split(form)[-1])}
        return found - {("other",), ("total",), ()}

    def parts(self, categories: tuple[str, ...]) -> Index:
        """By its whole title anywhere. In its category, also by an end of it that no other part has."""
        index: Index = defaultdict(set)
        for part, home in self.homes.items():
            title = phrase_of(self.title(home, part))
            if len(title) > 1 or home in categories:
                index[title].add(part)
            if home not in categories:
                continue
            index[phrase_of(part)].add(part)
            shared = set(phrase_of(self.title(home)))
            for other in self.homes:
                if other != part and self.homes[other] == home:
                    shared.update(phrase_of(self.title(home, other)))
            for start in range(1, len(title) - 1):
                if set(title[start:]) - shared == set(title) - shared != set():
                    index[title[start:]].add(part)
        return index

    def source_index(self, categories: tuple[str, ...]) -> Index:
        exact: Index = defaultdict(set)
        for category in categories:
            for source in self.sources(category):
                exact[phrase_of(source)].add(source)
        return _everyday_names(exact) | exact

    def parameters(self, categories: tuple[str, ...]) -> Index:
        index: Index = defaultdict(set)
        for series in self._results.of_kind(Kind.PARAMETER):
            if series.id.category in ("", *categories):
                index[phrase_of(series.id.name)].add(series.id.name)
        return index

    def own_words(self, category: str, part: str) -> set[str]:
        """Those that only repeat what a chapter is about. 'Steel' is less than 'Iron and steel', so lists give none."""
        found: set[str] = set()
        for segment in _SEGMENTS.split(self.title(category, part)):
            if not _LISTING.search(segment):
                found.update(phrase_of(segment))
        return found


def _everyday_names(exact: Index) -> Index:
    """'Diesel' is 'Diesel oil', unless another source has the word too."""
    index: Index = {}
    for word, spellings in _SPELLINGS.items():
        phrases = [phrase_of(spelling) for spelling in spellings]
        plain = {source for phrase in phrases for source in exact.get(phrase, ())}
        if not plain:
            continue
        with_the_word = {source for phrase, sources in exact.items() if word in phrase for source in sources}
        for phrase in phrases:
            index[phrase] = plain | with_the_word
        # 'Diesel fuels' may hold biodiesel.
        if word != "dairy":
            index[word, "fuel"] = index[phrases[0]] | exact.get((f"bio{word}",), set())
    return index
