"""Later sentences that build on a figure without a pronoun: a conclusion, a judgement or a breakdown."""

import re
from dataclasses import dataclass

from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.clauses import clause_of
from generator.edit.adopt.sentences.ties import refers_back, verdict_in
from generator.edit.adopt.sentences.tokens import Token, of_kind
from generator.edit.adopt.sentences.vocabulary import DIRECTIONS, JUDGEMENTS, Kind
from generator.model.units import size_ratio

_CONCLUDING = re.compile(
    r"(?i)\b(?:thus|therefore|thereby|hence|consequently|accordingly|in other words)\b"
    r"|\bas a (?:result|consequence)\b(?! of)"
    r"|^(?:so|by comparison|in comparison,|in contrast,|by contrast)(?!\w)"
)
_COURSES = {"upward": "up", "upwards": "up", "downward": "down", "downwards": "down"}
_COMPARING = """ahead behind overtook overtaken overtakes outweighs outweighed surpassed surpasses doubling halving
    tripling trebled twofold threefold fourfold tenfold rebound rebounded recovered reversed reversal stagnated
    stabilised stabilized levelled fewer"""
# 'The main reason' and 'most engines' say nothing about the size of a figure.
_EVERYDAY_RANKS = ("main", "major", "most", "most important", "leading", "second", "third")
_A_KNOWN_COURSE = re.compile(
    r"(?i)(?:the|this|such an?)\s(?:\w+\s){0,3}(?:rise|increase|growth|fall|decrease|decline|drop|reduction|trend)\b"
)
_OF_ANOTHER_KIND = (doubts.UNCERTAINTY, doubts.PROJECTION, doubts.EARLIER)


@dataclass(frozen=True)
class Sequel:
    text: str
    tokens: list[Token]
    # Those that no expression follows or guards.
    typed: list[Token]
    # Whether a chain of 'this' and 'it' leads from it to the sentence in question.
    refers_back: bool = False


def opening_of_a_paragraph(text: str, tokens: list[Token]) -> list[Sequel]:
    """A new paragraph has a new subject, unless its first words say otherwise."""
    if refers_back(tokens) or _CONCLUDING.search(text) or _A_KNOWN_COURSE.match(text):
        return [Sequel(text, tokens, tokens, refers_back(tokens))]
    return []


def what_rests_on(earlier: list[Token], sequel: Sequel, guarded: set[str]) -> Token | None:
    """The first typed word that a revision of the `earlier` sentence could make false.

    `guarded` are the directions that have a claim there.
    """
    if not sequel.typed or _differ_in(Kind.POLLUTANT, earlier, sequel.tokens):
        return None
    years = _years(sequel.tokens)
    if years and years != _years(earlier):
        guarded = set()
    clause = clause_of(sequel.tokens)
    said = [token for token in sequel.typed if token not in clause.causes and _direction(token) not in guarded]
    judgements = [token for token in said if _judges(token)]
    if _CONCLUDING.search(sequel.text):
        return judgements[0] if judgements else verdict_in(said)
    if _differ_in(Kind.QUANTITY, earlier, sequel.tokens) or not years <= _years(earlier):
        return None
    if any(token.value in _OF_ANOTHER_KIND for token in of_kind(said, Kind.DOUBT)):
        return None
    amounts = [figure for figure in of_kind(said, Kind.FIGURE) if _may_be_a_part(figure, earlier)]
    return next(iter(judgements + amounts), None)


def _differ_in(kind: Kind, earlier: list[Token], later: list[Token]) -> bool:
    first = {token.value for token in of_kind(earlier, kind)}
    second = {token.value for token in of_kind(later, kind)}
    return bool(first and second) and first.isdisjoint(second)


def _years(tokens: list[Token]) -> set[int]:
    return {year for token in tokens for year in token.years}


def _direction(token: Token) -> str | None:
    return token.value if token.kind in DIRECTIONS else _COURSES.get(token.text.lower())


def _judges(token: Token) -> bool:
    word = token.text.lower()
    if token.kind in JUDGEMENTS:
        return word not in _EVERYDAY_RANKS
    return word in _COURSES or word in _COMPARING.split()


def _may_be_a_part(figure: Token, earlier: list[Token]) -> bool:
    """Amounts that add up to the earlier one. Shares still do so after a revision."""
    if figure.unit == "%":
        return False
    return any(size_ratio(figure.unit, whole.unit) is not None for whole in of_kind(earlier, Kind.FIGURE))
