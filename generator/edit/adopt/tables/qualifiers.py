"""Which words around a table may make it a table of something else."""

import re

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.words import phrase_of

# They say how a table is laid out or introduced, and not whose figures it has.
_HARMLESS = frozenset(
    phrase_of(
        "and per each over period overview summary selected applied covered change evolution name type group substance "
        "parameter item description following follows below shows shown gives given lists listed presents presented"
    )
)
_RECALCULATED = frozenset(phrase_of("revised revision recalculated recalculation"))
_HARMLESS_PHRASE = re.compile(
    r"(?i)\b(?:last|latest|past) (?:two|three|four|five|ten|\d\d?) years\b|\bas far as it is covered\b"
    # It only says what an implied factor is.
    r"|(?<=implied emission factors): the reported emissions divided by the "
    r"(?:total activity|activity \(.*?\)(?=, in |$))"
)
_TIER = re.compile(r"(?i)\btier[\s-]?([123])\b")
_COUNTRY_SPECIFIC = re.compile(r"(?i)\bcountry[\s-]specific\b")
# Each of these words is harmless alone. Together they name another occasion, author or method.
_ANOTHER_ACCOUNT = re.compile(
    r"(?i)\bas (?:reported|estimated|calculated)\b(?: (?:in|for) \d{4})?"
    r"|\b(?:reported|estimated|calculated) (?:in \d{4}|(?:by|to|from|on|at)\b)"
)
# With these, the same figures may be another occasion's or method's, and must not follow a revision.
_OF_ANOTHER_TIME = frozenset(
    phrase_of("previous before former earlier old original last preliminary provisional first submission report tier")
)
# A digit as in 2-stroke.
_PLAIN_WORD = re.compile(r"\d|[a-z][a-z-]*")


def may_only_describe(words: tuple[str, ...]) -> bool:
    """Whether none of them is a name, a year, a size or a word for another time."""
    return all(_PLAIN_WORD.fullmatch(word) and _OF_ANOTHER_TIME.isdisjoint(phrase_of(word)) for word in words)


def without_harmless_phrases(text: str, passage: Passage, catalogue: Catalogue) -> str:
    """'Tier 1' is harmless only where the notes give that method: elsewhere it is shown for comparison."""
    facts = catalogue.edition.notes.about(passage.category, passage.part)
    text = _TIER.sub(lambda tier: " " if f"T{tier[1]}" in facts.method else tier[0], text)
    if "CS" in facts.factor_source:
        text = _COUNTRY_SPECIFIC.sub(" ", text)
    return _HARMLESS_PHRASE.sub(" ", text)


def qualifiers(text: str, unknown: tuple[str, ...], passage: Passage) -> tuple[str, ...]:
    """`unknown` are the words of the text that the data does not know."""
    harmless = _HARMLESS | _RECALCULATED if passage.is_dated else _HARMLESS
    words = [word for word in unknown if not harmless.issuperset(phrase_of(word))]
    return (*_ANOTHER_ACCOUNT.findall(text), *words)
