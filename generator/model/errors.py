"""Bad input, described so that a compiler can mend it: where, what is wrong, and what to do."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

_LONGEST_CAUSE = 1_000


class Place(NamedTuple):
    """A file, relative to the report folder, and a position in it. Tables have rows; text files have lines."""

    file: str
    row: int | None = None
    column: str | None = None
    sheet: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        details = {"sheet": self.sheet, "row": self.row, "column": self.column, "line": self.line}
        parts = [self.file]
        for name, value in details.items():
            if value:
                parts.append(f"{name} {value}")
        return ", ".join(parts)


@dataclass(frozen=True, slots=True)
class Problem:
    """One thing to mend. `excerpt` quotes the line of a text file."""

    cause: str
    remedy: str
    place: Place | None = None
    excerpt: str = ""

    def __str__(self) -> str:
        head = self.cause
        # A cause may quote a cell of any length.
        if len(head) > _LONGEST_CAUSE:
            head = f"{head[:_LONGEST_CAUSE]}..."
        if self.place:
            head = f"{self.place}: {head}"
        lines = [head]
        if self.excerpt:
            lines.append(f"    | {self.excerpt}")
        if self.remedy:
            lines.append(f"    {self.remedy}")
        return "\n".join(lines)


class ReportError(Exception):
    """The root of every expected error. It holds all the problems that one run found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(cause: str, remedy: str, place: Place | None = None) -> ReportError:
    """The error for a single problem, ready to raise."""
    return ReportError(Problem(cause, remedy, place))


class Problems:
    """Collects problems, so that one run reports them all."""

    def __init__(self) -> None:
        self._found: dict[Problem, None] = {}

    def __len__(self) -> int:
        return len(self._found)

    def add(self, cause: str, remedy: str, place: Place | None = None) -> None:
        self._found[Problem(cause, remedy, place)] = None

    def absorb(self, error: ReportError, place: Place | None = None) -> None:
        """Keep an error's problems, giving `place` to those that have none."""
        for problem in error.problems:
            self._found[Problem(problem.cause, problem.remedy, problem.place or place, problem.excerpt)] = None

    @contextmanager
    def at(self, place: Place | None = None) -> Iterator[None]:
        """Run a block; if it raises a ReportError, keep it and go on after the block."""
        try:
            yield
        except ReportError as error:
            self.absorb(error, place)

    @property
    def found(self) -> tuple[Problem, ...]:
        return tuple(sorted(self._found, key=_position))

    def raise_any(self) -> None:
        if self._found:
            raise ReportError(*self.found)


def _position(problem: Problem) -> tuple[str, str, int]:
    place = problem.place or Place("")
    return place.file, place.sheet or "", place.row or place.line or 0


def closest(word: str, known: Iterable[str], cutoff: float = 0.7) -> str | None:
    """The known name that a misspelt word most likely means."""
    spellings = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold()[:200], spellings, n=1, cutoff=cutoff)
    return spellings[matches[0]] if matches else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to put before a remedy, or nothing."""
    match = closest(word, known)
    return f"Did you mean '{match}'? " if match else ""
