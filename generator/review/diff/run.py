"""From the two names on the command line to their comparison."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.results import Results
from generator.calc.workspace import Workspace
from generator.facts.fuel_used import sold_category
from generator.model.categories import Nomenclature
from generator.read.folder import SETTINGS_FILE
from generator.review.diff.compare import compare
from generator.review.diff.headlines import Summary
from generator.review.diff.model import ReportDiff
from generator.review.diff.sides import Side, comparable, find_side
from generator.review.diff.subjects import category_of_page
from generator.review.diff.summary.from_facts import summary_of_facts
from generator.review.diff.summary.from_text import summary_of_text


def diff(root: Path, old: str, new: str, category: str | None = None, *, summary_only: bool = False) -> ReportDiff:
    """With `summary_only`, no pages are compared if the facts have something to tell."""
    workspace = None
    if (root / SETTINGS_FILE).is_file():
        workspace = Workspace(root)
    nomenclature = workspace.folder.nomenclature if workspace else Nomenclature()
    code = nomenclature.parse(category).code if category else ""
    with tempfile.TemporaryDirectory() as scratch:
        old_side = find_side(old, root, workspace, Path(scratch, "old"))
        new_side = find_side(new, root, workspace, Path(scratch, "new"))
        old_side, new_side = comparable(old_side, new_side)
        together = _shown_together(old_side, new_side, workspace)
        summary = None
        if summary_only and old_side.workspace and new_side.workspace:
            summary = summary_of_facts(_edition(old_side, together), _edition(new_side, together), code)
            if summary.headlines:
                return ReportDiff(old, new, [], [], summary)
        old_pages, new_pages = old_side.pages(together), new_side.pages(together)
        changes = compare(old, old_pages, new, new_pages, _pages_of(code, nomenclature))
        if not (old_pages.edition and new_pages.edition):
            return replace(changes, summary=summary_of_text(changes, "A side is finished Markdown, without its data."))
        summary = summary or summary_of_facts(old_pages.edition, new_pages.edition, code)
        if changes.pages and not summary.headlines:
            summary = _without_a_cause(changes, summary, old_pages.edition, new_pages.edition)
        return replace(changes, summary=summary)


def _without_a_cause(changes: ReportDiff, summary: Summary, old: Edition, new: Edition) -> Summary:
    if old.year == new.year:
        return summary_of_text(changes, "The pages differ, though no cause shows in the data.")
    # The pages of two submissions always differ, since each is set against the one before it.
    remark = "No figure, statement or prose changed. The diff without --summary shows how the pages differ."
    return replace(summary, opening=[*summary.opening, remark])


def _edition(side: Side, shown_with: list[Results]) -> Edition:
    assert side.workspace
    return Edition(side.workspace, side.submission, shown_with=shown_with)


def _shown_together(old: Side, new: Side, workspace: Workspace | None) -> list[Results]:
    """What either side or the newest submission marks as confidential must show on neither side."""
    newest = []
    if workspace and workspace.folder.years() and (old.workspace or new.workspace):
        newest.append(workspace.results())
    return [*old.results(), *new.results(), *newest]


def _pages_of(code: str, nomenclature: Nomenclature) -> Callable[[str], bool]:
    """The chapter of a category, and those of all categories under it. Without a category, every page."""
    if not code:
        return lambda path: True

    def wanted(path: str) -> bool:
        own = category_of_page(path, nomenclature)
        if own is None:
            return False
        # A row of fuel used stands in the chapter of its category.
        return own.code == sold_category(code) or code in (own.code, own.gnfr, *nomenclature.ancestors(own.code))

    return wanted
