"""Joins the report's pages into one document, with numbers, links and footnotes that work across chapters."""

from collections.abc import Sequence
from functools import partial

from lxml.html import HtmlElement
from lxml.html import builder as tags

from generator.export.branding import read_branding
from generator.export.cross_references import CrossReferences
from generator.export.css import apply_style_sheets
from generator.export.document import CONTENTS_DEPTH, LISTED_KINDS, Caption, Document, Heading, Piece
from generator.export.elements import HEADINGS, inner_html
from generator.export.footnotes import Footnotes, mark_notes
from generator.export.formulas import mark_formulas
from generator.export.lost_words import words_of
from generator.export.omissions import Omissions
from generator.export.out_of_context import name_subject_in_captions
from generator.export.page_breaks import keep_with_next
from generator.export.page_tables import PAGE_WIDTH, fit_table
from generator.export.pictures import Pictures
from generator.export.print_markup import replace_controls, simplify
from generator.export.screen_only import drop_unseen, replace_interactive
from generator.export.site_pages import SitePages
from generator.export.styled_text import keep_meaning_of_styles
from generator.model.errors import Problems, refusal
from generator.render.outline import PagePlan
from generator.site.content import Content, Progress
from generator.site.language import Language

# The title of a page of these kinds is the heading of its section.
_SECTION_OPENERS = ("introduction", "trends", "sector")


def assemble(
    content: Content,
    categories: Sequence[str],
    messages: list[object],
    progress: Progress,
    page_width: float = PAGE_WIDTH,
) -> Document:
    """The chapters of `categories`, or else the whole report. Adds the pages' findings to `messages`.

    Tables are fitted to `page_width`, in widths of a digit.
    """
    plans = list(content.plans.values())
    if categories:
        plans = _chapters_of(categories, content)
    joiner = _Joiner(content, page_width, with_sections=not categories)
    plans = [plan for plan in plans if joiner.site.publishes(plan.path)]
    if not plans:
        raise refusal(
            "exclude_docs or draft_docs keeps all of these pages out of the site, and so out of the document",
            "Choose another category, or change that setting.",
        )
    messages += content.render_all(progress, [plan.path for plan in plans])
    if not categories:
        plans = joiner.site.with_written_pages(plans)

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
            code = content.renderer.outline.hosts.get(code, code)
            found = [plan for plan in chapters if code in (plan.subject, *nomenclature.ancestors(plan.subject))]
            if not found:
                raise refusal(f"the report has no chapter for {name}", "Choose a category that has emissions.")
            chosen.update(found)
    problems.raise_any()
    return [plan for plan in chapters if plan in chosen]


class _Joiner:
    """Takes two passes over the pages, because a link may point to a later one."""

    def __init__(self, content: Content, page_width: float, *, with_sections: bool) -> None:
        renderer = content.renderer
        title, *subtitles = renderer.title_page()
        language = Language.parse(renderer.edition.settings.language)
        omissions = Omissions()
        self.document = Document(title, subtitles, renderer.title("home"), language, omissions)
        self.document.branding = read_branding(renderer.edition.folder.root, renderer.edition.settings.documents)
        self.document.list_titles = {kind: renderer.phrase("caption_list_title", kind) for kind in LISTED_KINDS}
        self._content = content
        self._page_width = page_width
        self._with_sections = with_sections
        self._unit_heading = renderer.phrase("unit_heading")
        self._gap_text = partial(renderer.phrase, "not_in_document")
        self.site = SitePages(content, omissions)
        self._pictures = Pictures(self.document, content, self.site, self._gap_text)
        self._references = CrossReferences(content, omissions)
        self._footnotes = Footnotes()
        self._trees: dict[str, HtmlElement] = {}
        self._open_section: tuple[str, str] | None = None

    def convert(self, plan: PagePlan) -> None:
        """The first pass: from Markdown to HTML with its final anchors."""
        tree = self.site.tree(plan)
        apply_style_sheets(tree, plan.path, self.document.omissions)
        drop_unseen(tree)
        name_subject_in_captions(tree, plan, self._content.renderer)
        mark_notes(tree)
        self._references.register(plan.path, tree)
        self._trees[plan.path] = tree

    def lay_out(self, plan: PagePlan) -> None:
        """The second pass: adds the page to the document."""
        tree = self._trees.pop(plan.path)
        mark_formulas(tree)
        keep_meaning_of_styles(tree, plan.path, self.document.omissions)
        replace_controls(tree)
        replace_interactive(tree, plan.path, self.document.omissions, self._gap_text)
        self._references.redirect_links(plan.path, tree)
        self._pictures.embed(plan.path, tree)
        # All that cannot be printed has been named by now, so no word may be lost from here on.
        words = words_of(tree)
        simplify(tree)
        self._fit_tables(tree)
        # After the tables, whose blocks repeat the citations in the rows' names.
        self._footnotes.place(tree)
        self._references.settle_anchors(plan.path, tree)
        self._put_into_section(plan, tree)
        for heading in tree.iter(*HEADINGS[:CONTENTS_DEPTH]):
            self.document.headings.append(Heading(_level(heading), heading.get("id", ""), _parts_of(heading)))
        self._list_captions(tree)
        keep_with_next(tree)
        self.document.pieces.append(Piece(plan.path, inner_html(tree), words))

    def _list_captions(self, tree: HtmlElement) -> None:
        for caption in tree.xpath(".//div[@id][not(ancestor::div[@data-note])]"):
            anchor = caption.get("id")
            if anchor in self._references.kinds:
                self.document.captions.append(Caption(self._references.kinds[anchor], anchor, _parts_of(caption)))

    def _fit_tables(self, tree: HtmlElement) -> None:
        # A table inside another comes first, since the outer one is copied.
        for table in reversed(list(tree.iter("table"))):
            for block in fit_table(table, self._unit_heading, self._page_width):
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


def _parts_of(element: HtmlElement) -> list[tuple[str, str]]:
    """Its words, without the marks of footnotes."""
    parts = []
    for text in element.xpath(".//text()[not(ancestor::*[@data-note])]"):
        holder = text.getparent()
        if text.is_tail:
            holder = holder.getparent()
        position = holder.xpath("name(ancestor-or-self::*[self::sub or self::sup])")
        parts.append((text.replace("\n", " "), str(position)))
    return parts


def _level(heading: HtmlElement) -> int:
    return int(str(heading.tag).removeprefix("h"))
