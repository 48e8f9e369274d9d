"""How a report writes: its numbers, and the words that Python has to put together itself."""

from typing import Any, Self

from generator.render.numbers import NumberFormat
from generator.render.reach import for_templates
from generator.render.text import Text, plain
from generator.render.unit_text import printed_unit


class Style:
    def __init__(self, numbers: NumberFormat, say: Any) -> None:
        self.numbers = numbers
        self._say = say
        self._words: dict[tuple[str, ...], Text] = {}
        self._units: dict[str, Text] = {}

    def words(self, macro: str, *arguments: str) -> Text:
        """What a wording macro says, as plain text."""
        call = (macro, *arguments)
        if call not in self._words:
            self._words[call] = Text(plain(getattr(self._say, macro)(*arguments)))
        return self._words[call]

    def unit(self, unit: str) -> Text:
        if unit not in self._units:
            self._units[unit] = UnitText(unit, self.words("unit_name", unit))
        return self._units[unit]


@for_templates()
class UnitText(Text):
    """Converts as the unit that it is, and prints in the report's own words."""

    _printed: Text

    def __new__(cls, unit: str, printed: Text) -> Self:
        text = super().__new__(cls, unit)
        text._printed = printed
        return text

    def __html__(self) -> str:
        return printed_unit(str(self._printed))
