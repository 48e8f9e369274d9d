"""The command `iir diff`: its options. The comparison is loaded only when it runs."""

from pathlib import Path
from typing import Annotated

import typer

from generator.cli.console import FINDINGS
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.style import DiffStyle

_ONLY = f"One kind of change: {', '.join(ChangeKind)}. May be repeated."
_FORMAT = f"One of: {', '.join(DiffStyle)}. By default color in a terminal, else unified."


def diff(
    context: typer.Context,
    old: Annotated[
        str, typer.Argument(metavar="OLD", help="A submission, a folder, or a git revision (REV or REV:YEAR).")
    ],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Likewise.")],
    summary: Annotated[bool, typer.Option("--summary", help="What a reviewer must know, on one screen.")] = False,
    only: Annotated[list[ChangeKind] | None, typer.Option(metavar="KIND", case_sensitive=False, help=_ONLY)] = None,
    category: Annotated[str | None, typer.Option(metavar="CODE", help="Only this category and those under it.")] = None,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write one self-contained page.")] = None,
    docx: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a Word file with tracked changes.")] = None,
    style: Annotated[DiffStyle | None, typer.Option("--format", metavar="FORMAT", help=_FORMAT)] = None,
    exit_code: Annotated[bool, typer.Option("--exit-code", help="Exit with 1 if there are differences.")] = False,
) -> None:
    """Show what changed in the generated text."""
    from generator.cli.diff_outputs import Request, show_diff

    request = Request(summary=summary, kinds=only or [], category=category, html=html, docx=docx, style=style)
    differs = show_diff(context.obj, old, new, request)
    if differs and exit_code:
        raise typer.Exit(FINDINGS)
