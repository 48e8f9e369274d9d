"""A row of fuel used beside its category's figures by fuel sold, as the section on it sees them."""

from dataclasses import replace

from generator.calc.figures import Change, Figure
from generator.facts.fuel_used import Pair, Widest, bases_of
from generator.facts.handy_units import handy_unit
from generator.facts.subject import Subject
from generator.model.keys import Mark
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.activity import total_name
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import ChangeView, Value

_MARKS_OF_A_DIFFERENCE = Mark.ILLUSTRATIVE | Mark.RECONSTRUCTED


def _percent(context: Context, difference: Change) -> Value:
    sold, used = difference.start, difference.end
    if difference.percent is None:
        return Value(Figure(used.year, None, "C" if "C" in (sold.key, used.key) else ""), context.style)
    percent = ChangeView(difference, lambda figure: Value(figure, context.style)).percent
    marks = (sold.marks | used.marks) & _MARKS_OF_A_DIFFERENCE
    return replace(percent, figure=replace(percent.figure, marks=marks)).signed


@for_templates()
class BasesRow:
    """`pollutants` is empty for an activity, which has a `name`."""

    def __init__(self, context: Context, pair: Pair, years: list[int]) -> None:
        unit = handy_unit([pair.used, pair.sold])
        sold, used = (
            TimeSeries(series, "", context.edition.results, context.style).shown_in(unit)
            for series in (pair.sold, pair.used)
        )
        self.pollutants = list(pair.pollutants)
        self.name = Text(total_name(context, pair.activity) if pair.activity else "")
        self.is_fuel = pair.activity is not None and pair.activity.is_energy
        self.unit = used.unit
        self.references = used.references
        self.cells: list[Value] = []
        for year in years:
            self.cells += [sold[year], used[year], _percent(context, pair.difference(year))]


@for_templates()
class WidestView:
    def __init__(self, context: Context, widest: Widest) -> None:
        self.pollutant = widest.pollutant
        self.year = widest.difference.end.year
        self.percent = _percent(context, widest.difference)
        self.years = widest.years
        self.is_among_told = widest.is_among_told


@for_templates()
class BasesView:
    def __init__(self, context: Context, sold: Subject, used: Subject) -> None:
        bases = bases_of(sold, used)
        self.years = bases.years
        self.are_the_same = bases.are_the_same
        self.is_confidential = bases.is_confidential
        self.widest = WidestView(context, bases.widest) if bases.widest else None
        self.rows = [BasesRow(context, pair, bases.years) for pair in bases.pairs if bases.years]
        self.references = list(dict.fromkeys(reference for row in self.rows for reference in row.references))
        # By direction, the pollutants that a sentence names, each with its difference in the last of the years.
        self.differences: dict[str, list[tuple[str, Value]]] = {}
        for code, difference in bases.told:
            self.differences.setdefault(difference.direction.value, []).append((code, _percent(context, difference)))
