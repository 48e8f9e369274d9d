"""The one file of text that no template took. It is only ever added to."""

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


def unplaced_text(root: Path, passages: Sequence[Passage], belongings: Belongings) -> str:
    text = read_text(root / UNPLACED, UNPLACED) if (root / UNPLACED).exists() else _HEAD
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
