"""From the two names on the command line to their comparison."""

import posixpath
import re
import tempfile
from collections.abc import Callable
from pathlib import Path

from generator.calc.workspace import Workspace
from generator.model.categories import Nomenclature
from generator.read.folder import SETTINGS_FILE
from generator.review.diff.compare import ReportDiff, compare
from generator.review.diff.sides import find_side


def diff(root: Path, old: str, new: str, category: str | None = None) -> ReportDiff:
    workspace = Workspace(root) if (root / SETTINGS_FILE).is_file() else None
    nomenclature = workspace.folder.nomenclature if workspace else Nomenclature()
    wanted = _pages_of(category, nomenclature) if category else lambda path: True
    with tempfile.TemporaryDirectory() as scratch:
        sides = [find_side(name, root, workspace, Path(scratch, label)) for name, label in ((old, "old"), (new, "new"))]
        # What the newest submission marks as confidential must not show in an older one either.
        newest = (
            [workspace.results()]
            if workspace and workspace.folder.years() and any(side.workspace for side in sides)
            else []
        )
        together = [*(results for side in sides for results in side.results()), *newest]
        return compare(old, sides[0].pages(together), new, sides[1].pages(together), wanted)


def _pages_of(category: str, nomenclature: Nomenclature) -> Callable[[str], bool]:
    """The chapter of a category, and those of all categories under it."""
    code = nomenclature.parse(category).code

    def wanted(path: str) -> bool:
        own = nomenclature.find(re.sub(r"-(\w+)$", r"(\1)", posixpath.basename(path).removesuffix(".md")))
        return own is not None and code in (own.code, own.gnfr, *nomenclature.ancestors(own.code))

    return wanted
