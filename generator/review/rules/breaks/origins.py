"""The typed row from which a departure of a category comes."""

from math import inf, log
from typing import NamedTuple

import numpy as np

from generator.calc.results import Results
from generator.calc.usage import Usage
from generator.model.categories import TOTAL
from generator.model.cells import zero_for_nan
from generator.model.errors import Place
from generator.model.series import Kind, Series, SeriesId, emission_id, sum_id
from generator.review.rules.breaks.departures import Departure

# An input must move at least this much of the way that its result does, in logarithms.
_SHARE_OF_THE_MOVE = 0.5


class Origin(NamedTuple):
    series: Series
    # Whether it is something else than the category's one row of emissions.
    is_worth_naming: bool


class Origins:
    def __init__(self, results: Results) -> None:
        self._results = results
        self._usage = Usage(results)

    def of(self, departure: Departure) -> Origin:
        whole = emission_id(departure.category, departure.pollutant)
        if departure.category == TOTAL:
            whole = sum_id(TOTAL, departure.pollutant)
        sources = [departure.source.id] if departure.source else self._results.sources_in(whole)
        values = np.abs(zero_for_nan(self._results.panel.rows(sources).value))
        changes = (values[:, departure.column] - values[:, departure.before]) * np.sign(departure.excess)
        source = sources[int(np.argmax(changes))]
        series = self._results.panel[self._deepest(source, departure)]
        is_plain = series.id.kind in (Kind.REPORTED, Kind.SOURCE) and not series.id.source
        return Origin(series, is_worth_naming=not is_plain and departure.category != TOTAL)

    def _deepest(self, series_id: SeriesId, departure: Departure) -> SeriesId:
        """Follows the input that moves most, through products and formulas, to where the figure is typed."""
        seen = {series_id}
        while self._is_calculated(series_id, departure):
            used = [other for other in self._usage.used_by(series_id) if other in self._results.panel]
            moves = {other: self._move(other, departure) for other in used if other not in seen}
            if not moves:
                break
            largest = max(moves, key=moves.__getitem__)
            # In a formula that subtracts, small moves of the terms make a large one: then the formula is the origin.
            is_product = series_id.kind == Kind.SOURCE
            if not is_product and moves[largest] < _SHARE_OF_THE_MOVE * self._move(series_id, departure):
                break
            series_id = largest
            seen.add(largest)
        return series_id

    def _is_calculated(self, series_id: SeriesId, departure: Departure) -> bool:
        derivation = self._results.derivations.get(series_id)
        if derivation is None:
            return series_id.kind == Kind.SOURCE or series_id in self._results.members
        return derivation.fills is None or derivation.fills[departure.column]

    def _move(self, series_id: SeriesId, departure: Departure) -> float:
        values = np.abs(zero_for_nan(self._results.panel.row(series_id).value))
        before, now = float(values[departure.before]), float(values[departure.column])
        if before and now:
            return abs(log(now) - log(before))
        return inf if before or now else 0.0


def place_of(results: Results, category: SeriesId, column: int) -> Place | None:
    """The row of the largest source of a category's emissions in one year."""
    sources = results.sources_in(category)
    source = sources[int(np.argmax(zero_for_nan(results.panel.rows(sources).value[:, column])))]
    series = results.panel.get(source.as_kind(Kind.REPORTED)) or results.panel[source]
    return series.place_of(results.years[column])
