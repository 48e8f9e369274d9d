"""An agency's Word file as a pattern. A known list of things is copied out of it, so nothing else can leak."""

import copy
import io
import zipfile
import zlib
from pathlib import Path
from typing import Any

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.package import Package
from lxml import etree

from generator.export.document import Document
from generator.export.word_pages import FITTED_WIDTH, set_a4, text_width
from generator.export.word_template_margins import MarginCopier
from generator.export.word_template_styles import take_styles
from generator.model.errors import Place, refusal

_UNREADABLE = (zipfile.BadZipFile, zlib.error, etree.XMLSyntaxError, KeyError, ValueError, AttributeError, RuntimeError)
_MARGINS = (
    "left_margin",
    "right_margin",
    "top_margin",
    "bottom_margin",
    "header_distance",
    "footer_distance",
    "gutter",
)
_PAGE_SETUP = ("page_width", "page_height", "orientation", *_MARGINS)
# Python-docx's names, by Word's kind and type.
_HEADERS_AND_FOOTERS = {
    ("header", "default"): "header",
    ("header", "first"): "first_page_header",
    ("header", "even"): "even_page_header",
    ("footer", "default"): "footer",
    ("footer", "first"): "first_page_footer",
    ("footer", "even"): "even_page_footer",
}
# Below this, no table has room for a name and a figure anyway.
_LEAST_RELATIVE_WIDTH = 0.3
_SHOWS_SOMETHING = tuple(qn(f"w:{name}") for name in ("t", "drawing", "pict", "fldSimple", "instrText"))


class WordTemplate:
    """Read before the report is made, so that a wrong file is refused at once."""

    def __init__(self, path: Path) -> None:
        self._place = Place(str(path))
        try:
            self._read(path.read_bytes())
        except OSError as error:
            cause = f"the template cannot be opened: {error.strerror}"
            raise refusal(cause, "Check its path, and close it in Word.", self._place) from None
        except _UNREADABLE:
            raise refusal(
                "the template is no Word file (.docx or .dotx), or it is damaged or has a password",
                "Open it in Word and save it as a Word Document or Word Template, without a password.",
                self._place,
            ) from None

    def _read(self, data: bytes) -> None:
        # Not docx.Document, which refuses a .dotx.
        self._main: Any = Package.open(io.BytesIO(data)).main_document_part
        body = _content(self._main).body
        sections = body.xpath("./w:p/w:pPr/w:sectPr | ./w:sdt//w:p/w:pPr/w:sectPr | ./w:sectPr")
        self._sections = _up_to_last_upright(sections)
        self._styles = _content(self._main.part_related_by(RELATIONSHIP_TYPE.STYLES))
        self._settings = [_content(part) for part in _related(self._main, RELATIONSHIP_TYPE.SETTINGS)]
        # A section without a header of its own has that of the one before.
        self._margins: dict[str, Any] = {}
        self._page_setup: dict[str, Any] = {}
        for section in self._sections:
            for reference in section.xpath("./w:headerReference | ./w:footerReference"):
                kind = etree.QName(reference).localname.removesuffix("Reference")
                name = _HEADERS_AND_FOOTERS[kind, reference.get(qn("w:type"), "default")]
                self._margins[name] = self._main.related_parts[reference.get(qn("r:id"))]
        if self._sections:
            self._page_setup = _page_setup(self._sections[-1])
        self._style_ids: dict[str, str] = {}

    @property
    def relative_width(self) -> float:
        """Of its text, as a part of ours. A wider page counts as ours."""
        trial = docx.Document()
        set_a4(trial)
        self._set_up_page(trial)
        return min(max(text_width(trial) / FITTED_WIDTH, _LEAST_RELATIVE_WIDTH), 1)

    def _set_up_page(self, word: Any) -> None:
        for name, value in self._page_setup.items():
            setattr(word.sections[0], name, value)

    def give_look(self, word: Any) -> None:
        """Its styles, the theme's fonts and colours, and the size and margins of its pages."""
        self._set_up_page(word)
        self._style_ids = take_styles(word, self._styles)
        for theme in _related(self._main, RELATIONSHIP_TYPE.THEME):
            # A theme with pictures of its own would be incomplete without them.
            if not theme.rels:
                word.part.part_related_by(RELATIONSHIP_TYPE.THEME)._blob = theme.blob  # noqa: SLF001 (no public way)

    @property
    def has_margins(self) -> bool:
        """Whether any header or footer shows something."""
        return any(next(part.element.iter(*_SHOWS_SOMETHING), None) is not None for part in self._margins.values())

    def give_margins(self, word: Any, document: Document) -> None:
        """Its headers and footers."""
        section = word.sections[0]
        section.different_first_page_header_footer = any(each.titlePg_val for each in self._sections)
        has_even = any(settings.evenAndOddHeaders_val for settings in self._settings)
        word.settings.odd_and_even_pages_header_footer = has_even
        copier = MarginCopier(document, self._style_ids, self._place)
        for name, source in self._margins.items():
            # Word keeps the text of a header that is switched off.
            if name.startswith("even") and not has_even:
                continue
            if name.startswith("first") and not section.different_first_page_header_footer:
                continue
            margin = getattr(section, name)
            margin.is_linked_to_previous = False
            copier.fill(margin.part, copy.deepcopy(source.element), source.rels)
        copier.name_texts()


def _content(part: Any) -> Any:
    return parse_xml(part.blob)


def _related(part: Any, kind: str) -> list[Any]:
    return [link.target_part for link in part.rels.values() if link.reltype == kind and not link.is_external]


def _up_to_last_upright(sections: list[Any]) -> list[Any]:
    """That one is the pattern, since a cover comes first and an annex may lie on its side."""
    for count in range(len(sections), 0, -1):
        last = sections[count - 1]
        if (last.page_width or 0) <= (last.page_height or 0):
            return sections[:count]
    return sections


def _page_setup(section: Any) -> dict[str, Any]:
    setup = {}
    for name in _PAGE_SETUP:
        value = getattr(section, name.removesuffix("_distance"))
        if value is not None:
            setup[name] = value
    return setup
