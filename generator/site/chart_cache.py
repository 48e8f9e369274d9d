"""Charts drawn on the other cores while pages are written, and kept by their content."""

import hashlib
import json
import os
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Self

from generator.model.errors import refusal
from generator.store.safe_write import work_folder, write_file

_MOST_WORKERS = 4
# Enough for several submissions of a national report.
_MOST_KEPT = 5_000


class ChartCache:
    """Use it in a `with` block, whose end stops the worker processes."""

    def __init__(self, root: Path) -> None:
        self._folder = work_folder(root) / "charts"
        self._version = version("vl-convert-python")
        # The library holds the interpreter's lock while it draws, so each thread only feeds a process.
        self._threads = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_WORKERS))
        self._workers: dict[int, subprocess.Popen[str]] = {}
        self._drawing: dict[Path, Future[None]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            worker.kill()
            worker.communicate()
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
            self._drawing[path] = self._threads.submit(self._draw, spec, path)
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
        self._threads.submit(self._convert, '{"mark": "point", "data": {"values": []}}')

    def _draw(self, spec: str, path: Path) -> None:
        write_file(path, self._convert(spec).strip().encode())

    def _worker(self) -> subprocess.Popen[str]:
        """The calling thread's own process, started on first use."""
        thread = threading.get_ident()
        if thread not in self._workers:
            # -P keeps Python files in the report folder from being imported.
            command = [sys.executable, "-P", str(Path(__file__).with_name("chart_worker.py"))]
            self._workers[thread] = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
            )
        return self._workers[thread]

    def _convert(self, spec: str) -> str:
        worker = self._worker()
        assert worker.stdin and worker.stdout
        try:
            worker.stdin.write(spec + "\n")
            worker.stdin.flush()
            return str(json.loads(worker.stdout.readline()))
        except (OSError, ValueError):
            raise refusal(
                "the program that draws charts has stopped",
                "Reinstall vl-convert-python, or set charts = false in data/report.toml.",
            ) from None
