"""A Word file as pandoc gets it: paragraphs with stand-ins, and no pictures, tables or styles that it would misread."""

import re

from lxml import etree

from generator.edit.adopt.reading.source import Aside, Source
from generator.edit.adopt.reading.word.cells import grid_of
from generator.edit.adopt.reading.word.drawings import Drawings
from generator.edit.adopt.reading.word.markup import simplify, take_hidden
from generator.edit.adopt.reading.word.package import (
    Element,
    M,
    Package,
    W,
    damaged,
    new_paragraph,
    new_run,
    packed,
    relations_part,
    remove,
    text_in,
)
from generator.edit.adopt.reading.word.styles import Numbering, Style, Styles
from generator.model.errors import Place, refusal

_STYLES_FOR_PANDOC = ("quote", "intense quote", "block text", "source code")
_MAIN = "word/document.xml"
_RELATIONS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" '
    f'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="{_MAIN}"/>'
    "</Relationships>"
)


def prepare_word(package: Package, source: Source) -> bytes:
    """The places count paragraphs and tables, as if they were lines."""
    main = next(iter(package.related("", "officeDocument")), "")
    if not main and _MAIN in package.sizes:
        raise damaged(source.name)
    if not main or main.startswith(("xl/", "ppt/")):
        remedy = (
            "Name a Word file, wiki pages, Markdown or HTML. Unpack an archive first; a workbook is for iir import."
        )
        raise refusal("this is no text document", remedy, Place(source.name))
    return _Word(package, main, source).prepared()


class _Word:
    def __init__(self, package: Package, main: str, source: Source) -> None:
        self._package, self._main, self._source = package, main, source
        self._parts = {"_rels/.rels": etree.fromstring(_RELATIONS)}
        self._styles = Styles(self._take("styles"))
        self._numbering = Numbering(self._take("numbering"))
        self._drawings = Drawings(package, main, source)
        self._asides: list[Element] = []
        self._count = 0
        self._contents = 0
        self._comments: dict[str | None, str] = {}
        self._note_places: dict[tuple[str, str | None], Place] = {}

    def _take(self, kind: str) -> Element | None:
        for part in self._package.related(self._main, kind):
            return self._keep(part, f"word/{kind}.xml")
        return None

    def _keep(self, part: str, name: str) -> Element:
        self._parts[name] = self._package.xml(part)
        if relations_part(part) in self._package.sizes:
            self._parts[relations_part(name)] = self._package.xml(relations_part(part))
        return self._parts[name]

    def prepared(self) -> bytes:
        body = self._keep(self._main, _MAIN).find(f"{W}body")
        if body is None:
            raise damaged(self._source.name)
        for part in self._package.related(self._main, "comments"):
            self._comments |= {comment.get(f"{W}id"): text_in(comment) for comment in self._package.xml(part)}
        simplify(body, self._styles, self._source)
        blocks = self._blocks(list(body), None)
        body[:] = [*blocks, *self._asides]
        self._prepare_notes("footnote")
        self._prepare_notes("endnote")
        self._name_the_rest()
        return packed(self._parts)

    def _prepare_notes(self, kind: str) -> None:
        notes = self._take(f"{kind}s")
        if notes is None:
            return
        self._drawings = Drawings(self._package, self._package.related(self._main, f"{kind}s")[0], self._source)
        simplify(notes, self._styles, self._source)
        for note in notes:
            if place := self._note_places.get((f"{W}{kind}Reference", note.get(f"{W}id"))):
                self._leave_out_unprinted(note, place)
                etree.strip_tags(note, f"{W}tbl", f"{W}tr", f"{W}tc")
                note[:] = self._blocks(note.findall(f"{W}p"), place)

    def _name_the_rest(self) -> None:
        whole = self._source.at(None)
        if self._contents:
            message = f"the table of contents ({self._contents} lines) is left out"
            self._source.tell(message, "The report makes its own.", whole)
        margins = [*self._package.related(self._main, "header"), *self._package.related(self._main, "footer")]
        texts = dict.fromkeys(text_in(self._package.xml(part)).strip() for part in margins)
        with_words = [text for text in texts if re.search(r"[^\W\d]", text)]
        self._source.leave_out("the text of the pages' headers and footers", " / ".join(with_words), whole)

    def _blocks(self, elements: list[Element], within: Place | None) -> list[Element]:
        """All that is `within` a table or a note has its place."""
        result = []
        for element in elements:
            if element.tag in (f"{M}oMathPara", f"{M}oMath"):
                formula, element = element, new_paragraph("")
                element.append(formula)
            if element.tag not in (f"{W}p", f"{W}tbl", f"{W}altChunk"):
                continue
            if not within:
                self._count += 1
            place = within or self._source.at(self._count)
            self._leave_out_unprinted(element, place)
            if element.tag == f"{W}p":
                result += self._paragraph(element, place, within)
            elif element.tag == f"{W}tbl":
                result.append(self._table(element, place))
            else:
                message = "a file that was inserted into the document is left out"
                self._source.tell(message, "Open the document in Word and save it, which merges the two.", place)
        return result

    def _leave_out_unprinted(self, block: Element, place: Place) -> None:
        self._source.leave_out("hidden text", take_hidden(block), place)
        for mark in list(block.iter(f"{W}commentReference")):
            self._source.leave_out("a comment", self._comments.get(mark.get(f"{W}id"), ""), place)
            remove(mark)

    def _table(self, table: Element, place: Place) -> Element:
        # A table of one cell is a frame, whose paragraphs may be headings.
        is_frame = len(table.findall(f"{W}tr")) == 1 and len(table.findall(f"{W}tr/{W}tc")) == 1

        def set_aside(cell: Element) -> Aside:
            aside = Aside()
            blocks = self._blocks(list(cell), None if is_frame else place)
            self._asides += [new_paragraph(self._source.stand_in(aside)), *blocks]
            return aside

        grid = grid_of(table, place, set_aside)
        # Lxml takes long to move a large element out of its document, and no time to empty it.
        for row in table:
            row.clear()
        return new_paragraph(self._source.stand_in(grid))

    def _paragraph(self, paragraph: Element, place: Place, within: Place | None) -> list[Element]:
        style = self._styles.of(paragraph)
        if style.is_contents:
            self._contents += 1
            return []
        if style.is_hidden:
            self._source.leave_out("hidden text", text_in(paragraph), place)
            return []
        boxed = self._drawings.replace_in(paragraph, place)
        for mark in paragraph.iter(f"{W}footnoteReference", f"{W}endnoteReference"):
            self._note_places[str(mark.tag), mark.get(f"{W}id")] = place
        label = self._numbering.next_label(style)
        text = text_in(paragraph)
        self._source.expected.append((place, text))
        # A list cannot hold a heading, nor count '2.1', '[4]' or 'Table 3'.
        if not (style.level or style.is_caption) and re.fullmatch(r"\d+[.)]", label):
            label = ""
        _reset_properties(paragraph, style, is_item=not (label or style.level or style.is_caption))
        if not within:
            self._note_style(style, place)
        paragraph.insert(1, new_run(self._source.stand_in(place) + (f"{label} " if label and text.strip() else "")))
        return [paragraph, *self._blocks(boxed, within)]

    def _note_style(self, style: Style, place: Place) -> None:
        if style.level:
            self._source.heading_levels[place] = style.level
        elif style.is_caption:
            self._source.captions.add(place)
        elif style.is_bold:
            self._source.prominent.add(place)


def _reset_properties(paragraph: Element, style: Style, *, is_item: bool) -> None:
    """Pandoc drops a caption that it finds no table for, and so must see no such style."""
    properties = etree.Element(f"{W}pPr")
    old = paragraph.find(f"{W}pPr")
    if old is not None:
        if style.name in _STYLES_FOR_PANDOC:
            properties.extend(old.findall(f"{W}pStyle"))
        remove(old)
    if is_item and style.list_id not in ("", "0"):
        numbering = etree.SubElement(properties, f"{W}numPr")
        etree.SubElement(numbering, f"{W}ilvl", {f"{W}val": str(style.list_level)})
        etree.SubElement(numbering, f"{W}numId", {f"{W}val": style.list_id})
    paragraph.insert(0, properties)
