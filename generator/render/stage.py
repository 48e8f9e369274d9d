"""Where pages are rendered: the views and macros of one edition, and the way from a template to a page."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from generator.calc.edition import Edition
from generator.model.errors import ReportError
from generator.render.abbreviations import GATHERING_PAGES
from generator.render.budget import Runaway
from generator.render.engine import Engine
from generator.render.environment import BUILT_IN_SAY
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
from generator.render.templates import SUFFIX, ReportLoader, TemplateFiles
from generator.render.text import Text
from generator.render.views.appendices import appendix_view
from generator.render.views.chapter import Chapter
from generator.render.views.context import Context
from generator.render.views.fuel_used import BasesView
from generator.render.views.report import ReportView
from generator.render.views.reviews import lacks_the_section
from generator.render.wording import Macros, Wording


@dataclass(frozen=True, kw_only=True, eq=False)
class Sources:
    """All that a page can read."""

    edition: Edition
    outline: Outline
    templates: TemplateFiles
    loader: ReportLoader
    shared_chapters: SharedChapters
    # The other pages, without those of some kinds.
    pages_without: Callable[[tuple[str, ...]], list[Page]]


class Stage:
    """It shares only compiled templates and macros with another stage, so its pages rest on its `sources` alone."""

    def __init__(self, engine: Engine, sources: Sources, prompts: Prompts) -> None:
        self._engine = engine
        self._prompts = prompts
        self._edition = edition = sources.edition
        self._outline = sources.outline
        self._templates = sources.templates
        self._loader = sources.loader
        self._shared_chapters = sources.shared_chapters
        self._pages_without = sources.pages_without
        macros = Macros(engine.macro_files, sources.loader)
        self.say = Wording(macros, for_built_in=True)
        self._say_of_authors = Wording(macros, for_built_in=False)
        style = Style(NumberFormat(edition.settings.numbers), self.say)
        self._context = Context(edition, self._outline, style)
        self.report = ReportView(self._context)
        self.runaway: ReportError | None = None

    def render(self, plan: PagePlan, layout: str) -> Page:
        """A `layout` takes the place of the page's own template."""
        page = self._render_once(plan, layout)
        if self._context.telling.came_too_early:
            return self._render_once(plan, layout, self._context.telling.by_author)
        return page

    def _render_once(self, plan: PagePlan, layout: str, cited_by_author: Iterable[Identity] = ()) -> Page:
        # The fault may lie in a layout or macro that all pages use, and each would take its whole budget to fail.
        if self.runaway:
            raise self.runaway
        # Views ask the macros for words as soon as they are made.
        self.begin(plan.path)
        variables = self._variables(plan)
        writer = self.begin(plan.path)
        self._context.telling.by_author.update(cited_by_author)
        with self.explained():
            if plan.kind == "chapter":
                writer.category = plan.subject
            if layout:
                text = self._engine.environment.get_template(layout).render(variables, only="")
            elif plan.kind == "chapter":
                text = str(self._render_chapter(variables["chapter"]))
            else:
                name = self._templates.pages.get(plan.kind, f"pages/{plan.kind}{SUFFIX}")
                text = self._engine.environment.get_template(name).render(variables)
            if plan.kind in AUTHORS_PAGES and not text.lstrip().startswith("# "):
                text = f"# {self.page_title(plan.kind)}\n\n{text}"
            text = self._shared_chapters.with_numbered_heading(plan.kind, text)
            text = self._with_fuel_used(plan, text)
            # A chapter's warning stands in its block `summary`, which a template may fill.
            return writer.finish(self._with_recommendations(plan, text), warns=plan.kind != "chapter")

    def _with_fuel_used(self, plan: PagePlan, text: str) -> str:
        """A layout that does not place the comparison itself gets it at its end."""
        if plan.kind != "chapter" or plan.subject not in self._outline.fuel_used:
            return text
        if self._has_placed_fuel_used or self._gives_way(text):
            return text
        return f"{text}\n\n{self._render_fuel_used(self.report.category(plan.subject))}"

    def _gives_way(self, text: str) -> bool:
        """A template of prompts gives way to the layout, which it would not do with more text in it."""
        return self._prompts.were_asked and not has_text(pruned(text))

    def _with_recommendations(self, plan: PagePlan, text: str) -> str:
        """A layout that does not place them itself gets them at its end."""
        if plan.kind not in ("chapter", "improvements") or not self._edition.recommendations:
            return text
        if not lacks_the_section(text) or self._gives_way(text):
            return text
        if plan.kind == "chapter":
            return f"{text}\n\n{self.say.review_section_of_chapter(self.report.category(plan.subject))}"
        return f"{text}\n\n{self.say.review_section_of_report()}"

    def page_title(self, kind: str, subject: str = "") -> Markup:
        title = self._worded_title(self._shared_chapters.titled_as(kind), subject)
        return Markup(self._shared_chapters.numbered(kind, title))

    def _worded_title(self, kind: str, subject: str) -> Markup:
        """Later pages have a macro each, because a report's copy of `page_title` does not know them."""
        if macro := getattr(self.say, f"{kind.replace('-', '_')}_page_title", None):
            return Markup(macro())
        return Markup(self.say.page_title(kind, subject))

    def begin(self, path: str) -> PageWriter:
        self._engine.environment.budget.renew()
        self._engine.environment.serve(self._loader)
        self._has_placed_fuel_used = False
        self._engine.environment.globals |= {
            "say": self._say_of_authors,
            BUILT_IN_SAY: self.say,
            "report": self.report,
            "render": self._render_chapter,
            "render_fuel_used": self._render_fuel_used,
            "todo": self._prompts.function,
        }
        self._engine.filters.style = self._context.style
        self._engine.writer = PageWriter(self._edition, path, self.say, self._engine.filters.printed)
        self._context.telling.begin(self._engine.writer.cite)
        return self._engine.writer

    @contextmanager
    def explained(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            problems = template_problems(error, self._engine.environment)
            if problems is None:
                raise
            explanation = ReportError(*problems)
            if isinstance(error, Runaway | RecursionError | MemoryError):
                self.runaway = explanation
            raise explanation from None

    def _variables(self, plan: PagePlan) -> dict[str, Any]:
        if plan.kind == "chapter":
            return {"chapter": self.report.category(plan.subject)}
        if plan.kind == "sector":
            return {"sector": self.report.sector(plan.subject)}
        if plan.kind == "references":
            return self._cited_elsewhere()
        if APPENDICES in plan.sections:
            return {"appendix": appendix_view(plan.kind, self._context, self.page_title, self._standalone_pages)}
        if plan.subject:
            return {"pollutant": self.report.pollutant(plan.subject)}
        return {}

    def _standalone_pages(self) -> list[Page]:
        return self._pages_without(GATHERING_PAGES)

    def _cited_elsewhere(self) -> dict[str, Any]:
        cited: set[str] = set()
        credited: set[str] = set()
        for page in self._pages_without(("references",)):
            cited.update(page.citations)
            credited.update(page.credited)
        return {
            "cited": [self.report.work(key) for key in sorted(cited)],
            "credited": [Text(text) for text in sorted(credited, key=lambda text: (text.casefold(), text))],
        }

    def _render_chapter(self, chapter: Chapter, only: str = "") -> Markup:
        """A category or a part; with `only`, just that block of it, for another page."""
        part = chapter.subject.part
        own = self._templates.parts.get(part) if part else self._templates.categories.get(chapter.id)
        name = own or f"chapter{SUFFIX}"
        if only:
            if not self._extends(name):
                return Markup()
            return Markup(self._render_in_scope(name, part or chapter.id, chapter, only).strip())
        text = self._with_events(chapter, self._render_in_scope(name, part, chapter, only))
        if part:
            # Its template says nothing yet, and its figures must not go missing for that.
            if own in self._templates.with_prompts and not has_text(pruned(text)):
                text = self._render_in_scope(f"chapter{SUFFIX}", part, chapter, only)
            return as_section(text, part)
        return Markup(text)

    def _render_fuel_used(self, chapter: Chapter) -> Markup:
        """Nothing for a part, or for a category without such a row. Its tables have names of their own."""
        if chapter.is_part or chapter.id not in self._outline.fuel_used:
            return Markup()
        writer = self._engine.writer
        assert writer
        self._has_placed_fuel_used = True
        used = self.report.category(self._outline.fuel_used[chapter.id])
        outer, writer.scope = writer.scope, FUEL_USED_SECTION
        text = self.say.fuel_used_section(chapter, used, BasesView(self._context, chapter.subject, used.subject))
        writer.scope = outer
        return Markup(text)

    def _with_events(self, chapter: Chapter, text: str) -> str:
        """A layout that does not tell them itself gets them under its heading of trends."""
        if not self._edition.notes.events:
            return text
        return under_the_trends(text, lambda: self.say.chapter_events(chapter))

    def _render_in_scope(self, name: str, scope: str, chapter: Chapter, only: str) -> str:
        """The scope keeps the names of its tables and charts apart from those of the page around it."""
        writer = self._engine.writer
        assert writer
        outer, writer.scope = writer.scope, scope
        text = self._engine.environment.get_template(name).render(chapter=chapter, only=only)
        writer.scope = outer
        return text

    def _extends(self, name: str) -> bool:
        """A template that stands alone has no blocks to offer."""
        source, _ = self._loader.text_of(name) or ("", "")
        return name == f"chapter{SUFFIX}" or bool(re.search(r"{%[-+]?\s*extends\b", source))
