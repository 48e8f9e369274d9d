"""The site of a live preview. Only the page that is asked for is built at once; the others follow in the background."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from mkdocs.commands.build import get_context
from mkdocs.structure.files import File, get_files, set_exclusions
from mkdocs.structure.nav import get_navigation
from mkdocs.structure.pages import Page

from generator.model.findings import Finding
from generator.review.rules.notices import notices
from generator.site.content import Content
from generator.site.navigation import PREFIX
from generator.site.site_config import mkdocs_messages, site_config

SEARCH_INDEX = "search/search_index.json"


class PreviewSite:
    """One state of the report folder. It takes MkDocs' own steps, a page at a time."""

    def __init__(self, root: Path, content: Content) -> None:
        self.content = content
        with mkdocs_messages():
            config, self._plugin = site_config(root, content)
            config.plugins.on_startup(command="serve", dirty=False)
            self._config = config = config.plugins.on_config(config)
            config.plugins.on_pre_build(config=config)
            files, environment = get_files(config), config.theme.get_env()
            files.add_files_from_theme(environment, config)
            self._files = files = config.plugins.on_files(files, config=config)
            set_exclusions(files, config)
            self._navigation = config.plugins.on_nav(get_navigation(files, config), config=config, files=files)
            self._environment = config.plugins.on_env(environment, config=config, files=files)
        self._by_address = {file.dest_uri: file for file in files}
        self._html: dict[str, bytes] = {}
        self._findings: list[Finding] = []
        self.search_index: bytes | None = None

    def get(self, address: str) -> bytes | None:
        file = self._by_address.get(address)
        path = address.removeprefix(PREFIX)
        if file and file.is_documentation_page():
            return self._page(file)
        if path != address and path in (assets := self.content.assets()):
            return assets[path]
        if path != address and path.startswith(("tables/", "charts/")):
            return self._attachment(path)
        return file.content_bytes if file else None

    def _attachment(self, path: str) -> bytes | None:
        for page_path in self.content.plans:
            if path.split("/", 1)[1].startswith(page_path.removesuffix(".md") + "-"):
                page = self.content.page(page_path)
                if path in page.charts:
                    return self.content.charts.svg(page.charts[path])
                if path in page.downloads:
                    return page.downloads[path].encode()
        return None

    def _page(self, file: File) -> bytes:
        if file.src_uri not in self._html:
            config, files, plugins = self._config, self._files, self._config.plugins
            with mkdocs_messages() as messages:
                page = plugins.on_pre_page(file.page or Page(None, file, config), config=config, files=files)
                page.read_source(config)
                page.markdown = plugins.on_page_markdown(page.markdown or "", page=page, config=config, files=files)
                page.render(config, files)
                page.content = plugins.on_page_content(page.content or "", page=page, config=config, files=files)
                page.active = True
                context = get_context(self._navigation, files.documentation_pages(), config, page)
                context = plugins.on_page_context(context, page=page, config=config, nav=self._navigation)
                html = self._environment.get_template(page.meta.get("template", "main.html")).render(context)
                page.active = False
            self._html[file.src_uri] = plugins.on_post_page(html, page=page, config=config).encode()
            self._findings += messages
            if path := self._plugin.report_path(page):
                self._findings += self.content.page(path).findings
        return self._html[file.src_uri]

    def remaining_work(self) -> Iterator[None]:
        """Builds every page, one for each step, and then the search index."""
        for file in self._files.documentation_pages():
            self._page(file)
            yield
        with tempfile.TemporaryDirectory() as scratch, mkdocs_messages():
            self._config.site_dir = scratch
            self._config.plugins.on_post_build(config=self._config)
            index = Path(scratch, SEARCH_INDEX)
            self.search_index = index.read_bytes() if index.exists() else None

    def findings(self) -> list[Finding]:
        renderer = self.content.renderer
        found = dict.fromkeys([*notices(renderer.edition.full), *renderer.unused_templates(), *self._findings])
        return [finding for finding in found if not renderer.edition.notes.accepts(finding)]
