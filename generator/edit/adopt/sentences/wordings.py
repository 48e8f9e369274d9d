"""Everyday wordings, put into the plain ones that the rest can read."""

from dataclasses import replace
from itertools import takewhile

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.sentences.tokens import Token, kind_at
from generator.edit.adopt.sentences.vocabulary import SUBJECTS, Kind
from generator.edit.adopt.series.wanted import Quantity


def in_plain_words(tokens: list[Token], passage: Passage) -> list[Token]:
    plain: list[Token] = []
    for index, token in enumerate(tokens):
        before = [earlier.kind for earlier in plain[-2:]]
        if passage.category.startswith("1A") and _is_the_burning_of_a_fuel(tokens, index):
            continue
        if token.text == "reached" and before == [Kind.MOVES, Kind.AND]:
            plain[-1] = replace(token, kind=Kind.TO)
        elif token.text == "as" and before[-1:] == [Kind.COMMA] and _is_another_movement(tokens[index + 1 :]):
            plain.append(replace(token, kind=Kind.CAUSE))
        elif token.text == "alone" and [earlier.kind for earlier in plain] == [Kind.YEAR]:
            # 'In 2009 alone, ...' opens a step from the year before. Later in a sentence it may narrow the subject.
            plain.append(replace(token, kind=Kind.YEARLY_STEP))
        elif token.text == "line" and before[-1:] == [Kind.COMMA] and _is_just_the_activity(tokens[index + 1 :]):
            plain.append(replace(token, kind=Kind.CAUSE))
        else:
            plain.append(token)
    return plain


def _is_the_burning_of_a_fuel(tokens: list[Token], index: int) -> bool:
    """Under fuel combustion, 'wood burning' and 'the combustion of wood' say no more than 'wood'."""
    if tokens[index].kind is not Kind.UNKNOWN or tokens[index].text.lower() not in ("combustion", "burning"):
        return False
    is_of_a_source = kind_at(tokens, index + 1) is Kind.OF and kind_at(tokens, index + 2) is Kind.SOURCE
    return is_of_a_source or kind_at(tokens, index - 1) is Kind.SOURCE


def _is_just_the_activity(tokens: list[Token]) -> bool:
    """'in line with fuel consumption' is a cause; 'in line with the target' is a verdict."""
    words = list(takewhile(lambda token: token.kind is not Kind.BREAK, tokens))
    return bool(words) and all(token.value == Quantity.ACTIVITY.value for token in words)


def _is_another_movement(tokens: list[Token]) -> bool:
    """'as diesel consumption declined' is a cause; 'as in 2020' and 'as did CO' are comparisons."""
    return kind_at(tokens, 0) in SUBJECTS and tokens[-1].kind is Kind.MOVES
