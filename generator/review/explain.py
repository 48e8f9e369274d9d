"""`iir explain`: a figure traced through its sums, formulas and conversions to the cells that it rests on."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from generator.calc.binding import Steps, Term
from generator.calc.comparison import Comparison
from generator.calc.emissions import product_ratio
from generator.calc.results import Results
from generator.calc.workspace import Workspace
from generator.model.categories import TOTAL
from generator.model.errors import refusal
from generator.model.keys import KEY_NAMES, Mark
from generator.model.pollutants import parse_pollutant
from generator.model.series import Kind, Series, SeriesId, sum_id
from generator.model.units import unit_ratio
from generator.model.years import describe_years

_KINDS = {"source": "emission", "reported": "reported emission"}


@dataclass
class Node:
    text: str
    remarks: list[str] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)

    def lines(self, first: str = "", rest: str = "") -> Iterator[str]:
        yield first + self.text
        yield from (f"{rest}{'│ ' if self.children else '  '}{remark}" for remark in self.remarks)
        for child in self.children:
            is_last = child is self.children[-1]
            yield from child.lines(rest + ("└─ " if is_last else "├─ "), rest + ("   " if is_last else "│  "))


def explain(
    workspace: Workspace, category: str, pollutant: str, year: int, submission: int | None, against: int | None
) -> str:
    results, previous = workspace.pair(submission, against)
    series_id = sum_id(results.nomenclature.parse(category).code, parse_pollutant(pollutant))
    if series_id not in results.panel:
        known = [series.id.pollutant for series in results.of_kind(Kind.SUM, series_id.category)]
        raise refusal(
            f"submission {results.submission.year} has no {series_id.pollutant} emissions in {category}",
            f"It has {', '.join(known)} there." if known else "'iir table emissions' lists its categories.",
        )
    if year not in results.years:
        raise refusal(
            f"submission {results.submission.year} has no year {year}", f"It has {describe_years(results.years)}."
        )
    tracer = _Tracer(workspace, results, Comparison(results, previous) if previous else None, year)
    return "\n".join(
        [
            f"Submission {results.submission.year}, year {year}",
            *tracer.node(series_id).lines(),
            "",
            *tracer.summary(series_id),
        ]
    )


def _number(value: float | Fraction) -> str:
    return f"{float(value):.10g}"


class _Tracer:
    def __init__(self, workspace: Workspace, results: Results, comparison: Comparison | None, year: int) -> None:
        self._references, self._results, self._comparison, self._year = (
            workspace.folder.references,
            results,
            comparison,
            year,
        )
        self._column = results.years.index(year)
        self._seen: set[SeriesId] = set()
        self._changed_inputs: list[str] = []

    def _figure(self, series_id: SeriesId) -> str:
        cells = self._results.panel.row(series_id)
        if not cells.is_number[self._column]:
            return KEY_NAMES[cells.key[self._column]] or "missing"
        return f"{_number(cells.value[self._column])} {self._results.panel[series_id].unit}"

    def _name(self, series: Series) -> str:
        kind, category, _, pollutant, name = series.id
        if kind in ("sum", "category"):
            is_partial = category == TOTAL and pollutant not in self._results.national
            label = "Sum of the categories covered" if is_partial else self._results.nomenclature[category].label
            return f"{label} {pollutant}"
        return " ".join(filter(None, (name or _KINDS.get(kind, kind), series.label and f"'{series.label}'", pollutant)))

    def node(self, series_id: SeriesId) -> Node:
        results = self._results
        members = results.members.get(series_id, [])
        if len(members) == 1 and members[0] == series_id.as_kind(Kind.CATEGORY):
            return self.node(members[0])
        series = results.panel[series_id]
        marks = [mark for mark in Mark if mark & results.panel.row(series_id).marks[self._column]]
        flags = [*(str(mark.name).lower() for mark in marks), *["confidential"] * series.confidential]
        node = Node(f"{self._name(series)} = {self._figure(series_id)}" + (f"  [{', '.join(flags)}]" if flags else ""))
        if series_id in self._seen:
            return Node(f"{node.text}  (see above)")
        self._seen.add(series_id)
        if members:
            node.remarks += ["the sum of:"] * (len(members) > 1)
            node.children = [self.node(member) for member in members]
        elif series_id.kind == Kind.SOURCE:
            self._trace_source(series, node)
        else:
            self._trace_input(series, node)
        if change := self._change(series_id):
            node.remarks.insert(0, change)
            self._changed_inputs += [f"{node.text}: {change}"] * (not node.children)
        return node

    def _trace_source(self, series: Series, node: Node) -> None:
        panel, overlaps = self._results.panel, self._results.overlaps
        if factor := panel.get(series.id.as_kind(Kind.FACTOR)):
            activity = panel[series.id.activity]
            ratio = product_ratio(activity.unit, factor.unit, series.id.pollutant) or 1
            node.remarks.append(
                f"activity x factor; {activity.unit} x {factor.unit} to {series.unit}: x {_number(ratio)}"
            )
            node.children = [self.node(activity.id), self.node(factor.id)]
            return
        reported = panel[series.id.as_kind(Kind.REPORTED)]
        if (conversion := unit_ratio(reported.unit, series.unit)) and conversion != 1:
            node.remarks.append(f"{reported.unit} to {series.unit}: x {_number(conversion)}")
        for masks, remark in (
            (overlaps.replaced, "not counted: the category's own sources take its place"),
            (overlaps.reduced, "less what its sub-categories hold"),
        ):
            node.remarks += [remark] * bool(series.id in masks and masks[series.id][self._column])
        node.children = [self.node(reported.id)]

    def _trace_input(self, series: Series, node: Node) -> None:
        node.remarks.append(f"{series.place_of(self._year)}" + (", constant" if series.constant else ""))
        if derivation := self._results.derivations.get(series.id):
            node.remarks.append(f"formula: {series.formula}")
            node.remarks += [
                f"a term is brought to the unit of the first: x {_number(r)}" for r in _ratios(derivation.term)
            ]
            node.remarks += [f"to {series.unit}: x {_number(derivation.ratio)}"] * (derivation.ratio != 1)
            node.children = [self.node(other) for other in derivation.inputs]
        elif self._results.panel.row(series.id).marks[self._column] & Mark.FILLED:
            typed = self._results.years_where(self._results.submission.inputs.row(series.id).is_given)
            before, after = [y for y in typed if y < self._year][-1:], [y for y in typed if y > self._year][:1]
            between = before and after and series.fill and series.fill.interpolate
            node.remarks.append(
                f"interpolated between {before[0]} and {after[0]}" if between else f"held from {(before or after)[0]}"
            )
        for key in series.references:
            work = self._references[key]
            node.remarks.append(
                f"reference {key}: {work.short or work.authors}{f' ({work.year})' if work.year else ''}, {work.title}"
            )
        node.remarks += [f"note: {series.note}"] * bool(series.note)

    def _change(self, series_id: SeriesId) -> str:
        comparison = self._comparison
        if comparison is None or self._year not in comparison.years:
            return ""
        past, earlier = comparison.past_of(series_id), comparison.previous.submission.year
        if past not in comparison.previous.panel:
            return f"not in submission {earlier}"
        delta, at = comparison.delta(series_id), comparison.years.index(self._year)
        moved = f" under {self._results.nomenclature[past.category].label}" if past != series_id else ""
        was = KEY_NAMES[delta.previous.key[at]] or (
            _number(delta.previous.value[at]) if delta.previous.is_number[at] else "missing"
        )
        if delta.changed[at] or delta.rekeyed[at] or delta.previous.is_given[at] != delta.current.is_given[at]:
            relative = f", {delta.relative[at]:+.3g} %" if delta.relative[at] == delta.relative[at] else ""
            size = f" ({delta.absolute[at]:+.6g}{relative})" if delta.changed[at] else ""
            return f"was {was}{moved} in submission {earlier}{size}"
        return f"unchanged, but{moved} in submission {earlier}" if moved else ""

    def summary(self, series_id: SeriesId) -> list[str]:
        comparison = self._comparison
        if comparison is None:
            return ["There is no previous submission to compare with."]
        earlier = comparison.previous.submission.year
        if self._year not in comparison.years:
            return [f"{self._year} is new: the previous submission, {earlier}, has no figure for it."]
        dropped = [
            f"emission '{series.label}' is no longer in this category"
            for series in comparison.previous.of_kind(Kind.SOURCE, series_id.category)
            if series.id.pollutant == series_id.pollutant and series.id not in self._results.panel
        ]
        head = f"Since submission {earlier}: {self._change(series_id) or 'unchanged'}."
        return [head, *(f"  {line}" for line in (*self._changed_inputs, *dropped))]


def _ratios(term: Term) -> Iterator[Fraction]:
    if isinstance(term, Steps):
        yield from _ratios(term.first)
        for _, operand, ratio in term.rest:
            yield from (*_ratios(operand), *[ratio] * (ratio != 1))
