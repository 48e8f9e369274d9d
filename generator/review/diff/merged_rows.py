"""Rows and columns that stand for several are taken apart, where the other side has them otherwise."""

import re
from dataclasses import replace
from itertools import product

from generator.model.pollutants import POLLUTANTS
from generator.review.diff.document import Table, TableRow

# Such as '(each)', in any language.
_WORD_IN_BRACKETS = re.compile(r" \([^\W\d]+\)$")


def alike_in_merging(old: Table, new: Table) -> tuple[Table, Table]:
    if _are_merged_otherwise([(cell,) for cell in old.head], [(cell,) for cell in new.head]):
        old, new = _with_single_columns(old), _with_single_columns(new)
    if _are_merged_otherwise(_row_names(old), _row_names(new)):
        old, new = _with_single_rows(old), _with_single_rows(new)
    return old, new


def _parts(label: str) -> list[str]:
    codes = _WORD_IN_BRACKETS.sub("", label).split(", ")
    if len(codes) > 1 and all(code in POLLUTANTS for code in codes):
        return codes
    return label.split("; ")


def _row_names(table: Table) -> list[tuple[str, ...]]:
    return [(row.group, row.cells[0]) for row in table.rows if not row.is_group]


def _are_merged_otherwise(old: list[tuple[str, ...]], new: list[tuple[str, ...]]) -> bool:
    """Whether something stands under one name on the old side, and under another on the new."""
    return not _singles(set(old) - set(new)).isdisjoint(_singles(set(new) - set(old)))


def _singles(names: set[tuple[str, ...]]) -> set[tuple[str, ...]]:
    singles: set[tuple[str, ...]] = set()
    for name in names:
        singles.update(product(*map(_parts, name)))
    return singles


def _with_single_columns(table: Table) -> Table:
    columns = [(position, part) for position, heading in enumerate(table.head) for part in _parts(heading)]
    rows = [replace(row, cells=[row.cells[position] for position, _ in columns]) for row in table.rows]
    return replace(table, head=[part for _, part in columns], rows=rows)


def _with_single_rows(table: Table) -> Table:
    blocks: list[list[TableRow]] = []
    for row in table.rows:
        if row.is_group or not blocks:
            blocks.append([])
        blocks[-1].append(row)
    rows = []
    for block in blocks:
        title = block[0].cells[0] if block[0].is_group else ""
        for single_title in _parts(title):
            for row in block:
                group = single_title if row.group == title else row.group
                labels = [single_title] if row.is_group else _parts(row.cells[0])
                rows += [replace(row, group=group, cells=[label, *row.cells[1:]]) for label in labels]
    return replace(table, rows=rows)
