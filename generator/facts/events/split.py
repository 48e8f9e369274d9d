"""How much of a change of emissions the data gives to the activity, and how much to the factors."""

from collections.abc import Callable, Iterator
from statistics import median
from typing import NamedTuple

from generator.calc.activity_groups import activity_groups
from generator.calc.implied_factors import basis_group, divisor
from generator.calc.results import Results
from generator.facts.events.moves import DWARFS, LEAST_STEP, is_filled
from generator.model.series import Kind, SeriesId, emission_id
from generator.model.units import unit_ratio

_EMISSION_KINDS = (Kind.SOURCE, Kind.PART, Kind.CATEGORY)
# Of the larger of two years' emissions. Up to this, a second cause is no reason to look at the figures.
_SLIGHT = 0.1

Years = tuple[int, int]


class _Ends(NamedTuple):
    before: float
    after: float


class Split(NamedTuple):
    """What neither holds is a shift between sources, or cannot be told. An event of either kind may explain that."""

    activity: float = 0.0
    factors: float = 0.0


def is_slight(results: Results, series_id: SeriesId, years: Years, amount: float) -> bool:
    series = results.timeline(series_id)
    return abs(amount) <= _SLIGHT * max(abs(series[year].amount or 0.0) for year in years)


class Splitter:
    """For the sources that `concerns` accepts. In a switch of fuels, an implied factor moves with the mix."""

    def __init__(
        self, results: Results, concerns: Callable[[SeriesId], bool] = lambda _: True, *, is_a_switch: bool = False
    ) -> None:
        self._results = results
        self._concerns = concerns
        self._is_a_switch = is_a_switch
        self._known: dict[tuple[SeriesId, Years], Split] = {}

    def of(self, series_id: SeriesId, years: Years) -> Split:
        if (series_id, years) not in self._known:
            self._known[series_id, years] = self._split(series_id, years)
        return self._known[series_id, years]

    def _split(self, series_id: SeriesId, years: Years) -> Split:
        if series_id.kind == Kind.SUM:
            members = self._results.members.get(series_id, ())
            return _added([self.of(member, years) for member in members])
        if series_id.kind not in _EMISSION_KINDS:
            return Split()
        if of_groups := list(self._by_own_activity(series_id, years)):
            return _added(of_groups)
        emitted = self._ends(series_id, years)
        if emitted is None or not self._concerns(series_id):
            return Split()
        if used := self._activity_behind(series_id, years):
            by_activity = _by_activity(used, emitted)
            return Split(by_activity, 0.0 if self._is_a_switch else _by_factor(used, emitted))
        return Split(factors=0.0 if self._is_a_switch else self._beyond_other_pollutants(series_id, years))

    def _ends(self, series_id: SeriesId, years: Years, *, may_be_filled: bool = False) -> _Ends | None:
        if series_id not in self._results.panel:
            return None
        change = self._results.timeline(series_id).change(*years)
        if change.start.amount is None or change.end.amount is None or (is_filled(change) and not may_be_filled):
            return None
        return _Ends(change.start.amount, change.end.amount)

    def _by_own_activity(self, series_id: SeriesId, years: Years) -> Iterator[Split]:
        """One for each group of sources whose activity can be added up."""
        panel = self._results.panel
        part = series_id.name if series_id.kind == Kind.PART else ""
        for group in activity_groups(self._results, series_id.category, part):
            all_used, all_emitted, by_factors = _Ends(0.0, 0.0), _Ends(0.0, 0.0), []
            for row in group.rows:
                is_another = series_id.kind == Kind.SOURCE and row.source != series_id.source
                used = self._ends(row, years, may_be_filled=True)
                if is_another or used is None or row in self._results.activity.beside_own or not self._concerns(row):
                    continue
                source = SeriesId(Kind.SOURCE, row.category, row.source, series_id.pollutant)
                emitted = self._ends(source, years)
                # A source without the pollutant counts, as unleaded petrol does for lead.
                if emitted or source not in panel:
                    ratio = float(unit_ratio(panel[row].unit, panel[group.total].unit) or 0)
                    all_used = _Ends(all_used.before + ratio * used.before, all_used.after + ratio * used.after)
                if emitted:
                    all_emitted = _Ends(all_emitted.before + emitted.before, all_emitted.after + emitted.after)
                    shows_the_mix = self._is_a_switch and source.as_kind(Kind.FACTOR) not in panel
                    by_factors.append(0.0 if shows_the_mix else _by_factor(used, emitted))
            if by_factors:
                yield Split(_by_activity(all_used, all_emitted), sum(by_factors))

    def _activity_behind(self, series_id: SeriesId, years: Years) -> _Ends | None:
        """That of the implied factor, for a category that is reported as a whole."""
        results = self._results
        if any(source.source for source in results.sources_in(emission_id(series_id.category, series_id.pollutant))):
            return None
        group = basis_group(results, activity_groups(results, series_id.category))
        if group is None:
            return None
        change = divisor(results, group).change(*years)
        if change.start.amount is None or change.end.amount is None or change.absolute is None:
            return None
        return _Ends(change.start.amount, change.end.amount)

    def _beyond_other_pollutants(self, series_id: SeriesId, years: Years) -> float:
        """Without an activity, the others stand in for it if they moved the same way and far less."""
        own = self._results.timeline(series_id).change(*years)
        others = [series_id._replace(pollutant=code) for code in self._results.pollutants]
        percents = []
        for other in others:
            if other != series_id and other in self._results.panel:
                change = self._results.timeline(other).change(*years)
                if change.start.amount and change.percent is not None:
                    percents.append(change.percent)
        if not percents or own.percent is None:
            return 0.0
        usual = median(percents)
        if abs(usual) < LEAST_STEP or own.percent / usual <= DWARFS:
            return 0.0
        return (own.absolute or 0.0) * (1 - usual / own.percent)


def _added(splits: list[Split]) -> Split:
    return Split(sum(one.activity for one in splits), sum(one.factors for one in splits))


def _by_activity(used: _Ends, emitted: _Ends) -> float:
    """At the mean of the two years' factors."""
    if not used.before and not used.after:
        return 0.0
    if not used.before or not used.after:
        return emitted.after - emitted.before
    return (used.after - used.before) * (emitted.before / used.before + emitted.after / used.after) / 2


def _by_factor(used: _Ends, emitted: _Ends) -> float:
    if not used.before or not used.after:
        return 0.0
    return emitted.after - emitted.before - _by_activity(used, emitted)
