"""The commands and their options."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from generator.cli.console import progress_display, tell, tell_findings

FINDINGS = 1

app = typer.Typer(
    help="Write an Informative Inventory Report from emission data.",
    epilog="Exit status: 0 success, 1 findings, 2 bad input or usage.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Submission = Annotated[int | None, typer.Option(metavar="YEAR", help="The submission; by default the newest.")]
Against = Annotated[
    int | None, typer.Option(metavar="YEAR", help="The submission to compare with; by default the nearest older one.")
]
Country = Annotated[str | None, typer.Option(metavar="CODE", help="The country's code, such as CH.")]


class TableName(StrEnum):
    EMISSIONS = "emissions"
    ACTIVITY = "activity"
    FACTORS = "factors"
    TOTALS = "totals"
    RECALCULATIONS = "recalculations"
    KEY_CATEGORIES = "key-categories"
    UNCERTAINTY = "uncertainty"


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"iir-generator {version('iir-generator')}")
        raise typer.Exit


@app.callback()
def options(
    context: typer.Context,
    folder: Annotated[Path, typer.Option("-C", metavar="DIR", help="Work on this report folder.")] = Path(),
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    context.obj = folder


@app.command()
def init(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to create.")],
    example: Annotated[bool, typer.Option("--example", help="Fill it with the example report.")] = False,
    country: Country = None,
) -> None:
    """Start a new report folder."""
    from generator.publish.new_report import create_report

    folder = context.obj / folder
    create_report(folder, example=example, country=country)
    advice = "" if example else "add data/YEAR/activity.csv and factors.csv or use 'iir import', then "
    tell(f"Created {folder}. Next, {advice}run: iir -C {folder} build")


@app.command()
def build(
    context: typer.Context,
    submission: Submission = None,
    against: Against = None,
    markdown_only: Annotated[bool, typer.Option("--markdown-only", help="Write docs/report but no site.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Fail, and write nothing, if there is a warning.")] = False,
) -> None:
    """Write the pages to docs/report and the site to site."""
    with progress_display() as progress:
        from generator.publish.build import build as run

        outcome = run(
            context.obj,
            submission=submission,
            against=against,
            markdown_only=markdown_only,
            strict=strict,
            progress=progress,
        )
    tell_findings(outcome.findings)
    if not outcome.folders:
        tell("Stopped by --strict: there are warnings. Nothing was written.")
        raise typer.Exit(FINDINGS)
    target = outcome.folders[-1] / ("" if markdown_only else "index.html")
    tell(f"Built {outcome.pages} pages of submission {outcome.submission}: {target}")


@app.command()
def table(
    context: typer.Context,
    name: Annotated[
        TableName, typer.Argument(metavar="NAME", case_sensitive=False, help=f"One of: {', '.join(TableName)}.")
    ],
    submission: Submission = None,
    against: Against = None,
    by_source: Annotated[bool, typer.Option("--by-source", help="Emissions: a row for each source.")] = False,
    monte_carlo: Annotated[bool, typer.Option("--monte-carlo", help="Uncertainty: by approach 2, not 1.")] = False,
) -> None:
    """Print a result as CSV at full precision, confidential figures included."""
    from generator.api import Report
    from generator.cli.result_tables import print_table

    print_table(
        Report(context.obj), name, submission=submission, against=against, by_source=by_source, monte_carlo=monte_carlo
    )
