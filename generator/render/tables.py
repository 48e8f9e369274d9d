"""Tables as templates fill them, written as Markdown and as CSV at full precision."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from generator.model.cells import Cells
from generator.model.errors import refusal
from generator.model.keys import KEY_NAMES, Mark
from generator.render.numbers import full_precision
from generator.render.text import plain, spreadsheet_text
from generator.render.views.series import TimeSeries
from generator.render.views.values import MISSING, Value


@dataclass
class Basis:
    """What the figures of a table or chart rest on; its note tells the reader."""

    illustrative: bool = False
    reconstructed: bool = False
    filled: set[int] = field(default_factory=set)
    incomplete: set[int] = field(default_factory=set)
    confidential: bool = False
    missing: bool = False
    references: list[str] = field(default_factory=list)

    def _add(self, marks: int, year: int | None) -> None:
        if not marks:
            return
        self.illustrative |= bool(marks & Mark.ILLUSTRATIVE)
        self.reconstructed |= bool(marks & Mark.RECONSTRUCTED)
        for mark, years in ((Mark.FILLED, self.filled), (Mark.INCOMPLETE, self.incomplete)):
            if marks & mark:
                years.add(year or 0)

    def _add_series(self, series: TimeSeries, years: Sequence[int], cells: Cells) -> None:
        for column in cells.marks.nonzero()[0].tolist():
            self._add(int(cells.marks[column]), years[column])
        self.references += [key for key in series.references if key not in self.references]


class TableRows:
    """The `t` of `{% call(t) table(...) %}`. A series takes one cell for each of the table's years."""

    def __init__(self, head: Sequence[object], years: Sequence[int], printed: Callable[[object], Markup]) -> None:
        self._years, self._printed = list(years), printed
        self._head = [str(printed(cell)) for cell in head] + [str(year) for year in years]
        self._rows: list[list[str]] = []
        self._exact: list[list[str]] = []
        self._numeric = set(range(len(head), len(self._head)))
        self._basis = Basis()

    def row(self, *cells: object, strong: bool = False) -> str:
        shown: list[str] = []
        exact: list[str] = []
        for cell in _flat(cells):
            if isinstance(cell, TimeSeries):
                self._add_series(cell, shown, exact)
            elif isinstance(cell, Value):
                self._numeric.add(len(shown))
                shown.append(cell.__html__())
                exact.append(full_precision(cell.number) if cell.number is not None else cell.key)
                self._basis._add(cell._marks, cell.year)
            else:
                shown.append(" ".join(self._printed(cell).split("\n")).strip())
                exact.append(spreadsheet_text(plain(shown[-1])))
        if len(shown) != len(self._head):
            raise refusal(
                f"this row has {len(shown)} cells, but the table has {len(self._head)} columns",
                "Give one cell for each entry of head; a series fills the columns of years.",
            )
        self._basis.confidential |= "C" in exact[1:]
        self._basis.missing |= MISSING in shown
        self._rows.append([f"**{cell}**" if cell else "" for cell in shown] if strong else shown)
        self._exact.append(exact)
        return ""

    def group(self, title: object) -> str:
        """A heading for the rows below it."""
        return self.row(title, [""] * (len(self._head) - 1), strong=True)

    def _add_series(self, series: TimeSeries, shown: list[str], exact: list[str]) -> None:
        cells, text = series._at(self._years), series._formatter()
        for number, key in zip(cells.value.tolist(), cells.key.tolist(), strict=True):
            is_number = number == number
            shown.append(text(number) if is_number else KEY_NAMES[key] or MISSING)
            exact.append(full_precision(number) if is_number else KEY_NAMES[key])
        self._basis._add_series(series, self._years, cells)

    def _markdown(self) -> str:
        """Unpadded, so that a longer figure changes one line of a diff and not all."""
        rule = ["--:" if column in self._numeric else ":--" for column in range(len(self._head))]
        return "\n".join(f"| {' | '.join(cells)} |" for cells in (self._head, rule, *self._rows))

    def _csv(self) -> str:
        text = io.StringIO()
        head = [spreadsheet_text(plain(cell)) for cell in self._head]
        csv.writer(text, lineterminator="\n").writerows([head, *self._exact])
        # The mark makes Excel read the file as UTF-8.
        return "\ufeff" + text.getvalue()


def _flat(cells: Iterable[object]) -> Iterable[object]:
    for cell in cells:
        if isinstance(cell, list | tuple) or hasattr(cell, "__next__"):
            yield from _flat(cell)  # type: ignore[arg-type]
        else:
            yield cell
