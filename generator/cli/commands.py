"""The commands and their options."""

from pathlib import Path
from typing import Annotated

import typer

from generator.cli.adopt_command import adopt
from generator.cli.choices import CheckStyle, Decimal, ExportKind, TableName
from generator.cli.console import FINDINGS, progress_display, tell, tell_findings
from generator.cli.diff_command import diff

_IMPORTED_FILES = "Annex I or IV, WebDab, the EEA's data sets, plain tables, or the guidebook's factor database."
_DECIMAL_SIGNS = {None: None, Decimal.POINT: ".", Decimal.COMMA: ","}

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
    templates: Annotated[
        bool, typer.Option("--templates", help="Only add the starting templates that an existing folder lacks.")
    ] = False,
) -> None:
    """Start a new report folder."""
    from generator.edit.new_report import create_report
    from generator.edit.starters import add_starters

    folder = context.obj / folder
    if templates:
        if example or country:
            raise typer.BadParameter("it goes with neither --example nor --country", param_hint="--templates")
        written = [f"Wrote {name}" for name in add_starters(folder)]
        print("\n".join(written) or "Every required part has its template, or is settled.")
        return
    create_report(folder, example=example, country=country)
    created, advice = f"Created {folder}", f"run: iir -C {folder} build"
    if folder == Path():
        created, advice = "Started a report in this folder", "run: iir build"
    if not example:
        advice = f"use 'iir import' or add data/YEAR/activity.csv and factors.csv, then {advice}"
    tell(f"{created}. Next, {advice}")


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
        from generator.site.build import build as run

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
    target = outcome.folders[-1]
    if not markdown_only:
        target /= "index.html"
    if outcome.unwritten:
        parts = "1 required part is" if outcome.unwritten == 1 else f"{outcome.unwritten} required parts are"
        tell(f"{parts} still to write: see 'iir check'.")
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
    kinds: Annotated[bool, typer.Option("--kinds", help="Recalculations: add the kind of each.")] = False,
) -> None:
    """Print a result as CSV at full precision, confidential figures included."""
    from generator.calc.workspace import Workspace
    from generator.cli.result_tables import print_table

    print_table(
        Workspace(context.obj),
        name,
        submission=submission,
        against=against,
        by_source=by_source,
        monte_carlo=monte_carlo,
        kinds=kinds,
    )


@app.command()
def serve(
    context: typer.Context,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8000,
    submission: Submission = None,
    against: Against = None,
) -> None:
    """Preview the site on this computer; it reloads on every save."""
    from generator.site.server import serve as run

    run(context.obj, port=port, submission=submission, against=against, tell=tell)


@app.command("import")
def import_(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help=_IMPORTED_FILES)],
    submission: Annotated[int, typer.Option(metavar="YEAR", help="The submission that the files belong to.")],
    country: Country = None,
    decimal: Annotated[Decimal | None, typer.Option(help="For numbers such as 1.026, if a file is ambiguous.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Replace what earlier imports hold.")] = False,
    edition: Annotated[str | None, typer.Option(metavar="YEAR", help="Of the guidebook; its file names none.")] = None,
) -> None:
    """Bring official tables, or the guidebook's factors, into data/YEAR."""
    from generator.edit.importing import import_files
    from generator.edit.starters import offer_starters

    paths = _files_to_import(files, context.obj)
    sign = _DECIMAL_SIGNS[decimal]
    report = import_files(
        context.obj,
        paths,
        submission,
        country=country,
        decimal=sign,
        edition=edition,
        overwrite=replace,
        warn=tell_findings,
    )
    print("\n".join([*report.lines, *offer_starters(context.obj)]))
    tell_findings(report.findings)


def _files_to_import(files: list[Path], folder: Path) -> list[Path]:
    paths = []
    for file in files:
        paths += _matching(file, folder)
    # A wildcard also catches the lock file of a workbook that is open in Excel.
    without_locks = [path for path in paths if not path.name.startswith("~$")]
    return without_locks or paths


def _matching(file: Path, folder: Path) -> list[Path]:
    """Here, or else in the report folder. Wildcards are expanded, because Windows leaves that to the program."""
    for candidate in (file, folder / file):
        if candidate.exists():
            return [candidate]
        if found := sorted(candidate.parent.glob(candidate.name)):
            return found
    return [file]


app.command()(adopt)


@app.command()
def guidebook(
    context: typer.Context,
    category: Annotated[str, typer.Argument(metavar="CATEGORY", help="Any code of the tree, or total.")],
    words: Annotated[
        list[str] | None, typer.Argument(metavar="[TABLE|WORDS]...", help="A table's number, or what it is for.")
    ] = None,
    submission: Submission = None,
    everything: Annotated[bool, typer.Option("--all", help="Show every table in full, however many.")] = False,
) -> None:
    """Show a category's tables in the imported factor database of the guidebook."""
    from generator.review.guidebook_listing import show_guidebook

    print(show_guidebook(context.obj, category, words or [], submission, in_full=everything))


@app.command("next")
def next_(context: typer.Context) -> None:
    """Start the next submission from the newest."""
    from generator.edit.next_submission import start_next

    started = start_next(context.obj)
    print(
        f"Started data/{started.submission}. The year {started.year} is open, and "
        "reported as missing until it is filled."
    )
    print("Reasons for recalculations, accepted findings and printed figures were not carried over.")
    if started.events:
        print(f"Events carried over: {started.events}. 'iir check' names any that no longer fits the figures.")
    if started.explains_misses:
        print("Explanations of missed commitments were carried over: bring them up to date in the new notes.")
    if started.projections_of:
        print(f"The projections are still those of submission {started.projections_of}, as projections.toml records.")
    if started.kept_hidden:
        print(f"{started.kept_hidden} series that this report hid stay hidden: see [[hide]] in the new notes.toml.")
    if started.open_recommendations:
        print(
            f"Open review recommendations: {started.open_recommendations}. Each needs this year's answer, "
            "and until then its old one is printed with its date."
        )
    for name in started.workbooks:
        print(f"Add {started.year} to {name} yourself: workbooks are copied unchanged.")
    for name in started.other_tables:
        print(f"Add {started.year} to {name} yourself: its years are not one run of columns.")


app.command()(diff)


@app.command()
def check(
    context: typer.Context,
    submission: Submission = None,
    against: Against = None,
    style: Annotated[CheckStyle, typer.Option("--format")] = CheckStyle.TEXT,
    everything: Annotated[bool, typer.Option("--all", help="List every finding, accepted ones too.")] = False,
    inputs: Annotated[bool, typer.Option("--inputs", help="List what was read from where, not findings.")] = False,
) -> None:
    """Find before the submission what reviewers would find after it."""
    from generator.calc.workspace import Workspace
    from generator.review import check_output
    from generator.review.check import check as run
    from generator.review.inputs import list_inputs

    if inputs:
        listing = list_inputs(context.obj, submission)
        print(listing.as_json() if style == CheckStyle.JSON else listing.as_text())
        listing.raise_problems()
        return
    with progress_display():
        review = run(Workspace(context.obj), submission, against)
    if style == CheckStyle.JSON:
        print(check_output.as_json(review, everything=everything))
    else:
        print(check_output.as_text(review, everything=everything))
    if any(finding.severity == "error" for finding in review.findings):
        raise typer.Exit(FINDINGS)


@app.command()
def explain(
    context: typer.Context,
    category: Annotated[str, typer.Argument(metavar="CATEGORY", help="Any code of the tree, or total.")],
    pollutant: Annotated[str, typer.Argument(metavar="POLLUTANT")],
    year: Annotated[int, typer.Argument(metavar="YEAR")],
    submission: Submission = None,
    against: Against = None,
) -> None:
    """Trace a figure to its input cells, confidential ones included."""
    from generator.calc.workspace import Workspace
    from generator.review.explain import explain as run

    print(run(Workspace(context.obj), category, pollutant, year, submission, against))


@app.command()
def export(
    context: typer.Context,
    kind: Annotated[ExportKind, typer.Argument(metavar="pdf|docx|annex1|annex4", case_sensitive=False)],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")],
    category: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="pdf, docx: only this category; may be repeated.")
    ] = None,
    template: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="docx: your Word template; annex1, annex4: your official workbook."),
    ] = None,
    submission: Submission = None,
    against: Against = None,
) -> None:
    """Write the report as PDF or Word, or its figures as a workbook of Annex I or IV."""
    from generator.export.run import export as run

    if template:
        template = _matching(template, context.obj)[0]
    with progress_display() as progress:
        messages = run(
            context.obj,
            kind,
            output,
            categories=category or [],
            template=template,
            submission=submission,
            against=against,
            progress=progress,
        )
    for message in (*messages, f"Wrote {output}"):
        tell(message)
