"""The parameters of a chapter's formulas, arranged for their tables."""

from dataclasses import dataclass, replace

from markupsafe import Markup

from generator.calc.figures import Figure
from generator.facts.method import Method
from generator.facts.notation import Quantity
from generator.facts.parameters import Entry, Grid, Line, Remark, quantity_of, remark_on, remarks_on, typed_decimals
from generator.model.keys import Mark
from generator.model.series import Series, Spread
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.unit_text import with_subscripts
from generator.render.views.citations import Citation
from generator.render.views.context import Context
from generator.render.views.values import Value


@for_templates()
class QuantityView:
    def __init__(self, context: Context, quantity: Quantity) -> None:
        self.kind = quantity.kind
        self.name = Text(quantity.name)
        self.source = Text(quantity.source)
        self.pollutant = quantity.pollutant
        self.substance = with_subscripts(quantity.substance)
        self.is_general = quantity.is_general
        self.is_of_all = quantity.is_of_all
        self.is_of_the_others = quantity.is_of_the_others
        self.category = Markup()
        if quantity.category:
            label = context.edition.nomenclature[quantity.category].label
            self.category = context.chapter_link(label, quantity.category)


@for_templates()
class RangeView:
    """Limits in the parameter's unit, or percent below and above it."""

    def __init__(self, context: Context, spread: Spread) -> None:
        self.is_limits = spread.is_limits
        self.is_even = spread.lower == spread.upper
        self.is_illustrative = bool(spread.marks & Mark.ILLUSTRATIVE)
        self.is_reconstructed = bool(spread.marks & Mark.RECONSTRUCTED)
        self.lower, self.upper = (
            Value(Figure(number=end), context.style, is_percent=not spread.is_limits).exact
            for end in (spread.lower, spread.upper)
        )


@for_templates()
class RemarkView:
    """`about` names the sources and pollutants, unless it is on all rows."""

    def __init__(self, remark: Remark, about: list[Series]) -> None:
        self.note = Text(remark.note)
        self.is_closed = remark.note.endswith((".", "!", "?"))
        self.references = [one for one in remark.references if isinstance(one, str)]
        self.citations = [Citation(one) for one in remark.references if not isinstance(one, str)]
        self.about = [(Text(row.label if row.id.source else ""), row.id.pollutant) for row in about]


def remark_views(method: Method, rows: list[Series]) -> list[RemarkView]:
    views = []
    for remark, its_rows in remarks_on(method, rows).items():
        views.append(RemarkView(remark, [] if len(its_rows) == len(rows) else its_rows))
    return views


@for_templates()
class ParameterView:
    """One row of the table of parameters."""

    def __init__(self, context: Context, method: Method, row: Series) -> None:
        self.quantity = QuantityView(context, quantity_of(method, row))
        self.series = context.series(row.id)
        decimals = typed_decimals(method, row)
        if decimals is not None:
            self.series = self.series.decimals(decimals)
        self.unit = self.series.unit
        self.range = RangeView(context, row.spread) if row.spread else None
        self.remark = RemarkView(remark_on(method, row), [])

    @property
    def value(self) -> Value:
        return self.series.latest


@for_templates()
@dataclass(frozen=True)
class Remarks:
    """For the note under a table. Parameters that have the same stand together."""

    quantities: list[QuantityView]
    remarks: list[RemarkView]


def remarks_under_a_table(context: Context, method: Method, rows: list[Series]) -> list[Remarks]:
    by_name: dict[Quantity, list[Series]] = {}
    for row in rows:
        name = replace(quantity_of(method, row), source="", pollutant="", is_general=False)
        by_name.setdefault(name, []).append(row)
    alike: dict[object, Remarks] = {}
    for name, its_rows in by_name.items():
        remarks = remarks_on(method, its_rows)
        if not remarks:
            continue
        is_on_all_rows = list(remarks.values()) == [its_rows]
        key = next(iter(remarks)) if is_on_all_rows else name
        alike.setdefault(key, Remarks([], remark_views(method, its_rows))).quantities.append(
            QuantityView(context, name)
        )
    return list(alike.values())


@for_templates()
class LineView:
    """One parameter, for each source or pollutant. It has an empty value where it has no constant row."""

    def __init__(self, context: Context, method: Method, line: Line, across: list[str]) -> None:
        self.quantity = QuantityView(context, line.quantity)
        self.unit = context.style.unit(line.unit)
        entries = [line.entries.get(key) for key in across]
        self.values = [_value_of(context, method, entry) if entry else "" for entry in entries]
        self.ranges = [RangeView(context, entry.spread) if entry and entry.spread else None for entry in entries]
        self.has_limits = any(one and one.is_limits for one in self.ranges)
        self.has_own_ranges = len({entry.spread for entry in line.entries.values()}) > 1
        self.common_range = None if self.has_own_ranges else next(filter(None, self.ranges), None)


def _value_of(context: Context, method: Method, entry: Entry) -> Value:
    if entry.number is None:
        return ParameterView(context, method, entry.row).value
    return Value(Figure(number=entry.number.value, marks=entry.row.marks), context.style, entry.unit).exact


@for_templates()
class GridView:
    def __init__(self, context: Context, method: Method, grid: Grid) -> None:
        # Sources or pollutants; an empty name stands for all others.
        self.across = [Text(name if key else "") for key, name in grid.across.items()]
        self.lines = [LineView(context, method, line, list(grid.across)) for line in grid.lines]
        self.has_parameters_in_columns = grid.has_parameters_in_columns
        rows = []
        for line in grid.lines:
            rows += [entry.row for entry in line.entries.values() if not entry.letter]
        self.remarks = remarks_under_a_table(context, method, rows)
