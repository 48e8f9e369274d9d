"""Everything in a text that says which series is meant, each with its place."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from generator.edit.adopt.series.codes import codes_in
from generator.edit.adopt.series.names import Index, Names
from generator.edit.adopt.series.substances import substances_in
from generator.edit.adopt.series.wanted import Mention, Quantity, What
from generator.edit.adopt.series.words import FOREIGN, NATIONAL, QUANTITIES, Phrase, Word, phrase_of, words_in
from generator.model.categories import TOTAL, Role

_LONGEST_NAME = 24
# Of two readings of the same words, the earlier one holds. Any other pair is a doubt.
_PRECEDENCE = (
    (What.SOURCE, What.CATEGORY),
    (What.SOURCE, What.PART),
    (What.SOURCE, What.FOREIGN),
    (What.SOURCE, What.SEVERAL),
    (What.SOURCE, What.QUANTITY),
    (What.PARAMETER, What.FOREIGN),
)
_NATIONAL = re.compile(r"\b[Nn]ational(?=\s(?:[A-Z][\w.,/()-]{1,12}\s)?(?:emissions|total)\b)")
_BETWEEN_CODE_AND_NAME = re.compile(r"[\s:,.(\[\"“'‘–—-]*")
_PUNCTUATION = re.compile(r"[,;:.()]")
_IMPLIED = re.compile(r"(?i)implied\s")
_A_SECTOR = re.compile(r"(?i)\s(?:sector|category)\b")
_THE_SECTOR = re.compile(r"(?i)\b(?:sector|category)\s[\"“'‘]?$")
# Parameters may have such names, but in a sentence they are seldom meant.
_EVERYDAY = frozenset(phrase_of("share fraction ratio rate change total value a"))

Vocabulary = dict[Phrase, list[tuple[What, set[str]]]]


class MentionFinder:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._nomenclature = names.nomenclature
        self._vocabularies: dict[tuple[str, ...], tuple[Vocabulary, set[Phrase]]] = {}

    def find(self, text: str, category: str, part: str) -> list[Mention]:
        """`category` and `part` are those that the text stands under."""
        words = words_in(text)
        codes = [self._with_its_name(text, words, code) for code in codes_in(text, self._nomenclature)]
        fixed = [*codes, *substances_in(text)]
        fixed += [Mention(What.CATEGORY, TOTAL, *match.span()) for match in _NATIONAL.finditer(text)]
        own = (category,) if category not in ("", TOTAL) else ()
        scope = _categories_among(codes) or own
        found = self._with_names(text, words, fixed, scope, category, part)
        if named := tuple(code for code in _categories_among(found) if code not in scope):
            # A category's name brings its sources with it.
            found = self._with_names(text, words, fixed, (*_categories_among(codes), *named), category, part)
        return _with_implied(text, found)

    def _with_names(
        self, text: str, words: list[Word], fixed: list[Mention], scope: tuple[str, ...], category: str, part: str
    ) -> list[Mention]:
        vocabulary, beginnings = self._vocabulary(scope)
        coded = _categories_among(fixed)
        candidates = list(fixed)
        for phrase, start, end in _phrases(words, beginnings):
            for what, values in vocabulary.get(phrase, ()):
                if what == What.PARAMETER and set(phrase) <= _EVERYDAY and len(words) > len(phrase):
                    continue
                is_a_name = what not in (What.QUANTITY, What.FOREIGN) and TOTAL not in values
                if not is_a_name and _PUNCTUATION.search(text, start, end):
                    continue
                if what == What.CATEGORY:
                    values = values.intersection(coded) or values & {category} or values
                mention = Mention(what, min(values), start, end)
                if len(values) > 1 or (what == What.CATEGORY and self._is_loose(text, mention, coded, category, part)):
                    mention = Mention(What.SEVERAL, text[start:end], start, end)
                candidates.append(mention)
        return _without_overlaps(text, candidates)

    def _is_loose(self, text: str, mention: Mention, coded: tuple[str, ...], category: str, part: str) -> bool:
        """In the chapter on tractors, 'agriculture' need not be sector 3, nor 'road transport' more than its cars."""
        if mention.value in (TOTAL, *coded) or category in ("", TOTAL):
            return False
        if _A_SECTOR.match(text, mention.end) or _THE_SECTOR.search(text, 0, mention.start):
            return False
        phrase = phrase_of(text[mention.start : mention.end])
        if mention.value == category and not part:
            return False
        if set(phrase) <= set(phrase_of(self._names.title(category, part))):
            return True
        is_below = category in (mention.value, *self._nomenclature.ancestors(mention.value))
        return len(phrase) == 1 and not is_below

    def _vocabulary(self, scope: tuple[str, ...]) -> tuple[Vocabulary, set[Phrase]]:
        """With every beginning of a phrase, so that a search can stop early."""
        if scope not in self._vocabularies:
            indexes: list[tuple[What, Index]] = [
                (What.CATEGORY, self._names.categories | self._near(scope) | {name: {TOTAL} for name in NATIONAL}),
                (What.PART, self._names.parts(scope)),
                (What.SOURCE, self._names.source_index(scope)),
                (What.PARAMETER, self._names.parameters(scope)),
                (What.QUANTITY, {phrase: {quantity.value} for phrase, quantity in QUANTITIES.items()}),
                (What.FOREIGN, {phrase: {" ".join(phrase)} for phrase in FOREIGN}),
            ]
            vocabulary: Vocabulary = {}
            for what, index in indexes:
                for phrase, values in index.items():
                    vocabulary.setdefault(phrase, []).append((what, values))
            beginnings = {phrase[:length] for phrase in vocabulary for length in range(1, len(phrase) + 1)}
            self._vocabularies[scope] = vocabulary, beginnings
        return self._vocabularies[scope]

    def _near(self, scope: tuple[str, ...]) -> Index:
        """The short names of these categories, and of those under them."""
        index: Index = {}
        for category in self._nomenclature:
            is_below = not set(scope).isdisjoint(self._nomenclature.ancestors(category.code))
            if category.code in scope or (is_below and category.role in (Role.ROW, Role.GROUP)):
                for phrase in self._names.spellings(category.code):
                    index.setdefault(phrase, set()).add(category.code)
        return index

    def _with_its_name(self, text: str, words: list[Word], code: Mention) -> Mention:
        if code.what != What.CATEGORY:
            return code
        following = [word for word in words if word.start >= code.end][:_LONGEST_NAME]
        if not following or not _BETWEEN_CODE_AND_NAME.fullmatch(text, code.end, following[0].start):
            return code
        stems = tuple(word.stem for word in following)
        names = self._names.spellings(code.value) | {phrase_of(self._nomenclature[code.value].name)}
        length = max((len(name) for name in names if stems[: len(name)] == name), default=0)
        if not length:
            return code
        return replace(code, end=following[length - 1].end)


def _categories_among(mentions: list[Mention]) -> tuple[str, ...]:
    codes = {mention.value for mention in mentions if mention.what == What.CATEGORY}
    return tuple(sorted(codes - {TOTAL}))


def _with_implied(text: str, mentions: list[Mention]) -> list[Mention]:
    """In 'the implied NOx emission factor', the pollutant stands inside the quantity's name."""
    found = list(mentions)
    for position, (pollutant, factor) in enumerate(pairwise(mentions)):
        implied = _IMPLIED.search(text, max(pollutant.start - len("implied "), 0), pollutant.start)
        if implied and pollutant.what == What.POLLUTANT and factor.value == Quantity.FACTOR:
            found[position + 1] = replace(factor, value=Quantity.IMPLIED_FACTOR.value)
            found.append(Mention(What.QUANTITY, Quantity.IMPLIED_FACTOR.value, implied.start(), pollutant.start - 1))
    return sorted(found, key=lambda mention: mention.start)


def _phrases(words: list[Word], beginnings: set[Phrase]) -> Iterator[tuple[Phrase, int, int]]:
    for position, first in enumerate(words):
        phrase: Phrase = ()
        for word in words[position : position + _LONGEST_NAME]:
            phrase += (word.stem,)
            if phrase not in beginnings:
                break
            yield phrase, first.start, word.end


def _without_overlaps(text: str, candidates: list[Mention]) -> list[Mention]:
    """The longest words hold: 'Lead production' names no pollutant."""
    by_span: dict[tuple[int, int], set[Mention]] = {}
    for mention in candidates:
        by_span.setdefault((mention.start, mention.end), set()).add(mention)
    kept: list[Mention] = []
    taken = bytearray(len(text))
    for start, end in sorted(by_span, key=lambda span: (span[0] - span[1], span[0])):
        if any(taken[start:end]):
            continue
        taken[start:end] = b"\1" * (end - start)
        rivals = by_span[start, end]
        left = [one for one in rivals if not any((other.what, one.what) in _PRECEDENCE for other in rivals)]
        kept.append(left[0] if len(left) == 1 else Mention(What.SEVERAL, text[start:end], start, end))
    return sorted(kept, key=lambda mention: mention.start)
