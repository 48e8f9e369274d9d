"""The filters that prepare a list of series for a table or a chart."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from generator.facts.equal_rows import groups_by, likeness
from generator.facts.handy_units import handy_unit
from generator.facts.key_only_rows import only_keys
from generator.model.errors import refusal
from generator.model.pollutants import POLLUTANTS
from generator.model.units import unit_ratio
from generator.render.views.compared import ComparedSeries
from generator.render.views.series import TimeSeries
from generator.render.views.table_rows import KeyLine, PrintedRows, activity_rows, key_lines, pollutant_rows
from generator.render.views.uncertainty import UncertaintyRow


def _list_of(given: object, name: str, *kinds: type) -> list[Any]:
    if isinstance(given, Iterable) and not isinstance(given, TimeSeries):
        items = list(given)
        if all(isinstance(item, kinds) for item in items):
            return items
    raise refusal(f"the filter {name} takes a list of series", "Give it one such as chapter.emissions().")


def handy(series: Iterable[TimeSeries | ComparedSeries]) -> list[TimeSeries | ComparedSeries]:
    """Several series in one unit that reads well. Those that measure something else get one of their own."""
    given = _list_of(series, "handy", TimeSeries, ComparedSeries)
    timelines = [one.timeline if isinstance(one, TimeSeries) else one.whole_series for one in given]
    units = {}
    for unit in {timeline.unit for timeline in timelines}:
        units[unit] = handy_unit([other for other in timelines if unit_ratio(other.unit, unit)])
    return [one.shown_in(units[timeline.unit]) for one, timeline in zip(given, timelines, strict=True)]


def merged(rows: Iterable[object]) -> list[list[Any]]:
    """Lists of those that are equal in all years."""
    given = _list_of(rows, "merged", TimeSeries, ComparedSeries, UncertaintyRow)
    groups = groups_by([_likeness_of(row) for row in given])
    return [[given[position] for position in positions] for positions in groups]


def _likeness_of(row: TimeSeries | ComparedSeries | UncertaintyRow) -> Hashable | None:
    if isinstance(row, TimeSeries):
        return likeness([row.timeline])
    if isinstance(row, ComparedSeries):
        return likeness(side.timeline for side in (row.current, row.previous, row.absolute, row.relative))
    return row.likeness


def as_pollutant_rows(series: Iterable[TimeSeries]) -> PrintedRows:
    given = _list_of(series, "as_pollutant_rows", TimeSeries)
    for one in given:
        if one.label not in POLLUTANTS:
            raise refusal(f"the series '{one.label}' is not named after a pollutant", 'Name it, as in .named("NOx").')
    return pollutant_rows(given)


def as_key_lines(series: Iterable[TimeSeries], among: Iterable[TimeSeries]) -> list[KeyLine] | None:
    """What the table of `among` would say of them below its rows. None if one of them needs a row."""
    names = {one.label for one in _list_of(series, "as_key_lines", TimeSeries)}
    everything = _list_of(among, "as_key_lines", TimeSeries)
    left_out = []
    for one, key in zip(everything, only_keys([one.timeline for one in everything]), strict=True):
        if one.label in names:
            if key is None:
                return None
            left_out.append((("", one.label), key))
    return key_lines(left_out)


def as_activity_rows(groups: Sequence[tuple[Sequence[TimeSeries], TimeSeries]]) -> list[PrintedRows]:
    return activity_rows(groups)


TABLE_FILTERS = {one.__name__: one for one in (handy, merged, as_pollutant_rows, as_key_lines, as_activity_rows)}
