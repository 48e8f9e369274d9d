"""A diff as one self-contained page."""

from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from generator.review.diff.compare import ReportDiff, Status
from generator.review.diff.prose_changes import Sign
from generator.review.diff.table_changes import Line, LineKind, TableChange

# Old and new text of each cell that differs, by row and column.
Grid = dict[str, dict[str, tuple[str, str]]]


def as_html(diff: ReportDiff) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string((files(__package__) / "page.html.j2").read_text(encoding="utf-8"))
    return template.render(diff=diff, grid=_grid, Sign=Sign, Status=Status)


def _grid(table: TableChange) -> tuple[list[str], Grid]:
    """The changes laid out as a table again: its columns, and its cells."""
    grid: Grid = {}
    for cell in table.cells:
        grid.setdefault(cell.row, {})[cell.column] = cell.old, cell.new
    for line in table.lines:
        _enter_line(grid, line)
    columns: dict[str, None] = {}
    for cells in grid.values():
        columns |= dict.fromkeys(cells)
    return sorted(columns, key=_years_last), grid


def _enter_line(grid: Grid, line: Line) -> None:
    for label, value in line.cells:
        if line.kind == LineKind.ROW:
            row, column = line.name, label
        else:
            row, column = label, line.name
        cells = grid.setdefault(row, {})
        old, new = cells.get(column, ("", ""))
        if line.sign == Sign.REMOVED:
            cells[column] = value, new
        else:
            cells[column] = old, value


def _years_last(column: str) -> int:
    return int(column) if column.isdecimal() else 0
