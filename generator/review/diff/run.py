"""From the two names on the command line to their comparison."""

import posixpath
import re
import tempfile
from collections.abc import Callable
from pathlib import Path

from generator.calc.results import Results
from generator.calc.workspace import Workspace
from generator.model.categories import Nomenclature
from generator.read.folder import SETTINGS_FILE
from generator.review.diff.compare import ReportDiff, compare
from generator.review.diff.sides import Side, find_side


def diff(root: Path, old: str, new: str, category: str | None = None) -> ReportDiff:
    workspace = None
    if (root / SETTINGS_FILE).is_file():
        workspace = Workspace(root)
    wanted = _pages_of(category, workspace)
    with tempfile.TemporaryDirectory() as scratch:
        old_side = find_side(old, root, workspace, Path(scratch, "old"))
        new_side = find_side(new, root, workspace, Path(scratch, "new"))
        together = _shown_together(old_side, new_side, workspace)
        return compare(old, old_side.pages(together), new, new_side.pages(together), wanted)


def _shown_together(old: Side, new: Side, workspace: Workspace | None) -> list[Results]:
    """What either side or the newest submission marks as confidential must show on neither side."""
    newest = []
    if workspace and workspace.folder.years() and (old.workspace or new.workspace):
        newest.append(workspace.results())
    return [*old.results(), *new.results(), *newest]


def _pages_of(category: str | None, workspace: Workspace | None) -> Callable[[str], bool]:
    """The chapter of a category, and those of all categories under it. Without a category, every page."""
    nomenclature = workspace.folder.nomenclature if workspace else Nomenclature()
    if not category:
        return lambda path: True
    code = nomenclature.parse(category).code

    def wanted(path: str) -> bool:
        stem = posixpath.basename(path).removesuffix(".md")
        # A file's name has a hyphen where the code has brackets.
        own = nomenclature.find(re.sub(r"-(\w+)$", r"(\1)", stem))
        return own is not None and code in (own.code, own.gnfr, *nomenclature.ancestors(own.code))

    return wanted
