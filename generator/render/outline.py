"""Which pages a report has, where each is written, and its place in the navigation."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from generator.calc.edition import Edition
from generator.model.categories import TOTAL, Category, Role
from generator.model.cells import zero_for_nan
from generator.model.keys import Key
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind
from generator.render.templates import TemplateFiles

# The folder of each chapter of the report, by the top of the NFR tree.
SECTOR_FOLDERS = {"1": "3-energy", "2": "4-industry", "3": "5-agriculture", "5": "6-waste", "6": "7-other"}
GNFR = "gnfr"
_FOLDERS = SECTOR_FOLDERS | {GNFR: "3-sectors"}
_INTRODUCTION = ("institutional-arrangements", "inventory-preparation", "methods")
_CLOSING = {"projections": "9-projections.md", "gridded-data": "10-gridded-data.md", "adjustments": "11-adjustments.md"}
# Pages that exist only if an author has written them.
AUTHORS_PAGES = ("introduction", *_INTRODUCTION, "quality", *_CLOSING)


@dataclass(frozen=True)
class PagePlan:
    # Below docs/report.
    path: str
    # A page's layout, or "chapter".
    kind: str
    # The code of the category, sector or pollutant that it is about.
    subject: str = ""
    # The sections of the navigation above it, each as a kind and a code.
    sections: tuple[tuple[str, str], ...] = ()


class Outline:
    def __init__(self, edition: Edition, templates: TemplateFiles) -> None:
        self._edition, self._templates = edition, templates
        results = edition.results
        self.chapters = [c.code for c in edition.nomenclature if self._has_chapter(c)]
        present = {*results.categories, *self.chapters}
        self.sectors = {
            sector: codes
            for sector in _FOLDERS
            if (
                codes := [
                    c.code for c in edition.nomenclature if c.code in present and self.sector_of(c.code) == sector
                ]
            )
        }
        totals = {code: results.sum(TOTAL, code) for code in results.pollutants}
        self.pollutants = [code for code, cells in totals.items() if (cells.is_number | (cells.key == Key.C)).any()]
        comparison = edition.comparison
        self.recalculated = [
            p for p in self.pollutants if comparison and p in comparison.pollutants and comparison.shared(p).any()
        ]
        self.pages = list(self._pages())
        self._paths = {(page.kind, page.subject): page.path for page in self.pages}

    def path(self, kind: str, subject: str = "") -> str | None:
        return self._paths.get((kind, subject))

    def sector_of(self, code: str) -> str:
        """Natural sources share a chapter with other sources; statements belong to none."""
        category = self._edition.nomenclature[code]
        if category.is_gnfr or category.role == Role.STATEMENT:
            return GNFR if category.is_gnfr else ""
        top = [node for node in (code, *self._edition.nomenclature.ancestors(code)) if node != TOTAL][-1]
        return top if top in SECTOR_FOLDERS else "6"

    def _has_chapter(self, category: Category) -> bool:
        results = self._edition.results
        own = results.panel.of_category(category.code)
        if category.role in (Role.GROUP, Role.STATEMENT) or not any(
            s.id.kind in (Kind.CATEGORY, Kind.ACTIVITY) for s in own
        ):
            return False
        figures = [s for s in own if s.id.kind == Kind.CATEGORY or (s.id.kind == Kind.ACTIVITY and not s.imported)]
        return (
            category.code in self._templates.categories
            or any(series.id in results.hidden or series.id.source for series in figures)
            or bool(zero_for_nan(results.cells_of(figures).value).any())
        )

    def _written(self, name: str, path: str, *sections: tuple[str, str]) -> Iterator[PagePlan]:
        if name in self._templates.pages:
            yield PagePlan(path, name, sections=sections)

    def _pages(self) -> Iterator[PagePlan]:
        yield PagePlan("index.md", "summary")
        yield from self._introduction()
        yield from _by_pollutant("2-trends", "trend", self.pollutants, ("trends", ""))
        for sector, codes in self.sectors.items():
            yield PagePlan(f"{_FOLDERS[sector]}/index.md", "sector", sector, (("sector", sector),))
            chapters = [code for code in codes if code in self.chapters]
            sizes = Counter(node for code in chapters for node in self._edition.nomenclature.ancestors(code))
            branches = {code: self._branch(code, sizes) for code in chapters}
            # Memo items stand with their branch of the tree, although Annex I lists them last.
            first = {
                node: position
                for position, code in reversed(list(enumerate(chapters)))
                for node in (*branches[code], code)
            }
            for code in sorted(chapters, key=lambda code: [first[node] for node in (*branches[code], code)]):
                name = re.sub(r"\((\w+)\)", r"-\1", code)
                sections = (("sector", sector), *(("category", node) for node in branches[code]))
                yield PagePlan(f"{_FOLDERS[sector]}/{name}.md", "chapter", code, sections)
        eighth = ("recalculations-and-improvements", "")
        inner = [eighth, ("recalculations", "")] if self.recalculated else [eighth]
        yield from _by_pollutant("8-recalculations", "recalculation", self.recalculated, *inner)
        yield PagePlan("8-improvements.md", "improvements", sections=(eighth,))
        for name, path in _CLOSING.items():
            yield from self._written(name, path)
        if self._edition.folder.references:
            yield PagePlan("references.md", "references")

    def _introduction(self) -> Iterator[PagePlan]:
        section = ("introduction", "")
        yield from self._written("introduction", "1-introduction/index.md", section)
        for name in _INTRODUCTION:
            yield from self._written(name, f"1-introduction/{name}.md", section)
        yield PagePlan("1-introduction/key-categories.md", "key-categories", sections=(section,))
        yield from self._written("quality", "1-introduction/quality.md", section)
        if self._edition.uncertainty.has_inputs:
            yield PagePlan("1-introduction/uncertainty.md", "uncertainty", sections=(section,))
        yield PagePlan("1-introduction/completeness.md", "completeness", sections=(section,))

    def _branch(self, code: str, sizes: Counter[str]) -> list[str]:
        """The groups between a sector and a chapter, without those that would hold a single entry."""
        nomenclature = self._edition.nomenclature
        branch, size_below = [], 1
        for node in nomenclature.ancestors(code):
            size = sizes[node]
            if size > size_below and nomenclature[node].role == Role.GROUP and node not in (TOTAL, *SECTOR_FOLDERS):
                branch.append(node)
            size_below = size
        return branch[::-1]


def _by_pollutant(folder: str, kind: str, codes: list[str], *sections: tuple[str, str]) -> Iterator[PagePlan]:
    yield PagePlan(f"{folder}/index.md", f"{kind}s", sections=sections)
    for code in codes:
        yield PagePlan(f"{folder}/{POLLUTANTS[code].slug}.md", kind, code, sections)
