"""Compares the words that pandoc was given with those that came back."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from generator.edit.adopt.document import Block, Footnote, Words
from generator.edit.adopt.reading.inlines import flattened
from generator.edit.adopt.reading.source import STAND_IN, Source, quoted

_WORD = re.compile(r"[^\W\d_]+|\d+")
# Each is searched for in the whole text.
_MOST_WORDS = 2_000


def name_losses(blocks: Iterable[Block], source: Source) -> None:
    got = _words(" ".join(_texts(blocks)))
    given = _words(" ".join(text for _, text in source.expected))
    # Markup within a word may part it on one side only, so the letters decide.
    letters_got, letters_given = "".join(got), "".join(given)
    missing = {}
    for word in list(Counter(given) - Counter(got))[:_MOST_WORDS]:
        if letters_got.count(word) < letters_given.count(word):
            missing[word] = got.count(word)
    if not missing:
        return
    for place, text in source.expected:
        lost = []
        for word in _words(text):
            if word in missing:
                missing[word] -= 1
                if missing[word] < 0:
                    lost.append(word)
        if lost:
            message = f"pandoc dropped the words {quoted(' '.join(lost))} from {quoted(text)}"
            source.tell(message, "Type them into the template.", place, severity="warning")


def _words(text: str) -> list[str]:
    return _WORD.findall(STAND_IN.sub(" ", text).replace("\xad", ""))


def _texts(blocks: Iterable[Block]) -> Iterator[str]:
    inlines = flattened(blocks)
    yield "".join(inline.text if isinstance(inline, Words) else " " for inline in inlines)
    for inline in inlines:
        if isinstance(inline, Footnote):
            yield from _texts(inline.blocks)
