"""The files of a git revision, read without touching the working tree."""

import io
import subprocess
import tarfile
from collections.abc import Sequence
from pathlib import Path


def extract_revision(root: Path, revision: str, folders: Sequence[str], target: Path) -> bool:
    """Copies those of the folders that the revision has to `target`. False if there is no such revision."""
    # Git would take it for an option.
    if revision.startswith("-"):
        return False
    found = _git(root, "rev-parse", "--verify", "--quiet", f"{revision}^{{commit}}")
    if found is None:
        return False
    commit = found.decode().strip()
    target.mkdir(parents=True)
    present = _git(root, "ls-tree", "--name-only", commit, "--", *folders)
    if not present:
        return True
    archive = _git(root, "archive", commit, "--", *present.decode().split())
    if archive:
        _unpack(archive, target)
    return True


def _git(root: Path, *arguments: str) -> bytes | None:
    """None if git fails or is not installed."""
    try:
        done = subprocess.run(["git", "-C", str(root), *arguments], capture_output=True, check=False)
    except OSError:
        return None
    if done.returncode != 0:
        return None
    return done.stdout


def _unpack(archive: bytes, target: Path) -> None:
    """Only plain files, and none that would land outside `target`."""
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        for member in files:
            path = target / member.name
            if not member.isfile() or not path.resolve().is_relative_to(target.resolve()):
                continue
            if content := files.extractfile(member):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content.read())
