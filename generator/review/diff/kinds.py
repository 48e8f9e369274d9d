"""The kinds of change that a diff tells apart."""

from enum import StrEnum


class ChangeKind(StrEnum):
    # Words that an author edited.
    PROSE = "prose"
    # What the report states has another meaning: a direction, main source, key category, method, key or verdict.
    STATEMENTS = "statements"
    # Another figure for a year that both sides have.
    FIGURES = "figures"
    # Only the step to a new year.
    ROLL_FORWARD = "roll-forward"
