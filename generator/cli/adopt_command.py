"""The command `iir adopt`: its options. The work is loaded only when it runs."""

from pathlib import Path
from typing import Annotated

import typer

from generator.cli.console import progress_display

_FILES = "Word, DokuWiki, Markdown or HTML; or folders of them."
_SUBMISSION = "The submission that the text describes; by default the newest."


def adopt(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help=_FILES)],
    submission: Annotated[int | None, typer.Option(metavar="YEAR", help=_SUBMISSION)] = None,
) -> None:
    """Turn the report that you have written into templates."""
    from generator.model.extra import require_extra

    require_extra(("pypandoc", "lxml", "PIL"), needed_by="iir adopt needs")
    with progress_display() as progress:
        from generator.edit.adopt.run import adopt as run

        adoption = run(context.obj, files, submission, progress)
    print("\n".join(adoption.lines))
