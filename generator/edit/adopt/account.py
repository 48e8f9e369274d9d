"""What became of each thing in the adopted documents."""

from collections.abc import Iterable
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


def in_order_of(places: Iterable[Place], entries: Iterable[Entry]) -> list[Entry]:
    """A cell stands where its table does. An entry on no single block comes last."""
    positions: dict[Place, int] = {}
    for place in places:
        positions.setdefault(place, len(positions))

    def position_of(entry: Entry) -> int:
        of_the_table = positions.get(entry.place._replace(row=None, column=None), len(positions))
        return positions.get(entry.place, of_the_table)

    return sorted(entries, key=position_of)


def sentence_left(sentence: str, place: Place, trail: Iterable[str], reason: str) -> Entry:
    """One that stays as it is, under the headings of `trail`, and that the team should look at."""
    context = " / ".join(trail)
    return Entry(
        outcome=Outcome.LEFT, thing=Thing.SENTENCE, place=place, typed=sentence, context=context, reason=reason
    )
