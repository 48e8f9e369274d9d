"""Familiar headings with more words than their usual wording has."""

import re

from generator.edit.adopt.placing.wordings import DATED_TOPICS, SINCE, Topic, folded, topic_of

_YEAR = r"(?:19|20)\d\d"
_WHEN = re.compile(
    rf" (?:{SINCE}|(?:(?:for|in|of|from|since|between) )?(?:the )?(?:years? |period )?"
    rf"{_YEAR}(?: (?:to |and )?{_YEAR})*)$"
)
_BETWEEN_TOPICS = re.compile(r"[,;&]|\band\b|\s/\s", re.IGNORECASE)

# A conversion may be called a recalculation, and the rules for recalculating hold for good.
_RECALCULATED = re.compile(
    r"\bre ?calculat(?:ions?|ed)\b(?! (?:to|into|factors?|procedures?|policy|principles|rules)\b)"
    r"|\b(?:revisions?|revised|corrections?|updates?) (?:(?:of|in|to) )?(?:the )?"
    r"(?:activity data|emissions?|emission (?:factors?|estimates)|estimates|data|time series|methods?|methodology)$"
    r"|\b(?:methodological|data|main|major) revisions\b|\bmethodological changes\b|\bchanges (?:in|of|to) method"
    rf"|\b(?:changes?|revisions?|updates?|corrections?|differences?|comparison)\b.* {SINCE}"
)
_SPECIFIC = {
    Topic.METHOD: r"methodology|methodological issues",
    Topic.ACTIVITY: r"activity data",
    Topic.FACTORS: r"emissions? factors?",
    Topic.TRENDS: r"(?:emissions? )?trends?",
    Topic.COMPLETENESS: r"completeness",
    Topic.UNCERTAINTY: r"uncertaint(?:y|ies)(?: (?:analysis|assessment|estimates?))?",
    Topic.QUALITY: r"qa qc",
    Topic.IMPROVEMENTS: r"(?:planned|future) improvements?",
    Topic.IMPROVEMENTS_MADE: r"improvements (?:made|implemented)",
}
_PREPOSITION = re.compile(r" (?:for|of|in|on|by|from|to|per|used|applied)\b")
_BETWEEN_LABELS = re.compile(r"[:(\[–—]| - ")


def usual_wording_in(text: str) -> str:
    """The familiar heading that is left without years, or that leads a list of them. Empty if there is none.

    In a list, one that dates its text leads: stale text is worse than text that lapses a year early.
    """
    bare = _WHEN.sub("", folded(text))
    if topic_of(bare):
        return bare
    listed = [_WHEN.sub("", folded(piece)) for piece in _BETWEEN_TOPICS.split(text) if piece.strip()]
    if not listed or not all(map(topic_of, listed)):
        return ""
    return next((piece for piece in listed if topic_of(piece) in DATED_TOPICS), listed[0])


def topic_touched_by(text: str) -> Topic | None:
    """That of a heading with any other words, as in 'Emission factors for old stoves' or 'Tier 2 methodology'."""
    if text.rstrip().endswith("?"):
        return None
    if _RECALCULATED.search(folded(text)):
        return Topic.RECALCULATIONS
    for label in _BETWEEN_LABELS.split(text):
        # 'Uncertainty of emission factors' is about uncertainty.
        head = _PREPOSITION.split(folded(label))[0]
        for topic, words in _SPECIFIC.items():
            if re.search(rf"\b(?:{words})$", head):
                return topic
    return None
