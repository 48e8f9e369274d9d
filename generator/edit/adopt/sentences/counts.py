"""Numbers whose unit is the thing that they count: '548,000 dairy cows', 'the number of swine was 1,318,000'."""

from dataclasses import replace

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.sentences.tokens import Token, kind_at, of_kind
from generator.edit.adopt.sentences.vocabulary import Kind
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.named import Named
from generator.edit.adopt.series.units import counted_in
from generator.edit.adopt.series.wanted import Quantity, Sense, Wanted
from generator.edit.adopt.series.words import SENSES, phrase_of

# A smaller number may be in thousands, or count something else.
_SMALLEST_COUNT = 10_000


def with_counts(tokens: list[Token], catalogue: Catalogue, passage: Passage) -> list[Token]:
    sources = of_kind(tokens, Kind.SOURCE)
    if len(sources) != 1 or not any(map(_is_large, tokens)) or of_kind(tokens, Kind.POLLUTANT, Kind.CATEGORY):
        return tokens
    quantities = of_kind(tokens, Kind.QUANTITY)
    if any(SENSES.get(phrase_of(token.text)) is not Sense.COUNTED for token in quantities):
        return tokens
    named = catalogue.find(Wanted(quantity=Quantity.ACTIVITY, source=sources[0].value), passage)
    unit = counted_in(named.unit) if isinstance(named, Named) else ""
    if not unit:
        return tokens
    counted = []
    for index, token in enumerate(tokens):
        if token.text.lower() == "there" and kind_at(tokens, index + 1) is Kind.VERB and token.start < sources[0].start:
            continue
        is_a_count = _is_large(token) and (bool(quantities) or kind_at(tokens, index + 1) is Kind.SOURCE)
        if is_a_count and not quantities:
            counted.append(Token(Kind.QUANTITY, token.start, token.start, "number", Quantity.ACTIVITY.value))
        counted.append(replace(token, kind=Kind.FIGURE, value=unit) if is_a_count else token)
    return counted


def _is_large(token: Token) -> bool:
    if token.kind is not Kind.NUMBER or token.typed is None or not token.typed.readings:
        return False
    return bool(token.typed.multiple) or token.typed.readings[0].value >= _SMALLEST_COUNT
