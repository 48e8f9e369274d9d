"""The shape of a typed table: its headings, its columns of labels and of figures, and what is damaged."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

from generator.edit.adopt.document import Cell, Inlines, Table, Words
from generator.edit.adopt.series.numbers import Style, Typed, read_cell, readable
from generator.edit.adopt.series.units import unit_of
from generator.edit.adopt.tables.marks import without_marks
from generator.model.keys import KEY_NAMES

_YEAR = re.compile(r"(?:19|20)\d\d")
# A year as a scan or a lost border leaves it: 5010, T332, 501 /, 20102011.
_GARBLED_YEAR = re.compile(r"(?!PM)[A-Z]?\d[\d\s/|OIlS]{2,}")
_REMARKS = re.compile(
    r"(?i)(?:data )?(?:references?|sources?|notes?|remarks?|comments?|reason(?:s|ing)?|explanations?|methods?|tier)"
)
# Greek and Cyrillic capitals, which text from a PDF may have for Latin ones.
_LOOK_ALIKES = str.maketrans("\u039d\u0391\u039f\u0395\u0399\u0410\u041e\u0415\u0421", "NAOEIAOEC")
_NO_FIGURE = ("", "-", "–", "—")


class Column(Enum):
    LABEL = auto()
    FIGURES = auto()
    # It says nothing about which series a row is.
    REMARKS = auto()


@dataclass(frozen=True)
class Text:
    words: str
    marks: Inlines
    typed: Typed | None

    @property
    def is_blank(self) -> bool:
        return self.words in _NO_FIGURE


class Grid:
    """Rows are counted as in the table, headings included."""

    def __init__(self, table: Table, style: Style) -> None:
        self.table, self._style = table, style
        self.texts = [[_text_of(cell, style) for cell in row] for row in table.rows]
        self.width = len(table.rows[0]) if table.rows else 0
        self.head = max(table.head, 1)
        while self._continues_the_headings(self.head):
            self.head += 1
        self.body = range(self.head, len(table.rows))
        self.headings = [self._headings_of(column) for column in range(self.width)]
        self.columns = self._kinds()
        self.figure_columns = self._of_kind(Column.FIGURES)
        self.label_columns = self._of_kind(Column.LABEL)
        units = [one for one in self.label_columns if re.fullmatch("(?i)units?", " ".join(self.headings[one]))]
        self.unit_column = units[0] if units else None

    def _continues_the_headings(self, row: int) -> bool:
        """Markdown marks only one row as headings. A second has no label, and tells columns of one heading apart."""
        if row >= len(self.texts) - 1 or self.texts[row][0].words:
            return False
        above = [tuple(self._headings_of(column)) for column in range(1, self.width)]
        texts = [text for text in self.texts[row][1:] if text.words]
        are_headings = all(_YEAR.fullmatch(text.words) or not _looks_like_a_figure(text) for text in texts)
        return bool(texts) and are_headings and len(set(above)) < len(above)

    def _of_kind(self, wanted: Column) -> list[int]:
        return [column for column, kind in enumerate(self.columns) if kind == wanted]

    def origin(self, row: int, column: int) -> tuple[int, int]:
        """Where a merged cell begins."""
        rows = self.table.rows
        while row and rows[row][column].joins_above:
            row -= 1
        while column and rows[row][column].joins_left:
            column -= 1
        return row, column

    def at(self, row: int, column: int) -> Text:
        row, column = self.origin(row, column)
        return self.texts[row][column]

    def heading_cells(self, column: int) -> list[tuple[int, int]]:
        origins = dict.fromkeys(self.origin(row, column) for row in range(self.head))
        return [(row, first) for row, first in origins if self.texts[row][first].words]

    def _headings_of(self, column: int) -> list[str]:
        return [self.texts[row][first].words for row, first in self.heading_cells(column)]

    def year_above(self, column: int) -> int | None:
        years = [int(words) for words in self.headings[column] if _YEAR.fullmatch(words)]
        return years[0] if len(years) == 1 else None

    def _kinds(self) -> list[Column]:
        kinds: list[Column] = []
        for column in range(self.width):
            texts = [self.texts[row][column] for row in self.body if not self.texts[row][column].is_blank]
            are_years = bool(texts) and _YEAR.fullmatch(texts[0].words) and Column.FIGURES not in kinds
            heading = " ".join(self.headings[column])
            if self.year_above(column):
                kinds.append(Column.FIGURES)
            elif (are_years and not column) or re.fullmatch(r"(?i)years?|units?|nfr(?: code)?|code", heading):
                kinds.append(Column.LABEL)
            elif not texts or (_REMARKS.fullmatch(heading) and (Column.FIGURES in kinds or _is_a_note(heading))):
                kinds.append(Column.FIGURES if heading and not texts and Column.FIGURES in kinds else Column.REMARKS)
            elif 2 * sum(_looks_like_a_figure(text) for text in texts) >= len(texts):
                kinds.append(Column.FIGURES)
            else:
                kinds.append(Column.LABEL)
        return kinds

    def name_of(self, row: int, column: int) -> str:
        """A cell, for a reader."""
        labels = [self.at(row, label).words for label in self.label_columns[:1]]
        return ", ".join(filter(None, [*labels, " ".join(self.headings[column])]))

    def is_blank(self, row: int) -> bool:
        return all(text.is_blank for text in self.texts[row])

    def is_group(self, row: int) -> bool:
        """A heading for the rows below it."""
        first, *others = self.texts[row]
        is_a_heading = first.typed is None or (first.typed.year is not None and 0 in self.label_columns)
        return bool(first.words) and is_a_heading and not any(text.words for text in others)

    def is_units(self, row: int) -> bool:
        words = [self.at(row, column).words for column in self.figure_columns if not self.at(row, column).typed]
        return len(words) == len(self.figure_columns) and any(words) and all(unit_of(one) for one in words if one)

    def is_parted_heading(self, row: int) -> bool:
        texts = [self.figure_at(row, column) for column in self.figure_columns]
        has_words = any(re.search(r"[a-z]{3}", text.words) for text in texts)
        return has_words and not any(text.typed for text in texts) and not texts[-1].words

    def figure_at(self, row: int, column: int) -> Text:
        """A merged key holds for each of its cells, and a merged number only for the first."""
        if key := self.key_across(row):
            return Text(key, self.texts[row][column].marks, read_cell(key, self._style))
        merged = self.at(row, column)
        if merged.typed and merged.typed.key:
            return merged
        return self.texts[row][column]

    def key_across(self, row: int) -> str:
        """The notation key of a row that has nothing else, as a merged cell leaves it. Its letters may be parted."""
        return self._keys_across[row]

    @cached_property
    def _keys_across(self) -> list[str]:
        rows = ["".join(texts[column].words for column in self.figure_columns) for texts in self.texts]
        rows = [words.translate(_LOOK_ALIKES) for words in rows]
        return [words if len(self.figure_columns) > 2 and words in KEY_NAMES else "" for words in rows]

    @property
    def damage(self) -> str:
        """What shows that the headings may not stand above their figures."""
        years = [year for column in self.figure_columns if (year := self.year_above(column))]
        for column in self.figure_columns:
            headings = self.headings[column]
            if not headings and (years or len(self.figure_columns) > 1):
                return "some of its figures stand under no heading"
            if headings and _GARBLED_YEAR.fullmatch(headings[-1]) and not _YEAR.fullmatch(headings[-1]):
                return f"its heading '{headings[-1]}' is no year"
            if self.year_above(column) and self._has_labels(column):
                return f"the year {self.year_above(column)} stands above labels, so the headings may be shifted"
        named = [tuple(self.headings[column]) for column in self.figure_columns]
        if repeated := [headings for headings in named if named.count(headings) > 1]:
            return f"two columns are headed '{' '.join(repeated[0])}'"
        if all(len(headings) == 1 for headings in named) and not is_in_order(years):
            return "its years are out of order"
        return ""

    def _has_labels(self, column: int) -> bool:
        texts = [self.texts[row][column] for row in self.body if not self.is_units(row)]
        return not column and any(text.typed is None and re.search(r"[^\W\d]{2}", text.words) for text in texts)


def is_in_order(years: list[int]) -> bool:
    steps = [later - earlier for earlier, later in pairwise(years)]
    return all(step > 0 for step in steps) or all(step < 0 for step in steps)


def _is_a_note(heading: str) -> bool:
    """Before the figures, a source is what emits and a method may be a technique."""
    return not re.search(r"(?i)^source|method|tier", heading)


def _looks_like_a_figure(text: Text) -> bool:
    return text.typed is not None or bool(re.fullmatch(r"[^A-Za-z]*\d[^A-Za-z]*", text.words))


def _text_of(cell: Cell, style: Style) -> Text:
    if cell.joins_left or cell.joins_above or not cell.inlines:
        return Text("", (), None)
    inlines, marks = without_marks(cell.inlines)
    words = re.sub(r"[ \t\n]+", " ", readable(inlines)).strip()
    is_struck = any(isinstance(inline, Words) and inline.look.struck for inline in inlines)
    typed = read_cell(words, style) if words and not is_struck else None
    return Text(words, marks, typed)
