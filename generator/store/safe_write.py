"""Writing that loses nothing: one writer at a time, and folders that change all at once or not at all."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from generator.model.errors import Place, Problems, refusal

WORK_FOLDER = ".iir"
# Lists the generated files of a folder; no other file in it is ever replaced or deleted.
MANIFEST = ".generated"


def work_folder(root: Path) -> Path:
    """Holds the lock and the caches, out of git's sight."""
    folder = root / WORK_FOLDER
    if not folder.is_dir():
        folder.mkdir(exist_ok=True)
        (folder / ".gitignore").write_text("*\n")
    return folder


@contextmanager
def only_writer(root: Path) -> Iterator[None]:
    """The system releases the lock when a process dies, so none is ever left behind."""
    lock = FileLock(work_folder(root) / "lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise refusal(
            "another build or import is running in this report folder", "Wait until it has finished."
        ) from None
    try:
        yield
    finally:
        lock.release()


def write_file(path: Path, content: bytes) -> None:
    """The old content stays until the new is complete."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def check_output_path(path: Path, root: Path, *suffixes: str) -> None:
    """A file that the user names may be replaced, but a slip must not hit the report's own sources."""
    if path.suffix.lower() not in suffixes or path.is_dir():
        raise refusal(f"this is not the name of a {suffixes[0]} file", f"End it with {suffixes[0]}.", Place(str(path)))
    for name in ("data", "templates"):
        if path.resolve().is_relative_to((root / name).resolve()):
            raise refusal(
                "this would write into the report's own data or templates", "Choose another folder.", Place(str(path))
            )


def files_in(folder: Path) -> dict[str, Path]:
    """Every file and link below a folder, by its relative name."""
    found = {}
    for parent, folders, names in os.walk(folder):
        prefix = Path(parent).relative_to(folder).as_posix() + "/"
        linked_folders = [name for name in folders if Path(parent, name).is_symlink()]
        for name in (*names, *linked_folders):
            found[(prefix + name).removeprefix("./")] = Path(parent, name)
    return found


class FolderChange:
    """Builds the folder's next state beside it, then swaps the two. Files that stay are linked, not copied."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self._next = _next_state(self.folder)
        self._last = _last_state(self.folder)
        self._written: Mapping[str, bytes] = {}
        self._removed: set[str] = set()
        recover(self.folder)

    def prepare(self, written: Mapping[str, bytes], removed: set[str]) -> None:
        """Does all that can fail for lack of space, and leaves the folder itself as it is."""
        self._written, self._removed = written, removed
        if not (written or removed):
            return
        kept = files_in(self.folder)
        for name in (*written, *removed):
            kept.pop(name, None)
        parents = {(self._next / name).parent for name in (*kept, *written)}
        try:
            for parent in (self._next, *parents):
                parent.mkdir(parents=True, exist_ok=True)
            for name, path in kept.items():
                _link_or_copy(path, self._next / name)
            for name, content in written.items():
                (self._next / name).write_bytes(content)
        except BaseException:
            shutil.rmtree(self._next, ignore_errors=True)
            raise

    def commit(self) -> None:
        if not (self._written or self._removed):
            return
        try:
            if self.folder.exists():
                self.folder.rename(self._last)
        except OSError:
            # Windows will not rename a folder that is open somewhere. Each file is still replaced whole.
            self._commit_file_by_file()
        else:
            self._next.rename(self.folder)
        finally:
            recover(self.folder)

    def _commit_file_by_file(self) -> None:
        # A file that is open in Excel stops the change before any other is touched.
        for name in (*self._written, *self._removed):
            if (self.folder / name).exists():
                (self.folder / name).open("ab").close()
        for name in self._written:
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self._next / name).replace(self.folder / name)
        for name in self._removed:
            (self.folder / name).unlink(missing_ok=True)


def _next_state(folder: Path) -> Path:
    return folder.with_name(f".{folder.name}.iir-next")


def _last_state(folder: Path) -> Path:
    return folder.with_name(f".{folder.name}.iir-last")


def recover(folder: Path) -> None:
    """Undo or tidy what a killed swap left."""
    last = _last_state(folder)
    if last.exists() and not folder.exists():
        last.rename(folder)
    for leftover in (last, _next_state(folder)):
        shutil.rmtree(leftover, ignore_errors=True)


def _link_or_copy(source: Path, target: Path) -> None:
    try:
        os.link(source, target, follow_symlinks=False)
    except (OSError, NotImplementedError):
        shutil.copy2(source, target, follow_symlinks=False)


def generated_names(folder: Path) -> set[str]:
    """The files that the folder's manifest lists, and the manifest itself."""
    manifest = folder / MANIFEST
    if not manifest.is_file():
        return set()
    return {MANIFEST, *manifest.read_text(encoding="utf-8").splitlines()}


def manifest_of(names: Mapping[str, object]) -> bytes:
    return "".join(f"{name}\n" for name in sorted(names) if name != MANIFEST).encode()


def prepare_generated(folder: Path, files: Mapping[str, bytes], shown_as: str) -> FolderChange:
    """The change that makes `files` the generated files of a folder."""
    change = FolderChange(folder)
    present = files_in(change.folder)
    ours = generated_names(change.folder) & present.keys()
    foreign = present.keys() - ours
    wanted = {**files, MANIFEST: manifest_of(files)}
    written = {}
    for name, content in wanted.items():
        if name not in present or present[name].read_bytes() != content:
            written[name] = content
    problems = Problems()
    for name in written.keys() & foreign:
        remedy = "Move it elsewhere, or delete it if it is left from another tool."
        problems.add(
            "the build would replace this file, which it did not generate", remedy, Place(f"{shown_as}/{name}")
        )
    problems.raise_any()
    change.prepare(written, ours - wanted.keys())
    return change
