"""A chapter's formulas, each once, with the sources, pollutants and years that it holds for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from generator.calc.expressions import Name
from generator.facts.method import Method, rows_in_use
from generator.facts.notation import Constant, Piece, Quantity, pieces_of
from generator.facts.unit_conversions import Conversion, emission_conversions, form_of_emission, formula_conversions
from generator.facts.varying_numbers import Letter, Pieces, free_letters, shape_of, with_letters
from generator.model.keys import Mark
from generator.model.pollutants import in_order
from generator.model.series import Kind, Series

# Fewer than this are named, even if they are all.
_MANY = 4


@dataclass(frozen=True, kw_only=True)
class Scope:
    """`is_for_the_rest` means wherever the parameter has no narrower row; `is_for_the_whole`, the category as one."""

    sources: tuple[str, ...] = ()
    except_sources: tuple[str, ...] = ()
    pollutants: tuple[str, ...] = ()
    is_for_all_sources: bool = False
    is_for_all_pollutants: bool = False
    is_for_the_rest: bool = False
    is_for_the_whole: bool = False


@dataclass(frozen=True, kw_only=True)
class Equation:
    result: Quantity
    # Only of a result that no table shows.
    unit: str
    pieces: tuple[Piece, ...]
    conversions: tuple[Conversion, ...]
    # From the emissions that the pages show to those that enter it.
    emission_conversions: tuple[Conversion, ...]
    # The years that it fills, in a row whose other years are typed.
    years: tuple[int, ...]
    # The pieces do not give the figures, but the course that they follow.
    is_proxy: bool
    # Of the numbers in the formula.
    is_illustrative: bool
    is_reconstructed: bool
    scopes: tuple[Scope, ...] = ()
    rows: tuple[Series, ...] = ()


@dataclass(frozen=True)
class Equations:
    # Those that give activity, factors or emissions, and those that give parameters, in the order of calculation.
    results: list[Equation]
    steps: list[Equation]
    letters: list[Letter]


def equations_of(method: Method) -> Equations:
    letters: list[Letter] = []
    names = free_letters(list(method.spellings))
    results = []
    for equation, rows in _grouped(method, method.results, names, letters).items():
        scopes = _scopes_of_results(method, rows)
        results.append(replace(equation, scopes=scopes, rows=tuple(rows)))
    steps = []
    for equation, rows in _grouped(method, method.steps, names, letters).items():
        steps.append(replace(equation, scopes=_scopes_of_steps(method, rows), rows=tuple(rows)))
    return Equations(results, _in_order_of_calculation(method, steps), letters)


def _grouped(
    method: Method, rows: list[Series], names: Iterator[str], letters: list[Letter]
) -> dict[Equation, list[Series]]:
    """Adds to `letters` those that it uses."""
    by_shape: dict[Equation, list[tuple[Series, Pieces]]] = {}
    for row in rows:
        equation = _equation(method, row)
        by_shape.setdefault(replace(equation, pieces=shape_of(equation.pieces)), []).append((row, equation.pieces))
    grouped: dict[Equation, list[Series]] = {}
    for shape, alike in by_shape.items():
        common, its_letters = with_letters(alike, names) or ((), [])
        letters += its_letters
        for row, pieces in alike:
            grouped.setdefault(replace(shape, pieces=common or pieces), []).append(row)
    return grouped


def _in_order_of_calculation(method: Method, steps: list[Equation]) -> list[Equation]:
    """Each after those that it uses, for whichever source. Two sources may use each other's, so circles are cut."""
    giving = {row.id: position for position, step in enumerate(steps) for row in step.rows}
    begun: set[int] = set()
    ordered: list[Equation] = []

    def place(position: int) -> None:
        if position in begun:
            return
        begun.add(position)
        for row in steps[position].rows:
            for used in method.subject.results.derivations[row.id].inputs:
                if used in giving:
                    place(giving[used])
        ordered.append(steps[position])

    names = list(dict.fromkeys(step.result.name for step in steps))
    for position in sorted(range(len(steps)), key=lambda position: names.index(steps[position].result.name)):
        place(position)
    return ordered


def _equation(method: Method, row: Series) -> Equation:
    binder, results = method.subject.edition.binder, method.subject.results
    derivation = results.derivations[row.id]

    def resolve(name: Name) -> Quantity | Constant:
        form = form_of_emission(method.subject, row, name)
        substance = form.name if form else ""
        if summands := binder.summands(name, row):
            return replace(method.quantity_summed(summands, row.id), substance=substance)
        named = binder.row_named(name, row)
        if named.id in method.plain_shares:
            return Constant(method.plain_shares[named.id], "%" if named.unit.startswith("%") else "")
        return replace(method.quantity(named, row.id), substance=substance)

    pieces = pieces_of(derivation.expression, resolve)
    # The 1 of (1 - x) is no figure.
    has_figures = any(isinstance(piece, Constant) and piece != Constant(1, "") for piece in pieces)
    return Equation(
        result=method.quantity(row, row.id),
        unit=row.unit if method.is_in_no_other_table(row.id) else "",
        pieces=pieces,
        conversions=formula_conversions(method.subject, row, derivation),
        emission_conversions=emission_conversions(method.subject, row, derivation),
        years=results.years_where(np.array(derivation.fills)) if derivation.fills else (),
        is_proxy=derivation.proxy is not None,
        is_illustrative=has_figures and bool(row.marks & Mark.ILLUSTRATIVE),
        is_reconstructed=has_figures and bool(row.marks & Mark.RECONSTRUCTED),
    )


def _blocks(rows: list[Series]) -> dict[tuple[str, ...], list[Series]]:
    """For each set of pollutants, one row of each source that has just those."""
    by_source: dict[str, list[Series]] = {}
    for row in rows:
        by_source.setdefault(row.id.source, []).append(row)
    blocks: dict[tuple[str, ...], list[Series]] = {}
    for of_source in by_source.values():
        pollutants = in_order(row.id.pollutant for row in of_source if row.id.pollutant)
        blocks.setdefault(pollutants, []).append(of_source[0])
    return blocks


def _scopes_of_results(method: Method, rows: list[Series]) -> tuple[Scope, ...]:
    scopes = []
    for whole in _blocks([row for row in rows if not row.id.source]):
        scopes.append(Scope(pollutants=whole, is_for_the_whole=True))
    blocks = _blocks([row for row in rows if row.id.source])
    for pollutants, sources in blocks.items():
        names = {row.id.source for row in sources}
        scope = _of_sources(method, names)
        if len(pollutants) >= _MANY and _pollutants_of(method, rows[0].id.kind, names) == set(pollutants):
            scopes.append(replace(scope, is_for_all_pollutants=True))
        else:
            scopes.append(replace(scope, pollutants=pollutants))
    return tuple(scope for scope in scopes if scope != Scope())


def _pollutants_of(method: Method, kind: Kind, sources: set[str]) -> set[str]:
    return {row.id.pollutant for row in rows_in_use(method.subject, kind) if row.id.source in sources}


def _of_sources(method: Method, names: set[str]) -> Scope:
    """The shortest way to name them. A chapter's only source needs no naming."""
    labels = method.subject.sources
    named = tuple(label for source, label in labels.items() if source in names)
    others = tuple(label for source, label in labels.items() if source not in names)
    if not others:
        return Scope(is_for_all_sources=len(named) > 1)
    if len(named) >= _MANY and len(others) < len(named) - 1:
        return Scope(is_for_all_sources=True, except_sources=others)
    return Scope(sources=named)


def _scopes_of_steps(method: Method, rows: list[Series]) -> tuple[Scope, ...]:
    """A parameter that is worked out in one way wherever it is used needs none."""
    if rows[0].id.kind == Kind.PARAMETER and len(method.rows_by_name[rows[0].id.name]) == len(rows):
        return ()
    scopes = []
    for pollutants, sources in _blocks([row for row in rows if row.id.source]).items():
        names = {row.id.source for row in sources}
        if names <= method.subject.sources.keys() and len(method.subject.sources) > 1:
            scope = _of_sources(method, names)
        else:
            scope = Scope(sources=tuple(row.label for row in sources))
        scopes.append(replace(scope, pollutants=pollutants))
    general = [row for row in rows if not row.id.source]
    if pollutants := in_order(row.id.pollutant for row in general if row.id.pollutant):
        scopes.append(Scope(pollutants=pollutants))
    if any(not row.id.pollutant for row in general):
        scopes.append(Scope(is_for_the_rest=True))
    return tuple(scopes)
