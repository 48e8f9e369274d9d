"""What a caption, a heading or a row's label says about the figures that it governs."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from enum import StrEnum

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.units import unit_of
from generator.edit.adopt.series.wanted import Mention, Quantity, Wanted, What
from generator.edit.adopt.tables.changes import Period, period_of
from generator.edit.adopt.tables.head_counts import is_counted, without_words_of_counting
from generator.edit.adopt.tables.qualifiers import qualifiers, without_harmless_phrases
from generator.model.categories import TOTAL
from generator.model.series import Kind


class Aspect(StrEnum):
    """Of a recalculation. The values are the names that a template uses."""

    NONE = ""
    CURRENT = "current"
    PREVIOUS = "previous"
    ABSOLUTE = "absolute"
    RELATIVE = "relative"


_YEAR = r"\b(?:19|20)\d\d\b"
_REPORT = r"(?:submission|reporting|report|IIR|inventory|estimates?|values?)"
_SUBMISSION = re.compile(rf"(?i)\b(?:submission|subm\.|IIR)\s*({_YEAR})|({_YEAR})\s*(?:submission|IIR)\b")
_CHANGE = r"(?:change|difference|deviation)s?"
_ASPECTS = {
    Aspect.CURRENT: re.compile(rf"(?i)\b(?:current|this|present|latest|new)\s{_REPORT}\b|^current$"),
    Aspect.PREVIOUS: re.compile(rf"(?i)\b(?:previous|last year's|last|former|old)\s{_REPORT}\b|^previous$"),
    Aspect.RELATIVE: re.compile(
        rf"(?i)\b(?:relative|rel\.|percentage)\s{_CHANGE}|^relative$|^{_CHANGE}(?=\W+(?:in )?%)"
    ),
    Aspect.ABSOLUTE: re.compile(rf"(?i)\b(?:absolute|abs\.)\s{_CHANGE}|^absolute$|^{_CHANGE}\b"),
}
# Beside a year, these make a period of it.
_PERIOD = re.compile(r"(?i)\b(?:since|from|before|until|till|through|after|as of|to|vs|by|base)\b|[<>≤≥/–-]")
# Figures of these kinds may equal the inventory's by chance, or for a while.
_OTHER_FIGURES = re.compile(
    r"(?i)\b(?:guidebook|default|project(?:ed|ions?)|scenarios?|limits?|ceilings?|targets?|uncertaint\w+|shares?"
    r"|contributions?|adjust\w+|compliance|ind(?:ex|ices)|cumul\w+|averages?|examples?|gridded|literature|reductions?)\b"
)
_CAPTION_YEAR = re.compile(rf"(?i)(?:\b(?:in|for|year|estimates|emissions|data|factors)\s|^)({_YEAR})")
_SPAN = re.compile(rf"(?i){_YEAR}\s*(?:[-–—]|to|until)\s*{_YEAR}|between {_YEAR} and {_YEAR}|since {_YEAR}")
_POLLUTANT_GROUP = re.compile(r"(?i).*(?:metals?|HMs?|POPs?|PAHs?|pollutants?|particulates?|matter|particles|PM|dust)")
_HEADING_ONLY = re.compile(r"(?i)(?:values?|amounts?|quantity|units?)\b")


@dataclass(frozen=True)
class Label:
    wanted: Wanted = field(default_factory=Wanted)
    year: int | None = None
    aspect: Aspect = Aspect.NONE
    # Why the figures under it cannot be told.
    doubt: str = ""
    # It names a category by words alone.
    lacks_a_code: bool = False
    # Of a change between two years.
    period: Period | None = None

    def within(self, outer: "Label") -> "Label":
        doubt = self.doubt or outer.doubt
        if self.year and outer.year and self.year != outer.year:
            doubt = doubt or "two years are named for it"
        if self.aspect and outer.aspect and self.aspect != outer.aspect:
            doubt = doubt or "two submissions are named for it"
        period = self.period or outer.period
        if period and (self.year or outer.year or (self.period and outer.period)):
            doubt = doubt or "both a period and another time are named for it"
        unit = self.wanted.unit or outer.wanted.unit
        wanted = replace(self.wanted, unit=unit).within(replace(outer.wanted, unit=unit))
        lacks_a_code = self.lacks_a_code or outer.lacks_a_code
        return Label(wanted, self.year or outer.year, self.aspect or outer.aspect, doubt, lacks_a_code, period)


@dataclass(frozen=True)
class Title:
    """A caption, or other words about a whole table. Those that the data does not know are kept apart."""

    label: Label
    unknown: tuple[str, ...] = ()
    # Of what it names several, so that each figure needs its own.
    several: frozenset[What] = frozenset()
    # For a table that has no years of its own.
    year: int | None = None
    # The years that it names alone, and not as the end of a period.
    lone_years: frozenset[int] = frozenset()

    def within(self, outer: "Title") -> "Title":
        return Title(
            self.label.within(outer.label),
            self.unknown + outer.unknown,
            self.several | outer.several,
            self.year or outer.year,
            self.lone_years | outer.lone_years,
        )


def read_label(text: str, passage: Passage, catalogue: Catalogue, category: str = "") -> Label:
    if re.fullmatch(_YEAR, text):
        return Label(year=int(text))
    if period := period_of(text):
        return Label(period=period)
    aspect, words, doubt = _aspect_in(text, catalogue)
    if heading := _HEADING_ONLY.match(words):
        words = words[heading.end() :]
    years = set(re.findall(_YEAR, words))
    wanted = catalogue.read(words, passage, category)
    if not wanted.unknown and (len(years) > 1 or (years and _PERIOD.search(words))):
        doubt = f"'{text}' is a period, and no year"
    unit = "%" if aspect == Aspect.RELATIVE else unit_of(words)
    lacks_a_code = bool(wanted.category) and not re.search(r"\d", words)
    return Label(replace(wanted, unit=unit), int(years.pop()) if years else None, aspect, doubt, lacks_a_code)


def _aspect_in(text: str, catalogue: Catalogue) -> tuple[Aspect, str, str]:
    """The aspect, the other words, and a doubt."""
    edition = catalogue.edition
    aspect, doubt = Aspect.NONE, ""
    for candidate, pattern in _ASPECTS.items():
        if not aspect and pattern.search(text):
            aspect, text = candidate, pattern.sub(" submission " if re.search(rf"\(?{_YEAR}", text) else " ", text)
    if named := _SUBMISSION.search(re.sub(r"[()]", " ", text)):
        year = int(named[1] or named[2])
        previous = edition.full_previous and edition.full_previous.submission.year
        by_year = {edition.year: Aspect.CURRENT, previous: Aspect.PREVIOUS}.get(year)
        if by_year is None or aspect not in (by_year, Aspect.NONE):
            doubt = f"it gives figures of submission {year}, and the text is adopted into submission {edition.year}"
        aspect, text = by_year or aspect, text[: named.start()] + text[named.end() :]
    return aspect, text.strip(), doubt


def read_title(text: str, passage: Passage, catalogue: Catalogue) -> Title:
    text, unit = _without_its_unit(without_harmless_phrases(text, passage, catalogue), passage, catalogue)
    if is_counted(unit or unit_of(text)):
        text = without_words_of_counting(text, catalogue.mentions(text, passage))
    mentions = catalogue.mentions(text, passage)
    is_of_factors = any(mention.value in (Quantity.FACTOR, Quantity.IMPLIED_FACTOR) for mention in mentions)
    # 'Factors for the emissions of ...' are factors.
    unread = [mention for mention in mentions if is_of_factors and mention.value == Quantity.EMISSION]
    # In the chapter on tractors, 'from fuel combustion' does not mean all of 1.A.
    above = catalogue.edition.nomenclature.ancestors(passage.category) if passage.category else []
    wider = [one for one in mentions if one.value in above and one.value != TOTAL and not text[one.start].isdigit()]
    unread += wider
    values: dict[What, set[str]] = defaultdict(set)
    for mention in mentions:
        if mention not in unread and mention.what not in (What.FOREIGN, What.SEVERAL):
            values[mention.what].add(mention.value)
    several = frozenset(what for what, found in values.items() if len(found) > 1)
    unread += [mention for mention in mentions if mention.what in several]
    vague = [mention for mention in mentions if mention.what == What.SEVERAL]
    if groups := [mention for mention in vague if _POLLUTANT_GROUP.fullmatch(text, mention.start, mention.end)]:
        unread, several = unread + groups, several | {What.POLLUTANT}

    wanted = catalogue.read(_blanked(text, unread), passage)
    doubt = ""
    if other := _OTHER_FIGURES.search(_blanked(text, mentions)):
        doubt = f"'{other[0]}' in its caption speaks of other figures than the inventory's series"
    elif _SUBMISSION.search(text) and not passage.is_dated:
        doubt = "its caption names a submission"
    unknown = qualifiers(text, wanted.unknown, passage)
    unknown += tuple(text[mention.start : mention.end] for mention in wider)
    wanted = replace(wanted, unknown=(), unit=unit or unit_of(text))
    year = _CAPTION_YEAR.search(text) if len(re.findall(_YEAR, text)) == 1 else None
    lone_years = frozenset(map(int, re.findall(_YEAR, _SPAN.sub(" ", text))))
    label = Label(replace(wanted, is_total=False), doubt=doubt)
    return Title(label, unknown, several, int(year[1]) if year else None, lone_years)


def _without_its_unit(text: str, passage: Passage, catalogue: Catalogue) -> tuple[str, str]:
    """If it ends with a unit as the chapter's activity has it, which may be any words: 'in kt crude oil'."""
    words, _, unit = text.rpartition(", in ")
    activities = catalogue.edition.results.of_kind(Kind.ACTIVITY, passage.category)
    if words and unit in {series.unit for series in activities}:
        return words, unit
    return text, ""


def _blanked(text: str, mentions: list[Mention]) -> str:
    for mention in mentions:
        text = text[: mention.start] + " " * (mention.end - mention.start) + text[mention.end :]
    return text
