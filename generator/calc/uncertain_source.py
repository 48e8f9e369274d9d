"""One source's emission in two years, as a function of its uncertain inputs."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from generator.calc.emissions import product_ratio
from generator.calc.evaluation import evaluate
from generator.calc.expressions import Function
from generator.calc.results import Results
from generator.calc.stepped import stepped_extreme, stepped_power
from generator.calc.uncertain_inputs import Pair, TwoYears, UncertainInput, Years, as_column
from generator.model.series import Kind, SeriesId

# The step of a complex-step derivative, which is exact to the last digit however small it is.
_STEP = 1e-30

_EMISSIONS = (Kind.SOURCE, Kind.CATEGORY)

Inputs = dict[SeriesId, UncertainInput]


class UncertainSources(TwoYears):
    """Each source is modelled once until `forget`, however many sums and formulas hold it."""

    def __init__(self, results: Results, years: Years) -> None:
        super().__init__(results, years)
        self._models: dict[SeriesId, UncertainSource] = {}
        self._behind: dict[SeriesId, Inputs] = {}

    def of(self, series_id: SeriesId) -> "list[UncertainSource]":
        """The sources of a sum, or the one that is named."""
        sources = self.results.sources_in(series_id)
        for source in sources:
            if source not in self._models:
                self._models[source] = UncertainSource(self, source)
        return [self._models[source] for source in sources]

    def forget(self) -> None:
        """Frees the models, which take more memory than all the estimates that were made from them."""
        self._models.clear()
        self._behind.clear()
        self._inputs.clear()

    def inputs_behind(self, series_id: SeriesId) -> Inputs:
        if series_id.kind not in _EMISSIONS and (typed := self.typed_input(series_id)):
            return {series_id: typed}
        if series_id not in self._behind:
            inputs: Inputs = {}
            if series_id.kind in _EMISSIONS:
                for model in self.of(series_id):
                    inputs |= model.inputs
            elif derivation := self.formula(series_id):
                for used in derivation.inputs:
                    inputs |= self.inputs_behind(used)
            self._behind[series_id] = inputs
        return self._behind[series_id]


class UncertainSource:
    def __init__(self, sources: UncertainSources, source: SeriesId) -> None:
        self.id = source
        self.value = sources.value(source)
        self.is_one_sided = sources.is_one_sided(source)
        self._sources = sources
        self._from_table = False
        panel = sources.results.panel
        self._factor = panel.get(source.as_kind(Kind.FACTOR))
        if self._factor:
            self._activity = panel[source.activity]
            self._ratio = product_ratio(self._activity.unit, self._factor.unit, source.pollutant) or Fraction(1)
            of_activity, of_factor = sources.inputs_behind(self._activity.id), sources.inputs_behind(self._factor.id)
            self.inputs = of_activity | of_factor
            self.is_fully_assessed = bool(of_activity and of_factor)
            return
        self.inputs = sources.inputs_behind(source.as_kind(Kind.REPORTED))
        # Its own row of the table comes before the rows of the emissions that it is calculated from.
        if not self._has_typed_range() and (from_table := sources.inputs_from_table(source)):
            self.inputs = {uncertain.id: uncertain for uncertain in from_table}
            self._from_table = True
        self.is_fully_assessed = bool(self.inputs)

    def _has_typed_range(self) -> bool:
        rows = (self._sources.results.panel.get(input_id) for input_id in self.inputs)
        return any(row and row.spread for row in rows)

    def evaluate(self, vary: Callable[[UncertainInput], Any]) -> Any:
        """The emission, with each uncertain input replaced by what `vary` gives for it."""
        varied = {input_id: vary(uncertain) for input_id, uncertain in self.inputs.items()}
        return self.calculated_with(_ArrayOperations(self._sources, varied))

    def calculated_with(self, operations: "_ArrayOperations") -> Any:
        if self._factor:
            product = operations.series(self._activity.id) * operations.series(self._factor.id)
            return operations.scale(product, self._ratio)
        value = as_column(self.value)
        if self._from_table:
            of_activity, of_factor = (operations.series(input_id) for input_id in self.inputs)
            return value * of_activity * of_factor
        reported = self.id.as_kind(Kind.REPORTED)
        given = as_column(self._sources.value(reported))
        # The ratio also holds where only a remainder of the reported figure counts.
        return operations.series(reported) * np.divide(value, given, out=np.zeros((2, 1)), where=given != 0)

    @cached_property
    def slopes(self) -> list[Pair]:
        """The emission's derivative with respect to each input, in their order."""
        count = len(self.inputs)
        # For each input, both years and a column for each input. It is nudged in its own column.
        nudged = np.empty((count, 2, count), complex)
        nudged.real = np.array([uncertain.value for uncertain in self.inputs.values()])[:, :, None]
        nudged.imag = 0.0
        for position in range(count):
            nudged.imag[position, :, position] = _STEP
        varied = dict(zip(self.inputs, nudged, strict=True))
        in_base, in_latest = (self.calculated_with(_ArrayOperations(self._sources, varied)).imag / _STEP).tolist()
        return list(zip(in_base, in_latest, strict=True))


class _ArrayOperations:
    """Formulas over arrays of draws or nudged values, in which a key is zero. None changes its operands."""

    def __init__(self, sources: UncertainSources, varied: dict[SeriesId, Any]) -> None:
        self._sources = sources
        self._known = varied

    def constant(self, number: float) -> Any:
        return number

    def series(self, series_id: SeriesId) -> Any:
        if series_id not in self._known:
            self._known[series_id] = self._calculated(series_id)
        return self._known[series_id]

    def _calculated(self, series_id: SeriesId) -> Any:
        if series_id.kind in _EMISSIONS:
            return sum(model.calculated_with(self) for model in self._sources.of(series_id))
        derivation = self._sources.formula(series_id)
        if derivation is None or not self._sources.inputs_behind(series_id):
            return as_column(self._sources.value(series_id))
        with np.errstate(all="ignore"):
            calculated = evaluate(derivation, self)
        is_calculated = self._sources.calculated_years(derivation)
        if all(is_calculated):
            return calculated
        return np.where(np.array(is_calculated)[:, None], calculated, as_column(self._sources.value(series_id)))

    def scale(self, operand: Any, ratio: Fraction) -> Any:
        """As in the cells' own `scale`, without the passes over all draws that change nothing."""
        if ratio.numerator != 1:
            operand = operand * float(ratio.numerator)
        if ratio.denominator != 1:
            operand = operand / float(ratio.denominator)
        return operand

    def add(self, first: Any, second: Any) -> Any:
        return first + second

    def multiply(self, first: Any, second: Any) -> Any:
        return first * second

    def divide(self, first: Any, second: Any) -> Any:
        # A key in place of the divisor leaves no number.
        return np.where(second == 0, 0.0, first / np.where(second == 0, 1.0, second))

    def power(self, base: Any, exponent: Any) -> Any:
        return stepped_power(base, exponent)

    def extreme(self, function: Function, first: Any, second: Any) -> Any:
        return stepped_extreme(function, first, second)
