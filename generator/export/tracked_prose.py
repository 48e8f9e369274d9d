"""A paragraph as tracked changes, word by word, between its unchanged sentences."""

from generator.export.tracked_markup import Body, Run, Style, revision_of, runs_of
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import Paragraph, Role, Sign, side_of

_STYLES = {
    Role.HEADING: Style.SECTION,
    Role.ITEM: Style.ITEM,
    Role.FOOTNOTE: Style.REMARK,
    Role.CAPTION: Style.CAPTION,
    Role.REMARK: Style.REMARK,
}
_BOTH_SIDES = (Sign.REMOVED, Sign.ADDED)


def add_paragraph(body: Body, paragraph: Paragraph, style: Style | None = None) -> None:
    runs: list[Run] = []
    # The sides on which the paragraph has begun.
    begun: set[Sign] = set()
    kind: ChangeKind | None = None
    for sentence in paragraph.sentences:
        kind = sentence.kind or kind
        sides = {side for side in _BOTH_SIDES if side_of(sentence.words, side)}
        # A side has a space only between two of its own sentences.
        if spaced := sides & begun:
            runs.append(Run(" ", revision_of(_sign_on(spaced), kind)))
        runs += runs_of(sentence.words, sentence.kind)
        begun |= sides
    body.add_paragraph(style or _STYLES.get(paragraph.role, Style.TEXT), runs, revision_of(_sign_on(begun), kind))


def _sign_on(sides: set[Sign]) -> Sign:
    """That of a piece of text which stands on these sides."""
    if len(sides) == 1:
        return next(iter(sides))
    return Sign.KEPT
