"""The first pages of the Word file: the title, the contents, and the lists of tables and figures."""

import io
from typing import Any

import vl_convert
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Cm
from PIL import Image

from generator.export.branding import Branding
from generator.export.document import Document
from generator.export.word_markup import TAB, field, paragraph, run
from generator.export.word_styles import style_named


def add_front_matter(word: Any, document: Document) -> Any:
    """Returns its last paragraph. Entries are written out, since a TOC field stays empty outside Word."""
    front = _title_page(word, document)
    bookmarks = _bookmarks(word)
    title_style = style_named(word, "TOC Heading")
    front.append(paragraph(title_style, run(document.contents_title)))
    front[-1].pPr.pageBreakBefore_val = True
    for heading in document.headings:
        style = style_named(word, f"toc {heading.level}")
        runs = "".join(run(*part) for part in heading.parts)
        front.append(_entry(style, runs, bookmarks.get(heading.anchor, heading.anchor)))

    style = style_named(word, "table of figures")
    for title, captions in document.caption_lists():
        front.append(paragraph(title_style, run(title)))
        front[-1].pPr.pageBreakBefore_val = False
        for caption in captions:
            runs = "".join(run(*part) for part in caption.parts)
            front.append(_entry(style, runs, bookmarks.get(caption.anchor, caption.anchor)))
    # A template's chapters may begin anywhere on a page, but the first follows no list.
    first = next(word.element.body.iter(qn("w:p")), None)
    if first is not None:
        first.get_or_add_pPr().pageBreakBefore_val = True
    word.element.body[0:0] = front
    return front[-1]


def _title_page(word: Any, document: Document) -> list[Any]:
    page = []
    if document.branding.logo:
        page.append(_logo(word, document.branding))
    page.append(paragraph(style_named(word, "Title"), run(document.title)))
    for line in document.subtitles:
        page.append(paragraph(style_named(word, "Subtitle"), run(line)))
    return page


def _logo(word: Any, branding: Branding) -> Any:
    assert branding.logo
    data = branding.logo.data
    if branding.logo.suffix == ".svg":
        data = vl_convert.svg_to_png(data.decode(), scale=2)
    # python-docx does not know every kind of JPEG.
    as_png = io.BytesIO()
    with Image.open(io.BytesIO(data)) as image:
        image.convert("RGBA").save(as_png, "PNG")
    holder = word.add_paragraph()
    holder.alignment = WD_ALIGN_PARAGRAPH.CENTER
    holder.add_run().add_picture(as_png, width=Cm(branding.logo_centimetres))
    element = holder._p  # noqa: SLF001 (python-docx has no public way to move a paragraph)
    word.element.body.remove(element)
    return element


def _bookmarks(word: Any) -> dict[str, str]:
    """By anchor. Some versions of pandoc put an underscore before it."""
    bookmarks = {}
    for mark in word.element.iter(qn("w:bookmarkStart")):
        name = mark.get(qn("w:name"))
        bookmarks[name.lstrip("_")] = name
    return bookmarks


def _entry(style: Any, runs: str, bookmark: str) -> Any:
    page = field(f"PAGEREF {bookmark} \\h", placeholder=" ")
    return paragraph(style, f'<w:hyperlink w:anchor="{bookmark}">{runs}{TAB}{page}</w:hyperlink>')
