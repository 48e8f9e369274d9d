"""The files of a git revision, read without touching the working tree."""

import io
import os
import posixpath
import re
import subprocess
import tarfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from generator.model.errors import ReportError, refusal
from generator.read.data_files import is_ignored
from generator.read.text import decode

# The modes by which git tells them from files.
_FOLDER = "040000"
_LINK = "120000"
_SUBMODULE = "160000"
_LONGEST_CHAIN = 20


class NoGit(Exception):
    """Git cannot be run; the message says why."""


class NoRepository(Exception):
    """The report folder is not kept in git."""


@dataclass(frozen=True)
class Revision:
    """Paths are from the report folder, which is at `prefix` in the repository whose top is `top`."""

    top: Path
    prefix: str
    commit: str

    def text(self, name: str) -> str | None:
        """None if the revision has no such file."""
        path = self._find(name)
        if path is None:
            return None
        return decode(self._blob(path), name)

    def extract(self, name: str, target: Path) -> None:
        """Copies what the folder holds to `target`, if the revision has it. A link becomes a copy of its target."""
        path = self._find(name)
        if path is not None:
            self._copy(path, target, ())

    @cached_property
    def _modes(self) -> dict[str, str]:
        """Of all files and folders, by their path from the top."""
        modes = {}
        for entry in _git(self.top, "ls-tree", "-r", "-t", "-z", "--full-tree", self.commit).split(b"\0")[:-1]:
            details, _, path = os.fsdecode(entry).partition("\t")
            modes[path] = details.split()[0]
        return modes

    def _copy(self, path: str, target: Path, inside: tuple[str, ...]) -> None:
        """`path` is no link. `inside` are the folders whose links led here."""
        if path in inside:
            raise _broken_link(path, "holds a link to itself")
        archived = _files_in(_git(self.top, "archive", "--format=tar", self.commit, "--", path))
        for own, mode in self._modes.items():
            if own != path and not own.startswith(f"{path}/"):
                continue
            parts = own[len(path) :].split("/")
            destination = target.joinpath(*parts)
            if mode == _FOLDER or not destination.resolve().is_relative_to(target.resolve()):
                continue
            if mode in (_LINK, _SUBMODULE):
                self._copy_linked(own, destination, (*inside, path), is_needed=not any(map(is_ignored, parts)))
            else:
                # An archive leaves out the files that .gitattributes marks as export-ignore.
                content = archived[own] if own in archived else self._blob(own)
                destination.parent.mkdir(parents=True, exist_ok=True)
                destination.write_bytes(content)

    def _copy_linked(self, link: str, target: Path, inside: tuple[str, ...], *, is_needed: bool) -> None:
        """One that is set aside may lead anywhere, but a template can still include it."""
        try:
            path = self._without_links(link)
            if path is None:
                raise _broken_link(link, "is a link to something that the revision does not hold")
            self._copy(path, target, inside)
        except ReportError:
            if is_needed:
                raise

    def _blob(self, path: str) -> bytes:
        return _git(self.top, "cat-file", "blob", f"{self.commit}:{path}")

    def _find(self, name: str) -> str | None:
        """The path from the top of the repository, after all links."""
        path = self._from_the_top(self.prefix, name)
        if path is None:
            return None
        found = self._without_links(path)
        if found is None and path in self._modes:
            raise _broken_link(path, "is a link to something that the revision does not hold")
        return found

    def _from_the_top(self, folder: str, name: str) -> str | None:
        if not Path(name).is_absolute():
            return posixpath.normpath(posixpath.join(folder, name))
        if Path(name).is_relative_to(self.top):
            return Path(name).relative_to(self.top).as_posix()
        return None

    def _without_links(self, path: str, followed: int = 0) -> str | None:
        """None if the revision has nothing there."""
        parts = path.split("/")
        for count in range(1, len(parts) + 1):
            start = "/".join(parts[:count])
            mode = self._modes.get(start)
            if mode is None or followed > _LONGEST_CHAIN:
                return None
            if mode == _SUBMODULE:
                raise _broken_link(start, "is a submodule, whose files the revision does not hold")
            if mode == _LINK:
                target = self._from_the_top(posixpath.dirname(start), os.fsdecode(self._blob(start)))
                if target is None:
                    return None
                return self._without_links(posixpath.join(target, *parts[count:]), followed + 1)
        return path


def _broken_link(path: str, cause: str) -> ReportError:
    remedy = "Check the revision out into another folder, make sure that it builds, and compare that folder."
    return refusal(f"in this git revision, '{path}' {cause}", remedy)


def find_revision(root: Path, name: str) -> Revision | None:
    """None if the repository has no such revision."""
    # Git would take it for an option.
    if name.startswith("-"):
        return None
    up, prefix = os.fsdecode(_git(root, "rev-parse", "--show-cdup", "--show-prefix") + b"\n").split("\n")[:2]
    found = _run(root, "rev-parse", "--verify", "--quiet", f"{name}^{{commit}}")
    if found.returncode != 0:
        return None
    return Revision((root / up).resolve(), prefix, found.stdout.decode().strip())


def _run(folder: Path, *arguments: str) -> subprocess.CompletedProcess[bytes]:
    command = ["git", "--literal-pathspecs", "-C", str(folder), *arguments]
    try:
        # In English, so that its messages can be told apart.
        return subprocess.run(command, capture_output=True, check=False, env=os.environ | {"LC_ALL": "C"})
    except FileNotFoundError:
        raise NoGit("git is not installed, or not on the PATH") from None
    except OSError as error:
        raise NoGit(f"git cannot be started ({error.strerror})") from None


def _git(folder: Path, *arguments: str) -> bytes:
    done = _run(folder, *arguments)
    if done.returncode == 0:
        return done.stdout
    message = done.stderr.decode(errors="replace").strip()
    if "not a git repository (or any" in message:
        raise NoRepository
    if "safe.directory" in message:
        advice = re.search(r"git config .*", message)
        raise refusal(
            "git will not read this repository, because its folder belongs to another user (dubious ownership)",
            f"If you trust it, run: {advice[0] if advice else 'git config --global --add safe.directory FOLDER'}",
        )
    raise refusal(f"git cannot read the repository: {' '.join(message.split())}", "See what 'git status' says there.")


def _files_in(archive: bytes) -> dict[str, bytes]:
    """As a checkout would write them, which for a file in Git LFS is not what the repository holds."""
    contents = {}
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        for member in files:
            if member.isfile() and (content := files.extractfile(member)):
                contents[member.name] = content.read()
    return contents
