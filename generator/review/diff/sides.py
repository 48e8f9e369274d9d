"""One side of a diff: a submission, a folder of Markdown or of data, or a git revision."""

import io
import re
import subprocess
import tarfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.results import Results
from generator.calc.workspace import Workspace
from generator.model.errors import refusal
from generator.read.data_files import files_below
from generator.read.folder import SETTINGS_FILE
from generator.read.text import read_text
from generator.render.renderer import Renderer

_GENERATED = "docs/report"


@dataclass(frozen=True)
class Side:
    """Finished Markdown in `folder`, or a submission of `workspace` that is still to be rendered."""

    folder: Path | None = None
    workspace: Workspace | None = None
    submission: int | None = None

    def results(self) -> list[Results]:
        return [found for found in self.workspace.pair(self.submission) if found] if self.workspace else []

    def pages(self, shown_with: list[Results]) -> dict[str, str]:
        if self.workspace:
            renderer = Renderer(Edition(self.workspace, self.submission, shown_with=shown_with))
            return {page.path: page.markdown for page in renderer.all_pages()}
        assert self.folder
        paths = [path for path in files_below(self.folder) if path.suffix == ".md"]
        return {path.relative_to(self.folder).as_posix(): read_text(path, path.as_posix()) for path in paths}


def find_side(name: str, root: Path, workspace: Workspace | None, scratch: Path) -> Side:
    is_year = re.fullmatch(r"\d{4}", name)
    if is_year and (root / "data" / name).is_dir():
        return Side(workspace=workspace or Workspace(root), submission=int(name))
    for folder in (Path(name), root / name):
        if folder.is_dir():
            return _side_in(folder, name, None)
    revision, _, year = name.rpartition(":") if re.search(r":\d{4}$", name) else (name, "", "")
    if _extract(revision, root, scratch):
        return _side_in(scratch, name, int(year) if year else None)
    known = ", ".join(map(str, workspace.folder.years())) if workspace else "none"
    raise refusal(
        f"'{name}' is no submission, folder or git revision",
        f"Give a submission ({known}), a folder of generated Markdown, or a git revision such as HEAD or v1:2024.",
    )


def _side_in(folder: Path, name: str, submission: int | None) -> Side:
    """Pages that were kept are what was really published, so they go before the data."""
    if (folder / _GENERATED / "index.md").is_file() and submission is None:
        return Side(folder=folder / _GENERATED)
    if (folder / SETTINGS_FILE).is_file():
        return Side(workspace=Workspace(folder), submission=submission)
    if not any(path.suffix == ".md" for path in files_below(folder)):
        raise refusal(f"'{name}' holds neither Markdown pages nor a report's data", "Check the name.")
    return Side(folder=folder)


def _git(root: Path, *arguments: str) -> bytes | None:
    with suppress(OSError):
        done = subprocess.run(["git", "-C", str(root), *arguments], capture_output=True, check=False)
        return done.stdout if done.returncode == 0 else None
    return None


def _extract(revision: str, root: Path, target: Path) -> bool:
    """The report's files at a revision, without touching the working tree."""
    commit = (
        None if revision.startswith("-") else _git(root, "rev-parse", "--verify", "--quiet", f"{revision}^{{commit}}")
    )
    if commit is None:
        return False
    listed = _git(root, "ls-tree", "--name-only", commit.decode().strip(), "--", "data", "templates", _GENERATED)
    archive = _git(root, "archive", commit.decode().strip(), "--", *listed.decode().split()) if listed else None
    target.mkdir(parents=True)
    if archive:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            for member in files:
                path = target / member.name
                if (
                    member.isfile()
                    and path.resolve().is_relative_to(target.resolve())
                    and (content := files.extractfile(member))
                ):
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_bytes(content.read())
    return True
