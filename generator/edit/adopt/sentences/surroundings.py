"""What the headings and the sentences before it tell about a sentence."""

from dataclasses import dataclass, field, replace
from itertools import takewhile

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.clauses import clause_of
from generator.edit.adopt.sentences.tokens import Token, of_kind
from generator.edit.adopt.sentences.vocabulary import Kind
from generator.edit.adopt.sentences.years import Years
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.wanted import Wanted
from generator.model.categories import TOTAL

# These say nothing about the subject of the text below them.
_HEADING_WORDS = """short description method methods methodology methodological issues data discussion trend trends
    results overview general information introduction summary executive main drivers key pollutants particulate matter
    heavy metals persistent organic sector sectors source sources category categories national air"""
_ANNOUNCING_WORDS = "following follows as figures refer relate apply concern cover holds"


@dataclass(frozen=True, kw_only=True)
class LeadIn:
    """What earlier paragraphs under the same heading have spoken of."""

    is_of_the_past: bool = False
    has_another_subject: bool = False
    has_a_source: bool = False


@dataclass(frozen=True, kw_only=True)
class Surroundings:
    # Why nothing here is linked.
    doubt: str = ""
    # What the headings say beyond the passage's own category and pollutant.
    heading: Wanted = field(default_factory=Wanted)
    # Why a sentence must name its own category, and its own pollutant.
    needs_scope: str = ""
    needs_pollutant: str = ""
    # Why even a fuel or a source is not enough: 'wood' after 'fireplaces' is not all of the category's.
    needs_category: str = ""
    # The same for a sentence with no word of the chapter's title, after one whose subject the data does not know.
    needs_title: str = ""
    # Whether the text before has unknown words that may have changed the subject.
    may_have_turned: bool = False
    # Of the sentence before, if it had only one.
    subject: Wanted | None = None
    period: Years = field(default_factory=Years)
    follows_a_sentence: bool = False
    lead_in: LeadIn = field(default_factory=LeadIn)
    # To speak of the category's only source changes no subject. It may even have the category's name.
    sole_source: str = ""
    is_named_after_it: bool = False

    def under(self, heading: str, tokens: list[Token], catalogue: Catalogue, passage: Passage) -> "Surroundings":
        for token in of_kind(tokens, Kind.DOUBT):
            if token.value in doubts.LASTING:
                return replace(self, doubt=token.value)
        wanted = catalogue.read(heading, passage)
        unknown = {word.lower() for words in wanted.unknown for word in words.split()} - set(_HEADING_WORDS.split())
        narrowed = replace(wanted, quantity=None, unknown=(), unit="", is_total=False).within(self.heading)
        if unknown or narrowed.doubt:
            return self.narrowed(doubts.NARROWED.format(heading))
        return replace(self, heading=narrowed)

    def narrowed(self, reason: str) -> "Surroundings":
        return replace(self, needs_scope=reason, needs_category=reason)

    def after(self, tokens: list[Token], passage: Passage) -> "Surroundings":
        """Once a sentence has turned to another subject, the heading no longer speaks for the next."""
        own = {passage.category, passage.part, passage.pollutant, self.heading.category, self.heading.source}
        own |= {self.heading.pollutant, self.sole_source}
        later = replace(self, follows_a_sentence=True)
        for token in tokens:
            is_foreign = token.kind is Kind.DOUBT and token.value in (*doubts.LASTING, doubts.PLANT)
            is_other = token.value not in own
            if is_foreign or (is_other and token.kind is Kind.CATEGORY and token.value != TOTAL):
                later = later.narrowed(doubts.ELSEWHERE.format(token.text))
            elif is_other and token.kind in (Kind.CATEGORY, Kind.PART, Kind.SOURCE):
                later = replace(later, needs_scope=doubts.ELSEWHERE.format(token.text))
            elif is_other and token.kind is Kind.POLLUTANT:
                later = replace(later, needs_pollutant=doubts.ELSEWHERE.format(token.text))
        return later.after_unknown_words(tokens)

    def after_unknown_words(self, tokens: list[Token]) -> "Surroundings":
        """As a sentence's subject they are what the text is now about. A cause is about something else anyway."""
        clause = clause_of(tokens)
        unknown = [token for token in clause.tokens if _is_unknown(token)]
        if not unknown:
            return self
        opening = takewhile(lambda token: not _ends_the_subject(token), clause.tokens)
        reason = doubts.ELSEWHERE.format(unknown[0].text) if unknown[0] in opening else self.needs_title
        return replace(self, needs_title=reason, may_have_turned=True)

    def opening_a_list(self, tokens: list[Token], passage: Passage) -> "Surroundings":
        """The items go on with the sentence that ends in a colon."""
        for token in of_kind(tokens, Kind.DOUBT):
            if token.value in doubts.LASTING:
                return replace(self, doubt=token.value)
        later = self.after(tokens, passage)
        if unknown := of_kind(tokens, Kind.UNKNOWN):
            telling = [token for token in unknown if token.text.lower() not in _ANNOUNCING_WORDS.split()]
            return later.narrowed(doubts.ELSEWHERE.format((telling or unknown)[0].text))
        return later


def _ends_the_subject(token: Token) -> bool:
    return token.kind in (Kind.VERB, Kind.MOVES, Kind.SHARE) or token.text in ("covers", "comprises")


def _is_unknown(token: Token) -> bool:
    if token.kind is Kind.DOUBT:
        return token.value == doubts.NOT_IN_DATA.format(token.text)
    return token.kind is Kind.UNKNOWN and token.text.lower() not in _HEADING_WORDS.split()
