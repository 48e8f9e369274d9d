"""Gives each change its kind."""

import re

from generator.review.diff.document import Figure, Section, Table, TableRow
from generator.review.diff.kinds import ChangeKind

_NUMBER = re.compile(r"[-+]?\d[\d.,]*")


class Judge:
    def __init__(self, old: Section | None, new: Section | None) -> None:
        self._old, self._new = old, new

    def sentence(self, old: str, new: str) -> ChangeKind:
        if _NUMBER.sub("0", old) == _NUMBER.sub("0", new):
            return ChangeKind.FIGURES
        return ChangeKind.STATEMENTS

    def column(self, old: str, new: str) -> ChangeKind:
        return ChangeKind.ROLL_FORWARD if (old + new).isdecimal() else ChangeKind.STATEMENTS

    def row(self, table: Table, row: TableRow) -> ChangeKind:
        return ChangeKind.STATEMENTS

    def chart(self, old: Figure | None, new: Figure | None) -> ChangeKind:
        return ChangeKind.FIGURES
