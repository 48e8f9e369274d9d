"""Sentences that say what a table shows. The table gains years, and they stay as they are."""

import re
from collections.abc import Sequence

from generator.edit.adopt.account import Entry, sentence_left
from generator.edit.adopt.document import Paragraph, Table, text_of
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.sentences.splitting import sentences_of
from generator.edit.adopt.tables.naming import template_of
from generator.edit.adopt.tables.walking import innermost

_NUMBERED = re.compile(r"(?i)\b(?:tables?|tab\.)\s*(\d+(?:[.-]\d+)*)")
_POINTS_AT_IT = re.compile(
    r"(?i)\b(?:table|columns?|rows?)\b|\b(?:shown|seen) (?:above|below)\b|\bas can be seen\b"
    r"|\b(?:the|these) (?:figures|values|numbers) (?:above|below|show)\b"
)
_AT_ITS_END = re.compile(r"(?i)\b(?:last|latest|final|most recent|right-?most|right-hand|bottom)\b")
_FINDING = re.compile(
    r"(?i)\d\s?(?:%|per ?cent)|\b(?:below|above|under|over|than|about|to|by|of|is|are) \d(?!\d{3}\b)"
    r"|\b(?:now|still|currently|today|ris(?:e|es|en|ing)|rose|f[ae]ll(?:s|en|ing)?|gr[eo]w(?:s|n|th|ing)?|drop\w*"
    r"|(?:in|de)creas\w+|declin\w+|doubled|halved|peak\w*|(?:high|low|larg|small)e(?:r|st)|stable|constant"
    r"|unchanged|(?:up|down)ward|dominat\w+)\b"
)
_REASON = (
    "It says what a table shows. That table now gains each new year, and nothing checks that the sentence still "
    "fits it. Name the years that it means, or make it a claim."
)


def comments_on(growing: Sequence[tuple[Passage, Table]], passages: Sequence[Passage]) -> list[Entry]:
    """`growing` are the tables that gain years, each with the one of `passages` that it stands in."""
    entries = []
    for passage in passages:
        if passage.is_dated:
            continue
        has_one = any(home is passage for home, _ in growing)
        numbers = {table.caption.number for home, table in growing if table.caption and _is_near(home, passage)}
        if not (has_one or numbers):
            continue
        for block in innermost(passage.blocks):
            text = text_of(block.inlines) if isinstance(block, Paragraph) else ""
            for start, end in sentences_of(text):
                sentence = text[start:end].strip()
                if _is_a_comment(sentence, numbers, is_beside_one=has_one):
                    entries.append(sentence_left(sentence, block.place, passage.trail, _REASON))
    return entries


def _is_near(home: Passage, passage: Passage) -> bool:
    return home.document is passage.document and template_of(home.destination) == template_of(passage.destination)


def _is_a_comment(sentence: str, numbers: set[str], *, is_beside_one: bool) -> bool:
    if named := _NUMBERED.findall(sentence):
        is_about_it = not numbers.isdisjoint(named)
        # '... to 9,915 TJ in 2023 (Table 3)' names its own year, and only cites the table.
        if re.search(r"(?i)\b(?:19|20)\d\d\b.*\((?:see )?tab", sentence):
            is_about_it = False
    else:
        is_about_it = is_beside_one and bool(_POINTS_AT_IT.search(sentence))
    return is_about_it and bool(_AT_ITS_END.search(sentence) or _FINDING.search(sentence))
