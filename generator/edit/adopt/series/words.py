"""A text as words that can be compared, and the words that say what kind of figure is meant."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from generator.edit.adopt.series.wanted import Quantity, Sense
from generator.model.nouns import singular

Phrase = tuple[str, ...]

_WORD = re.compile(r"(?:[Nn]on[- ])?[^\W_⁰¹²³⁴⁵⁶⁷⁸⁹]+(?:['’]s\b)?|[&Σ∑]")
_SAME = {
    "&": "and",
    "∑": "sum",
    "σ": "sum",
    "petrol": "gasoline",
    "fertiliser": "fertilizer",
    "aluminum": "aluminium",
    "agricultural": "agriculture",
}


class Word(NamedTuple):
    stem: str
    start: int
    end: int


@lru_cache(maxsize=16384)
def _stem(word: str) -> str:
    folded = unicodedata.normalize("NFKC", word).casefold()
    stem = singular(re.sub(r"['’]s$|[- ]", "", folded))
    return _SAME.get(stem, stem)


def words_in(text: str) -> list[Word]:
    return [Word(_stem(word[0]), *word.span()) for word in _WORD.finditer(text)]


@lru_cache(maxsize=16384)
def phrase_of(text: str) -> Phrase:
    return tuple(word.stem for word in words_in(text))


def _phrases(listing: str) -> list[Phrase]:
    return [phrase_of(text) for text in listing.split(",")]


_ACTIVITY = {
    Sense.DATA: "activity, activity data, activity rate, activity level, AD",
    Sense.FUEL: "fuel consumption, fuel use, fuel input, fuel consumed, fuel burned, fuel burnt, consumption of fuel, "
    "amount of fuel, use of fuel",
    Sense.ENERGY: "energy consumption, energy use, energy input",
    Sense.MADE: "production, produced, output, production volume, was made, were made",
    Sense.USED: "consumption, consumed, use, used, burned, burnt, input",
    Sense.COUNTED: "number, livestock number, number of livestock, animal number, number of animals, "
    "livestock population, animal population, head count, herd size",
    Sense.ANY: "amount, quantity, throughput",
}
SENSES = {phrase: sense for sense, listing in _ACTIVITY.items() for phrase in _phrases(listing)}
QUANTITIES = {
    **dict.fromkeys(SENSES, Quantity.ACTIVITY),
    **dict.fromkeys(_phrases("emission, emitted, emit, emitting, emission estimate, released"), Quantity.EMISSION),
    **dict.fromkeys(_phrases("emission factor, factor, EF, EFs"), Quantity.FACTOR),
    **dict.fromkeys(_phrases("implied emission factor, implied factor, implied EF, IEF"), Quantity.IMPLIED_FACTOR),
}
# Beside a word for emissions or factors, these name no activity: 'the amount emitted', 'the factor used'.
WEAK = frozenset(_phrases("amount, quantity, used"))
# Figures of another kind than the data's, whatever else the words say.
FOREIGN = frozenset(
    _phrases(
        "fuel used, per capita, per inhabitant, previous submission, last submission, last year's submission, "
        "earlier submission, former submission, projection, projected, scenario, ceiling, target, commitment, "
        "limit value, emission limit, uncertainty, concentration, deposition, greenhouse gas, compliance, "
        "adjusted, adjustment, cumulative, cumulated, conversion factor, correction factor, load factor"
    )
)
NATIONAL = frozenset(_phrases("national total, total national, national sum, nationwide total"))
TOTALS = frozenset(phrase_of("total sum overall altogether"))
# They neither name a series nor narrow one.
FILLERS = frozenset(
    phrase_of(
        "the a an of in from for by to at on as its their this these is are was were be been has have had "
        "annual annually yearly year value figure data level estimate estimated reported calculated time series "
        "trend development nfr gnfr category subcategory sub sector source code pollutant air unit table fuel "
        "due caused arising resulting originating"
    )
)
