"""Compares the words that pandoc was given with those that came back."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from generator.edit.adopt.document import Block, Footnote, Words
from generator.edit.adopt.reading.inlines import flattened
from generator.edit.adopt.reading.source import STAND_IN, Source, quoted

_WORD = re.compile(r"[^\W\d_]+|\d+")


def name_losses(blocks: Iterable[Block], source: Source) -> None:
    whole = " ".join(_texts(blocks))
    found = Counter(_WORD.findall(whole))
    for place, text in source.expected:
        lost = []
        for word in _WORD.findall(STAND_IN.sub(" ", text).replace("\xad", "")):
            found[word] -= 1
            # A word may have grown together with what a stand-in held.
            if found[word] < 0 and not re.search(rf"\w{word}|{word}\w", whole):
                lost.append(word)
        if lost:
            message = f"pandoc dropped the words {quoted(' '.join(lost))} from {quoted(text)}"
            source.tell(message, "Type them into the template.", place, severity="warning")


def _texts(blocks: Iterable[Block]) -> Iterator[str]:
    inlines = flattened(blocks)
    yield "".join(inline.text if isinstance(inline, Words) else " " for inline in inlines)
    for inline in inlines:
        if isinstance(inline, Footnote):
            yield from _texts(inline.blocks)
