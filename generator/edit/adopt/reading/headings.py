"""Headings that have no markup, or are merely bold."""

import re
from bisect import bisect_right
from collections.abc import Sequence

from generator.edit.adopt.document import Block, Heading, Paragraph
from generator.edit.adopt.reading.captions import is_labelled
from generator.edit.adopt.reading.inlines import OBJECT, cut, is_all, restyled, spelled
from generator.edit.adopt.reading.source import Source

_WIKIDOT = re.compile(r"(\+{1,6}) +(?=\S)")
_CODE = re.compile(r"(?:NFR )?\d{1,2}[. ]?[A-L](?![A-Za-z]{2})(?:[.\d]|\s+\S)")
_NUMBER = re.compile(r"\d{1,2}((?:\.\d{1,2})*)\.?\s+(?=[^\W\d])")
_FAMILIAR = re.compile(
    r"(?:short )?description|method(?:s|ology)?|activity data|emission factors?|recalculations?|uncertaint(?:y|ies)"
    r"|planned improvements|references|bibliography",
    re.IGNORECASE,
)
_REMARK = re.compile(r"(?:sources?|notes?)\s*:|.* [=|] |.*\b(?:is|are|was|were|has|have)\b|.*://", re.IGNORECASE)
# A line of a legend, such as 'RS Regional Statistics'.
_LEGEND = re.compile(r"[A-Z]{1,2} [A-Z][a-z]")
_MOST_WORDS, _MOST_WORDS_WITH_NUMBER = 9, 20
# More short lines in a row than this are a list.
_LONGEST_RUN = 3


def with_headings(blocks: Sequence[Block], source: Source, *, is_plain_text: bool) -> tuple[Block, ...]:
    """In plain text without any marked heading, a short line that is no sentence is one."""
    marked = [at for at, block in enumerate(blocks) if isinstance(block, Heading)]
    is_unmarked = not marked
    guessed = [_looks_like_heading(block, source, is_plain_text and is_unmarked) for block in blocks]
    _drop_long_runs(guessed, blocks)
    result: list[Block] = []
    marked_level = 0
    # The level of the last heading with a code or a number.
    chapter_level = 0
    for at, (block, is_guessed) in enumerate(zip(blocks, guessed, strict=True)):
        if isinstance(block, Heading):
            marked_level = chapter_level = block.level
        elif isinstance(block, Paragraph) and (signs := _WIKIDOT.match(spelled(block.inlines))):
            block = Heading(len(signs[1]) + 1, cut(block.inlines, signs.end()), block.place)
        elif isinstance(block, Paragraph) and is_guessed:
            text = spelled(block.inlines)
            if result and is_unmarked and _is_running_head(text, blocks[0]):
                source.leave_out("the line at the top of a page", text, block.place)
                continue
            level = chapter_level + 1
            if _CODE.match(text) or not result:
                level = chapter_level = marked_level + 1
            elif (number := _NUMBER.match(text)) and (number[1] or is_unmarked):
                level = chapter_level = number[1].count(".") + 1
            elif marked and marked[-1] > at:
                # It must not take the marked headings after it for its own.
                level = max(level, getattr(blocks[marked[bisect_right(marked, at)]], "level", 0))
            block = Heading(level, restyled(block.inlines, bold=False, underlined=False), block.place, is_guessed=True)
        result.append(block)
    return tuple(result)


def _is_running_head(text: str, first: Block) -> bool:
    """A PDF repeats the title on each page, often with the page's number."""
    return isinstance(first, Paragraph) and re.sub(r" \d+ ?/ ?\d+$", "", text) == spelled(first.inlines)


def _looks_like_heading(block: Block, source: Source, any_short_line: bool) -> bool:
    if not isinstance(block, Paragraph) or block.place in source.captions:
        return False
    text = spelled(block.inlines)
    if _FAMILIAR.fullmatch(text) and text[0].isupper():
        return True
    if not (any_short_line or block.place in source.prominent or is_all(block.inlines, "bold")):
        return False
    if "\n" in text or OBJECT in text or text[-1] in ".,;:!?" or is_labelled(block.inlines):
        return False
    number = _NUMBER.match(text)
    # '12 kt in all' begins with a figure, not with a chapter's number.
    if _CODE.match(text) or (number and text[number.end()].isupper()):
        return len(text.split()) <= _MOST_WORDS_WITH_NUMBER and not _REMARK.match(text)
    if _LEGEND.match(text):
        return False
    return text[0].isupper() and len(text.split()) <= _MOST_WORDS and not _REMARK.match(text)


def _drop_long_runs(guessed: list[bool], blocks: Sequence[Block]) -> None:
    run: list[int] = []
    for at in range(len(guessed) + 1):
        if at < len(guessed) and guessed[at]:
            run.append(at)
            continue
        if len(run) > _LONGEST_RUN or at == len(guessed):
            for inside in run:
                text = spelled(getattr(blocks[inside], "inlines", ()))
                guessed[inside] = bool(_FAMILIAR.fullmatch(text) or _CODE.match(text) or _NUMBER.match(text))
        run = []
