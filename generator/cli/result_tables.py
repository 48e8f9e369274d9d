"""`iir table`: a result as CSV, with one column for a number or its key."""

import sys

import pandas as pd

from generator.calc import frames
from generator.calc.workspace import Workspace
from generator.cli.console import tell, tell_findings
from generator.model.keys import Mark
from generator.render.numbers import full_precision
from generator.render.text import spreadsheet_text
from generator.review.rules.notices import notices

_KEY_COLUMNS = {"key": "value", "previous_key": "previous", "current_key": "current"}


def print_table(
    workspace: Workspace, name: str, *, submission: int | None, against: int | None, by_source: bool, monte_carlo: bool
) -> None:
    results, previous = (
        workspace.pair(submission, against) if name == "recalculations" else (workspace.results(submission), None)
    )
    frame = {
        "emissions": lambda: frames.emissions_frame(results, by_source=by_source),
        "activity": lambda: frames.activity_frame(results),
        "factors": lambda: frames.factors_frame(results),
        "totals": lambda: frames.totals_frame(results),
        "recalculations": lambda: frames.recalculations_frame(results, previous),
        "key-categories": lambda: frames.key_categories_frame(results),
        "uncertainty": lambda: frames.uncertainty_frame(results, monte_carlo=monte_carlo),
    }[name]()
    year = results.submission.year
    tell_findings(finding for finding in notices(results) if not results.submission.notes.accepts(finding))
    if name == "recalculations" and previous is None:
        tell(f"Submission {year} is the first, so there are no recalculations.")
    partial = [code for code in results.pollutants if code not in results.national]
    if partial and name in ("totals", "recalculations", "key-categories", "uncertainty"):
        which = f" for {', '.join(partial)}" if results.national else ""
        consequence = (
            "only declared flags are listed" if name == "key-categories" else "its sums are not national totals"
        )
        tell(f"Submission {year} covers only some categories{which}, so {consequence}.")
    if (results.panel.cells.marks & Mark.ILLUSTRATIVE).any():
        tell(f"Some figures of submission {year} rest on illustrative values; 'iir check' lists them.")
    _as_text(frame).to_csv(sys.stdout, index=False, lineterminator="\n")


def _as_text(frame: pd.DataFrame) -> pd.DataFrame:
    columns = {}
    for name, column in frame.items():
        if column.dtype == float:
            columns[name] = [full_precision(number) for number in column.tolist()]
        elif column.dtype == bool:
            columns[name] = [str(flag).lower() for flag in column.tolist()]
        elif name in _KEY_COLUMNS:
            figure = _KEY_COLUMNS[str(name)]
            columns[figure] = [key or number for key, number in zip(column.tolist(), columns[figure], strict=True)]
        else:
            columns[name] = [
                spreadsheet_text(v) if isinstance(v, str) else "" if v is None else v for v in column.tolist()
            ]
    return pd.DataFrame(columns)
