"""Which passages of a diff go into its Word file. A passage is a paragraph, a table or a chart.

The kinds choose the passages, but every change within one is tracked, whatever its kind. Else rejecting them all
would give a text that no submission ever had.
"""

from collections.abc import Iterator, Set

from generator.export.tracked_tables import cells_to_show
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import Block, PageDiff, ReportDiff, Sign, TableChange

# A word processor takes minutes to lay out a whole country's tables with their tracked changes.
_MOST_CELLS = 5_000


class Choice:
    def __init__(self, diff: ReportDiff, kinds: Set[ChangeKind]) -> None:
        self._diff = diff
        self.kinds = kinds
        # By identity, since equal tables may stand on two pages.
        self._crowded_out = {id(table) for table in self._tables_without_room()}

    def has_room_for(self, table: TableChange) -> bool:
        return id(table) not in self._crowded_out

    def on_other_kinds(self) -> str:
        """Empty if every passage has a change of the chosen kinds."""
        others = [block for _, block in self._passages() if not block.kinds & self.kinds]
        if not others:
            return ""
        names = [kind for kind in ChangeKind if any(kind in block.kinds for block in others)]
        options = " ".join(f"--only {name}" for name in names)
        return (
            f"The Word file leaves out {_counted(len(others), 'passage')} with no change but {' or '.join(names)}. "
            f"To see those, use {options}."
        )

    def on_lack_of_room(self) -> str:
        """Empty if every table has room."""
        if not self._crowded_out:
            return ""
        return (
            f"So that it opens in good time, the Word file only names {_counted(len(self._crowded_out), 'table')}. "
            "--html shows all tables, and --category or --only makes room for more."
        )

    def _passages(self) -> Iterator[tuple[PageDiff, Block]]:
        for page in self._diff.pages:
            for section in page.sections:
                for block in section.blocks:
                    yield page, block

    def _tables_without_room(self) -> Iterator[TableChange]:
        """Changes within a category's tables come first, since other tables repeat and sum them. Then the smallest."""
        candidates = []
        for page, block in self._passages():
            if isinstance(block, TableChange) and block.kinds & self.kinds:
                shows_a_cause = bool(page.category) and block.sign == Sign.KEPT
                candidates.append((not shows_a_cause, cells_to_show(block, self.kinds), block))
        room = _MOST_CELLS
        for _, cells, table in sorted(candidates, key=lambda candidate: candidate[:2]):
            if cells > room:
                yield table
            else:
                room -= cells


def _counted(number: int, noun: str) -> str:
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {noun}s"
