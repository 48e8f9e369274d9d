"""Changed words, sentences and paragraphs."""

from dataclasses import dataclass
from enum import StrEnum

from generator.review.diff.kinds import ChangeKind


class Sign(StrEnum):
    """What became of a piece of text. The values are those of a unified diff."""

    KEPT = " "
    REMOVED = "-"
    ADDED = "+"


Words = list[tuple[Sign, str]]


def side_of(words: Words, sign: Sign) -> str:
    """The old text for REMOVED, and the new for ADDED."""
    return "".join(text for own, text in words if own in (Sign.KEPT, sign))


def kinds_among(*kinds: ChangeKind | None) -> set[ChangeKind]:
    return {kind for kind in kinds if kind}


@dataclass(frozen=True)
class Sentence:
    words: Words
    kind: ChangeKind | None = None
    pollutants: tuple[str, ...] = ()


class Role(StrEnum):
    HEADING = "heading"
    TEXT = "text"
    ITEM = "item"
    FOOTNOTE = "footnote"
    # That of a figure.
    CAPTION = "caption"
    # What stands under a table or figure.
    REMARK = "remark"


@dataclass(frozen=True)
class Paragraph:
    """All its sentences in their order, the unchanged ones too. A space belongs between them."""

    role: Role
    sentences: list[Sentence]

    @property
    def kinds(self) -> set[ChangeKind]:
        return kinds_among(*(sentence.kind for sentence in self.sentences))
