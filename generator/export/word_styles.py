"""The look of the Word file: pandoc's styles, changed to match the PDF, and the language that Word proofs it in."""

from dataclasses import replace
from typing import Any

from babel.core import get_global
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Length, Pt, RGBColor

from generator.export.branding import Branding
from generator.export.document import CONTENTS_DEPTH
from generator.site.language import Language

# The names of styles are the same in every language: Word translates them only on the screen.
_POINT_SIZES = {
    "Normal": 10.5,
    "Table Text": 7.5,
    "Remark": 8,
    "Table Caption": 9.5,
    "Image Caption": 9.5,
    "Footnote Text": 8,
    "header": 8.5,
    "footer": 9.5,
}
_ENTRY_STYLES = ("table of figures", *(f"toc {level}" for level in range(1, CONTENTS_DEPTH + 1)))
_COLOURED = ("Title", "TOC Heading", *(f"Heading {level}" for level in range(1, 7)))
_POINTS_BEFORE_AND_AFTER = {"Table Text": (1, 1), "Remark": (3, 9), "Table Caption": (9, 3), "header": (0, 8)}
# A face that every Word has, with the digits' width that the tables were fitted to.
FACE = "Times New Roman"
# In twips.
CELL_MARGIN = 50
_TABLE_LOOK = f"""<w:tblPr {nsdecls("w")}><w:tblBorders>
<w:bottom w:val="single" w:sz="4" w:color="808080"/><w:insideH w:val="single" w:sz="2" w:color="BFBFBF"/></w:tblBorders>
<w:tblCellMar><w:left w:w="{CELL_MARGIN}" w:type="dxa"/><w:right w:w="{CELL_MARGIN}" w:type="dxa"/></w:tblCellMar>
</w:tblPr>"""


def style_named(word: Any, name: str) -> Any:
    """Whatever its case. A style that is missing is added."""
    for style in word.styles:
        if (style.name or "").lower() == name.lower():
            return style
    return word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.islower())


def inherited(word: Any, style: Any, group: str, setting: str, attribute: str) -> int | None:
    """A number that a style sets, or else one that it is based on, or else the document's defaults."""
    path = f"w:{group}/w:{setting}/@w:{attribute}"
    values = []
    seen = set()
    while style is not None and style.style_id not in seen:
        seen.add(style.style_id)
        values += style.element.xpath(path)
        style = style.base_style
    values += word.styles.element.xpath(f"w:docDefaults/*/{path}")
    if values and values[0].isdecimal():
        return int(values[0])
    return None


def set_styles(word: Any, branding: Branding) -> None:
    _set_fonts(word)
    _set_spacing(word)
    _set_headings(word)
    table = style_named(word, "Table").element
    table.replace(table.find(qn("w:tblPr")), parse_xml(_TABLE_LOOK))
    _set_contents(word)
    _set_colours(word, branding)


def set_contents_tabs(word: Any, width: Length) -> None:
    """The page numbers stand at the right margin."""
    for name in _ENTRY_STYLES:
        stops = style_named(word, name).paragraph_format.tab_stops
        stops.clear_all()
        stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)


def set_proofing_language(word: Any, language: Language) -> None:
    for setting in word.styles.element.iter(qn("w:lang")):
        setting.set(qn("w:val"), str(_with_region(language)))


def _with_region(language: Language) -> Language:
    """Word's dictionaries are by country, so a bare language gets its most likely one: de-DE, en-US."""
    likely = get_global("likely_subtags").get(language.code)
    if language.region or likely is None:
        return language
    return replace(language, region=Language.parse(likely.replace("_", "-")).region)


def _set_fonts(word: Any) -> None:
    for name, size in _POINT_SIZES.items():
        font = style_named(word, name).font
        font.size = Pt(size)
        font.italic = False
    # Code is as large as the text around it, which in a table is small.
    style_named(word, "Verbatim Char").font.size = None
    for fonts in word.styles.element.iter(qn("w:rFonts")):
        if fonts.get(qn("w:asciiTheme")):
            fonts.attrib.clear()
            for script in ("w:ascii", "w:hAnsi", "w:cs"):
                fonts.set(qn(script), FACE)


def _set_spacing(word: Any) -> None:
    for name, (before, after) in _POINTS_BEFORE_AND_AFTER.items():
        spacing = style_named(word, name).paragraph_format
        spacing.space_before = Pt(before)
        spacing.space_after = Pt(after)
    style_named(word, "Table Caption").paragraph_format.keep_with_next = True
    style_named(word, "Title").paragraph_format.space_before = Cm(7)
    style_named(word, "Subtitle").paragraph_format.space_before = Cm(0.8)


def _set_headings(word: Any) -> None:
    style_named(word, "Heading 1").paragraph_format.page_break_before = True
    for level in range(1, 7):
        heading = style_named(word, f"Heading {level}")
        heading.font.bold = True
        heading.font.italic = level > 4
        heading.paragraph_format.space_before = Pt(12)


def _set_contents(word: Any) -> None:
    style_named(word, "TOC Heading").paragraph_format.page_break_before = True
    for level in range(1, CONTENTS_DEPTH + 1):
        entry = style_named(word, f"toc {level}").paragraph_format
        entry.left_indent = Cm(0.6 * (level - 1))
        entry.space_after = Pt(2)
    style_named(word, "table of figures").paragraph_format.space_after = Pt(2)


def _set_colours(word: Any, branding: Branding) -> None:
    line = f'<w:bottom w:val="single" w:sz="4" w:space="3" w:color="{branding.colour or "969696"}"/>'
    style_named(word, "header").element.get_or_add_pPr().insert(0, parse_xml(f"<w:pBdr {nsdecls('w')}>{line}</w:pBdr>"))
    if branding.colour:
        for name in _COLOURED:
            style_named(word, name).font.color.rgb = RGBColor.from_string(branding.text_colour)
