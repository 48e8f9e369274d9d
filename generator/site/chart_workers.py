"""The processes that draw charts. The library holds the interpreter's lock while it draws, so threads would not do."""

import json
import os
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue

from generator.site.chart_failure import chart_failure

MOST_WORKERS = min(os.cpu_count() or 1, 4)
# A worker takes about as long to start as to draw this many charts.
CHARTS_FOR_A_START = 30
_SECONDS_TO_END = 5
# Room for a whole chart: after each read, a thread has to wait its turn with the one that renders pages.
_BUFFER_BYTES = 2**20


class ChartWorkers:
    """Several threads may draw at once."""

    def __init__(self) -> None:
        self.started: list[_Worker] = []
        self._idle: SimpleQueue[_Worker] = SimpleQueue()
        self._starting = threading.Lock()

    def draw(self, spec: str, *, waiting: int) -> str:
        """Starts another worker only if enough charts are `waiting` behind this one."""
        with self._starting:
            count = len(self.started)
            if self._idle.empty() and count < MOST_WORKERS and waiting >= count * CHARTS_FOR_A_START:
                self.started.append(_Worker())
                self._idle.put(self.started[-1])
        worker = self._idle.get()
        try:
            return worker.draw(spec)
        finally:
            self._idle.put(worker)

    def stop(self) -> None:
        for worker in self.started:
            worker.stop()


class _Worker:
    def __init__(self) -> None:
        # A file for its standard error: a pipe that nobody reads would fill up.
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - closed with the process.
        # -P keeps Python files in the report folder from being imported.
        command = [sys.executable, "-P", str(Path(__file__).with_name("chart_worker.py"))]
        self._process = subprocess.Popen(
            command, bufsize=_BUFFER_BYTES, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log
        )

    def draw(self, spec: str) -> str:
        process = self._process
        assert process.stdin and process.stdout
        try:
            process.stdin.write(f"{spec}\n".encode())
            process.stdin.flush()
            return str(json.loads(process.stdout.readline()))
        except (OSError, ValueError):
            # It has closed its pipes, and is about to end by itself.
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_END)
            process.kill()
            self._log.seek(0)
            raise chart_failure(process.wait(), self._log.read().decode(errors="replace")) from None

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in (self._process.stdin, self._process.stdout, self._log):
            assert stream
            with suppress(OSError):
                stream.close()
