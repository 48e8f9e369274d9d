"""What the options of `iir diff` ask for: the files, the standard output, and a word on what is not shown."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

import typer

from generator.cli.console import progress_display, tell
from generator.model.extra import require_extra
from generator.review.diff import html_output, run, text_output
from generator.review.diff.json_output import as_json
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import ReportDiff
from generator.review.diff.only import only
from generator.review.diff.style import DiffStyle
from generator.review.diff.summary_output import summary_lines
from generator.store.safe_write import check_output_path, write_file

# A longer text is followed by a pointer to the summary.
_MOST_LINES_TO_READ = 300
_MOST_HEADLINES = 5


@dataclass(frozen=True, kw_only=True)
class Request:
    summary: bool
    # Empty for all of them.
    kinds: list[ChangeKind]
    category: str | None
    html: Path | None
    docx: Path | None
    style: DiffStyle | None


def show_diff(root: Path, old: str, new: str, request: Request) -> bool:
    """Whether there are differences among those that were asked for."""
    if request.html:
        check_output_path(request.html, root, ".html", ".htm")
    if request.docx:
        require_extra(["docx"])
        check_output_path(request.docx, root, ".docx")
    with progress_display():
        whole = _compare(root, old, new, request)
    chosen = only(whole, request.kinds) if request.kinds else whole
    if request.html:
        write_file(request.html, html_output.as_html(chosen).encode())
    if request.docx:
        _write_docx(request.docx, whole, request)
    _print(chosen, request)
    if not _differs(chosen):
        tell(_why_nothing_shows(whole, request))
    elif not chosen.pages and not request.summary:
        _tell_what_no_page_shows(chosen)
    elif request.summary and not chosen.summary.headlines:
        tell("The summary has nothing to tell, but pages differ. To see how, leave out --summary.")
    return _differs(chosen)


def _tell_what_no_page_shows(diff: ReportDiff) -> None:
    tell("The pages do not show it, but something changed: see --summary.")
    for headline in diff.summary.headlines[:_MOST_HEADLINES]:
        tell(f"- {headline.text}")


def _compare(root: Path, old: str, new: str, request: Request) -> ReportDiff:
    """The summary alone is much faster, but only the pages can prove that nothing of some kind changed."""
    summary_only = request.summary and not (request.html or request.docx)
    whole = run.diff(root, old, new, request.category, summary_only=summary_only)
    has_skipped_pages = summary_only and whole.summary.headlines and not whole.pages
    if has_skipped_pages and request.kinds and not whole.summary.only(*request.kinds).headlines:
        return run.diff(root, old, new, request.category)
    return whole


def _differs(diff: ReportDiff) -> bool:
    return bool(diff.pages or diff.summary.headlines)


def _write_docx(path: Path, whole: ReportDiff, request: Request) -> None:
    from generator.export.tracked_choice import Choice
    from generator.export.tracked_file import as_docx

    # The roll-forward touches nearly every paragraph and table of a report, and would bury the rest.
    kinds = set(request.kinds) or set(ChangeKind) - {ChangeKind.ROLL_FORWARD}
    write_file(path, as_docx(whole, kinds, request.category))
    choice = Choice(whole, kinds)
    if not request.kinds and (text := choice.on_other_kinds()):
        tell(text)
    if text := choice.on_lack_of_room():
        tell(text)


def _print(diff: ReportDiff, request: Request) -> None:
    if request.style == DiffStyle.JSON:
        print(as_json(diff, summary_only=request.summary))
    elif request.summary:
        print("\n".join(summary_lines(diff.summary, diff.old_name, diff.new_name)))
    elif request.html or request.docx:
        print("\n".join(text_output.summary(diff)))
    else:
        text = text_output.as_text(diff, request.style or _default_style())
        typer.echo(text, nl=False, color=True)
        lines = text.count("\n")
        if lines > _MOST_LINES_TO_READ:
            tell(f"These are {lines:,} lines. --summary tells on one screen what matters in them.")


def _default_style() -> DiffStyle:
    if not sys.stdout.isatty():
        return DiffStyle.UNIFIED
    if os.environ.get("NO_COLOR"):
        return DiffStyle.WORDS
    return DiffStyle.COLOR


def _why_nothing_shows(whole: ReportDiff, request: Request) -> str:
    where = f" in category {request.category}" if request.category else ""
    if _differs(whole):
        asked = " or ".join(dict.fromkeys(request.kinds))
        return f"Nothing changed in {asked}{where}, but --only hides changes of other kinds."
    if request.category:
        return f"Nothing changed{where}. --category hides all other pages, which may differ."
    return "No differences."
