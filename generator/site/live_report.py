"""Keeps a preview in step with the report folder, through errors and their mending."""

import json
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.errors import Problem, ReportError
from generator.read.site_settings import SiteSettings, read_site_settings
from generator.render.renderer import Renderer
from generator.site.chart_cache import ChartCache
from generator.site.content import Content
from generator.site.preview import SEARCH_INDEX, PreviewSite
from generator.site.watched import source_stamps

_POLL_SECONDS = 0.1
# Between two pages that are built in the background, so that a request can take the lock.
_PAUSE_SECONDS = 0.001
# After a save, the open page has this long to reload before other pages take the processor.
_HEAD_START_SECONDS = 1.0
# Stands in for the search index until every page has been built once.
_NO_INDEX = json.dumps(
    {"config": {"lang": ["en"], "separator": " ", "pipeline": [], "fields": {"title": {"boost": 1}}}, "docs": []}
).encode()


class LiveReport:
    """Shared by the threads that answer requests and the one that watches the folder."""

    def __init__(
        self,
        root: Path,
        submission: int | None,
        against: int | None,
        charts: ChartCache,
        tell: Callable[[object], None],
    ) -> None:
        self._root = root
        self._submission = submission
        self._against = against
        self._charts = charts
        self._tell = tell
        self._workspace: Workspace | None = None
        self._site: PreviewSite | None = None
        self._error: ReportError | None = None
        self._work: Iterator[None] = iter(())
        self._index = _NO_INDEX
        self._settings = SiteSettings()
        self._stamps: object = None
        self._lock = threading.Lock()
        self._last_request = 0.0
        self._told: set[str] = set()
        # Browsers reload when this changes.
        self.version = str(time.time_ns())

    def get(self, address: str) -> tuple[bytes | ReportError | None, str]:
        """A file of the site as the folder is now, or for a page the folder's errors; and the version that it is of."""
        if address == SEARCH_INDEX:
            return self._index, self.version
        self._last_request = time.monotonic()
        with self._lock:
            found = self._page_or_error(address) if address.endswith(".html") else self._file(address)
            self._last_request = time.monotonic()
            return found, self.version

    def is_folder(self, address: str) -> bool:
        """Whether a page lies below this address, as each does with use_directory_urls."""
        with self._lock:
            self._refresh()
            return self._site is not None and self._site.has(f"{address}/index.html")

    def _page_or_error(self, address: str) -> bytes | ReportError | None:
        self._refresh()
        if self._error:
            return self._error
        page = self._file(address)
        # Building the page may have brought an error to light.
        return self._error or page

    def _file(self, address: str) -> bytes | None:
        if self._site:
            with self._keeping_errors():
                return self._site.get(address)
        return None

    def watch(self, stop: threading.Event) -> None:
        """Looks for saved files, and builds the remaining pages while no browser is waiting."""
        last_check = 0.0
        pause = _POLL_SECONDS
        while not stop.wait(pause):
            with self._lock:
                if time.monotonic() - last_check >= _POLL_SECONDS:
                    self._refresh()
                    last_check = time.monotonic()
                pause = _POLL_SECONDS
                is_idle = time.monotonic() - self._last_request > _HEAD_START_SECONDS
                if is_idle and self._step():
                    pause = _PAUSE_SECONDS

    def _step(self) -> bool:
        """Does one piece of the remaining work. False if there was none."""
        with self._keeping_errors():
            for _ in self._work:
                return True
            if self._site and self._site.search_index and self._index is not self._site.search_index:
                self._index = self._site.search_index
                self._tell_new_findings(self._site)
        return False

    def _tell_new_findings(self, site: PreviewSite) -> None:
        messages = [str(finding) for finding in site.findings()]
        for message in messages:
            if message not in self._told:
                self._tell(message)
        self._told = set(messages)

    def _refresh(self) -> None:
        """Begins anew if a file has changed."""
        stamps = source_stamps(self._root, self._settings)
        if stamps == self._stamps:
            return
        settings = read_site_settings(self._root)
        # Other settings may name other files.
        if (settings.files, settings.values) != (self._settings.files, self._settings.values):
            stamps = source_stamps(self._root, settings)
        self._settings, self._stamps = settings, stamps
        self._error = None
        self._work = iter(())
        # Set first, so that the browser's request is already waiting when the new state is ready.
        self.version = str(time.time_ns())
        with self._keeping_errors():
            self._workspace = self._workspace or Workspace(self._root)
            edition = Edition(self._workspace, self._submission, self._against)
            renderer = Renderer(edition, preview=True)
            self._site = PreviewSite(self._root, Content(renderer, self._charts))
            self._work = self._site.remaining_work()
        self._last_request = time.monotonic()

    @contextmanager
    def _keeping_errors(self) -> Iterator[None]:
        """Whatever goes wrong, the next save may mend it, so the server stays up."""
        try:
            yield
        except ReportError as error:
            self._fail(error)
        except Exception as error:
            unexpected = Problem(f"the preview failed: {error!r}", "Save the file again, or run 'iir build'.")
            self._fail(ReportError(unexpected))

    def _fail(self, error: ReportError) -> None:
        self._error = error
        self._work = iter(())
        self.version = str(time.time_ns())
        self._tell(f"error: {error}")
