"""One figure, and the change between two."""

from dataclasses import dataclass
from enum import StrEnum

from generator.calc.comparability import NOTHING
from generator.calc.precision import are_the_same
from generator.model.keys import Mark


@dataclass(frozen=True, slots=True)
class Figure:
    """One cell: a number, a notation key, or neither."""

    year: int | None = None
    number: float | None = None
    key: str = ""
    marks: int = 0

    @property
    def is_missing(self) -> bool:
        return self.number is None and not self.key

    @property
    def is_unreported(self) -> bool:
        return bool(self.marks & Mark.UNREPORTED)

    @property
    def is_set_aside(self) -> bool:
        """Whether it is a number that cannot be set against those of its series' trend."""
        return bool(self.marks & (Mark.SHORT | Mark.UNREPORTED))

    @property
    def amount(self) -> float | None:
        """What it counts as in a change: its number, zero for NO and NA, and otherwise nothing at all."""
        if self.key in NOTHING:
            return 0.0
        if self.marks and self.is_unreported:
            return None
        return self.number


class Direction(StrEnum):
    UP = "up"
    DOWN = "down"
    SAME = "same"
    # The two figures cannot be compared.
    UNKNOWN = ""


@dataclass(frozen=True, slots=True)
class Change:
    """From one figure of a series to another."""

    start: Figure
    end: Figure
    direction: Direction = Direction.UNKNOWN
    absolute: float | None = None
    # None where the start is zero. Against a negative start, a rise is still positive.
    percent: float | None = None
    # Whether sources that only one of the two years covers could make up much of the change.
    is_doubtful: bool = False


def change_between(start: Figure, end: Figure, error: float = 0.0) -> Change:
    """A difference up to `error`, or one that rounding explains, is no change."""
    before, after = start.amount, end.amount
    if before is None or after is None:
        return Change(start, end)
    absolute = after - before
    if abs(absolute) <= error or are_the_same(before, after):
        return Change(start, end, Direction.SAME, 0.0, 0.0)
    direction = Direction.UP if absolute > 0 else Direction.DOWN
    if before == 0:
        return Change(start, end, direction, absolute)
    return Change(start, end, direction, absolute, absolute / abs(before) * 100)


def share_of(part: Figure, whole: Figure) -> float | None:
    """In percent. There is none of a whole that is short, and none for a part that is not reported."""
    if part.number is None or part.is_unreported or not whole.number or whole.is_set_aside:
        return None
    return part.number / whole.number * 100
