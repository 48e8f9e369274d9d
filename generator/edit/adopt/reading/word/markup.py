"""Leaves the text as Word prints it: changes accepted, fields as their results, nothing hidden."""

import re

from lxml import etree

from generator.edit.adopt.reading.source import Source
from generator.edit.adopt.reading.word.package import Element, M, W, is_on, remove, text_in, value_of
from generator.edit.adopt.reading.word.styles import Styles

_CHOICE = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"
_WRAPPERS = ("ins", "moveTo", "sdt", "sdtContent", "smartTag", "customXml", "fldSimple", "dir", "bdo")
_SILENT = (
    *("sdtPr", "sdtEndPr", "smartTagPr", "customXmlPr", "fldData", "bookmarkStart", "bookmarkEnd", "proofErr"),
    *("pPrChange", "rPrChange", "tcPrChange", "trPrChange", "tblPrChange", "lastRenderedPageBreak", "ind", "framePr"),
    *("commentRangeStart", "commentRangeEnd", "softHyphen"),
)
# The font Symbol shows other signs than its letters: 'mg' in it is 'μg'.
_SYMBOLS = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzDFGLPQSW-£³±´»¹®·",
    "αβχδεφγηιϕκλμνοπθρστυϖωξψζΔΦΓΛΠΘΣΩ−≤≥±×≈≠→•",
)
_PRIVATE_USE = 0xF000


def simplify(root: Element, styles: Styles, source: Source) -> None:
    for alternatives in list(root.iter(f"{_CHOICE}AlternateContent")):
        del alternatives[1:]
    etree.strip_tags(root, f"{_CHOICE}AlternateContent", f"{_CHOICE}Choice", f"{_CHOICE}Fallback")
    _accept_changes(root, source)
    etree.strip_elements(root, *(W + name for name in _SILENT))
    etree.strip_tags(root, *(W + name for name in _WRAPPERS))
    _spell_symbols(root)
    for run_style in list(root.iter(f"{W}rStyle")):
        _apply_character_style(run_style, styles)
    _keep_link_fields(root)


def _accept_changes(root: Element, source: Source) -> None:
    changes = list(root.iter(f"{W}del", f"{W}moveFrom", f"{W}ins", f"{W}moveTo"))
    for change in changes:
        parent = change.getparent()
        if parent is None or change.tag in (f"{W}ins", f"{W}moveTo"):
            continue
        if parent.tag == f"{W}trPr":
            remove(next(change.iterancestors(f"{W}tr"), change))
        elif parent.tag != f"{W}rPr":
            remove(change)
    for mark in [*root.iter(f"{W}del", f"{W}moveFrom")]:
        _join_with_next(mark)
    if changes:
        source.tell(
            f"its tracked changes ({len(changes)}) were read as accepted, so deleted text is left out",
            "To read it otherwise, accept or reject them in Word first.",
            source.at(None),
        )


def _join_with_next(mark: Element) -> None:
    """The end of the paragraph is itself deleted."""
    paragraph = next(mark.iterancestors(f"{W}p"), None)
    remove(mark)
    following = None if paragraph is None else paragraph.getnext()
    if paragraph is not None and following is not None and following.tag == f"{W}p":
        start = len(following.findall(f"{W}pPr"))
        following[start:start] = [child for child in paragraph if child.tag != f"{W}pPr"]
        remove(paragraph)


def _spell_symbols(root: Element) -> None:
    for fonts in root.iter(f"{W}rFonts"):
        properties = fonts.getparent()
        if fonts.get(f"{W}ascii") == "Symbol" and properties is not None:
            for text in properties.itersiblings(f"{W}t"):
                text.text = "".join(_symbol(ord(sign)) for sign in text.text or "")
    for symbol in root.iter(f"{W}sym"):
        code = symbol.get(f"{W}char", "")
        if symbol.get(f"{W}font") == "Symbol" and re.fullmatch(r"(?:[Ff]0|00)?[2-9A-Fa-f][0-9A-Fa-f]", code):
            symbol.attrib.clear()
            symbol.tag, symbol.text = f"{W}t", _symbol(int(code, 16))


def _symbol(code: int) -> str:
    if _PRIVATE_USE + 0x20 <= code <= _PRIVATE_USE + 0xFF:
        code -= _PRIVATE_USE
    return chr(code).translate(_SYMBOLS)


def _apply_character_style(run_style: Element, styles: Styles) -> None:
    style = styles.named(run_style.get(f"{W}val"))
    properties = run_style.getparent()
    if properties is None:
        return
    if style.name == "hyperlink":
        remove(run_style)
    if style.is_hidden and value_of(properties, "vanish") is None:
        etree.SubElement(properties, f"{W}vanish")


def _keep_link_fields(root: Element) -> None:
    """Any other field becomes the text that Word last worked out for it, which pandoc drops for some."""
    open_fields: list[list[Element]] = []
    for part in list(root.iter(f"{W}fldChar", f"{W}instrText")):
        kind = part.get(f"{W}fldCharType")
        if kind == "begin":
            open_fields.append([])
        if not open_fields:
            remove(part)
            continue
        open_fields[-1].append(part)
        if kind == "end":
            parts = open_fields.pop()
            if not re.match(r'\s*HYPERLINK\s+"', "".join(one.text or "" for one in parts)):
                for one in parts:
                    remove(one)
    for parts in open_fields:
        for one in parts:
            remove(one)


def take_hidden(block: Element) -> str:
    """It may be a note among the authors, or confidential."""
    hidden = []
    for mark in list(block.iter(f"{W}vanish")):
        properties = mark.getparent()
        run = None if properties is None else properties.getparent()
        if run is not None and run.tag in (f"{W}r", f"{M}r") and is_on(mark.get(f"{W}val", "")):
            hidden.append(text_in(run))
            remove(run)
    return "".join(hidden)
