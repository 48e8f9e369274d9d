"""Which old row and column of a table each new one continues."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from generator.review.diff.document import Table, TableRow

_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
_WORD = re.compile(r"[^\W\d]")

# The position in the old and in the new table; one of them may be missing.
Pair = tuple[int | None, int | None]


def paired_columns(old: Table, new: Table) -> list[Pair]:
    """By their headings, and then by those without years. The first columns hold the labels, and always pair."""
    past = {0: 0}
    _pair_alike(old.head, new.head, past, lambda heading: heading)
    _pair_alike(old.head, new.head, past, _without_years)
    return _in_order(past, len(old.head), len(new.head))


def _without_years(heading: str) -> str | None:
    """None for a bare year, which is the same column only as itself."""
    if _YEAR.fullmatch(heading):
        return None
    return _YEAR.sub("year", heading)


def _pair_alike(old: Sequence[str], new: Sequence[str], past: dict[int, int], key: Callable[[str], str | None]) -> None:
    waiting = defaultdict(list)
    taken = set(past.values())
    for position, text in enumerate(old):
        if position not in taken and key(text) is not None:
            waiting[key(text)].append(position)
    for position, text in enumerate(new):
        if position not in past and waiting[key(text)]:
            past[position] = waiting[key(text)].pop(0)


def paired_rows(old: Table, new: Table, columns: Sequence[Pair]) -> list[Pair]:
    """By group and label. Among rows of the same name, those pair that have most in common."""
    shared = [(before, after) for before, after in columns[1:] if before is not None and after is not None]
    past: dict[int, int] = {}
    for name_of in (_name, _name_without_years):
        old_namesakes = _by_name(old, name_of, set(past.values()))
        for name, positions in _by_name(new, name_of, set(past)).items():
            candidates = [(before, after) for before in old_namesakes.get(name, []) for after in positions]
            if len(candidates) > 1:
                candidates.sort(key=lambda pair: _distance(old.rows[pair[0]], new.rows[pair[1]], shared))
            _take_in_turn(candidates, past)
    return _in_order(past, len(old.rows), len(new.rows))


def _take_in_turn(candidates: Sequence[tuple[int, int]], past: dict[int, int]) -> None:
    taken = set()
    for before, after in candidates:
        if after not in past and before not in taken:
            past[after] = before
            taken.add(before)


def _name(row: TableRow) -> tuple[str, str]:
    return row.group, row.cells[0]


def _name_without_years(row: TableRow) -> tuple[str, str]:
    """The group of the last year goes on under the new one. The row of a year does not."""
    label = row.cells[0]
    if row.is_group or not _YEAR.fullmatch(label):
        label = _YEAR.sub("year", label)
    return _YEAR.sub("year", row.group), label


def _by_name(
    table: Table, name_of: Callable[[TableRow], tuple[str, str]], paired: set[int]
) -> dict[tuple[str, str], list[int]]:
    positions = defaultdict(list)
    for position, row in enumerate(table.rows):
        if position not in paired:
            positions[name_of(row)].append(position)
    return positions


def _distance(old: TableRow, new: TableRow, shared: Sequence[tuple[int, int]]) -> tuple[list[bool], int]:
    """Words count before figures, and from the left: that is where a pollutant or a fuel tells rows apart."""
    other_words, other_figures = [], 0
    for before, after in shared:
        differs = old.cells[before] != new.cells[after]
        other_words.append(differs and bool(_WORD.search(old.cells[before]) and _WORD.search(new.cells[after])))
        other_figures += differs
    return other_words, other_figures


def _in_order(past: dict[int, int], old_count: int, new_count: int) -> list[Pair]:
    """That of the new table. What is gone follows what it followed."""
    kept = set(past.values())
    gone_after: dict[int | None, list[Pair]] = defaultdict(list)
    last_kept = None
    for position in range(old_count):
        if position in kept:
            last_kept = position
        else:
            gone_after[last_kept].append((position, None))
    pairs = list(gone_after[None])
    for position in range(new_count):
        pairs.append((past.get(position), position))
        if position in past:
            pairs += gone_after[past[position]]
    return pairs


def distinct_names(rows: Sequence[TableRow]) -> list[str]:
    """Rows of the same name get the first words that tell them apart, or else a number."""
    names = [" / ".join(filter(None, (row.group, row.cells[0]))) for row in rows]
    namesakes = defaultdict(list)
    for name, row in zip(names, rows, strict=True):
        namesakes[name].append(row)
    telling = {name: _telling_column(alike) for name, alike in namesakes.items() if len(alike) > 1}
    seen: Counter[str] = Counter()
    distinct = []
    for name, row in zip(names, rows, strict=True):
        column = telling.get(name)
        longer = f"{name} / {row.cells[column]}" if column else name
        seen[longer] += 1
        distinct.append(longer if seen[longer] == 1 else f"{longer} ({seen[longer]})")
    return distinct


def _telling_column(rows: Sequence[TableRow]) -> int | None:
    for column in range(1, min(len(row.cells) for row in rows)):
        cells = {row.cells[column] for row in rows}
        if len(cells) > 1 and all(_WORD.search(cell) for cell in cells):
            return column
    return None
