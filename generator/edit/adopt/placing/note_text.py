"""A block as the plain text of a note, where that loses nothing but emphasis."""

import re

from generator.edit.adopt.document import Block, Inline, Paragraph, Words

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("0123456789+-−)", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁾")


def as_note(block: Block) -> str | None:
    """None for whatever has a link, a citation, a live figure or a shape of its own."""
    if not isinstance(block, Paragraph):
        return None
    pieces = []
    for inline in block.inlines:
        piece = _plain(inline)
        if piece is None:
            return None
        pieces.append(piece)
    return re.sub(r"[ \t\n]+", " ", "".join(pieces)).strip()


def _plain(inline: Inline) -> str | None:
    if not isinstance(inline, Words) or inline.look.link or inline.look.struck:
        return None
    if inline.look.subscript:
        return inline.text.translate(_LOWERED)
    if inline.look.superscript and inline.text not in ("st", "nd", "rd", "th"):
        return inline.text.translate(_RAISED) if re.fullmatch(r"[-−+\d) ]+", inline.text) else None
    return inline.text
