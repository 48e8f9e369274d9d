"""A cell's words, apart from the footnote marks that follow them."""

import re

from generator.edit.adopt.document import Citation, Footnote, Inline, Inlines, Words, text_of

_SIGNS = re.compile(r"[*†‡]+\)?\s*$")
_RAISED_MARK = re.compile(r"(?:[\s,(]*(?:\d{1,2}|[a-z]|[*†‡]+)\)?)+\s*")
# What a raised digit makes a power of.
_BASE = re.compile(r"(?:(?<![\d.,])10|\b[kcd]?m)$")


def without_marks(inlines: Inlines) -> tuple[Inlines, Inlines]:
    """The words, and the marks."""
    words = list(inlines)
    marks: list[Inline] = []
    while words:
        last = words[-1]
        if isinstance(last, Words) and not last.text.strip():
            words.pop()
        elif isinstance(last, Footnote | Citation) or _is_raised_mark(last, tuple(words[:-1])):
            marks.insert(0, words.pop())
        elif isinstance(last, Words) and (signs := _SIGNS.search(last.text)):
            words[-1] = Words(last.text[: signs.start()], last.look)
            marks.insert(0, Words(signs[0].strip(), last.look))
        else:
            break
    return tuple(words), tuple(marks)


def _is_raised_mark(inline: Inline, before: Inlines) -> bool:
    if not isinstance(inline, Words) or not inline.look.superscript or not _RAISED_MARK.fullmatch(inline.text):
        return False
    return not (inline.text.strip().isdigit() and _BASE.search(text_of(before)))
