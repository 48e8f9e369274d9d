"""A submission's notes.toml files, merged into one set of notes."""

from collections.abc import Sequence
from typing import Any

from generator.model.authors import Author
from generator.model.categories import Nomenclature, Role
from generator.model.compliance_settings import Miss
from generator.model.errors import Place, Problems
from generator.model.hiding import Hide
from generator.model.notes import Acceptance, Facts, Notes, NotesFile
from generator.model.series import slug
from generator.read.toml_file import TomlFile

# The fields of Facts that have been given so far.
Entries = dict[str, Any]


def merge_notes(files: Sequence[TomlFile], nomenclature: Nomenclature, problems: Problems) -> Notes:
    merger = _Merger(nomenclature, problems)
    for file in files:
        with problems.at():
            merger.add(file)
    return merger.result()


def _are_of_other_pollutants(entry: str, given: object, added: object) -> bool:
    if entry in ("not_estimated", "included_in") and isinstance(given, dict) and isinstance(added, dict):
        return given.keys().isdisjoint(added)
    return False


class _Merger:
    """Several files may describe one category or part, as long as they give different entries."""

    def __init__(self, nomenclature: Nomenclature, problems: Problems) -> None:
        self._nomenclature = nomenclature
        self._problems = problems
        self._coverage: str | None = None
        self._last_year: int | None = None
        self._categories: dict[str, Entries] = {}
        self._parts: dict[str, Entries] = {}
        self._places: dict[tuple[str, str], Place] = {}
        self._accepted: list[tuple[Acceptance, Place]] = []
        self._misses: dict[Miss, tuple[str, Place]] = {}
        self._hide: list[tuple[Hide, Place]] = []
        self._authors: list[tuple[Author, Place]] = []
        self._settled: dict[str, tuple[str, Place]] = {}

    def add(self, file: TomlFile) -> None:
        notes = file.validated(NotesFile)
        self._coverage = notes.coverage or self._coverage
        self._last_year = notes.last_year or self._last_year
        for written, facts in notes.category.items():
            with self._problems.at(file.place("category", written)):
                self._add_categories(written, facts, file)
        for written, facts in notes.part.items():
            self._refuse_own_sources(facts, "a part", file, ("part", written))
            self._add_facts(self._parts, slug(written), facts, file, ("part", written))
        for miss, text in notes.compliance.explanations():
            self._add_miss(miss, text, file.place("compliance", *miss))
        for index, acceptance in enumerate(notes.accept):
            self._add_acceptance(acceptance, file.place("accept", index))
        for name, line in notes.settled.items():
            self._add_settled(name, line, file.place("settled", name))
        for index, author in enumerate(notes.author):
            self._add_author(author, file.place("author", index))
        for index, entry in enumerate(notes.hide):
            place = file.place("hide", index)
            with self._problems.at(place):
                self._hide.append((entry.model_copy(update={"category": self._code(entry.category)}), place))

    def _add_categories(self, written: str, facts: Facts, file: TomlFile) -> None:
        """One table may speak for several, as [category."1.A.1.a, 1.A.2.f"] does."""
        names = [written] if self._nomenclature.find(written) else written.split(",")
        for name in names:
            category = self._nomenclature.parse(name.strip())
            if category.role == Role.GROUP:
                self._refuse_own_sources(facts, "a sum of categories", file, ("category", written))
            self._add_facts(self._categories, category.code, facts, file, ("category", written))

    def _refuse_own_sources(self, facts: Facts, what: str, file: TomlFile, heading: tuple[str, str]) -> None:
        if facts.own_sources:
            cause = f"'own_sources' is said of one category, and {heading[1]} is {what}"
            remedy = 'Move the line under [category."CODE"] of each category that has such sources.'
            self._problems.add(cause, remedy, file.place(*heading, "own_sources"))

    def _add_facts(
        self, described: dict[str, Entries], name: str, facts: Facts, file: TomlFile, heading: tuple[str, str]
    ) -> None:
        """`heading` is the TOML table that holds the facts, with the name as the file spells it."""
        table, written = heading
        self._places.setdefault((name, ""), file.place(table, written))
        merged = described.setdefault(name, {})
        for entry in sorted(facts.model_fields_set):
            value, place = getattr(facts, entry), file.place(table, written, entry)
            if not merged.get(entry):
                merged[entry] = value
                self._places[name, entry] = place
            elif entry == "note":
                merged[entry] += f"\n\n{value}"
            elif _are_of_other_pollutants(entry, merged[entry], value):
                merged[entry] = merged[entry] | value
            elif value:
                cause = f"'{entry}' of {written} is given twice: it is also in {self._places[name, entry]}"
                self._problems.add(cause, "Remove one of them.", place)

    def _add_settled(self, name: str, line: str, place: Place) -> None:
        if name in self._settled:
            cause = f"'{name}' is settled twice: it is also in {self._settled[name][1]}"
            self._problems.add(cause, "Remove one of them.", place)
        self._settled[name] = (line, place)

    def _add_miss(self, miss: Miss, text: str, place: Place) -> None:
        if miss in self._misses:
            cause = f"'{miss.entry}' of {miss.pollutant} is given twice: it is also in {self._misses[miss][1]}"
            self._problems.add(cause, "Remove one of them.", place)
        self._misses[miss] = (text, place)

    def _add_acceptance(self, acceptance: Acceptance, place: Place) -> None:
        with self._problems.at(place):
            codes = tuple(self._nomenclature.parse(written).code for written in acceptance.categories)
            self._accepted.append((acceptance.model_copy(update={"category": codes}), place))

    def _add_author(self, author: Author, place: Place) -> None:
        with self._problems.at(place):
            codes = tuple(self._nomenclature.parse(written).code for written in author.categories)
            self._authors.append((author.model_copy(update={"categories": codes}), place))

    def _code(self, written: str) -> str:
        if not written:
            return ""
        return self._nomenclature.parse(written).code

    def result(self) -> Notes:
        return Notes(
            coverage=self._coverage,
            last_year=self._last_year,
            categories={code: Facts(**entries) for code, entries in self._categories.items()},
            parts={name: Facts(**entries) for name, entries in self._parts.items()},
            misses=self._misses,
            accepted=tuple(self._accepted),
            hide=tuple(self._hide),
            authors=tuple(self._authors),
            settled=self._settled,
            places=self._places,
            nomenclature=self._nomenclature,
        )
