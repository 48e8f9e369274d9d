"""What became of each thing in the adopted documents."""

from dataclasses import dataclass
from enum import StrEnum

from generator.model.errors import Place


class Outcome(StrEnum):
    PLACED = "placed"
    LINKED = "linked"
    CONTRADICTED = "contradicted"
    LEFT = "left"


class Thing(StrEnum):
    TEXT = "text"
    SENTENCE = "sentence"
    FIGURE = "figure"
    TABLE = "table"
    CELL = "cell"
    PICTURE = "picture"
    CITATION = "citation"
    REFERENCE = "reference"


@dataclass(frozen=True, kw_only=True)
class Entry:
    outcome: Outcome
    thing: Thing
    place: Place
    typed: str = ""
    # The sentence, caption or heading that it stands in.
    context: str = ""
    # In words: the series and year that it is, and the data's own figure.
    series: str = ""
    in_data: str = ""
    expression: str = ""
    # Why it was left, and what to do.
    reason: str = ""
    template: str = ""
