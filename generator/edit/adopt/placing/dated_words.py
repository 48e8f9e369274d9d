"""Sentences that speak of one submission only."""

import re

from generator.edit.adopt.document import Block, Paragraph, text_of
from generator.edit.adopt.sentences.splitting import sentences_of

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
_MAY_AGE = re.compile(
    r"\b(?:this|current|present|last|previous|preceding|next)(?: year['’]s)? submission\b"
    r"|\b(?:last|previous) (?:year['’]s )?(?:report|inventory|IIR)\b|\b(?:this|last|next) year['’]s\b"
    r"|\b(?:was|were|been) (?:\w+ )?recalculated\b|\brecalculations? (?:was|were|ha(?:s|ve) been)\b",
    re.IGNORECASE,
)
_NOW = re.compile(r"\bthis (?:year|report|inventory|IIR)\b", re.IGNORECASE)


def start_of_dated_end(text: str) -> int | None:
    """Where the sentences begin that only say what was changed in this submission, if no other follows them.

    One that holds for good may not vanish with its neighbour, nor lose the sentence that it refers to.
    """
    start = None
    for begin, end in reversed(sentences_of(text)):
        if not _DONE.search(text, begin, end):
            break
        if _THIS_SUBMISSION.search(text, begin, end):
            start = begin
    return start


def is_plainly_dated(block: Block) -> bool:
    return isinstance(block, Paragraph) and start_of_dated_end(text_of(block.inlines).strip()) == 0


def sentences_that_may_age(text: str) -> list[str]:
    sentences = [text[start:end].strip() for start, end in sentences_of(text)]
    return [one for one in sentences if _MAY_AGE.search(one) or (_NOW.search(one) and _DONE.search(one))]
