"""A tree of figures, drawn as text."""

from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass
class Node:
    """A figure, what is to be said about it, and the figures that it is made of."""

    text: str
    remarks: list[str] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)

    def lines(self, branch: str = "", indent: str = "") -> Iterator[str]:
        """`branch` stands before the first line, and `indent` before all others."""
        yield branch + self.text
        stem = "│ " if self.children else "  "
        for remark in self.remarks:
            yield indent + stem + remark
        for child in self.children:
            if child is self.children[-1]:
                yield from child.lines(indent + "└─ ", indent + "   ")
            else:
                yield from child.lines(indent + "├─ ", indent + "│  ")
