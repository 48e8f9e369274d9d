"""Small pieces of Word's XML that python-docx cannot make."""

from html import escape
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

W = nsdecls("w")
TAB = "<w:r><w:tab/></w:r>"
_POSITIONS = {"sub": "subscript", "sup": "superscript"}


def paragraph(style: Any, runs: str) -> Any:
    return parse_xml(f'<w:p {W}><w:pPr><w:pStyle w:val="{escape(style.style_id)}"/></w:pPr>{runs}</w:p>')


def run(text: str, position: str = "") -> str:
    look = ""
    if position:
        look = f'<w:rPr><w:vertAlign w:val="{_POSITIONS[position]}"/></w:rPr>'
    return f'<w:r>{look}<w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def field(instruction: str, *, placeholder: str) -> str:
    """Text that Word works out. The placeholder shows until it has."""
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
        f"{run(placeholder)}"
        '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
    )
