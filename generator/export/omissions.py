"""What the site shows and a document does not."""

from generator.model.errors import Place
from generator.model.findings import Finding

_LONGEST_QUOTATION = 100


class Omissions:
    """Each is named once. They are notes, since no figure is wrong."""

    def __init__(self) -> None:
        self._findings: dict[Finding, None] = {}

    def add(self, page: str, what: str, remedy: str) -> None:
        # The team's own pages lie above docs/report.
        self.add_general(f"on the page {page.removeprefix('../')}, {what}", remedy)

    def add_general(self, what: str, remedy: str, place: Place | None = None) -> None:
        self._findings[Finding(rule="left-out", severity="note", message=what, remedy=remedy, place=place)] = None

    @property
    def findings(self) -> list[Finding]:
        return list(self._findings)


def quoted(text: str) -> str:
    """On one line, and short enough for a message."""
    line = " ".join(text.split())
    if len(line) > _LONGEST_QUOTATION:
        line = f"{line[:_LONGEST_QUOTATION]}..."
    return f"'{line}'"
