"""Charts drawn on the other cores while pages are written, and kept by their content."""

import hashlib
from concurrent.futures import Future, ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Self

from generator.site.chart_failure import chart_failure
from generator.site.chart_workers import MOST_WORKERS, ChartWorkers
from generator.store.safe_write import work_folder, write_file

# Enough for several submissions of a national report.
_MOST_KEPT = 5_000


class ChartCache:
    """Use it in a `with` block, whose end stops the worker processes."""

    def __init__(self, root: Path) -> None:
        self._folder = work_folder(root) / "charts"
        self._version = version("vl-convert-python")
        self._workers = ChartWorkers()
        # While one thread saves a chart, another feeds its worker.
        self._threads = ThreadPoolExecutor(2 * MOST_WORKERS)
        self._ordered = 0
        self._drawing: dict[Path, Future[None]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(cancel_futures=True)
        self._workers.stop()
        self._drop_oldest()

    def _drop_oldest(self) -> None:
        kept = list(self._folder.glob("*.svg"))
        if len(kept) > _MOST_KEPT:
            for path in sorted(kept, key=lambda path: path.stat().st_mtime)[:-_MOST_KEPT]:
                path.unlink(missing_ok=True)

    def order(self, spec: str) -> Path:
        """Begin drawing a chart, unless it is kept."""
        digest = hashlib.sha256((self._version + spec).encode()).hexdigest()
        path = self._folder / f"{digest[:32]}.svg"
        is_being_drawn = path in self._drawing and not self._drawing[path].done()
        if not is_being_drawn and not path.exists():
            self._ordered += 1
            try:
                self._drawing[path] = self._threads.submit(self._draw, spec, path, self._ordered)
            except RuntimeError:
                # "Can't start new thread": there is no room for its stack.
                raise chart_failure(0, "out of memory") from None
        return path

    def svg(self, spec: str) -> bytes:
        path = self.order(spec)
        if path in self._drawing:
            self._drawing[path].result()
        content = path.read_bytes()
        if content.endswith(b"</svg>"):
            return content
        # Cut short by a power failure.
        path.unlink()
        return self.svg(spec)

    def warm_up(self) -> None:
        """Start a worker now, so that the first change in a preview does not wait for it."""
        self._threads.submit(self._workers.draw, '{"mark": "point", "data": {"values": []}}', waiting=0)

    def _draw(self, spec: str, path: Path, number: int) -> None:
        """The chart that was ordered as the `number`th."""
        svg = self._workers.draw(spec, waiting=self._ordered - number)
        write_file(path, svg.strip().encode())
