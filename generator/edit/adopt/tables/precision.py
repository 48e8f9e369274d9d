"""A factor is part of the method, so a generated table must not round it further than the typed one did."""

from generator.edit.adopt.series.agreement import fit_of
from generator.edit.adopt.series.wanted import Quantity
from generator.edit.adopt.tables.judging import Judged, Line
from generator.edit.adopt.tables.labels import Aspect
from generator.render.numbers import written_decimals


def with_typed_digits(line: Line, judged: list[Judged]) -> str:
    """The expression of the series."""
    if line.named.wanted.quantity not in (Quantity.FACTOR, Quantity.PARAMETER) or line.aspect != Aspect.NONE:
        return line.expression
    most_typed, loses_digits = 0, False
    for one in judged:
        typed = one.slot.text.typed
        if one.line is not line or typed is None or not typed.readings:
            continue
        value = line.value(one.slot.label.year)
        if value.number is None:
            continue
        decimals = max(fit_of(typed.readings, value.number)[1].decimals, 0)
        printed = value.style.numbers.decimals_for(value.number)
        most_typed = max(most_typed, decimals)
        if printed < decimals and round(value.number, printed) != round(value.number, decimals):
            loses_digits = True
    if not loses_digits:
        return line.expression
    if all(written_decimals(value.number) <= most_typed for value in (*line.view, line.view.latest) if value.number):
        return f"{line.expression}.exact"
    return f"{line.expression}.decimals({most_typed})"
