"""Renders pages of a large report on another core. It reads the data for itself, because Windows cannot fork."""

import gc
import hashlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.errors import ReportError
from generator.read.data_files import GUIDEBOOK_FILE
from generator.read.folder import stamp_of
from generator.render.renderer import Renderer
from generator.site.page_exchange import PageExchange
from generator.site.watched import data_files, template_files

# Below this much data, a second process saves less than the next build gains from the chapters that this one keeps.
WORTHWHILE_BYTES = 5_000_000


def is_large(root: Path) -> bool:
    # The guidebook's database is large, and adds no page.
    paths = [path for path in data_files(root) if path.is_file() and path.name != GUIDEBOOK_FILE]
    size = sum(path.stat().st_size for path in paths)
    cores = os.cpu_count() or 1
    return size >= WORTHWHILE_BYTES and cores > 1


@dataclass(frozen=True)
class SharedWork:
    root: Path
    # The folder of the PageExchange.
    scratch: Path
    # The state of data and templates before either process read them.
    state: str

    def is_undisturbed(self) -> bool:
        """Each process asks after it has read the data: if a file was saved meanwhile, they may have other figures."""
        return state_of(self.root) == self.state


def state_of(root: Path) -> str:
    stamps = [(path, stamp_of(path)) for path in (*data_files(root), *template_files(root))]
    return hashlib.sha256(ascii(stamps).encode()).hexdigest()


@contextmanager
def second_renderer(root: Path, submission: int | None, against: int | None) -> Iterator[SharedWork]:
    """The process runs as long as the block does, or until no page is left."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        work = SharedWork(root, Path(scratch), state_of(root))
        arguments = json.dumps([str(root), scratch, work.state, submission, against])
        # -P keeps Python files in the report folder from being imported.
        command = [sys.executable, "-P", "-m", __name__, arguments]
        nowhere = subprocess.DEVNULL
        with subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere) as process:
            try:
                yield work
            finally:
                process.kill()


def render_share(work: SharedWork, submission: int | None, against: int | None) -> None:
    """What the second process does."""
    renderer = Renderer(Edition(Workspace(work.root), submission, against))
    if not work.is_undisturbed():
        return
    exchange = PageExchange(work.scratch, renderer.outline)
    for plan in exchange.taken_in_turn():
        # The build renders a page with an error itself, and reports it.
        with suppress(ReportError):
            exchange.hand_over(plan, renderer.page(plan))


if __name__ == "__main__":
    # As in cli/entry.py.
    gc.set_threshold(200_000, 20, 100)
    folder, scratch, state, *options = json.loads(sys.argv[1])
    render_share(SharedWork(Path(folder), Path(scratch), state), *options)
    gc.freeze()
