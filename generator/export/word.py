"""The document as a Word file: pandoc writes the text, and python-docx adds what pandoc cannot."""

import io
import re
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import docx
import vl_convert
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Length

from generator.export.document import Document
from generator.export.formulas import print_unknown_formulas_as_typed
from generator.export.lost_words import name_lost_words
from generator.export.pandoc import PAGE_END, convert_pages, converts_cleanly
from generator.export.word_front import add_front_matter
from generator.export.word_markup import W
from generator.export.word_numbers import keep_numbers_whole, keep_signs_with_numbers
from generator.export.word_pages import (
    FITTED_WIDTH,
    add_running_heads,
    prevent_stranding,
    set_a4,
    space_tables,
    text_width,
)
from generator.export.word_styles import set_contents_tabs, set_proofing_language, set_styles, style_named
from generator.export.word_tables import TablesApart
from generator.export.word_template import WordTemplate
from generator.export.word_type_size import styles_that_fit
from generator.site.content import Progress

# Pandoc needs about 500 MB for so many.
_MOST_CELLS_WITH_TEXT = 20_000
_TEXT = qn("w:t")
_DRAWING = re.compile(r'<img src="picture-\d+\.svg')
# The schema fixes the order of settings, and updateFields comes just before these.
_AFTER_UPDATE_FIELDS = ("footnotePr", "compat", "rsids", "mathPr", "themeFontLang")


def write_word(document: Document, progress: Progress, template: WordTemplate | None = None) -> bytes:
    word = _convert(document, progress)
    name_lost_words(document, _take_apart_by_page(word))
    set_styles(word, document.branding)
    set_a4(word)
    if template:
        template.give_look(word)
        _fit_pictures(word)
    set_contents_tabs(word, text_width(word))
    set_proofing_language(word, document.language)
    _fit_tables(word, styles_that_fit(word) if template else {})
    space_tables(word)
    keep_signs_with_numbers(word.element.body)
    _tighten_bookmarks(word)
    prevent_stranding(word)
    end_of_front = add_front_matter(word, document)
    if template and template.has_margins:
        template.give_margins(word, document)
    else:
        add_running_heads(word, document, end_of_front)
    _update_fields_on_opening(word)
    word.core_properties.title = document.title
    written = io.BytesIO()
    word.save(written)
    return written.getvalue()


def _convert(document: Document, progress: Progress) -> Any:
    """Pandoc's Word file. Charts go in as PNG, which every word processor shows."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        print_unknown_formulas_as_typed(document, partial(converts_cleanly, folder=folder, target="docx"))
        for done, (name, data) in enumerate(document.pictures.items(), 1):
            if name.endswith(".svg"):
                (folder / f"{name}.png").write_bytes(vl_convert.svg_to_png(data.decode(), scale=2))
            else:
                (folder / name).write_bytes(data)
            progress("Converting charts", done, len(document.pictures))
        pieces = [replace(piece, html=_DRAWING.sub(r"\g<0>.png", piece.html)) for piece in document.pieces]
        progress("Writing the Word file", 0, 1)
        tables = TablesApart()
        if document.cells > _MOST_CELLS_WITH_TEXT:
            pieces = [tables.take_out(piece) for piece in pieces]
        word = docx.Document(io.BytesIO(convert_pages(pieces, folder, "--to=docx")))
        tables.put_back(word, folder, progress)
        return word


def _take_apart_by_page(word: Any) -> list[str]:
    """The text of each page of the site, with its footnotes. Removes the paragraphs that mark their ends."""
    part = word.part.part_related_by(RELATIONSHIP_TYPE.FOOTNOTES)
    notes = {note.get(qn("w:id")): _text_in(note) for note in parse_xml(part.blob)}
    pages = []
    texts: list[str] = []
    for block in list(word.element.body):
        text = _text_in(block)
        if text.strip() == PAGE_END:
            word.element.body.remove(block)
            pages.append(" ".join(texts))
            texts = []
            continue
        texts.append(text)
        for mark in block.iter(qn("w:footnoteReference")):
            texts.append(notes[mark.get(qn("w:id"))])
    return pages


def _text_in(element: Any) -> str:
    parts = []
    for part in element.iter(_TEXT, qn("w:p"), qn("w:br")):
        parts.append(part.text if part.tag == _TEXT else " ")
    return "".join(filter(None, parts))


def _fit_tables(word: Any, styles: dict[Any, tuple[Any, Length]]) -> None:
    """As wide as the text, and in the tables' small type, unless `styles` has another style and size for one."""
    usual = style_named(word, "Table Text")
    room = text_width(word).twips
    for table in word.element.body.iter(qn("w:tbl")):
        style, type_size = styles.get(table, (usual, usual.font.size))
        style_id = style.style_id
        columns = table.findall(f"{qn('w:tblGrid')}/{qn('w:gridCol')}")
        widths = [int(column.get(qn("w:w"), 1)) for column in columns]
        fitted = [width * room // sum(widths) for width in widths]
        for column, width in zip(columns, fitted, strict=True):
            column.set(qn("w:w"), str(width))
        # LibreOffice would add margins, and cut off a picture that fills its cell.
        for picture in table.iter(qn("wp:inline")):
            picture.attrib.update({"distL": "0", "distR": "0"})
        for paragraph_style in table.iter(qn("w:pStyle")):
            paragraph_style.set(qn("w:val"), style_id)
        # Pandoc gives no style to the text of a table that holds lists or paragraphs.
        for line in table.xpath("./w:tr/w:tc/w:p[not(w:pPr/w:pStyle)]"):
            line.style = style_id
        keep_numbers_whole(table, fitted, type_size)


def _fit_pictures(word: Any) -> None:
    """They were sized for our own page, which may be wider than a template's."""
    scale = min(text_width(word) / FITTED_WIDTH, 1)
    for size in word.element.body.xpath(".//wp:extent | .//a:xfrm/a:ext"):
        for side in ("cx", "cy"):
            size.set(side, str(round(int(size.get(side)) * scale)))


def _tighten_bookmarks(word: Any) -> None:
    """Pandoc puts a bookmark around a whole section, and LibreOffice loses one that begins right after a table."""
    body = word.element.body
    ends = {end.get(qn("w:id")): end for end in body.iter(qn("w:bookmarkEnd"))}
    for start in body.findall(qn("w:bookmarkStart")):
        paragraph = next(start.itersiblings(qn("w:p")), None)
        if paragraph is None:
            continue
        # A paragraph's properties must stay its first child.
        properties = paragraph.find(qn("w:pPr"))
        if properties is None:
            paragraph.insert(0, start)
        else:
            paragraph.insert(1, start)
        paragraph.append(ends[start.get(qn("w:id"))])


def _update_fields_on_opening(word: Any) -> None:
    """Only a word processor knows the page numbers for the contents."""
    settings = word.settings.element
    update = parse_xml(f'<w:updateFields {W} w:val="true"/>')
    for position, setting in enumerate(settings):
        name = setting.tag.split("}")[1]
        if name in _AFTER_UPDATE_FIELDS:
            settings.insert(position, update)
            return
    settings.append(update)
