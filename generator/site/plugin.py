"""The MkDocs plugin `iir`: it generates the report's pages and puts them into the site and its navigation."""

import logging
import posixpath
from contextlib import suppress
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemBytecodeCache
from mkdocs.config import config_options
from mkdocs.config.base import Config
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.plugins import BasePlugin, CombinedEvent, event_priority
from mkdocs.structure.files import File, Files, InclusionLevel, set_exclusions
from mkdocs.structure.pages import Page

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.errors import Place, ReportError, refusal
from generator.read.litter import is_machine_litter
from generator.read.site_settings import read_site_settings
from generator.render.renderer import Renderer
from generator.site.chart_cache import ChartCache
from generator.site.content import Content, Progress, no_progress
from generator.site.folder_search import add_search_script, write_search_as_scripts
from generator.site.forwarding import add_forwarding_pages
from generator.site.language import Language
from generator.site.navigation import PREFIX, home_page, menu_text, report_navigation, with_report, without_pages
from generator.site.number_cells import NumberCells, can_spare_cells
from generator.site.search_text import for_search
from generator.site.section_links import allow_links_to_empty_sections
from generator.site.site_folders import check_folders
from generator.site.theme_language import apply_language
from generator.store.safe_write import (
    MANIFEST,
    files_in,
    generated_names,
    manifest_of,
    only_writer,
    prepare_generated,
)

log = logging.getLogger("mkdocs.plugins.iir")


class PluginOptions(Config):  # type: ignore[no-untyped-call]
    submission = config_options.Optional(config_options.Type(int))


class _Attachment(File):
    """Known to MkDocs so that links to it are valid, but written by the plugin."""

    def copy_file(self, dirty: bool = False) -> None:
        pass


class ReportPlugin(BasePlugin[PluginOptions]):  # type: ignore[no-untyped-call]
    """The events stand in the order in which MkDocs sends them."""

    def __init__(self) -> None:
        # `iir build` and `iir serve` set these, and look after docs/report themselves.
        self.content: Content | None = None
        self.progress: Progress = no_progress
        # Only under plain MkDocs, where the plugin generates the report and has to write these.
        self._attachments: dict[str, bytes] | None = None
        self._foreign: set[str] = set()
        # In a preview, as under `mkdocs serve`, the pages of draft_docs are shown.
        self.shows_drafts = False
        self._published: set[str] = set()
        self._whole_content: str | None = None
        self._done = 0
        self._steps = 0

    # Ahead of the search plugin, which takes its language from the theme.
    @event_priority(50)
    def _load_report(self, config: MkDocsConfig) -> None:
        if self.content is None or self._attachments is not None:
            self._generate(config)
        assert self.content
        apply_language(config, Language.parse(self.content.renderer.edition.settings.language))

    def _name_site(self, config: MkDocsConfig) -> None:
        assert self.content
        config.site_name = f"{config.site_name} {self.content.renderer.edition.year}"

    # After the hooks, which may add extensions.
    @event_priority(-100)
    def _spare_cells(self, config: MkDocsConfig) -> None:
        if can_spare_cells(list(config.markdown_extensions)):
            config.markdown_extensions.append(NumberCells())  # type: ignore[arg-type]

    on_config = CombinedEvent(_load_report, _name_site, _spare_cells)

    def _generate(self, config: MkDocsConfig) -> None:
        """Does for plain MkDocs what `iir build` does before it starts MkDocs."""
        root = Path(config.config_file_path).parent
        try:
            # Before MkDocs empties the site's folder.
            check_folders(root, read_site_settings(root, (Path(config.config_file_path).name,)))
            renderer = Renderer(Edition(Workspace(root), self.config.submission))
            with only_writer(root), ChartCache(root) as charts:
                self.content = Content(renderer, charts)
                for finding in self.content.render_all():
                    if finding.severity == "note":
                        log.info("%s", finding)
                    else:
                        log.warning("%s", finding)
                self._attachments = self.content.attachments()
                files = self.content.markdown() | self._attachments
                docs = Path(config.docs_dir)
                prepare_generated(docs / PREFIX, files, f"{docs.name}/report").commit()
        except ReportError as error:
            raise PluginError(str(error)) from None

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> Files:
        assert self.content
        # The pages of the last build lie on disk; this build's come from memory.
        for name in generated_names(Path(config.docs_dir) / PREFIX) | self.content.plans.keys():
            stale = files.get_file_from_path(PREFIX + name)
            if stale:
                files.remove(stale)
        self._sort_out(files, config)
        if self._attachments is not None:
            site = Path(config.site_dir)
            self._foreign = files_in(site).keys() - generated_names(site)
        home, others = _authors_pages(files)
        # Their text follows in on_pre_page, so that a preview renders only the page that is asked for.
        pages = {path: File.generated(config, PREFIX + path, content="") for path in self.content.plans}
        set_exclusions(pages.values(), config)
        left_out = {path for path, file in pages.items() if not self.shows(file)}
        report = report_navigation(self.content.renderer, left_out)
        if home is None:
            home = _add_home(files, config, home_page(self.content.renderer.title_page(), report))
        for file in pages.values():
            files.append(file)
        forwarded = add_forwarding_pages(files, config, self.content.renderer, left_out)
        add_search_script(files, config)
        self._published = set()
        self._attach(files, config, list(self.content.assets()))
        written = config.nav or [{menu_text(self.content.renderer.title("home")): home}, f"{PREFIX}index.md", *others]
        written = without_pages(written, forwarded)
        if not self.content.renderer.is_preview:
            written = without_pages(written, self.content.renderer.writing.withheld)
        config.nav = with_report(written, report) or [*written, *report]
        # Each page is read, and later put into the theme.
        self._steps = 2 * len(files.documentation_pages())
        return files

    def _sort_out(self, files: Files, config: MkDocsConfig) -> None:
        """Drops the likes of Thumbs.db, and names a link that MkDocs would fail to copy."""
        for file in list(files):
            if is_machine_litter(Path(file.src_uri)):
                files.remove(file)
                continue
            # A preview copies nothing.
            if self.shows_drafts or not file.abs_src_path or not self.shows(file):
                continue
            source = Path(file.abs_src_path)
            if source.is_symlink() and not source.exists():
                root = Path(config.config_file_path).parent
                shown = source.relative_to(root) if source.is_relative_to(root) else source
                error = refusal(
                    f"this is a link to '{source.readlink()}', which does not exist",
                    "Restore that file, or delete the link.",
                    Place(shown.as_posix()),
                )
                if self._attachments is not None:
                    raise PluginError(str(error))
                raise error

    def shows(self, file: File) -> bool:
        """By exclude_docs and draft_docs."""
        if self.shows_drafts:
            return file.inclusion is not InclusionLevel.EXCLUDED
        return file.inclusion not in (InclusionLevel.EXCLUDED, InclusionLevel.DRAFT)

    def published(self, attachments: dict[str, bytes]) -> dict[str, bytes]:
        """By their paths in the site. A page that is excluded takes its tables and charts with it."""
        return {PREFIX + path: content for path, content in attachments.items() if path in self._published}

    def _attach(self, files: Files, config: MkDocsConfig, paths: list[str]) -> None:
        for path in paths:
            if PREFIX + path not in files.src_uris:
                files.append(_Attachment.generated(config, PREFIX + path, content=b""))
            file = files.src_uris[PREFIX + path]
            set_exclusions([file], config)
            if self.shows(file):
                self._published.add(path)

    def report_path(self, page: Page) -> str | None:
        """A generated page's path below docs/report. None for any other page."""
        if not self.content or not page.file.src_uri.startswith(PREFIX):
            return None
        path = page.file.src_uri.removeprefix(PREFIX)
        if path not in self.content.plans:
            return None
        return path

    def on_pre_page(self, page: Page, /, *, config: MkDocsConfig, files: Files) -> None:
        assert self.content
        # The day of the build would make the sitemap differ from day to day.
        page.update_date = f"{self.content.renderer.edition.year}-01-01"
        path = self.report_path(page)
        if path:
            generated = self.content.page(path)
            page.file.content_string = generated.markdown
            self._attach(files, config, [*generated.downloads, *generated.charts])
        self._advance()

    def on_page_markdown(self, markdown: str, /, *, page: Page, config: MkDocsConfig, files: Files) -> str:
        """The team's pages in docs may link to a page of the report that is still to write."""
        assert self.content
        if self.report_path(page):
            return markdown
        path = posixpath.relpath(f"/{page.file.src_uri}", f"/{PREFIX}")
        return self.content.renderer.writing.with_live_links(markdown, path)

    def on_env(self, env: Environment, /, *, config: MkDocsConfig, files: Files) -> None:
        assert self.content
        plans = self.content.plans
        allow_links_to_empty_sections(files, {PREFIX + path for path in plans if plans[path].kind == "chapter"})
        # The theme's templates are compiled once, not for every build and every save. Jinja keeps this per user.
        with suppress(OSError, RuntimeError):
            env.bytecode_cache = env.bytecode_cache or FileSystemBytecodeCache(pattern="iir-theme-%s.cache")

    @event_priority(1)
    def _hide_numbers_from_search(self, context: Any, /, *, page: Page, **_: Any) -> None:
        self._whole_content = page.content
        page.content = for_search(page.content or "")

    @event_priority(-1)
    def _restore_numbers(self, context: Any, /, *, page: Page, **_: Any) -> None:
        page.content = self._whole_content
        self._advance()

    # The search plugin reads the page between these two.
    on_page_context = CombinedEvent(_hide_numbers_from_search, _restore_numbers)

    def _advance(self) -> None:
        self._done += 1
        self.progress("Building the site", self._done, self._steps)

    @event_priority(-100)
    def on_post_build(self, *, config: MkDocsConfig) -> None:
        site = Path(config.site_dir)
        write_search_as_scripts(site)
        if self._attachments is None:
            return
        for path, content in self.published(self._attachments).items():
            file = site / path
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)
        # So that `iir build` may later replace what plain MkDocs wrote.
        written = [name for name in files_in(site) if name not in self._foreign]
        (site / MANIFEST).write_bytes(manifest_of(written))

    def on_serve(self, server: LiveReloadServer, /, *, config: MkDocsConfig, builder: Any) -> None:
        for name in ("data", "templates"):
            folder = Path(config.config_file_path).parent / name
            if folder.is_dir():
                server.watch(str(folder))


def _authors_pages(files: Files) -> tuple[str | None, list[str]]:
    """The path of the home page, if someone has written one, and those of the others that belong in the menu."""
    homes, others = [], []
    for file in files.documentation_pages():
        if file.src_uri in ("index.md", "README.md"):
            homes.append(file.src_uri)
        elif file.inclusion is not InclusionLevel.NOT_IN_NAV:
            others.append(file.src_uri)
    if homes:
        return homes[0], others
    return None, others


def _add_home(files: Files, config: MkDocsConfig, text: str) -> str:
    """In place of one that is excluded, too."""
    home = File.generated(config, "index.md", content=text, inclusion=InclusionLevel.INCLUDED)
    if home.src_uri in files.src_uris:
        files.remove(home)
    files.append(home)
    return home.src_uri
