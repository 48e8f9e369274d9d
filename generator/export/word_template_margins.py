"""Copies a template's headers and footers, without what they hide or repeat from the template's own text."""

from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml.ns import nsmap, qn

from generator.export.document import Document
from generator.export.omissions import quoted
from generator.export.word_template_styles import adapt_references
from generator.model.errors import Place

_UNSEEN = (
    ".//w:del | .//w:moveFrom | .//w:r[w:rPr/w:vanish[not(@w:val='0' or @w:val='false')]] | .//w:commentReference"
    " | .//w:commentRangeStart | .//w:commentRangeEnd | .//w:bookmarkStart | .//w:bookmarkEnd"
    " | .//*[@w:author][not(w:r)]"
)
# Word works these out from the report. Any other field would show a property or a passage of the template.
_KEPT_FIELDS = ("PAGE", "NUMPAGES", "SECTIONPAGES", "STYLEREF", "TITLE", "DATE", "HYPERLINK")


class MarginCopier:
    def __init__(self, document: Document, style_ids: dict[str, str], place: Place) -> None:
        self._document = document
        self._style_ids = style_ids
        self._place = place
        self._texts: dict[str, None] = {}

    def fill(self, part: Any, content: Any, links: Any) -> None:
        for unseen in content.xpath(_UNSEEN):
            _remove(unseen)
        for insertion in content.xpath(".//*[@w:author]"):
            _unwrap(insertion)
        self._renew_properties(content)
        self._renew_fields(content)
        self._copy_links(part, content, links)
        adapt_references(content, self._style_ids)
        # The whole element, whose root declares the namespaces that its drawings need.
        part._element = content  # noqa: SLF001 (python-docx has no public way)
        for line in content.iter(qn("w:p")):
            text = " ".join(line.text.split())
            if any(sign.isalpha() for sign in text):
                self._texts[quoted(text)] = None

    def name_texts(self) -> None:
        """Last year's report makes a good template, but its header may name last year."""
        if self._texts:
            what = f"the template's headers and footers are printed as they are: {', '.join(self._texts)}"
            self._document.omissions.add_general(what, "Check that they hold for this submission.", self._place)

    def _renew_properties(self, content: Any) -> None:
        """Boxes that show a property of the file."""
        for binding in list(content.iter("{*}dataBinding")):
            box = binding.getparent().getparent()
            is_title = ":title" in binding.get(qn("w:xpath"), "")
            _set_text(list(box.iter(qn("w:t"))), self._document.title if is_title else "")
            _remove(binding)
            if not is_title:
                self._name_left_out("a property of the file")

    def _renew_fields(self, content: Any) -> None:
        for simple in list(content.iter(qn("w:fldSimple"))):
            self._renew_field(simple.get(qn("w:instr"), ""), [simple])
        parts: list[Any] = []
        depth = 0
        for part in list(content.iter(qn("w:fldChar"), qn("w:instrText"), qn("w:t"))):
            mark = part.get(qn("w:fldCharType"))
            if mark == "begin":
                depth += 1
            if depth:
                parts.append(part)
            if mark == "end" and depth:
                depth -= 1
            if parts and not depth:
                self._renew_field("".join(each.text or "" for each in parts if each.tag == qn("w:instrText")), parts)
                parts = []

    def _renew_field(self, instruction: str, parts: list[Any]) -> None:
        name = next(iter(instruction.upper().split()), "")
        shown = [text for part in parts for text in part.iter(qn("w:t"))]
        if name not in _KEPT_FIELDS:
            self._name_left_out(f"the field {name}")
            for part in parts:
                _remove(part)
        elif name == "TITLE":
            _set_text(shown, self._document.title)
        elif name != "HYPERLINK":
            _set_text(shown, " ")

    def _copy_links(self, part: Any, content: Any, links: Any) -> None:
        """Pictures and web addresses. An embedded file could hold anything."""
        for value in content.xpath(f".//@*[namespace-uri() = '{nsmap['r']}'][. != '']"):
            element = value.getparent()
            link = links.get(str(value))
            if link and link.reltype == RELATIONSHIP_TYPE.HYPERLINK:
                element.set(value.attrname, part.relate_to(link.target_ref, link.reltype, is_external=True))
            elif link and link.reltype == RELATIONSHIP_TYPE.IMAGE and not link.is_external:
                source = link.target_part
                name = part.package.next_partname(f"/word/media/template%d.{source.partname.ext}")
                picture = Part(name, source.content_type, source.blob, part.package)
                element.set(value.attrname, part.relate_to(picture, link.reltype))
            else:
                self._name_left_out("an embedded or linked file")
                _remove(next(element.iterancestors(qn("w:r")), element))

    def _name_left_out(self, thing: str) -> None:
        what = f"{thing} in the template's header or footer is left out"
        self._document.omissions.add_general(what, "Put it there as plain text or as a picture.", self._place)


def _set_text(texts: list[Any], new: str) -> None:
    for text in texts:
        text.text = ""
    if texts:
        texts[0].text = new


def _remove(element: Any) -> None:
    if element.getparent() is not None:
        element.getparent().remove(element)


def _unwrap(element: Any) -> None:
    for child in list(element):
        element.addprevious(child)
    _remove(element)
