"""Tables as templates fill them, written as Markdown and as CSV at full precision."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import isnan

from markupsafe import Markup
from tabulate import DataRow, TableFormat, tabulate

from generator.model.cells import Cells
from generator.model.errors import refusal
from generator.model.keys import KEY_NAMES, Mark
from generator.model.series import SeriesId
from generator.render.numbers import full_precision
from generator.render.reach import for_templates
from generator.render.text import plain, spreadsheet_text
from generator.render.views.citations import Citation
from generator.render.views.series import TimeSeries
from generator.render.views.values import MISSING, Value

_ROW = DataRow("| ", " | ", " |")
_LISTS = (list, tuple)


@for_templates(python_only=("add_marks", "add_series", "add_origin", "add_references", "filled_series", "series"))
@dataclass
class Basis:
    """What the figures of a table or chart rest on; its note tells the reader."""

    illustrative: bool = False
    reconstructed: bool = False
    filled: set[int] = field(default_factory=set)
    # Beside those that were interpolated or held.
    by_formula: set[int] = field(default_factory=set)
    by_proxy: set[int] = field(default_factory=set)
    filled_series: list[SeriesId] = field(default_factory=list)
    incomplete: set[int] = field(default_factory=set)
    # The years of figures that cover other sources than their trend, and of zeros that stand for 'not reported'.
    short: set[int] = field(default_factory=set)
    unreported: set[int] = field(default_factory=set)
    confidential: bool = False
    missing: bool = False
    # Keys of the reference list, and references in the team's own words.
    references: list[str] = field(default_factory=list)
    citations: list[Citation] = field(default_factory=list)
    # Those that the references are of.
    series: list[TimeSeries] = field(default_factory=list)

    @property
    def is_illustrative(self) -> bool:
        return self.illustrative

    def add_marks(self, marks: int, year: int | None) -> None:
        if not marks:
            return
        self.illustrative |= bool(marks & Mark.ILLUSTRATIVE)
        self.reconstructed |= bool(marks & Mark.RECONSTRUCTED)
        if marks & Mark.FILLED:
            self.filled.add(year or 0)
        if marks & Mark.UNREPORTED:
            self.unreported.add(year or 0)
        elif marks & Mark.SHORT:
            self.short.add(year or 0)
        elif marks & Mark.INCOMPLETE:
            self.incomplete.add(year or 0)

    def add_series(self, series: TimeSeries, years: Sequence[int], cells: Cells) -> None:
        for column in cells.marks.nonzero()[0].tolist():
            self.add_marks(int(cells.marks[column]), years[column])
        self.add_origin(series, cells)

    def add_origin(self, series: TimeSeries, cells: Cells) -> None:
        if series.timeline.id and any(marks & Mark.FILLED for marks in set(cells.marks.tolist())):
            self.filled_series.append(series.timeline.id)
        self.series.append(series)
        self.add_references(series.references)

    def add_references(self, references: Iterable[str]) -> None:
        for reference in references:
            if isinstance(reference, Citation):
                if reference not in self.citations:
                    self.citations.append(reference)
            elif reference not in self.references:
                self.references.append(reference)


@for_templates(python_only=("rows",))
class Download:
    """The rows of a table's CSV, where the page prints fewer. The table names the sources of these too."""

    def __init__(self, head: Sequence[object], years: list[int], printed: Callable[[object], Markup], basis: Basis):
        self._years, self._printed, self._basis = years, printed, basis
        self.rows: list[list[str]] = []
        self.row(head, years)

    def row(self, *cells: object) -> str:
        exact: list[str] = []
        for cell in _flat(cells):
            if isinstance(cell, TimeSeries):
                figures = cell.timeline.at(self._years)
                exact += _exact_cells(figures)
                self._basis.add_origin(cell, figures)
            elif isinstance(cell, Value):
                exact.append(_exact_value(cell))
            else:
                exact.append(spreadsheet_text(plain(self._printed(cell))))
        self.rows.append(exact)
        return ""

    def group(self, title: object) -> str:
        return self.row(title, [""] * (len(self.rows[0]) - 1))


@for_templates(python_only=("basis", "is_empty", "as_markdown", "as_csv"))
class TableRows:
    """The `t` of `{% call(t) table(...) %}`. A series takes one cell for each of the table's years."""

    def __init__(self, head: Sequence[object], years: Sequence[int], printed: Callable[[object], Markup]) -> None:
        self._years = list(years)
        self._printed = printed
        self._head = [str(printed(cell)) for cell in head] + [str(year) for year in years]
        self._rows: list[list[str]] = []
        self._exact: list[list[str]] = []
        self._numeric = set(range(len(head), len(self._head)))
        self._download: Download | None = None
        # By the position of a row or a group that stands for several: their names.
        self._merged_rows: dict[int, list[str]] = {}
        self._groups: dict[int, list[str]] = {}
        self.basis = Basis()

    def download(self, head: Sequence[object]) -> Download:
        """Gives the CSV rows of its own."""
        self._download = Download(head, self._years, self._printed, self.basis)
        return self._download

    def row(self, *cells: object, strong: bool = False, each: Sequence[object] = ()) -> str:
        """The CSV has it once for `each` name, in place of its first cell."""
        shown: list[str] = []
        exact: list[str] = []
        for cell in _flat(cells):
            if isinstance(cell, TimeSeries):
                self._add_series(cell, shown, exact)
            elif isinstance(cell, Value):
                self._add_value(cell, shown, exact)
            else:
                shown.append(str(self._printed(cell)).replace("\n", " ").strip())
                exact.append(spreadsheet_text(plain(shown[-1])))
        if len(shown) != len(self._head):
            raise refusal(
                f"this row has {len(shown)} cells, but the table has {len(self._head)} columns",
                "Give one cell for each entry of head; a series fills the columns of years.",
            )
        if each:
            self._merged_rows[len(self._rows)] = self._names(each)
        self.basis.confidential |= "C" in exact[1:]
        self.basis.missing |= MISSING in shown
        if strong:
            shown = [cell and f"**{cell}**" for cell in shown]
        self._rows.append(shown)
        self._exact.append(exact)
        return ""

    def group(self, title: object, each: Sequence[object] = ()) -> str:
        """A heading for the rows below it. The CSV has them once for `each` title."""
        self._groups[len(self._rows)] = self._names(each)
        return self.row(title, [""] * (len(self._head) - 1), strong=True)

    def _names(self, names: Sequence[object]) -> list[str]:
        return [spreadsheet_text(plain(self._printed(name))) for name in names]

    def _add_value(self, value: Value, shown: list[str], exact: list[str]) -> None:
        self._numeric.add(len(shown))
        marks = value.figure.marks
        if not value.is_number:
            marks &= ~(Mark.SHORT | Mark.UNREPORTED)
        shown.append(str(value) + _sign_for(marks))
        exact.append(_exact_value(value))
        self.basis.add_marks(marks, value.year)

    def _add_series(self, series: TimeSeries, shown: list[str], exact: list[str]) -> None:
        cells = series.timeline.at(self._years)
        for number, key, marks in zip(cells.value.tolist(), cells.key.tolist(), cells.marks.tolist(), strict=True):
            if isnan(number):
                shown.append(KEY_NAMES[key] or MISSING)
            elif marks:
                shown.append(series.text_of(number) + _sign_for(marks))
            else:
                shown.append(series.text_of(number))
        # The figures of a table with a download of its own are written out there.
        exact += [KEY_NAMES[key] for key in cells.key.tolist()] if self._download else _exact_cells(cells)
        self.basis.add_series(series, self._years, cells)

    @property
    def is_empty(self) -> bool:
        return not self._rows

    @property
    def is_blank(self) -> bool:
        """Whether no cell has anything in it, as where all are prompts."""
        return not any(cell for row in self._rows for cell in row)

    def as_markdown(self) -> str:
        """Unpadded, so that a longer figure changes one line of a diff and not all."""
        alignments = [":--"] * len(self._head)
        for column in self._numeric:
            alignments[column] = "--:"
        pipe_table = TableFormat(
            lineabove=None,
            linebelowheader=lambda *_: f"| {' | '.join(alignments)} |",
            linebetweenrows=None,
            linebelow=None,
            headerrow=_ROW,
            datarow=_ROW,
            padding=0,
            with_header_hide=None,
        )
        first_figure = min(self._numeric, default=len(self._head))
        head, *rows = (_with_figures_as_one(cells, first_figure) for cells in (self._head, *self._rows))
        return tabulate(rows, head, pipe_table, disable_numparse=True, stralign=None)

    def as_csv(self) -> str:
        text = io.StringIO()
        head = [spreadsheet_text(plain(cell)) for cell in self._head]
        rows = self._download.rows if self._download else [head, *self._unmerged()]
        csv.writer(text, lineterminator="\n").writerows(rows)
        # The mark makes Excel read the file as UTF-8.
        return "\ufeff" + text.getvalue()

    def _unmerged(self) -> Iterator[list[str]]:
        for start, end in pairwise(sorted({0, *self._groups, len(self._exact)})):
            block = []
            for position in range(start, end):
                label, *cells = self._exact[position]
                block += [[name, *cells] for name in self._merged_rows.get(position, [label])]
            for title in self._groups.get(start) or [block[0][0]]:
                yield [title, *block[0][1:]]
                yield from block[1:]


def _with_figures_as_one(cells: list[str], first: int) -> list[str]:
    """tabulate examines every cell for its type even when told not to parse it, which takes longer than making it."""
    if first >= len(cells):
        return cells
    return [*cells[:first], _ROW.sep.join(cells[first:])]


def _exact_value(value: Value) -> str:
    return value.key if value.number is None else full_precision(value.number)


def _exact_cells(cells: Cells) -> list[str]:
    pairs = zip(cells.value.tolist(), cells.key.tolist(), strict=True)
    return [KEY_NAMES[key] if isnan(number) else full_precision(number) for number, key in pairs]


def _sign_for(marks: int) -> str:
    """The note under the table explains it."""
    if not marks:
        return ""
    if marks & Mark.UNREPORTED:
        return "‡"
    if marks & Mark.SHORT:
        return "†"
    return ""


def _flat(cells: Iterable[object]) -> list[object]:
    flat = []
    for cell in cells:
        if isinstance(cell, _LISTS) or hasattr(cell, "__next__"):
            flat += _flat(cell)  # type: ignore[arg-type]
        else:
            flat.append(cell)
    return flat
