"""The molar masses that a reader needs to repeat a chapter's calculation."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from generator.calc.binding import in_unit_of_formula
from generator.calc.evaluation import Derivation
from generator.calc.expressions import Chain, Expression, Name, leaves_of, parts_of
from generator.calc.formula_masses import added, conversion_to_row
from generator.calc.scopes import KINDS
from generator.facts.subject import Subject
from generator.model.series import Kind, Series
from generator.model.substances import NITROGEN, Substance
from generator.model.units import parse_unit, substance_in


@dataclass(frozen=True)
class Conversion:
    source: Substance
    target: Substance
    # It converts a term of a sum, and not the result.
    is_of_a_term: bool = False


def factor_conversions(subject: Subject) -> list[Conversion]:
    """From the forms in which the chapter's tables have its factors."""
    found = []
    for factor in subject.series(Kind.FACTOR):
        substance = substance_in(parse_unit(factor.unit))
        if substance and substance.is_converted and factor.id.source in subject.sources:
            found.append(Conversion(substance, substance.reported))
    return list(dict.fromkeys(found))


def reported_conversions(subject: Subject) -> list[Conversion]:
    """From the forms in which its emissions were typed. The tables have them converted."""
    found = []
    for row in subject.series(Kind.REPORTED):
        substance = substance_in(parse_unit(row.unit))
        if substance and substance.is_converted and subject.edition.typed.row(row.id).is_number.any():
            found.append(Conversion(substance, substance.reported))
    return list(dict.fromkeys(found))


def form_of_emission(subject: Subject, row: Series, name: Name) -> Substance | None:
    """That in which a name brings emissions into the row's formula, unless it is the reported one."""
    if KINDS.get(name.name) != Kind.REPORTED:
        return None
    # A sum is in the unit of its first source.
    first = subject.edition.binder.rows_named(name, row)[0]
    if first.id.kind != Kind.REPORTED:
        return None
    substance = substance_in(parse_unit(first.unit))
    return substance if substance and substance.is_converted else None


def emission_conversions(subject: Subject, row: Series, derivation: Derivation) -> tuple[Conversion, ...]:
    """Back from the published emissions to those that the formula works with."""
    found = []
    for leaf in leaves_of(derivation.expression):
        if isinstance(leaf, Name) and (form := form_of_emission(subject, row, leaf)):
            found.append(Conversion(form.reported, form))
    return tuple(dict.fromkeys(found))


def formula_conversions(subject: Subject, row: Series, derivation: Derivation) -> tuple[Conversion, ...]:
    """Those that the formula needs and does not write itself."""
    if derivation.proxy is not None:
        return ()
    found = list(_of_terms(subject, row, derivation.expression))
    typed = in_unit_of_formula(row)
    to_row = conversion_to_row(derivation.unit, typed)
    if to_row.ratio != 1 and to_row.source and to_row.target:
        found.append(Conversion(to_row.source, to_row.target))
    if to_table := _conversion_to_table(typed, row):
        found.append(to_table)
    return tuple(dict.fromkeys(found))


def _conversion_to_table(typed: Series, row: Series) -> Conversion | None:
    """Tables show emissions as they are reported, and any other series in the unit of its first row."""
    own, shown = substance_in(parse_unit(typed.unit)), substance_in(parse_unit(row.unit))
    named = own or shown
    if named is None:
        return None
    source, target = own or named.reported, shown or named.reported
    if row.id.kind == Kind.REPORTED:
        target = named.reported
    return Conversion(source, target) if source.ratio_to(target) != 1 else None


def _of_terms(subject: Subject, row: Series, expression: Expression) -> Iterator[Conversion]:
    for part in parts_of(expression):
        yield from _of_terms(subject, row, part)
    if not (isinstance(expression, Chain) and expression.is_sum):
        return
    total, *terms = (subject.edition.binder.unit_of(part, row) for part in parts_of(expression))
    for term in terms:
        plain_ratio, source = term.ratio_to(total), substance_in(term)
        # In 1 - loss, the whole is what the loss is a share of.
        whole = next((noun.substance for noun in term.below if noun.substance), None)
        target = substance_in(total) or whole
        total, ratio = added(total, term)
        if plain_ratio and ratio and ratio != plain_ratio and source and target:
            yield _with_ratio(source, target, ratio / plain_ratio)


def _with_ratio(source: Substance, target: Substance, ratio: Fraction) -> Conversion:
    """A term or a sum that has its own 17 / 14 is no longer of the substance that its unit names."""
    for first in (source, source.reported, NITROGEN):
        for second in (target, target.reported, NITROGEN):
            if first.ratio_to(second) == ratio:
                return Conversion(first, second, is_of_a_term=True)
    return Conversion(source, target, is_of_a_term=True)
