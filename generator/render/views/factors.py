"""A chapter's emission factors, arranged for its tables."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from generator.facts.factors import FactorTables, ImpliedFactors, factor_tables
from generator.facts.subject import Subject
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, SeriesId
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.activity import total_name
from generator.render.views.context import Context
from generator.render.views.factor_rows import (
    AnnualFactorRows,
    ConstantFactorRows,
    annual_factor_rows,
    constant_factor_rows,
)
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value


@for_templates(python_only=("series",))
class References(list[str]):
    """Those of some series. A table that is given them as its sources can tell what they leave unaccounted for."""

    def __init__(self, series: list[TimeSeries]) -> None:
        super().__init__(dict.fromkeys(chain.from_iterable(one.references for one in series)))
        self.series = series


@for_templates()
@dataclass(frozen=True)
class ConstantFactors:
    """Sources in rows, and the pollutants of one group in columns."""

    group: str
    pollutants: list[str]
    units: list[Text]
    rows: list[tuple[Text, list[Value]]]
    references: list[str]
    printed: ConstantFactorRows


@for_templates()
class FactorsView:
    def __init__(self, context: Context, subject: Subject, implied: ImpliedFactors | None) -> None:
        self._context = context
        self._subject = subject
        self._implied = implied

    @cached_property
    def _tables(self) -> FactorTables:
        return factor_tables(self._subject)

    @cached_property
    def annual(self) -> list[tuple[Text, list[tuple[str, TimeSeries]]]]:
        """For each source, its factors for the pollutants whose factors change over the years."""
        rows: dict[str, list[tuple[str, TimeSeries]]] = {}
        for code, factors in self._tables.annual.items():
            for factor in factors:
                rows.setdefault(factor.source, []).append((code, self._context.series(factor)))
        return [(Text(name), rows[source]) for source, name in self._subject.sources.items() if source in rows]

    @cached_property
    def printed_annual(self) -> AnnualFactorRows:
        return annual_factor_rows({source: dict(rows) for source, rows in self.annual})

    @property
    def vary(self) -> bool:
        return self._tables.vary

    @cached_property
    def constant(self) -> list[ConstantFactors]:
        by_group: dict[str, list[str]] = {}
        for code in self._tables.constant:
            by_group.setdefault(POLLUTANTS[code].group, []).append(code)
        return [self._constant_table(group, codes) for group, codes in by_group.items()]

    def _constant_table(self, group: str, codes: list[str]) -> ConstantFactors:
        units, shown, sources = [], [], set()
        for code in codes:
            factors = self._tables.constant[code]
            units.append(self._context.style.unit(self._tables.units[code]))
            for factor in factors:
                shown.append(self._context.series(factor))
                sources.add(factor.source)
        by_source: dict[str, dict[str, TimeSeries]] = {}
        for source, name in self._subject.sources.items():
            if source in sources:
                by_source[name] = {code: self._in_unit_of_column(source, code) for code in codes}
        rows = [(Text(name), [one.latest for one in series.values()]) for name, series in by_source.items()]
        return ConstantFactors(group, codes, units, rows, References(shown), constant_factor_rows(by_source, codes))

    def _in_unit_of_column(self, source: str, code: str) -> TimeSeries:
        factor, unit = SeriesId(Kind.FACTOR, self._subject.category, source, code), self._tables.units[code]
        series = self._context.series(factor)
        if factor not in self._subject.results.panel:
            return replace(series, timeline=replace(series.timeline, unit=unit))
        return series.to(unit)

    @property
    def basis(self) -> TimeSeries | None:
        """The activity behind the implied factors."""
        if self._implied is None:
            return None
        name = total_name(self._context, self._implied.group)
        return TimeSeries(self._implied.activity, name, self._subject.results, self._context.style)

    @property
    def basis_is_a_sum(self) -> bool:
        return self._implied is not None and len(self._implied.group.rows) > 1

    @cached_property
    def implied(self) -> dict[str, TimeSeries]:
        if self._implied is None:
            return {}
        results, style = self._subject.results, self._context.style
        return {code: TimeSeries(factor, code, results, style) for code, factor in self._implied.by_pollutant.items()}
