"""The one file of text that no template took. Text leaves it only once a template has it."""

import re
from collections.abc import Sequence
from pathlib import Path

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.writing.blocks import BlockWriter
from generator.edit.adopt.writing.inlines import Belongings
from generator.edit.adopt.writing.record import FOLDER
from generator.edit.adopt.writing.signs import escaped, wrapped
from generator.edit.adopt.writing.trial import lost_words
from generator.edit.adopt.writing.walking import as_typed
from generator.model.errors import refusal
from generator.read.text import read_text

UNPLACED = f"{FOLDER}/unplaced.md"
_HEAD = """\
# Unplaced text

This file is not published. Copy what you need into a template, and delete the rest. Its figures are as they were typed.
"""
_NEXT_SECTION = re.compile(r"(?=\n\n---\n\n\*\*From:\*\* )")


def earlier_text(root: Path) -> str:
    if not (root / UNPLACED).exists():
        return _HEAD
    return read_text(root / UNPLACED, UNPLACED).replace("\r\n", "\n")


def without_placed(text: str, placed: Sequence[Passage], belongings: Belongings) -> tuple[str, list[Passage]]:
    """With the passages that were taken out. A section that the team has edited stays."""
    head, *sections = _NEXT_SECTION.split(text.rstrip())
    taken = []
    for passage in placed:
        for section in sections:
            if _is_copy_of(section, passage, belongings):
                sections.remove(section)
                taken.append(passage)
                break
    return "".join([head, *sections, "\n"]), taken


def _is_copy_of(section: str, passage: Passage, belongings: Belongings) -> bool:
    parts = [" ".join(part.split()) for part in section.strip().split("\n\n", 3)]
    if len(parts) < 4:
        return False
    _, origin, _, body = parts
    # The line may have moved since.
    file, trail = (escaped(" ".join(words.split())) for words in (passage.document.file, " / ".join(passage.trail)))
    if not (origin.startswith(f"**From:** {file}") and origin.endswith(trail)):
        return False
    written = BlockWriter(passage.document, belongings, published=False).text(as_typed(passage.blocks))
    return written.split() == body.split()


def unplaced_text(text: str, passages: Sequence[Passage], belongings: Belongings) -> str:
    """The earlier `text`, and the passages after it."""
    texts = [text.rstrip()]
    for passage in passages:
        blocks = as_typed(passage.blocks)
        body = BlockWriter(passage.document, belongings, published=False).text(blocks)
        if lost := lost_words(blocks, body):
            cause = f"the words '{lost[:80]}' cannot be written, so nothing was adopted"
            raise refusal(cause, "Type that passage anew, as plain text.", blocks[0].place)
        origin = " / ".join([str(blocks[0].place), *passage.trail])
        texts += ["---", _field("From", origin), _field("Why here", passage.reason), body]
    return "\n\n".join(texts) + "\n"


def _field(name: str, text: str) -> str:
    return wrapped(f"**{name}:** {escaped(' '.join(text.split()))}")
