"""Which words of a sentence belong to which figure."""

from dataclasses import dataclass, field
from enum import Enum, auto

from generator.edit.adopt.sentences.tokens import Token, kind_at, of_kind
from generator.edit.adopt.sentences.vocabulary import DIRECTIONS, SUBJECTS, Kind

_SEPARATORS = (Kind.COMMA, Kind.AND, Kind.OF_WHICH, Kind.DASH, Kind.MOVES)
_PREPOSITIONS = (Kind.FROM, Kind.TO, Kind.BY, Kind.COMPARED)
_BETWEEN_PREPOSITION_AND_FIGURE = (Kind.ABOUT, Kind.BOUND, Kind.EXTREME, Kind.OF, Kind.TOTAL, Kind.SHARE)


class Role(Enum):
    PLAIN = auto()
    START = auto()
    END = auto()
    CHANGE = auto()


@dataclass
class Slot:
    """A figure with the words that lead to it and those that follow it."""

    lead: list[Token]
    figure: Token
    tail: list[Token]
    is_in_brackets: bool

    @property
    def tokens(self) -> list[Token]:
        return self.lead + self.tail

    @property
    def is_percent(self) -> bool:
        return self.figure.unit == "%"

    @property
    def has_sign(self) -> bool:
        return self.figure.typed is not None and self.figure.typed.has_sign

    @property
    def role(self) -> Role:
        lead = [token.kind for token in self.lead]
        if self.has_sign or kind_at(self.tail, 0) in (Kind.THAN, Kind.MOVEMENT):
            return Role.CHANGE
        if lead[-2:] == [Kind.YEAR, Kind.OPEN]:
            del lead[-2:]
        while lead and lead[-1] in _BETWEEN_PREPOSITION_AND_FIGURE:
            lead.pop()
        if lead[-1:] == [Kind.FROM]:
            return Role.START
        if lead[-1:] == [Kind.TO]:
            return Role.END
        if lead[-1:] in ([Kind.BY], [Kind.MOVES]) or Kind.MOVEMENT in lead or Kind.CHANGE in lead:
            return Role.CHANGE
        return Role.PLAIN


@dataclass
class Group:
    """Figures with one subject, as in 'fell by 64% from 144 kt to 51 kt'."""

    slots: list[Slot] = field(default_factory=list)

    @property
    def tokens(self) -> list[Token]:
        return [token for slot in self.slots for token in slot.tokens]

    @property
    def lead(self) -> list[Token]:
        return self.slots[0].lead

    def slot(self, role: Role) -> Slot | None:
        return next((slot for slot in self.slots if slot.role is role), None)

    def takes(self, slot: Slot) -> bool:
        if slot.role is Role.PLAIN or self.slot(slot.role) or self.slot(Role.PLAIN):
            return False
        return not of_kind(slot.lead, *SUBJECTS, *DIRECTIONS, Kind.AND) and kind_at(slot.tail, 0) not in DIRECTIONS


def groups_of(tokens: list[Token]) -> list[Group]:
    groups: list[Group] = []
    for slot in _slots(tokens):
        if not groups or not groups[-1].takes(slot):
            groups.append(Group())
        groups[-1].slots.append(slot)
    return groups


def _slots(tokens: list[Token]) -> list[Slot]:
    places = [index for index, token in enumerate(tokens) if token.kind is Kind.FIGURE]
    slots = []
    start = 0
    for place, following in zip(places, [*places[1:], None], strict=True):
        is_in_brackets = _is_open(tokens[:place])
        after = tokens[place + 1 : following]
        if following is not None:
            after = after[: _length_of_tail(after, is_in_brackets)]
        slots.append(Slot(tokens[start:place], tokens[place], after, is_in_brackets))
        start = place + 1 + len(after)
    return slots


def _is_open(tokens: list[Token]) -> bool:
    brackets = of_kind(tokens, Kind.OPEN, Kind.CLOSE)
    return bool(brackets) and brackets[-1].kind is Kind.OPEN


def _length_of_tail(between: list[Token], is_in_brackets: bool) -> int:
    """How many of the words between two figures belong to the first."""
    for index, token in enumerate(between):
        if is_in_brackets and token.kind is Kind.CLOSE:
            return index + 1
        if token.kind in _SEPARATORS:
            return index
        if token.kind is Kind.OPEN and not of_kind(between[index:], Kind.CLOSE):
            return index
    for index in range(len(between) - 1, -1, -1):
        if between[index].kind in _PREPOSITIONS:
            return index
    return len(between)
