"""Word's own markup for paragraphs and tables with tracked changes. The schema fixes the order of all elements."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from html import escape
from itertools import count

from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import Sign, Words

# Word gives each author a colour, and can hide an author's changes.
AUTHORS = {
    ChangeKind.PROSE: "Prose",
    ChangeKind.STATEMENTS: "Statements",
    ChangeKind.FIGURES: "Figures",
    ChangeKind.ROLL_FORWARD: "Roll-forward",
}
_TAGS = {Sign.REMOVED: "w:del", Sign.ADDED: "w:ins"}
_FORBIDDEN_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Style(StrEnum):
    """The styles of paragraphs, by their ids."""

    TITLE = "Title"
    PAGE = "Heading1"
    SECTION = "Heading2"
    TEXT = "BodyText"
    ITEM = "ListBullet"
    CAPTION = "Caption"
    REMARK = "Remark"
    # What the comparison says, as against the report's own text.
    NOTE = "Note"
    TABLE_TEXT = "TableText"
    TABLE_FIGURE = "TableFigure"


@dataclass(frozen=True)
class Revision:
    """That something was removed or added, and why."""

    sign: Sign
    kind: ChangeKind


@dataclass(frozen=True)
class Run:
    text: str
    revision: Revision | None = None


@dataclass(frozen=True)
class TableRow:
    cells: list[list[Run]]
    # Set where only one side has the row.
    revision: Revision | None = None
    is_heading: bool = False


def runs_of(words: Words, kind: ChangeKind | None) -> list[Run]:
    runs = []
    for sign, text in words:
        runs.append(Run(text, revision_of(sign, kind)))
    return runs


def revision_of(sign: Sign, kind: ChangeKind | None) -> Revision | None:
    if sign == Sign.KEPT:
        return None
    assert kind, "every change has a kind"
    return Revision(sign, kind)


def xml_text(text: str) -> str:
    """Word refuses a whole file for one control character."""
    return _FORBIDDEN_IN_XML.sub("\ufffd", text)


class Body:
    """The text of a Word file, written from top to bottom."""

    def __init__(self, moment: datetime) -> None:
        self._date = moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        self._ids = count(1)
        # The markup of each paragraph and table.
        self.blocks: list[str] = []

    def add_text(self, style: Style, text: str) -> None:
        self.add_paragraph(style, [Run(text)])

    def add_paragraph(self, style: Style, runs: Sequence[Run], revision: Revision | None = None) -> None:
        """With a revision, the paragraph's end is tracked too, so that no empty line is left of it."""
        self.blocks.append(self._paragraph(style, runs, revision))

    def add_table(self, rows: Sequence[TableRow], widths: Sequence[int], cell_styles: Sequence[Style]) -> None:
        """The first row is repeated on each page. Widths are in twentieths of a point."""
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        parts = [
            f'<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            f'<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>'
        ]
        for position, row in enumerate(rows):
            parts.append(f"<w:tr>{self._row_properties(row, is_first=position == 0)}")
            for runs, width, style in zip(row.cells, widths, cell_styles, strict=True):
                paragraph = self._paragraph(style, runs, None, is_bold=row.is_heading)
                parts.append(f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{paragraph}</w:tc>')
            parts.append("</w:tr>")
        parts.append("</w:tbl>")
        self.blocks.append("".join(parts))

    def _row_properties(self, row: TableRow, *, is_first: bool) -> str:
        properties = "<w:cantSplit/>"
        if is_first:
            properties += "<w:tblHeader/>"
        if row.revision:
            properties += self._tracked(row.revision)
        return f"<w:trPr>{properties}</w:trPr>"

    def _paragraph(self, style: Style, runs: Sequence[Run], revision: Revision | None, *, is_bold: bool = False) -> str:
        properties = f'<w:pStyle w:val="{style}"/>'
        if is_bold:
            # A heading row stays with the row under it.
            properties += "<w:keepNext/>"
        if revision:
            properties += f"<w:rPr>{self._tracked(revision)}</w:rPr>"
        content = "".join(self._run(run, is_bold=is_bold) for run in runs if run.text)
        return f"<w:p><w:pPr>{properties}</w:pPr>{content}</w:p>"

    def _run(self, run: Run, *, is_bold: bool) -> str:
        tag = "w:t"
        if run.revision and run.revision.sign == Sign.REMOVED:
            tag = "w:delText"
        properties = "<w:rPr><w:b/></w:rPr>" if is_bold else ""
        text = escape(xml_text(run.text), quote=False)
        markup = f'<w:r>{properties}<{tag} xml:space="preserve">{text}</{tag}></w:r>'
        if run.revision:
            return self._tracked(run.revision, markup)
        return markup

    def _tracked(self, revision: Revision, content: str = "") -> str:
        tag = _TAGS[revision.sign]
        author = AUTHORS[revision.kind]
        return f'<{tag} w:id="{next(self._ids)}" w:author="{author}" w:date="{self._date}">{content}</{tag}>'
