"""The tables of factors as they are printed: equal sources and pollutants once, and keys in a line below."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from generator.facts.equal_rows import equal_groups, groups_by, likeness
from generator.facts.handy_units import handy_unit_of_constants
from generator.facts.key_only_rows import OnlyKeys, only_key, only_keys
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.series import TimeSeries
from generator.render.views.table_rows import KeyLine, PrintedRow, RowName, key_lines, merged_rows
from generator.render.views.values import Value

# By source and pollutant.
Factors = Mapping[str, Mapping[str, TimeSeries]]


@for_templates()
@dataclass(frozen=True)
class AnnualFactorRows:
    # The sources that share their factors, and those factors.
    blocks: list[tuple[list[Text], list[PrintedRow]]]
    keys: list[KeyLine]

    @property
    def units(self) -> list[Text]:
        return [row.series.unit for _, rows in self.blocks for row in rows]


@for_templates()
@dataclass(frozen=True)
class ConstantFactorRows:
    # The pollutants of each column.
    columns: list[list[str]]
    units: list[Text]
    rows: list[tuple[list[Text], list[Value]]]
    keys: list[KeyLine]


def annual_factor_rows(factors: Factors) -> AnnualFactorRows:
    names = [(source, code) for source, of_source in factors.items() for code in of_source]
    keys = only_keys([factors[source][code].timeline for source, code in names])
    kept: dict[str, dict[str, TimeSeries]] = {}
    left_out = []
    for (source, code), key in zip(names, keys, strict=True):
        if key:
            left_out.append(((source, code), key))
        else:
            kept.setdefault(source, {})[code] = factors[source][code]
    likenesses = []
    for of_source in kept.values():
        like = likeness(series.timeline for series in of_source.values())
        likenesses.append(like and (tuple(of_source), like))
    sources, blocks = list(kept), []
    for positions in groups_by(likenesses):
        rows = merged_rows(list(kept[sources[positions[0]]].items()))
        blocks.append(([Text(sources[position]) for position in positions], rows))
    return AnnualFactorRows(blocks, key_lines(left_out, list(factors)))


def constant_factor_rows(factors: Factors, all_codes: list[str]) -> ConstantFactorRows:
    """Every source has a series for every pollutant, if only an empty one, in the pollutant's unit."""
    codes, sources = _with_more_than_a_key(factors, all_codes)
    left_out: list[tuple[RowName, OnlyKeys]] = []
    for source, of_source in factors.items():
        for code, series in of_source.items():
            if (source not in sources or code not in codes) and series.keys:
                left_out.append(((source, code), OnlyKeys(((series.keys[0], ()),))))

    by_column = [[factors[source][code].timeline for source in sources] for code in codes]
    columns, column_units = [], []
    for positions in equal_groups(by_column):
        columns.append([codes[position] for position in positions])
        column_units.append(handy_unit_of_constants(by_column[positions[0]]))

    rows = []
    for positions in equal_groups([[factors[source][code].timeline for code in codes] for source in sources]):
        of_source = factors[sources[positions[0]]]
        values = [of_source[column[0]].to(unit).latest for column, unit in zip(columns, column_units, strict=True)]
        rows.append(([Text(sources[position]) for position in positions], values))
    printed_units = [value.unit for value in rows[0][1]]
    return ConstantFactorRows(columns, printed_units, rows, key_lines(left_out, list(factors)))


def _with_more_than_a_key(factors: Factors, all_codes: list[str]) -> tuple[list[str], list[str]]:
    """The pollutants and the sources that need a column and a row. If none does, all get one."""
    codes = [code for code in all_codes if not _are_keys([of_source[code] for of_source in factors.values()])]
    sources = [source for source in factors if not _are_keys([factors[source][code] for code in codes])]
    if codes and sources:
        return codes, sources
    return all_codes, list(factors)


def _are_keys(line: Sequence[TimeSeries]) -> bool:
    """An empty cell is an unknown, and stays in view."""
    return all(only_key(series.timeline) for series in line)
