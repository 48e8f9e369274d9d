"""A diff as one self-contained page."""

from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from generator.review.diff.changes import TableChange
from generator.review.diff.compare import ReportDiff
from generator.review.diff.text_output import page_name

# Old and new text of each cell that differs, by row and column.
Grid = dict[str, dict[str, tuple[str, str]]]


def _grid(table: TableChange) -> tuple[list[str], Grid]:
    grid: Grid = {}
    for cell in table.cells:
        grid.setdefault(cell.row, {})[cell.column] = cell.old, cell.new
    for line in table.lines:
        for label, value in line.cells:
            row, column = (line.name, label) if line.kind == "row" else (label, line.name)
            cells = grid.setdefault(row, {})
            old, new = cells.get(column, ("", ""))
            cells[column] = (value, new) if line.sign == "-" else (old, value)
    columns = dict.fromkeys(column for cells in grid.values() for column in cells)
    return sorted(columns, key=lambda column: int(column) if column.isdecimal() else 0), grid


def as_html(diff: ReportDiff) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string((files(__package__) / "page.html.j2").read_text(encoding="utf-8"))
    return template.render(diff=diff, grid=_grid, page_name=page_name)
