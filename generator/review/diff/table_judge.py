"""Gives each change in a table its kind."""

from generator.review.diff.document import Table, TableRow
from generator.review.diff.judge import Judge
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.readings import bare_year, is_a_figure, read
from generator.review.diff.subjects import pollutants_in

# A text on the old and on the new side.
Both = tuple[str, str]


class TableJudge:
    """Of one table. A side that lacks it has a table without rows."""

    def __init__(self, judge: Judge, old: Table, new: Table, pollutants: tuple[str, ...]) -> None:
        self._judge, self._step = judge, judge.step
        self._revisions = judge.knowledge.revisions
        self._pollutants = pollutants
        self._of_rows = pollutants_in(" ".join([*new.head, *(row.cells[0] for row in new.rows)]))
        old_dates, new_dates = _dates(old), _dates(new)
        self._has_moved_on = any(self._step.is_new(year) for year in new_dates - old_dates)
        self._first_year = min(old_dates, default=0)

    def chooses_the_units_of(self, pollutants: tuple[str, ...]) -> bool:
        """Whether another unit is only the page's way to show the figures, and not one that the team has typed."""
        return self.may_show_a_revision(pollutants) and not self._revisions.convert(self._judge.about(pollutants))

    def may_show_a_revision(self, pollutants: tuple[str, ...]) -> bool:
        return not (self._judge.has_other_recalculations or self._judge.is_only_converted(pollutants))

    @property
    def chooses_its_units(self) -> bool:
        return self.chooses_the_units_of(self._pollutants) and self.chooses_the_units_of(self._of_rows)

    def caption(self, old: str, new: str) -> ChangeKind:
        """Also that of a whole table that is new or gone."""
        if not self._judge.has_other_recalculations:
            return self._judge.sentence(old, new, self._pollutants)
        if self._judge.knowledge.edits and self._judge.is_edited(old, new):
            return ChangeKind.PROSE
        return self._on_recalculations(new, self._pollutants)

    def column(self, old: str, new: str) -> ChangeKind:
        if self._step.rolls(old, new):
            return ChangeKind.ROLL_FORWARD
        if self._judge.knowledge.edits and not bare_year(new or old) and self._judge.is_edited(old, new):
            return ChangeKind.PROSE
        if self._judge.has_other_recalculations:
            return self._on_recalculations(new, self._pollutants)
        if not (old and new) and (year := bare_year(new or old)):
            return self._year(year, is_added=bool(new))
        return ChangeKind.STATEMENTS

    def row(self, row: TableRow, pollutants: tuple[str, ...], *, is_added: bool) -> ChangeKind:
        """One that only one side has."""
        label = row.cells[0]
        old, new = ("", label) if is_added else (label, "")
        if self._judge.has_other_recalculations:
            return self._on_recalculations(new, pollutants)
        if (year := bare_year(label)) and not row.is_group:
            return self._year(year, is_added=is_added)
        if self._judge.knowledge.edits and self._judge.is_edited(old, new):
            return ChangeKind.PROSE
        return ChangeKind.STATEMENTS

    def _year(self, year: int, *, is_added: bool) -> ChangeKind:
        """A row or column for a year, which only one side shows."""
        step = self._step
        if self._judge.is_on_projections:
            return ChangeKind.FIGURES
        if is_added and step.is_new(year):
            return ChangeKind.ROLL_FORWARD
        if step.new.years and year not in step.new.years:
            return ChangeKind.FIGURES
        if not is_added and self._has_moved_on and year != self._first_year:
            return ChangeKind.ROLL_FORWARD
        is_revised = self._revisions.touch(self._judge.about(self._pollutants), [year])
        if year in step.old.years and year in step.new.years and not is_revised:
            return ChangeKind.ROLL_FORWARD
        return ChangeKind.FIGURES

    def _on_recalculations(self, new: str, pollutants: tuple[str, ...]) -> ChangeKind:
        if new and self._judge.is_recalculated(pollutants):
            return ChangeKind.FIGURES
        return ChangeKind.ROLL_FORWARD

    def cell_of_a_new_year(self, cell: str, year_before: str) -> ChangeKind:
        """A key that takes the place of a figure or of another key is news, and so is a figure after a key."""
        if self._judge.has_other_recalculations or cell == year_before:
            return ChangeKind.ROLL_FORWARD
        if is_a_figure(cell) and is_a_figure(year_before):
            return ChangeKind.ROLL_FORWARD
        return ChangeKind.STATEMENTS

    def cell(self, texts: Both, headings: Both, groups: Both, pollutants: tuple[str, ...]) -> ChangeKind:
        """One whose row and column both sides have."""
        old, new = texts
        is_of_a_year = bare_year(headings[1]) is not None
        if not is_of_a_year and self._judge.knowledge.edits and self._judge.is_edited(old, new):
            return ChangeKind.PROSE
        if self._judge.has_other_recalculations:
            return self._on_recalculations(new or old, pollutants)
        if is_of_a_year and not (is_a_figure(old) and is_a_figure(new)):
            return ChangeKind.STATEMENTS
        if is_of_a_year and self._judge.is_only_converted(pollutants, int(headings[1])):
            return ChangeKind.STATEMENTS
        if is_of_a_year:
            is_rounding = self._has_only_other_digits(old, new, int(headings[1]), pollutants)
            return ChangeKind.ROLL_FORWARD if is_rounding else ChangeKind.FIGURES
        if self._step.rolls(old, new):
            return self._judge.sentence(old, new, pollutants)
        before, after = read(old), read(new)
        if before.words != after.words or before.years != after.years:
            return ChangeKind.STATEMENTS
        if self._judge.follows_from_the_series and self._is_of_the_new_year(old, headings, groups, pollutants):
            return ChangeKind.ROLL_FORWARD
        return ChangeKind.FIGURES

    def _has_only_other_digits(self, old: str, new: str, year: int, pollutants: tuple[str, ...]) -> bool:
        """A new year can bring a row more decimals, or fewer. Only the data can tell that from a revision."""
        judge = self._judge
        if not (judge.knowledge.edits and judge.follows_from_the_series and self._has_moved_on):
            return False
        if read(old).words != read(new).words or judge.is_edited(old, new):
            return False
        return year in self._step.old.years and not self._revisions.touch(judge.about(pollutants), [year])

    def _is_of_the_new_year(self, old: str, headings: Both, groups: Both, pollutants: tuple[str, ...]) -> bool:
        subject = self._judge.about(pollutants)
        years = read(f"{headings[1]}; {groups[1]}").years
        if self._step.adds_years and (self._step.rolls(*headings) or self._step.rolls(*groups)):
            earlier_years = [year for year in years if not self._step.is_new(year)]
            return not self._revisions.touch(subject, earlier_years)
        if not self._has_moved_on or any(year > self._step.new.last_year for year in years):
            return False
        # A share or a change may rest on the last year without naming it. Of other figures, only the data can tell.
        if not self._judge.knowledge.edits and not old.endswith("%"):
            return False
        return not self._revisions.touch(subject, years or None)


def _dates(table: Table) -> set[int]:
    """The years that its caption, its headings and its labels name."""
    years: set[int] = set()
    for text in (table.caption, *table.head, *(row.cells[0] for row in table.rows)):
        years.update(read(text).years)
    return years
