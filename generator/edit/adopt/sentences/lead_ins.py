"""What the paragraphs before a sentence may have made of its subject. It then accuses nobody."""

import re
from dataclasses import replace

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.surroundings import LeadIn, Surroundings
from generator.edit.adopt.sentences.tokens import Token, of_kind
from generator.edit.adopt.sentences.vocabulary import Kind

_LIMITING = re.compile(
    r"(?i)\b(?:only|alone|solely|separate(?:ly)?|also|exclu\w+|without|apart|except|refers?|relates?|concerns?"
    r"|turns?|below|here|next|following)\b"
)


def lead_in_after(sentences: list[tuple[str, list[Token]]], around: Surroundings, passage: Passage) -> LeadIn:
    """Of a paragraph, added to that of the ones before it."""
    lead_in = around.lead_in
    plain = Surroundings(heading=around.heading, sole_source=around.sole_source)
    for text, tokens in sentences:
        after = plain.after(tokens, passage)
        if any(token.value == doubts.EARLIER for token in of_kind(tokens, Kind.DOUBT)):
            lead_in = replace(lead_in, is_of_the_past=True)
        if after.needs_category or after.needs_title or (after.may_have_turned and _LIMITING.search(text)):
            lead_in = replace(lead_in, has_another_subject=True)
        if after.needs_scope:
            lead_in = replace(lead_in, has_a_source=True)
    return lead_in


def leaves_no_doubt(lead_in: LeadIn, tokens: list[Token]) -> bool:
    if lead_in.is_of_the_past:
        return False
    if of_kind(tokens, Kind.CATEGORY, Kind.PART, Kind.THIS_CATEGORY):
        return True
    if lead_in.has_another_subject:
        return False
    return not lead_in.has_a_source or bool(of_kind(tokens, Kind.SOURCE))
