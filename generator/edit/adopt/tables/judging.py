"""Each cell against the figure that its words name."""

from collections import defaultdict
from dataclasses import dataclass, replace

from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.series.agreement import Fit, fit_of
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.comparing import Verdict, compare_change, compare_value
from generator.edit.adopt.series.expressions import in_unit, quoted
from generator.edit.adopt.series.named import Named, Unnamed
from generator.edit.adopt.series.numbers import Reading, Typed
from generator.edit.adopt.series.wanted import Wanted
from generator.edit.adopt.tables.cells import Slot
from generator.edit.adopt.tables.extent import fits, rounding_of
from generator.edit.adopt.tables.finding import find_series
from generator.edit.adopt.tables.grid import Grid
from generator.edit.adopt.tables.labels import Aspect
from generator.model.errors import ReportError
from generator.model.submission import PrintedFigure
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value
from generator.review.rules.printed import disagreement

# In steps of the last digit.
_ROUNDED_TWICE = 0.55
_TOO_SHORT = "its row lacks cells, so its figures may stand under the wrong headings"


@dataclass(frozen=True, eq=False)
class Line:
    """A series in the unit of the table, or one side of its recalculation."""

    named: Named
    aspect: Aspect
    unit: str
    expression: str
    view: TimeSeries
    # The beginning of `expression` that the sides of a recalculation share.
    revised: str = ""

    @property
    def description(self) -> str:
        if self.aspect in (Aspect.ABSOLUTE, Aspect.RELATIVE):
            return f"{self.named.description}, {self.aspect} change"
        if self.aspect == Aspect.PREVIOUS:
            return f"{self.named.description}, previous submission"
        return self.named.description

    def value(self, year: int | None) -> Value:
        return self.view[year] if year else self.view.latest

    def expression_in(self, year: int | None) -> str:
        return f"{self.expression}[{year}]" if year else f"{self.expression}.latest"


@dataclass(frozen=True, eq=False)
class Judged:
    slot: Slot
    verdict: Verdict
    line: Line | None = None
    in_data: str = ""
    # What prints the figure as it was typed.
    expression: str = ""
    reason: str = ""
    # A typed zero, where the data says that there is nothing.
    is_zero_for_key: bool = False
    # It agrees only as far as rounded inputs or rounding twice allow.
    is_near: bool = False
    # It is open only because it has too few digits to show that the words mean this series.
    is_unproven: bool = False
    # The words may mean another series, but its cells together show that they do not.
    is_borne_out: bool = False


class Judge:
    def __init__(self, grid: Grid, passage: Passage, catalogue: Catalogue) -> None:
        self._grid, self._passage, self._catalogue = grid, passage, catalogue
        self._lines: dict[tuple[Wanted, Aspect], Line | str] = {}
        self._roundings: dict[tuple[Wanted, int | None], float] = defaultdict(float)

    def all(self, slots: list[Slot]) -> list[Judged]:
        ends = {year for slot in slots if slot.label.period for year in (slot.label.period.since, slot.label.year)}
        for slot in slots:
            is_an_end = slot.label.year in ends and not slot.label.period
            if is_an_end or slot.label.aspect in (Aspect.CURRENT, Aspect.PREVIOUS):
                line = self._line_of(slot)
                number = line.value(slot.label.year).number if isinstance(line, Line) else None
                self._roundings[_subject_of(slot)] += rounding_of(slot.text.typed, number)
        judged = [self._one(slot) for slot in slots]
        short = {one.slot.row for one in judged if self._shows_a_short_row(one)}
        return [left(one, _TOO_SHORT) if one.slot.row in short else one for one in judged]

    def _one(self, slot: Slot) -> Judged:
        line = self._line_of(slot)
        if isinstance(line, str):
            return Judged(slot, Verdict.OPEN, reason=line)
        if slot.label.period:
            return self._of_change(slot, line)
        typed, year = slot.text.typed, slot.label.year
        value = line.value(year)
        if year is None and not line.view.is_constant:
            return Judged(slot, Verdict.OPEN, reason="no year is named for it")
        if value.key == "C" and not slot.text.is_blank:
            return Judged(slot, Verdict.AGREES if typed and typed.key == "C" else Verdict.HIDDEN, line)
        if typed is None:
            if slot.text.is_blank and (value.is_missing or (slot.text.words and not value.number)):
                return Judged(slot, Verdict.AGREES, line)
            return Judged(slot, Verdict.OPEN, line, reason=f"'{slot.text.words}' is not one figure")
        if typed.key and typed.key == value.key:
            return Judged(slot, Verdict.AGREES, line, value.key, line.expression_in(year))
        if typed.key == "C":
            return Judged(slot, Verdict.OPEN, reason="it is typed as confidential, and the data does not hide it")
        if value.key in ("NA", "NO") and fits(typed, 0.0):
            return Judged(slot, Verdict.AGREES, line, value.key, line.expression_in(year), is_zero_for_key=True)
        if line.aspect in (Aspect.NONE, Aspect.CURRENT):
            return self._of_series(slot, typed, line, value)
        return self._of_recalculation(slot, line, value)

    def _of_series(self, slot: Slot, typed: Typed, line: Line, value: Value) -> Judged:
        """A sentence leaves a near miss open. A table has its other cells to show which series it is."""
        if value.number is not None and fits(typed, value.number):
            return Judged(slot, Verdict.AGREES, line)
        found = compare_value(line.named, slot.label.year, typed, unit=line.unit)
        judged = Judged(slot, found.verdict, line, found.in_data, found.expression, found.reason)
        if found.verdict == Verdict.AGREES or value.number is None or not typed.readings or typed.doubt:
            return judged
        fit, reading = fit_of(typed.readings, value.number)
        if fit == Fit.MISREAD or line.named.caveat or value.is_short or value.is_incomplete:
            return judged
        is_rounded = reading.zeros or abs(reading.value - value.number) <= _ROUNDED_TWICE * reading.step
        if (fit == Fit.NEAR and is_rounded) or self._passes_the_check(slot, line, reading):
            return replace(judged, verdict=Verdict.AGREES, is_near=True)
        return replace(judged, verdict=Verdict.CONTRADICTS)

    def _of_change(self, slot: Slot, line: Line) -> Judged:
        period, typed, until = slot.label.period, slot.text.typed, slot.label.year
        assert period
        if typed is None or typed.key or until is None or until <= period.since:
            return Judged(slot, Verdict.OPEN, reason=f"'{slot.text.words}' is not a change between two years")
        unit = typed.unit or period.unit
        if not unit:
            return Judged(slot, Verdict.OPEN, reason="it does not say whether the change is in percent")
        found = compare_change(line.named, period.since, until, typed, unit=unit)
        if found.verdict == Verdict.HIDDEN:
            return Judged(slot, found.verdict, line, expression=f"{line.expression}.change({period.since}, {until})")
        if found.verdict == Verdict.OPEN and line.named.caveat:
            if_meant = compare_change(replace(line.named, caveat=""), period.since, until, typed, unit=unit)
            if if_meant.verdict == Verdict.AGREES:
                reason = f"it agrees, but has too few digits to tell, and {line.named.caveat}"
                return Judged(slot, Verdict.OPEN, line, if_meant.in_data, if_meant.expression, reason, is_unproven=True)
        if found.verdict == Verdict.CONTRADICTS and self._is_from_rounded_cells(slot, line, unit):
            return Judged(slot, Verdict.OPEN, line, found.in_data, reason="it may be calculated from rounded cells")
        return Judged(slot, found.verdict, line, found.in_data, found.expression, found.reason)

    def _is_from_rounded_cells(self, slot: Slot, line: Line, unit: str) -> bool:
        assert slot.label.period
        subject, until = _subject_of(slot)
        since = slot.label.period.since
        start, end = line.value(since).number, line.value(until).number
        if not start or end is None:
            return False
        of_start, of_end = self._roundings[subject, since], self._roundings[subject, until]
        if unit != "%":
            return unit == line.unit and fits(slot.text.typed, end - start, of_start + of_end)
        slack = 100 * (of_end + abs(end / start) * of_start) / abs(start)
        return fits(slot.text.typed, 100 * (end / start - 1), slack)

    def _passes_the_check(self, slot: Slot, line: Line, reading: Reading) -> bool:
        """`iir check` allows for the rounding of the activity behind an emission."""
        if line.named.id is None:
            return False
        figure = PrintedFigure(
            series=line.named.id,
            year=slot.label.year or 0,
            unit=line.unit,
            text=slot.text.words,
            value=reading.value,
            key=0,
            rounding=reading.step / 2,
            place=self._grid.table.place,
        )
        return disagreement(self._catalogue.edition.results, figure) is None

    def _of_recalculation(self, slot: Slot, line: Line, value: Value) -> Judged:
        if value.number is None or slot.text.typed is None or slot.text.typed.key:
            return Judged(slot, Verdict.OPEN, line, reason="the two submissions have no such figure")
        # A team takes the change between unrounded figures, which the data may not have.
        slack = 0.0 if line.aspect == Aspect.PREVIOUS else self._roundings[_subject_of(slot)]
        if line.aspect == Aspect.RELATIVE:
            slack = self._in_percent(slack, slot)
        in_data, expression = f"{value.number:.6g} {line.unit}", line.expression_in(slot.label.year)
        if fits(slot.text.typed, value.number, slack):
            is_near = not fits(slot.text.typed, value.number)
            return Judged(slot, Verdict.AGREES, line, in_data, expression, is_near=is_near)
        if line.named.caveat:
            return Judged(slot, Verdict.OPEN, line, reason=line.named.caveat)
        return Judged(slot, Verdict.CONTRADICTS, line, in_data)

    def _in_percent(self, amount: float, slot: Slot) -> float:
        subject, year = _subject_of(slot)
        for (wanted, aspect), line in self._lines.items():
            is_its_past = aspect == Aspect.PREVIOUS and replace(wanted, unit="") == subject
            if is_its_past and isinstance(line, Line) and (before := line.value(year).number):
                return 100 * amount / abs(before)
        return 0.0

    def _line_of(self, slot: Slot) -> Line | str:
        """Or why there is none."""
        if slot.label.doubt:
            return slot.label.doubt
        wanted, typed = slot.label.wanted, slot.text.typed
        if slot.label.period:
            # The unit in its cell is that of the change, and not of the series.
            typed = None
        if typed and typed.multiple:
            return "its unit is not that of the table"
        if typed and typed.unit == "%" and slot.label.aspect == Aspect.ABSOLUTE:
            return "it may be the relative change"
        if typed and typed.unit and not wanted.unit:
            wanted = replace(wanted, unit=typed.unit)
        elif typed and typed.unit and typed.unit != wanted.unit:
            return "its unit is not that of the table"
        key = (wanted, slot.label.aspect)
        if key not in self._lines:
            self._lines[key] = self._new_line(*key)
        return self._lines[key]

    def _new_line(self, wanted: Wanted, aspect: Aspect) -> Line | str:
        is_relative = aspect == Aspect.RELATIVE
        named = self._find(wanted, is_relative)
        if isinstance(named, Unnamed):
            return named.reason
        if not wanted.unit:
            return "no unit is named for it"
        converted = (named.expression, named.view) if is_relative else in_unit(named, wanted.unit)
        if converted is None:
            return f"{named.description} is in {named.unit}, which does not fit {wanted.unit}"
        if not aspect:
            return Line(named, aspect, wanted.unit, *converted)
        return self._compared(named, aspect, wanted.unit)

    def _find(self, wanted: Wanted, is_relative: bool) -> Named | Unnamed:
        if not is_relative:
            return find_series(wanted, self._passage, self._catalogue)
        # Percent does not tell what kind of series has changed; the rows before it do.
        for (other, _), line in self._lines.items():
            if isinstance(line, Line) and replace(other, unit=wanted.unit) == wanted:
                return line.named
        return self._catalogue.find(replace(wanted, unit=""), self._passage)

    def _compared(self, named: Named, aspect: Aspect, unit: str) -> Line | str:
        destination = self._passage.destination
        if not self._passage.is_dated:
            return "it compares submissions outside a section on recalculations, and would be stale next year"
        if named.id is None or self._catalogue.edition.comparison is None:
            return "the folder has no previous submission of it"
        chapter = "chapter" if destination.home != Home.PAGE else f'report.category("{named.id.category}")'
        expression = f"{chapter}.recalculation.of({named.expression})"
        try:
            compared = self._catalogue.evaluate(expression, destination)
        except ReportError:
            compared = None
        if compared is None:
            return "the previous submission has no such series"
        view: TimeSeries = getattr(compared, aspect)
        if aspect == Aspect.RELATIVE:
            return Line(named, aspect, unit, f"{expression}.relative", view, expression)
        return Line(named, aspect, unit, f"{expression}.{aspect}.to({quoted(unit)})", view.to(unit), expression)

    def _shows_a_short_row(self, one: Judged) -> bool:
        slot = one.slot
        if self._grid.key_across(slot.row):
            return one.verdict != Verdict.AGREES and one.line is not None
        if slot.text.words or slot.label.period or one.verdict == Verdict.AGREES:
            return False
        return one.line is not None or slot.column == self._grid.figure_columns[-1]


def with_expression(one: Judged) -> Judged:
    """For a cell that agrees. Only few of them need one of their own."""
    line, typed = one.line, one.slot.text.typed
    if one.expression or line is None or typed is None:
        return one
    named = replace(line.named, caveat="") if one.is_borne_out else line.named
    found = compare_value(named, one.slot.label.year, typed, unit=line.unit)
    return replace(one, in_data=found.in_data, expression=found.expression)


def _subject_of(slot: Slot) -> tuple[Wanted, int | None]:
    return replace(slot.label.wanted, unit=""), slot.label.year


def left(one: Judged, reason: str) -> Judged:
    if one.verdict == Verdict.HIDDEN or one.line is None:
        return one
    return replace(one, verdict=Verdict.OPEN, reason=reason)
