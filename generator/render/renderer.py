"""Renders an edition's pages, each on its own, through the report's templates."""

import json
from contextlib import AbstractContextManager, suppress

from markupsafe import Markup

from generator.calc.edition import Edition
from generator.model.errors import Place, Problems, ReportError, did_you_mean
from generator.model.findings import Finding
from generator.model.keys import Key
from generator.render.abbreviations import GATHERING_PAGES
from generator.render.engine import Engine
from generator.render.kept_pages import KEPT_KINDS, KeptPages, Reuse
from generator.render.outline import AUTHORS_PAGES, Outline, PagePlan
from generator.render.page import Page
from generator.render.prompts import Prompts
from generator.render.shared_chapters import SharedChapters
from generator.render.stage import Sources, Stage
from generator.render.templates import ReportLoader, TemplateFiles
from generator.render.text import plain
from generator.render.to_write import ToWrite
from generator.render.unwritten import Writing, lend_starters


class Renderer:
    def __init__(
        self,
        edition: Edition,
        engine: Engine | None = None,
        finished: dict[str, Page] | None = None,
        *,
        preview: bool = False,
        kept: KeptPages | None = None,
    ) -> None:
        """Only the pages of a `preview` show prompts, and they must reach no file and no cache.

        With `kept`, chapters are taken from there where they still hold, and put there otherwise.
        """
        self.edition = edition
        self.is_preview = preview
        if engine is None or engine.folder is not edition.folder:
            engine = Engine(edition)
        self.engine = engine
        self.templates = TemplateFiles(edition.folder.root, edition.nomenclature, AUTHORS_PAGES)
        lend_starters(self.templates, edition, preview=preview)
        self.outline = Outline(edition, self.templates)
        self._pages = {} if finished is None else finished
        self._prompts = Prompts()
        self._shared_chapters = SharedChapters(self.title)
        self._sources = Sources(
            edition=edition,
            outline=self.outline,
            templates=self.templates,
            loader=ReportLoader(edition.folder.root),
            shared_chapters=self._shared_chapters,
            pages_without=self._pages_without,
        )
        self._stage = Stage(engine, self._sources, self._prompts)
        self._stage.begin("")
        self._reuse: Reuse | None = None
        self.writing = Writing(edition, self.outline, self.templates, self._prompts, self._render, preview=preview)
        self._shared_chapters.join(self.outline)
        self.to_write = ToWrite(edition, self.outline, self.templates, self.writing, engine.environment)
        # Only now, because the outline has changed up to here.
        if kept:
            self._reuse = Reuse(kept, engine, self._sources, self._prompts)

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
        if self._reuse and plan.kind in KEPT_KINDS and not self._stage.runaway:
            page = self._reuse.page(plan, layout)
            self._stage.begin("")
            if page:
                return page
        return self._stage.render(plan, layout)

    def explained(self) -> AbstractContextManager[None]:
        return self._stage.explained()

    def title(self, kind: str, subject: str = "") -> str:
        """The name of a page or a section in the navigation."""
        self._stage.begin("")
        with self.explained():
            if kind in ("chapter", "category"):
                return plain(self._stage.report.category(subject).heading)
            return plain(self._stage.page_title(kind, subject))

    def category_code(self, category: str) -> str:
        """As the heading of its chapter prints it."""
        self._stage.begin("")
        with self.explained():
            return plain(self._stage.report.category(category).code)

    def title_page(self) -> list[str]:
        """The lines on the first page of an exported document."""
        self._stage.begin("")
        with self.explained():
            return [plain(line) for line in self._stage.say.title_page().split("\n") if line.strip()]

    def phrase(self, macro: str, *arguments: object) -> str:
        """What a wording macro says, as plain text, for words that stand outside the pages."""
        self._stage.begin("")
        with self.explained():
            return plain(getattr(self._stage.say, macro)(*arguments))

    def meanings(self) -> dict[str, str]:
        """What the keys and flags in tables stand for."""
        self._stage.begin("")
        with self.explained():
            return {
                key: plain(self._stage.say.key_meaning(key))
                for key in (*Key.__members__, "L/T", "L/-", "-/T", "-/-", "*")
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

    def forwarding_pages(self, *, directory_urls: bool) -> dict[str, str]:
        """By their paths. They are in no menu, search or document, so the outline does not count them as pages."""
        pages = {}
        for forwarding in self.outline.forwardings:
            self._stage.begin("")
            with self.explained():
                host = self._stage.report.category(self.outline.hosts[forwarding.subject])
                heading = self._stage.report.category(forwarding.subject).heading
                text = self._stage.say.fuel_used_forwarding(host, Markup(forwarding.link))
            pages[forwarding.path] = forwarding.markdown(heading, text, directory_urls=directory_urls)
        return pages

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
