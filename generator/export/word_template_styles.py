"""Puts a template's styles in place of ours. They are matched by name, since their ids depend on Word's language."""

import copy
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Pt

from generator.export.word_styles import FACE, style_named

_NAMES_A_STYLE = tuple(qn(f"w:{name}") for name in ("basedOn", "next", "link", "pStyle", "rStyle", "tblStyle"))
# For the tables that have room for it.
_TABLE_POINTS = 9


def take_styles(word: Any, styles: Any) -> dict[str, str]:
    """Returns the ids that the template's styles have in `word`."""
    theirs = {_name(style): style for style in styles.findall(qn("w:style")) if style.styleId}
    _prepare_fallbacks(word, has_caption="caption" in theirs)
    sheet = word.styles.element
    ours = {_name(style): style for style in sheet.findall(qn("w:style"))}
    ids = {}
    taken = []
    for number, (name, original) in enumerate(theirs.items()):
        style = copy.deepcopy(original)
        style.styleId = f"Template{number}"
        if name in ours:
            if ours[name].get(qn("w:type")) != style.get(qn("w:type")):
                continue
            style.styleId = ours[name].styleId
            sheet.remove(ours[name])
        ids[original.styleId] = style.styleId
        taken.append(style)
    for style in taken:
        if style.default:
            _end_default(sheet, style.get(qn("w:type")))
        adapt_references(style, ids)
        sheet.append(style)
    defaults = styles.find(qn("w:docDefaults"))
    if defaults is not None:
        sheet.replace(sheet.find(qn("w:docDefaults")), copy.deepcopy(defaults))
    return ids


def adapt_references(element: Any, ids: dict[str, str]) -> None:
    """To styles. Automatic numbering goes, because the report's headings and captions bring their own numbers."""
    for reference in list(element.iter(*_NAMES_A_STYLE, qn("w:numPr"))):
        new_id = ids.get(reference.get(qn("w:val")))
        if new_id:
            reference.set(qn("w:val"), new_id)
        else:
            reference.getparent().remove(reference)


def _end_default(sheet: Any, kind: str) -> None:
    """Each kind of style may have only one."""
    for style in sheet.findall(qn("w:style")):
        if style.get(qn("w:type")) == kind:
            style.default = None


def _name(style: Any) -> str:
    return str(style.name_val or style.styleId).lower()


def _prepare_fallbacks(word: Any, *, has_caption: bool) -> None:
    """Those of our styles that remain follow the template's face, and its look of captions."""
    for fonts in list(word.styles.element.iter(qn("w:rFonts"))):
        if fonts.get(qn("w:ascii")) == FACE:
            fonts.getparent().remove(fonts)
    if has_caption:
        for name in ("Table Caption", "Image Caption"):
            style = style_named(word, name).element
            style.remove(style.get_or_add_rPr())
    for name in ("Table Text", "Remark", "table of figures", "toc 1", "toc 2"):
        style = style_named(word, name)
        style.base_style = style_named(word, "Normal")
        style.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.LEFT
        style.paragraph_format.line_spacing = 1
        style.paragraph_format.first_line_indent = 0
    in_table = style_named(word, "Table Text")
    in_table.paragraph_format.left_indent = in_table.paragraph_format.right_indent = 0
    in_table.font.size = Pt(_TABLE_POINTS)
