"""A formula bound to the series that it names, with its units checked and turned into plain ratios."""

from collections.abc import Mapping
from copy import copy
from fractions import Fraction
from functools import cached_property
from itertools import product

from generator.calc.evaluation import Derivation, series_in
from generator.calc.expressions import Call, Chain, Expression, Function, Name, leaves_of, parts_of
from generator.calc.formula import parse_formula
from generator.calc.formula_masses import ratio_to_row, unit_of_row
from generator.calc.named_ratios import unit_of_parameter
from generator.calc.scopes import KINDS, Scopes
from generator.calc.summands import SummandFinder, Summands
from generator.calc.term_builder import TermBuilder, bounded
from generator.model.categories import Nomenclature
from generator.model.errors import ReportError, did_you_mean, refusal
from generator.model.notes import Notes
from generator.model.series import Kind, Panel, Series, SeriesId
from generator.model.total_names import may_be_a_total
from generator.model.units import Unit, parse_unit, unit_ratio


def find_parameter(panel: Panel, wanted: SeriesId) -> SeriesId | None:
    """The parameter with the narrowest scope that holds for a category, source and pollutant."""
    # Plain tuples are equal to ids, and are made much faster.
    candidates = product(
        (Kind.PARAMETER,), (wanted.category, ""), (wanted.source, ""), (wanted.pollutant, ""), (wanted.name,)
    )
    found = [SeriesId(*candidate) for candidate in panel.position.keys() & candidates]
    if len(found) <= 1:
        return found[0] if found else None
    for candidate in found:
        if all(is_within(candidate, other) for other in found):
            return candidate
    places = sorted(str(panel[candidate].place) for candidate in found)
    raise refusal(
        f"several rows of the parameter '{wanted.name}' apply: {' and '.join(places)}",
        "Add a row that names category, source and pollutant, to say which value holds here.",
    )


def is_within(narrow: SeriesId, wide: SeriesId) -> bool:
    return (
        wide.category in ("", narrow.category)
        and wide.source in ("", narrow.source)
        and wide.pollutant in ("", narrow.pollutant)
    )


def formula_row(series: Series) -> Series:
    """The series with the text and the place of its formula, which may be a proxy or stand in a second row."""
    if series.fill and series.fill.proxy and not series.formula:
        return series._replace(formula=series.fill.proxy)
    if series.formula_place:
        return series._replace(place=series.formula_place)
    return series


def in_unit_of_formula(series: Series) -> Series:
    """A formula in a second row is written for the unit of that row."""
    return series._replace(unit=series.formula_unit) if series.formula_unit else series


class Binder:
    """Resolves the names in formulas against one submission's inputs."""

    def __init__(self, inputs: Panel, nomenclature: Nomenclature, notes: Notes | None = None) -> None:
        self._inputs = inputs
        self._nomenclature = nomenclature
        self._scopes = Scopes(inputs, nomenclature)
        self._parameters = frozenset(series.id.name for series in inputs.of_kind(Kind.PARAMETER)) - {""}
        self._finder = SummandFinder(inputs, nomenclature, notes, self._added_by)
        self.emitters = self._finder.emitters
        self._summands: dict[tuple[SeriesId, SeriesId], Summands] = {}
        self.parameter_units: dict[SeriesId, Unit] = {}

    def bind(self, series: Series) -> Derivation:
        return self.bind_as(self.parse(series), series)

    def parse(self, series: Series) -> Expression:
        return parse_formula(formula_row(series).formula, self._parameters)

    def bind_as(self, expression: Expression, series: Series) -> Derivation:
        """As if this were the row's formula."""
        term, unit = TermBuilder(formula_row(series), self).build(expression)
        inputs = tuple(series_in(term))
        if series.fill and series.fill.proxy:
            # Only its course counts, so any unit will do.
            proxy = series.fill.proxy
            return Derivation(
                row=series.id, expression=expression, term=term, ratio=Fraction(1), inputs=inputs, proxy=proxy
            )
        typed = in_unit_of_formula(series)
        ratio, to_series = ratio_to_row(unit, typed), unit_ratio(typed.unit, series.unit)
        if ratio is None or to_series is None:
            raise refusal(
                f"the unit '{typed.unit}' does not fit: the formula '{series.formula}' gives {unit.measures}",
                "Correct the formula or the units. A number takes its unit in square brackets: 42.7 [GJ/t].",
            )
        ratio = bounded(ratio * to_series)
        return Derivation(row=series.id, expression=expression, term=term, ratio=ratio, inputs=inputs, unit=unit)

    def unit_of_row(self, row: Series) -> Unit:
        if row.id.kind != Kind.PARAMETER:
            return unit_of_row(row)
        if row.id not in self.parameter_units:
            self._find_units_from(row)
        return self.parameter_units[row.id]

    def _find_units_from(self, parameter: Series) -> None:
        """Those that it rests on come first. A chain of parameters may be too long for recursion."""
        waiting = [(parameter, False)]
        while waiting:
            row, is_ready = waiting.pop()
            if is_ready:
                self.parameter_units[row.id] = unit_of_parameter(row, self._inputs, self._unit_of_own_formula(row))
            elif row.id not in self.parameter_units:
                # This ends a circle of formulas, which is refused when they are put in order.
                self.parameter_units[row.id] = parse_unit(row.unit)
                waiting.append((row, True))
                waiting += [(other, False) for other in self._parameters_in(row)]

    def _parameters_in(self, row: Series) -> list[Series]:
        if not row.formula:
            return []
        try:
            names = [leaf for leaf in leaves_of(self.parse(row)) if isinstance(leaf, Name)]
            return [self.row_named(name, row) for name in names if name.name not in KINDS]
        except ReportError:
            return []

    def _unit_of_own_formula(self, row: Series) -> Unit | None:
        if not row.formula:
            return None
        try:
            return self.unit_of(self.parse(row), row)
        except ReportError:
            # Its faults are reported in its own turn.
            return Unit()

    def with_units(self, units: Mapping[SeriesId, Unit]) -> "Binder":
        """One that reads these parameters in another way."""
        other = copy(self)
        other.parameter_units = {**self.parameter_units, **units}
        return other

    def rows_named(self, name: Name, series: Series) -> list[Series]:
        """What a name in the formula of `series` stands for: one row, or the sources of a sum."""
        if summands := self.summands(name, series):
            return summands.rows
        wanted = self._scopes.wanted(name, series.id)
        if wanted.kind == Kind.PARAMETER:
            found = find_parameter(self._inputs, wanted)
            if found is None:
                raise self._no_such_parameter(name.name)
            return [self._inputs[found]]
        row = self._inputs.get(wanted)
        if row is None and wanted.kind == Kind.REPORTED:
            row = self.emitters.source(wanted)
        if row is None:
            raise self._no_such_row(name, wanted)
        return [row]

    def row_named(self, name: Name, series: Series) -> Series:
        """For a sum, its first row, which gives it its unit."""
        return self.rows_named(name, series)[0]

    def summands(self, name: Name, series: Series) -> Summands | None:
        """None if the name stands for a single row."""
        if name.is_summed:
            self._scopes.refuse_if_doubtful_in_a_sum(name)
            wanted = self._scopes.wanted(name, series.id._replace(source=""))
            is_one_row = wanted.source and wanted in self._inputs
            if is_one_row and may_be_a_total(wanted.source):
                return None
        elif KINDS.get(name.name) != Kind.REPORTED:
            return None
        else:
            wanted = self._scopes.wanted(name, series.id)
            if not self._is_a_category_of_sources(wanted):
                return None
        if (wanted, series.id) not in self._summands:
            self._summands[wanted, series.id] = self._finder.find(wanted, series.id, name.text)
        return self._summands[wanted, series.id]

    def _is_a_category_of_sources(self, wanted: SeriesId) -> bool:
        """Without a source, and without a whole figure to take, `emission` is the sum of the category's sources."""
        if wanted.kind != Kind.REPORTED or wanted.source or wanted in self._inputs:
            return False
        sources = self.emitters.under(wanted.category, wanted.pollutant)
        return {source.id.category for source in sources} == {wanted.category}

    def refuse_if_own_source_may_be_meant(self, name: Name, series: Series) -> None:
        """Among several arguments of `sum`, emission[PM10] may be the category's or that of the row's source."""
        named = self._scopes.wanted(name, SeriesId(Kind.PARAMETER))
        if named.category or named.source or not series.id.source:
            return
        if any(row.id.source != series.id.source for row in self.rows_named(name, series)):
            category = self._nomenclature[series.id.category].label
            scope = ": ".join(filter(None, (category, name.scope)))
            raise refusal(
                f"in the formula '{series.formula}', {name.text} has two readings: "
                f"that of '{series.label}', or that of all sources of {category}",
                f"Write + in place of sum for this source alone, or {name.name}[{scope}] for all of them.",
            )

    def _added_by(self, series: Series) -> list[SeriesId]:
        """The rows that its formula adds up, if it does nothing else. Its own faults are reported in its own turn."""
        if not series.formula:
            return []
        try:
            expression = self.parse(series)
        except ReportError:
            return []
        has_only_plus = isinstance(expression, Chain) and all(sign == "+" for sign, _ in expression.operands)
        is_a_sum = isinstance(expression, Call) and expression.function == Function.SUM
        if not has_only_plus and not is_a_sum:
            return []
        added = []
        for term in parts_of(expression):
            if not isinstance(term, Name) or KINDS.get(term.name) != series.id.kind:
                return []
            wanted = self._scopes.wanted(term, series.id._replace(source="") if term.is_summed else series.id)
            if wanted.pollutant != series.id.pollutant or wanted.category != series.id.category:
                return []
            if wanted.source:
                added.append(wanted)
            else:
                added += [other.id for other in self._own_rows_beside(series)]
        return added

    def _own_rows_beside(self, series: Series) -> list[Series]:
        if series.id.kind == Kind.ACTIVITY:
            rows = [row for row in self._inputs.of_category(series.id.category) if row.id.kind == Kind.ACTIVITY]
        else:
            rows = self.emitters.under(series.id.category, series.id.pollutant)
        return [row for row in rows if row.id.category == series.id.category and row.id.source != series.id.source]

    def plain_constant(self, name: Name, series: Series) -> float | None:
        """The value of a parameter that is one exact, pure number."""
        if name.name not in self._names_of_plain_constants:
            return None
        row = self.row_named(name, series)
        if not _is_a_plain_constant(row):
            return None
        return float(self._inputs.row(row.id).value[0])

    @cached_property
    def _names_of_plain_constants(self) -> set[str]:
        return {series.id.name for series in self._inputs if _is_a_plain_constant(series)}

    def unit_of(self, expression: Expression, series: Series) -> Unit:
        """That in which a piece of its formula comes out."""
        _, unit = TermBuilder(series, self).build(expression)
        return unit

    def _no_such_parameter(self, name: str) -> ReportError:
        names = {series.id.name for series in self._inputs} - {""}
        remedy = "Add it to parameters.csv."
        if name in names:
            cause = f"the parameter '{name}' in the formula has no row for this category, source and pollutant"
            return refusal(cause, remedy)
        return refusal(f"the parameter '{name}' in the formula is unknown", did_you_mean(name, names) + remedy)

    def _no_such_row(self, name: Name, wanted: SeriesId) -> ReportError:
        known = [series.label for series in self._inputs.of_category(wanted.category)]
        described = ", ".join(filter(None, (wanted.category, wanted.source, wanted.pollutant)))
        remedy = f"{did_you_mean(wanted.source, known)}Name what differs from this row: [category: source: pollutant]."
        if wanted.kind != Kind.FACTOR and not self._scopes.wanted(name, SeriesId(Kind.PARAMETER)).source:
            remedy += f" For all sources there, write sum({name.text})."
        return refusal(f"the formula names {name.name}[{name.scope}], but there is no such row ({described})", remedy)


def _is_a_plain_constant(series: Series) -> bool:
    return series.id.kind == Kind.PARAMETER and series.unit == "1" and series.constant and not series.spread
