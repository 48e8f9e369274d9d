"""A formula bound to the series that it names, with its units checked and turned into plain ratios."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from generator.calc.formula import Expression, Name, Number, parse_formula
from generator.model.categories import Nomenclature
from generator.model.errors import did_you_mean, refusal
from generator.model.pollutants import find_pollutant
from generator.model.series import Kind, Panel, Series, SeriesId, fold
from generator.model.units import Unit, parse_unit

_KINDS = {"activity": "activity", "factor": "factor", "emission": "reported"}
_SCOPE = ("category", "source", "pollutant")


@dataclass(frozen=True)
class Steps:
    """Each step has a sign, an operand, and the ratio that brings a term to the unit of the first."""

    first: "Term"
    rest: tuple[tuple[str, "Term", Fraction], ...]


Term = float | SeriesId | Steps


@dataclass(frozen=True)
class Derivation:
    term: Term
    # From the unit in which the formula comes out to that of its row.
    ratio: Fraction
    inputs: tuple[SeriesId, ...]


def _inputs(term: Term) -> Iterator[SeriesId]:
    if isinstance(term, SeriesId):
        yield term
    elif isinstance(term, Steps):
        for operand in (term.first, *(operand for _, operand, _ in term.rest)):
            yield from _inputs(operand)


def find_parameter(panel: Panel, wanted: SeriesId) -> SeriesId | None:
    """The parameter with the narrowest scope that holds for a category, source and pollutant."""
    scopes = {(c, s, p) for c in (wanted.category, "") for s in (wanted.source, "") for p in (wanted.pollutant, "")}
    found = [candidate for scope in scopes if (candidate := SeriesId(Kind.PARAMETER, *scope, wanted.name)) in panel]
    for candidate in found:
        if all(getattr(other, field) in ("", getattr(candidate, field)) for other in found for field in _SCOPE):
            return candidate
    if found:
        raise refusal(
            f"several rows of the parameter '{wanted.name}' apply: "
            f"{' and '.join(sorted(str(panel[f].place) for f in found))}",
            "Add a row that names category, source and pollutant, to say which value holds here.",
        )
    return None


class Binder:
    def __init__(self, inputs: Panel, nomenclature: Nomenclature) -> None:
        self._inputs, self._nomenclature = inputs, nomenclature
        self._sources = {series.id.source for series in inputs} - {""}

    def bind(self, series: Series) -> Derivation:
        term, unit = self._bind(parse_formula(series.formula), series)
        ratio = unit.ratio_to(parse_unit(series.unit))
        if ratio is None:
            raise refusal(
                f"the unit '{series.unit}' does not fit: the formula '{series.formula}' gives {unit.measures}",
                "Correct the formula or the units. A number takes its unit in square brackets: 42.7 [GJ/t].",
            )
        return Derivation(term, _bounded(ratio), tuple(dict.fromkeys(_inputs(term))))

    def _bind(self, expression: Expression, series: Series) -> tuple[Term, Unit]:
        if isinstance(expression, Number):
            return expression.value, parse_unit(expression.unit)
        if isinstance(expression, Name):
            target = self._find(expression, series.id)
            return target, parse_unit(self._inputs[target].unit)
        first, unit = self._bind(expression.first, series)
        rest = []
        for sign, operand in expression.rest:
            term, other = self._bind(operand, series)
            ratio = other.ratio_to(unit) if sign in "+-" else Fraction(1)
            if ratio is None:
                raise refusal(
                    f"the units in '{series.formula}' do not fit: {other.measures} is added "
                    f"to or taken from {unit.measures}",
                    "Correct the formula or the units of its inputs.",
                )
            unit = unit * other if sign == "*" else unit / other if sign == "/" else unit
            rest.append((sign, term, _bounded(ratio)))
        return Steps(first, tuple(rest)), unit

    def _find(self, name: Name, own: SeriesId) -> SeriesId:
        kind = _KINDS.get(name.name, "parameter")
        wanted = own._replace(kind=Kind(kind), name=name.name if kind == "parameter" else "")
        for piece in filter(str.strip, self._pieces(name.scope)):
            wanted = self._narrowed(wanted, piece)
        if kind == "activity":
            wanted = wanted._replace(pollutant="")
        found = find_parameter(self._inputs, wanted) if kind == "parameter" else wanted
        if found is not None and found in self._inputs:
            return found
        if kind == "parameter":
            names = {series.id.name for series in self._inputs} - {""}
            cause = "has no row for this category, source and pollutant" if name.name in names else "is unknown"
            hint = "" if name.name in names else did_you_mean(name.name, names)
            raise refusal(f"the parameter '{name.name}' in the formula {cause}", f"{hint}Add it to parameters.csv.")
        known = (series.label for series in self._inputs.of_category(wanted.category))
        raise refusal(
            f"the formula names {name.name}[{name.scope}], but there is no such row "
            f"({', '.join(filter(None, wanted[1:]))})",
            f"{did_you_mean(wanted.source, known)}Name what differs from this row: [category: source: pollutant].",
        )

    def _pieces(self, scope: str) -> list[str]:
        """Split at colons, except those inside a source's name."""
        pieces = scope.split(":")
        for start, end in ((0, len(pieces)), (1, len(pieces)), (0, -1), (1, -1)):
            if fold(source := ":".join(pieces[start:end])) in self._sources:
                return [*pieces[:start], source, *pieces[end:]]
        return pieces

    def _narrowed(self, wanted: SeriesId, piece: str) -> SeriesId:
        is_source = fold(piece) in self._sources
        pollutant, category = find_pollutant(piece), self._nomenclature.find(piece)
        # 'Lead' and 'Ammonia' are names of products too.
        if pollutant and (not is_source or (piece.strip() == pollutant and wanted.kind != Kind.ACTIVITY)):
            return wanted._replace(pollutant=pollutant)
        if category and not is_source:
            return wanted._replace(category=category.code)
        return wanted._replace(source=fold(piece))


def _bounded(ratio: Fraction) -> Fraction:
    if max(ratio.numerator, ratio.denominator) > 10**200:
        raise refusal("the units of the formula multiply to an absurd size", "Correct the formula.")
    return ratio
