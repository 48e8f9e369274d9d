"""The changes in prose, sentence by sentence and word by word."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from generator.review.diff.document import Text
from generator.review.diff.model import Sign, Words
from generator.review.diff.readings import read
from generator.review.diff.subjects import pollutants_in

_WORD = re.compile(r"\s+|[-+]?\w+(?:[.,]\w+)*%?|.")
_SAME_SENTENCE = 0.5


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


class Placed(NamedTuple):
    sentence: str
    paragraph: Text


# The old and the new; one of them may be missing.
SentencePair = tuple[Placed | None, Placed | None]


def paired_paragraphs(old: Sequence[Text], new: Sequence[Text]) -> dict[Text, list[tuple[str, str]]]:
    """The old and new wording of all sentences, by the new paragraph, or by the old one if nothing is left of it."""
    old_by_topic, new_by_topic = _by_topic(old), _by_topic(new)
    twins = {text: new_by_topic[topic] for topic, text in old_by_topic.items() if topic in new_by_topic}
    other_old = [text for text in old if text not in twins]
    other_new = [text for text in new if text not in twins.values()]
    pairs = list(_paired_sentences(_placed(other_old), _placed(other_new)))
    for earlier, later in twins.items():
        pairs += _paired_sentences(_placed([earlier]), _placed([later]))
    successors = {before.paragraph: after.paragraph for before, after in pairs if before and after}
    paragraphs: dict[Text, list[tuple[str, str]]] = {}
    for before, after in pairs:
        if after:
            paragraph = after.paragraph
        else:
            assert before
            paragraph = successors.get(before.paragraph, before.paragraph)
        wordings = before.sentence if before else "", after.sentence if after else ""
        paragraphs.setdefault(paragraph, []).append(wordings)
    return paragraphs


def _by_topic(texts: Sequence[Text]) -> dict[tuple[str, ...], Text]:
    """The paragraphs that alone begin with figures of their pollutants. They read alike, and change their order."""
    found: dict[tuple[str, ...], list[Text]] = {}
    for text in texts:
        first = text.sentences[0] if text.sentences else ""
        if pollutants_in(first) and read(first).figures:
            found.setdefault((text.role, *pollutants_in(first)), []).append(text)
    return {topic: alike[0] for topic, alike in found.items() if len(alike) == 1}


def _placed(texts: Sequence[Text]) -> list[Placed]:
    return [Placed(sentence, text) for text in texts for sentence in text.sentences]


def _paired_sentences(old: Sequence[Placed], new: Sequence[Placed], *, exactly: bool = True) -> Iterator[SentencePair]:
    """First those that are the same, then those with the same words, and then those that are alike."""
    wording = str if exactly else _without_figures
    before, after = [wording(one.sentence) for one in old], [wording(one.sentence) for one in new]
    matcher = SequenceMatcher(None, before, after, autojunk=False)
    for tag, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if tag == "equal":
            yield from zip(old[old_start:old_end], new[new_start:new_end], strict=True)
        elif exactly:
            yield from _paired_sentences(old[old_start:old_end], new[new_start:new_end], exactly=False)
        else:
            yield from _paired_passage(old[old_start:old_end], new[new_start:new_end])


def _paired_passage(old: Sequence[Placed], new: Sequence[Placed]) -> Iterator[SentencePair]:
    """Pairs each old sentence with its rewording, in the order of the text."""
    waiting = new
    for placed in old:
        match = _rewording(placed.sentence, [other.sentence for other in waiting])
        if match is None:
            yield placed, None
            continue
        for passed in waiting[:match]:
            yield None, passed
        yield placed, waiting[match]
        waiting = waiting[match + 1 :]
    for placed in waiting:
        yield None, placed


def _rewording(sentence: str, candidates: Sequence[str]) -> int | None:
    """The position of the most similar candidate, if it is similar enough."""
    scores = [likeness(_without_figures(sentence), _without_figures(other)) for other in candidates]
    if not scores or max(scores) < _SAME_SENTENCE:
        return None
    return scores.index(max(scores))


def _without_figures(sentence: str) -> str:
    """A sentence stays the same one when only its figures change."""
    return read(sentence).unsigned_words
