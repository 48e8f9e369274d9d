"""`iir table`: a result as CSV, with one column for a number or its key."""

import sys

import pandas as pd

from generator.api import Report
from generator.calc.notices import notices
from generator.cli.console import tell, tell_findings
from generator.model.keys import Mark
from generator.render.numbers import full_precision
from generator.render.text import spreadsheet_text

_KEY_COLUMNS = {"key": "value", "previous_key": "previous", "current_key": "current"}


def print_table(
    report: Report, name: str, *, submission: int | None, against: int | None, by_source: bool, monte_carlo: bool
) -> None:
    frames = {
        "emissions": lambda: report.emissions(submission=submission, by_source=by_source),
        "activity": lambda: report.activity(submission=submission),
        "factors": lambda: report.factors(submission=submission),
        "totals": lambda: report.totals(submission=submission),
        "recalculations": lambda: report.recalculations(submission=submission, against=against),
        "key-categories": lambda: report.key_categories(submission=submission),
        "uncertainty": lambda: report.uncertainty(submission=submission, monte_carlo=monte_carlo),
    }
    frame = frames[name]()
    results = report.results(submission)
    year = results.submission.year
    tell_findings(finding for finding in notices(results) if not results.submission.notes.accepts(finding))
    if name == "recalculations" and against is None and report.folder.before(year) is None:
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
