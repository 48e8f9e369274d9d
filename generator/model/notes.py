"""What the team says about one submission (notes.toml): methods, reasons, plans and accepted findings."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from generator.model.authors import Author
from generator.model.categories import Nomenclature
from generator.model.compliance_settings import ComplianceNotes, Miss
from generator.model.condensables import Condensables, CondensablesBySource
from generator.model.errors import Place
from generator.model.events import Event
from generator.model.findings import Finding
from generator.model.hiding import Hide
from generator.model.keys import Key
from generator.model.pollutants import find_pollutant
from generator.model.required_parts import SettledLines
from generator.model.series import slug
from generator.model.settings import PollutantCode, Section

METHOD_CODES = {
    "method": ("D", "T1", "T2", "T3", "C", "CS", "M"),
    "activity_source": ("NS", "RS", "IS", "PS", "As", "Q", "M", "C"),
    "factor_source": ("D", "CS", "PS", "M", "C"),
}


def _codes_of(kind: str) -> BeforeValidator:
    """Accepts a list or a text such as 'T1, cs', and gives the codes in their usual spelling."""
    known = {code.upper(): code for code in METHOD_CODES[kind]}

    def parse(given: object) -> list[str]:
        if isinstance(given, list | tuple):
            words = [str(word) for word in given]
        else:
            words = str(given).replace(",", " ").split()
        codes = []
        for word in words:
            if word.upper() not in known:
                raise ValueError(f"unknown code '{word}'; the codes are {', '.join(known.values())}")
            codes.append(known[word.upper()])
        return codes

    return BeforeValidator(parse)


def _whole_or_part(given: object) -> str:
    word = str(given).strip().lower()
    if word not in ("whole", "part"):
        raise ValueError('write "whole" if they are the whole category, or "part" to keep the rest of its figure')
    return word


def _one_for_each_pollutant(given: object) -> object:
    """A key may name several, as "As, Cr" does. The commas of I(1,2,3-cd)P stand before digits."""
    if not isinstance(given, dict):
        return given
    texts = {}
    for names, text in given.items():
        for name in re.split(r",(?!\s*\d)", names):
            code = find_pollutant(name) or name.strip()
            if code in texts and "," in "".join(given):
                raise ValueError(f"{code} is named twice; give it one text")
            texts[code] = text
    return texts


Prose = Annotated[str, AfterValidator(str.strip)]
ProseByPollutant = Annotated[Prose | dict[PollutantCode, Prose], BeforeValidator(_one_for_each_pollutant)]


def _part_names(given: object) -> list[str]:
    """Accepts a list, or one text with commas."""
    names = given if isinstance(given, list | tuple) else str(given).split(",")
    return [slug(str(name)) for name in names]


class Facts(Section):
    """About a category, a part or the total."""

    title: str = ""
    note: Prose = ""
    # The parts that a category's chapter begins with. Others follow in the order of the data.
    parts: Annotated[tuple[str, ...], BeforeValidator(_part_names)] = ()
    method: Annotated[tuple[str, ...], _codes_of("method")] = ()
    activity_source: Annotated[tuple[str, ...], _codes_of("activity_source")] = ()
    factor_source: Annotated[tuple[str, ...], _codes_of("factor_source")] = ()
    # What only the team can say under the chapter's headings of these names.
    methodology: Prose = ""
    activity_data: Prose = ""
    emission_factors: Prose = ""
    key_category: dict[PollutantCode, Literal["L/T", "L/-", "-/T", "-/-"]] = {}
    recalculation: Prose = ""
    improvements: Prose = ""
    not_estimated: ProseByPollutant = ""
    included_in: ProseByPollutant = ""
    condensables: Condensables | None = None
    condensables_by_source: CondensablesBySource = {}
    # What a category's own sources are beside a figure for it as a whole. Unless it is said, they count as the whole.
    own_sources: Annotated[Literal["whole", "part"] | None, BeforeValidator(_whole_or_part)] = None
    # Whether a minor category gets the full chapter. Said of a sum of categories, it holds for all under it.
    full_chapter: bool = False


class Acceptance(Section):
    """A finding that the team has looked at and lets stand. What it leaves out matches anything."""

    rule: str
    reason: Annotated[Prose, Field(min_length=1)]
    category: str | Annotated[tuple[str, ...], Field(min_length=1)] = ""
    pollutant: PollutantCode | None = None
    year: int | None = None
    file: str = ""

    @property
    def categories(self) -> tuple[str, ...]:
        if isinstance(self.category, tuple):
            return self.category
        return (self.category,) if self.category else ()

    def covers(self, finding: Finding) -> bool:
        file = finding.place.file if finding.place else ""
        return (
            self.rule == finding.rule
            and (not self.categories or finding.category in self.categories)
            and (self.pollutant is None or finding.pollutants == (self.pollutant,))
            and (self.year is None or finding.years == (self.year,))
            and self.file in ("", file)
        )


class NotesFile(Section):
    """One notes.toml as it is written."""

    coverage: Literal["national", "partial"] | None = None
    last_year: int | None = Field(default=None, ge=1900, le=2100)
    category: dict[str, Facts] = {}
    part: dict[str, Facts] = {}
    compliance: ComplianceNotes = Field(default_factory=ComplianceNotes)
    accept: list[Acceptance] = []
    hide: list[Hide] = []
    author: list[Author] = []
    settled: SettledLines = {}
    # Each is validated by itself, as an EventEntry.
    event: object = None


@dataclass(frozen=True)
class Notes:
    """All notes files of a submission, merged. Categories are keyed by compact code."""

    coverage: str | None = None
    # The year that every series must reach; it is reported as open until they do.
    last_year: int | None = None
    categories: dict[str, Facts] = field(default_factory=dict)
    parts: dict[str, Facts] = field(default_factory=dict)
    # Why a commitment or a level is missed.
    misses: dict[Miss, tuple[str, Place]] = field(default_factory=dict)
    accepted: tuple[tuple[Acceptance, Place], ...] = ()
    hide: tuple[tuple[Hide, Place], ...] = ()
    authors: tuple[tuple[Author, Place], ...] = ()
    events: tuple[Event, ...] = ()
    # By the name of a required part, the sentence that stands in for it.
    settled: dict[str, tuple[str, Place]] = field(default_factory=dict)
    # Keyed by the category's code or the part's name, and the name of the entry.
    places: dict[tuple[str, str], Place] = field(default_factory=dict)
    # Tells which sums of categories speak for a category.
    nomenclature: Nomenclature | None = field(default=None, compare=False, repr=False)

    def about(self, category: str, part: str = "") -> Facts:
        if part:
            return self.parts.get(part) or _nothing_said()
        return self.categories.get(category) or _nothing_said()

    def rest_stays(self, category: str) -> bool:
        return self.about(category).own_sources == "part"

    def explanation(self, key: str, category: str, part: str, pollutant: str) -> str:
        """The reason for an NE or the destination of an IE: its own, or else that of the nearest sum above it."""
        if text := self.own_explanation(key, category, part, pollutant):
            return text
        if self.nomenclature is None or not self.categories:
            return ""
        for group in self.nomenclature.groups_above(category):
            if text := _explanation_in(self.categories.get(group), key, pollutant):
                return text
        return ""

    def own_explanation(self, key: str, category: str, part: str, pollutant: str) -> str:
        """The part's, or else the category's."""
        of_part = _explanation_in(self.parts.get(part), key, pollutant)
        return of_part or _explanation_in(self.categories.get(category), key, pollutant)

    def accepts(self, finding: Finding) -> bool:
        return any(acceptance.covers(finding) for acceptance, _ in self.accepted)


@cache
def _nothing_said() -> Facts:
    """Asked for thousands of times, and slow to make."""
    return Facts()


def _explanation_in(facts: Facts | None, key: str, pollutant: str) -> str:
    if facts is None:
        return ""
    entry = facts.not_estimated if key == Key.NE.name else facts.included_in
    if isinstance(entry, dict):
        return entry.get(pollutant, "")
    return entry
