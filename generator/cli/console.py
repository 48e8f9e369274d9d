"""Progress and findings, on standard error."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from generator.model.findings import Finding

# The exit status of a command that found something.
FINDINGS = 1
_SECONDS_BETWEEN_LINES = 3


def tell(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


def tell_findings(findings: Iterable[Finding]) -> None:
    for finding in findings:
        tell(finding)


@contextmanager
def progress_display() -> Iterator[Callable[[str, int, int], None]]:
    """Bars in a terminal; in a log, a line every few seconds."""
    if not sys.stderr.isatty():
        last = time.monotonic()

        def log(step: str, done: int, total: int) -> None:
            nonlocal last
            if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
                last = time.monotonic()
                tell(f"{step}: {done} of {total}")

        yield log
        return

    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bars:
        task = bars.add_task("Reading the data", total=None)
        yield lambda step, done, total: bars.update(task, description=step, completed=done, total=total)
