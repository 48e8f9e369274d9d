"""How a report writes: its numbers, and the words that Python has to put together itself."""

from typing import Any

from generator.model.series import UNSTATED_UNIT
from generator.render.numbers import NumberFormat
from generator.render.text import Text, plain


class Style:
    def __init__(self, numbers: NumberFormat, say: Any) -> None:
        self.numbers = numbers
        self._say = say
        self._words: dict[tuple[str, ...], Text] = {}

    def words(self, macro: str, *arguments: str) -> Text:
        """What a wording macro says, as plain text."""
        call = (macro, *arguments)
        if call not in self._words:
            self._words[call] = Text(plain(getattr(self._say, macro)(*arguments)))
        return self._words[call]

    def unit(self, unit: str) -> Text:
        if unit == UNSTATED_UNIT:
            return self.words("unstated_unit")
        return Text(unit)
