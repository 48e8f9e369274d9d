"""The changes inside one section: prose word by word, tables cell by cell."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from generator.review.diff.document import RowKey, Section, Table

# Each piece of text is kept (" "), removed ("-") or added ("+").
Words = list[tuple[str, str]]
_WORD = re.compile(r"\s+|[-+]?\w+(?:[.,]\w+)*%?|.")
_SAME_SENTENCE = 0.5


@dataclass(frozen=True)
class CellChange:
    row: str
    column: str
    old: str
    new: str


@dataclass(frozen=True)
class Line:
    """A whole row or column that only one side has, with the label and value of each cell."""

    sign: str
    kind: str
    name: str
    cells: list[tuple[str, str]]


@dataclass(frozen=True)
class TableChange:
    caption: Words
    cells: list[CellChange]
    lines: list[Line]
    # "+" or "-" if the whole table is new or gone.
    sign: str = " "


def side_of(words: Words, sign: str) -> str:
    return "".join(text for own, text in words if own in (" ", sign))


def word_changes(old: str, new: str) -> Words:
    before, after = _WORD.findall(old), _WORD.findall(new)
    words: Words = []
    removed = added = ""
    for tag, i1, i2, j1, j2 in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        text = "".join(before[i1:i2])
        # A lone space between two changed words belongs to the change.
        if tag != "equal" or (text.isspace() and (removed or added)):
            removed, added = removed + text, added + "".join(after[j1:j2])
        else:
            words += [("-", removed), ("+", added), (" ", text)]
            removed = added = ""
    return [piece for piece in (*words, ("-", removed), ("+", added)) if piece[1]]


def likeness(old: str, new: str) -> float:
    return SequenceMatcher(None, old.split(), new.split(), autojunk=False).ratio()


def _without_figures(sentence: str) -> str:
    return re.sub(r"[-+]?\d[\d.,]*", "0", sentence)


def prose_changes(old: Sequence[str], new: Sequence[str]) -> Iterator[Words]:
    for tag, i1, i2, j1, j2 in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        waiting = list(new[j1:j2]) if tag != "equal" else []
        for sentence in old[i1:i2] if tag != "equal" else ():
            scores = [likeness(_without_figures(sentence), _without_figures(other)) for other in waiting]
            if not scores or max(scores) < _SAME_SENTENCE:
                yield [("-", sentence)]
                continue
            match = scores.index(max(scores))
            yield from ([("+", other)] for other in waiting[:match])
            yield word_changes(sentence, waiting[match])
            waiting = waiting[match + 1 :]
        yield from ([("+", other)] for other in waiting)


def _row_name(key: RowKey) -> str:
    return " / ".join(filter(None, key[:2]))


def _columns(table: Table) -> dict[tuple[str, int], int]:
    return {(name, table.head[1:at].count(name)): at for at, name in enumerate(table.head) if at}


def _rows(table: Table, keys: Sequence[RowKey], sign: str) -> Iterator[Line]:
    for key in keys:
        yield Line(sign, "row", _row_name(key), list(zip(table.head[1:], table.rows[key][1:], strict=True)))


def table_change(old: Table | None, new: Table | None) -> TableChange | None:
    if old is None or new is None:
        table, sign = old or new, "-" if old else "+"
        assert table
        return TableChange(
            [(sign, table.caption or table.head[0])], [], list(_rows(table, list(table.rows), sign)), sign
        )
    shared = [key for key in new.rows if key in old.rows]
    before, after = _columns(old), _columns(new)
    cells = [
        CellChange(_row_name(key), column[0], old.rows[key][before[column]], new.rows[key][at])
        for key in shared
        for column, at in after.items()
        if column in before and old.rows[key][before[column]] != new.rows[key][at]
    ]
    lines: list[Line] = []
    for sign, table, own, other in (("-", old, before, after), ("+", new, after, before)):
        for column in (column for column in own if column not in other):
            lines.append(
                Line(sign, "column", column[0], [(_row_name(key), table.rows[key][own[column]]) for key in shared])
            )
        lines += _rows(table, [key for key in table.rows if key not in old.rows or key not in new.rows], sign)
    if not (cells or lines or old.caption != new.caption):
        return None
    return TableChange(word_changes(old.caption or old.head[0], new.caption or new.head[0]), cells, lines)


def section_changes(old: Section | None, new: Section | None) -> tuple[list[Words], list[TableChange]]:
    before, after = ([section.heading, *section.sentences] if section else [] for section in (old, new))
    unmatched = list(old.tables) if old else []
    pairs: list[tuple[Table | None, Table | None]] = []
    for table in new.tables if new else ():
        twin = next((other for other in unmatched if other.name == table.name), None)
        twin = twin or next((other for other in unmatched if other.caption == table.caption), None)
        unmatched = [other for other in unmatched if other is not twin]
        pairs.append((twin, table))
    pairs += [(table, None) for table in unmatched]
    return list(prose_changes(before, after)), [change for pair in pairs if (change := table_change(*pair))]
