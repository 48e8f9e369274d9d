"""Tables of animals and other things that are counted. Their words seldom say 'activity'."""

import re

from generator.calc.edition import Edition
from generator.edit.adopt.series.names import Names
from generator.edit.adopt.series.wanted import Mention, What
from generator.edit.adopt.series.words import phrase_of
from generator.model.units import find_unit

_ANIMALS = r"(?:livestock|(?:farm )?animals?)"
_COUNT = re.compile(
    rf"(?i)\b(?:(?:numbers?|populations?) of {_ANIMALS}|{_ANIMALS} (?:numbers?|populations?|counts?|figures)"
    r"|herd sizes?|head ?counts?|numbers? of|numbers|populations?(?: of)?)\b"
)
KIND_OF_ANIMAL = re.compile(rf"(?i)^(?:{_ANIMALS}(?: (?:category|type|species|class))?|species)$")


def is_counted(unit: str) -> bool:
    """As '1000 head' is. Whether it is the data's unit shows when the two are compared."""
    parsed = find_unit(unit) if unit else None
    if not unit or "/" in unit or "%" in unit:
        return False
    return parsed is None or parsed.measures not in ("mass", "energy")


def without_words_of_counting(text: str, mentions: list[Mention]) -> str:
    """They stay where they belong to a name in the data, as 'Population' may."""
    names = [mention for mention in mentions if mention.what in (What.SOURCE, What.PARAMETER, What.PART)]

    def blanked(words: re.Match[str]) -> str:
        is_in_a_name = any(name.start < words.end() and words.start() < name.end for name in names)
        return words[0] if is_in_a_name else " "

    return _COUNT.sub(blanked, text)


def category_called(source: str, group: str, edition: Edition) -> str:
    """Under 3.B, 'Swine' is both a category and its only source. Empty unless there is exactly one such."""
    names, found = Names(edition), []
    for category in edition.results.categories:
        is_below = group in edition.nomenclature.ancestors(category)
        if is_below and phrase_of(source) in names.spellings(category) and list(names.sources(category)) == [source]:
            found.append(category)
    return found[0] if len(found) == 1 else ""
