"""Series as a table prints them: equal ones in one row, in handy units, and those of keys alone in a line below."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.calc.timeline import Timeline
from generator.facts.equal_rows import equal_groups, repeats_its_only_row
from generator.facts.handy_units import handy_unit, unit_for_tiny
from generator.facts.key_only_rows import OnlyKeys, only_keys, with_whole_groups
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.series import TimeSeries

# A source and a pollutant, either of which may be empty.
RowName = tuple[str, str]


@for_templates()
@dataclass(frozen=True)
class KeyLine:
    """What has only these keys. Without pollutants it is about activity, and without sources about all of them."""

    # Each key with its years, which are left out if it stands in all.
    spells: list[tuple[str, list[int]]]
    pollutants: list[str]
    # Whole groups of pollutants, beside those named singly.
    groups: list[str]
    sources: list[Text]


@for_templates()
@dataclass(frozen=True)
class PrintedRow:
    names: list[Text]
    series: TimeSeries


@for_templates()
@dataclass(frozen=True)
class PrintedRows:
    rows: list[PrintedRow]
    keys: list[KeyLine]
    total: TimeSeries | None = None

    @property
    def units(self) -> list[Text]:
        return [row.series.unit for row in self.rows] + ([self.total.unit] if self.total else [])


def key_lines(left_out: Sequence[tuple[RowName, OnlyKeys]], all_sources: Sequence[str] = ()) -> list[KeyLine]:
    """Sources that have a key for the same pollutants share a line."""
    pollutants_of: dict[tuple[OnlyKeys, str], list[str]] = {}
    for (source, code), key in sorted(left_out, key=lambda entry: entry[1].order):
        pollutants_of.setdefault((key, source), []).append(code)
    sources_of: dict[tuple[OnlyKeys, tuple[str, ...]], list[str]] = {}
    for (key, source), codes in pollutants_of.items():
        sources_of.setdefault((key, tuple(filter(None, codes))), []).append(source)
    lines = []
    for (key, shared), sources in sources_of.items():
        named = [] if sources == list(all_sources) else [Text(source) for source in sources if source]
        spells = [(name, list(years)) for name, years in key.spells]
        lines.append(KeyLine(spells, *with_whole_groups(shared), named))
    return lines


def merged_rows(named: Sequence[tuple[str, TimeSeries]]) -> list[PrintedRow]:
    rows = []
    for positions in equal_groups([[series.timeline] for _, series in named]):
        names = [Text(named[position][0]) for position in positions]
        rows.append(PrintedRow(names, named[positions[0]][1].handy))
    return rows


def pollutant_rows(series: Sequence[TimeSeries]) -> PrintedRows:
    """Of series that are named by their pollutants."""
    kept, left_out = [], []
    for one, key in zip(series, only_keys([one.timeline for one in series]), strict=True):
        if key:
            left_out.append((("", one.label), key))
        else:
            kept.append((one.label, one))
    return PrintedRows(merged_rows(kept), key_lines(left_out))


def activity_rows(groups: Sequence[tuple[Sequence[TimeSeries], TimeSeries]]) -> list[PrintedRows]:
    """Equal activities stay apart, so that the rows add up."""
    timelines = [row.timeline for rows, _ in groups for row in rows]
    keys = iter(only_keys(timelines))
    is_all_empty = not any(timeline.years for timeline in timelines)
    printed = []
    for rows, total in groups:
        kept, left_out = [], []
        for row in rows:
            if key := next(keys):
                left_out.append(((row.label, ""), key))
            elif row.timeline.years or is_all_empty:
                kept.append(row)
        has_total = len(kept) > 1 and not repeats_its_only_row(total.timeline, [row.timeline for row in kept])
        printed.append(_activity_group(kept, total if has_total else None, key_lines(left_out)))
    return printed


def _unless_tiny(row: TimeSeries) -> TimeSeries:
    largest = max((abs(row.timeline[year].number or 0.0) for year in row.timeline.years), default=0.0)
    return row.shown_in(unit_for_tiny(row.timeline.unit, [largest]))


def _activity_group(rows: Sequence[TimeSeries], total: TimeSeries | None, keys: list[KeyLine]) -> PrintedRows:
    """Rows that were typed in one unit stay in one, but for any that would be rows of zeros in it."""
    together = [*rows, total] if total else list(rows)
    by_unit: dict[str, list[Timeline]] = {}
    for series in together:
        by_unit.setdefault(series.timeline.unit, []).append(series.timeline)
    handy = {unit: handy_unit(timelines) for unit, timelines in by_unit.items()}
    printed = [PrintedRow([row.name], _unless_tiny(row.shown_in(handy[row.timeline.unit]))) for row in rows]
    return PrintedRows(printed, keys, total.shown_in(handy[total.timeline.unit]) if total else None)
