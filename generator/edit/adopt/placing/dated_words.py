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
# 'Was revised in 2010' stays true, and 'were corrected for temperature' is a method.
_REVISED = re.compile(
    r"\b(?:was|were|(?:has|have)(?: \w+)? been|(?:is|are) now|we(?: have)?) (?:\w+ ){0,2}"
    r"(?:revised|corrected|updated|re-?(?:allocated|estimated|calculated|counted|assessed)|rectified)\b"
    r"(?! (?:in|since) (?:the )?(?:submission )?\d{4}| (?:annually|every|each|regularly)\b"
    r"| for (?!all\b|the (?:whole|entire|years?|period|time)\b|\d{4}))"
    r"|\b(?:has|have)(?: \w+)? been (?:\w+ )?(?:added|replaced|changed|improved|removed|moved)\b"
    r"(?! (?:in|since) \d{4})",
    re.IGNORECASE,
)
_NEWS = re.compile(
    r"\b(?:previously|formerly|earlier|originally) (?:reported|estimated|submitted|published|assumed)\b"
    r"|\b(?:reported|estimated|submitted|published) (?:previously|before|earlier|last year)\b"
    r"|\b(?:now|newly|no longer) (?:also )?(?:included|estimated|reported|counted|covered|allocated|added)\b"
    r"|\b(?:errors?|mistakes?)\b.{0,60}\b(?:found|detected|discovered|identified|corrected|fixed)\b"
    r"|\b(?:following|after|in response to|as a result of|during) the (?:[\w-]+ ){0,3}review\b"
    r"|\b(?:the|this|these|a) (?:recalculations?|revisions?|corrections?) (?:of|led|leads?|result|raise|lower|affect)",
    re.IGNORECASE,
)
_FIRST_TIME = re.compile(r"\bfor the first time\b", re.IGNORECASE)
_PLAN = re.compile(
    r"\b(?:planned|plans?|intend(?:s|ed)?|envisaged|foreseen|scheduled|under ?way|ongoing|will|shall)\b"
    r"|\b(?:next|future|coming|later) (?:submissions?|years?|inventor(?:y|ies))\b",
    re.IGNORECASE,
)
_NO_PLAN = re.compile(r"\bno (?:[\w-]+ ){0,4}(?:planned|plans?|envisaged|foreseen)\b|\bas planned\b", re.IGNORECASE)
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
    return [sentence for sentence in _sentences(text) if _may_age(sentence)]


def sentences_on_plans(text: str) -> list[str]:
    return [sentence for sentence in _sentences(text) if _PLAN.search(_NO_PLAN.sub(" ", sentence))]


def _sentences(text: str) -> list[str]:
    return [text[start:end].strip() for start, end in sentences_of(text)]


def _may_age(sentence: str) -> bool:
    if _MAY_AGE.search(sentence) or _REVISED.search(sentence) or _NEWS.search(sentence):
        return True
    if _FIRST_TIME.search(sentence) and not re.search(r"\b[Ii]n (?:19|20)\d\d\b", sentence):
        return True
    return bool(_NOW.search(sentence) and _DONE.search(sentence))
