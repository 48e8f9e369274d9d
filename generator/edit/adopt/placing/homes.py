"""Which chapters and pages the report has, and which of them takes a scope's text."""

from dataclasses import replace

from generator.calc.edition import Edition
from generator.calc.outlook.outlook import Outlook
from generator.edit.adopt.passages import Destination, Home
from generator.edit.adopt.placing.codes import nearest_known, rows_within
from generator.edit.adopt.placing.scope import Kind, Scope, unplaced
from generator.edit.adopt.placing.wordings import APPENDICES, RECALCULATIONS_AND_IMPROVEMENTS, Topic
from generator.facts.appendices import appendices_of
from generator.facts.contents import contents_of, sector_of
from generator.facts.outlook import projected_pollutants
from generator.model.categories import TOTAL
from generator.render.outline import AUTHORS_PAGES

# The topics that have no block of their own.
SHARED_BLOCKS = {
    Topic.QUALITY: Topic.UNCERTAINTY,
    Topic.IMPROVEMENTS_MADE: Topic.IMPROVEMENTS,
    Topic.REVIEWS: Topic.IMPROVEMENTS,
}
_ALWAYS = ("summary", "key-categories", "trends", "recalculations", "improvements")
# Where the text goes if the data gives no such page.
_INSTEAD = {
    "compliance": "adjustments",
    "projection-results": "projections",
    "key-category-analysis": "key-categories",
    "notation-keys": "general-completeness",
    RECALCULATIONS_AND_IMPROVEMENTS: "recalculations",
}
_ABOUT_THE_TOTAL = ("summary", "trends", "recalculations")


class Homes:
    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._nomenclature = edition.nomenclature
        # A category without emissions gets its chapter once it has a template.
        self._contents = contents_of(edition, written=self._nomenclature.order)
        self._pages = {*_ALWAYS, *AUTHORS_PAGES, *appendices_of(edition, self._contents.pollutants)}
        if edition.results.national:
            self._pages.add("compliance")
        if projected_pollutants(Outlook(edition)):
            self._pages.add("projection-results")

    def of_codes(self, typed: tuple[str, ...], heading: str) -> Scope:
        codes, is_exact = self._known(typed)
        chapters = [chapter for chapter in self._contents.chapters if self.is_within(chapter, codes)]
        sectors = {sector_of(self._nomenclature, code) for code in codes}
        if not codes:
            return unplaced(
                f"{typed[0]} is no category of NFR 2019-1. Correct the code, or declare it under [subcategories].",
                typed,
            )
        narrowed_by = () if is_exact and len(codes) == 1 else (heading,)
        own = [code for code in codes if code in chapters]
        if len(own) == 1 and (len(codes) == 1 or chapters == own):
            return Scope(kind=Kind.CHAPTER, codes=codes, home=own[0], narrowed_by=narrowed_by)
        if len(sectors) > 1:
            return unplaced("The heading names categories of several sectors. Divide the text among them.", codes)
        sector = sectors.pop()
        if chapters or (codes == (sector,) and sector in self._contents.sectors):
            return Scope(kind=Kind.SECTOR, codes=codes, home=sector, narrowed_by=narrowed_by)
        labels = ", ".join(self._nomenclature[code].label for code in codes)
        reason = f"The data of submission {self._edition.year} has nothing for {labels}, so there is no chapter."
        return unplaced(reason, codes)

    def _known(self, typed: tuple[str, ...]) -> tuple[tuple[str, ...], bool]:
        """The categories that stand for these codes, and whether they are the same."""
        codes = []
        for code in typed:
            if self._nomenclature.find(code):
                codes.append(code)
            else:
                codes += rows_within(code, self._nomenclature) or [nearest_known(code, self._nomenclature)]
        return tuple(dict.fromkeys(filter(None, codes))), tuple(codes) == typed

    def is_within(self, code: str, others: tuple[str, ...]) -> bool:
        if self._nomenclature.find(code) is None:
            return False
        if "6" in others and sector_of(self._nomenclature, code) == "6":
            return True
        return any(node in others for node in (code, *self._nomenclature.ancestors(code)))

    def of_page(self, page: str) -> Scope:
        if page == APPENDICES:
            return replace(
                unplaced("The report has no such appendix. Add it as a page of your own in docs/."), page=page
            )
        if page not in self._pages and page not in _INSTEAD:
            return unplaced(f"The data gives the report no page '{page}' that could take this text.")
        return Scope(kind=Kind.PAGE, page=page, is_dated=page in ("recalculations", RECALCULATIONS_AND_IMPROVEMENTS))

    def destination(self, scope: Scope) -> Destination:
        if scope.kind == Kind.CHAPTER:
            topic = scope.topic or Topic.DESCRIPTION
            block = SHARED_BLOCKS.get(topic, topic).value
            if scope.part:
                return Destination(home=Home.PART, name=scope.part, block=block)
            return Destination(home=Home.CATEGORY, name=scope.home, block=block)
        if scope.kind == Kind.SECTOR:
            return Destination(home=Home.PAGE, name="sector", block="introduction", subject=scope.home)
        if scope.kind == Kind.PAGE:
            return self._page(scope)
        return Destination(home=Home.UNPLACED)

    def _page(self, scope: Scope) -> Destination:
        page = scope.page if scope.page in self._pages else _INSTEAD[scope.page]
        block, subject = "introduction", ""
        if page in AUTHORS_PAGES:
            block = ""
        elif page == "trends" and scope.pollutant in self._contents.pollutants:
            page, subject = "trend", scope.pollutant
        elif page == "recalculations" and scope.pollutant in self._contents.recalculated:
            page, subject = "recalculation", scope.pollutant
        elif page == "recalculations" and self._edition.comparison is None:
            block = "without_comparison"
        elif page == "summary" and scope.topic in (Topic.TRENDS, Topic.RECALCULATIONS):
            block = scope.topic.value
        return Destination(home=Home.PAGE, name=page, block=block, subject=subject)

    def category(self, scope: Scope) -> str:
        """The one that the text's figures belong to, if the headings make it certain."""
        if scope.kind == Kind.PAGE:
            return TOTAL if scope.page in _ABOUT_THE_TOTAL and not scope.narrowed_by else ""
        if scope.kind == Kind.UNPLACED or len(scope.codes) != 1:
            return ""
        # Under a sector, an unknown heading is most likely some category by another name.
        if scope.kind == Kind.SECTOR and scope.narrowed_by:
            return ""
        return scope.codes[0]
