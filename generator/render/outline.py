"""Where each page of a report is written, and its place in the navigation."""

import posixpath
import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from generator.calc.edition import Edition
from generator.calc.outlook.outlook import Outlook
from generator.facts.appendices import appendices_of
from generator.facts.contents import GNFR, NFR_SECTORS, contents_of
from generator.facts.fuel_used import compared_rows, is_more_than_a_comparison
from generator.facts.outlook import projected_pollutants
from generator.model.categories import TOTAL, Role
from generator.model.pollutants import POLLUTANTS
from generator.read.text import read_text
from generator.render.forwarding import Forwarding
from generator.render.templates import SUFFIX, TemplateFiles

# The folder of each chapter of the report, by the top of the NFR tree.
_FOLDERS = {
    "1": "3-energy",
    "2": "4-industry",
    "3": "5-agriculture",
    "5": "6-waste",
    "6": "7-other",
    GNFR: "3-sectors",
}
_INTRODUCTION = ("institutional-arrangements", "inventory-preparation", "methods")
_CLOSING = {"projections": "9-projections.md", "gridded-data": "10-gridded-data.md", "adjustments": "11-adjustments.md"}
# Pages that exist only if an author has written them.
AUTHORS_PAGES = ("introduction", *_INTRODUCTION, "quality", "general-uncertainty", "general-completeness", *_CLOSING)

# A section of the navigation, as a kind and a code.
Section = tuple[str, str]
APPENDICES = ("appendices", "")
# The anchor of the section that sets fuel used beside fuel sold.
FUEL_USED_SECTION = "by-fuel-used"


@dataclass(frozen=True)
class PagePlan:
    # Below docs/report.
    path: str
    # A page's layout, or "chapter".
    kind: str
    # The code of the category, sector or pollutant that it is about.
    subject: str = ""
    # Those above it.
    sections: tuple[Section, ...] = ()


class Outline:
    def __init__(self, edition: Edition, templates: TemplateFiles) -> None:
        self._edition = edition
        self.templates = templates
        self.contents = contents_of(edition, templates.categories)
        self.outlook = Outlook(edition)
        # By the code of a category, the row of fuel used that its chapter compares it with.
        self.fuel_used = compared_rows(edition, self.contents.chapters)
        # By the code of such a row that has no page of its own, that category.
        self.hosts = {used: sold for sold, used in self.fuel_used.items() if not self._keeps_its_page(used)}
        self.pages = list(self._pages())
        self._paths = {(page.kind, page.subject): page.path for page in self.pages}

    def path(self, kind: str, subject: str = "") -> str | None:
        return self._paths.get((kind, subject))

    def chapter_place(self, code: str, anchor: str = "") -> tuple[str | None, str]:
        """The path and the anchor of what the report says about a category."""
        if code in self.hosts:
            return self.path("chapter", self.hosts[code]), FUEL_USED_SECTION
        return self.path("chapter", code), anchor

    @property
    def forwardings(self) -> list[Forwarding]:
        """From the paths that the rows of fuel used would have."""
        found = []
        for used, sold in self.hosts.items():
            target = self._paths["chapter", sold]
            path = _chapter_path(posixpath.dirname(target), used)
            found.append(Forwarding(path=path, subject=used, target=target, anchor=FUEL_USED_SECTION))
        return found

    def _keeps_its_page(self, used: str) -> bool:
        """The team's own text for the row, in its template or in the layout of all chapters, needs a whole page."""
        if used in self.templates.categories or is_more_than_a_comparison(self._edition, used):
            return True
        layout = f"chapter{SUFFIX}"
        if layout not in self.templates.names:
            return False
        text = read_text(self._edition.folder.root / "templates" / layout, f"templates/{layout}")
        return "(fu)" in text or Role.FUEL_USED.value in text

    def leave_out(self, paths: Collection[str]) -> None:
        self.pages = [page for page in self.pages if page.path not in paths]
        self._paths = {key: path for key, path in self._paths.items() if path not in paths}

    def put_into(self, section: Section, kinds: Collection[str]) -> None:
        self.pages = [replace(page, sections=(section,)) if page.kind in kinds else page for page in self.pages]

    def _pages(self) -> Iterator[PagePlan]:
        yield PagePlan("index.md", "summary")
        yield from self._introduction()
        yield from _by_pollutant("2-trends", "trend", self.contents.pollutants, ("trends", ""))
        for sector in self.contents.sectors:
            yield from self._sector(sector)
        yield from self._recalculations_and_improvements()
        for name, path in _CLOSING.items():
            if name == "adjustments" and self._edition.results.national:
                yield PagePlan("11-compliance.md", "compliance")
            yield from self._written(name, path)
            if name == "projections" and projected_pollutants(self.outlook):
                yield PagePlan("9-projection-results.md", "projection-results")
        for kind in appendices_of(self._edition, self.contents.pollutants):
            yield PagePlan(f"appendices/{kind}.md", kind, sections=(APPENDICES,))
        if self._edition.folder.references or any(series.citations for series in self._edition.results.panel):
            yield PagePlan("references.md", "references")

    def _written(self, name: str, path: str, *sections: Section) -> Iterator[PagePlan]:
        if name in self.templates.pages:
            yield PagePlan(path, name, sections=sections)

    def _introduction(self) -> Iterator[PagePlan]:
        section = ("introduction", "")
        yield from self._written("introduction", "1-introduction/index.md", section)
        for name in _INTRODUCTION:
            yield from self._written(name, f"1-introduction/{name}.md", section)
        yield PagePlan("1-introduction/key-categories.md", "key-categories", sections=(section,))
        yield from self._written("quality", "1-introduction/quality.md", section)
        yield from self._written("general-uncertainty", "1-introduction/general-uncertainty.md", section)
        if self._edition.uncertainty.has_inputs:
            yield PagePlan("1-introduction/uncertainty.md", "uncertainty", sections=(section,))
        yield from self._written("general-completeness", "1-introduction/general-completeness.md", section)
        yield PagePlan("1-introduction/completeness.md", "completeness", sections=(section,))

    def _sector(self, sector: str) -> Iterator[PagePlan]:
        folder, section = _FOLDERS[sector], ("sector", sector)
        yield PagePlan(f"{folder}/index.md", "sector", sector, (section,))
        chapters = [code for code in self.contents.sectors[sector] if code in self.contents.chapters]
        chapters = [code for code in chapters if code not in self.hosts]
        sizes: Counter[str] = Counter()
        for code in chapters:
            sizes.update(self._edition.nomenclature.ancestors(code))
        branches = {code: self._branch(code, sizes) for code in chapters}
        for code in _along_the_tree(branches):
            groups = [("category", node) for node in branches[code]]
            yield PagePlan(_chapter_path(folder, code), "chapter", code, (section, *groups))

    def _branch(self, code: str, sizes: Counter[str]) -> list[str]:
        """The groups between a sector and a chapter, without those that would hold a single entry."""
        nomenclature = self._edition.nomenclature
        branch, size_below = [], 1
        for node in nomenclature.ancestors(code):
            is_a_group = nomenclature[node].role == Role.GROUP and node not in (TOTAL, *NFR_SECTORS)
            if is_a_group and sizes[node] > size_below:
                branch.append(node)
            size_below = sizes[node]
        return branch[::-1]

    def _recalculations_and_improvements(self) -> Iterator[PagePlan]:
        chapter = ("recalculations-and-improvements", "")
        sections = [chapter]
        if self.contents.recalculated:
            sections.append(("recalculations", ""))
        yield from _by_pollutant("8-recalculations", "recalculation", self.contents.recalculated, *sections)
        yield PagePlan("8-improvements.md", "improvements", sections=(chapter,))


def _chapter_path(folder: str, code: str) -> str:
    name = re.sub(r"\((\w+)\)", r"-\1", code)
    return f"{folder}/{name}.md"


def _along_the_tree(branches: dict[str, list[str]]) -> list[str]:
    """Memo items stand with their branch of the tree, although Annex I lists them last."""
    first_seen: dict[str, int] = {}
    places = {}
    for position, (code, branch) in enumerate(branches.items()):
        places[code] = [first_seen.setdefault(node, position) for node in (*branch, code)]
    return sorted(branches, key=places.__getitem__)


def _by_pollutant(folder: str, kind: str, codes: list[str], *sections: Section) -> Iterator[PagePlan]:
    yield PagePlan(f"{folder}/index.md", f"{kind}s", sections=sections)
    for code in codes:
        yield PagePlan(f"{folder}/{POLLUTANTS[code].slug}.md", kind, code, sections)
