"""Renders a large report's pages from the back on another core, until the build meets it from the front.

It is a process that reads the data for itself while the build does, because Windows cannot fork.
"""

import gc
import json
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.errors import ReportError
from generator.read.data_files import files_below
from generator.render.page import Page
from generator.render.renderer import Renderer
from generator.site.page_cache import PageCache

# Below this much data, a second process takes longer to start than it saves.
WORTHWHILE_BYTES = 500_000


@contextmanager
def second_renderer(cache: PageCache, pages: dict[str, Page]) -> Iterator[None]:
    """While the block runs, finished pages arrive in `pages`."""
    size = sum(path.stat().st_size for path in files_below(cache.root / "data") if path.is_file())
    if pages or size < WORTHWHILE_BYTES or (os.cpu_count() or 1) < 2:
        yield
        return
    command = [sys.executable, "-P", "-m", __name__, json.dumps([str(cache.root), *cache.options])]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:

        def receive() -> None:
            assert process.stdout
            # Its pages count only if it has read the very same files.
            if process.stdout.readline().strip().decode() == cache.key:
                for line in (line for line in process.stdout if line.endswith(b"\n")):
                    page = Page(**json.loads(line))
                    pages.setdefault(page.path, page)

        receiver = threading.Thread(target=receive)
        receiver.start()
        try:
            yield
        finally:
            process.kill()
            receiver.join()


def _render(root: Path, submission: int | None, against: int | None) -> None:
    renderer = Renderer(Edition(Workspace(root), submission, against))
    print(PageCache(root, submission, against).key, flush=True)
    for plan in reversed(renderer.outline.pages):
        # The build renders pages with errors or findings itself, and the reference list needs all others.
        with suppress(ReportError):
            if plan.kind != "references" and not (page := renderer.page(plan)).findings:
                print(json.dumps(vars(page)), flush=True)


if __name__ == "__main__":
    gc.set_threshold(200_000, 20, 100)
    folder, *options = json.loads(sys.argv[1])
    _render(Path(folder), *options)
