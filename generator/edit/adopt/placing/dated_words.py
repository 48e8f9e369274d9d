"""Paragraphs that plainly speak of one submission only."""

import re

from generator.edit.adopt.document import Block, Paragraph, text_of

_THIS_SUBMISSION = re.compile(
    r"\b(?:(?:in|for|with) (?:this|the current|the present)(?: year['’]s)?"
    r"|(?:since|compared (?:to|with)|against) (?:the )?(?:last|previous)(?: year['’]s)?) submission\b",
    re.IGNORECASE,
)
_DONE = re.compile(
    r"\b(?:was|were|been)\b.{0,30}\b(?:revised|recalculated|updated|corrected|improved|implemented|changed|added"
    r"|introduced|made|carried out|re-?allocated)\b|\bfor the first time\b|\bun(?:changed|revised|altered)\b",
    re.IGNORECASE,
)
_END_OF_SENTENCE = re.compile(r"(?<=[.!?])\s+(?=[A-Z])")


def is_plainly_dated(block: Block) -> bool:
    """Every sentence must be: one that holds for good may not vanish with its neighbour."""
    if not isinstance(block, Paragraph):
        return False
    sentences = _END_OF_SENTENCE.split(text_of(block.inlines).strip())
    if not _THIS_SUBMISSION.search(sentences[0]):
        return False
    return all(_DONE.search(sentence) for sentence in sentences)
