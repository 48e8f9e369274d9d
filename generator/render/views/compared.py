"""One series in two submissions."""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

from generator.calc.timeline import Timeline
from generator.facts.compared import Compared
from generator.facts.handy_units import handy_unit, unit_for_tiny
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value

# Of two figures, the smaller as a share of the larger.
_OUT_OF_SCALE = 1e-4


@for_templates()
@dataclass(frozen=True)
class ComparedFigure:
    """The four figures of one year, with as many decimals as it takes to see the change."""

    year: int
    previous: Value
    current: Value
    absolute: Value
    relative: Value
    is_changed: bool
    # Of the recalculation, such as 'revised' or 'first-estimated'; empty if there is none.
    kind: str

    @property
    def in_brief(self) -> "ComparedFigure":
        """In the usual number style, for a sentence."""
        return replace(self, absolute=replace(self.absolute, places=None))

    @property
    def readable(self) -> "ComparedFigure":
        """For a table with a unit in each row: without rows of zeros, and with a bound for an absurd percentage."""
        written = self.current.written_unit
        before, after = abs(self.previous.number or 0.0), abs(self.current.number or 0.0)
        unit = unit_for_tiny(written, [max(before, after), self.absolute.number])
        values = [self.previous, self.current, self.absolute]
        is_out_of_scale = 0 < min(before, after) < max(before, after) * _OUT_OF_SCALE
        if unit != written or is_out_of_scale:
            values = _with_decimals([value.to(unit) for value in values], is_out_of_scale=is_out_of_scale)
        previous, current, absolute = values
        relative = replace(self.relative, bounds="change")
        return replace(self, previous=previous, current=current, absolute=absolute, relative=relative)


def _with_decimals(values: list[Value], *, is_out_of_scale: bool) -> list[Value]:
    """The previous figure, the current one and their difference. A side that is next to nothing sets no decimals."""
    previous, current, absolute = values
    before, change = previous.number or 0.0, absolute.number or 0.0
    sides = (0.0, change) if is_out_of_scale else (before, before + change)
    decimals = current.style.numbers.decimals_to_show(*sides, current.carried)
    return [value.decimals(decimals) for value in values]


@for_templates(python_only=("compared", "shown_in", "whole_series"))
class ComparedSeries:
    def __init__(self, context: Context, compared: Compared, name: str, places: int | None = None) -> None:
        results, style = context.edition.results, context.style
        self.compared = compared
        self._numbers = style.numbers
        self.name = Text(name)
        self.unit = style.unit(compared.unit)
        self.previous = TimeSeries(compared.previous, name, results, style, places=places, compared=compared)
        self.current = TimeSeries(compared.current, name, results, style, places=places, compared=compared)
        self.absolute = TimeSeries(compared.absolute, name, results, style, places=places, compared=compared)
        self.relative = TimeSeries(compared.relative, name, results, style, is_percent=True)
        self.years = compared.years
        self.changed_years = compared.changed_years
        self.revised_years = compared.revised_years

    @property
    def handy(self) -> "ComparedSeries":
        return self.shown_in(handy_unit([self.whole_series]))

    @property
    def whole_series(self) -> Timeline:
        """With all its years, as its own table has it; the previous one if only that has figures."""
        series = self.compared.comparison.current.timeline(self.compared.id)
        if series.has_amounts:
            return series
        return self.compared.previous

    def shown_in(self, unit: str) -> "ComparedSeries":
        if unit == self.unit:
            return self
        converted = copy(self)
        vars(converted).pop("largest", None)
        converted.previous = self.previous.shown_in(unit)
        converted.current = self.current.shown_in(unit)
        converted.absolute = self.absolute.shown_in(unit)
        converted.unit = converted.current.unit
        return converted

    def at(self, year: int) -> ComparedFigure:
        before, change = self.previous[year].number or 0.0, self.absolute[year].number or 0.0
        decimals = self._numbers.decimals_to_show(before, before + change, self.current.carried)
        kind = self.compared.kind(year)
        return ComparedFigure(
            year=year,
            previous=self.previous[year].decimals(decimals),
            current=self.current[year].decimals(decimals),
            absolute=self.absolute[year].decimals(decimals),
            relative=self.relative[year],
            is_changed=year in self.changed_years,
            kind=kind.label if kind else "",
        )

    @property
    def has_equal_changes(self) -> bool:
        return self.compared.has_equal_changes

    @cached_property
    def largest(self) -> list[ComparedFigure]:
        return [self.at(year) for year in self.compared.largest_years]
