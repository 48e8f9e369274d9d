"""The rows of a generated table, written so that a compiler can read them."""

import re

_MOST_CELLS_IN_A_LINE = 4
_FEWEST_USES = 3
_SOURCE = re.compile(r'chapter\.source\("(?:[^"\\]|\\.)*"\)')


def row_of(cells: list[str]) -> str:
    separator = ", " if len(cells) <= _MOST_CELLS_IN_A_LINE else ",\n         "
    return f"{{{{ t.row({separator.join(cells)}) }}}}"


def readable_rows(rows: list[str], recalculations: set[str]) -> list[str]:
    """A long expression is written once, before the rows that share it."""
    rows = _with_a_name(rows, recalculations, "revised")
    sources = _SOURCE.findall("\n".join(rows))
    if recalculations or len(sources) < _FEWEST_USES * len(set(sources)):
        return rows
    return _with_a_name(rows, set(sources), "source")


def _with_a_name(rows: list[str], expressions: set[str], name: str) -> list[str]:
    lines, last = [], ""
    for row in rows:
        used = [expression for expression in expressions if expression in row]
        if len(used) != 1:
            lines.append(row)
            continue
        if used[0] != last:
            last = used[0]
            lines.append(f"{{% set {name} = {last} %}}")
        lines.append(row.replace(last, name))
    return lines
