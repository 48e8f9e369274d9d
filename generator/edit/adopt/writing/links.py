"""Where a document's links lead in the report."""

import re
from collections.abc import Iterable
from pathlib import PurePath
from urllib.parse import quote

from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.writing.signs import quoted
from generator.model.categories import Nomenclature
from generator.model.series import slug
from generator.render.outline import AUTHORS_PAGES, Outline

_WEB = re.compile(r"(?:https?|ftp)://\S|mailto:\S", re.IGNORECASE)
_SUFFIX = re.compile(r"\.(?:txt|md|html?|docx)$", re.IGNORECASE)
# A wiki's page of this name stands for its folder.
_FRONT_PAGES = ("start", "index")


class Links:
    def __init__(self, passages: Iterable[Passage], outline: Outline, nomenclature: Nomenclature) -> None:
        self._nomenclature = nomenclature
        self._chapters = {plan.subject for plan in outline.pages if plan.kind == "chapter"} | outline.hosts.keys()
        self._pages = {plan.kind for plan in outline.pages if not plan.subject}
        # The names in each document's path, and the page on which its text begins.
        self._documents: dict[tuple[str, ...], str] = {}
        for passage in passages:
            destination = passage.destination
            if destination.home == Home.PAGE and destination.name in AUTHORS_PAGES:
                self._pages.add(destination.name)
            if url := self._url_of(passage):
                self._documents.setdefault(_names_in(PurePath(passage.document.file).as_posix()), url)

    def target(self, address: str, words: str) -> str:
        """What stands in the brackets of a link. Empty if it leads nowhere, or to a script."""
        address = address.strip()
        if _WEB.match(address):
            return quote(address, safe="%/:=&?~#+!$,;@", errors="ignore")
        names = _names_in(address.removeprefix("wiki:").partition("#")[0])
        url = self._of_a_document(names) or self._of_a_code(words) or self._of_a_name(names)
        return url and f"{{{{ {url} }}}}"

    def _url_of(self, passage: Passage) -> str:
        destination = passage.destination
        if destination.home == Home.CATEGORY:
            return self._of_a_chapter(destination.name)
        if destination.home == Home.PART:
            return self._of_a_chapter(passage.category)
        if destination.home == Home.PAGE and not destination.subject:
            return f"report.url({quoted(destination.name)})"
        return ""

    def _of_a_chapter(self, code: str) -> str:
        if code not in self._chapters:
            return ""
        return f"report.category({quoted(self._nomenclature[code].label)}).url()"

    def _of_a_document(self, names: tuple[str, ...]) -> str:
        found = set()
        for path, url in self._documents.items():
            shared = min(len(path), len(names))
            if shared and path[-shared:] == names[-shared:]:
                found.add(url)
        return found.pop() if len(found) == 1 else ""

    def _of_a_code(self, words: str) -> str:
        """The link's words are a code, alone or with the category's name."""
        category, rest = self._nomenclature.split_code(words.strip().removeprefix("NFR").strip())
        rest = rest.strip(" -–:")
        if category is None or (rest and not self._nomenclature.is_named(category, rest)):
            return ""
        return self._of_a_chapter(category.code)

    def _of_a_name(self, names: tuple[str, ...]) -> str:
        if names and names[-1] in self._pages:
            return f"report.url({quoted(names[-1])})"
        return ""


def _names_in(address: str) -> tuple[str, ...]:
    names = [slug(name) for name in re.split(r"[:/\\]", _SUFFIX.sub("", address)) if slug(name)]
    if names and names[-1] in _FRONT_PAGES:
        names.pop()
    return tuple(names)
