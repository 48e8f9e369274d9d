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
from generator.read.data_files import is_ignored
from generator.read.folder import stamp_of
from generator.render.renderer import Engine, Renderer
from generator.site.chart_cache import ChartCache
from generator.site.content import Content
from generator.site.preview import SEARCH_INDEX, PreviewSite
from generator.store.safe_write import files_in

_POLL_SECONDS = 0.1
# After a save, the open page has this long to reload before other pages take the processor.
_HEAD_START_SECONDS = 1.0
# Stands in for the search index until every page has been built once.
_NO_INDEX = json.dumps(
    {"config": {"lang": ["en"], "separator": " ", "pipeline": [], "fields": {"title": {"boost": 1}}}, "docs": []}
).encode()


class LiveReport:
    def __init__(
        self,
        root: Path,
        submission: int | None,
        against: int | None,
        charts: ChartCache,
        tell: Callable[[object], None],
    ) -> None:
        self._root, self._chosen, self._charts, self._tell = root, (submission, against), charts, tell
        self._workspace: Workspace | None = None
        self._engine: Engine | None = None
        self._site: PreviewSite | None = None
        self._error: ReportError | None = None
        self._work: Iterator[None] = iter(())
        self._index = _NO_INDEX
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
            is_page = address.endswith(".html")
            if is_page:
                self._refresh()
            found = None
            if self._site and not (is_page and self._error):
                with self._keeping_errors():
                    found = self._site.get(address)
            self._last_request = time.monotonic()
            return self._error if is_page and self._error else found, self.version

    def watch(self, stop: threading.Event) -> None:
        checked, busy = 0.0, False
        while not stop.wait(0.001 if busy else _POLL_SECONDS):
            with self._lock:
                if time.monotonic() - checked >= _POLL_SECONDS:
                    self._refresh()
                    checked = time.monotonic()
                busy = time.monotonic() - self._last_request > _HEAD_START_SECONDS and self._step()

    def _step(self) -> bool:
        with self._keeping_errors():
            for _ in self._work:
                return True
            if self._site and self._site.search_index and self._index is not self._site.search_index:
                self._index = self._site.search_index
                messages = [str(finding) for finding in self._site.findings()]
                for message in (message for message in messages if message not in self._told):
                    self._tell(message)
                self._told = set(messages)
        return False

    def _current_stamps(self) -> object:
        files = {
            f"{top}/{name}": path for top in ("data", "templates") for name, path in files_in(self._root / top).items()
        }
        docs = self._root / "docs"
        for path in docs.iterdir() if docs.is_dir() else ():
            if path.name != "report" and not is_ignored(path.name):
                files |= {str(found): found for found in (path, *files_in(path).values())}
        stamps = {name: stamp_of(path) for name, path in files.items() if not is_ignored(path.name)}
        return stamps, stamp_of(self._root / "mkdocs.yml")

    def _refresh(self) -> None:
        stamps = self._current_stamps()
        if stamps == self._stamps:
            return
        self._stamps, self._error, self._work = stamps, None, iter(())
        # Set first, so that the browser's request is already waiting when the new state is ready.
        self.version = str(time.time_ns())
        with self._keeping_errors():
            self._workspace = self._workspace or Workspace(self._root)
            renderer = Renderer(Edition(self._workspace, *self._chosen), self._engine)
            self._engine = renderer.engine
            self._site = PreviewSite(self._root, Content(renderer, self._charts))
            self._work = self._site.remaining_work()
        self._last_request = time.monotonic()

    @contextmanager
    def _keeping_errors(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            # Whatever went wrong, the next save may mend it, so the server stays up.
            unexpected = Problem(f"the preview failed: {error!r}", "Save the file again, or run 'iir build'.")
            self._error = error if isinstance(error, ReportError) else ReportError(unexpected)
            self._work, self.version = iter(()), str(time.time_ns())
            self._tell(f"error: {self._error}")
