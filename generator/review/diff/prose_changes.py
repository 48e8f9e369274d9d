"""The changes in prose, sentence by sentence and word by word."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from enum import StrEnum

_WORD = re.compile(r"\s+|[-+]?\w+(?:[.,]\w+)*%?|.")
_SAME_SENTENCE = 0.5


class Sign(StrEnum):
    """What became of a piece of text. The values are those of a unified diff."""

    KEPT = " "
    REMOVED = "-"
    ADDED = "+"


Words = list[tuple[Sign, str]]


def side_of(words: Words, sign: Sign) -> str:
    """The old text for REMOVED, and the new for ADDED."""
    return "".join(text for own, text in words if own in (Sign.KEPT, sign))


def likeness(old: str, new: str) -> float:
    """From 0 for no word in common to 1 for the same words."""
    return SequenceMatcher(None, old.split(), new.split(), autojunk=False).ratio()


def word_changes(old: str, new: str) -> Words:
    before, after = _WORD.findall(old), _WORD.findall(new)
    words: Words = []
    removed = added = ""
    matcher = SequenceMatcher(None, before, after, autojunk=False)
    for tag, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        text = "".join(before[old_start:old_end])
        # A lone space between two changed words belongs to the change.
        if tag != "equal" or (text.isspace() and (removed or added)):
            removed += text
            added += "".join(after[new_start:new_end])
        else:
            words += [(Sign.REMOVED, removed), (Sign.ADDED, added), (Sign.KEPT, text)]
            removed = added = ""
    words += [(Sign.REMOVED, removed), (Sign.ADDED, added)]
    return [(sign, text) for sign, text in words if text]


def prose_changes(old: Sequence[str], new: Sequence[str]) -> Iterator[Words]:
    """An entry for each sentence that was removed, added or reworded."""
    matcher = SequenceMatcher(None, old, new, autojunk=False)
    for tag, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if tag != "equal":
            yield from _passage_changes(old[old_start:old_end], new[new_start:new_end])


def _passage_changes(old: Sequence[str], new: Sequence[str]) -> Iterator[Words]:
    """Pairs each old sentence with its rewording, in the order of the text."""
    waiting = new
    for sentence in old:
        match = _rewording(sentence, waiting)
        if match is None:
            yield [(Sign.REMOVED, sentence)]
            continue
        for passed in waiting[:match]:
            yield [(Sign.ADDED, passed)]
        yield word_changes(sentence, waiting[match])
        waiting = waiting[match + 1 :]
    for sentence in waiting:
        yield [(Sign.ADDED, sentence)]


def _rewording(sentence: str, candidates: Sequence[str]) -> int | None:
    """The position of the most similar candidate, if it is similar enough."""
    scores = [likeness(_without_figures(sentence), _without_figures(other)) for other in candidates]
    if not scores or max(scores) < _SAME_SENTENCE:
        return None
    return scores.index(max(scores))


def _without_figures(sentence: str) -> str:
    """A sentence stays the same one when only its figures change."""
    return re.sub(r"[-+]?\d[\d.,]*", "0", sentence)
