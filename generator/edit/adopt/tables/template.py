"""The lines of a template that print a typed table from the data."""

import re
from collections import defaultdict
from dataclasses import replace

from generator.edit.adopt.document import Generated, Inline, Inlines, Live, Look, Words, text_of
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.expressions import quoted
from generator.edit.adopt.series.wanted import Quantity
from generator.edit.adopt.tables.grid import Grid
from generator.edit.adopt.tables.judging import Judged, Line
from generator.edit.adopt.tables.labels import Aspect
from generator.edit.adopt.tables.precision import with_typed_digits
from generator.edit.adopt.tables.rows import readable_rows, row_of
from generator.model.pollutants import POLLUTANTS

# A table that ends earlier than this before the data does is about the past, and gets no new years.
_MOST_YEARS_BEHIND = 2
_OWN_SIGNS = ("†", "‡")
_LATEST_ONLY = '"Where a figure changes over time, the latest up to " ~ report.latest_year ~ " is shown."'


class TableTemplate:
    """For a table whose cells all have their line."""

    def __init__(self, grid: Grid, judged: list[Judged], passage: Passage, catalogue: Catalogue) -> None:
        self._grid, self._judged, self._passage, self._catalogue = grid, judged, passage, catalogue
        self._cells = {(one.slot.row, one.slot.column): one for one in judged}
        self._rows = list(dict.fromkeys(one.slot.row for one in judged))
        self._pieces: list[Inlines] = []
        self._expressions: dict[Line, str] = {}
        self._across = self._years_across()
        self._down = [] if self._across else self._years_down()
        self.years = self._across or self._down
        self.follows = bool(self.years) and self._reaches_the_present()

    @property
    def is_possible(self) -> bool:
        """A table that must grow cannot be generated cell by cell."""
        if any(one.slot.label.period for one in self._judged):
            return False
        by_line: dict[Line | None, set[int | None]] = defaultdict(set)
        for one in self._judged:
            by_line[one.line].add(one.slot.label.year)
        return bool(self.years) or self._passage.is_dated or all(len(years) == 1 for years in by_line.values())

    def generated(self) -> Generated:
        grid, table = self._grid, self._grid.table
        head = [self._heading(column) for column in range(grid.figure_columns[0] if self._across else grid.width)]
        arguments = [quoted(table.name), self._caption(), f"[{', '.join(head)}]"]
        if self._across:
            arguments.append(self._years_expression())
        if notes := [note for note in (self._note(), self._note_on_the_year()) if note]:
            arguments.append("note=" + ' ~ " " ~ '.join(notes))
        rows = self._loop() if self._down else [line for row in grid.body if (line := self._row(row))]
        rows = readable_rows(rows, {one.line.revised for one in self._judged if one.line} - {""})
        lines = [f"{{% call(t) table({', '.join(arguments)}) %}}", *rows, "{% endcall %}"]
        return Generated("\n".join(lines), table, table.place, pieces=tuple(self._pieces))

    # Years

    def _years_across(self) -> list[int]:
        """If the last columns are years and nothing else, and each row is one series."""
        grid = self._grid
        years = [grid.year_above(column) for column in grid.figure_columns]
        is_at_the_end = grid.figure_columns == list(range(grid.figure_columns[0], grid.width))
        has_units = any(grid.is_units(row) for row in grid.body)
        has_units |= any(_has_own_unit(one) and not one.slot.label.wanted.unit for one in self._judged)
        if not is_at_the_end or has_units or len(years) < 2:
            return []
        if len({tuple(grid.heading_cells(column)[:-1]) for column in grid.figure_columns}) > 1:
            return []
        for row in self._rows:
            if len({self._cells[row, column].line for column in grid.figure_columns}) > 1:
                return []
        return [year for year in years if year] if all(years) else []

    def _years_down(self) -> list[int]:
        grid = self._grid
        labels = [grid.texts[row][0].words for row in self._rows]
        if grid.figure_columns != list(range(1, grid.width)) or any(grid.is_group(row) for row in grid.body):
            return []
        for column in grid.figure_columns:
            if len({self._cells[row, column].line for row in self._rows}) > 1:
                return []
        return [int(label) for label in labels] if len(labels) > 1 and all(map(str.isdigit, labels)) else []

    def _reaches_the_present(self) -> bool:
        if self._passage.is_dated:
            return False
        lines = {one.line for one in self._judged if one.line}
        latest = max(max(line.view.years, default=0) for line in lines)
        caption = self._grid.table.caption
        if caption and str(max(self.years)) in text_of(caption.inlines):
            return max(self.years) == self._evaluate("report.latest_year") and bool(self._around_last_year())
        return max(self.years) >= latest - _MOST_YEARS_BEHIND

    def _evaluate(self, expression: str) -> object:
        return self._catalogue.evaluate(expression, self._passage.destination)

    def _years_expression(self) -> str:
        if not self.follows:
            return str(self.years)
        is_a_chapter = self._passage.destination.home != Home.PAGE
        usual = "chapter.years" if is_a_chapter else "report.table_years"
        if self._evaluate(usual) == self.years:
            return usual
        if self._evaluate("report.years") == self.years:
            return "report.years"
        later = f'report.years | select("gt", {max(self.years)}) | list'
        if self.years[0] > self.years[-1]:
            return f"{later} | reverse | list + {self.years}"
        return f"{self.years} + {later}"

    # Words

    def _words(self, inlines: Inlines) -> str:
        """Bold words are plain here: headings are bold anyway, and rows are so as a whole."""
        inlines = tuple(_unbolded(inline) for inline in inlines)
        text = re.sub(r"[ \t\n]+", " ", text_of(inlines)).strip()
        if all(isinstance(inline, Words) and inline.look == Look() for inline in inlines):
            return quoted(text)
        is_unmarked = all(isinstance(inline, Words) and not inline.look.link for inline in inlines)
        if is_unmarked and text in POLLUTANTS:
            return f"{quoted(text)} | symbol"
        self._pieces.append(inlines)
        return f"\x00{len(self._pieces) - 1}\x00"

    def _around_last_year(self) -> tuple[Inlines, Inlines] | None:
        """The caption before and after the end of a period such as 1990-2023."""
        caption = self._grid.table.caption
        inlines = caption.inlines if caption else ()
        pattern = rf"(?:\d{{4}}\s*[-–]\s*|\d{{4}} (?:to|and|until) )({max(self.years)})\b"
        for index, inline in enumerate(inlines):
            if isinstance(inline, Words) and (found := re.search(pattern, inline.text)):
                before = Words(inline.text[: found.start(1)], inline.look)
                return (*inlines[:index], before), (
                    Words(inline.text[found.end() :], inline.look),
                    *inlines[index + 1 :],
                )
        return None

    def _caption(self) -> str:
        caption = self._grid.table.caption
        inlines = caption.inlines if caption and text_of(caption.inlines).strip() else (Words(self._plain_title()),)
        if self.follows and (around := self._around_last_year()):
            self._pieces.append((*around[0], Live("report.latest_year", str(max(self.years))), *around[1]))
            return f"\x00{len(self._pieces) - 1}\x00"
        return self._words((*inlines, *self._above_the_years()))

    def _above_the_years(self) -> Inlines:
        """A heading over all years has no place in the table."""
        inlines: list[Inline] = []
        if self._across:
            for row, column in self._grid.heading_cells(self._grid.figure_columns[0])[:-1]:
                inlines += [Words(", "), *self._grid.table.rows[row][column].inlines]
        return tuple(inlines)

    def _plain_title(self) -> str:
        quantities = {one.line.named.wanted.quantity for one in self._judged if one.line}
        titles = {
            Quantity.EMISSION: "Emissions",
            Quantity.ACTIVITY: "Activity data",
            Quantity.FACTOR: "Emission factors",
        }
        return ", ".join(title for quantity, title in titles.items() if quantity in quantities) or "Figures"

    def _heading(self, column: int) -> str:
        inlines: list[Inline] = []
        for row, first in self._grid.heading_cells(column):
            inlines += [Words(" "), *self._grid.table.rows[row][first].inlines]
        return self._words(tuple(inlines[1:]))

    def _note(self) -> str:
        """The marks of figures and years, which cannot stand in cells that come from the data."""
        grid = self._grid
        marked: list[tuple[str, Inlines]] = []
        for column in grid.figure_columns if self._across else []:
            marked += [
                (grid.texts[row][first].words, grid.texts[row][first].marks)
                for row, first in grid.heading_cells(column)[-1:]
            ]
        for row in self._rows if self._down else []:
            marked.append((grid.texts[row][0].words, grid.texts[row][0].marks))
        for one in self._judged:
            marks = one.slot.text.marks
            if marks and not (
                text_of(marks) in _OWN_SIGNS and one.line and one.line.value(one.slot.label.year).is_short
            ):
                marked.append((grid.name_of(one.slot.row, one.slot.column), marks))
        inlines: list[Inline] = []
        for name, marks in marked:
            if marks:
                inlines += [Words("; " if inlines else "Notes on "), Words(name), *marks]
        return self._words((*inlines, Words("."))) if inlines else ""

    def _note_on_the_year(self) -> str:
        """A constant needs no year. Once it changes, the table must say which year's figure it prints."""
        constants = dict.fromkeys(one.line.expression for one in self._judged if one.line and not one.slot.label.year)
        if not constants:
            return ""
        series = ",\n    ".join(constants)
        return f'({_LATEST_ONLY}\n    if [{series}] | rejectattr("is_constant") | list else "")'

    # Rows

    def _series(self, one: Judged) -> str:
        assert one.line
        if one.line not in self._expressions:
            self._expressions[one.line] = with_typed_digits(one.line, self._judged)
        return self._expressions[one.line]

    def _figure(self, one: Judged, year: int | str | None) -> str:
        expression = f"{self._series(one)}[{year}]" if year else f"{self._series(one)}.latest"
        if _has_own_unit(one):
            return f"{expression}.with_unit"
        return expression

    def _row(self, row: int) -> str:
        grid = self._grid
        if grid.is_group(row):
            return f"{{{{ t.group({self._words(grid.table.rows[row][0].inlines)}) }}}}"
        if grid.is_blank(row):
            return ""
        cells = []
        for column in range(grid.figure_columns[0] + 1 if self._across else grid.width):
            one = self._cells.get((row, column))
            if one is None or one.line is None:
                cells.append(self._label(row, column))
            else:
                cells.append(self._series(one) if self._across else self._figure(one, one.slot.label.year))
        inlines = [inline for cell in grid.table.rows[row] for inline in cell.inlines if isinstance(inline, Words)]
        if all(inline.look.bold or not inline.text.strip() for inline in inlines):
            cells.append("strong=true")
        return row_of(cells)

    def _label(self, row: int, column: int) -> str:
        first_row, first_column = self._grid.origin(row, column)
        if first_column != column and column not in self._grid.figure_columns:
            return quoted("")
        return self._words(self._grid.table.rows[first_row][first_column].inlines)

    def _loop(self) -> list[str]:
        units = [self._row(row) for row in self._grid.body if self._grid.is_units(row)]
        cells = [self._figure(self._cells[self._rows[0], column], "year") for column in self._grid.figure_columns]
        return [
            *units,
            f"{{% for year in {self._years_expression()} %}}",
            row_of(["year", *cells]),
            "{% endfor %}",
        ]


def _has_own_unit(one: Judged) -> bool:
    typed = one.slot.text.typed
    return bool(typed and typed.unit) and one.slot.label.aspect != Aspect.RELATIVE


def _unbolded(inline: Inline) -> Inline:
    if isinstance(inline, Words):
        return Words(inline.text, replace(inline.look, bold=False, underlined=False))
    return inline
