"""The files of caches. Each counts only if it is whole, and if this very program wrote it in this very folder."""

import hashlib
import os
import pickle
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Generic, TypeVar

import generator
from generator.read.folder import stamp_of
from generator.store.safe_write import work_folder, write_file

Key = TypeVar("Key")
Kept = TypeVar("Kept")


class SealedFile(Generic[Key, Kept]):
    """A pickled dictionary, behind a digest of it and of where it comes from."""

    def __init__(self, root: Path, name: str) -> None:
        folder = work_folder(root)
        self.path = folder / name
        # A pickle can run code, so one that came with a stranger's report must not be loaded. No copy keeps this stamp.
        self._origin = repr((program_state(), stamp_of(folder / ".gitignore"))).encode()

    def read(self) -> dict[Key, Kept]:
        """Empty if the file is missing, damaged or another's."""
        with suppress(OSError):
            seal, _, content = self.path.read_bytes().partition(b"\n")
            if seal == self._seal(content):
                kept: dict[Key, Kept] = pickle.loads(content)
                return kept
        return {}

    def write(self, kept: dict[Key, Kept]) -> None:
        content = pickle.dumps(kept)
        write_file(self.path, self._seal(content) + b"\n" + content)

    def _seal(self, content: bytes) -> bytes:
        digest = hashlib.sha256(self._origin)
        digest.update(content)
        return digest.hexdigest().encode()


@cache
def program_state() -> str:
    """Differs with Python, with any installed package, and with each file of ours, even while a developer edits."""
    stamps = []
    for parent, folders, names in os.walk(Path(generator.__file__).parent):
        folders[:] = sorted(set(folders) - {"__pycache__"})
        stamps += [(name, stamp_of(Path(parent, name))) for name in sorted(names)]
    return hashlib.sha256(repr((sys.version, stamps, _installed_packages())).encode()).hexdigest()


def _installed_packages() -> list[str]:
    """The names of their records, which hold their versions."""
    records: set[str] = set()
    for folder in sys.path:
        records.update(path.name for path in Path(folder).glob("*.dist-info"))
    return sorted(records)
