"""The site of a live preview. Only the page that is asked for is built at once; the others follow in the background."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mkdocs.commands.build import get_context
from mkdocs.structure.files import File, get_files, set_exclusions
from mkdocs.structure.nav import get_navigation
from mkdocs.structure.pages import Page

from generator.model.findings import Finding
from generator.site.content import Content
from generator.site.navigation import PREFIX
from generator.site.site_config import mkdocs_messages, site_config
from generator.site.site_errors import site_errors
from generator.store.safe_write import work_folder

SEARCH_INDEX = "search/search_index.json"


class PreviewSite:
    """One state of the report folder. It takes MkDocs' own steps, a page at a time."""

    def __init__(self, root: Path, content: Content) -> None:
        self.content = content
        self._root = root
        with mkdocs_messages() as messages, site_errors(root):
            config, self._plugin = site_config(root, content)
            self._plugin.shows_drafts = True
            # Whatever a plugin or hook writes must not reach the built site.
            config.site_dir = str(work_folder(root).resolve() / "preview")
            config.plugins.on_startup(command="serve", dirty=False)
            config = config.plugins.on_config(config)
            config.plugins.on_pre_build(config=config)
            files = get_files(config)
            environment = config.theme.get_env()
            files.add_files_from_theme(environment, config)
            files = config.plugins.on_files(files, config=config)
            set_exclusions(files, config)
            self._navigation = config.plugins.on_nav(get_navigation(files, config), config=config, files=files)
            self._environment = config.plugins.on_env(environment, config=config, files=files)
        self._config = config
        self._files = files
        self._by_address = {file.dest_uri: file for file in files if self._plugin.shows(file)}
        self._html: dict[str, bytes] = {}
        self._findings = messages
        self.search_index: bytes | None = None
        self._read_titles()

    def _read_titles(self) -> None:
        """Where the menu gives no title, it is the page's own, which every other page shows."""
        for page in self._navigation.pages:
            if page.title is None and self._plugin.shows(page.file):
                with self._working_on(page.file):
                    self._config.plugins.on_pre_page(page, config=self._config, files=self._files)
                    page.read_source(self._config)

    @contextmanager
    def _working_on(self, file: File) -> Iterator[list[Finding]]:
        """Does what MkDocs does around its work on a page, and gives its warnings."""
        with mkdocs_messages() as messages, site_errors(self._root, file.src_uri):
            self._config._current_page = file.page  # noqa: SLF001 - for the tag !relative.
            try:
                yield messages
            finally:
                self._config._current_page = None  # noqa: SLF001

    def has(self, address: str) -> bool:
        return address in self._by_address

    def get(self, address: str) -> bytes | None:
        file = self._by_address.get(address)
        if file and file.is_documentation_page():
            self._order_charts(file)
            return self._page(file)
        if address.startswith(PREFIX):
            path = address.removeprefix(PREFIX)
            assets = self.content.assets()
            if path in assets:
                return assets[path]
            if path.startswith(("tables/", "charts/")):
                return self._attachment(path)
        if file:
            return file.content_bytes
        return None

    def _order_charts(self, file: File) -> None:
        """They are drawn while the page is converted and sent."""
        path = file.src_uri.removeprefix(PREFIX)
        if file.src_uri.startswith(PREFIX) and path in self.content.plans:
            for spec in self.content.page(path).charts.values():
                self.content.charts.order(spec)

    def _attachment(self, path: str) -> bytes | None:
        """Its name begins with that of its page, so that only this page has to be rendered."""
        name = path.split("/", 1)[1]
        for page_path in self.content.plans:
            if name.startswith(page_path.removesuffix(".md") + "-"):
                page = self.content.page(page_path)
                if path in page.charts:
                    return self.content.charts.svg(page.charts[path])
                if path in page.downloads:
                    return page.downloads[path].encode()
        return None

    def _page(self, file: File) -> bytes:
        if file.src_uri in self._html:
            return self._html[file.src_uri]
        if file.page is None:
            Page(None, file, self._config)
        with self._working_on(file) as messages:
            page = self._converted(file)
            html = self._in_theme(page)
            html = self._config.plugins.on_post_page(html, page=page, config=self._config)
        self._html[file.src_uri] = html.encode()
        self._findings += messages
        path = self._plugin.report_path(page)
        if path:
            self._findings += self.content.page(path).findings
        return self._html[file.src_uri]

    def _converted(self, file: File) -> Page:
        """The page with its Markdown turned into HTML."""
        config, files = self._config, self._files
        assert file.page
        page = config.plugins.on_pre_page(file.page, config=config, files=files)
        page.read_source(config)
        page.markdown = config.plugins.on_page_markdown(page.markdown or "", page=page, config=config, files=files)
        page.render(config, files)
        page.content = config.plugins.on_page_content(page.content or "", page=page, config=config, files=files)
        return page

    def _in_theme(self, page: Page) -> str:
        page.active = True
        context = get_context(self._navigation, self._files.documentation_pages(), self._config, page)
        context = self._config.plugins.on_page_context(context, page=page, config=self._config, nav=self._navigation)
        html: str = self._environment.get_template(page.meta.get("template", "main.html")).render(context)
        page.active = False
        return html

    def remaining_work(self) -> Iterator[None]:
        """Builds every page, one for each step, and then the search index."""
        for file in self._files.documentation_pages():
            self._page(file)
            yield
        with tempfile.TemporaryDirectory() as scratch, mkdocs_messages(), site_errors(self._root):
            self._config.site_dir = scratch
            self._config.plugins.on_post_build(config=self._config)
            index = Path(scratch, SEARCH_INDEX)
            if index.exists():
                self.search_index = index.read_bytes()

    def findings(self) -> list[Finding]:
        """Of the report, and of the pages built so far."""
        return self.content.unaccepted(dict.fromkeys(self.content.general_findings() + self._findings))
