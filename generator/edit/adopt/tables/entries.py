"""What the account says about one table."""

import textwrap
from collections import Counter

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import Table, text_of
from generator.edit.adopt.series.comparing import Verdict
from generator.edit.adopt.tables.grid import Grid
from generator.edit.adopt.tables.judging import Judged
from generator.edit.adopt.tables.origins import Fault

_MOST_SERIES = 3
_MOST_WORDS = 12
_LONGEST_NAME = 60
_LONGEST_REASON = 160


def about(
    table: Table,
    outcome: Outcome,
    thing: Thing = Thing.TABLE,
    *,
    typed: str = "",
    series: str = "",
    in_data: str = "",
    expression: str = "",
    reason: str = "",
) -> Entry:
    context = "A table without a caption"
    if table.caption:
        context = f"{f'Table {table.caption.number}'.strip()}: {text_of(table.caption.inlines).strip()}"
    return Entry(
        outcome=outcome,
        thing=thing,
        place=table.place,
        typed=typed,
        context=context,
        series=series,
        in_data=in_data,
        expression=expression,
        reason=reason,
    )


def series_of(cells: list[Judged]) -> str:
    names = list(dict.fromkeys(_description_of(one) for one in cells if one.line))
    words = "; ".join(names[:_MOST_SERIES])
    if len(names) > _MOST_SERIES:
        words += f"; and {len(names) - _MOST_SERIES} more"
    years = {None if one.slot.label.period else one.slot.label.year for one in cells}
    return f"{words}, in {years.pop()}" if len(years) == 1 and None not in years else words


def _description_of(one: Judged) -> str:
    assert one.line
    if period := one.slot.label.period:
        return f"change in {one.line.description} from {period.since} to {one.slot.label.year}"
    return one.line.description


def contradiction(fault: Fault, grid: Grid) -> Entry:
    typed, in_data = [], []
    for one in fault.cells:
        name = grid.name_of(one.slot.row, one.slot.column)
        typed.append(f"{name}: {one.slot.text.words}")
        in_data.append(f"{name}: {one.in_data}")
    remedy = "It stays as typed, and will be published so: correct the table or the data."
    return about(
        grid.table,
        Outcome.CONTRADICTED,
        Thing.CELL,
        typed="; ".join(typed),
        series=series_of(fault.cells),
        in_data="; ".join(in_data),
        reason=f"{fault.origin} {remedy}".strip(),
    )


def why_qualified(words: tuple[str, ...], judged: list[Judged], grid: Grid) -> str:
    """With what the data would say if these words meant nothing."""
    named = ", ".join(f"'{word}'" for word in list(dict.fromkeys(words))[:_MOST_WORDS])
    reason = f"It stays, since words at its head or above it may mean other figures than the data's: {named}."
    differing = [one for one in judged if one.in_data and one.verdict in (Verdict.CONTRADICTS, Verdict.OPEN)]
    agreeing = [one for one in judged if one.verdict == Verdict.AGREES]
    if differing:
        one = differing[0]
        return (
            f"{reason} Cells that differ from {series_of(differing)}: {len(differing)}, such as "
            f"{grid.name_of(one.slot.row, one.slot.column)}: typed {one.slot.text.words}, in the data {one.in_data}."
        )
    if agreeing:
        return (
            f"{reason} Cells that agree with {series_of(agreeing)}: {len(agreeing)}. "
            "If that is what it shows, take these words out and adopt it anew."
        )
    return reason


def confidential(cells: list[Judged], grid: Grid) -> Entry:
    names = "; ".join(grid.name_of(one.slot.row, one.slot.column) for one in cells)
    reason = (
        f"The data hides these as confidential, so they now print as C and were not compared: {names}. "
        "Your document has figures there; see that it may have been published with them."
    )
    return about(grid.table, Outcome.LEFT, Thing.CELL, series=series_of(cells), reason=reason)


def why_open(cells: list[Judged], grid: Grid) -> str:
    """The commonest reason, with the first cell that has it."""
    reason, count = Counter(one.reason for one in cells).most_common(1)[0]
    first = next(one for one in cells if one.reason == reason)
    others = f" and {count - 1} more" if count > 1 else ""
    name = textwrap.shorten(grid.name_of(first.slot.row, first.slot.column), _LONGEST_NAME)
    values = f" (typed {first.slot.text.words}, in the data {first.in_data})" if first.in_data else ""
    return f"Cell '{name}'{values}{others}: {textwrap.shorten(reason, _LONGEST_REASON).rstrip('.')}."
