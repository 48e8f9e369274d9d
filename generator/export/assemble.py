"""Joins the report's pages into one document, with numbers, links and footnotes that work across chapters."""

import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

import lxml.html
from lxml.html import HtmlElement
from lxml.html import builder as tags
from markdown import Markdown

from generator.export.cross_references import HEADINGS, CrossReferences, resolve
from generator.export.document import CONTENTS_DEPTH, Document, Heading
from generator.export.footnotes import Footnotes, take_notes
from generator.export.page_tables import fit_table
from generator.export.print_markup import drop_screen_only, simplify
from generator.model.errors import Problems, refusal
from generator.render.outline import PagePlan
from generator.site.content import Content, Progress
from generator.site.language import Language
from generator.site.number_cells import NumberCells

_EXTENSIONS = ("admonition", "attr_list", "footnotes", "tables", "toc", "pymdownx.details", "pymdownx.superfences")
_FRONT_MATTER = re.compile(r"\A---\n.*?\n---\n", re.DOTALL)
_PICTURES = (".png", ".jpg", ".jpeg", ".svg", ".gif")
# The title of a page of these kinds is the heading of its section.
_SECTION_OPENERS = ("introduction", "trends", "sector")


def assemble(content: Content, categories: Sequence[str], messages: list[object], progress: Progress) -> Document:
    """The chapters of `categories`, or else the whole report. Adds the pages' findings to `messages`."""
    plans = list(content.plans.values())
    if categories:
        plans = _chapters_of(categories, content)
    messages += content.render_all(progress, [plan.path for plan in plans])

    joiner = _Joiner(content, with_sections=not categories)
    for done, plan in enumerate(plans, 1):
        joiner.convert(plan)
        progress("Converting pages", done, len(plans))
    for done, plan in enumerate(plans, 1):
        joiner.lay_out(plan)
        progress("Laying out pages", done, len(plans))
    return joiner.document


def _chapters_of(categories: Sequence[str], content: Content) -> list[PagePlan]:
    """With those of their sub-categories, in the order of the report."""
    nomenclature = content.renderer.edition.nomenclature
    chapters = [plan for plan in content.plans.values() if plan.kind == "chapter"]
    chosen: set[PagePlan] = set()
    problems = Problems()
    for name in categories:
        with problems.at():
            code = nomenclature.parse(name).code
            found = [plan for plan in chapters if code in (plan.subject, *nomenclature.ancestors(plan.subject))]
            if not found:
                raise refusal(f"the report has no chapter for {name}", "Choose a category that has emissions.")
            chosen.update(found)
    problems.raise_any()
    return [plan for plan in chapters if plan in chosen]


class _Joiner:
    """Takes two passes over the pages, because a link may point to a later one."""

    def __init__(self, content: Content, *, with_sections: bool) -> None:
        renderer = content.renderer
        title, *subtitles = renderer.title_page()
        language = Language.parse(renderer.edition.settings.language)
        self.document = Document(title, subtitles, renderer.title("home"), language)
        self._content = content
        self._with_sections = with_sections
        self._unit_heading = renderer.phrase("unit_heading")
        self._converter = Markdown(extensions=[*_EXTENSIONS, NumberCells()])
        self._references = CrossReferences(renderer)
        self._footnotes = Footnotes()
        self._trees: dict[str, HtmlElement] = {}
        self._open_section: tuple[str, str] | None = None

    def convert(self, plan: PagePlan) -> None:
        """The first pass: from Markdown to HTML with its final anchors."""
        markdown = _FRONT_MATTER.sub("", self._content.page(plan.path).markdown)
        tree = lxml.html.fragment_fromstring(self._converter.reset().convert(markdown), create_parent="div")
        self._references.register(plan.path, tree)
        self._trees[plan.path] = tree

    def lay_out(self, plan: PagePlan) -> None:
        """The second pass: adds the page to the document."""
        tree = self._trees.pop(plan.path)
        drop_screen_only(tree)
        notes = take_notes(tree)
        self._references.redirect_links(plan.path, tree)
        self._embed_pictures(plan.path, tree)
        simplify(tree)
        self._fit_tables(tree)
        # After the tables, whose blocks repeat the citations in the rows' names.
        self._footnotes.place(tree, notes)
        self._put_into_section(plan, tree)
        for heading in tree.iter(*HEADINGS[:CONTENTS_DEPTH]):
            self.document.headings.append(Heading(_level(heading), heading.get("id", ""), heading.text_content()))
        self.document.pieces.append("".join(lxml.html.tostring(child, encoding="unicode") for child in tree))

    def _fit_tables(self, tree: HtmlElement) -> None:
        for table in list(tree.iter("table")):
            for block in fit_table(table, self._unit_heading):
                table.addprevious(block)
            table.drop_tree()

    def _put_into_section(self, plan: PagePlan, tree: HtmlElement) -> None:
        """Moves the page's headings below that of its section, which it supplies if no page has done so."""
        if not self._with_sections or not plan.sections:
            self._open_section = None
            return
        section = plan.sections[0]
        is_first = section != self._open_section
        self._open_section = section
        if plan.kind in _SECTION_OPENERS:
            return
        # Only the recalculations keep their inner section; the groups of categories are flattened.
        depth = len(plan.sections) if plan.kind == "recalculation" else 1
        for heading in list(tree.iter(*HEADINGS)):
            heading.tag = f"h{min(_level(heading) + depth, len(HEADINGS))}"
        if is_first:
            title = self._content.renderer.title(*section)
            if title:
                tree.insert(0, tags.H1(title, id=f"s{len(self.document.pieces)}"))

    def _embed_pictures(self, path: str, tree: HtmlElement) -> None:
        """Charts, and an author's pictures from inside docs/. Anything else is replaced by its description."""
        charts = self._content.page(path).charts
        docs = (self._content.renderer.edition.folder.root / "docs").resolve()
        for picture in list(tree.iter("img")):
            name = resolve(unquote(picture.get("src", "")), path)
            file = (docs / "report" / name).resolve()
            if name in charts:
                picture.set("width", "85%")
                self._embed(picture, name, self._content.charts.svg(charts[name]))
            elif file.is_relative_to(docs) and file.suffix.lower() in _PICTURES and file.is_file():
                self._embed(picture, name, file.read_bytes())
            else:
                picture.tag = "em"
                picture.text = picture.get("alt", "")
                picture.attrib.clear()

    def _embed(self, picture: HtmlElement, name: str, data: bytes) -> None:
        own_name = f"picture-{len(self.document.pictures)}{Path(name).suffix.lower()}"
        self.document.pictures[own_name] = data
        picture.set("src", own_name)


def _level(heading: HtmlElement) -> int:
    return int(str(heading.tag).removeprefix("h"))
