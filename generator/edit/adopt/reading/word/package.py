"""The parts of a Word file's zip archive."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from generator.model import limits
from generator.model.errors import Place, ReportError, refusal
from generator.read.containers import ARCHIVE_DAMAGE

Element = etree._Element  # noqa: SLF001 (lxml has no public name for it)
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
# 'Strict Open XML' has other names for the same things.
_STRICT = (b"wordprocessingml/", b"officeDocument/", b"drawingml/")


class Relation(NamedTuple):
    kind: str
    target: str
    is_external: bool


def value_of(parent: Element | None, path: str) -> str | None:
    """`path` is such as 'pPr/pStyle'."""
    found = None if parent is None else parent.find("/".join(W + step for step in path.split("/")))
    return None if found is None else found.get(f"{W}val", "")


def is_on(value: str | None) -> bool:
    return value is not None and value not in ("0", "false", "off", "none")


def number_in(value: str | None, default: int) -> int:
    return int(value[:9]) if value and value.isdecimal() else default


def text_in(element: Element) -> str:
    parts = []
    for part in element.iter(f"{W}t", f"{W}delText", f"{W}p", f"{W}tab", f"{W}br", f"{W}noBreakHyphen", f"{W}sym"):
        parts.append((part.text or "") if part.tag in (f"{W}t", f"{W}delText") else " ")
    return "".join(parts)


def new_run(text: str) -> Element:
    run = etree.Element(f"{W}r")
    etree.SubElement(run, f"{W}t", {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}).text = text
    return run


def new_paragraph(text: str) -> Element:
    paragraph = etree.Element(f"{W}p")
    paragraph.append(new_run(text))
    return paragraph


def remove(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


def damaged(name: str) -> ReportError:
    remedy = "Copy or download it again. If Word can open it, save it there as .docx under a new name."
    return refusal("this is not a readable document; it may be damaged or incomplete", remedy, Place(name))


class Package:
    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
        self.sizes = {member.filename: member.file_size for member in self._archive.infolist()}
        self._read: dict[str, bytes] = {}
        text = sum(size for part, size in self.sizes.items() if part.endswith((".xml", ".rels")))
        self._check(text, limits.DOCUMENT_XML_BYTES)
        self._check(sum(member.file_size for member in self._archive.infolist()), limits.UNPACKED_DOCUMENT_BYTES)

    def _check(self, size: int, limit: int) -> None:
        if size > limit:
            cause = f"the document unpacks to more than the limit of {limit // 2**20} MB"
            raise refusal(cause, "Split it into several files.", Place(self.name))

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (*ARCHIVE_DAMAGE, OSError, etree.XMLSyntaxError):
            raise damaged(self.name) from None

    def read(self, part: str) -> bytes:
        if part not in self._read:
            # Never more than the stated size, which may be false.
            with self._reading(), self._archive.open(part) as member:
                self._read[part] = member.read(self.sizes[part] + 1)
        return self._read[part]

    def xml(self, part: str) -> Element:
        self._check(self.sizes.get(part, 0), limits.DOCUMENT_XML_BYTES)
        content = self.read(part)
        if b"http://purl.oclc.org/ooxml/" in content:
            for family in _STRICT:
                usual = b"http://schemas.openxmlformats.org/" + family + b"2006/"
                content = content.replace(b"http://purl.oclc.org/ooxml/" + family, usual)
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        with self._reading():
            root = etree.fromstring(content, parser)
        if root.getroottree().docinfo.doctype:
            raise damaged(self.name)
        return root

    def relations(self, part: str) -> dict[str, Relation]:
        """Those of the whole file, if `part` is empty."""
        found: dict[str, Relation] = {}
        if relations_part(part) not in self.sizes:
            return found
        for entry in self.xml(relations_part(part)):
            target, is_external = entry.get("Target", ""), entry.get("TargetMode") == "External"
            if not is_external:
                target = posixpath.normpath(posixpath.join(posixpath.dirname(part), unquote(target))).lstrip("/")
            found[entry.get("Id", "")] = Relation(entry.get("Type", "").rpartition("/")[2], target, is_external)
        return found

    def related(self, part: str, kind: str) -> list[str]:
        relations = self.relations(part).values()
        return [relation.target for relation in relations if relation.kind == kind and relation.target in self.sizes]


def relations_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def packed(parts: dict[str, Element]) -> bytes:
    written = io.BytesIO()
    with zipfile.ZipFile(written, "w") as archive:
        for name, root in parts.items():
            archive.writestr(name, etree.tostring(root, encoding="UTF-8", xml_declaration=True))
    return written.getvalue()
