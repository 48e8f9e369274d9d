"""What a label, a caption or a sentence's subject says as a whole. Every word of it must be accounted for."""

import re
from collections.abc import Collection
from dataclasses import replace

from generator.edit.adopt.series.units import find_units
from generator.edit.adopt.series.wanted import Mention, Quantity, Sense, Wanted, What
from generator.edit.adopt.series.words import FILLERS, SENSES, TOTALS, WEAK, phrase_of, words_in

_YEARS = re.compile(r"(?:(?:between|since|until)\s)?\b(?:19|20)\d\d\b(?:\s(?:and|until)\s(?:19|20)\d\d\b)?")
_BELONGS_TO = re.compile(r"\b(?:from|of|for|by|due to)\b")
_EXCLUDING = re.compile(r"(?i)\b(?:excluding|excl\.|without|except(?: for)?|other than|apart from)\s(?:the\s)?$")
_OVER_ALL = re.compile(r"(?i)\bover-all\b|\ball (?:sources|fuels)\b")
_NARROWEST_FIRST = (Sense.COUNTED, Sense.FUEL, Sense.ENERGY, Sense.MADE, Sense.USED, Sense.DATA)


def wanted_by(text: str, mentions: list[Mention], own_words: Collection[str]) -> Wanted:
    """`own_words` only repeat what the chapter is about."""
    quantity, sense, doubt = _quantity(text, [mention for mention in mentions if mention.what == What.QUANTITY])
    said: dict[What, str] = {}
    for mention in mentions:
        words = text[mention.start : mention.end]
        if mention.what == What.FOREIGN:
            doubt = doubt or f"the data has no figures for '{words}'"
        elif mention.what == What.SEVERAL:
            doubt = doubt or f"'{words}' can mean more than one series"
        elif _EXCLUDING.search(text, 0, mention.start):
            doubt = doubt or f"'{words}' is left out of it, and the data has no such series"
        elif mention.what != What.QUANTITY and said.setdefault(mention.what, mention.value) != mention.value:
            doubt = doubt or f"more than one {mention.what} is named"
    if What.PARAMETER in said:
        if quantity not in (None, Quantity.ACTIVITY):
            doubt = doubt or f"both {quantity} and a parameter are named"
        quantity = Quantity.PARAMETER
    rest = _rest(text, mentions)
    wanted = Wanted(
        quantity=quantity,
        category=said.get(What.CATEGORY, ""),
        part=said.get(What.PART, ""),
        source=said.get(What.SOURCE, ""),
        pollutant=said.get(What.POLLUTANT, ""),
        parameter=said.get(What.PARAMETER, ""),
        doubt=doubt,
        is_total=bool(_OVER_ALL.search(text)) or not TOTALS.isdisjoint(rest),
        sense=sense,
    )
    if "fuel" in rest and not wanted.source:
        wanted = replace(wanted, sense=Sense.FUEL)
    unknown = [word for stem, word in rest.items() if stem not in FILLERS | TOTALS and stem not in own_words]
    return replace(wanted, unknown=tuple(unknown))


def _rest(text: str, mentions: list[Mention]) -> dict[str, str]:
    """The other words as typed, by their stems."""
    spans = [(mention.start, mention.end) for mention in mentions]
    spans += [(unit.start, unit.end) for unit in find_units(text)]
    spans += [match.span() for pattern in (_YEARS, _OVER_ALL) for match in pattern.finditer(text)]
    # The number of a sector, before its name.
    spans += [(0, mention.start) for mention in mentions if text[: mention.start].strip(" .") == mention.value]
    rest = {}
    for word in words_in(text):
        if not any(start <= word.start < end for start, end in spans):
            rest[word.stem] = text[word.start : word.end]
    return rest


def _quantity(text: str, mentions: list[Mention]) -> tuple[Quantity | None, Sense, str]:
    """In 'emissions from fuel consumption', the second only says where the first come from."""
    telling = [mention for mention in mentions if phrase_of(text[mention.start : mention.end]) not in WEAK]
    if not mentions:
        return None, Sense.ANY, ""
    first, *others = telling or mentions
    quantity = Quantity(first.value)
    senses = {SENSES.get(phrase_of(text[mention.start : mention.end]), Sense.ANY) for mention in mentions}
    sense = next((one for one in _NARROWEST_FIRST if one in senses), Sense.ANY)
    for other in others:
        is_dependent = _BELONGS_TO.search(text, first.end, other.start) is not None
        is_of_a_factor = quantity in (Quantity.FACTOR, Quantity.IMPLIED_FACTOR) and other.value == Quantity.EMISSION
        if other.value != quantity and not (is_dependent and (other.value == Quantity.ACTIVITY or is_of_a_factor)):
            return quantity, sense, f"both {quantity} and {other.value} are named"
    return quantity, sense, ""
