"""A sentence as a row of figures, years, names of the data and known words."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.vocabulary import EVERYDAY_NAMES, PHRASES, SIGNS, Kind
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.numbers import Typed, find_numbers
from generator.edit.adopt.series.wanted import Mention, What

_RAISED = "⁰¹²³⁴-⁹"
_WORD = re.compile(rf"\+/-|i\.e|[^\W{_RAISED}]+(?:['’-][^\W\d{_RAISED}]+)*|[,:;()\[\]\-–—±<>≤≥~≈&/+=]")
_YEAR = r"(?:19|20)\d\d"
_PERIOD = re.compile(rf"(?<![\w./-])({_YEAR})\s?[-–—]\s?({_YEAR})(?![\w/-])")
# What points to a table or a work, and says nothing about the figure.
_POINTER = re.compile(
    r"\((?:see|cf)\b[^()%]*\)"
    r"|\b(?i:tables?|figures?|fig\.|chapters?|sections?|annex) (?!(?:19|20)\d\d)[A-Z]?\d+(?:[.-]\d+)*"
    rf"|\([A-Z][^\W\d]+(?: et al\.,?| (?:and|&) [A-Z]\w+,?|,) {_YEAR}[a-z]?\)"
    r"|\((?:expressed )?as [NS]O[2₂]\)"
)
# Part of a unit, as in 'in 1000 km'.
_MULTIPLE = re.compile(r"(?:\bin|×)\s1(?:,?000)+$")
_LONGEST_PHRASE = max(len(phrase.split()) for phrase in PHRASES)
_KIND_OF_MENTION = {
    What.POLLUTANT: Kind.POLLUTANT,
    What.CATEGORY: Kind.CATEGORY,
    What.PART: Kind.PART,
    What.SOURCE: Kind.SOURCE,
    What.PARAMETER: Kind.PARAMETER,
    What.QUANTITY: Kind.QUANTITY,
}


@dataclass(frozen=True)
class Token:
    kind: Kind
    start: int
    end: int
    text: str
    value: str = ""
    typed: Typed | None = None
    years: tuple[int, ...] = ()

    @property
    def unit(self) -> str:
        """Of a figure: its own, or the one that it borrows."""
        return (self.typed.unit or self.value) if self.typed else ""


def of_kind(tokens: Iterable[Token], *kinds: Kind) -> list[Token]:
    return [token for token in tokens if token.kind in kinds]


def kind_at(tokens: Sequence[Token], index: int) -> Kind | None:
    return tokens[index].kind if 0 <= index < len(tokens) else None


class Tokenizer:
    def __init__(self, catalogue: Catalogue, passage: Passage, title: str) -> None:
        self._catalogue = catalogue
        self._passage = passage
        self._style = catalogue.style_of(passage.document)
        self._country = catalogue.edition.settings.country
        self._title_words = {word.removesuffix("s") for word in _WORD.findall(title.lower())}

    def numbers(self, text: str) -> list[Typed]:
        return find_numbers(text, self._style)

    def tokens(self, text: str) -> list[Token]:
        """Without the words that say nothing."""
        found: list[Token] = []
        for token in self._recognised(text):
            if all(token.end <= other.start or other.end <= token.start for other in found):
                found.append(token)
        tokens = []
        position = 0
        for token in sorted(found, key=lambda token: token.start):
            tokens += [*self._words(text, position, token.start), token]
            position = token.end
        tokens += self._words(text, position, len(text))
        tokens = [token for token in tokens if token.kind is not Kind.FILLER]
        return _with_borrowed_units(_with_periods(tokens))

    def _recognised(self, text: str) -> Iterable[Token]:
        """Of two that overlap, the earlier in this order counts."""
        numbers = self.numbers(text)
        for typed in numbers:
            if typed.unit and _MULTIPLE.search(text, 0, typed.end):
                yield Token(Kind.UNKNOWN, typed.start, typed.end, typed.text)
            elif typed.unit:
                end = max(typed.end, typed.unit_end)
                yield Token(Kind.FIGURE, typed.start, end, text[typed.start : end], typed=typed)
        for match in _POINTER.finditer(text):
            yield Token(Kind.FILLER, *match.span(), match[0])
        mentions = self._catalogue.mentions(text, self._passage)
        yield from self._everyday_names(text, mentions)
        for mention in mentions:
            yield _named(mention, text[mention.start : mention.end])
        for match in _PERIOD.finditer(text):
            yield Token(Kind.PERIOD, *match.span(), match[0], years=(int(match[1]), int(match[2])))
        for typed in numbers:
            if typed.year:
                yield Token(Kind.YEAR, typed.start, typed.end, typed.text, years=(typed.year,))
            else:
                end = typed.unit_end if typed.multiple else typed.end
                yield Token(Kind.NUMBER, typed.start, end, text[typed.start : end], typed=typed)

    def _everyday_names(self, text: str, mentions: list[Mention]) -> Iterable[Token]:
        """Unless the data itself has a source or a part that is called so."""
        category = self._passage.category
        if category not in EVERYDAY_NAMES or self._passage.part:
            return
        kind, pattern = EVERYDAY_NAMES[category]
        own = [mention for mention in mentions if mention.what in (What.SOURCE, What.PART, What.PARAMETER)]
        for match in re.finditer(rf"(?i)(?<![\w-])(?:{pattern})(?![\w-])", text):
            if not any(mention.start < match.end() and match.start() < mention.end for mention in own):
                yield Token(kind, *match.span(), match[0], category)

    def _words(self, text: str, start: int, end: int) -> list[Token]:
        matches = list(_WORD.finditer(text, start, end))
        words = [match[0].lower().replace("’", "'") for match in matches]
        tokens = []
        index = 0
        while index < len(words):
            count, kind, value = self._longest_phrase(words[index : index + _LONGEST_PHRASE])
            first, last = matches[index].start(), matches[index + count - 1].end()
            tokens.append(Token(kind, first, last, text[first:last], value))
            index += count
        return tokens

    def _longest_phrase(self, words: list[str]) -> tuple[int, Kind, str]:
        for count in range(len(words), 0, -1):
            phrase = " ".join(words[:count])
            if phrase in PHRASES:
                return count, *PHRASES[phrase]
            if phrase in doubts.DOUBTFUL_PHRASES:
                return count, Kind.DOUBT, doubts.DOUBTFUL_PHRASES[phrase]
            if phrase in doubts.COUNTRIES:
                if doubts.COUNTRIES[phrase] == self._country:
                    return count, Kind.TOTAL, ""
                return count, Kind.DOUBT, doubts.ABROAD
        if words[0] in SIGNS:
            return 1, SIGNS[words[0]], ""
        if words[0].isalpha() and words[0].removesuffix("s") in self._title_words:
            return 1, Kind.TITLE, ""
        return 1, Kind.UNKNOWN, ""


def _named(mention: Mention, words: str) -> Token:
    if mention.what is What.CATEGORY and words.startswith("other "):
        # 'other sources' are the rest, and not the category of that name.
        return Token(Kind.DOUBT, mention.start, mention.end, words, doubts.NOT_IN_DATA.format(words))
    if mention.what in _KIND_OF_MENTION:
        return Token(_KIND_OF_MENTION[mention.what], mention.start, mention.end, words, mention.value)
    reason = doubts.NOT_IN_DATA.format(words)
    for word in words.lower().split():
        reason = doubts.DOUBTFUL_PHRASES.get(word, reason)
    return Token(Kind.DOUBT, mention.start, mention.end, words, reason)


def _with_periods(tokens: list[Token]) -> list[Token]:
    """Years joined with the words that make them a period, or the base of a change."""
    joined: list[Token] = []
    for index, token in enumerate(tokens):
        before = [earlier.kind for earlier in joined[-3:]]
        if token.kind is Kind.PERIOD and before[-1:] in ([Kind.FROM], [Kind.BETWEEN]):
            joined[-1] = token
        elif token.kind is not Kind.YEAR:
            joined.append(token)
        elif before == [Kind.BETWEEN, Kind.YEAR, Kind.AND]:
            joined[-3:] = [replace(token, kind=Kind.PERIOD, years=joined[-2].years + token.years)]
        elif before[-2:] in ([Kind.YEAR, Kind.TO], [Kind.BASE, Kind.TO]):
            joined[-2:] = [replace(token, kind=Kind.PERIOD, years=joined[-2].years + token.years)]
        elif _is_a_base(before, kind_at(tokens, index + 1)):
            if before[-1] is not Kind.THAN:
                joined.pop()
            joined.append(replace(token, kind=Kind.BASE))
        else:
            joined.append(token)
    return joined


def _is_a_base(before: list[Kind], after: Kind | None) -> bool:
    if before[-1:] == [Kind.FROM]:
        # Not in 'from 1990 (144 kt) to 2021 (51 kt)'.
        return after is not Kind.OPEN
    if before[-1:] == [Kind.THAT_OF]:
        return Kind.THAN in before or Kind.COMPARED in before
    return before[-1:] in ([Kind.SINCE], [Kind.COMPARED], [Kind.THAN])


def _has_a_multiple(token: Token) -> bool:
    return bool(token.typed and token.typed.multiple)


def _with_borrowed_units(tokens: list[Token]) -> list[Token]:
    """In 'from 144 to 51 kt' and '5, 3 and 2 kt', the last unit holds for all. It stays in `value`."""
    tokens = list(tokens)
    for index in range(len(tokens) - 3, -1, -1):
        if tokens[index].kind is not Kind.NUMBER:
            continue
        following = tokens[index + 1 : index + 4]
        if following[0].kind is Kind.YEAR or [token.kind for token in following[:2]] == [Kind.COMMA, Kind.AND]:
            following = following[1:]
        joint, lender = following[0], following[-1 if len(following) == 1 else 1]
        # In 'from 900 to 1.2 million t', the first may be millions or not.
        if _has_a_multiple(lender) and not _has_a_multiple(tokens[index]):
            continue
        if joint.kind in (Kind.TO, Kind.AND, Kind.COMMA, Kind.DASH) and lender.kind is Kind.FIGURE:
            tokens[index] = replace(tokens[index], kind=Kind.FIGURE, value=lender.unit)
    return tokens
