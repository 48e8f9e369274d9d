"""The command `iir diff`: its options, and which output each of them asks for."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from generator.cli.console import FINDINGS, progress_display, tell
from generator.review.diff.style import DiffStyle


def diff(
    context: typer.Context,
    old: Annotated[
        str, typer.Argument(metavar="OLD", help="A submission, a folder, or a git revision (REV or REV:YEAR).")
    ],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Likewise.")],
    category: Annotated[str | None, typer.Option(metavar="CODE", help="Only this category and those under it.")] = None,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write one self-contained page.")] = None,
    style: Annotated[
        DiffStyle | None, typer.Option("--format", help="By default color in a terminal, else unified.")
    ] = None,
    exit_code: Annotated[bool, typer.Option("--exit-code", help="Exit with 1 if there are differences.")] = False,
) -> None:
    """Show what changed in the generated text."""
    from generator.review.diff import html_output, run, text_output
    from generator.store.safe_write import check_output_path, write_file

    if html:
        check_output_path(html, context.obj, ".html", ".htm")
    with progress_display():
        changes = run.diff(context.obj, old, new, category)
    if html:
        write_file(html, html_output.as_html(changes).encode())
        print("\n".join(text_output.summary(changes)))
    else:
        typer.echo(text_output.as_text(changes, style or _default_diff_style()), nl=False, color=True)
    if not changes.pages:
        tell("No differences.")
    elif exit_code:
        raise typer.Exit(FINDINGS)


def _default_diff_style() -> DiffStyle:
    if not sys.stdout.isatty():
        return DiffStyle.UNIFIED
    if os.environ.get("NO_COLOR"):
        return DiffStyle.WORDS
    return DiffStyle.COLOR
