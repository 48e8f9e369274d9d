"""One side of a diff: a submission, a folder of Markdown or of data, or a git revision."""

import re
from dataclasses import dataclass
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.results import Results
from generator.calc.workspace import Workspace
from generator.model.errors import ReportError, refusal
from generator.read.data_files import files_below
from generator.read.folder import SETTINGS_FILE
from generator.read.site_settings import DEFAULT_DOCS, read_site_settings, site_settings_from
from generator.read.text import read_text
from generator.render.forwarding import only_forwards
from generator.render.renderer import Renderer
from generator.review.diff.git import NoGit, NoRepository, Revision, find_revision
from generator.review.diff.written import Written

# Below the folder that mkdocs.yml names as docs_dir.
_GENERATED = "report"


@dataclass(frozen=True)
class Side:
    """Finished Markdown in `folder`, or a submission of `workspace` that is still to be rendered."""

    folder: Path | None = None
    workspace: Workspace | None = None
    submission: int | None = None
    # For the committed pages of a revision: the report folder of the same revision.
    source: Path | None = None
    # Whether it is a report folder on disk, as it stands today.
    is_working_folder: bool = False

    def results(self) -> list[Results]:
        """The submissions whose figures the pages show, if they are still to be rendered."""
        if not self.workspace:
            return []
        return [found for found in self.workspace.pair(self.submission) if found]

    def pages(self, shown_with: list[Results]) -> Written:
        if self.workspace:
            renderer = Renderer(Edition(self.workspace, self.submission, shown_with=shown_with))
            rendered = renderer.all_pages()
            charts = {path: spec for page in rendered for path, spec in page.charts.items()}
            return Written({page.path: page.markdown for page in rendered}, charts, edition=renderer.edition)
        assert self.folder
        pages = {}
        for path in files_below(self.folder):
            if path.suffix == ".md":
                text = read_text(path, path.as_posix())
                if not only_forwards(text):
                    pages[path.relative_to(self.folder).as_posix()] = text
        return Written(pages, folder=self.folder)


def find_side(name: str, root: Path, workspace: Workspace | None, scratch: Path) -> Side:
    """A name is tried as a submission, a folder and a revision, in that order. A revision is put into `scratch`."""
    is_year = re.fullmatch(r"\d{4}", name)
    if is_year and (root / "data" / name).is_dir():
        return Side(workspace=workspace or Workspace(root), submission=int(name))
    if folder := _folder_named(name, root):
        return _side_on_disk(folder, name, workspace)
    revision_name, year = _revision_and_year(name)
    unknown = f"'{name}' is no submission, folder or git revision"
    try:
        revision = find_revision(root, revision_name)
    except NoRepository:
        raise _unknown(f"{unknown}: the report folder is in no git repository", workspace) from None
    except NoGit as reason:
        cause = f"'{name}' is no submission or folder, and cannot be looked up as a revision: {reason}"
        raise _unknown(cause, workspace) from None
    if revision is None:
        raise _unknown(unknown, workspace)
    _extract(revision, scratch)
    return _side_of_revision(scratch, name, year)


def comparable(old: Side, new: Side) -> tuple[Side, Side]:
    """Both sides, with a revision's data in place of its committed pages where those would mislead."""
    if old.source and new.source and old.pages([]).markdown == new.pages([]).markdown:
        # The data may have been committed without a new build.
        return _from_its_data(old), _from_its_data(new)
    if _needs_data_beside_it(new):
        old = _from_its_data(old)
    if _needs_data_beside_it(old):
        new = _from_its_data(new)
    return old, new


def _needs_data_beside_it(side: Side) -> bool:
    """Committed pages may be older than their data, and they hide nothing that was marked after they were built."""
    return side.is_working_folder or any(map(_hides_something, side.results()))


def _hides_something(results: Results) -> bool:
    submission = results.submission
    return bool(submission.notes.hide) or any(series.confidential for series in submission.inputs)


def _from_its_data(side: Side) -> Side:
    if side.source is None:
        return side
    return Side(workspace=Workspace(side.source))


def _folder_named(name: str, root: Path) -> Path | None:
    """From the current folder, or else from the report folder. A report folder goes first, as with '-C FOLDER .'."""
    folders = [folder for folder in (Path(name), root / name) if folder.is_dir()]
    reports = [folder for folder in folders if (folder / SETTINGS_FILE).is_file()]
    return next(iter(reports or folders), None)


def _unknown(cause: str, workspace: Workspace | None) -> ReportError:
    others = "a folder of generated Markdown, or a git revision such as HEAD or v1:2024."
    if workspace is None:
        return refusal(cause, f"This is no report folder. Name one with 'iir -C FOLDER diff ...', or give {others}")
    years = ", ".join(map(str, workspace.folder.years()))
    if not years:
        return refusal(cause, f"The report has no submission yet. Give {others}")
    return refusal(cause, f"Give a submission ({years}), {others}")


def _extract(revision: Revision, target: Path) -> None:
    """As a report folder without mkdocs.yml, wherever the revision's own keeps the pages."""
    target.mkdir(parents=True)
    for folder in ("data", "templates"):
        revision.extract(folder, target / folder)
    docs = site_settings_from(revision.text).docs_dir
    revision.extract(f"{docs}/{_GENERATED}", target / DEFAULT_DOCS / _GENERATED)


def _revision_and_year(name: str) -> tuple[str, int | None]:
    if not re.search(r":\d{4}$", name):
        return name, None
    revision, _, year = name.rpartition(":")
    return revision, int(year)


def _side_on_disk(folder: Path, name: str, workspace: Workspace | None) -> Side:
    """A report folder is its data and templates: its last build may be of any age."""
    if not (folder / SETTINGS_FILE).is_file():
        return _finished_pages(folder, name)
    if workspace is None or not folder.samefile(workspace.folder.root):
        workspace = Workspace(folder)
    return Side(workspace=workspace, is_working_folder=True)


def _side_of_revision(folder: Path, name: str, submission: int | None) -> Side:
    """Pages that were committed are what was really published, so they go before the data."""
    if not (folder / SETTINGS_FILE).is_file():
        if submission:
            raise refusal(f"'{name}' holds no report's data", "Check the name, or leave out the year.")
        return _finished_pages(folder, name)
    generated = folder / DEFAULT_DOCS / _GENERATED
    if (generated / "index.md").is_file() and submission is None:
        has_submissions = any(path.is_dir() for path in (folder / "data").iterdir())
        return Side(folder=generated, source=folder if has_submissions else None)
    return Side(workspace=Workspace(folder), submission=submission)


def _finished_pages(folder: Path, name: str) -> Side:
    generated = folder / read_site_settings(folder).docs_dir / _GENERATED
    if (generated / "index.md").is_file():
        return Side(folder=generated)
    if not any(path.suffix == ".md" for path in files_below(folder)):
        raise refusal(f"'{name}' holds neither Markdown pages nor a report's data", "Check the name.")
    return Side(folder=folder)
