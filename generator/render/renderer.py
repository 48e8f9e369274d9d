"""Renders an edition's pages, each on its own, through the report's templates."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from jinja2 import pass_context
from markupsafe import Markup

from generator.calc.edition import Edition
from generator.model.errors import Place, Problems, ReportError, did_you_mean
from generator.model.findings import Finding
from generator.model.keys import Key
from generator.render.abbreviations import GATHERING_PAGES
from generator.render.budget import CHARACTERS_PER_STEP, Runaway
from generator.render.environment import BUILT_IN_SAY, ReportEnvironment
from generator.render.filters import TESTS, Filters
from generator.render.numbers import NumberFormat
from generator.render.outline import APPENDICES, AUTHORS_PAGES, FUEL_USED_SECTION, Outline, PagePlan
from generator.render.page import Page, PageWriter
from generator.render.prompts import Prompts
from generator.render.pruning import has_text, pruned
from generator.render.sections import as_section
from generator.render.shared_chapters import SharedChapters
from generator.render.style import Style
from generator.render.telling import Identity, under_the_trends
from generator.render.template_errors import template_problems
from generator.render.templates import SUFFIX, TemplateFiles
from generator.render.text import Text, plain
from generator.render.to_write import ToWrite
from generator.render.unwritten import Writing, lend_starters
from generator.render.views.appendices import appendix_view
from generator.render.views.chapter import Chapter
from generator.render.views.context import Context
from generator.render.views.fuel_used import BasesView
from generator.render.views.report import ReportView
from generator.render.views.reviews import lacks_the_section
from generator.render.wording import Macros, Wording

# With the steps that each takes from the page's budget.
_PAGE_FUNCTIONS = {"table": 500, "chart": 2_000, "ref": 50, "cite": 0, "credit": 0, "claim": 50, "once": 0}
_PAGE_FUNCTIONS |= {"table_caption": 100, "figure_caption": 100, "picture": 50}
_PAGE_FUNCTIONS |= {"table_shows": 20, "ref_leads_to": 50}
_STEPS_OF_A_FIGURE = 15


class Engine:
    """The compiled templates of one report folder. It can outlive editions, so that a preview compiles them once."""

    def __init__(self, edition: Edition) -> None:
        self.folder = edition.folder
        self.environment = ReportEnvironment(edition.folder.root)
        self.environment.tests |= TESTS
        self.writer: PageWriter | None = None
        # Asking for the context keeps Jinja from printing constants while it compiles, before there is a page.
        self.environment.finalize = pass_context(lambda _, value: self._output(value))
        self.environment.globals |= {name: self._of_current_page(name) for name in _PAGE_FUNCTIONS}

    def _output(self, value: object) -> object:
        if self.writer is None:
            return value
        printed = self.writer.output(value)
        steps = len(printed) // CHARACTERS_PER_STEP
        if not isinstance(value, str):
            steps += _STEPS_OF_A_FIGURE
        self.environment.budget.spend(steps)
        return printed

    def _of_current_page(self, name: str) -> Callable[..., Any]:
        def function(*arguments: Any, **options: Any) -> Any:
            self.environment.budget.spend(_PAGE_FUNCTIONS[name])
            return getattr(self.writer, name)(*arguments, **options)

        return function


class Renderer:
    def __init__(
        self,
        edition: Edition,
        engine: Engine | None = None,
        finished: dict[str, Page] | None = None,
        *,
        preview: bool = False,
    ) -> None:
        """Only the pages of a `preview` show prompts, and they must reach no file and no cache."""
        self.edition = edition
        self.is_preview = preview
        if engine is None or engine.folder is not edition.folder:
            engine = Engine(edition)
        self.engine = engine
        self.templates = TemplateFiles(edition.folder.root, edition.nomenclature, AUTHORS_PAGES)
        lend_starters(self.templates, edition, preview=preview)
        self.outline = Outline(edition, self.templates)
        macros = Macros(engine.environment)
        self._say = Wording(macros, for_built_in=True)
        self._say_of_authors = Wording(macros, for_built_in=False)
        style = Style(NumberFormat(edition.settings.numbers), self._say)
        self._filters = Filters(style, engine.environment.budget)
        self._context = Context(edition, self.outline, style)
        self._report = ReportView(self._context)
        self._pages = {} if finished is None else finished
        self._runaway: ReportError | None = None
        self._prompts = Prompts()
        self._shared_chapters = SharedChapters(self.title)
        engine.environment.forget_imports()
        self._begin("")
        self.writing = Writing(edition, self.outline, self.templates, self._prompts, self._render, preview=preview)
        self._shared_chapters.join(self.outline)
        self.to_write = ToWrite(edition, self.outline, self.templates, self.writing, engine.environment)

    def all_pages(self) -> list[Page]:
        problems = Problems()
        for plan in self.outline.pages:
            with problems.at():
                self.page(plan)
        problems.raise_any()
        return [self._pages[plan.path] for plan in self.outline.pages]

    def page(self, plan: PagePlan) -> Page:
        if plan.path not in self._pages:
            page = self.writing.page(plan)
            if self.is_preview:
                page.markdown = self.to_write.with_box(page.markdown, plan)
            page.markdown = self._front_matter(plan) + page.markdown
            self._pages[plan.path] = page
        return self._pages[plan.path]

    def _render(self, plan: PagePlan, layout: str) -> Page:
        """A `layout` takes the place of the page's own template."""
        page = self._render_once(plan, layout)
        if self._context.telling.came_too_early:
            return self._render_once(plan, layout, self._context.telling.by_author)
        return page

    def _render_once(self, plan: PagePlan, layout: str, cited_by_author: Iterable[Identity] = ()) -> Page:
        # The fault may lie in a layout or macro that all pages use, and each would take its whole budget to fail.
        if self._runaway:
            raise self._runaway
        variables = self._variables(plan)
        writer = self._begin(plan.path)
        self._context.telling.by_author.update(cited_by_author)
        with self.explained():
            if plan.kind == "chapter":
                writer.category = plan.subject
            if layout:
                text = self.engine.environment.get_template(layout).render(variables, only="")
            elif plan.kind == "chapter":
                text = str(self._render_chapter(variables["chapter"]))
            else:
                name = self.templates.pages.get(plan.kind, f"pages/{plan.kind}{SUFFIX}")
                text = self.engine.environment.get_template(name).render(variables)
            if plan.kind in AUTHORS_PAGES and not text.lstrip().startswith("# "):
                text = f"# {self._page_title(plan.kind)}\n\n{text}"
            text = self._shared_chapters.with_numbered_heading(plan.kind, text)
            text = self._with_fuel_used(plan, text)
            return writer.finish(self._with_recommendations(plan, text))

    def _with_fuel_used(self, plan: PagePlan, text: str) -> str:
        """A layout that does not place the comparison itself gets it at its end."""
        if plan.kind != "chapter" or plan.subject not in self.outline.fuel_used:
            return text
        if self._has_placed_fuel_used or self._gives_way(text):
            return text
        return f"{text}\n\n{self._render_fuel_used(self._report.category(plan.subject))}"

    def _gives_way(self, text: str) -> bool:
        """A template of prompts gives way to the layout, which it would not do with more text in it."""
        return self._prompts.were_asked and not has_text(pruned(text))

    def _with_recommendations(self, plan: PagePlan, text: str) -> str:
        """A layout that does not place them itself gets them at its end."""
        if plan.kind not in ("chapter", "improvements") or not self.edition.recommendations:
            return text
        if not lacks_the_section(text) or self._gives_way(text):
            return text
        if plan.kind == "chapter":
            return f"{text}\n\n{self._say.review_section_of_chapter(self._report.category(plan.subject))}"
        return f"{text}\n\n{self._say.review_section_of_report()}"

    def title(self, kind: str, subject: str = "") -> str:
        """The name of a page or a section in the navigation."""
        self._begin("")
        with self.explained():
            if kind in ("chapter", "category"):
                return plain(self._report.category(subject).heading)
            return plain(self._page_title(kind, subject))

    def _page_title(self, kind: str, subject: str = "") -> Markup:
        title = self._worded_title(self._shared_chapters.titled_as(kind), subject)
        return Markup(self._shared_chapters.numbered(kind, title))

    def _worded_title(self, kind: str, subject: str) -> Markup:
        """Later pages have a macro each, because a report's copy of `page_title` does not know them."""
        if macro := getattr(self._say, f"{kind.replace('-', '_')}_page_title", None):
            return Markup(macro())
        return Markup(self._say.page_title(kind, subject))

    def title_page(self) -> list[str]:
        """The lines on the first page of an exported document."""
        self._begin("")
        with self.explained():
            return [plain(line) for line in self._say.title_page().split("\n") if line.strip()]

    def phrase(self, macro: str, *arguments: object) -> str:
        """What a wording macro says, as plain text, for words that stand outside the pages."""
        self._begin("")
        with self.explained():
            return plain(getattr(self._say, macro)(*arguments))

    def meanings(self) -> dict[str, str]:
        """What the keys and flags in tables stand for."""
        self._begin("")
        with self.explained():
            return {
                key: plain(self._say.key_meaning(key)) for key in (*Key.__members__, "L/T", "L/-", "-/T", "-/-", "*")
            }

    def unused_templates(self) -> list[Finding]:
        """A part may exist in other submissions only, so only a near miss is taken for a slip."""
        parts = set(self.edition.results.part_of.values())
        findings = []
        for part, name in self.templates.parts.items():
            if part in parts:
                continue
            hint = did_you_mean(part, parts - self.templates.parts.keys())
            findings.append(
                Finding(
                    rule="unused-template",
                    severity="warning" if hint else "note",
                    message=f"submission {self.edition.year} has no part '{part}', so this template is not used",
                    remedy=f"{hint}Name the file after an entry in the column 'part' of the activity table.",
                    place=Place(f"templates/{name}"),
                )
            )
        return findings

    def _begin(self, path: str) -> PageWriter:
        self.engine.environment.budget.renew()
        self._has_placed_fuel_used = False
        self.engine.environment.globals |= {
            "say": self._say_of_authors,
            BUILT_IN_SAY: self._say,
            "report": self._report,
            "render": self._render_chapter,
            "render_fuel_used": self._render_fuel_used,
            "todo": self._prompts.function,
        }
        self.engine.environment.filters |= self._filters.as_dict()
        self.engine.writer = PageWriter(self.edition, path, self._say, self._filters.printed)
        self._context.telling.begin(self.engine.writer.cite)
        return self.engine.writer

    @contextmanager
    def explained(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            problems = template_problems(error, self.engine.environment)
            if problems is None:
                raise
            explanation = ReportError(*problems)
            if isinstance(error, Runaway | RecursionError | MemoryError):
                self._runaway = explanation
            raise explanation from None

    def _variables(self, plan: PagePlan) -> dict[str, Any]:
        if plan.kind == "chapter":
            return {"chapter": self._report.category(plan.subject)}
        if plan.kind == "sector":
            return {"sector": self._report.sector(plan.subject)}
        if plan.kind == "references":
            return self._cited_elsewhere()
        if APPENDICES in plan.sections:
            return {"appendix": appendix_view(plan.kind, self._context, self._page_title, self.standalone_pages)}
        if plan.subject:
            return {"pollutant": self._report.pollutant(plan.subject)}
        return {}

    def standalone_pages(self) -> list[Page]:
        """All but those that need the others."""
        return self._pages_without(GATHERING_PAGES)

    def _pages_without(self, kinds: tuple[str, ...]) -> list[Page]:
        pages = []
        for plan in self.outline.pages:
            # A page with an error reports it itself.
            with suppress(ReportError):
                if plan.kind not in kinds:
                    pages.append(self.page(plan))
        return pages

    def _cited_elsewhere(self) -> dict[str, Any]:
        cited: set[str] = set()
        credited: set[str] = set()
        for page in self._pages_without(("references",)):
            cited.update(page.citations)
            credited.update(page.credited)
        return {
            "cited": [self._report.work(key) for key in sorted(cited)],
            "credited": [Text(text) for text in sorted(credited, key=lambda text: (text.casefold(), text))],
        }

    def _render_chapter(self, chapter: Chapter, only: str = "") -> Markup:
        """A category or a part; with `only`, just that block of it, for another page."""
        part = chapter.subject.part
        own = self.templates.parts.get(part) if part else self.templates.categories.get(chapter.id)
        name = own or f"chapter{SUFFIX}"
        if only:
            if not self._extends(name):
                return Markup()
            return Markup(self._render_in_scope(name, part or chapter.id, chapter, only).strip())
        text = self._with_events(chapter, self._render_in_scope(name, part, chapter, only))
        if part:
            # Its template says nothing yet, and its figures must not go missing for that.
            if own in self.templates.with_prompts and not has_text(pruned(text)):
                text = self._render_in_scope(f"chapter{SUFFIX}", part, chapter, only)
            return as_section(text, part)
        return Markup(text)

    def _render_fuel_used(self, chapter: Chapter) -> Markup:
        """Nothing for a part, or for a category without such a row. Its tables have names of their own."""
        if chapter.is_part or chapter.id not in self.outline.fuel_used:
            return Markup()
        writer = self.engine.writer
        assert writer
        self._has_placed_fuel_used = True
        used = self._report.category(self.outline.fuel_used[chapter.id])
        outer, writer.scope = writer.scope, FUEL_USED_SECTION
        text = self._say.fuel_used_section(chapter, used, BasesView(self._context, chapter.subject, used.subject))
        writer.scope = outer
        return Markup(text)

    def forwarding_pages(self, *, directory_urls: bool) -> dict[str, str]:
        """By their paths. They are in no menu, search or document, so the outline does not count them as pages."""
        pages = {}
        for forwarding in self.outline.forwardings:
            self._begin("")
            with self.explained():
                host = self._report.category(self.outline.hosts[forwarding.subject])
                heading = self._report.category(forwarding.subject).heading
                text = self._say.fuel_used_forwarding(host, Markup(forwarding.link))
            pages[forwarding.path] = forwarding.markdown(heading, text, directory_urls=directory_urls)
        return pages

    def _with_events(self, chapter: Chapter, text: str) -> str:
        """A layout that does not tell them itself gets them under its heading of trends."""
        if not self.edition.notes.events:
            return text
        return under_the_trends(text, lambda: self._say.chapter_events(chapter))

    def _render_in_scope(self, name: str, scope: str, chapter: Chapter, only: str) -> str:
        """The scope keeps the names of its tables and charts apart from those of the page around it."""
        writer = self.engine.writer
        assert writer
        outer, writer.scope = writer.scope, scope
        text = self.engine.environment.get_template(name).render(chapter=chapter, only=only)
        writer.scope = outer
        return text

    def _extends(self, name: str) -> bool:
        """A template that stands alone has no blocks to offer."""
        environment = self.engine.environment
        assert environment.loader
        return name == f"chapter{SUFFIX}" or bool(
            re.search(r"{%[-+]?\s*extends\b", environment.loader.get_source(environment, name)[0])
        )

    def _front_matter(self, plan: PagePlan) -> str:
        # The search finds a code in its compact form only as a tag.
        if plan.kind == "chapter":
            tags = [plan.subject, self.edition.nomenclature[plan.subject].label]
            for used, host in self.outline.hosts.items():
                if host == plan.subject:
                    tags += [used, self.edition.nomenclature[used].label]
        elif plan.kind == "trend":
            tags = [plan.subject]
        else:
            return ""
        return f"---\ntags: {json.dumps(tags)}\n---\n\n"
