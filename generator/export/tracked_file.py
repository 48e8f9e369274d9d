"""A diff as a Word file with tracked changes: its pages, styles and settings around the text."""

import io
from collections.abc import Set
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor

from generator.export.tracked_choice import Choice
from generator.export.tracked_markup import Body, Style, xml_text
from generator.export.tracked_pages import add_diff, title_of
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import ReportDiff

_W = nsdecls("w")
# The most that Word keeps of a property.
_LONGEST_TITLE = 255
# Lines across the whole of a landscape page are hard to read.
_RIGHT_INDENT = Cm(5)
# The size, and the space before and after, in points.
_LOOKS: dict[str, tuple[float, int, int]] = {
    "Body Text": (10, 0, 6),
    "List Bullet": (10, 0, 3),
    "Caption": (9, 6, 3),
    "Remark": (8, 0, 6),
    "Note": (8, 2, 4),
    "Table Text": (7.5, 1, 1),
    "Table Figure": (7.5, 1, 1),
}
_TABLE_LOOK = f"""<w:tblPr {_W}><w:tblBorders>
<w:bottom w:val="single" w:sz="4" w:color="808080"/><w:insideH w:val="single" w:sz="2" w:color="BFBFBF"/></w:tblBorders>
<w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/></w:tblCellMar></w:tblPr>"""
# New changes are tracked too, and Word does not fall back to its compatibility mode.
_SETTINGS = f"""<w:settings {_W}><w:trackRevisions/><w:defaultTabStop w:val="720"/><w:compat>
<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>
</w:compat></w:settings>"""
_PAGE_NUMBER = f"""<w:p {_W}><w:pPr><w:pStyle w:val="{Style.TABLE_FIGURE}"/></w:pPr>
<w:fldSimple w:instr=" PAGE "><w:r><w:t>1</w:t></w:r></w:fldSimple></w:p>"""


def as_docx(diff: ReportDiff, kinds: Set[ChangeKind], category: str | None = None) -> bytes:
    """It holds the passages with a change of those kinds."""
    now = datetime.now(UTC)
    body = Body(now)
    add_diff(body, diff, Choice(diff, kinds), category)
    word: Any = docx.Document()
    # The properties of the pages stay the last element.
    end = word.element.body[-1]
    for block in body.blocks:
        end.addprevious(parse_xml(f"<w:body {_W}>{block}</w:body>")[0])
    word.settings.element[:] = parse_xml(_SETTINGS)
    _set_styles(word)
    _set_pages(word)
    _set_properties(word, title_of(diff), now)
    _drop_leftovers(word)
    written = io.BytesIO()
    word.save(written)
    return written.getvalue()


def _set_styles(word: Any) -> None:
    normal = word.styles["Normal"]
    normal.font.name = "Arial"
    # The report may be in any language, and wavy lines would compete with the changes.
    normal.font.no_proof = True
    normal.paragraph_format.line_spacing = 1
    for name, (size, before, after) in _LOOKS.items():
        if name not in word.styles:
            word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = normal
        style = word.styles[name]
        style.font.size = Pt(size)
        style.paragraph_format.space_before = Pt(before)
        style.paragraph_format.space_after = Pt(after)
    for name in ("Body Text", "List Bullet", "Remark"):
        word.styles[name].paragraph_format.right_indent = _RIGHT_INDENT
    # In the text, colour is for changes.
    word.styles["Caption"].font.color.rgb = RGBColor(0, 0, 0)
    word.styles["Caption"].paragraph_format.keep_with_next = True
    word.styles["Note"].font.color.rgb = RGBColor(0x66, 0x66, 0x66)
    word.styles["Note"].font.italic = True
    word.styles["Table Figure"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    table = word.styles["Table Grid"].element
    table.replace(table.find(qn("w:tblPr")), parse_xml(_TABLE_LOOK))


def _set_pages(word: Any) -> None:
    """A4 landscape, since a changed cell holds two figures."""
    section = word.sections[0]
    section.orientation = WD_ORIENT.LANDSCAPE
    section.page_width, section.page_height = Cm(29.7), Cm(21)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2)
    section.header_distance = section.footer_distance = Cm(1)
    section.footer.is_linked_to_previous = False
    section.footer.part.element[:] = [parse_xml(_PAGE_NUMBER)]


def _set_properties(word: Any, title: str, now: datetime) -> None:
    """In place of what the library's blank document says of itself."""
    properties = word.core_properties
    properties.title = xml_text(title)[:_LONGEST_TITLE]
    properties.author = "iir-generator"
    properties.comments = ""
    properties.created = properties.modified = now


def _drop_leftovers(word: Any) -> None:
    """The blank document has a picture of itself, and a second list of styles that would contradict the first."""
    for relations in (word.part.package.rels, word.part.rels):
        for name, relation in list(relations.items()):
            if relation.reltype.endswith(("/thumbnail", "/stylesWithEffects")):
                del relations[name]
